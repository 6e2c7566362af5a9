"""One list's columns, and the ways to walk each with their costs.

The columns are the aisles, and a start or end that lies between two. The stops cut an aisle into pieces. The net walks
towards the back are alike in all of them, but for one more past the start and one less past the end.
"""

from typing import Any, NamedTuple

import numpy as np

from ...jit import Floats, Ints, Records, inlined, inner
from ...wave import TIE_BREAK, Lists
from ..sorting import StopBuffer, sort_stops
from .tables import AisleWalk

HOME, START, END = -1, -2, -3  # Labels of the stops that are no picks.
NO_GAP, BOTH_END_GAPS = -1, -2
SHUT = 2  # The way of a column that is no aisle.

COLUMN = np.dtype(
    [
        *[(name, "f8") for name in ("front", "back", "front_walk", "back_walk")],  # The walks are from the first aisle.
        *[(name, "i8") for name in ("way", "first", "last")],  # Its stops are first to last.
        ("supply", "i8"),  # The net walks to the right of it: 1 past the start, -1 past the end, or 0.
        *[(name, "i8") for name in ("option", "passes", "flow", "crossing")],  # What is chosen.
    ]
)
OPTION = np.dtype([("net", "i8"), ("kind", "i8"), ("gap", "i8"), ("cost", "f8")])
MOST_OPTIONS = 18


class OneWayBlock(NamedTuple):
    """A layout's cost data."""

    x: Floats
    way: Ints
    front: float
    back: Floats
    walk: Floats


@inner
def lay_out(block: OneWayBlock, lists: Lists, each: int, stops: StopBuffer, columns: Records) -> int:
    """Sort a list's stops into columns, and count those. Aisle a has the key 3a, and two more fit before the next."""
    start: Any = lists.start[each]
    end: Any = lists.end[each]
    is_closed = start["lane"] == end["lane"] and start["position"] == end["position"]
    count = 1 if is_closed else 2
    for stop in range(count):
        own, other = (end, start) if stop else (start, end)
        stops.column[stop], stops.y[stop] = 3 * own["lane"], own["position"]
        stops.label[stop] = HOME if is_closed else START - stop
        if own["lane"] >= len(block.x):
            left = 0
            while block.x[left + 1] < own["position"]:
                left += 1
            is_second = other["lane"] >= len(block.x) and block.x[left] < other["position"] < own["position"]
            stops.column[stop], stops.y[stop] = 3 * left + 1 + is_second, own["lane"] - len(block.x)
    between = (stops.column[0], start["position"]), (stops.column[count - 1], end["position"])
    for pick in range(lists.first[each], lists.first[each + 1]):
        stops.column[count], stops.y[count], stops.label[count] = 3 * lists.lane[pick], lists.position[pick], pick
        count += 1
    sort_stops(stops, count)

    used = stop = supply = 0
    for key in range(3 * len(block.x) - 2):
        if key % 3 and key not in (between[0][0], between[1][0]):
            continue
        column: Any = columns[used]
        _place(block, key, between[0][1] if key == between[0][0] else between[1][1], column)
        column["first"] = stop
        while stop < count and stops.column[stop] == key:
            stop, supply = stop + 1, supply + supply_of(stops.label[stop])
        column["last"], column["supply"], used = stop, supply, used + 1
    return used


@inlined
def _place(block: OneWayBlock, key: int, x: float, column: Any) -> None:
    aisle = key // 3
    column["front_walk"], column["back_walk"] = block.walk[0, aisle], block.walk[1, aisle]
    column["front"], column["back"], column["way"] = block.front, block.back[aisle], block.way[aisle]
    if key % 3:
        share = (x - block.x[aisle]) / (block.x[aisle + 1] - block.x[aisle])
        column["front_walk"] += share * (block.walk[0, aisle + 1] - block.walk[0, aisle])
        column["back_walk"] += share * (block.walk[1, aisle + 1] - block.walk[1, aisle])
        column["front"], column["back"], column["way"] = 0.0, 1.0, SHUT


@inlined
def supply_of(label: int) -> int:
    return (label == START) - (label == END)


@inlined
def walk_cost(way: int, net: int, length: float) -> float:
    """The cost of a piece with so many net walks; infinite where its way forbids them.

    With no net walk, a piece is walked there and back. One of no length can be, whatever its way.
    """
    if length and way and (way == SHUT or net * way <= 0):
        return np.inf
    return length * (abs(net) if net else 2)


@inner
def price_column(stops: StopBuffer, column: Any, options: Records) -> int:
    """Write a column's options, and count them.

    Further passes from end to end can be added to any that goes through.
    """
    reach, count = 1, 0
    for stop in range(column["first"], column["last"]):
        reach = 2 if stops.label[stop] <= START else reach
    for net in range(-reach, reach + 1):
        count = _price_net(stops, column, net, options, count)
    return count


@inlined
def _price_net(stops: StopBuffer, column: Any, net: int, options: Records, count: int) -> int:
    """Add the options with so many net walks, and return the new count.

    One piece with no net walk may be left out, and one that cannot be walked there and back must be.
    """
    first, last_piece = column["first"], column["last"] - column["first"]
    flow, here, total, barred = net, column["front"], 0.0, 0
    # What leaving out a piece saves, where that is allowed.
    front_saving = back_saving = inner_saving = -1.0
    inner_gap, barred_ends, end_savings = 0, 0, 0.0
    for piece in range(last_piece + 1):
        there = stops.y[first + piece] if piece < last_piece else column["back"]
        cost, is_end = walk_cost(column["way"], flow, there - here), piece in (0, last_piece)
        saving = -1.0 if flow or barred else cost
        if cost == np.inf:
            if flow:
                return count
            barred, barred_ends, cost, saving = barred + 1, barred_ends + is_end, 0.0, 0.0
            front_saving = inner_saving = -1.0
        total, end_savings = total + cost, end_savings + cost * is_end
        if piece == last_piece:
            back_saving = saving
        elif piece == 0:
            front_saving = saving
        elif saving > inner_saving:
            inner_saving, inner_gap = saving, piece
        if piece < last_piece:
            here, flow = there, flow + supply_of(stops.label[first + piece])

    if barred <= 1 and back_saving >= 0:
        kind = AisleWalk.BOTTOM.value if last_piece else AisleWalk.NONE.value
        count = _offer(options, count, net, kind, last_piece, total - back_saving)
    if barred <= 1 and front_saving >= 0:
        count = _offer(options, count, net, AisleWalk.TOP.value, 0, total - front_saving)
    if not barred:
        count = _offer(options, count, net, AisleWalk.THROUGH.value, NO_GAP, total)
    if barred <= 1 and inner_saving >= 0:
        count = _offer(options, count, net, AisleWalk.GAP.value, inner_gap, total - inner_saving + surcharge(column))
    if last_piece and not net and not flow and barred == barred_ends:
        count = _offer(options, count, net, AisleWalk.ALONE.value, BOTH_END_GAPS, total - end_savings)
    return count


@inlined
def surcharge(column: Any) -> float:
    return TIE_BREAK * (column["back"] - column["front"])


@inner
def _offer(options: Records, count: int, net: int, kind: int, gap: int, cost: float) -> int:
    option: Any = options[count]
    option["net"], option["kind"], option["gap"], option["cost"] = net, kind, gap, cost
    return count + 1
