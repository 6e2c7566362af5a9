"""Filling many tours at once."""

import numpy as np

from ...jit import Flags, Ints
from ...wave import bounds_of
from .legs import Legs
from .tour import LABEL, LEG, LENGTH, NO_LABEL, SIZE, STOP, TOTALS, Tour


def load_tours(legs: Legs, tours: Tour, sizes: Ints, stops: Ints, labels: Ints, terminals: tuple[Ints, Ints]) -> Flags:
    """Give each tour its run of these visits, unless it has a shorter way already. Return which tours changed."""
    first, owner = bounds_of(sizes + 2), np.arange(len(tours)).repeat(sizes + 2)
    stop, label, is_between = np.empty_like(owner), np.full(len(owner), NO_LABEL), np.ones(len(owner), bool)
    is_between[first[:-1]] = is_between[first[1:] - 1] = False
    stop[is_between], label[is_between] = stops, labels
    stop[first[:-1]], stop[first[1:] - 1] = terminals
    leg = legs.onward[stop, np.roll(stop, -1)].astype(np.int64)
    leg[first[1:] - 1] = 0
    length = np.add.reduceat(leg, first[:-1])
    is_taken = (tours[:, TOTALS, SIZE] == 0) | (length < tours[:, TOTALS, LENGTH])
    chosen = np.flatnonzero(is_taken[owner])
    for row, values in ((STOP, stop), (LABEL, label), (LEG, leg)):
        tours[owner[chosen], row, chosen - first[owner[chosen]]] = values[chosen]
    tours[is_taken, TOTALS, SIZE], tours[is_taken, TOTALS, LENGTH] = sizes[is_taken] + 2, length[is_taken]
    return is_taken
