"""The shortest walks between a list's stops. Node 0 is the start as a row and the end as a column."""

from typing import Any

import numpy as np

from ...floors.dijkstra import as_the_crow_flies
from ...floors.graph import Graph
from ...floors.matrix import look_from, walks_to
from ...jit import Floats, inlined, inner
from .stops import Stops


@inlined
def _source(stops: Stops, each: int, node: int) -> Any:
    return stops.leave[stops.first[each] + node - 1] if node else stops.start[each]


@inlined
def _target(stops: Stops, each: int, node: int) -> Any:
    return stops.enter[stops.first[each] + node - 1] if node else stops.end[each]


@inner
def fill_row(graph: Graph, stops: Stops, each: int, node: int, row: Floats) -> None:
    here = _source(stops, each, node)
    look_from(graph, here)
    walks_to(graph, here, stops.end[each:], row[:1])
    walks_to(graph, here, stops.enter[stops.first[each] :], row[1:])
    for column in range(1, len(row) if node and len(stops.rank) else 0):
        if stops.rank[stops.first[each] + column - 1] < stops.rank[stops.first[each] + node - 1]:
            row[column] = np.inf


@inner
def guess_row(graph: Graph, stops: Stops, each: int, node: int, row: Floats) -> None:
    """Where there is no time for the true walks: straight lines, but still no leg that cannot be walked."""
    here, begin = _source(stops, each, node), stops.first[each] - 1
    for column in range(len(row)):
        there = _target(stops, each, column)
        row[column] = as_the_crow_flies(graph, there["x"] - here["x"], there["y"] - here["y"])
        if node and column and stops.level[begin + column] < stops.level[begin + node]:
            row[column] = np.inf
