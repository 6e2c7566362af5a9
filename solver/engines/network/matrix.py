"""The shortest walks between a list's stops. Node 0 is the start as a row and the end as a column."""

from typing import Any

import numpy as np

from ...floors.dijkstra import as_the_crow_flies
from ...floors.graph import Graph
from ...floors.matrix import prepare_source, walks_to
from ...jit import Floats, inlined, inner
from .stops import MergedStops


@inlined
def _source(stops: MergedStops, each: int, node: int) -> Any:
    return stops.leave[stops.first[each] + node - 1] if node else stops.start[each]


@inlined
def _target(stops: MergedStops, each: int, node: int) -> Any:
    return stops.enter[stops.first[each] + node - 1] if node else stops.end[each]


@inner
def fill_row(graph: Graph, stops: MergedStops, each: int, node: int, row: Floats) -> None:
    """Write the walk from one node to each node; infinite where it would break the ranks."""
    here = _source(stops, each, node)
    prepare_source(graph, here)
    walks_to(graph, here, stops.end[each:], row[:1])
    walks_to(graph, here, stops.enter[stops.first[each] :], row[1:])
    for column in range(1, len(row) if node and len(stops.rank) else 0):
        if stops.rank[stops.first[each] + column - 1] < stops.rank[stops.first[each] + node - 1]:
            row[column] = np.inf


@inner
def guess_row(graph: Graph, stops: MergedStops, each: int, node: int, row: Floats) -> None:
    """Write straight lines in place of the true walks, where time is short.

    Levels still bar the legs that they must.
    """
    here, begin = _source(stops, each, node), stops.first[each] - 1
    for column in range(len(row)):
        there = _target(stops, each, column)
        row[column] = as_the_crow_flies(graph, there["x"] - here["x"], there["y"] - here["y"])
        if node and column and stops.level[begin + column] < stops.level[begin + node]:
            row[column] = np.inf
