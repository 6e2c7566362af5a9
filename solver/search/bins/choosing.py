"""Each cart in turn gives its bins back and takes the best, by trying every way or by branch and bound."""

import functools
import math
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import compress

import numpy as np

from ... import engines
from ...effort import WORK_A_SECOND, Effort
from ...model.plan import Plan, best_of
from ...model.problem import Problem
from ...model.stock import NO_LIMIT, Takes
from ..completing import completed
from .needs import Needs
from .ways import NOTHING, Row, TooManyWays, Ways, distances_of_ways

_FEW_WAYS, _MOST_WAYS = 64, 3000  # All are tried: where branch and bound could do instead, and where not.
_MOST_STEPS = 5000
_USUAL_BRANCHING_SECONDS = 0.15  # Most lists are proven by then.
_SECONDS_A_CART, _SECONDS_A_WAY = 1e-3, 5e-5
_CARTS_WITH_ANY_WORK_LIMIT = 20


def with_best_bins(problem: Problem, plan: Plan, effort: Effort, *, briefly: bool = False) -> Plan:
    """Choose the bins of each cart that has no proof yet. Done `briefly`, hard cases are left for later."""
    first, sizes = plan.wave.first.tolist(), plan.wave.sizes
    pending = np.flatnonzero(~plan.has_best_bins & (sizes <= _MOST_STEPS)).tolist()
    if not pending or effort.left() < _SECONDS_A_CART:
        return plan
    draft, left = plan.as_draft(), problem.supply.left_after(plan.takes).tolist()
    has_best_bins, steps_to_come, changes = plan.has_best_bins.copy(), int(sizes[pending].sum()), {}
    work = None if effort.work is None else effort.work / len(pending)
    if work and problem.has_carts:
        pending = pending[
            : _CARTS_WITH_ANY_WORK_LIMIT + int(work * len(pending) / WORK_A_SECOND / _SECONDS_A_CART / 10)
        ]
    allowance = effort.proving_seconds if work else math.inf  # What a work limit leaves, by the carts' own counts.
    for cart in pending:
        seconds, share = min(effort.left(), allowance), sizes[cart] / steps_to_come
        if seconds < _SECONDS_A_CART:
            break
        # Most carts need less than an even share of the time, so each may take more.
        seconds = max(seconds * max(share, min(2 * share, 0.5)), 2 * _SECONDS_A_CART)
        limits = effort.part(seconds if effort.by_the_clock else effort.left(), None, seconds)
        takes = draft.takes.select(slice(first[cart], first[cart + 1])).rows()
        choice = _Choice(problem, plan, cart, takes, left)
        has_best_bins[cart] = choice.improve(limits, 0 if briefly else work)
        steps_to_come, allowance = steps_to_come - sizes[cart], allowance - choice.seconds
        if choice.takes is not takes:
            changes[cart] = choice.takes
    if changes:
        kept = draft.takes.select(~np.isin(plan.wave.list_of_pick(), [*changes]))
        changed = Takes.from_rows([row for each in changes.values() for row in each])
        found = completed(problem, draft._replace(takes=Takes(*map(np.append, kept, changed))), effort)
        if best_of(plan, found) is plan:
            return plan
        plan = found
    return replace(plan, has_best_bins=has_best_bins)


def can_branch(problem: Problem) -> bool:
    """Return whether the floor suits branch and bound, which also needs a walk without ranks."""
    return bool(problem.floor.grid and problem.floor.two_way)


