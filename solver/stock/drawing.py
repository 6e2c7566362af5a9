"""Lists and orders draw on the stock in turn: first from the nearest bins, and then from better ones."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from msgspec.structs import replace

from ...schemas import Pick, PickList, Rejection, RejectionCode, Request, Stock
from .. import engines
from ..effort import Effort
from ..floors.floor import Floor
from ..jit import Records
from ..lines.to_arrays import Lines, check_rejections, flattened, place_lines, usual_terminals
from ..lines.unreachable import unreachable
from ..wave import Tours, same_place
from .choosing import Walk
from .inventory import Inventory, OutOfStock
from .visits import OWN_PLACE, Visit, exact, is_from_stock, lines_of, wave_of

_CHOOSING_SHARE = 0.85
_MOST_VISITS = 5000
_SECONDS_A_LIST = 0.035  # Where the request names no limit, a long wave may take the time that proofs have.
_LEAST_SECONDS, _SECONDS_A_LINE = 1e-3, 1.5e-5  # For choosing one list's bins; and for all that a line needs besides.


class Drawing:
    def __init__(
        self, floor: Floor, lists: Sequence[PickList], stock: Sequence[Stock], effort: Effort, field: str
    ) -> None:
        picks = flattened(lists, field)[1]
        own = [replace(each, picks=[pick for pick in each.picks if not is_from_stock(pick)]) for each in lists]
        self._floor, self._lists, self._effort, self.own = floor, lists, effort, place_lines(floor, own, effort, field)
        self.inventory = Inventory(floor, stock, {pick.sku for pick in picks if is_from_stock(pick)}, effort)
        wave, (start, end) = self.own.wave, usual_terminals(floor, 1)
        self._is_usual = (same_place(wave.start, start) & same_place(wave.end, end)).tolist()
        self._usually_barred: set[int] | None = None
        self._own_places = list(zip(wave.lane.tolist(), wave.position.tolist(), strict=True))

    def terminals(self, index: int) -> tuple[Records, Records]:
        wave = self.own.wave
        start = wave.start[index : index + 1]
        return start, start if wave.at_depot else wave.end[index : index + 1]

    def _barred(self, index: int) -> set[int]:
        inventory, name = self.inventory, self._lists[index].id
        if not self._is_usual[index]:
            skus = {pick.sku for pick in self._lists[index].picks if is_from_stock(pick)}
            return inventory.out_of_reach(
                (x for sku in skus for x in inventory.bins_of(sku)), *self.terminals(index), name
            )
        if self._usually_barred is None:
            self._usually_barred = inventory.out_of_reach(inventory.place, *self.terminals(index), name)
        return self._usually_barred

    def from_nearest_bins(self, index: int) -> tuple[list[Visit], list[Rejection]]:
        """One list's visits, in its own order, and the lines that the stock cannot serve."""
        listed, (begin, end) = self._lists[index], self.own.wave.first[index : index + 2].tolist()
        placed = dict(zip(self.own.ids[begin:end], self._own_places[begin:end], strict=True))
        visits, rejected = [], []
        barred = self._barred(index) if any(map(is_from_stock, listed.picks)) else set()
        for pick in listed.picks:
            if pick.id in placed:
                visits.append(Visit(pick, index, *placed[pick.id], OWN_PLACE, exact(pick.quantity)))
            elif is_from_stock(pick):
                try:
                    visits += self.inventory.draw_nearest(pick, index, barred)
                except OutOfStock as error:
                    rejected.append(Rejection(pick.id, RejectionCode.OUT_OF_STOCK.value, str(error), listed.id))
        self._effort.give_way()
        return visits, rejected

    def better(self, visits: list[Visit], index: int, step_length: float, effort: Effort) -> tuple[Walk, bool]:
        """For a walk from and to where this list's is: better bins, and whether they are proven best."""
        walk = Walk(self._floor, self.inventory, *self.terminals(index), step_length)
        has_no_choice = all(each.bin == OWN_PLACE for each in visits)
        if has_no_choice or effort.seconds < _LEAST_SECONDS or len(visits) > _MOST_VISITS:
            walk.visits = visits
            return walk, has_no_choice
        return walk, walk.choose(visits, self._barred(index), effort)

    def without_conflicts(self, visits: list[Visit], index: int) -> tuple[list[Visit], list[Rejection]]:
        """Where a walk has no way back, bins that can each be reached may exclude one another."""
        start, end = self.terminals(index)
        cut_off = unreachable(self._floor, wave_of([visits], start, end), str, self._effort, needs_one=False)
        lost: dict[str, tuple[Pick, str]] = {visits[at].pick.id: (visits[at].pick, why) for at, why in cut_off.items()}
        self.inventory.put_back(each for each in visits if each.pick.id in lost)
        codes = RejectionCode.UNREACHABLE.value, RejectionCode.OUT_OF_STOCK.value
        rejected = [Rejection(x.id, codes[is_from_stock(x)], why, self._lists[index].id) for x, why in lost.values()]
        return [each for each in visits if each.pick.id not in lost], rejected


