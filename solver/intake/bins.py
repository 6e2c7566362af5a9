"""The request's stock as a table of the bins that hold a wanted item, and which of them a walk can reach."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...schemas import Notice, Pick, Stock
from ..effort import Effort
from ..floors.floor import Floor
from ..floors.locations.index import Unplaced
from ..floors.matrix import walk_matrix
from ..jit import Flags, Floats, Ints, Records
from ..lines.unreachable import unreachable
from ..model.stock import Units
from ..wave import Wave, bounds_of

_DIGITS = 14  # Amounts keep so many digits of the most that can be drawn of their item.
_NOISE = 0.06  # In units: more than a float's error at so many digits.
AMPLE = 10**15  # More than can be drawn of any item.


class StockBins(NamedTuple):
    """Item after item; within an item by rank, and then the nearest to the depot first."""

    first: Ints  # An item's bins are first[item] to first[item + 1].
    stock: Ints  # The index in the request.
    item: Ints
    lane: Ints
    position: Floats
    quantity: Floats
    rank: Ints
    lot: list[str | None]
    unplaced: list[tuple[int, str]]  # The indices that the layout has no place for, each with the cause.

    def warnings(self) -> list[Notice]:
        if not self.unplaced:
            return []
        (index, cause), more = self.unplaced[0], len(self.unplaced) - 1
        others = f", nor are {more:,} more" if more else ""
        return [Notice("unplaced_stock", f"stock[{index}] is not used{others}: {cause}")]


def bins_of(floor: Floor, stock: Sequence[Stock], item_of: Mapping[str | None, int], effort: Effort) -> StockBins:
    """Place the stock of the wanted items on the floor."""
    indices, places, unplaced = [], [floor.depot[:2]], []
    for index, each in enumerate(stock):
        if each.sku in item_of and each.quantity > 0:
            try:
                places.append(floor.places.of_pick(Pick("", each.aisle, each.y, each.location)))
                indices.append(index)
            except Unplaced as error:
                unplaced.append((index, str(error)))
        if not index % 256:
            effort.give_way()
    lane, position = np.array([each[0] for each in places]), np.array([each[1] for each in places], np.float64)
    distance = walk_matrix(floor, lane, position, effort, sources=1)[0, 1:]
    placed = [stock[index] for index in indices]
    item = np.array([item_of[each.sku] for each in placed], np.int64)
    rank = np.array([each.rank for each in placed], np.int64)
    in_turn = np.lexsort((distance, rank, item))
    return StockBins(
        bounds_of(np.bincount(item, minlength=len(item_of))),
        np.array(indices, np.int64)[in_turn],
        item[in_turn],
        lane[1:][in_turn],
        position[1:][in_turn],
        np.array([each.quantity for each in placed], np.float64)[in_turn],
        rank[in_turn],
        [placed[each].lot for each in in_turn.tolist()],
        unplaced,
    )


def can_reach_all(floor: Floor) -> bool:
    return bool(floor.grid and floor.two_way and not floor.closures)


def out_of_reach(floor: Floor, bins: StockBins, chosen: Ints, ends: tuple[Records, Records], effort: Effort) -> Flags:
    """Flag those of the chosen bins that no walk from one start to one end can pass."""
    start, end = (each.repeat(len(chosen)) for each in ends)
    singly = Wave(bins.lane[chosen], bins.position[chosen], np.arange(len(chosen) + 1), start, end)
    is_cut_off = np.zeros(len(chosen), bool)
    if len(chosen):
        is_cut_off[[*unreachable(floor, singly, str, effort, needs_one=False)]] = True
    return is_cut_off


def in_whole_units(bins: StockBins, item: Ints, quantity: Floats) -> tuple[Ints, Ints, Units]:
    """Convert the lines' and the bins' quantities to amounts, in the largest unit that each item allows.

    A bin counts for no more than all the lines want, and a line for no more than twice what all the bins hold.
    """
    items = len(bins.first) - 1
    drawable = np.minimum(np.bincount(item, quantity, items), np.bincount(bins.item, bins.quantity, items))
    scale = 10.0 ** np.floor(_DIGITS - np.log10(np.maximum(drawable, 1e-8))).clip(0)
    # What has more digits is rounded in the lines' favour, so that stock which covers them still does.
    wanted = np.maximum(np.floor(np.minimum(quantity, 2 * drawable[item]) * scale[item] + _NOISE), 1)
    held = np.minimum(np.ceil(bins.quantity * scale[bins.item] - _NOISE), np.bincount(item, wanted, items)[bins.item])
    line_amount, bin_amount = wanted.astype(np.int64), np.minimum(held, AMPLE).astype(np.int64)
    unit = np.zeros(items, np.int64)
    np.gcd.at(unit, np.append(item, bins.item), np.append(line_amount, bin_amount))
    return line_amount // unit[item], bin_amount // unit[bins.item], Units(unit, scale)
