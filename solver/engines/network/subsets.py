"""The dynamic program of Bellman, Held and Karp, over the subsets of a short list's stops."""

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from ...floors.graph import Graph
from ...jit import Floats, Ints, inlined, inner, kernel
from ...wave import TIE_BREAK
from .matrix import fill_row
from .passing import pick_when_passing
from .stops import MergedStops

MOST_STOPS = 14  # Of one rank,
MOST_STOPS_WITH_RANKS = 300  # and of all together.
LANES = MOST_STOPS + 2


@kernel
def prove(graph: Graph, stops: MergedStops, distance: Floats, best: Floats, arrival: Floats, order: Ints) -> None:
    """Write each list's shortest order of stops. `distance` has a row for each node, and `LANES` columns to spare."""
    for each in range(len(stops.start)):
        first, count = stops.first[each], stops.first[each + 1] - stops.first[each]
        if count < 2:
            continue
        for node in range(count + 1):
            fill_row(graph, stops, each, node, distance[node, : count + 1])
        tie_break = TIE_BREAK * min(distance[0, count], distance[count, 0])
        for node in range(count):
            for other in range(count):
                if stops.enter[first + node]["mark"] != stops.enter[first + other]["mark"]:
                    distance[node + 1, other + 1] += tie_break
        nodes = order[first : first + count]
        _shortest_order(distance, stops.rank[first : first + count], best, arrival, nodes)
        pick_when_passing(distance, nodes, 100 * TIE_BREAK)
        for index in range(count):
            nodes[index] += first - 1


@inlined
def _shortest_order(distance: Floats, rank: Ints, best: Floats, arrival: Floats, nodes: Ints) -> None:
    """Write one list's shortest order, rank by rank.

    `arrival` is the shortest walk to a stop, through all the ranks before its own.
    """
    count, begin, end = len(nodes), 0, 0
    for stop in range(count):
        arrival[stop] = distance[0, stop + 1]
    while end < count:
        begin, end = end, end + 1 if len(rank) else count
        while end < count and rank[end] == rank[begin]:
            end += 1
        _fill(distance, arrival, begin, end, best)
        for stop in range(end, min(end + MOST_STOPS, count)):
            arrival[stop] = _last_before(distance, best, begin, (1 << end - begin) - 1, stop + 1)[1]
    following = 0
    while end:
        subset = (1 << end - begin) - 1
        for place in range(end - 1, begin - 1, -1):
            last = _last_before(distance, best, begin, subset, following)[0]
            following, subset = begin + last + 1, subset ^ (1 << last)
            nodes[place] = following
        end = begin
        while begin and rank[begin - 1] == rank[end - 1]:
            begin -= 1
        _fill(distance, arrival, begin, end, best)


@inner
def _fill(distance: Floats, arrival: Floats, begin: int, end: int, best: Floats) -> None:
    """Find the shortest walk through every subset of one rank's stops.

    best[subset, last] is the shortest walk through a subset of these stops, and then on to the stop `last`.
    """
    for last in range(end - begin):
        best[0, last] = arrival[begin + last]
    for subset in range(1, 1 << end - begin):
        own, members = best[subset], subset
        for last in range(LANES):
            own[last] = np.inf
        while members:
            before = trailing_zeros(members)
            walked, onward = best[subset ^ (1 << before), before], distance[begin + before + 1, begin + 1 :]
            # Stops within the subset get a value too. That costs nothing in vector instructions, and is never read.
            for last in range(LANES):
                length = walked + onward[last]
                own[last] = length if length < own[last] else own[last]
            members &= members - 1


@inner
def _last_before(distance: Floats, best: Floats, begin: int, subset: int, following: int) -> tuple[int, float]:
    """The subset's best last stop on the way to a node, and that walk."""
    chosen, shortest = trailing_zeros(subset), np.inf
    for last in range(MOST_STOPS):
        if subset >> last & 1:
            length = best[subset ^ (1 << last), last] + distance[begin + last + 1, following]
            if length < shortest:
                chosen, shortest = last, length
    return chosen, shortest
