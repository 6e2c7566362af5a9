"""The shortest walks from one place to many."""

from typing import Any

import numpy as np

from ..effort import Effort
from ..jit import Floats, Ints, Records, inlined, inner, kernel
from .anchors import anchors_of
from .dijkstra import by_formula, direct, explore, fill_rows, from_rows, reached
from .floor import Floor
from .graph import SECONDS_A_VISIT, VISITS, Graph, graph_of

SECONDS_A_CELL, SECONDS_A_CELL_BY_FORMULA = 8e-9, 2.5e-8
_WORK_IN_A_SLICE = 300_000


def seconds_to_fill(floor: Floor, places: Floats) -> Floats:
    """Forecast the seconds to fill each matrix of so many places.

    What the table of walks still lacks is spread over the matrices.
    """
    if not floor.table_junctions:
        if floor.has_formula:
            return SECONDS_A_CELL_BY_FORMULA * places**2
        return SECONDS_A_CELL * places**2 + SECONDS_A_VISIT * len(floor.lanes.xy) * places
    rows = min(np.count_nonzero(floor.memo(graph_of).visits_until_row >= 0), 2 * places.sum())
    table = rows * len(floor.lanes.xy) * (SECONDS_A_CELL if floor.has_formula else SECONDS_A_VISIT)
    return SECONDS_A_CELL * places**2 + table * places / max(places.sum(), 1)


def walk_matrix(floor: Floor, lane: Ints, position: Floats, effort: Effort, sources: int | None = None) -> Floats:
    """The shortest walk from each place, or each of the first `sources`, to each; infinite where there is none."""
    anchors, matrix, done = anchors_of(floor.lanes, lane, position), np.empty((sources or len(lane), len(lane))), 0
    while done < len(matrix):
        done = _fill(floor.memo(graph_of), anchors, matrix, done)
        effort.give_way()
    return matrix


@kernel
def _fill(graph: Graph, anchors: Records, matrix: Floats, row: int) -> int:
    """Fill rows from this one on, for a slice of time. Returns the first row that is left."""
    until = graph.scratch.counts[VISITS] + _WORK_IN_A_SLICE
    while row < len(matrix) and graph.scratch.counts[VISITS] < until:
        prepare_source(graph, anchors[row])
        walks_to(graph, anchors[row], anchors, matrix[row])
        row, until = row + 1, until - len(anchors) // 8
    return row


@inlined
def prepare_source(graph: Graph, here: Any) -> None:
    """Make ready for `walks_to` from this place."""
    if len(graph.visits_until_row):
        fill_rows(graph, here)
    elif not len(graph.turns):
        explore(graph, here["low"], here["out_low"], here["high"], here["out_high"])


@inner
def walks_to(graph: Graph, here: Any, targets: Records, row: Floats) -> None:
    """Write the walk from `here` to each target. `prepare_source` comes first."""
    if len(graph.visits_until_row):
        low, high = graph.table[here["low"]], graph.table[here["high"]]
        for column in range(len(row)):
            row[column] = from_rows(low, high, here, targets[column])
    elif len(graph.turns):
        for column in range(len(row)):
            row[column] = by_formula(graph, here, targets[column])[0]
    else:
        for column in range(len(row)):
            there = targets[column]
            by_low = reached(graph, there["low"]) + there["in_low"]
            by_high = reached(graph, there["high"]) + there["in_high"]
            row[column] = min(by_low, by_high, direct(here, there))
