"""The fewest pickers with whom a way of working meets every deadline."""

import contextlib
import itertools
import math
from collections import defaultdict
from collections.abc import Collection

from msgspec.structs import replace

from ...schemas import Picker
from ...schemas.limits import MAX_PICKERS
from ..staffing import fewest_that_suffice
from .days import Day
from .dispatch import Dispatch, MissedError, Play

_MOST_TIMES_THE_CREW = 4


def most_tried(day: Day) -> int:
    return min(_MOST_TIMES_THE_CREW * len(day.pickers), MAX_PICKERS)


def fewest_pickers(day: Day, ways: Collection[Play], is_given_enough: bool) -> int | None:
    """Find the smallest crew with no late order in some of the ways, by bisection. None if the largest tried fails.

    A trial plays the day again, and stops at its first late order.
    """

    def suffices(count: int) -> bool:
        for play in ways:
            with contextlib.suppress(MissedError):
                play(Dispatch(day, _crew_of_size(day, count), is_trial=True))
                return True
        return False

    return fewest_that_suffice(suffices, len(day.pickers), is_given_enough, most_tried(day))


def _crew_of_size(day: Day, count: int) -> list[Picker]:
    """Make a crew of `count` from the day's shifts in about their proportions, always with someone from the last."""
    shifts = defaultdict(list)
    for picker in sorted(day.pickers, key=lambda x: (-math.inf if x.until is None else -x.until, x.available_at)):
        shifts[picker.available_at, picker.until].append(picker)
    turns = [(at / len(own), picker) for own in shifts.values() for at, picker in enumerate(own)]
    in_turn = itertools.cycle(picker for _, picker in sorted(turns, key=lambda turn: turn[0]))
    return [replace(next(in_turn), id=f"picker-{number + 1}") for number in range(count)]
