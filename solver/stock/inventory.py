"""A request's bins, and what is left in them."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from decimal import Decimal

import numpy as np

from ...schemas import Notice, Pick, Stock
from ...schemas.errors import quoted, too_large
from ..effort import Effort
from ..floors.floor import Floor
from ..floors.locations.index import Unplaced
from ..floors.matrix import walk_matrix
from ..jit import Records
from ..lines.unreachable import unreachable
from ..wave import Wave
from .visits import OWN_PLACE, Visit, exact

ROUNDING = Decimal("1e-10")  # A line that lacks only this share of its quantity is served, as by three thirds.
_MOST_LOOKS = 50_000_000


class OutOfStock(Exception):
    """The text gives the amounts."""


class Inventory:
    def __init__(self, floor: Floor, stock: Sequence[Stock], wanted: Collection[str | None], effort: Effort) -> None:
        """Only the bins of the wanted items are looked at."""
        self._floor, self._effort, self._looks = floor, effort, 0
        self.place: dict[int, tuple[int, float]] = {}
        self.left: dict[int, Decimal] = {}
        self._unplaced: dict[str | None, list[tuple[int, str]]] = {}
        for index, each in enumerate(stock):
            if each.sku in wanted and each.quantity > 0:
                try:
                    self.place[index] = floor.places.of_pick(Pick("", each.aisle, each.y, each.location))
                    self.left[index] = exact(each.quantity)
                except Unplaced as error:
                    self._unplaced.setdefault(each.sku, []).append((index, str(error)))
                if not index % 256:
                    effort.give_way()
        self._bins_of: dict[str | None, list[int]] = {}  # The nearest to the depot first.
        for index in self._by_distance():
            self._bins_of.setdefault(stock[index].sku, []).append(index)
        self._emptied: dict[str | None, int] = {}  # So many of an item's first bins are empty.

    def _by_distance(self) -> list[int]:
        lane, position = zip(self._floor.depot[:2], *self.place.values(), strict=True)
        walks = walk_matrix(self._floor, np.array(lane), np.array(position, np.float64), self._effort, sources=1)
        return np.array([*self.place], np.int64)[np.argsort(walks[0, 1:], kind="stable")].tolist()

    @property
    def warnings(self) -> list[Notice]:
        faults = sorted(fault for each in self._unplaced.values() for fault in each)
        if not faults:
            return []
        (index, cause), more = faults[0], f", nor are {len(faults) - 1:,} more" if len(faults) > 1 else ""
        return [Notice("unplaced_stock", f"stock[{index}] is not used{more}: {cause}")]

    def bins_of(self, sku: str | None) -> Iterator[int]:
        """Those that are not empty, the nearest first."""
        bins, begin = self._bins_of.get(sku, ()), self._emptied.get(sku, 0)
        while begin < len(bins) and not self.left[bins[begin]]:
            self._emptied[sku] = begin = begin + 1
        for at in range(begin, len(bins)):
            self._looks += 1
            if not self._looks % 4096:
                self._effort.give_way()
                if self._looks > _MOST_LOOKS:
                    raise too_large("too many lines draw on items with many bins", "split the wave")
            if self.left[bins[at]]:
                yield bins[at]

    def out_of_reach(self, bins: Iterable[int], start: Records, end: Records, name: str) -> set[int]:
        """Those that no walk from this start to this end can pass."""
        floor = self._floor
        if (floor.grid and floor.two_way and not floor.closures) or not (bins := list(bins)):
            return set()
        lane, position = (np.array(each) for each in zip(*map(self.place.__getitem__, bins), strict=True))
        singly = Wave(
            lane, position.astype(np.float64), np.arange(len(bins) + 1), start.repeat(len(bins)), end.repeat(len(bins))
        )
        return {bins[each] for each in unreachable(floor, singly, lambda _: name, self._effort, needs_one=False)}

    def draw(self, pick: Pick, owner: int, bins: Iterable[int]) -> list[Visit]:
        """Serve a line from these bins in turn, if they hold enough; or else take nothing."""
        wanted = missing = exact(pick.quantity)
        visits = []
        for each in bins:
            if quantity := min(self.left[each], missing):
                visits.append(Visit(pick, owner, *self.place[each], each, quantity))
                self.left[each] -= quantity
                missing -= quantity
                if missing <= ROUNDING * wanted:
                    return visits
        self.put_back(visits)
        return []

    def draw_nearest(self, pick: Pick, owner: int, barred: Collection[int]) -> list[Visit]:
        """Raises `OutOfStock`."""
        if exact(pick.quantity) <= 0:
            raise OutOfStock(f"a line that is served from stock needs a quantity above 0, and has {pick.quantity:.15g}")
        if visits := self.draw(pick, owner, (each for each in self.bins_of(pick.sku) if each not in barred)):
            return visits
        left, beyond = (
            sum(self.left[each] for each in self.bins_of(pick.sku) if (each in barred) == far) for far in (False, True)
        )
        cause = f"{float(exact(pick.quantity)):.15g} of {quoted(pick.sku or '')} wanted, and {float(left):.15g} left"
        cause += f", besides {float(beyond):.15g} out of reach" if beyond else ""
        raise OutOfStock(cause + ("; some of its bins are not in the layout" if pick.sku in self._unplaced else ""))

    def put_back(self, visits: Iterable[Visit]) -> None:
        for visit in visits:
            if visit.bin != OWN_PLACE:
                self.left[visit.bin] += visit.quantity
                self._emptied.pop(visit.pick.sku, None)

    def take(self, visits: Iterable[Visit]) -> None:
        for visit in visits:
            if visit.bin != OWN_PLACE:
                self.left[visit.bin] -= visit.quantity
