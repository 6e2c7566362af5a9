"""Runs the frontier program over a wave. Lists that need the same table go together."""

from typing import Any, NamedTuple

import numpy as np

from ...effort import Effort
from ...floors.floor import Floor
from ...jit import Flags, Floats, Ints, Records, inner, kernel
from ...wave import Tours, Wave, same_place
from ..interface import Engine
from ..pricing import DistinctSpots, Pricer
from ..sorting import Stops, allocate_stops, sort_stops
from .pricer import frontier_pricer
from .program import choose_options, shortest_walk
from .states import Transitions, transitions
from .stretches import END, HOME, START, Geometry, keep_columns, keep_rows, price_steps, surcharges
from .trail import write_sequence
from .workspace import Workspace, allocate_workspace

# The states grow about fivefold with each cross-aisle, and again for a walk that ends elsewhere.
# These limits also keep their numbers within the 16 bits of the tables.
_MOST_ROWS, _MOST_ROWS_OPEN = 7, 6
_MOST_ROWS_NEGLIGIBLE = 3
_MOST_ROWS_TO_PRICE = 4  # Past this, the program is too slow to be asked millions of times.
_SECONDS_A_CELL = 1.5e-9  # For one state at one step.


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
    return Geometry(grid.x, grid.cross, grid.back, grid.walk, closures, floor.plain)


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

    def route(self, floor: Floor, wave: Wave, effort: Effort) -> Tours:
        geometry, tours = floor.memo(cost_data), Tours.empty(wave, self.name, optimal=True)
        lists = Lists(wave.lane, wave.position, wave.first, wave.start, wave.end)
        kinds = 2 * _rows_needed(geometry, wave) + ~same_place(wave.start, wave.end)
        for kind in set(kinds[wave.sizes > 0].tolist()):
            rows, is_open = divmod(kind, 2)
            table, chosen = transitions(rows, bool(is_open)), np.flatnonzero(kinds == kind)
            work = allocate_workspace(geometry, table, rows, wave.longest)
            seconds_a_list = _SECONDS_A_CELL * table.states * len(work.plan.chosen)
            for some in effort.in_slices(chosen, seconds_a_list):
                _route_lists(geometry, table, lists, some, work, tours.order, tours.length, tours.stages)
        return tours

    def expected_seconds(self, floor: Floor, wave: Wave) -> float:
        if not (floor.grid and floor.two_way) or len(floor.grid.cross) <= _MOST_ROWS_NEGLIGIBLE:
            return 0.0
        geometry = floor.memo(cost_data)
        rows = _rows_needed(geometry, wave)
        columns = np.minimum(wave.sizes + 1, len(geometry.x)) if geometry.may_skip else len(geometry.x)
        states = 0.1 * 5.5 ** np.minimum(rows, _MOST_ROWS + 1)
        return float((states * 2 * rows * columns * (rows <= _MOST_ROWS)).sum() * _SECONDS_A_CELL)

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
    order: Ints,
    length: Floats,
    stages: Ints,
) -> None:
    for each in chosen:
        count = _gather(lists, each, work.stops)
        sort_stops(work.stops, count)
        rows = keep_rows(geometry, work.stops, count, work.plan.rows)
        columns = keep_columns(geometry, work.stops, count, work.plan.columns)
        price_steps(geometry, work.stops, count, rows, columns, work.plan)
        period = 2 * rows - 1
        stages[each] = period * columns
        length[each] = shortest_walk(table, work.plan, period, stages[each], work.layers)
        choose_options(table, work.plan, period, stages[each], work.layers)
        length[each] -= surcharges(work.plan, stages[each])
        sequence = order[lists.first[each] : lists.first[each + 1]]
        write_sequence(work.stops, count, work.plan, rows, columns, work.trail, sequence)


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
