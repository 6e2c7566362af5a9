"""Runs the frontier program over a wave. Lists that need the same table go together."""

from typing import Any, NamedTuple

import numpy as np

from ...effort import Effort, loading
from ...floors.floor import Floor
from ...jit import Flags, Floats, Ints, Records, inner, kernel
from ...wave import Tours, Wave, same_place
from ..interface import Engine
from ..pricing import DistinctSpots, Pricer
from ..sorting import Stops, allocate_stops, sort_stops
from .pricer import frontier_pricer
from .program import CELLS, backward, forward
from .states import Transitions, transitions
from .stretches import END, HOME, START, Geometry, keep_columns, keep_rows, price_steps, surcharges
from .trail import write_sequence
from .workspace import Workspace, allocate_workspace

# The states grow about fivefold with each cross-aisle, and again for a walk that ends elsewhere.
# These limits also keep their numbers within the 16 bits of the tables.
_MOST_ROWS, _MOST_ROWS_OPEN = 7, 6
_MOST_ROWS_TO_PRICE = 4  # Past this, the program is too slow to be asked millions of times.
_SECONDS_A_PICK, _SECONDS_A_STEP, _SECONDS_A_CELL = 1e-7, 1e-7, 1.3e-9
# The work of one step, in states, for a closed and an open walk and by the cross-aisles in use.
_CELLS_A_STEP = np.array([[0, 3, 7, 25, 113, 569, 3033, 16_769], [0, 6, 30, 150, 800, 5000, 33_000, 0]])
_CELLS_IN_A_SLICE = 16_000_000
_LIST, _TURN, _STOPS, _ROWS, _STATE = range(5)  # The cells of a cursor.


class Lists(NamedTuple):
    """A wave, as kernels take it."""

    lane: Ints
    position: Floats
    first: Ints
    start: Records
    end: Records


def cost_data(floor: Floor) -> Geometry:
    grid = floor.grid
    assert grid is not None
    closures = np.array(floor.closures, np.float64).reshape(-1, 3)
    first_closure = np.searchsorted(closures[:, 0], np.arange(len(floor.lanes.way) + 1))
    return Geometry(grid.x, grid.cross, grid.back, grid.walk, closures, first_closure, floor.plain)


def _rows_needed(geometry: Geometry, wave: Wave) -> Ints:
    needed, scratch = np.zeros(len(wave), np.int64), np.empty(len(geometry.cross), np.int64)
    lists = Lists(wave.lane, wave.position, wave.first, wave.start, wave.end)
    _count_rows(geometry, lists, allocate_stops(wave.longest + 2, 0), scratch, needed)
    return needed


class Frontier(Engine):
    @property
    def needs(self) -> str:
        rows = f"at most {_MOST_ROWS} cross-aisles in use ({_MOST_ROWS_OPEN} where a walk ends elsewhere)"
        return f"parallel two-way aisles, and {rows}"

    def fits(self, floor: Floor, wave: Wave) -> Flags | bool:
        if not (floor.grid and floor.two_way):
            return False
        if len(floor.grid.cross) <= _MOST_ROWS_OPEN:
            return True
        most = np.where(same_place(wave.start, wave.end), _MOST_ROWS, _MOST_ROWS_OPEN)
        return _rows_needed(floor.memo(cost_data), wave) <= most

    def seconds(self, floor: Floor, wave: Wave) -> Floats:
        geometry = floor.memo(cost_data)
        rows = np.minimum(_rows_needed(geometry, wave), _MOST_ROWS)
        columns = np.minimum(wave.sizes + 3, len(geometry.x)) if geometry.may_skip else len(geometry.x)
        steps = columns * np.maximum(2 * rows - 1, 0)
        is_open = ~same_place(wave.start, wave.end)
        cells = steps * _CELLS_A_STEP[is_open.astype(int), rows]
        return _SECONDS_A_PICK * wave.sizes + _SECONDS_A_STEP * steps + _SECONDS_A_CELL * cells * (1 + (cells > CELLS))

    def route(self, floor: Floor, wave: Wave, effort: Effort) -> Tours:
        geometry, tours = floor.memo(cost_data), Tours.empty(wave, self.name, optimal=True)
        lists = Lists(wave.lane, wave.position, wave.first, wave.start, wave.end)
        kinds = 2 * _rows_needed(geometry, wave) + ~same_place(wave.start, wave.end)
        for kind in set(kinds[wave.sizes > 0].tolist()):
            rows, is_open = divmod(kind, 2)
            with loading():
                table = transitions(rows, bool(is_open))
            chosen, cursor = np.flatnonzero(kinds == kind), np.zeros(5, np.int64)
            work = allocate_workspace(geometry, table, rows, wave.longest)
            while cursor[_LIST] < len(chosen):
                _route_lists(geometry, table, lists, chosen, work, cursor, tours.order, tours.length, tours.stages)
                effort.give_way()
        return tours

    def pricer(self, floor: Floor, orders: Wave) -> Pricer | None:
        if not (floor.grid and floor.two_way) or len(floor.grid.cross) > _MOST_ROWS_TO_PRICE:
            return None
        return frontier_pricer(floor.memo(cost_data), DistinctSpots(floor, orders))


