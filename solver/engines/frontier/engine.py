"""Runs the frontier program over a wave. Lists that need the same table go together."""

from typing import Any, NamedTuple

import numpy as np

from ...effort import Effort
from ...floors.floor import Floor
from ...jit import Flags, Floats, Ints, Records, inner, kernel
from ...wave import Tours, Wave, same_place
from ..sorting import Stops, room_for_stops, sort_stops
from .program import Layers, choose_options, room_for_layers, shortest_walk
from .states import Transitions, transitions
from .stretches import END, HOME, START, Geometry, Plan, keep_columns, keep_rows, price_steps, room_for_plan
from .trail import Trail, room_for_trail, write_sequence

# The states grow about fivefold with each cross-aisle, and again for a walk that ends elsewhere.
# These limits also keep their numbers within the 16 bits of the tables.
MOST_ROWS, MOST_ROWS_OPEN = 7, 6
_SECONDS_A_CELL = 1.5e-9  # For one state at one step.


class Lists(NamedTuple):
    """A wave, as kernels take it."""

    lane: Ints
    position: Floats
    first: Ints
    start: Records
    end: Records


class Room(NamedTuple):
    stops: Stops
    plan: Plan
    layers: Layers
    trail: Trail


def cost_data(floor: Floor) -> Geometry:
    grid = floor.grid
    assert grid is not None
    closures = np.array(floor.closures, np.float64).reshape(-1, 3)
    return Geometry(grid.x, grid.cross, grid.back, grid.walk, closures, floor.plain)


def room_for(geometry: Geometry, table: Transitions, rows: int, picks: int) -> Room:
    aisles = len(geometry.x)
    columns = min(aisles, picks + 4) if geometry.may_skip else aisles
    stops, steps = picks + 2, columns * (2 * rows - 1)
    return Room(
        room_for_stops(stops, aisles + len(geometry.cross)),
        room_for_plan(geometry, rows, columns),
        room_for_layers(table, steps),
        room_for_trail(stops, steps),
    )


def _rows_needed(geometry: Geometry, wave: Wave) -> Ints:
    needed, scratch = np.zeros(len(wave), np.int64), np.empty(len(geometry.cross), np.int64)
    lists = Lists(wave.lane, wave.position, wave.first, wave.start, wave.end)
    _count_rows(geometry, lists, room_for_stops(wave.longest + 2, 0), scratch, needed)
    return needed


def fits(floor: Floor, wave: Wave) -> Flags:
    if not (floor.grid and floor.two_way):
        return np.zeros(len(wave), bool)
    if len(floor.grid.cross) <= MOST_ROWS_OPEN:
        return np.ones(len(wave), bool)
    most = np.where(same_place(wave.start, wave.end), MOST_ROWS, MOST_ROWS_OPEN)
    return _rows_needed(floor.memo(cost_data), wave) <= most


def expected_seconds(floor: Floor, wave: Wave) -> float:
    """Roughly, for closed walks that fit."""
    geometry = floor.memo(cost_data)
    rows = _rows_needed(geometry, wave)
    columns = np.minimum(wave.sizes + 1, len(geometry.x)) if geometry.may_skip else len(geometry.x)
    states = 0.1 * 5.5 ** np.minimum(rows, MOST_ROWS + 1)
    return float((states * 2 * rows * columns * (rows <= MOST_ROWS)).sum() * _SECONDS_A_CELL)


def route(floor: Floor, wave: Wave, effort: Effort) -> Tours:
    geometry, tours = floor.memo(cost_data), Tours.empty(wave, "frontier", optimal=True)
    lists = Lists(wave.lane, wave.position, wave.first, wave.start, wave.end)
    kinds = 2 * _rows_needed(geometry, wave) + ~same_place(wave.start, wave.end)
    for kind in set(kinds[wave.sizes > 0].tolist()):
        rows, is_open = divmod(kind, 2)
        table, chosen = transitions(rows, bool(is_open)), np.flatnonzero(kinds == kind)
        room = room_for(geometry, table, rows, wave.longest)
        seconds_a_list = _SECONDS_A_CELL * table.states * len(room.plan.chosen)
        for some in effort.in_slices(chosen, seconds_a_list):
            _route_lists(geometry, table, lists, some, room, tours.order, tours.length, tours.stages)
    return tours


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
    room: Room,
    order: Ints,
    length: Floats,
    stages: Ints,
) -> None:
    for each in chosen:
        count = _gather(lists, each, room.stops)
        sort_stops(room.stops, count)
        rows = keep_rows(geometry, room.stops, count, room.plan.rows)
        columns = keep_columns(geometry, room.stops, count, room.plan.columns)
        price_steps(geometry, room.stops, count, rows, columns, room.plan)
        period = 2 * rows - 1
        stages[each] = period * columns
        length[each] = shortest_walk(table, room.plan, period, stages[each], room.layers)
        choose_options(table, room.plan, period, stages[each], room.layers)
        sequence = order[lists.first[each] : lists.first[each + 1]]
        write_sequence(room.stops, count, room.plan, rows, columns, room.trail, sequence)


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
