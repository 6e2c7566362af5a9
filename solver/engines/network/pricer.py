"""A cart's price on any floor, by cheapest insertion."""

from typing import NamedTuple

import numpy as np

from ...floors import walks
from ...floors.dijkstra import Table, anchors_of, leg
from ...floors.floor import Floor
from ...jit import Floats, Ints, Records
from ..pricing import DistinctSpots, Pricer, Spots, find_spots, prices
from . import tuning


class InsertionPricer(NamedTuple):
    """Not exact: the spots, farthest first, each go where they lengthen the walk least."""

    spots: Spots
    anchors: Records
    table: Table
    following: Ints
    onward: Floats


def insertion_pricer(floor: Floor, spots: DistinctSpots) -> Pricer:
    count = len(spots)
    depot = np.full(count, floor.depot.lane), np.full(count, floor.depot.position)
    order = np.argsort(-walks.between(floor, *depot, spots.lane, spots.position), kind="stable")
    anchors = anchors_of(floor.lanes, spots.lane[order], spots.position[order])
    table, following, onward = floor.memo(walks.shortest_table), np.empty(count, np.int64), np.empty(count)
    data = InsertionPricer(spots.ranked(order.argsort()), anchors, table, following, onward)
    return Pricer(data, count, tuning.SECONDS_TO_INSERT_A_PAIR)


@prices(InsertionPricer)
def _price(data: InsertionPricer, members: Ints, count: int) -> tuple[float, int]:
    found, depot, anchors = find_spots(data.spots, members, count), data.spots.depot, data.anchors
    if not found:
        return 0.0, 0
    following, onward, length = data.following, data.onward, 0.0
    following[depot], onward[depot] = depot, 0.0
    for spot in data.spots.found[:found]:
        if spot == depot:
            continue
        here, best, after, best_in, best_out = depot, np.inf, depot, 0.0, 0.0
        while True:
            way_in = leg(data.table, anchors[here], anchors[spot])[0]
            if way_in - onward[here] < best:
                way_out = leg(data.table, anchors[spot], anchors[following[here]])[0]
                if way_in + way_out - onward[here] < best:
                    best, after, best_in, best_out = way_in + way_out - onward[here], here, way_in, way_out
            here = following[here]
            if here == depot:
                break
        following[spot], following[after] = following[after], spot
        onward[after], onward[spot], length = best_in, best_out, length + best
    return length + data.spots.extra, 15 * found * found
