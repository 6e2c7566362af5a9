"""The shortest walks between a list's stops. Node 0 is the start as a row and the end as a column."""

from typing import Any

import numpy as np

from ...floors.dijkstra import as_the_crow_flies, buy_rows, by_formula, direct, explore, from_rows, reached
from ...floors.floor import Floor
from ...floors.graph import SECONDS_A_VISIT, Graph, graph_of
from ...jit import Floats, inlined, inner
from . import tuning
from .stops import Stops


def seconds_to_fill(floor: Floor, nodes: Floats) -> Floats:
    """For lists of so many nodes. What the table of walks still lacks is spread over them."""
    if not floor.table_junctions:
        if floor.has_formula:
            return tuning.SECONDS_A_CELL_BY_FORMULA * nodes**2
        return tuning.SECONDS_A_CELL * nodes**2 + SECONDS_A_VISIT * len(floor.lanes.xy) * nodes
    rows = min(np.count_nonzero(floor.memo(graph_of).owed >= 0), 2 * nodes.sum())
    table = rows * len(floor.lanes.xy) * (tuning.SECONDS_A_CELL if floor.has_formula else SECONDS_A_VISIT)
    return tuning.SECONDS_A_CELL * nodes**2 + table * nodes / max(nodes.sum(), 1)


@inlined
def _source(stops: Stops, each: int, node: int) -> Any:
    return stops.leave[stops.first[each] + node - 1] if node else stops.start[each]


@inlined
def _target(stops: Stops, each: int, node: int) -> Any:
    return stops.enter[stops.first[each] + node - 1] if node else stops.end[each]


@inner
def fill_row(graph: Graph, stops: Stops, each: int, node: int, row: Floats) -> None:
    here = _source(stops, each, node)
    if len(graph.owed):
        buy_rows(graph, here)
        low, high = graph.table[here["low"]], graph.table[here["high"]]
        for column in range(len(row)):
            row[column] = from_rows(low, high, here, _target(stops, each, column))
    elif len(graph.turns):
        for column in range(len(row)):
            row[column] = by_formula(graph, here, _target(stops, each, column))[0]
    else:
        explore(graph, here["low"], here["out_low"], here["high"], here["out_high"])
        for column in range(len(row)):
            there = _target(stops, each, column)
            by_low, by_high = (
                reached(graph, there["low"]) + there["in_low"],
                reached(graph, there["high"]) + there["in_high"],
            )
            row[column] = min(by_low, by_high, direct(here, there))


@inner
def guess_row(graph: Graph, stops: Stops, each: int, node: int, row: Floats) -> None:
    """Where there is no time for the true walks: straight lines, but still no leg that cannot be walked."""
    here, begin = _source(stops, each, node), stops.first[each] - 1
    for column in range(len(row)):
        there = _target(stops, each, column)
        row[column] = as_the_crow_flies(graph, there["x"] - here["x"], there["y"] - here["y"])
        if node and column and stops.level[begin + column] < stops.level[begin + node]:
            row[column] = np.inf
