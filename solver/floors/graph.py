"""A floor's junctions and the ways between them, with what makes shortest walks on it quick to find.

There are three means. On parallel aisles with nothing closed, a formula gives any distance. On a floor that is small
enough, a table keeps the distances from each junction that has been asked for often. Otherwise each walk is searched.
"""

from typing import NamedTuple

import numpy as np

from ..jit import Floats, Ints
from .floor import Floor
from .grid import Grid
from .lanes import BACKWARD, FORWARD

SECONDS_A_VISIT = 7e-8  # To a junction, in a search.
STAMP, WAITING, VISITS = range(3)


class Exits(NamedTuple):
    first: Ints  # A junction's exits are first[junction] to first[junction + 1].
    to: Ints
    length: Floats


class Scratch(NamedTuple):
    """Work arrays for one search. An entry counts only where its stamp is that search's."""

    distance: Floats
    previous: Ints
    stamp: Ints
    heap_key: Floats
    heap_junction: Ints
    counts: Ints  # At STAMP, WAITING and VISITS.


class Graph(NamedTuple):
    """A floor as the searches for shortest walks take it."""

    exits: Exits
    xy: Floats
    taxicab: bool  # Whether every way runs along an axis.
    scale: float  # No way is shorter than this times its drawn length.
    turns: Floats  # For the formula, or empty: by junction and direction, the nearest x to each side that allows it.
    table: Floats  # By junction and junction, or empty.
    visits_until_row: (
        Ints  # By junction: the visits that searches from it may make before its row is due; -1 once it is there.
    )
    scratch: Scratch


def graph_of(floor: Floor) -> Graph:
    lanes = floor.lanes
    way = np.repeat(lanes.way, np.diff(lanes.first))
    up = np.flatnonzero(np.isfinite(lanes.onward) & (way != BACKWARD))
    down = np.flatnonzero(np.isfinite(lanes.onward) & (way != FORWARD))
    tail, head = lanes.junction[np.append(up, down + 1)], lanes.junction[np.append(up + 1, down)]
    length, by_tail, junctions = lanes.onward[np.append(up, down)], np.argsort(tail, kind="stable"), len(lanes.xy)
    exits = Exits(np.searchsorted(tail[by_tail], np.arange(junctions + 1)), head[by_tail], length[by_tail])

    step = abs(lanes.xy[head] - lanes.xy[tail])
    drawn = np.hypot(*step.T)
    scale = float(np.min(length[drawn > 0] / drawn[drawn > 0], initial=np.inf if drawn.any() else 0))
    turns = _turns(floor.grid) if floor.grid and floor.has_formula else np.empty((0, 2, 2))
    rows = floor.table_junctions
    visits_until_row = np.full(rows, 0 if floor.has_formula else junctions)
    previous, stamp = np.zeros((2, junctions), np.int64)
    heap = np.empty(2 * len(tail) + 3), np.empty(2 * len(tail) + 3, np.int64)
    scratch = Scratch(np.empty(junctions), previous, stamp, *heap, np.zeros(3, np.int64))
    return Graph(
        exits, lanes.xy, not step.min(axis=1).any(), scale, turns, np.empty((rows, rows)), visits_until_row, scratch
    )


def _turns(grid: Grid) -> Floats:
    turns = np.empty((len(grid.x), 2, 2))
    for upwards, forbidden in enumerate((FORWARD, BACKWARD)):
        allows = grid.way != forbidden
        turns[:, upwards, 0] = np.maximum.accumulate(np.where(allows, grid.x, -np.inf))
        turns[:, upwards, 1] = np.minimum.accumulate(np.where(allows, grid.x, np.inf)[::-1])[::-1]
    return turns.repeat(len(grid.cross), axis=0)
