"""The walk through picks in a given order, by the shortest way from each to the next."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..effort import Effort
from ..jit import Flags, Floats, Ints, Records, kernel
from ..wave import Wave
from .anchors import anchors_of
from .dijkstra import leg
from .floor import Floor
from .graph import SECONDS_A_VISIT, VISITS, Graph, graph_of
from .grid import Grid

VISITS_IN_A_SLICE = 300_000
_SAMPLED_LEGS = 64


class Itinerary(NamedTuple):
    """Each list's start, picks and end, one list after another."""

    lane: Ints
    position: Floats
    first: Ints
    goes_on: Flags  # Whether a leg leads from this stop to the next.


def lengths(floor: Floor, wave: Wave, order: Ints, effort: Effort) -> Floats:
    """The length of each list's walk in this order, without its terminals' `extra`."""
    if not len(wave):
        return np.zeros(0)
    stops = itinerary(wave, order)
    if floor.grid and floor.plain:
        x, y, level = plain_legs(floor.grid, stops)
        legs = abs(np.roll(x, -1) - x) + abs(y - level) + abs(np.roll(y, -1) - level)
    else:
        graph, legs = floor.memo(graph_of), np.zeros(len(stops.lane))
        anchors, wanted = anchors_of(floor.lanes, stops.lane, stops.position), np.flatnonzero(stops.goes_on)
        effort.require(seconds_to_measure(floor, anchors, wanted), "measuring the routes")
        in_slices(graph, lambda done: _measure(graph, anchors, wanted, done, legs), len(wanted), effort)
    return np.add.reduceat(legs * stops.goes_on, stops.first[:-1])


def seconds_to_measure(floor: Floor, anchors: Records, legs: Ints, by_table: bool = True) -> float:
    """Forecast the seconds to measure these legs, from a sample. A leg is named by the anchor that it leaves."""
    graph, junctions = floor.memo(graph_of), len(floor.lanes.xy)
    most = len(legs) * junctions
    if by_table and floor.table_junctions:
        most = min(most, 2 * junctions * int(np.count_nonzero(graph.visits_until_row >= 0)))
    if floor.has_formula or most <= VISITS_IN_A_SLICE:
        return 0.0
    sample = np.random.default_rng(0).choice(legs, min(len(legs), _SAMPLED_LEGS), replace=False)
    before = graph.scratch.counts[VISITS]
    done = _measure(
        graph._replace(visits_until_row=graph.visits_until_row[:0]), anchors, sample, 0, np.empty(len(anchors))
    )
    return SECONDS_A_VISIT * min(most, float(graph.scratch.counts[VISITS] - before) / done * len(legs))


def in_slices(graph: Graph, advance: Callable[[int], int], count: int, effort: Effort) -> None:
    """Run a measurement in slices, giving way between them.

    `advance` goes on from so many legs done, and says how many are done then.
    """
    done, visits = 0, 0
    while done < count:
        before = graph.scratch.counts[VISITS]
        done = advance(done)
        visits += int(graph.scratch.counts[VISITS] - before)
        # A sample can miss the few legs that cost the most.
        effort.require(SECONDS_A_VISIT * visits, "measuring the routes", within_limit=False)
        effort.give_way()


@kernel
def _measure(graph: Graph, anchors: Records, wanted: Ints, done: int, legs: Floats) -> int:
    until = graph.scratch.counts[VISITS] + VISITS_IN_A_SLICE
    while done < len(wanted) and graph.scratch.counts[VISITS] < until:
        stop = wanted[done]
        legs[stop] = leg(graph, anchors[stop], anchors[stop + 1])
        done += 1
    return done


def itinerary(wave: Wave, order: Ints) -> Itinerary:
    first = wave.first + 2 * np.arange(len(wave) + 1)
    is_pick = np.ones(first[-1], bool)
    is_pick[first[:-1]] = is_pick[first[1:] - 1] = False
    lane, position = np.empty(first[-1], np.int64), np.empty(first[-1])
    for values, picked, field in ((lane, wave.lane, "lane"), (position, wave.position, "position")):
        values[is_pick] = picked[order]
        values[first[:-1]], values[first[1:] - 1] = wave.start[field], wave.end[field]
    return Itinerary(lane, position, first, is_pick | np.roll(is_pick, -1))


def plain_legs(grid: Grid, stops: Itinerary) -> tuple[Floats, Floats, Floats]:
    """Each stop's x and y on a plain grid, and the y at which its leg crosses. No search is needed."""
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