@kernel
def _count_rows(geometry: Geometry, lists: Lists, stops: Stops, scratch: Ints, needed: Ints) -> None:
    for each in range(len(needed)):
        if lists.first[each] < lists.first[each + 1]:
            needed[each] = keep_rows(geometry, stops, _gather(lists, each, stops), scratch)


@kernel
def _route_lists(
    geometry: Geometry,
    table: Transitions,
    lists: Lists,
    chosen: Ints,
    work: Workspace,
    cursor: Ints,
    order: Ints,
    length: Floats,
    stages: Ints,
) -> None:
    """Go on from `cursor` for a slice of time, which may end between two spans of a long list."""
    cells, span = 0, len(work.layers.span) - 1
    while cursor[_LIST] < len(chosen) and cells < _CELLS_IN_A_SLICE:
        each = chosen[cursor[_LIST]]
        if not cursor[_TURN]:
            count = cursor[_STOPS] = _gather(lists, each, work.stops)
            sort_stops(work.stops, count)
            cursor[_ROWS] = keep_rows(geometry, work.stops, count, work.plan.rows)
            columns = keep_columns(geometry, work.stops, count, work.plan.columns)
            price_steps(geometry, work.stops, count, cursor[_ROWS], columns, work.plan)
            stages[each], cursor[_STATE] = (2 * cursor[_ROWS] - 1) * columns, table.states - 1
        turn, period, steps = cursor[_TURN], 2 * cursor[_ROWS] - 1, stages[each]
        spans = (steps + span - 1) // span
        if turn < spans:
            length[each] = forward(table, work.plan, period, turn * span, steps, work.layers)
        else:
            begin = (2 * spans - 1 - turn) * span
            cursor[_STATE] = backward(table, work.plan, period, begin, steps, work.layers, cursor[_STATE])
        cursor[_TURN], cells = turn + 1, cells + min(span, steps) * table.states
        if cursor[_TURN] == 2 * spans:
            length[each] -= surcharges(work.plan, steps)
            sequence = order[lists.first[each] : lists.first[each + 1]]
            write_sequence(work.stops, cursor[_STOPS], work.plan, cursor[_ROWS], steps // period, work.trail, sequence)
            cursor[_LIST], cursor[_TURN] = cursor[_LIST] + 1, 0


@inner
def _gather(lists: Lists, each: int, stops: Stops) -> int:
    start: Any = lists.start[each]
    end: Any = lists.end[each]
    stops.column[0], stops.y[0], stops.label[0] = start["lane"], start["position"], HOME
    count = 1
    if start["lane"] != end["lane"] or start["position"] != end["position"]:
        stops.label[0] = START
        stops.column[1], stops.y[1], stops.label[1] = end["lane"], end["position"], END
        count = 2
    for pick in range(lists.first[each], lists.first[each + 1]):
        stops.column[count], stops.y[count], stops.label[count] = lists.lane[pick], lists.position[pick], pick
        count += 1
    return count
