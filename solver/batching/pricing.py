"""The length of a cart's walk, for the search. Each kind of floor has its pricer, and `price` chooses by type.

The wave's distinct spots are ranked once. A cart's spots are then found, in order, by setting and reading bits.
"""

from typing import Any, NamedTuple

import numpy as np
from numba import types
from numba.cpython.unsafe.numbers import trailing_zeros
from numba.extending import overload

from ..engines.frontier.engine import Room, room_for
from ..engines.frontier.engine import cost_data as geometry_of
from ..engines.frontier.program import shortest_walk
from ..engines.frontier.states import Transitions, transitions
from ..engines.frontier.stretches import HOME, Geometry, keep_columns, price_steps
from ..engines.single_block.costs import Block, Stages, room_for_stages, set_aisle_costs, set_cross_costs
from ..engines.single_block.engine import cost_data as block_of
from ..engines.single_block.program import modified_length
from ..floors import walks
from ..floors.dijkstra import Table, anchors_of, leg
from ..floors.floor import Floor
from ..jit import OPTIONS, Floats, Ints, Records, inlined
from ..wave import Wave, bounds_of

_MOST_DENSE_WORDS = 24
_MOST_ROWS = 4  # Past this, the frontier program is too slow to be asked millions of times.


class Spots(NamedTuple):
    """A spot's rank is its bit: 64 * word + bit."""

    first: Ints  # An order's spots are of_order[first[order]:first[order + 1]].
    of_order: Ints
    dense: Ints  # The same as a row of words for each order, where the words are few. Otherwise it has no rows.
    depot: int
    extra: float  # The depot's offset, out and back.
    bits: Ints
    words_in_use: Ints  # A bit for each word of `bits`.
    found: Ints


class BlockPricer(NamedTuple):
    """Each word holds spots of one column only."""

    spots: Spots
    column_of_word: Ints
    y: Floats
    block: Block
    rectangular: bool
    stages: Stages


class FrontierPricer(NamedTuple):
    spots: Spots
    lane: Ints
    position: Floats
    geometry: Geometry
    table: Transitions
    room: Room


class InsertionPricer(NamedTuple):
    """Not exact: the spots, farthest first, each go where they lengthen the walk least."""

    spots: Spots
    anchors: Records
    table: Table
    following: Ints
    onward: Floats


Pricer = BlockPricer | FrontierPricer | InsertionPricer


