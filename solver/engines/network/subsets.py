"""The dynamic program of Bellman, Held and Karp, over the subsets of a short list's stops."""

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from ...floors.graph import Graph
from ...jit import Floats, Ints, inner, kernel
from ...wave import TIE_BREAK
from .matrix import fill_row
from .passing import pick_when_passing
from .stops import Stops

MOST_STOPS = 14


@kernel
def prove(graph: Graph, stops: Stops, distance: Floats, best: Floats, order: Ints) -> None:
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
        _shortest_order(distance, count, best, nodes)
        pick_when_passing(distance, nodes, 100 * TIE_BREAK)
        for index in range(count):
            nodes[index] += first - 1


@inner
def _shortest_order(distance: Floats, count: int, best: Floats, nodes: Ints) -> None:
    """best[subset, last] is the shortest walk from the start through the subset, and then on to the stop `last`."""
    for last in range(count):
        best[0, last] = distance[0, last + 1]
    for subset in range(1, 1 << count):
        own, members = best[subset], subset
        for last in range(count):
            own[last] = np.inf
        while members:
            before = trailing_zeros(members)
            walked, onward = best[subset ^ (1 << before), before], distance[before + 1, 1:]
            # Stops within the subset get a value too. That costs nothing in vector instructions, and is never read.
            for last in range(MOST_STOPS + 2):
                length = walked + onward[last]
                own[last] = length if length < own[last] else own[last]
            members &= members - 1

    subset, following = (1 << count) - 1, 0
    for place in range(count - 1, -1, -1):
        chosen, shortest = trailing_zeros(subset), np.inf
        for last in range(count):
            if subset >> last & 1:
                length = best[subset ^ (1 << last), last] + distance[last + 1, following]
                if length < shortest:
                    chosen, shortest = last, length
        nodes[place], subset, following = chosen + 1, subset ^ (1 << chosen), chosen + 1
