"""An iterated local search for long lists. It takes them in turn, and can stop and go on anywhere."""

from typing import NamedTuple

import numpy as np

from ...floors.graph import VISITS, Graph
from ...jit import Floats, Ints, inlined, inner, kernel
from ...rng import RandomState, seeded, uniform
from . import tuning
from .matrix import fill_row, guess_row
from .moves import HIGH, LENGTH, LOW, NOISE, STEPS, Tour, descend, kick, mark_pending
from .passing import pick_when_passing
from .stops import MergedStops

LIST, TURN, KICKS, BEGAN = range(
    4
)  # The cells of `NetworkWorkspace.cursor`. The last is the count of steps when the list began.
_ACCEPTED, _BEST, _LONGEST = range(3)  # The cells of `NetworkWorkspace.lengths`.
_MOST_TO_TIDY = 2000


class NetworkWorkspace(NamedTuple):
    """Work arrays, for one list at a time."""

    tour: Tour
    row: Floats
    accepted: Ints
    best: Ints
    lengths: Floats
    cursor: Ints
    rng: RandomState


class Allowance(NamedTuple):
    exact: bool  # Whether the matrices hold the true walks.
    kicks_a_stop: float
    steps_a_stop: float


def new_search(most_stops: int, symmetric: bool, seed: int) -> NetworkWorkspace:
    count = most_stops + 1
    nodes, place, pending, is_pending, accepted, best = np.zeros((6, count + 1), np.int64)
    near, counts = np.zeros((count, tuning.NEIGHBOURS), np.int32), np.zeros(3, np.int64)
    cells = np.empty((count, count), np.float32)
    tour = Tour(cells, near, symmetric, nodes, place, pending, is_pending, np.zeros(2), counts)
    return NetworkWorkspace(tour, np.empty(count), accepted, best, np.zeros(3), np.zeros(4, np.int64), seeded(seed))


@kernel
def advance(
    graph: Graph, stops: MergedStops, search: NetworkWorkspace, allowance: Allowance, steps: int, order: Ints
) -> None:
    """Search for about so many steps. A list's order is written when it is done, and at the end for the one in hand."""
    cursor, counts = search.cursor, search.tour.counts
    until = counts[STEPS] + steps
    while cursor[LIST] < len(stops.start) and counts[STEPS] < until:
        each = cursor[LIST]
        count = stops.first[each + 1] - stops.first[each] + 1
        tour = _sized(search, count)
        while cursor[TURN] < 2 * count and counts[STEPS] < until:
            if cursor[TURN] < count:
                _add_row(graph, stops, each, allowance.exact, search, tour)
            else:
                _go_to_nearest(stops, each, search, tour)
            cursor[TURN] += 1
        if cursor[TURN] < 2 * count:
            return
        done = _iterate(search, tour, allowance, until)
        nodes = order[stops.first[each] : stops.first[each + 1]]
        for index in range(count - 1):
            nodes[index] = search.best[index + 1]
        if done and allowance.exact and count < _MOST_TO_TIDY:
            pick_when_passing(tour.distance, nodes, 2e-7)
            counts[STEPS] += count * count >> 3
        for index in range(count - 1):
            nodes[index] += stops.first[each] - 1
        if done:
            cursor[LIST], cursor[TURN], cursor[KICKS], cursor[BEGAN] = each + 1, 0, 0, counts[STEPS]


@inlined
def _sized(search: NetworkWorkspace, count: int) -> Tour:
    """The tour, cut to a list of `count` nodes. Its matrix may have columns to spare."""
    old, distance = search.tour, search.tour.distance[:count]
    return Tour(
        distance, old.near, old.symmetric, old.nodes, old.place, old.pending, old.is_pending, old.figures, old.counts
    )