def pricer_for(floor: Floor, wave: Wave) -> Pricer:
    """`wave` has a list for each order."""
    lane, position = np.append(wave.lane, floor.depot.lane), np.append(wave.position, floor.depot.position)
    places, spot = np.unique(lane + 1j * position, return_inverse=True)  # Complex numbers sort as pairs do.
    lane, position, count = places.real.astype(np.int64), places.imag.copy(), len(places)

    def spots(rank: Ints) -> Spots:
        words, of_order = rank.max() // 64 + 1, rank[spot[:-1]]
        dense = np.zeros((len(wave) if words <= _MOST_DENSE_WORDS else 0, words), np.int64)
        if len(dense):
            np.bitwise_or.at(dense, (wave.list_of_pick(), of_order >> 6), 1 << (of_order & 63))
        room = np.zeros(words, np.int64), np.zeros(words // 64 + 1, np.int64), np.empty(count, np.int64)
        return Spots(wave.first, of_order, dense, int(rank[spot[-1]]), 2 * floor.depot.extra, *room)

    if floor.grid and floor.one_open_block:
        block = floor.memo(block_of)
        column = block.column_of_aisle[np.minimum(lane, len(floor.grid.x) - 1)]
        column[spot[-1]], position[spot[-1]] = block.depot_column, block.depot_y
        words = (np.bincount(column) + 63) // 64
        # The spots of one column are together already, and in order.
        _, first_of_column, owner = np.unique(column, return_index=True, return_inverse=True)
        rank = 64 * bounds_of(words)[column] + np.arange(count) - first_of_column[owner]
        y = np.zeros(64 * words.sum())
        y[rank] = position
        column_of_word, stages = np.repeat(np.arange(len(words)), words), room_for_stages(len(block.back_y))
        return BlockPricer(spots(rank), column_of_word, y, block, floor.grid.rectangular, stages)
    if floor.grid and floor.two_way and (rows := len(floor.grid.cross)) <= _MOST_ROWS:
        geometry, table = floor.memo(geometry_of), transitions(rows, False)
        room = room_for(geometry, table, rows, count)
        room.plan.rows[:] = np.arange(rows)
        return FrontierPricer(spots(np.arange(count)), lane, position, geometry, table, room)
    depot = np.full(count, floor.depot.lane), np.full(count, floor.depot.position)
    order = np.argsort(-walks.between(floor, *depot, lane, position), kind="stable")
    anchors, shortest = anchors_of(floor.lanes, lane[order], position[order]), floor.memo(walks.shortest_table)
    return InsertionPricer(spots(order.argsort()), anchors, shortest, np.empty(count, np.int64), np.empty(count))


def price(pricer: Any, members: Ints, count: int) -> tuple[float, int]:
    """The walk for the first `count` orders in `members`, and about how many nanoseconds it took to find."""
    raise TypeError("only compiled code can call this")


@overload(price, jit_options=OPTIONS, strict=False)  # type: ignore[untyped-decorator]
def _price_by_type(pricer: types.BaseNamedTuple, members: Any, count: Any) -> Any:
    ways = {BlockPricer: _on_one_block, FrontierPricer: _on_several_blocks, InsertionPricer: _by_insertion}
    return ways[pricer.instance_class]


@inlined
def _mark(spots: Spots, spot: int) -> None:
    spots.bits[spot >> 6] |= 1 << (spot & 63)
    spots.words_in_use[spot >> 12] |= 1 << (spot >> 6 & 63)


@inlined
def _mark_cart(spots: Spots, members: Ints, count: int) -> bool:
    """Set the bits of a cart's spots and of the depot. A cart without picks sets none, and gives False."""
    if len(spots.dense):
        for word in range(len(spots.bits)):
            bits = 0
            for order in members[:count]:
                bits |= spots.dense[np.uint64(order), word]
            spots.bits[word] = bits
            spots.words_in_use[0] |= (bits != 0) << word
        has_picks = spots.words_in_use[0] != 0
    else:
        has_picks = False
        for order in members[:count]:
            for spot in spots.of_order[spots.first[order] : spots.first[order + 1]]:
                _mark(spots, spot)
                has_picks = True
    if has_picks:
        _mark(spots, spots.depot)
    return has_picks


@inlined
def _next_word(spots: Spots, group: int) -> tuple[int, int]:
    """Take the lowest word in use, from this group of 64 on. Returns -1 for it where none is left."""
    while not spots.words_in_use[group]:
        if group == len(spots.words_in_use) - 1:
            return -1, 0
        group += 1
    words = spots.words_in_use[group]
    word, spots.words_in_use[group] = 64 * group + trailing_zeros(words), words & (words - 1)
    bits, spots.bits[word] = spots.bits[word], 0
    return word, bits


@inlined
def _find_spots(spots: Spots, members: Ints, count: int) -> int:
    """Write the cart's spots to `found`, in rank order, and count them."""
    _mark_cart(spots, members, count)
    found, (word, bits) = 0, _next_word(spots, 0)
    while word >= 0:
        while bits:
            spots.found[found], bits = 64 * word + trailing_zeros(bits), bits & (bits - 1)
            found += 1
        word, bits = _next_word(spots, word >> 6)
    return found


def _on_one_block(pricer: BlockPricer, members: Ints, count: int) -> tuple[float, int]:
    block, stages = pricer.block, pricer.stages
    if not _mark_cart(pricer.spots, members, count):
        return 0.0, 0
    stage, (word, bits) = 0, _next_word(pricer.spots, 0)
    column = pricer.column_of_word[word] if pricer.rectangular else 0
    while True:
        nearest, deepest, gap = np.inf, block.front_y, 0.0
        while word >= 0 and pricer.column_of_word[word] == column:
            nearest = min(nearest, pricer.y[np.uint64(64 * word + trailing_zeros(bits))])
            while bits:
                y, bits = pricer.y[np.uint64(64 * word + trailing_zeros(bits))], bits & (bits - 1)
                gap, deepest = y - deepest if y - deepest > gap else gap, y
            word, bits = _next_word(pricer.spots, word >> 6)
        if pricer.rectangular:
            following = pricer.column_of_word[word] if word >= 0 else column
        else:
            following = min(column + 1, len(block.back_y) - 1)
        set_aisle_costs(block, column, nearest, deepest, gap, stages, stage)
        set_cross_costs(block, column, following, stages, stage)
        stage += 1
        if following == column:
            return modified_length(stages, stage, pricer.rectangular) + pricer.spots.extra, 30 * stage
        column = following


def _on_several_blocks(pricer: FrontierPricer, members: Ints, count: int) -> tuple[float, int]:
    found, stops, plan = _find_spots(pricer.spots, members, count), pricer.room.stops, pricer.room.plan
    if not found:
        return 0.0, 0
    for stop in range(found):
        spot = pricer.spots.found[stop]
        stops.column[stop], stops.y[stop], stops.label[stop] = pricer.lane[spot], pricer.position[spot], HOME
    rows, columns = len(plan.rows), keep_columns(pricer.geometry, stops, found, plan.columns)
    price_steps(pricer.geometry, stops, found, rows, columns, plan)
    steps = columns * (2 * rows - 1)
    length = shortest_walk(pricer.table, plan, 2 * rows - 1, steps, pricer.room.layers)
    return length + pricer.spots.extra, 20 * found + steps * (100 + 2 * pricer.table.states)


def _by_insertion(pricer: InsertionPricer, members: Ints, count: int) -> tuple[float, int]:
    found, depot, anchors = _find_spots(pricer.spots, members, count), pricer.spots.depot, pricer.anchors
    if not found:
        return 0.0, 0
    following, onward, length = pricer.following, pricer.onward, 0.0
    following[depot], onward[depot] = depot, 0.0
    for spot in pricer.spots.found[:found]:
        if spot == depot:
            continue
        here, best, after, best_in, best_out = depot, np.inf, depot, 0.0, 0.0
        while True:
            way_in = leg(pricer.table, anchors[here], anchors[spot])[0]
            if way_in - onward[here] < best:
                way_out = leg(pricer.table, anchors[spot], anchors[following[here]])[0]
                if way_in + way_out - onward[here] < best:
                    best, after, best_in, best_out = way_in + way_out - onward[here], here, way_in, way_out
            here = following[here]
            if here == depot:
                break
        following[spot], following[after] = following[after], spot
        onward[after], onward[spot], length = best_in, best_out, length + best
    return length + pricer.spots.extra, 15 * found * found
