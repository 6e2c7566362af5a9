"""The fewest pickers with whom a way of working meets every deadline."""

import contextlib
import itertools
import math
from collections import defaultdict
from collections.abc import Callable, Collection

from msgspec.structs import replace

from ...schemas import Picker
from ...schemas.limits import MAX_PICKERS
from ..staffing import fewest_that_suffice
from .days import CartTrip, Day, deadline
from .dispatch import Dispatch, MissedError, is_late

_MOST_TIMES_THE_CREW = 4


def most_tried(day: Day) -> int:
    return min(_MOST_TIMES_THE_CREW * len(day.pickers), MAX_PICKERS)


def fewest_pickers(day: Day, trips: list[list[CartTrip]], ways: Collection[Callable[[Dispatch], None]]) -> int | None:
    """Find the smallest crew with no late order in some of the ways, by bisection. None if the largest tried fails.

    `trips` are the given crew's in each way. A trial plays the day again, and stops at its first late order.
    """

    def suffices(count: int) -> bool:
        for play in ways:
            with contextlib.suppress(MissedError):
                play(Dispatch(day, crew_of_size(day, count), is_trial=True))
                return True
        return False

    def misses(own: list[CartTrip]) -> bool:
        judged = [(trip, order) for trip in own for order in trip.load.orders if order.id not in day.hopeless]
        return any(is_late(trip.ends_at, deadline(order, shift_end)) for trip, order in judged)

    shift_end = day.shift_end
    return fewest_that_suffice(suffices, len(day.pickers), not all(map(misses, trips)), most_tried(day))


def crew_of_size(day: Day, count: int) -> list[Picker]:
    """Make a crew of `count` from the day's shifts in about their proportions, always with someone from the last."""
    shifts = defaultdict(list)
    for picker in sorted(day.pickers, key=lambda x: (-math.inf if x.until is None else -x.until, x.available_at)):
        shifts[picker.available_at, picker.until].append(picker)
    turns = [(at / len(own), picker) for own in shifts.values() for at, picker in enumerate(own)]
    in_turn = itertools.cycle(picker for _, picker in sorted(turns, key=lambda turn: turn[0]))
    return [replace(next(in_turn), id=f"picker-{number + 1}") for number in range(count)]
