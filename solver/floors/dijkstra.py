"""Shortest walks between anchors: by formula, from the table, or by Dijkstra's algorithm and its aimed form, A*."""

from typing import Any

import numpy as np

from ..jit import Floats, Ints, inlined, inner
from .graph import STAMP, VISITS, WAITING, Graph

DIRECT = -1  # In place of a junction: the walk stays between two neighbouring marks.
_EAGERNESS = 1 + 1e-11  # Of equally good junctions, A* goes on with the one nearest its goal.


@inner
def leg(graph: Graph, here: Any, there: Any) -> float:
    """The length of the shortest walk; infinite where there is none."""
    if len(graph.turns):
        return by_formula(graph, here, there)[0]
    low, high = here["low"], here["high"]
    if len(graph.visits_until_row) and max(graph.visits_until_row[low], graph.visits_until_row[high]) <= 0:
        fill_rows(graph, here)
        return from_rows(graph.table[low], graph.table[high], here, there)
    # A row costs a visit to every junction. It is filled once searches from there have cost as much.
    before = graph.scratch.counts[VISITS]
    length = by_search(graph, here, there)[0]
    for junction in (low, high):
        if len(graph.visits_until_row) and graph.visits_until_row[junction] > 0:
            graph.visits_until_row[junction] = max(
                graph.visits_until_row[junction] - (graph.scratch.counts[VISITS] - before), 0
            )
    return length


@inlined
def direct(here: Any, there: Any) -> float:
    """The walk between two places within one stretch; infinite if they are not, or its direction forbids it."""
    if here["mark"] == there["mark"] and here["low"] != here["high"] and there["low"] != there["high"]:
        if here["in_low"] <= there["in_low"] < np.inf:
            return there["in_low"] - here["in_low"]
        if here["in_high"] <= there["in_high"] < np.inf:
            return there["in_high"] - here["in_high"]
    return np.inf


@inlined
def from_rows(low: Floats, high: Floats, here: Any, there: Any) -> float:
    """The walk between two places, from the table's rows for the two junctions beside `here`."""
    to_low, to_high = np.uint64(there["low"]), np.uint64(there["high"])
    by_low = min(low[to_low] + there["in_low"], low[to_high] + there["in_high"]) + here["out_low"]
    by_high = min(high[to_low] + there["in_low"], high[to_high] + there["in_high"]) + here["out_high"]
    return min(by_low, by_high, direct(here, there))


@inlined
def crossing(graph: Graph, source: int, target: int) -> tuple[float, float]:
    """By formula: the walk between two junctions, and the x of the aisle in which it changes cross-aisles."""
    x, y, to_x, to_y = graph.xy[source, 0], graph.xy[source, 1], graph.xy[target, 0], graph.xy[target, 1]
    left, right = (source, target) if x <= to_x else (target, source)
    low_x, high_x, upwards = min(x, to_x), max(x, to_x), int(to_y > y)
    before, within = graph.turns[left, upwards, 0], graph.turns[left, upwards, 1]
    if y == to_y or within <= high_x:
        return high_x - low_x + abs(to_y - y), x if y == to_y else within
    beyond = graph.turns[right, upwards, 1]
    turn = before if low_x - before < beyond - high_x else beyond
    return abs(turn - x) + abs(turn - to_x) + abs(to_y - y), turn


@inner
def by_formula(graph: Graph, here: Any, there: Any) -> tuple[float, int, int]:
    """Find the shortest walk by formula. Returns its length, and its first and last junction."""
    best, leave, enter = direct(here, there), DIRECT, DIRECT
    for source, out in ((here["low"], here["out_low"]), (here["high"], here["out_high"])):
        for target, into in ((there["low"], there["in_low"]), (there["high"], there["in_high"])):
            if out + into < best:
                length = out + crossing(graph, source, target)[0] + into
                if length < best:
                    best, leave, enter = length, source, target
    return best, leave, enter


@inlined
def fill_rows(graph: Graph, here: Any) -> None:
    """Fill the table's rows for both junctions beside a place, unless they are there."""
    for source in (here["low"], here["high"]):
        if graph.visits_until_row[source] >= 0:
            _fill_row(graph, source)


