"""A cart's price on any floor, by cheapest insertion."""

from typing import NamedTuple

import numpy as np

from ...floors.anchors import anchors_of
from ...floors.dijkstra import leg
from ...floors.floor import Floor
from ...floors.graph import SECONDS_A_VISIT, VISITS, Graph, graph_of
from ...jit import Floats, Ints, Records
from ..pricing import DistinctSpots, Pricer, Spots, find_spots, prices
from . import tuning


class InsertionPricer(NamedTuple):
    """Not exact: the spots, farthest first, each go where they lengthen the walk least."""

    spots: Spots
    anchors: Records
    graph: Graph
    following: Ints
    onward: Floats


def insertion_pricer(floor: Floor, spots: DistinctSpots) -> Pricer:
    graph, anchors = floor.memo(graph_of), anchors_of(floor.lanes, spots.lane, spots.position)
    order = np.argsort(-np.hypot(anchors["x"] - floor.depot.x, anchors["y"] - floor.depot.y), kind="stable")
    following, onward = np.empty(len(spots), np.int64), np.empty(len(spots))
    data = InsertionPricer(spots.ranked(order.argsort()), anchors[order], graph, following, onward)
    is_quick = floor.has_formula or floor.table_junctions
    seconds_a_leg = tuning.SECONDS_A_CELL_BY_FORMULA if is_quick else SECONDS_A_VISIT * len(graph.xy) / 4
    return Pricer(data, len(spots), lambda stops: seconds_a_leg * stops**2)


@prices(InsertionPricer)
def _price(data: InsertionPricer, members: Ints, count: int) -> tuple[float, int]:
    found, depot, anchors = find_spots(data.spots, members, count), data.spots.depot, data.anchors
    if not found:
        return 0.0, 0
    following, onward = data.following, data.onward
    visits = data.graph.scratch.counts[VISITS]
    end = data.spots.end
    following[depot], onward[depot] = end, leg(data.graph, anchors[depot], anchors[end])
    length = onward[depot]
    for spot in data.spots.found[:found]:
        if spot in (depot, end):
            continue
        here, best, after, best_in, best_out = depot, np.inf, depot, 0.0, 0.0
        while True:
            way_in = leg(data.graph, anchors[here], anchors[spot])
            if way_in - onward[here] < best:
                way_out = leg(data.graph, anchors[spot], anchors[following[here]])
                if way_in + way_out - onward[here] < best:
                    best, after, best_in, best_out = way_in + way_out - onward[here], here, way_in, way_out
            here = following[here]
            if here == end:
                break
        following[spot], following[after] = following[after], spot
        onward[after], onward[spot], length = best_in, best_out, length + best
    return length + data.spots.extra, 15 * found * found + 70 * (data.graph.scratch.counts[VISITS] - visits)
