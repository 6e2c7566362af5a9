"""All the arrays that the program needs for one list, and its way through that list."""

from typing import NamedTuple

import numpy as np

from ...jit import Floats, Ints, inner
from ..sorting import StopBuffer, allocate_stops
from .program import Layers, allocate_layers, backward, forward
from .states import Transitions
from .stretches import Geometry, StepCosts, allocate_step_costs, surcharges
from .trail import Trail, allocate_trail, write_sequence

CELLS_IN_A_SLICE = 16_000_000
LIST, TURN, STOPS, _STATE = range(4)  # The cells of a cursor.


class FrontierWorkspace(NamedTuple):
    stops: StopBuffer
    costs: StepCosts
    layers: Layers
    trail: Trail
    cursor: Ints  # A long list takes several calls.


class TourArrays(NamedTuple):
    order: Ints
    length: Floats
    stages: Ints


def allocate_workspace(table: Transitions, stops: int, steps: int, rows: int, columns: int) -> FrontierWorkspace:
    """Work arrays for any list up to these sizes. `rows` and `columns` are the most that stops may name."""
    return FrontierWorkspace(
        allocate_stops(stops, rows + columns),
        allocate_step_costs(rows, columns, steps),
        allocate_layers(table, steps),
        allocate_trail(stops, steps),
        np.zeros(4, np.int64),
    )


def grid_workspace(geometry: Geometry, table: Transitions, rows: int, picks: int) -> FrontierWorkspace:
    aisles = len(geometry.x)
    columns = min(aisles, picks + 4) if geometry.may_skip else aisles
    return allocate_workspace(table, picks + 2, columns * (2 * rows - 1), len(geometry.cross), aisles)


@inner
def run_next_span(table: Transitions, work: FrontierWorkspace, first: Ints, each: int, tours: TourArrays) -> int:
    """Run one span of a priced list, forward or back, and move the cursor on. Returns the cells that it took."""
    cursor, steps, span = work.cursor, tours.stages[each], len(work.layers.span) - 1
    turn, spans = cursor[TURN], (steps + span - 1) // span
    if turn < spans:
        tours.length[each], cursor[_STATE] = (
            forward(table, work.costs, turn * span, steps, work.layers),
            table.states - 1,
        )
    else:
        cursor[_STATE] = backward(table, work.costs, (2 * spans - 1 - turn) * span, steps, work.layers, cursor[_STATE])
    cursor[TURN] = turn + 1
    if cursor[TURN] == 2 * spans:
        tours.length[each] -= surcharges(work.costs, steps)
        sequence = tours.order[first[each] : first[each + 1]]
        write_sequence(work.stops, cursor[STOPS], work.costs, steps, work.trail, sequence)
        cursor[LIST], cursor[TURN] = cursor[LIST] + 1, 0
    return min(span, steps) * table.states
