"""Who gets the stock where it is short, and each line's first bins: the lowest rank, and of that the nearest."""

from collections.abc import Callable, Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ...schemas import Pick, Request
from ...schemas.errors import quoted, too_large
from ..effort import Effort
from ..floors.floor import Floor
from ..jit import Ints
from ..lines.unreachable import unreachable
from ..wave import Wave, bounds_of, runs_from
from .bins import StockBins, bins_of, can_reach_all, in_whole_units, out_of_reach

_PRECISION = 10**10  # A line that lacks one part in so many is served, as 1 is by three thirds.
_MOST_CANDIDATES = 5_000_000
_TRIES_WITHOUT_A_WAY_BACK, _BINS_TRIED_WITHOUT_A_WAY_BACK = 4, 200
_LINES_IN_A_SLICE = 4096


class Wanted(NamedTuple):
    """The lines that are served from stock, in the order in which they have a claim on it."""

    picks: list[Pick]
    order: list[int]  # An order's lines stand together.
    own: Wave  # By order: its start and end, and the picks that have a place of their own.


class Allocation:
    """Lines of one item, lot and reach have the same candidate bins, which are called a need."""

    def __init__(self, request: Request, floor: Floor, wanted: Wanted, effort: Effort) -> None:
        self._request, self._floor, self._wanted, self._effort = request, floor, wanted, effort
        item_of: dict[str | None, int] = {}
        self.item = np.array([item_of.setdefault(pick.sku, len(item_of)) for pick in wanted.picks], np.int64)
        self.bins: StockBins = bins_of(floor, request.stock or (), item_of, effort)
        quantity = np.array([quantity_of(pick) for pick in wanted.picks], np.float64)
        asked, self.held, self.units = in_whole_units(self.bins, self.item, quantity.clip(0))
        self._asked: list[int] = asked.tolist()
        self._left: list[int] = self.held.tolist()
        self._items_with_unplaced_bins = {(request.stock or ())[index].sku for index, _ in self.bins.unplaced}
        self.need: list[int] = []  # By line.
        self.candidates: list[list[int]] = []  # By need.
        self.names_lot: list[bool] = []
        self.drawn: list[list[tuple[int, int]]] = [[] for _ in wanted.picks]  # By line: bins and amounts.
        self.unserved: dict[int, str] = {}  # By line: the cause.
        self._find_candidates()
        self._draw_all(self._share_out())
        if request.orders is None and not floor.two_way and wanted.picks:
            self._resolve_conflicts()

    def is_short(self, line: int, amount: int) -> bool:
        """Return whether so much leaves a line wanting."""
        return (self._asked[line] - amount) * _PRECISION > self._asked[line]

    def _find_candidates(self) -> None:
        bins, first, need_of = self.bins, self.bins.first.tolist(), dict[tuple[int, str | None, tuple[int, ...]], int]()
        barred, count = self._barred_bins(), 0
        bins_of_lot: dict[tuple[int, str | None], list[int]] = {}
        if any(pick.lot is not None for pick in self._wanted.picks):
            for each, key in enumerate(zip(bins.item.tolist(), bins.lot, strict=True)):
                bins_of_lot.setdefault(key, []).append(each)
        for pick, order, item in zip(self._wanted.picks, self._wanted.order, self.item.tolist(), strict=True):
            cut_off = barred[order].get(item, ()) if barred else ()
            need = need_of.setdefault((item, pick.lot, cut_off), len(need_of))
            self.need.append(need)
            if need == len(self.candidates):
                own = range(first[item], first[item + 1]) if pick.lot is None else bins_of_lot.get((item, pick.lot), ())
                self.candidates.append(sorted({*own} - {*cut_off}) if cut_off else [*own])
                self.names_lot.append(pick.lot is not None)
                count = _checked_count(count + len(own))

    def _barred_bins(self) -> dict[int, dict[int, tuple[int, ...]]]:
        """Find, by order and item, the bins that are out of reach between that order's start and end."""
        if can_reach_all(self._floor):
            return {}
        own, orders, bins = self._wanted.own, self._wanted.order, self.bins
        ends = list(zip(own.start.tolist(), own.end.tolist(), strict=True))
        lines_by_ends: dict[object, list[int]] = {}
        for line, order in enumerate(orders):
            lines_by_ends.setdefault(ends[order], []).append(line)
        barred, count = dict[int, dict[int, tuple[int, ...]]](), 0
        for lines in lines_by_ends.values():
            items, order = np.unique(self.item[lines]), orders[lines[0]]
            chosen = runs_from(bins.first[items], bins.first[items + 1] - bins.first[items])
            count = _checked_count(count + len(chosen))
            terminals = own.start[order : order + 1], own.end[order : order + 1]
            cut_off = chosen[out_of_reach(self._floor, bins, chosen, terminals, self._effort)]
            by_item = {int(item): tuple(each) for item, each in groupby(cut_off.tolist(), bins.item.__getitem__)}
            barred |= {orders[line]: by_item for line in lines}
            self._effort.give_way()
        return barred

    def _share_out(self) -> list[int]:
        """Decide each line's amount, by totals alone, so that no line takes a lot from a later one without need."""
        items, needs, asked, held = self.item.tolist(), self.need, self._asked, self._left
        need_left = [sum([held[each] for each in bins]) for bins in self.candidates]
        in_use = np.unique(np.array([each for bins in self.candidates for each in bins], np.int64))
        item_left = np.bincount(self.bins.item[in_use], self.held[in_use], len(self.bins.first)).tolist()
        amounts, is_whole_or_nothing = [0] * len(asked), self._request.orders is not None
        for _, group in groupby(range(len(asked)), self._wanted.order.__getitem__):
            lines, is_served = [*group], True
            for line in lines:
                amount = min(asked[line], need_left[needs[line]], int(item_left[items[line]]))
                if self._accepts(line, amount):
                    amounts[line] = amount
                    need_left[needs[line]] -= amount
                    item_left[items[line]] -= amount
                else:
                    is_served = False
            for line in lines if is_whole_or_nothing and not is_served else ():
                need_left[needs[line]] += amounts[line]
                item_left[items[line]] += amounts[line]
                amounts[line] = 0
        return amounts

    def _accepts(self, line: int, amount: int) -> bool:
        """Return whether a line is served by so much. If not, note why."""
        if not line % _LINES_IN_A_SLICE:
            self._effort.give_way()
        pick = self._wanted.picks[line]
        if pick.quantity is not None and not pick.quantity > 0:
            self.unserved[line] = (
                f"a line that is served from stock needs a quantity above 0, and has {pick.quantity:.15g}"
            )
        elif amount < self._asked[line] and self.is_short(line, amount) and not self._request.short_picks:
            self.unserved[line] = self._shortage(line, amount)
        return line not in self.unserved

    def _shortage(self, line: int, amount: int) -> str:
        pick, item, bins = self._wanted.picks[line], int(self.item[line]), self.bins
        lot = "" if pick.lot is None else f" in lot {quoted(pick.lot)}"
        left = float(self.units.quantity(item, amount))
        cause = f"{quantity_of(pick):.15g} of {quoted(pick.sku or '')}{lot} wanted, and {left:.15g} left"
        own, within = range(bins.first[item], bins.first[item + 1]), self.candidates[self.need[line]]
        if len(within) < len(own) <= _LINES_IN_A_SLICE and not can_reach_all(self._floor):
            beyond = sum(bins.quantity[each] for each in {*own} - {*within} if pick.lot in (None, bins.lot[each]))
            cause += f", besides {beyond:.15g} out of reach" if beyond else ""
        return cause + (
            "; some of its bins are not in the layout" if pick.sku in self._items_with_unplaced_bins else ""
        )

    def _draw_all(self, amounts: list[int]) -> None:
        """Lines that name a lot draw first, since the others can do with any."""
        emptied, left = [0] * len(self.candidates), self._left
        for line in sorted(range(len(amounts)), key=lambda each: not self.names_lot[self.need[each]]):
            if not amounts[line]:
                continue
            need = self.need[line]
            bins = self.candidates[need]
            while emptied[need] < len(bins) and not left[bins[emptied[need]]]:
                emptied[need] += 1
            got = self._draw(line, amounts[line], map(bins.__getitem__, range(emptied[need], len(bins))))
            # Only where lists differ in their reach can a line get less than its share.
            if not self._accepts(line, got):
                self._give_back(line)

    def _draw(self, line: int, amount: int, bins: Iterable[int], suits: Callable[[int], bool] | None = None) -> int:
        """Serve a line from these bins in turn. Return how much it got."""
        got, left = 0, self._left
        for each in bins:
            if left[each] and (suits is None or suits(each)):
                taken = min(left[each], amount - got)
                self.drawn[line].append((each, taken))
                left[each] -= taken
                got += taken
                if (amount - got) * _PRECISION <= amount:
                    break
        return got

    def _give_back(self, line: int) -> None:
        for each, amount in self.drawn[line]:
            self._left[each] += amount
        self.drawn[line] = []

    def _resolve_conflicts(self) -> None:
        """Where a walk has no way back, bins that can each be reached may exclude one another."""
        served = [line for line, drawn in enumerate(self.drawn) if drawn]
        lists = [[*lines] for _, lines in groupby(served, self._wanted.order.__getitem__)]
        for index in self._conflicting(lists):
            lines, amounts = lists[index], {line: sum(x for _, x in self.drawn[line]) for line in lists[index]}
            # A line that found no bins goes first in the next try. The best try is then made again.
            tries = [(self._redraw(lines, amounts), lines)]
            while tries[-1][0] and len(tries) < _TRIES_WITHOUT_A_WAY_BACK:
                lines = sorted(lines, key=lambda line: line not in tries[-1][0])
                tries.append((self._redraw(lines, amounts), lines))
            for line in self._redraw(min(tries, key=lambda each: len(each[0]))[1], amounts):
                if not self._request.short_picks:
                    cause = "one-way aisles allow no single walk through both its bins and the list's other picks"
                    self.unserved[line] = cause

    def _redraw(self, lines: list[int], amounts: dict[int, int]) -> list[int]:
        """Serve one list's lines in turn, each from bins that suit those before. Return the lines left wanting."""
        wanting = []
        for line in lines:
            self._give_back(line)
        for line in lines:

            def suits(each: int, line: int = line) -> bool:
                self._effort.give_way()
                self.drawn[line].append((each, 0))
                conflicts = self._conflicting([lines])
                self.drawn[line].pop()
                return not conflicts

            bins = self.candidates[self.need[line]][:_BINS_TRIED_WITHOUT_A_WAY_BACK]
            if (amounts[line] - self._draw(line, amounts[line], bins, suits)) * _PRECISION > amounts[line]:
                wanting.append(line)
                if not self._request.short_picks:
                    self._give_back(line)
        return wanting

    def _conflicting(self, lists: Sequence[list[int]]) -> list[int]:
        """Find which of these lists, each given by its lines, no single walk serves."""
        if not lists:
            return []
        wanted, bins = self._wanted, self.bins
        own, _ = wanted.own.of_lists(np.array([wanted.order[lines[0]] for lines in lists]))
        steps = [
            (at, each, wanted.picks[x].rank)
            for at, lines in enumerate(lists)
            for x in lines
            for each, _ in self.drawn[x]
        ]
        owner, chosen, rank = np.array(steps, np.int64).T
        owner = np.append(own.list_of_pick(), owner)
        lane, position = np.append(own.lane, bins.lane[chosen]), np.append(own.position, bins.position[chosen])
        rank = np.append(np.zeros_like(own.lane) if own.rank is None else own.rank, rank)
        in_turn: Ints = np.argsort(owner, kind="stable")
        wave = Wave(lane[in_turn], position[in_turn], bounds_of(np.bincount(owner)), own.start, own.end, rank[in_turn])
        cut_off = unreachable(self._floor, wave, str, self._effort, needs_one=False)
        return np.unique(owner[in_turn][[*cut_off]]).tolist()


def quantity_of(pick: Pick) -> float:
    return 1.0 if pick.quantity is None else float(pick.quantity)


def _checked_count(candidates: int) -> int:
    if candidates > _MOST_CANDIDATES:
        raise too_large(
            "too many lists with a start or end of their own draw on items with many bins", "split the wave"
        )
    return candidates
