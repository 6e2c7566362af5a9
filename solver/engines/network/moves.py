"""A tour and the moves that change it. Distances may differ by direction.

A tour is an array of nodes with node 0 at both ends: the start as a row of the matrix, and the end as a column.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...jit import Floats, Ints, inlined, inner
from ...rng import RandomState, below, uniform
from . import tuning

LENGTH, NOISE = range(2)  # The cells of `Tour.figures`. Gains below the noise are rounding.
LOW, HIGH, STEPS = range(3)  # The cells of `Tour.counts`: the range of indices that has changed, and the work done.


class Tour(NamedTuple):
    distance: NDArray[np.float32]
    near: NDArray[np.int32]  # By node: the nearest nodes to go to.
    symmetric: bool  # Whether a run between two stops is as long either way.
    nodes: Ints
    place: Ints  # By node: its index in `nodes`.
    pending: Ints  # A stack of nodes to look at, with its height at index 0.
    is_pending: Ints
    figures: Floats
    counts: Ints


@inlined
def mark_pending(tour: Tour, node: int) -> None:
    if not tour.is_pending[node]:
        tour.pending[0] += 1
        tour.pending[tour.pending[0]], tour.is_pending[node] = node, 1


@inlined
def _leg(tour: Tour, index: int, onward_index: int) -> float:
    return np.float64(tour.distance[tour.nodes[index], tour.nodes[onward_index]])


@inner
def _reverse(tour: Tour, after: int, until: int) -> None:
    """Turn round the nodes past index `after`, up to index `until`."""
    nodes, low, high = tour.nodes, after + 1, until
    for index in (after, after + 1, until, until + 1):
        mark_pending(tour, nodes[index])
    while low < high:
        nodes[low], nodes[high] = nodes[high], nodes[low]
        tour.place[nodes[low]], tour.place[nodes[high]] = low, high
        low, high = low + 1, high - 1
    tour.counts[LOW], tour.counts[HIGH] = min(tour.counts[LOW], after + 1), max(tour.counts[HIGH], until)
    tour.counts[STEPS] += (until - after) >> 2


@inlined
def _run_length(tour: Tour, begin: int, end: int) -> float:
    length = 0.0
    for index in range(begin, end):
        length += _leg(tour, index, index + 1)
    return length


@inner
def kick(tour: Tour, rng: RandomState) -> None:
    """A double bridge: three runs in a row change places, and any of them may turn round."""
    count = len(tour.distance)
    reach = min(tuning.KICK_REACH, (count - 1) // 3)
    one, two, three = 1 + below(rng, reach), 1 + below(rng, reach), 1 + below(rng, reach)
    begin = below(rng, count - one - two - three)
    end = begin + one + two + three
    before = _run_length(tour, begin, end + 1)
    _reverse(tour, begin, end)
    cut = begin
    for run in (three, two, one):
        mark_pending(tour, tour.nodes[cut + run])
        mark_pending(tour, tour.nodes[cut + run + 1])
        if not tour.symmetric or uniform(rng) < tuning.KICK_KEEPS_DIRECTION:
            _reverse(tour, cut, cut + run)
        cut += run
    tour.figures[LENGTH] += _run_length(tour, begin, end + 1) - before
    tour.counts[STEPS] += end - begin


@inner
def descend(tour: Tour, until_steps: int) -> None:
    """Make improving moves until no node is pending, or the steps run out."""
    while tour.pending[0] and tour.counts[STEPS] < until_steps:
        node = tour.pending[tour.pending[0]]
        tour.pending[0] -= 1
        tour.is_pending[node] = 0
        _improve(tour, node)


@inlined
def _improve(tour: Tour, a: int) -> None:
    """Make the first move found that gives `a` a nearer successor and shortens the tour."""
    distance, nodes, place, count = tour.distance, tour.nodes, tour.place, len(tour.distance)
    at_a, noise = place[a], tour.figures[NOISE]
    after_a = nodes[at_a + 1]
    tour.counts[STEPS] += 2
    for nearer in tour.near[a]:
        gain = np.float64(distance[a, after_a]) - distance[a, nearer]
        if gain <= noise:
            return
        tour.counts[STEPS] += 4
        at_b = (place[nearer] or count) - 1
        if _turned(tour, at_a, place[nearer]) or _turned(tour, (at_a or count) - 1, at_b):
            return
        if tour.symmetric and nearer and _turned_twice(tour, at_a, place[nearer], gain):
            return
        # Exchange: a goes on to `nearer`, b before it goes on to some later node, and c before that goes to after_a.
        b = nodes[at_b]
        gain += distance[b, nearer]
        past_a = at_b - at_a + (count if at_b < at_a else 0)
        for later in tour.near[b]:
            partial = gain - distance[b, later]
            if partial <= noise:
                break
            tour.counts[STEPS] += 1
            at_c = (place[later] or count) - 1
            c = nodes[at_c]
            in_order = at_c - at_a + (count if at_c < at_a else 0) > past_a
            whole = partial + distance[c, later] - distance[c, after_a]
            if in_order and whole > noise:
                _exchange(tour, at_a, at_b, at_c)
                tour.figures[LENGTH] -= whole
                return


@inlined
def _exchange(tour: Tour, a: int, b: int, c: int) -> None:
    """Cut the tour after three indices, and swap the two runs between the cuts."""
    low, high = min(a, b, c), max(a, b, c)
    middle = a + b + c - low - high
    _reverse(tour, low, middle)
    _reverse(tour, middle, high)
    _reverse(tour, low, high)


@inlined
def _turned(tour: Tour, a: int, b: int) -> bool:
    """Turn round the run between two cuts, if that shortens the tour."""
    low, high = min(a, b), max(a, b)
    if high - low < 2:
        return False
    gain = _leg(tour, low, low + 1) + _leg(tour, high, high + 1) - _leg(tour, low, high) - _leg(tour, low + 1, high + 1)
    index = high if tour.symmetric else low + 1
    while index < high and gain > tour.figures[NOISE]:
        gain += _leg(tour, index, index + 1) - _leg(tour, index + 1, index)
        index += 1
        tour.counts[STEPS] += 1
    if gain <= tour.figures[NOISE]:
        return False
    _reverse(tour, low, high)
    tour.figures[LENGTH] -= gain
    return True


@inlined
def _turned_twice(tour: Tour, a: int, b: int, gain: float) -> bool:
    """Link the nodes at two indices by one reversal, and mend its other end by a second, if both together pay.

    `gain` is that of the first link. Indices are as they would be after the first reversal.
    """
    low, high = min(a, b), max(a, b)
    loose = tour.nodes[b + 1]
    if high - low < 2 or not loose:
        return False
    gain += _leg(tour, b, b + 1)
    for nearer in tour.near[loose]:
        partial = gain - tour.distance[loose, nearer]
        if partial <= tour.figures[NOISE]:
            break
        tour.counts[STEPS] += 2
        cut = _mirrored(tour.place[nearer], low, high) - (a < b)
        if not nearer or cut == low or abs(cut - high) < 2:
            continue
        left, right = _mirrored(cut, low, high), _mirrored(cut + 1, low, high)
        freed = left if a < b else right
        whole = partial + _leg(tour, left, right) - _leg(tour, min(freed, a + 1), max(freed, a + 1))
        if whole > tour.figures[NOISE]:
            _reverse(tour, low, high)
            _reverse(tour, min(cut, high), max(cut, high))
            tour.figures[LENGTH] -= whole
            return True
    return False


@inlined
def _mirrored(index: int, low: int, high: int) -> int:
    return low + 1 + high - index if low < index <= high else index