@inner
def _add_row(graph: Graph, stops: MergedStops, each: int, exact: bool, search: NetworkWorkspace, tour: Tour) -> None:
    """Fill the matrix's next row, and find that node's nearest neighbours."""
    node, count, visits = search.cursor[TURN], len(tour.distance), graph.scratch.counts[VISITS]
    row, near, kept = search.row[:count], tour.near[node], 0
    if exact:
        fill_row(graph, stops, each, node, row)
    else:
        guess_row(graph, stops, each, node, row)
    row[node], longest = np.inf, search.lengths[_LONGEST] if node else 0.0
    for column in range(count):
        length = row[column]
        tour.distance[node, column] = length
        longest = length if longest < length < np.inf else longest
        if kept < len(near) or length < row[near[kept - 1]]:
            kept = min(kept + 1, len(near))
            at = kept - 1
            while at and row[near[at - 1]] > length:
                near[at], at = near[at - 1], at - 1
            near[at] = column
    for at in range(kept, len(near)):
        near[at] = node  # Its leg to itself is infinite, which ends any look through its neighbours.
    search.lengths[_LONGEST], tour.nodes[node] = longest, node
    per_cell = tuning.STEPS_A_CELL_BY_FORMULA if exact and len(graph.turns) and not len(graph.visits_until_row) else 1
    tour.counts[STEPS] += per_cell * count + 60 + tuning.STEPS_A_VISIT * (graph.scratch.counts[VISITS] - visits)


@inner
def _go_to_nearest(stops: MergedStops, each: int, search: NetworkWorkspace, tour: Tour) -> None:
    """One step of the first tour: to the nearest of the nodes that have the lowest level."""
    nodes, count, level = tour.nodes, len(tour.distance), stops.level[stops.first[each] :]
    index = search.cursor[TURN] - count + 1
    if index < count:
        onward, best = tour.distance[nodes[index - 1]], index
        for other in range(index + 1, count):
            node, rival = nodes[other], nodes[best]
            if (level[node - 1], onward[node]) < (level[rival - 1], onward[rival]):
                best = other
        nodes[index], nodes[best] = nodes[best], nodes[index]
        tour.counts[STEPS] += (count - index) >> 1
        return
    nodes[count], length = 0, 0.0
    for at in range(count):
        tour.place[nodes[at]], length = at, length + tour.distance[nodes[at], nodes[at + 1]]
        search.accepted[at] = search.best[at] = nodes[at]
        mark_pending(tour, nodes[at])
    search.lengths[_ACCEPTED] = search.lengths[_BEST] = tour.figures[LENGTH] = length
    tour.figures[NOISE] = 1e-6 * search.lengths[_LONGEST] + 1e-12
    tour.counts[LOW], tour.counts[HIGH] = count, 0


@inner
def _iterate(search: NetworkWorkspace, tour: Tour, allowance: Allowance, until: int) -> bool:
    """Descend, and kick again while the list's allowance lasts. Returns whether it is used up."""
    count, cursor, counts = len(tour.distance), search.cursor, tour.counts
    while True:
        descend(tour, until)
        if tour.figures[LENGTH] < search.lengths[_BEST] - tour.figures[NOISE]:
            search.lengths[_BEST] = tour.figures[LENGTH]
            for index in range(count):
                search.best[index] = tour.nodes[index]
        if tour.pending[0]:
            return False
        temperature = tuning.TEMPERATURE * search.lengths[_BEST] / count
        tolerated = search.lengths[_ACCEPTED] - temperature * np.log(1 - uniform(search.rng))
        if tour.counts[LOW] <= tour.counts[HIGH]:
            _settle(search, tour, tour.figures[LENGTH] <= tolerated)
        has_kicks = cursor[KICKS] < allowance.kicks_a_stop * (count - 1) and count > 3
        if not has_kicks or counts[STEPS] - cursor[BEGAN] >= allowance.steps_a_stop * (count - 1):
            return True
        if counts[STEPS] >= until:
            return False
        cursor[KICKS] += 1
        kick(tour, search.rng)
        while not tour.figures[LENGTH] < np.inf and tour.pending[0]:  # The one-way aisles do not allow that order.
            tour.is_pending[tour.pending[tour.pending[0]]] = 0
            tour.pending[0] -= 1


@inlined
def _settle(search: NetworkWorkspace, tour: Tour, keep: bool) -> None:
    """Keep the changes since the last time, or take them back."""
    for index in range(tour.counts[LOW], tour.counts[HIGH] + 1):
        if keep:
            search.accepted[index] = tour.nodes[index]
        else:
            tour.nodes[index], tour.place[search.accepted[index]] = search.accepted[index], index
    search.lengths[_ACCEPTED] = tour.figures[LENGTH] = tour.figures[LENGTH] if keep else search.lengths[_ACCEPTED]
    tour.counts[STEPS] += 10 + (max(tour.counts[HIGH] - tour.counts[LOW], 0) >> 2)
    tour.counts[LOW], tour.counts[HIGH] = len(tour.distance), 0
