"""A cart's price on several blocks: the frontier program, forward only."""

from typing import NamedTuple

import numpy as np

from ...jit import Floats, Ints, inner, kernel
from ..binding import bind
from ..pricing import DistinctSpots, Pricer, SpotBits, find_spots
from ..sorting import StopBuffer
from .program import forward
from .states import Transitions, transitions
from .stretches import HOME, START, Geometry, keep_columns, price_steps
from .workspace import FrontierWorkspace, grid_workspace


class FrontierPricer(NamedTuple):
    spots: SpotBits
    lane: Ints
    position: Floats
    geometry: Geometry
    table: Transitions
    work: FrontierWorkspace


def frontier_pricer(geometry: Geometry, spots: DistinctSpots) -> Pricer:
    rows = len(geometry.cross)
    table = transitions(rows, spots.end != spots.depot)
    work = grid_workspace(geometry, table, rows, len(spots))
    work.costs.rows[:] = np.arange(rows)

    def seconds(stops: float) -> float:
        columns = min(stops + 1, len(geometry.x)) if geometry.may_skip else len(geometry.x)
        return 1e-9 * (20 * stops + columns * (2 * rows - 1) * (100 + 2 * table.states))

    ranked = spots.ranked(np.arange(len(spots)))
    return Pricer(
        FrontierPricer(ranked, spots.lane, spots.position, geometry, table, work), _connect, len(spots), seconds
    )


@kernel
def _connect(binding: Ints, data: FrontierPricer) -> None:
    bind(binding, _price, data)


@inner
def _price(data: FrontierPricer, members: Ints, count: int) -> tuple[float, int]:
    stops, costs, is_open = data.work.stops, data.work.costs, data.spots.depot != data.spots.end
    found = gather_cart(data.spots, members, count, data.lane, data.position, is_open, stops)
    if not found:
        return 0.0, 0
    rows, columns = len(costs.rows), keep_columns(data.geometry, stops, found, costs.columns)
    price_steps(data.geometry, stops, found, rows, columns, costs)
    steps = columns * (2 * rows - 1)
    return shortest(data.table, data.work, steps) + data.spots.extra, 20 * found + steps * (100 + 2 * data.table.states)


@inner
def gather_cart(
    spots: SpotBits, members: Ints, count: int, column: Ints, y: Floats, is_open: bool, stops: StopBuffer
) -> int:
    found = find_spots(spots, members, count)
    for stop in range(found):
        spot = spots.found[stop]
        label = START if is_open and spot in (spots.depot, spots.end) else HOME
        stops.column[stop], stops.y[stop], stops.label[stop] = column[spot], y[spot], label
    return found


@inner
def shortest(table: Transitions, work: FrontierWorkspace, steps: int) -> float:
    length = 0.0
    for begin in range(0, steps, len(work.layers.span) - 1):
        length = forward(table, work.costs, begin, steps, work.layers)
    return length