@inner
def _fill_row(graph: Graph, source: int) -> None:
    if len(graph.turns):
        for junction in range(len(graph.xy)):
            graph.table[source, junction] = crossing(graph, source, junction)[0]
    else:
        explore(graph, source, 0.0, source, 0.0)
        for junction in range(len(graph.xy)):
            graph.table[source, junction] = reached(graph, junction)
    graph.visits_until_row[source] = -1


@inlined
def reached(graph: Graph, junction: int) -> float:
    """The distance that the latest search found."""
    scratch = graph.scratch
    return scratch.distance[junction] if scratch.stamp[junction] == scratch.counts[STAMP] else np.inf


@inner
def explore(graph: Graph, low: int, out_low: float, high: int, out_high: float) -> None:
    """Search the whole floor, from a place between two junctions."""
    _search(graph, (low, out_low, high, out_high), (low, np.inf, low, np.inf), (0.0, 0.0, 0.0), np.inf)


@inner
def by_search(graph: Graph, here: Any, there: Any) -> tuple[float, int]:
    """Find the shortest walk by A*. Returns its length and its last junction, from which `previous` leads back."""
    start = here["low"], here["out_low"], here["high"], here["out_high"]
    goal = there["low"], there["in_low"], there["high"], there["in_high"]
    return _search(graph, start, goal, (there["x"], there["y"], graph.scale * _EAGERNESS), direct(here, there))


@inlined
def as_the_crow_flies(graph: Graph, dx: float, dy: float) -> float:
    return abs(dx) + abs(dy) if graph.taxicab else np.sqrt(dx * dx + dy * dy)


@inner
def _search(graph: Graph, start: Any, goal: Any, aim: Any, best: float) -> tuple[float, int]:
    """Search from the start until no walk to the goal can beat `best`.

    `start` and `goal` are two junctions, each with a walk; `aim` is the goal's x and y, and how hard to pull.
    """
    scratch, exits, enter = graph.scratch, graph.exits, DIRECT
    scratch.counts[STAMP] += 1
    scratch.counts[WAITING] = 0
    _offer(graph, start[0], start[1], DIRECT, aim)
    _offer(graph, start[2], start[3], DIRECT, aim)
    while scratch.counts[WAITING] and scratch.heap_key[0] < best:
        key, here = scratch.heap_key[0], scratch.heap_junction[0]
        scratch.counts[WAITING] -= 1
        _drop_top(scratch.heap_key, scratch.heap_junction, scratch.counts[WAITING])
        walked = scratch.distance[here]
        if key > walked + _still_to_go(graph, here, aim):
            continue
        scratch.counts[VISITS] += 1
        into = min(goal[1] if here == goal[0] else np.inf, goal[3] if here == goal[2] else np.inf)
        if walked + into < best:
            best, enter = walked + into, here
        for way in range(exits.first[here], exits.first[here + 1]):
            _offer(graph, exits.to[way], walked + exits.length[way], here, aim)
    return best, enter


@inlined
def _still_to_go(graph: Graph, junction: int, aim: Any) -> float:
    if not aim[2]:
        return 0.0
    return aim[2] * as_the_crow_flies(graph, graph.xy[junction, 0] - aim[0], graph.xy[junction, 1] - aim[1])


@inlined
def _offer(graph: Graph, junction: int, walked: float, previous: int, aim: Any) -> None:
    """Queue a junction, if this walk to it is the shortest so far.

    A gain that is mere rounding is passed over, or equal ways would be searched again and again.
    """
    scratch = graph.scratch
    if walked * (1 + 1e-13) < reached(graph, junction) and scratch.counts[WAITING] < len(scratch.heap_key):
        scratch.distance[junction], scratch.previous[junction] = walked, previous
        scratch.stamp[junction] = scratch.counts[STAMP]
        key = walked + _still_to_go(graph, junction, aim)
        _lift(scratch.heap_key, scratch.heap_junction, scratch.counts[WAITING], key, junction)
        scratch.counts[WAITING] += 1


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
