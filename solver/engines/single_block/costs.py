"""The cost coefficients: what each move costs at each stage, from one pass over the sorted stops."""

from typing import NamedTuple

import numpy as np

from ...floors.grid import Grid
from ...jit import Floats, Ints, inlined
from ...wave import TIE_BREAK
from ..sorting import StopBuffer
from .tables import AisleMove, Class, CrossMove


class BlockCosts(NamedTuple):
    """A layout's cost data. The columns are its aisles, and the depot where that lies between two."""

    column_of_aisle: Ints
    front_y: float
    back_y: Floats
    front_walk: Floats  # From the first column, along the front cross-aisle.
    back_walk: Floats
    depot_column: int
    depot_y: float
    depot_has_aisle: bool


class Stages(NamedTuple):
    """Work arrays for one list, with a row for each column that the program visits."""

    first: Ints  # A stage's stops are first[stage] to first[stage + 1].
    split: Ints  # The first stop past the largest gap.
    aisle_cost: Floats
    cross_cost: Floats
    surcharge: Floats  # The part of the cost of `gap` that only breaks ties.
    shortest: Floats  # The shortest partial tour of each class, before each stage.
    aisle_move: Ints
    cross_move: Ints


def allocate_stages(columns: int) -> Stages:
    first, split, aisle_move, cross_move = np.empty((4, columns + 1), np.int64)
    aisle_cost, cross_cost = np.empty((columns, len(AisleMove))), np.empty((columns, len(CrossMove)))
    shortest = np.empty((2 * columns, len(Class)))
    return Stages(first, split, aisle_cost, cross_cost, np.empty(columns), shortest, aisle_move, cross_move)


def block_of(grid: Grid, depot_lane: int, depot_position: float) -> BlockCosts:
    aisles = np.arange(len(grid.x))
    front_y, back_y = float(grid.cross[0]), grid.back
    front_walk, back_walk = grid.walk[0], grid.walk[-1]
    if depot_lane < len(grid.x):
        return BlockCosts(aisles, front_y, back_y, front_walk, back_walk, depot_lane, depot_position, True)

    column = int(np.searchsorted(grid.x, depot_position))
    back_y, front_walk, back_walk = (
        np.insert(values, column, np.interp(depot_position, grid.x, values))
        for values in (back_y, front_walk, back_walk)
    )
    depot_y = front_y if depot_lane == len(grid.x) else float(back_y[column])
    return BlockCosts(aisles + (aisles >= column), front_y, back_y, front_walk, back_walk, column, depot_y, False)


@inlined
def price_moves(block: BlockCosts, stops: StopBuffer, count: int, skip_unused: bool, stages: Stages) -> int:
    """Fill in the costs of each stage, and return the number of stages."""
    stage = stop = 0
    column = stops.column[0] if skip_unused else 0
    while True:
        stages.first[stage] = stop
        stop = _price_aisle(block, column, stops, stop, count, stages, stage)
        if stop == count if skip_unused else column == len(block.back_y) - 1:
            # The paper's dummy aisle n + 1, at no distance.
            set_cross_costs(block, column, column, stages, stage)
            stages.first[stage + 1] = count
            return stage + 1
        following = stops.column[stop] if skip_unused else column + 1
        set_cross_costs(block, column, following, stages, stage)
        column = following
        stage += 1


@inlined
def _price_aisle(
    block: BlockCosts, column: int, stops: StopBuffer, first: int, count: int, stages: Stages, stage: int
) -> int:
    """Price the aisle whose stops begin at `first`, and return where they end."""
    front, back = block.front_y, block.back_y[column]
    # The gaps at the two ends count too, so that `gap` is never worse than `top` or `bottom`.
    deepest, gap, split = front, -1.0, first
    stop = first
    while stop < count and stops.column[stop] == column:
        step = stops.y[stop] - deepest
        split = stop if step > gap else split
        gap = max(gap, step)
        deepest = stops.y[stop]
        stop += 1
    stages.split[stage] = stop if back - deepest >= gap else split
    set_aisle_costs(block, column, stops.y[first] if stop > first else np.inf, deepest, gap, stages, stage)
    stages.surcharge[stage] = TIE_BREAK * (back - front) if first < stages.split[stage] < stop else 0.0
    stages.aisle_cost[stage, AisleMove.GAP.value] += stages.surcharge[stage]
    return stop


@inlined
def surcharges(stages: Stages, count: int) -> float:
    """What breaking ties added to the chosen moves."""
    total = 0.0
    for stage in range(count):
        total += stages.surcharge[stage] if stages.aisle_move[stage] == AisleMove.GAP.value else 0.0
    return total


@inlined
def set_aisle_costs(
    block: BlockCosts, column: int, nearest: float, deepest: float, gap: float, stages: Stages, stage: int
) -> None:
    """Write the cost of each move in one aisle.

    `gap` is the largest up to the deepest stop. An empty aisle has `nearest` infinite, `deepest` at the front.
    """
    front, back, empty = block.front_y, block.back_y[column], nearest == np.inf
    length, gap = back - front, max(gap, back - deepest)
    top = 0.0 if empty else 2 * (back - nearest)
    bottom = 2 * (deepest - front)
    cost = stages.aisle_cost[stage]
    cost[AisleMove.GAP.value] = 2 * (length - gap)
    cost[AisleMove.NONE.value] = 0.0 if empty else np.inf
    if column == block.depot_column and not block.depot_has_aisle:
        length = np.inf
        top, bottom = (np.inf, 0.0) if block.depot_y == front else (0.0, np.inf)
    cost[AisleMove.ONE_PASS.value] = length
    cost[AisleMove.TOP.value] = top
    cost[AisleMove.BOTTOM.value] = bottom
    cost[AisleMove.TWO_PASS.value] = 2 * length


@inlined
def set_cross_costs(block: BlockCosts, column: int, following: int, stages: Stages, stage: int) -> None:
    front = block.front_walk[following] - block.front_walk[column]
    back = block.back_walk[following] - block.back_walk[column]
    cost = stages.cross_cost[stage]
    cost[CrossMove.ONE_EACH.value] = back + front
    cost[CrossMove.TWO_BACK.value] = 2 * back
    cost[CrossMove.TWO_FRONT.value] = 2 * front
    cost[CrossMove.TWO_EACH.value] = 2 * (back + front)
    cost[CrossMove.NEITHER.value] = 0.0
