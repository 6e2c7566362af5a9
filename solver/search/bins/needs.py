"""What one cart needs of each item, and the bins that could serve it."""

import heapq
import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ...engines import Demand
from ...model.problem import Problem
from ...model.stock import QUOTA
from ...wave import Wave
from .ways import Row

Place = tuple[int, float]

_MOST_BINS = 500  # For one need, beside those that it has. The nearest to the depot are taken.
_ENOUGH = 1e-10


class Need(NamedTuple):
    """What a cart draws on one quota, for lines that have the same options."""

    amounts: dict[int, int]  # By line.
    options: list[int]  # Those of the quota,
    all_options: list[int]  # and of any.

    @property
    def amount(self) -> int:
        return sum(self.amounts.values())


class Needs:
    """While this is in use, the cart's own takes are back in the stock."""

    def __init__(self, problem: Problem, takes: Sequence[Row], left: list[int]) -> None:
        self._left, self.has_every_bin = left, True
        lines, options = problem.lines, problem.supply.options
        self.limits: dict[int, list[int]] = {}  # By option.
        self.place: dict[int, Place] = {}
        needs: dict[tuple[int, int], Need] = {}
        for line, option, amount in takes:
            first, end = int(lines.first_option[line]), int(lines.end_option[line])
            key = first, int(options.limits[option, QUOTA])
            if key not in needs:
                every = self._look_up(problem, range(first, min(end, first + _MOST_BINS)))
                needs[key] = Need(defaultdict(int), [x for x in every if self.limits[x][QUOTA] == key[1]], every)
                self.has_every_bin &= end - first <= _MOST_BINS
            if option - first >= _MOST_BINS and option not in needs[key].options:
                needs[key].options.extend(self._look_up(problem, range(option, option + 1)))
            needs[key].amounts[line] += amount
        self.all = list(needs.values())
        self.draw(takes, -1)

    def _look_up(self, problem: Problem, numbers: range) -> list[int]:
        options, own = problem.supply.options, slice(numbers.start, numbers.stop)
        self.limits.update(zip(numbers, options.limits[own].tolist(), strict=True))
        self.place.update(
            zip(numbers, zip(options.lane[own].tolist(), options.position[own].tolist(), strict=True), strict=True)
        )
        return [*numbers]

    def draw(self, takes: Iterable[Row], sign: int = 1) -> None:
        """Draw these takes from the stock, or with a sign of -1 give them back."""
        for _, option, amount in takes:
            for limit in self.limits[option]:
                self._left[limit] -= sign * amount

    def available(self, option: int) -> int:
        return min(map(self._left.__getitem__, self.limits[option]))

    def wanted_by_limit(self) -> dict[int, int]:
        """Return the most that the cart could draw on each limit."""
        wanted: dict[int, int] = defaultdict(int)
        for need in self.all:
            for limit in {limit for option in need.all_options for limit in self.limits[option]}:
                wanted[limit] += need.amount
        return wanted

    def least_steps(self) -> int:
        """Return a number of steps that no choice of bins goes below."""
        steps: dict[int, int] = {}
        for need in self.all:
            held = np.cumsum(sorted(map(self.available, need.options), reverse=True))
            for line, amount in need.amounts.items():
                # A line that draws on two quotas could do with one, if another line took its place there.
                steps[line] = 1 if line in steps else 1 + int(np.searchsorted(held, amount))
        has_two_quotas = sum(len(need.amounts) for need in self.all) > len(steps)
        return len(steps) if has_two_quotas else sum(steps.values())

    def served_from(self, choice: Sequence[Sequence[int]]) -> list[Row] | None:
        """Serve each need from its chosen options in turn, and return the takes; or None if they hold too little."""
        takes, is_served = list[Row](), True
        for need, options in zip(self.all, choice, strict=True):
            for line, missing in sorted(need.amounts.items(), key=lambda each: -each[1]):
                # A bin that holds the whole line saves a step.
                whole = [each for each in options if self.available(each) >= missing]
                for option in (*whole[-1:], *options):
                    if amount := min(missing, self.available(option)):
                        takes.append((line, option, amount))
                        self.draw(takes[-1:])
                        missing -= amount
                is_served &= not missing
        self.draw(takes, -1)
        return takes if is_served else None

    def _shares(self) -> dict[Place, dict[int, float]]:
        """Return, by place and need, the share of the need that the place holds."""
        shares: dict[Place, dict[int, float]] = defaultdict(lambda: defaultdict(float))
        for number, need in enumerate(self.all):
            amount = need.amount
            for option in need.options:
                if available := self.available(option):
                    shares[self.place[option]][number] += min(available / amount, 1.0)
        return shares

    def as_demand(self, walk: Wave) -> tuple[Demand, list[Place]]:
        """Describe the needs to the engine that proves a choice, for a walk that starts and ends as this one does."""
        shares = self._shares()
        lane, position = np.array([lane for lane, _ in shares]), np.array([y for _, y in shares], np.float64)
        places = Wave(lane, position, np.array([0, len(shares)]), walk.start, walk.end)
        place = np.arange(len(shares)).repeat([len(each) for each in shares.values()])
        need = np.array([need for each in shares.values() for need in each])
        share = np.minimum([share for each in shares.values() for share in each.values()], 1.0)
        return Demand(places, place, need, share), [*shares]

    def with_few_stops(self, passed: Collection[Place]) -> list[list[int]]:
        """Choose options among the places that a walk passes, each time the one that serves most of what is missing."""
        held = {place: shares for place, shares in self._shares().items() if place in passed}
        missing = [1 - _ENOUGH] * len(self.all)
        forced = {self.place[need.options[0]] for need in self.all if len(need.options) == 1}

        def gain(place: Place) -> float:
            return sum([min(share, missing[need]) for need, share in held[place].items() if missing[need] > 0])

        stops, waiting = [], sorted((-math.inf if place in forced else -gain(place), place) for place in held)
        while waiting:
            _, place = heapq.heappop(waiting)
            if place not in forced and waiting and -gain(place) > waiting[0][0]:
                heapq.heappush(waiting, (-gain(place), place))
            elif gain(place):
                stops.append(place)
                for need, share in held[place].items():
                    missing[need] -= share
        for place in reversed(stops.copy()):
            if all(missing[need] + share <= 0 for need, share in held[place].items()):
                stops.remove(place)
                for need, share in held[place].items():
                    missing[need] += share
        kept = set(stops)
        return [
            sorted((x for x in need.options if self.place[x] in kept), key=self.available, reverse=True)
            for need in self.all
        ]
