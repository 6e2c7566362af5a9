"""From a first allocation to the limits that any other choice of bins must keep.

The first allocation uses up each item's lower ranks first. So it tells how much the request draws from each rank, and
every plan that keeps to those quotas does the same. Lines that name a lot have quotas of their own.
"""

from typing import Any, NamedTuple

import numpy as np

from ..jit import Flags, Ints
from ..model.stock import OWN_PLACE, Options, Supply, Takes, Units
from ..wave import Wave, bounds_of
from .allocation import Allocation
from .bins import AMPLE

_NEVER_REACHED = 2**62


class Served(NamedTuple):
    """Lines with their options. Those with a place of their own come first, and then those of the allocation."""

    supply: Supply
    takes: Takes
    item: Ints
    first_option: Ints
    end_option: Ints


def served_at_own_places(own: Wave) -> Served:
    count = len(own.lane)
    options = Options(own.lane, own.position, np.full(count, OWN_PLACE), np.zeros((count, 3), np.int64))
    supply = Supply(options, np.array([_NEVER_REACHED]), Units(np.zeros(0, np.int64), np.zeros(0)))
    numbers = np.arange(count)
    return Served(supply, Takes(numbers, numbers, np.ones(count, np.int64)), options.stock, numbers, numbers + 1)


def with_stock(own: Served, allocation: Allocation) -> Served:
    """Add the lines that are served from stock."""
    bins, count = allocation.bins, len(own.item)
    need, names_lot = np.array(allocation.need, np.int64), np.array(allocation.names_lot, bool)
    drawn = Takes.from_rows([(line, *each) for line, takes in enumerate(allocation.drawn) for each in takes])
    capacity, limits_by_kind = _limits(allocation, drawn, names_lot[need[drawn.line]])

    of_need = np.arange(len(names_lot)).repeat([len(each) for each in allocation.candidates])
    of_bin = np.array([each for candidates in allocation.candidates for each in candidates], np.int64)
    limits = limits_by_kind[names_lot[of_need].astype(np.int64), of_bin]
    is_usable = (capacity[limits] > 0).all(axis=1)
    of_need, of_bin, limits = of_need[is_usable], of_bin[is_usable], limits[is_usable]
    first = count + bounds_of(np.bincount(of_need, minlength=len(names_lot)))
    option = np.searchsorted(of_need * len(bins.item) + of_bin, need[drawn.line] * len(bins.item) + drawn.option)

    options: tuple[Any, ...] = bins.lane[of_bin], bins.position[of_bin], bins.stock[of_bin], limits
    takes = count + drawn.line, count + option, drawn.amount
    return Served(
        Supply(
            Options(*map(np.concatenate, zip(own.supply.options, options, strict=True))), capacity, allocation.units
        ),
        Takes(*map(np.concatenate, zip(own.takes, takes, strict=True))),
        np.append(own.item, allocation.item),
        np.append(own.first_option, first[need]),
        np.append(own.end_option, first[need + 1]),
    )


def _limits(allocation: Allocation, drawn: Takes, names_lot: Flags) -> tuple[Ints, Ints]:
    """Return each limit's capacity; and each bin's three limits, for lines that name no lot and for those that do."""
    bins = allocation.bins
    is_new_tier = (np.diff(bins.item, prepend=-1) != 0) | (np.diff(bins.rank, prepend=0) != 0)
    tier = is_new_tier.cumsum() - 1  # One item's bins of one rank.
    number_of: dict[tuple[int, str | None], int] = {}  # A tier's bins of one lot.
    lot = np.array(
        [number_of.setdefault(key, len(number_of)) for key in zip(tier.tolist(), bins.lot, strict=True)], np.int64
    )

    def total(pool: Ints, chosen: Flags) -> Any:
        return np.bincount(pool[drawn.option[chosen]], drawn.amount[chosen], len(bins.item))

    pools = [np.array([_NEVER_REACHED])]

    def limit_on(pool: Ints, capacity: Any) -> Ints:
        """Add a limit for each pool of bins, and return each bin's."""
        pools.append(capacity.astype(np.int64))
        return pool + sum(map(len, pools[:-1]))

    of_bin, named = limit_on(np.arange(len(tier)), allocation.held), total(lot, names_lot)
    unclaimed = np.minimum(np.bincount(lot, allocation.held, len(tier)), AMPLE) - named
    for_any_lot = of_bin, limit_on(lot, unclaimed), limit_on(tier, total(tier, ~names_lot))
    # What the lines that name a lot draw from it is both their share of the lot and their quota.
    for_named_lots = of_bin, limit_on(lot, named), limit_on(lot, named)
    return np.concatenate(pools), np.array([for_any_lot, for_named_lots]).transpose(0, 2, 1)
