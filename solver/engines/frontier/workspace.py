"""All the arrays that the program needs for one list, and its way through that list."""

from typing import NamedTuple

import numpy as np

from ...jit import Floats, Ints, inner
from ..sorting import Stops, allocate_stops
from .program import Layers, allocate_layers, backward, forward
from .states import Transitions
from .stretches import Geometry, Plan, allocate_plan, surcharges
from .trail import Trail, allocate_trail, write_sequence

CELLS_IN_A_SLICE = 16_000_000
LIST, TURN, STOPS, _STATE = range(4)  # The cells of a cursor.


class Workspace(NamedTuple):
    stops: Stops
    plan: Plan
    layers: Layers
    trail: Trail
    cursor: Ints  # A long list takes several calls.


class Answers(NamedTuple):
    order: Ints
    length: Floats
    stages: Ints


def allocate_workspace(table: Transitions, stops: int, steps: int, rows: int, columns: int) -> Workspace:
    """`rows` and `columns` are the most that stops may name."""
    return Workspace(
        allocate_stops(stops, rows + columns),
        allocate_plan(rows, columns, steps),
        allocate_layers(table, steps),
        allocate_trail(stops, steps),
        np.zeros(4, np.int64),
    )


def grid_workspace(geometry: Geometry, table: Transitions, rows: int, picks: int) -> Workspace:
    aisles = len(geometry.x)
    columns = min(aisles, picks + 4) if geometry.may_skip else aisles
    return allocate_workspace(table, picks + 2, columns * (2 * rows - 1), len(geometry.cross), aisles)


@inner
def take_turn(table: Transitions, work: Workspace, first: Ints, each: int, answers: Answers) -> int:
    """Run one span of a priced list, forward or back, and move the cursor on. Returns the cells that it took."""
    cursor, steps, span = work.cursor, answers.stages[each], len(work.layers.span) - 1
    turn, spans = cursor[TURN], (steps + span - 1) // span
    if turn < spans:
        answers.length[each], cursor[_STATE] = (
            forward(table, work.plan, turn * span, steps, work.layers),
            table.states - 1,
        )
    else:
        cursor[_STATE] = backward(table, work.plan, (2 * spans - 1 - turn) * span, steps, work.layers, cursor[_STATE])
    cursor[TURN] = turn + 1
    if cursor[TURN] == 2 * spans:
        answers.length[each] -= surcharges(work.plan, steps)
        sequence = answers.order[first[each] : first[each + 1]]
        write_sequence(work.stops, cursor[STOPS], work.plan, steps, work.trail, sequence)
        cursor[LIST], cursor[TURN] = cursor[LIST] + 1, 0
    return min(span, steps) * table.states
