"""A walk's steps, while their places may still change."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import chain
from typing import NamedTuple

import numpy as np

from ...schemas import Pick, Rejection, Take
from ..jit import Records
from ..lines.to_arrays import Lines, ranks_of
from ..wave import Wave, bounds_of

OWN_PLACE = -1


class Visit(NamedTuple):
    pick: Pick
    owner: int  # Its list or order.
    lane: int
    position: float
    bin: int  # Its index in the stock, or OWN_PLACE.
    quantity: Decimal


def is_from_stock(pick: Pick) -> bool:
    return pick.sku is not None and pick.aisle is None and pick.y is None and not (pick.location or "").strip()


def exact(quantity: float | None) -> Decimal:
    """As it was written, so that 0.1 and 0.2 use up 0.3."""
    return Decimal(1) if quantity is None else Decimal(repr(float(quantity)))


def wave_of(walks: Sequence[Sequence[Visit]], start: Records, end: Records) -> Wave:
    """There is a start and an end for each walk, or one for them all."""
    visits = list(chain.from_iterable(walks))
    lane, position = np.array([each.lane for each in visits], np.int64), np.array([each.position for each in visits])
    if len(start) != len(walks):
        starts = start.repeat(len(walks))
        start, end = starts, starts if start is end else end.repeat(len(walks))
    return Wave(lane, position, bounds_of(list(map(len, walks))), start, end, ranks_of([each.pick for each in visits]))


def lines_of(walks: Sequence[Sequence[Visit]], start: Records, end: Records, rejected: list[Rejection]) -> Lines:
    visits = list(chain.from_iterable(walks))
    picks = [each.pick for each in visits]
    takes = [Take(float(each.quantity), None if each.bin == OWN_PLACE else each.bin) for each in visits]
    return Lines(picks, [pick.id for pick in picks], wave_of(walks, start, end), rejected, takes)
