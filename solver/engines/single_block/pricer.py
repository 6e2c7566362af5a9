"""A cart's price on one block: the paper's program, forward only."""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from ...jit import Floats, Ints, inner, kernel
from ...wave import bounds_of
from ..binding import bind
from ..pricing import DistinctSpots, Pricer, SpotBits, mark_cart, next_word
from .costs import BlockCosts, Stages, allocate_stages, set_aisle_costs, set_cross_costs
from .program import modified_length


class BlockPricer(NamedTuple):
    """The data for pricing carts on one block. Each word of bits holds spots of one column only."""

    spots: SpotBits
    column_of_word: Ints
    y: Floats
    block: BlockCosts
    rectangular: bool
    stages: Stages


def block_pricer(block: BlockCosts, spots: DistinctSpots, rectangular: bool) -> Pricer:
    column = block.column_of_aisle[np.minimum(spots.lane, len(block.column_of_aisle) - 1)]
    position = spots.position.copy()
    column[spots.depot], position[spots.depot] = block.depot_column, block.depot_y
    words = (np.bincount(column) + 63) // 64
    # The spots of one column are together already, and in order.
    _, first_of_column, owner = np.unique(column, return_index=True, return_inverse=True)
    rank = 64 * bounds_of(words)[column] + np.arange(len(spots)) - first_of_column[owner]
    y = np.zeros(64 * words.sum())
    y[rank] = position

    def seconds(stops: float) -> float:
        return 3e-8 * (stops + (stops if rectangular else len(block.back_y)))

    column_of_word, stages = np.repeat(np.arange(len(words)), words), allocate_stages(len(block.back_y))
    return Pricer(
        BlockPricer(spots.ranked(rank), column_of_word, y, block, rectangular, stages), _connect, len(spots), seconds
    )


@kernel
def _connect(binding: Ints, data: BlockPricer) -> None:
    bind(binding, _price, data)


@inner
def _price(data: BlockPricer, members: Ints, count: int) -> tuple[float, int]:
    block, stages = data.block, data.stages
    if not mark_cart(data.spots, members, count):
        return 0.0, 0
    stage, (word, bits) = 0, next_word(data.spots, 0)
    column = data.column_of_word[word] if data.rectangular else 0
    while True:
        nearest, deepest, gap = np.inf, block.front_y, 0.0
        while word >= 0 and data.column_of_word[word] == column:
            nearest = min(nearest, data.y[np.uint64(64 * word + trailing_zeros(bits))])
            while bits:
                y, bits = data.y[np.uint64(64 * word + trailing_zeros(bits))], bits & (bits - 1)
                gap, deepest = y - deepest if y - deepest > gap else gap, y
            word, bits = next_word(data.spots, word >> 6)
        if data.rectangular:
            following = data.column_of_word[word] if word >= 0 else column
        else:
            following = min(column + 1, len(block.back_y) - 1)
        set_aisle_costs(block, column, nearest, deepest, gap, stages, stage)
        set_cross_costs(block, column, following, stages, stage)
        stage += 1
        if following == column:
            return modified_length(stages, stage, data.rectangular) + data.spots.extra, 30 * stage
        column = following
