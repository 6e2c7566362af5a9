"""An iterated local search for a long list. Distances may differ by direction.

A tour is an array of nodes with node 0 at both ends: the start as a row of the matrix, and the end as a column.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...jit import Floats, Ints, inlined, inner, kernel, variable
from ...rng import RandomState, below, uniform
from . import tuning

Matrix = NDArray[np.float32]


class Search(NamedTuple):
    distance: Matrix
    near: Ints  # By node: the nearest nodes to go to.
    noise: float  # Gains below this are rounding.
    tour: Ints
    place: Ints  # By node: its index in the tour.
    forward: Floats  # By index: the length of the tour up to there,
    backward: Floats  # and of the same legs walked the other way.
    pending: Ints  # A stack of nodes to look at, with its height at index 0.
    is_pending: Ints
    accepted: Ints
    best: Ints
    lengths: Floats  # Of the accepted tour and the best.
    rng: RandomState


def start_search(distance: Matrix, rng: RandomState) -> Search:
    """Changes `distance`: a leg that cannot be walked gets a length that no feasible tour reaches."""
    nodes = len(distance)
    reach, longest, near = (
        np.empty(nodes, np.int64),
        0.0,
        np.empty((nodes, min(tuning.NEIGHBOURS, nodes - 1)), np.int64),
    )
    for begin in range(0, nodes, 256):  # In blocks, to spare memory.
        rows = slice(begin, begin + 256)
        block = distance[rows]
        finite = np.isfinite(block)
        reach[rows], longest = finite[:, 1:].sum(axis=1), max(longest, float(block.max(where=finite, initial=0)))
        np.fill_diagonal(block[:, begin:], np.inf)
        nearest = np.sort(np.argpartition(block, near.shape[1] - 1, axis=1)[:, : near.shape[1]], axis=1)
        near[rows] = np.take_along_axis(nearest, np.take_along_axis(block, nearest, 1).argsort(1, kind="stable"), 1)
    np.minimum(distance, 2 * nodes * longest + 1, out=distance)
    tour, place, pending, is_pending, accepted, best = np.zeros((6, nodes + 1), np.int64)
    forward, backward = np.zeros((2, nodes + 1))
    lengths, noise = np.zeros(2), 1e-6 * longest + 1e-12
    search = Search(
        distance, near, noise, tour, place, forward, backward, pending, is_pending, accepted, best, lengths, rng
    )
    _first_tour(search, reach)
    return search


@kernel
def _first_tour(search: Search, reach: Ints) -> None:
    """Nearest neighbour, among the nodes from which most others can still be reached."""
    tour, nodes = search.tour, len(search.distance)
    for index in range(nodes):
        tour[index] = index
    for index in range(1, nodes):
        onward, best = search.distance[tour[index - 1]], index
        for other in range(index + 1, nodes):
            node, rival = tour[other], tour[best]
            if reach[node] > reach[rival] or (reach[node] == reach[rival] and onward[node] < onward[rival]):
                best = other
        tour[index], tour[best] = tour[best], tour[index]
    _measure(search, variable(0))
    for node in range(nodes):
        _wake(search, node)
    _descend(search)
    _copy(tour, search.accepted)
    _copy(tour, search.best)
    search.lengths[:] = search.forward[nodes]


@kernel
def kick_and_descend(search: Search, kicks: int) -> None:
    nodes = len(search.distance)
    for _ in range(kicks):
        _kick(search)
        _descend(search)
        length = search.forward[nodes]
        if length < search.lengths[1] - search.noise:
            search.lengths[1] = length
            _copy(search.tour, search.best)
        temperature = tuning.TEMPERATURE * search.lengths[1] / nodes
        if length < search.lengths[0] - temperature * np.log(1 - uniform(search.rng)):
            search.lengths[0] = length
            _copy(search.tour, search.accepted)
        else:
            _copy(search.accepted, search.tour)
            _measure(search, variable(0))


@inlined
def _copy(source: Ints, target: Ints) -> None:
    for index in range(len(source)):
        target[index] = source[index]


@inner
def _measure(search: Search, since: int) -> None:
    tour, distance = search.tour, search.distance
    forward, backward = search.forward[since], search.backward[since]
    for index in range(since, len(distance)):
        here, there = tour[index], tour[index + 1]
        forward, backward = forward + distance[here, there], backward + distance[there, here]
        search.place[here], search.forward[index + 1], search.backward[index + 1] = index, forward, backward


@inlined
def _wake(search: Search, node: int) -> None:
    if not search.is_pending[node]:
        search.pending[0] += 1
        search.pending[search.pending[0]], search.is_pending[node] = node, 1


@inner
def _reverse(search: Search, after: int, until: int) -> None:
    """Turn round the nodes past index `after`, up to index `until`."""
    tour = search.tour
    for index in (after, after + 1, until, until + 1):
        _wake(search, tour[index])
    for step in range((until - after) // 2):
        tour[after + 1 + step], tour[until - step] = tour[until - step], tour[after + 1 + step]


@inner
def _exchange(search: Search, a: int, b: int, c: int) -> None:
    """Cut the tour after three indices, and swap the two runs between the cuts."""
    low, high = min(a, b, c), max(a, b, c)
    middle = a + b + c - low - high
    _reverse(search, low, middle)
    _reverse(search, middle, high)
    _reverse(search, low, high)
    _measure(search, low)


@inner
def _kick(search: Search) -> None:
    """A double bridge: three runs in a row change places, and any of them may turn round."""
    nodes, rng = len(search.distance), search.rng
    reach = min(tuning.KICK_REACH, (nodes - 1) // 3)
    one, two, three = 1 + below(rng, reach), 1 + below(rng, reach), 1 + below(rng, reach)
    begin = below(rng, nodes - one - two - three)
    _reverse(search, begin, begin + one + two + three)
    cut = begin
    for run in (three, two, one):
        _wake(search, search.tour[cut + run])
        _wake(search, search.tour[cut + run + 1])
        if uniform(rng) < tuning.KICK_KEEPS_DIRECTION:
            _reverse(search, cut, cut + run)
        cut += run
    _measure(search, begin)


@inner
def _descend(search: Search) -> None:
    while search.pending[0]:
        node = search.pending[search.pending[0]]
        search.pending[0] -= 1
        search.is_pending[node] = 0
        _improve(search, node)


@inner
def _improve(search: Search, a: int) -> None:
    """Make the first move found that gives `a` a nearer successor and shortens the tour."""
    distance, tour, place, nodes = search.distance, search.tour, search.place, len(search.distance)
    at_a = place[a]
    after_a = tour[at_a + 1]
    for nearer in search.near[a]:
        gain = np.float64(distance[a, after_a]) - distance[a, nearer]
        if gain <= search.noise:
            return
        at_b = (place[nearer] or nodes) - 1
        if _turned(search, at_a, place[nearer]) or _turned(search, (at_a or nodes) - 1, at_b):
            return
        # Exchange: a goes on to `nearer`, b before it goes on to some later node, and c before that goes to after_a.
        b = tour[at_b]
        gain += distance[b, nearer]
        past_a = at_b - at_a + (nodes if at_b < at_a else 0)
        for later in search.near[b]:
            partial = gain - distance[b, later]
            if partial <= search.noise:
                break
            at_c = (place[later] or nodes) - 1
            c = tour[at_c]
            in_order = at_c - at_a + (nodes if at_c < at_a else 0) > past_a
            if in_order and partial + distance[c, later] - distance[c, after_a] > search.noise:
                _exchange(search, at_a, at_b, at_c)
                return


@inner
def _turned(search: Search, a: int, b: int) -> bool:
    """Turn round the run between two cuts, if that shortens the tour."""
    distance, tour = search.distance, search.tour
    low, high = min(a, b), max(a, b)
    if high - low < 2:
        return False
    old = search.forward[high + 1] - search.forward[low]
    new = (
        search.backward[high]
        - search.backward[low + 1]
        + distance[tour[low], tour[high]]
        + distance[tour[low + 1], tour[high + 1]]
    )
    if new >= old - search.noise:
        return False
    _reverse(search, low, high)
    _measure(search, low)
    return True
