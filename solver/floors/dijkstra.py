"""Shortest walks between places on any lanes, by Dijkstra's algorithm, remembered for each junction."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..jit import Floats, Ints, Records, inlined, inner, kernel
from .lanes import BACKWARD, FORWARD, Lanes

_TABLE_BYTES = 64 * 2**20
_BYTES_PER_CELL = 12
DIRECT = -1  # In place of a junction: the walk stays between two neighbouring marks.

# A place, by the junction on each side of it and the walks out to and in from them.
ANCHOR = np.dtype(
    [
        ("mark", "i8"),
        ("low", "i8"),
        ("high", "i8"),
        ("out_low", "f8"),
        ("out_high", "f8"),
        ("in_low", "f8"),
        ("in_high", "f8"),
        ("x", "f8"),
        ("y", "f8"),
    ]
)


class Table(NamedTuple):
    """Rows are filled on demand. On a large floor, junctions share rows, which bounds the memory."""

    first_exit: Ints  # A junction's exits are first_exit[junction] to first_exit[junction + 1].
    exit_to: Ints
    exit_length: Floats
    source: Ints  # By row: the junction whose walks it holds.
    distance: Floats
    previous: NDArray[np.int32]
    heap_distance: Floats
    heap_junction: Ints


def _rows(lanes: Lanes) -> int:
    return min(len(lanes.xy), _TABLE_BYTES // (_BYTES_PER_CELL * len(lanes.xy)))


def table_bytes(lanes: Lanes) -> int:
    return _rows(lanes) * len(lanes.xy) * _BYTES_PER_CELL


def table_of(lanes: Lanes) -> Table:
    way = np.repeat(lanes.way, np.diff(lanes.first))
    up = np.flatnonzero(np.isfinite(lanes.onward) & (way != BACKWARD))
    down = np.flatnonzero(np.isfinite(lanes.onward) & (way != FORWARD))
    tail = lanes.junction[np.append(up, down + 1)]
    by_tail = np.argsort(tail, kind="stable")
    junctions, rows = len(lanes.xy), _rows(lanes)
    return Table(
        first_exit=np.searchsorted(tail[by_tail], np.arange(junctions + 1)),
        exit_to=lanes.junction[np.append(up + 1, down)][by_tail],
        exit_length=lanes.onward[np.append(up, down)][by_tail],
        source=np.full(rows, -1),
        distance=np.empty((rows, junctions)),
        previous=np.empty((rows, junctions), np.int32),
        heap_distance=np.empty(len(tail) + 1),
        heap_junction=np.empty(len(tail) + 1, np.int64),
    )


def anchors_of(lanes: Lanes, lane: Ints, position: Floats) -> Records:
    anchors = np.empty(len(lane), ANCHOR)
    _anchor(lanes, lane, position, anchors)
    return anchors


@kernel
def _anchor(lanes: Lanes, lane: Ints, position: Floats, anchors: Records) -> None:
    for i in range(len(lane)):
        mark, beyond = lanes.first[lane[i]], lanes.first[lane[i] + 1]
        while beyond - mark > 1:
            middle = (mark + beyond) // 2
            mark, beyond = (middle, beyond) if lanes.position[middle] <= position[i] else (mark, middle)
        anchor = anchors[i]
        anchor["mark"] = mark
        anchor["low"] = anchor["high"] = lanes.junction[mark]
        share = below = above = 0.0
        way = 0  # At a junction, the lane's direction has no say.
        if position[i] > lanes.position[mark]:
            share = (position[i] - lanes.position[mark]) / (lanes.position[mark + 1] - lanes.position[mark])
            below, above = share * lanes.onward[mark], (1 - share) * lanes.onward[mark]
            anchor["high"], way = lanes.junction[mark + 1], lanes.way[lane[i]]
        anchor["out_low"] = np.inf if way == FORWARD else below
        anchor["in_high"] = np.inf if way == FORWARD else above
        anchor["out_high"] = np.inf if way == BACKWARD else above
        anchor["in_low"] = np.inf if way == BACKWARD else below
        low, high = lanes.xy[anchor["low"]], lanes.xy[anchor["high"]]
        anchor["x"], anchor["y"] = low[0] + share * (high[0] - low[0]), low[1] + share * (high[1] - low[1])


@inner
def leg(table: Table, here: Any, there: Any) -> tuple[float, int, int]:
    """The shortest walk between two anchors: its length, and the first and last junction on it."""
    best, leave, enter = np.inf, DIRECT, DIRECT
    if here["mark"] == there["mark"] and here["low"] != here["high"] and there["low"] != there["high"]:
        if here["in_low"] <= there["in_low"] < np.inf:
            best = there["in_low"] - here["in_low"]
        elif here["in_high"] <= there["in_high"] < np.inf:
            best = there["in_high"] - here["in_high"]
    for source, out in ((here["low"], here["out_low"]), (here["high"], here["out_high"])):
        if out < best:
            distance = table.distance[row_of(table, source)]
            for target, into in ((there["low"], there["in_low"]), (there["high"], there["in_high"])):
                if out + distance[target] + into < best:
                    best, leave, enter = out + distance[target] + into, source, target
    return best, leave, enter


@inlined
def row_of(table: Table, source: int) -> int:
    row = source if source < len(table.source) else source % len(table.source)
    if table.source[row] != source:
        _dijkstra(table, source, row)
    return row


@inner
def _dijkstra(table: Table, source: int, row: int) -> None:
    distance, previous = table.distance[row], table.previous[row]
    for junction in range(len(distance)):
        distance[junction] = np.inf
    distance[source], previous[source], table.source[row] = 0.0, DIRECT, source
    table.heap_distance[0], table.heap_junction[0] = 0.0, source
    waiting = 1
    while waiting:
        walked, here = table.heap_distance[0], table.heap_junction[0]
        waiting -= 1
        _drop_top(table.heap_distance, table.heap_junction, waiting)
        if walked > distance[here]:
            continue
        for way_out in range(table.first_exit[here], table.first_exit[here + 1]):
            there, length = table.exit_to[way_out], walked + table.exit_length[way_out]
            if length < distance[there]:
                distance[there], previous[there] = length, here
                _lift(table.heap_distance, table.heap_junction, waiting, length, there)
                waiting += 1


@inlined
def _lift(keys: Floats, items: Ints, hole: int, key: float, item: int) -> None:
    while hole and keys[(hole - 1) >> 1] > key:
        keys[hole], items[hole] = keys[(hole - 1) >> 1], items[(hole - 1) >> 1]
        hole = (hole - 1) >> 1
    keys[hole], items[hole] = key, item


@inlined
def _drop_top(keys: Floats, items: Ints, last: int) -> None:
    hole = 0
    while 2 * hole + 1 < last:
        child = 2 * hole + 1
        child += child + 1 < last and keys[child + 1] < keys[child]
        keys[hole], items[hole] = keys[child], items[child]
        hole = child
    _lift(keys, items, hole, keys[last], items[last])
