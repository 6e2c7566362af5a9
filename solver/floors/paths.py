"""The corners of a walk, for drawing it."""

from itertools import pairwise

import numpy as np

from ...schemas.errors import too_large
from ...schemas.limits import MAX_PATH_CORNERS
from ..effort import Effort
from ..jit import Flags, Floats, Ints, Records, inlined, kernel
from ..wave import Wave
from .anchors import anchors_of
from .dijkstra import DIRECT, by_formula, by_search, crossing
from .floor import Floor
from .graph import VISITS, Graph, graph_of
from .lanes import DECIMALS
from .walks import VISITS_IN_A_SLICE, Itinerary, in_slices, itinerary, plain_legs, seconds_to_measure

Path = list[tuple[float, float]]


def paths(floor: Floor, wave: Wave, order: Ints, effort: Effort) -> list[Path]:
    """Each list's corner points, from its start to its end. A list without picks stays at its start."""
    if not len(wave):
        return []
    stops = itinerary(wave, order)
    if floor.grid and floor.plain:
        x, y, level = plain_legs(floor.grid, stops)
        next_x, level = np.where(stops.goes_on, np.roll(x, -1), x), np.where(stops.goes_on, level, y)
        points = np.column_stack([x, y, x, level, next_x, level]).reshape(-1, 2)
        first = 3 * stops.first
    else:
        points, first = _traced(floor, stops, effort)

    # A terminal beside the aisles lies off the lanes.
    ends = np.column_stack([wave.start["x"], wave.start["y"], wave.end["x"], wave.end["y"]]).reshape(-1, 2)
    points = np.insert(points, np.column_stack([first[:-1], first[1:]]).ravel(), ends, axis=0)
    owner = np.repeat(np.arange(len(wave)), np.diff(first) + 2)
    points, owner = _corners(points.round(DECIMALS), owner)
    _check_size(len(points))
    corners = list(zip(points[:, 0].tolist(), points[:, 1].tolist(), strict=True))
    bounds = pairwise(np.searchsorted(owner, np.arange(len(wave) + 1)).tolist())
    return [corners[a : b if size else a + 1] for (a, b), size in zip(bounds, wave.sizes.tolist(), strict=True)]


def _check_size(corners: int) -> None:
    if corners > MAX_PATH_CORNERS:
        cause = f"the paths would have over {MAX_PATH_CORNERS:,} corners"
        raise too_large(cause, "leave out `include_path`, or split the wave")


def _traced(floor: Floor, stops: Itinerary, effort: Effort) -> tuple[Floats, Ints]:
    """Every stop and every bend on the way, and where each list's points begin."""
    graph, anchors = floor.memo(graph_of), anchors_of(floor.lanes, stops.lane, stops.position)
    seconds = seconds_to_measure(floor, anchors, np.flatnonzero(stops.goes_on), by_table=False)
    effort.require(seconds, "tracing the paths for `include_path`", within_limit=False)
    point_of_stop, parts = np.zeros(len(anchors) + 1, np.int64), []
    buffer = np.empty((min(4 * len(anchors), 100_000) + len(graph.xy) + 8, 2))

    def advance(done: int) -> int:
        until = _trace(graph, anchors, stops.goes_on, done, buffer, point_of_stop)
        parts.append(buffer[: point_of_stop[until] - point_of_stop[done]].copy())
        _check_size(int(point_of_stop[until]) - 3 * until)  # A stop, and the junctions beside it, may be no corners.
        return until

    in_slices(graph, advance, len(anchors), effort)
    return np.concatenate(parts), point_of_stop[stops.first]


@kernel
def _trace(graph: Graph, anchors: Records, goes_on: Flags, stop: int, points: Floats, point_of_stop: Ints) -> int:
    """Write the points of the legs from this stop on, while there is space. Returns the first stop that is left."""
    count, until = 0, graph.scratch.counts[VISITS] + VISITS_IN_A_SLICE
    while stop < len(anchors) and count + len(graph.xy) + 8 <= len(points) and graph.scratch.counts[VISITS] < until:
        begin = count
        count = _put(points, count, anchors[stop]["x"], anchors[stop]["y"])
        if goes_on[stop] and len(graph.turns):
            _, leave, enter = by_formula(graph, anchors[stop], anchors[stop + 1])
            if leave != DIRECT:
                turn, xy = crossing(graph, leave, enter)[1], graph.xy
                count = _put(points, _put(points, count, xy[leave, 0], xy[leave, 1]), turn, xy[leave, 1])
                if xy[leave, 1] != xy[enter, 1]:
                    count = _put(points, count, turn, xy[enter, 1])
                count = _put(points, count, xy[enter, 0], xy[enter, 1])
        elif goes_on[stop]:
            count = _put_bends(graph, by_search(graph, anchors[stop], anchors[stop + 1])[1], points, count)
        point_of_stop[stop + 1] = point_of_stop[stop] + count - begin
        stop += 1
    return stop


@inlined
def _put(points: Floats, at: int, x: float, y: float) -> int:
    points[at, 0], points[at, 1] = x, y
    return at + 1


@inlined
def _put_bends(graph: Graph, junction: int, points: Floats, count: int) -> int:
    """The latest search's way to a junction, without the junctions at which it goes straight on."""
    begin, xy, after = count, graph.xy, DIRECT
    while junction != DIRECT:
        before = graph.scratch.previous[junction]
        straight = False
        if before != DIRECT and after != DIRECT:
            in_x, in_y = xy[junction, 0] - xy[before, 0], xy[junction, 1] - xy[before, 1]
            out_x, out_y = xy[after, 0] - xy[junction, 0], xy[after, 1] - xy[junction, 1]
            straight = abs(in_x * out_y - in_y * out_x) < 1e-7 * (in_x * out_x + in_y * out_y)
        if not straight:
            count = _put(points, count, xy[junction, 0], xy[junction, 1])
        junction, after = before, junction
    for step in range((count - begin) // 2):
        for axis in range(2):
            first, last = begin + step, count - 1 - step
            points[first, axis], points[last, axis] = points[last, axis], points[first, axis]
    return count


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
