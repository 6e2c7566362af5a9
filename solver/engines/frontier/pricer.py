"""A cart's price on several blocks: the frontier program, forward only."""

from typing import NamedTuple

import numpy as np

from ...jit import Floats, Ints
from ..pricing import DistinctSpots, Pricer, Spots, find_spots, prices
from .program import forward
from .states import Transitions, transitions
from .stretches import HOME, START, Geometry, keep_columns, price_steps
from .workspace import Workspace, grid_workspace


class FrontierPricer(NamedTuple):
    spots: Spots
    lane: Ints
    position: Floats
    geometry: Geometry
    table: Transitions
    work: Workspace


def frontier_pricer(geometry: Geometry, spots: DistinctSpots) -> Pricer:
    rows = len(geometry.cross)
    table = transitions(rows, spots.end != spots.depot)
    work = grid_workspace(geometry, table, rows, len(spots))
    work.plan.rows[:] = np.arange(rows)

    def seconds(stops: float) -> float:
        columns = min(stops + 1, len(geometry.x)) if geometry.may_skip else len(geometry.x)
        return 1e-9 * (20 * stops + columns * (2 * rows - 1) * (100 + 2 * table.states))

    ranked = spots.ranked(np.arange(len(spots)))
    return Pricer(FrontierPricer(ranked, spots.lane, spots.position, geometry, table, work), len(spots), seconds)


@prices(FrontierPricer)
def _price(data: FrontierPricer, members: Ints, count: int) -> tuple[float, int]:
    found, stops, plan = find_spots(data.spots, members, count), data.work.stops, data.work.plan
    if not found:
        return 0.0, 0
    for stop in range(found):
        spot = data.spots.found[stop]
        is_depot, is_end = spot == data.spots.depot, spot == data.spots.end
        label = HOME if is_depot == is_end else START
        stops.column[stop], stops.y[stop], stops.label[stop] = data.lane[spot], data.position[spot], label
    rows, columns = len(plan.rows), keep_columns(data.geometry, stops, found, plan.columns)
    price_steps(data.geometry, stops, found, rows, columns, plan)
    steps = columns * (2 * rows - 1)
    length, layers = 0.0, data.work.layers
    for begin in range(0, steps, len(layers.span) - 1):
        length = forward(data.table, plan, begin, steps, layers)
    return length + data.spots.extra, 20 * found + steps * (100 + 2 * data.table.states)
