"""Runs the frontier program over a wave. Lists that need the same table go together."""

from typing import Any

import numpy as np

from ...effort import Effort
from ...floors.floor import Floor
from ...jit import Flags, Floats, Ints, free_kernel, inner, kernel, loading
from ...wave import Lists, Tours, Wave, same_place
from ..interface import Engine
from ..pricing import DistinctSpots, Pricer
from ..sorting import StopBuffer, allocate_stops, sort_stops
from .pricer import frontier_pricer
from .program import CELLS
from .states import Transitions, transitions
from .stretches import END, HOME, START, Geometry, keep_columns, keep_rows, price_steps
from .workspace import CELLS_IN_A_SLICE, LIST, STOPS, TURN, FrontierWorkspace, TourArrays, grid_workspace, run_next_span

# The states grow about fivefold with each cross-aisle, and again for a walk that ends elsewhere.
# These limits also keep their numbers within the 16 bits of the tables.
MOST_ROWS, MOST_ROWS_OPEN = 7, 6
MOST_ROWS_TO_PRICE = 4  # Past this, the program is too slow to be asked millions of times.
_SECONDS_A_PICK, _SECONDS_A_STEP, _SECONDS_A_CELL = 1e-7, 1e-7, 1.3e-9
# The work of one step, in states, for a closed and an open walk and by the cross-aisles in use.
_CELLS_A_STEP = np.array([[0, 3, 7, 25, 113, 569, 3033, 16_769], [0, 6, 30, 150, 800, 5000, 33_000, 0]])


def cost_data(floor: Floor) -> Geometry:
    grid = floor.grid
    assert grid is not None
    closures = np.array(floor.closures, np.float64).reshape(-1, 3)
    first_closure = np.searchsorted(closures[:, 0], np.arange(len(floor.lanes.way) + 1))
    return Geometry(grid.x, grid.cross, grid.back, grid.walk, closures, first_closure, floor.plain)


def _rows_needed(geometry: Geometry, wave: Wave) -> Ints:
    needed, scratch = np.zeros(len(wave), np.int64), np.empty(len(geometry.cross), np.int64)
    lists = wave.as_lists()
    _count_rows(geometry, lists, allocate_stops(wave.longest + 2, 0), scratch, needed)
    return needed


def seconds_for(wave: Wave, rows: Ints, steps: Ints) -> Floats:
    cells = steps * _CELLS_A_STEP[(~same_place(wave.start, wave.end)).astype(int), rows]
    return _SECONDS_A_PICK * wave.sizes + _SECONDS_A_STEP * steps + _SECONDS_A_CELL * cells * (1 + (cells > CELLS))


class Frontier(Engine):
    @property
    def needs(self) -> str:
        rows = f"{MOST_ROWS} cross-aisles in use ({MOST_ROWS_OPEN} where a walk ends elsewhere)"
        return f"two-way aisles, and in each zone at most {rows}"

    def fits(self, floor: Floor, wave: Wave) -> Flags | bool:
        if not (floor.grid and floor.two_way):
            return False
        if len(floor.grid.cross) <= MOST_ROWS_OPEN:
            return True
        most = np.where(same_place(wave.start, wave.end), MOST_ROWS, MOST_ROWS_OPEN)
        return _rows_needed(floor.memo(cost_data), wave) <= most

    def seconds(self, floor: Floor, wave: Wave) -> Floats:
        geometry = floor.memo(cost_data)
        rows = np.minimum(_rows_needed(geometry, wave), MOST_ROWS)
        columns = np.minimum(wave.sizes + 3, len(geometry.x)) if geometry.may_skip else len(geometry.x)
        steps = columns * np.maximum(2 * rows - 1, 0)
        return seconds_for(wave, rows, steps)

    def route(self, floor: Floor, wave: Wave, effort: Effort) -> Tours:
        geometry, tours = floor.memo(cost_data), Tours.empty(wave, self.name, optimal=True)
        lists = wave.as_lists()
        kinds = 2 * _rows_needed(geometry, wave) + ~same_place(wave.start, wave.end)
        for kind in set(kinds[wave.sizes > 0].tolist()):
            rows, is_open = divmod(kind, 2)
            with loading():
                table = transitions(rows, bool(is_open))
            chosen, work = np.flatnonzero(kinds == kind), grid_workspace(geometry, table, rows, wave.longest)
            while work.cursor[LIST] < len(chosen):
                _route_lists(geometry, table, lists, chosen, work, TourArrays(*tours[:3]))
                effort.give_way()
        return tours

    def pricer(self, floor: Floor, orders: Wave) -> Pricer | None:
        most_rows = MOST_ROWS_TO_PRICE - (floor.end is not floor.depot)
        if not (floor.grid and floor.two_way) or len(floor.grid.cross) > most_rows:
            return None
        return frontier_pricer(floor.memo(cost_data), DistinctSpots(floor, orders))


@kernel
def _count_rows(geometry: Geometry, lists: Lists, stops: StopBuffer, scratch: Ints, needed: Ints) -> None:
    for each in range(len(needed)):
        if lists.first[each] < lists.first[each + 1]:
            needed[each] = keep_rows(geometry, stops, gather(lists, each, stops), scratch)


@free_kernel
def _route_lists(
    geometry: Geometry, table: Transitions, lists: Lists, chosen: Ints, work: FrontierWorkspace, tours: TourArrays
) -> None:
    """Route the chosen lists from the cursor on, for a slice of time."""
    cursor, cells = work.cursor, 0
    while cursor[LIST] < len(chosen) and cells < CELLS_IN_A_SLICE:
        each = chosen[cursor[LIST]]
        if not cursor[TURN]:
            count = cursor[STOPS] = gather(lists, each, work.stops)
            sort_stops(work.stops, count)
            rows = keep_rows(geometry, work.stops, count, work.costs.rows)
            columns = keep_columns(geometry, work.stops, count, work.costs.columns)
            price_steps(geometry, work.stops, count, rows, columns, work.costs)
            tours.stages[each] = (2 * rows - 1) * columns
        cells += run_next_span(table, work, lists.first, each, tours)


@inner
def gather(lists: Lists, each: int, stops: StopBuffer) -> int:
    """Write one list's start, end and picks to `stops`, and count them."""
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
