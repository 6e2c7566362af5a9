"""The walk through picks in a given order, by the shortest way from each to the next: its length and path."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...schemas import ErrorCode, RequestError
from ..jit import Flags, Floats, Ints, Records, inlined, kernel
from ..wave import Wave
from .dijkstra import DIRECT, Table, anchors_of, leg, row_of, table_of
from .floor import Floor
from .grid import Grid
from .lanes import DECIMALS, Place

MOST_IN_A_MATRIX = 10_000

Path = list[tuple[float, float]]


class _Itinerary(NamedTuple):
    """Each list's start, picks and end, one list after another."""

    lane: Ints
    position: Floats
    first: Ints
    goes_on: Flags  # Whether a leg leads from this stop to the next.


def shortest_table(floor: Floor) -> Table:
    return table_of(floor.lanes)


def lengths(floor: Floor, wave: Wave, order: Ints) -> Floats:
    """Each list's walk, without its terminals' `extra`."""
    if not len(wave):
        return np.zeros(0)
    stops = _itinerary(wave, order)
    if floor.grid and floor.plain:
        x, y, level = _plain_legs(floor.grid, stops)
        legs = abs(np.roll(x, -1) - x) + abs(y - level) + abs(np.roll(y, -1) - level)
    else:
        legs = np.zeros(len(stops.lane))
        anchors = anchors_of(floor.lanes, stops.lane, stops.position)
        _measure_legs(floor.memo(shortest_table), anchors, stops.goes_on, legs)
    return np.add.reduceat(legs * stops.goes_on, stops.first[:-1])


def between(floor: Floor, lane: Ints, position: Floats, to_lane: Ints, to_position: Floats) -> Floats:
    """The shortest walk from each place to its partner; infinite where there is none."""
    pairs = np.column_stack([lane, to_lane]).ravel(), np.column_stack([position, to_position]).ravel()
    legs = np.zeros(2 * len(lane))
    _measure_legs(floor.memo(shortest_table), anchors_of(floor.lanes, *pairs), np.arange(len(legs)) % 2 == 0, legs)
    return legs[::2]


def matrix(floor: Floor, lane: Ints, position: Floats, first_target: Place | None = None) -> NDArray[np.float32]:
    """The shortest walk from each place to each other. As a target, the first place may be another."""
    if len(lane) > MOST_IN_A_MATRIX + 1:
        message = f"on this floor a list may have {MOST_IN_A_MATRIX:,} different places, and one has {len(lane) - 1:,}"
        raise RequestError(ErrorCode.TOO_LARGE, message)
    sources = anchors_of(floor.lanes, lane, position)
    targets = sources.copy()
    if first_target:
        targets[:1] = anchors_of(floor.lanes, np.array([first_target[0]]), np.array([first_target[1]]))
    distance = np.empty((len(lane), len(lane)), np.float32)
    _fill_matrix(floor.memo(shortest_table), sources, targets, distance)
    return distance


@kernel
def _fill_matrix(table: Table, sources: Records, targets: Records, distance: NDArray[np.float32]) -> None:
    for row in range(len(sources)):
        for column in range(len(targets)):
            distance[row, column] = leg(table, sources[row], targets[column])[0]


def paths(floor: Floor, wave: Wave, order: Ints) -> list[Path]:
    """Each list's corner points, from its start to its end. A list without picks stays at its start."""
    if not len(wave):
        return []
    stops = _itinerary(wave, order)
    if floor.grid and floor.plain:
        x, y, level = _plain_legs(floor.grid, stops)
        next_x, level = np.where(stops.goes_on, np.roll(x, -1), x), np.where(stops.goes_on, level, y)
        points = np.column_stack([x, y, x, level, next_x, level]).reshape(-1, 2)
        first = 3 * stops.first
    else:
        points, first = _traced(floor, stops)

    # A terminal beside the aisles lies off the lanes.
    ends = np.column_stack([wave.start["x"], wave.start["y"], wave.end["x"], wave.end["y"]]).reshape(-1, 2)
    points = np.insert(points, np.column_stack([first[:-1], first[1:]]).ravel(), ends, axis=0)
    owner = np.repeat(np.arange(len(wave)), np.diff(first) + 2)
    points, owner = _corners(points.round(DECIMALS), owner)
    corners = list(zip(points[:, 0].tolist(), points[:, 1].tolist(), strict=True))
    bounds = pairwise(np.searchsorted(owner, np.arange(len(wave) + 1)).tolist())
    return [corners[a : b if size else a + 1] for (a, b), size in zip(bounds, wave.sizes.tolist(), strict=True)]