class _Choice:
    """One cart's best takes so far."""

    def __init__(self, problem: Problem, plan: Plan, cart: int, takes: list[Row], left: list[int]) -> None:
        self._problem, self._left, self.takes = problem, left, takes
        self._walk = plan.wave.of_lists(np.array([cart]))[0]
        self._extra = float(self._walk.start["extra"][0] + self._walk.end["extra"][0])
        self._distance = float(plan.carts.distance[cart])
        self.seconds = _SECONDS_A_CART  # About how long the choice has taken, by its count of walks.
        self._has_ranks = self._walk.rank is not None and bool(np.ptp(self._walk.rank))

    def improve(self, effort: Effort, work: float | None) -> bool:
        """Look for better takes. Return whether the best are proven so, whatever the other carts were to take."""
        lines, may_branch = self._problem.lines, can_branch(self._problem) and not self._has_ranks
        most = min(_FEW_WAYS if may_branch else _MOST_WAYS, int(effort.planned_seconds / _SECONDS_A_WAY) + 1)
        runs = {(lines.first_option[line], lines.end_option[line]) for line, _, _ in self.takes}
        has_few_ways = math.prod([int(end - first) for first, end in runs]) <= most
        if not (may_branch or has_few_ways):
            return False
        self._needs = needs = Needs(self._problem, self.takes, self._left)
        capacity, wanted = self._problem.supply.capacity, needs.wanted_by_limit()
        is_unhindered = all(self._left[limit] >= min(most, capacity[limit]) for limit, most in wanted.items())
        is_proven = has_few_ways and needs.has_every_bin and self._try_every_way(most, effort)
        if may_branch and not is_proven:
            is_proven = self._branch(effort, work)
        if may_branch and not is_proven and self._problem.step_cost and needs.has_every_bin and not has_few_ways:
            is_proven = self._try_every_way(min(_MOST_WAYS, int(effort.planned_seconds / _SECONDS_A_WAY)), effort)
        needs.draw(self.takes)
        return is_proven and is_unhindered and needs.has_every_bin

    def _offer(self, takes: list[Row], distance: float) -> None:
        """Keep the quicker takes; of equals, those with fewer stops, and then fewer steps."""

        def cost(takes: list[Row], distance: float) -> tuple[float, int, int]:
            picks, length = self._problem.lines.picks, distance + self._problem.step_cost * len(takes)
            stops = {(self._needs.place[option], picks[line].rank) for line, option, _ in takes}
            return float(f"{length:.9g}"), len(stops), len(takes)

        if cost(takes, distance) < cost(self.takes, self._distance):
            self.takes, self._distance = takes, distance

    def _try_every_way(self, most: int, effort: Effort) -> bool:
        """Route every way to serve the lines, unless they are more than so many. Return whether that is a proof."""
        problem, needs, lines = self._problem, self._needs, self._problem.lines
        # Where steps cost nothing, lines that share their options and their rank are served as one.
        merged: dict[tuple[int, int], Counter[int]] = defaultdict(Counter)
        for line, _, amount in self.takes:
            merged[(line, 0) if problem.step_cost else (lines.first_option[line], lines.picks[line].rank)][line] += (
                amount
            )
        users: dict[int, list[int]] = defaultdict(list)
        for amounts in merged.values():
            line = next(iter(amounts))
            own = range(lines.first_option[line], lines.end_option[line])
            for limit in {limit for option in own for limit in needs.limits[option]} - {NO_LIMIT}:
                users[limit].append(amounts.total())
        contested = [limit for limit, wanted in users.items() if len(wanted) > 1 and sum(wanted) > self._left[limit]]
        listing = Ways(problem, self._left, contested, 4 * most + 3 * len(self.takes))
        try:
            by_line = [listing.to_serve(next(iter(amounts)), amounts.total()) for amounts in merged.values()]
            ways = functools.reduce(listing.combined, sorted(by_line, key=len), [NOTHING])
        except TooManyWays:
            return False
        seconds = len(ways) * float(engines.seconds_to_prove(problem.floor, self._walk)[0])
        if len(ways) > most or seconds > effort.left_to_prove() / 2:
            return False
        self.seconds += seconds + _SECONDS_A_WAY * len(ways)
        if not (routed := distances_of_ways(problem, ways, [int(lines.order[self.takes[0][0]])] * len(ways), effort)):
            return False
        costs = routed[0] + problem.step_cost * np.array([len(way.takes) for way in ways])
        for at in np.flatnonzero(costs <= costs.min() * (1 + 1e-9)).tolist():
            takes = [row for amounts in merged.values() for row in _shared_out(ways[at].takes, amounts)]
            self._offer(takes, float(routed[0][at]))
        return routed[1]

    def _branch(self, effort: Effort, work: float | None) -> bool:
        """Look for the shortest walk that passes enough stock. Return whether its takes are proven the quickest."""
        problem, needs = self._problem, self._needs
        demand, places = needs.as_demand(self._walk)
        if not (covering := engines.covering(problem.floor, demand, self._distance - self._extra)):
            return False
        walks = math.inf
        if work is not None:
            usual = 0 if problem.has_carts else _USUAL_BRANCHING_SECONDS
            seconds = min(usual + work / WORK_A_SECOND, effort.proving_seconds)
            walks = max(seconds, _SECONDS_A_CART) / covering.seconds_a_walk
        # It may find a walk that is only as short, whose places may then allow fewer stops.
        if (is_passed := covering.run(walks, math.inf, effort)) is not None:
            passed = set(compress(places, is_passed.tolist()))
            if takes := needs.served_from(needs.with_few_stops(passed)):
                self._offer(takes, covering.length + self._extra)
        self.seconds += covering.seconds
        is_shortest = covering.is_done and self._distance - self._extra <= covering.length * (1 + 1e-7) + 1e-9
        return is_shortest and (not problem.step_cost or len(self.takes) == needs.least_steps())


def _shared_out(takes: tuple[Row, ...], amounts: Counter[int]) -> list[Row]:
    """Divide among several lines what was drawn for them under the number of the first."""
    drawn, rows = {option: amount for line, option, amount in takes if line in amounts}, []
    for line, missing in amounts.most_common():
        whole = [option for option, amount in drawn.items() if amount >= missing]
        for option in (*whole[-1:], *drawn):
            if amount := min(missing, drawn[option]):
                rows.append((line, option, amount))
                drawn[option], missing = drawn[option] - amount, missing - amount
    return rows
