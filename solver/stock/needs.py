"""What one walk needs of each item, and the bins that could serve it."""

import heapq
import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from decimal import Decimal
from itertools import islice, product
from typing import NamedTuple

import numpy as np

from ...schemas import Pick
from ..engines import Demand
from ..jit import Records
from ..wave import Wave
from .inventory import ROUNDING, Inventory
from .visits import OWN_PLACE, Visit, exact

Place = tuple[int, float]
Choice = Sequence[Sequence[int]]  # For each need, its bins in the order in which they are drawn on.

_MOST_BINS = 500  # For one need, beside those that it has. The nearest to the depot are taken.


class Need(NamedTuple):
    """The lines of one item and one rank."""

    lines: list[tuple[Pick, int]]  # Each with its owner.
    quantity: Decimal
    bins: list[int]


class Needs:
    def __init__(self, inventory: Inventory, visits: Sequence[Visit], barred: Collection[int]) -> None:
        """These visits serve the walk, and have been put back."""
        self._inventory, self.fixed = inventory, [each for each in visits if each.bin == OWN_PLACE]
        by_need: dict[tuple[str | None, int], list[Visit]] = defaultdict(list)
        for visit in visits:
            if visit.bin != OWN_PLACE:
                by_need[visit.pick.sku, visit.pick.rank].append(visit)
        self.all: list[Need] = []
        self.has_every_bin = True
        for (sku, _), own in by_need.items():
            bins = list(islice((each for each in inventory.bins_of(sku) if each not in barred), _MOST_BINS + 1))
            self.has_every_bin &= len(bins) <= _MOST_BINS
            lines = list({(each.owner, each.pick.id): (each.pick, each.owner) for each in own}.values())
            quantity = sum((each.quantity for each in own), Decimal(0))
            self.all.append(Need(lines, quantity, list(dict.fromkeys(bins + [each.bin for each in own]))))
        self.share_bins = len({sku for sku, _ in by_need}) < len(by_need)
        self.has_ranks = len({each.pick.rank for each in visits}) > 1

    def served(self, choice: Choice) -> list[Visit] | None:
        """The visits, which are not taken yet; or None if those bins hold too little."""
        inventory, visits = self._inventory, list[Visit]()
        is_served = True
        for need, bins in zip(self.all, choice, strict=True):
            for pick, owner in need.lines:
                # A bin that holds the whole line saves a step.
                whole = [each for each in bins if inventory.left[each] >= exact(pick.quantity)] if len(bins) > 1 else ()
                drawn = inventory.draw(pick, owner, [*whole[-1:], *bins])
                visits += drawn
                is_served &= bool(drawn)
        inventory.put_back(visits)
        return self.fixed + visits if is_served else None

    def every_choice(self, most: int) -> list[Choice] | None:
        """Those from which no bin could be left out; or None if there are more than so many."""
        covers, count = list[list[list[int]]](), 1
        for need in self.all:
            covers.append(list(islice(self._covers(need), most + 1)))
            count *= len(covers[-1])
            if count > most:
                return None
        return list(product(*covers))

    def _covers(self, need: Need) -> Iterator[list[int]]:
        left = self._inventory.left
        bins, enough = sorted(need.bins, key=left.__getitem__, reverse=True), need.quantity * (1 - ROUNDING)
        beyond = [Decimal(0)]  # What the last so many bins hold.
        for each in reversed(bins):
            beyond.append(beyond[-1] + left[each])
        pending: list[tuple[int, list[int], Decimal]] = [(0, [], Decimal(0))]
        while pending:
            at, chosen, held = pending.pop()
            if held >= enough:
                yield chosen
            elif held + beyond[len(bins) - at] >= enough:
                pending += [(at + 1, chosen, held), (at + 1, [*chosen, bins[at]], held + left[bins[at]])]

    def demand(self, start: Records, end: Records) -> tuple[Demand, list[Place]]:
        shares: dict[tuple[Place, int], float] = defaultdict(float)
        for item, need in enumerate(self.all):
            for each in need.bins:
                shares[self._inventory.place[each], item] += float(self._inventory.left[each] / need.quantity)
        for item, place in enumerate({(each.lane, each.position) for each in self.fixed}, len(self.all)):
            shares[place, item] = 1.0
        number = {place: at for at, place in enumerate(dict.fromkeys(place for place, _ in shares))}
        lane, position = np.array([lane for lane, _ in number]), np.array([y for _, y in number], np.float64)
        places = Wave(lane, position, np.array([0, len(number)]), start, end)
        of_bin, items = np.array([number[place] for place, _ in shares]), np.array([item for _, item in shares])
        return Demand(places, of_bin, items, np.minimum([*shares.values()], 1)), [*number]

    def with_few_stops(self, passed: Collection[Place]) -> Choice:
        """Of the places that a walk passes, stop at the one that serves most of what is missing, again and again."""
        place_of, left = self._inventory.place, self._inventory.left
        held: dict[Place, dict[int, float]] = defaultdict(lambda: defaultdict(float))
        for item, need in enumerate(self.all):
            for each in (each for each in need.bins if place_of[each] in passed):
                held[place_of[each]][item] += float(left[each] / need.quantity)
        missing, fixed = [1 - float(ROUNDING)] * len(self.all), {(each.lane, each.position) for each in self.fixed}

        def gain(place: Place) -> float:
            return sum([min(share, missing[item]) for item, share in held[place].items() if missing[item] > 0])

        stops, waiting = [], sorted((-math.inf if place in fixed else -gain(place), place) for place in held)
        while waiting:
            _, place = heapq.heappop(waiting)
            if place not in fixed and waiting and -gain(place) > waiting[0][0]:
                heapq.heappush(waiting, (-gain(place), place))
            elif gain(place):
                stops.append(place)
                for item, share in held[place].items():
                    missing[item] -= share
        for place in reversed(stops.copy()):
            if place not in fixed and all(missing[item] + share <= 0 for item, share in held[place].items()):
                stops.remove(place)
                for item, share in held[place].items():
                    missing[item] += share
        kept = set(stops)
        return [
            sorted((x for x in need.bins if place_of[x] in kept), key=left.__getitem__, reverse=True)
            for need in self.all
        ]