def _itinerary(wave: Wave, order: Ints) -> _Itinerary:
    first = wave.first + 2 * np.arange(len(wave) + 1)
    is_pick = np.ones(first[-1], bool)
    is_pick[first[:-1]] = is_pick[first[1:] - 1] = False
    lane, position = np.empty(first[-1], np.int64), np.empty(first[-1])
    for values, picked, field in ((lane, wave.lane, "lane"), (position, wave.position, "position")):
        values[is_pick] = picked[order]
        values[first[:-1]], values[first[1:] - 1] = wave.start[field], wave.end[field]
    return _Itinerary(lane, position, first, is_pick | np.roll(is_pick, -1))


def _plain_legs(grid: Grid, stops: _Itinerary) -> tuple[Floats, Floats, Floats]:
    """On a plain grid a leg needs no search. Return each stop's x and y, and the y at which its leg crosses."""
    aisles, cross = len(grid.x), grid.cross
    in_aisle = stops.lane < aisles
    x = np.where(in_aisle, grid.x[np.minimum(stops.lane, aisles - 1)], stops.position)
    y = np.where(in_aisle, stops.position, cross[np.maximum(stops.lane - aisles, 0)])
    next_y = np.roll(y, -1)
    row = np.searchsorted(cross, np.minimum(y, next_y))
    above, below = cross[row], cross[np.maximum(row - 1, 0)]
    level = np.where(2 * above - y - next_y < y + next_y - 2 * below, above, below)
    level = np.where(above <= np.maximum(y, next_y), above, level)
    level = np.where(np.roll(in_aisle, -1), level, next_y)
    return x, y, np.where(in_aisle & (x != np.roll(x, -1)), level, y)


@kernel
def _measure_legs(table: Table, anchors: Records, goes_on: Flags, legs: Floats) -> None:
    for stop in range(len(anchors)):
        if goes_on[stop]:
            legs[stop] = leg(table, anchors[stop], anchors[stop + 1])[0]


def _traced(floor: Floor, stops: _Itinerary) -> tuple[Floats, Ints]:
    """Every stop and every junction on the way, and where each list's points begin."""
    anchors = anchors_of(floor.lanes, stops.lane, stops.position)
    table, point_of_stop = floor.memo(shortest_table), np.empty(len(anchors) + 1, np.int64)
    points = np.empty((4 * len(anchors), 2))
    while (count := _trace(table, floor.lanes.xy, anchors, stops.goes_on, points, point_of_stop)) > len(points):
        points = np.empty((count, 2))
    return points[:count], point_of_stop[stops.first]


@kernel
def _trace(table: Table, xy: Floats, anchors: Records, goes_on: Flags, points: Floats, point_of_stop: Ints) -> int:
    """Write as many points as fit, and return how many there are."""
    count = 0
    for stop in range(len(anchors)):
        point_of_stop[stop] = count
        _put(points, count, anchors[stop]["x"], anchors[stop]["y"])
        count += 1
        if not goes_on[stop]:
            continue
        _, leave, enter = leg(table, anchors[stop], anchors[stop + 1])
        if leave == DIRECT:
            continue
        previous = table.previous[row_of(table, leave)]
        junction = enter
        while junction != DIRECT:
            junction, count = previous[junction], count + 1
        junction, at = enter, count
        while junction != DIRECT:
            at -= 1
            _put(points, at, xy[junction, 0], xy[junction, 1])
            junction = previous[junction]
    point_of_stop[len(anchors)] = count
    return count


@inlined
def _put(points: Floats, at: int, x: float, y: float) -> None:
    if at < len(points):
        points[at, 0], points[at, 1] = x, y


def _corners(points: Floats, owner: Ints) -> tuple[Floats, Ints]:
    """Drop repeated points, and those where the walk goes straight on."""
    moved = np.append(True, np.diff(points, axis=0).any(axis=1) | (np.diff(owner) != 0))
    points, owner = points[moved], owner[moved]
    step = np.diff(points, axis=0)
    turn = step[:-1, 0] * step[1:, 1] - step[:-1, 1] * step[1:, 0]
    ahead = (step[:-1] * step[1:]).sum(axis=1)
    corner = np.ones(len(points), bool)
    corner[1:-1] = (ahead <= 0) | (abs(turn) > 1e-7 * ahead) | (owner[:-2] != owner[2:])
    return points[corner], owner[corner]