def drawing_of(request: Request, floor: Floor, effort: Effort) -> Drawing | None:
    if request.stock is None:
        return None
    if request.orders is None:
        return Drawing(floor, request.pick_lists or [], request.stock, effort, "pick_lists")
    return Drawing(floor, [PickList(each.id, each.picks) for each in request.orders], request.stock, effort, "orders")


def share_of_time(effort: Effort, lines: int, lines_to_come: int) -> Effort:
    """For a walk with so many of the lines to come. Most need less than an even share, so each may take more."""
    left = effort.left() - _SECONDS_A_LINE * lines_to_come
    share = lines / max(lines_to_come, 1)
    return effort.part(left * max(share, min(2 * share, 0.5)) if effort.by_the_clock else left, effort.work)


def routed_from_stock(
    floor: Floor, drawing: Drawing, lists: Sequence[PickList], algorithm: str, effort: Effort
) -> tuple[Lines, Tours]:
    """A rule of thumb keeps the nearest bins."""
    rejected, walks, lengths, proven = list(drawing.own.rejected), [], [], []
    to_come = sum([len(each.picks) for each in lists])
    seconds = max(effort.left(), min(_SECONDS_A_LIST * len(lists), effort.proving_seconds - effort.spent))
    choosing = effort.part(0 if algorithm in engines.RULES else _CHOOSING_SHARE * seconds, effort.work)
    for index, listed in enumerate(lists):
        visits, unserved = drawing.from_nearest_bins(index)
        walk, is_proven = drawing.better(visits, index, 0, share_of_time(choosing, len(listed.picks), to_come))
        visits, to_come = walk.visits, to_come - len(listed.picks)
        if not floor.two_way and walk.length == np.inf and any(each.bin != OWN_PLACE for each in visits):
            visits, conflicting = drawing.without_conflicts(visits, index)
            unserved += conflicting
        rejected += unserved
        walks.append(visits)
        lengths.append(walk.length)
        proven.append(is_proven)
    check_rejections(rejected)
    lines = lines_of(walks, drawing.own.wave.start, drawing.own.wave.end, rejected)
    tours = engines.route(floor, lines.wave, algorithm, effort)
    keep_shorter(tours, lines, lengths)
    tours.optimal[:] &= np.array(proven, bool)
    return lines, tours


def keep_shorter(tours: Tours, lines: Lines, lengths: list[float]) -> None:
    """The visits are in a walking order of these lengths, which a search may not have found again."""
    for index, (begin, end) in enumerate(pairwise(lines.wave.first.tolist())):
        if not tours.optimal[index] and lengths[index] < tours.length[index]:
            tours.order[begin:end], tours.length[index] = np.arange(begin, end), lengths[index]
