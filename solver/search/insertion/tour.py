"""A tour as a row of visits, from the start to the end, and the changes that are made to it."""

import numpy as np
from numpy.typing import NDArray

from ...jit import inlined, inner
from .legs import BLOCKED, END, START, Legs

Tour = NDArray[np.int32]

# Its rows: each visit's stop, the caller's label for it, and the leg to the next. The last has the two totals.
STOP, LABEL, LEG, TOTALS = range(4)
SIZE, LENGTH = range(2)
NO_LABEL = -1


def new_tours(count: int, most_picks: int) -> Tour:
    """To be cleared before use."""
    return np.zeros((count, 4, most_picks + 3), np.int32)


@inlined
def clear(legs: Legs, tour: Tour) -> None:
    tour[STOP, 0], tour[STOP, 1], tour[LABEL, 0], tour[LABEL, 1] = START, END, NO_LABEL, NO_LABEL
    tour[TOTALS, SIZE], tour[TOTALS, LENGTH], tour[LEG, 0] = 2, legs.onward[START, END], legs.onward[START, END]


@inlined
def leg_between(legs: Legs, tour: Tour, one: int, other: int) -> int:
    # Unsigned indices spare the test for negative ones.
    return legs.onward[np.uint32(tour[STOP, np.uint64(one)]), np.uint32(tour[STOP, np.uint64(other)])]


@inlined
def cheapest_insertion(legs: Legs, tour: Tour, stop: int) -> tuple[int, int]:
    """What the stop would add to the tour, and the visit after which it goes."""
    way_in, way_out, best = legs.backward[stop], legs.onward[stop], BLOCKED << 24
    for at in range(tour[TOTALS, SIZE] - 1):
        added = way_in[np.uint32(tour[STOP, at])] + way_out[np.uint32(tour[STOP, at + 1])] - tour[LEG, at]
        best = min(best, added << 20 | at)
    return best >> 20, best & 0xFFFFF


@inner
def insert(legs: Legs, tour: Tour, after: int, stop: int, label: int) -> None:
    for at in range(tour[TOTALS, SIZE], after + 1, -1):
        tour[STOP, at], tour[LABEL, at], tour[LEG, at] = tour[STOP, at - 1], tour[LABEL, at - 1], tour[LEG, at - 1]
    tour[STOP, after + 1], tour[LABEL, after + 1], tour[LEG, after + 1] = stop, label, 0
    tour[TOTALS, SIZE] += 1
    measure(legs, tour, after, after + 2)


@inlined
def measure(legs: Legs, tour: Tour, begin: int, end: int) -> None:
    """Bring the legs between two visits up to date."""
    for at in range(begin, end):
        leg = leg_between(legs, tour, at, at + 1)
        tour[TOTALS, LENGTH] += leg - tour[LEG, at]
        tour[LEG, at] = leg


@inner
def remove(legs: Legs, tour: Tour, low: int, high: int) -> None:
    """Take out the visits whose labels lie from `low` up to `high`."""
    kept, length, skipped = 1, 0, False
    for at in range(1, tour[TOTALS, SIZE]):
        if low <= tour[LABEL, at] < high:
            skipped = True
            continue
        if skipped:
            tour[LEG, kept - 1], skipped = leg_between(legs, tour, kept - 1, at), False
        tour[STOP, kept], tour[LABEL, kept], tour[LEG, kept] = tour[STOP, at], tour[LABEL, at], tour[LEG, at]
        length, kept = length + tour[LEG, kept - 1], kept + 1
    tour[TOTALS, SIZE], tour[TOTALS, LENGTH] = kept, length


@inner
def saving(legs: Legs, tour: Tour, low: int, high: int) -> int:
    """What `remove` would save."""
    saved, kept = 0, 0
    for at in range(1, tour[TOTALS, SIZE]):
        if low <= tour[LABEL, at] < high:
            saved += tour[LEG, at - 1]
            continue
        if kept < at - 1:
            saved += tour[LEG, at - 1] - leg_between(legs, tour, kept, at)
        kept = at
    return saved


@inner
def improve(legs: Legs, tour: Tour, at: int) -> bool:
    """Try to do without the leg after a visit: by turning a run round, or by moving the stretch that follows."""
    return _turn_best_run(legs, tour, at) or _move_stretch(legs, tour, at)


@inner
def _reverse(tour: Tour, after: int, until: int) -> None:
    low, high = after + 1, until
    while low < high:
        tour[STOP, low], tour[STOP, high] = tour[STOP, high], tour[STOP, low]
        tour[LABEL, low], tour[LABEL, high] = tour[LABEL, high], tour[LABEL, low]
        low, high = low + 1, high - 1


@inlined
def _turn_best_run(legs: Legs, tour: Tour, at: int) -> bool:
    best, chosen, within = 1, at, 0  # A gain of one step is rounding.
    for other in range(0 if legs.symmetric else at + 2, tour[TOTALS, SIZE] - 1):
        if not legs.symmetric:
            within += leg_between(legs, tour, other, other - 1) - tour[LEG, other - 1]
            if within > BLOCKED // 2:
                break
        linked = leg_between(legs, tour, at, other) + leg_between(legs, tour, at + 1, other + 1)
        gain = tour[LEG, at] + tour[LEG, other] - linked - within
        if gain > best and other != at:
            best, chosen = gain, other
    if chosen != at:
        _reverse(tour, min(at, chosen), max(at, chosen))
        measure(legs, tour, min(at, chosen), max(at, chosen) + 1)
    return chosen != at


@inlined
def _move_stretch(legs: Legs, tour: Tour, at: int) -> bool:
    size, last, turning = tour[TOTALS, SIZE], at + 1, 0
    if last == size - 1:
        return False
    while last < size - 2 and legs.stretch[tour[STOP, last + 1]] == legs.stretch[tour[STOP, last]]:
        turning += leg_between(legs, tour, last + 1, last) - tour[LEG, last]
        last += 1
    head, tail = tour[STOP, at + 1], tour[STOP, last]
    into_head, into_tail, from_head, from_tail = (
        legs.backward[head],
        legs.backward[tail],
        legs.onward[head],
        legs.onward[tail],
    )
    best, chosen, turns = tour[LEG, at] + tour[LEG, last] - leg_between(legs, tour, at, last + 1) - 1, at, False
    for other in range(size - 1):
        here, there = np.uint32(tour[STOP, other]), np.uint32(tour[STOP, other + 1])
        straight, turned = into_head[here] + from_tail[there], into_tail[here] + from_head[there] + turning
        added = min(straight, turned) - tour[LEG, other]
        if added < best and not at <= other <= last:
            best, chosen, turns = added, other, turned < straight
    if chosen == at:
        return False
    low, high = min(at, chosen), max(last, chosen)
    passed = (last, chosen) if chosen > at else (chosen, at)
    if not turns:
        _reverse(tour, at, last)
    _reverse(tour, *passed)
    _reverse(tour, low, high)
    measure(legs, tour, low, high + 1)
    return True


@inner
def copy(source: Tour, target: Tour) -> None:
    for row in range(TOTALS + 1):
        for at in range(source[TOTALS, SIZE] if row < TOTALS else 2):
            target[row, at] = source[row, at]
