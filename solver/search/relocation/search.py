"""The course of the relocation: how it cools, how it prices time, and which of its states it keeps."""

import math
from typing import NamedTuple

import numpy as np

from ...effort import DEFAULT_SECONDS, Effort
from ...jit import Flags
from ...model.evaluation import Carts, Score, evaluate
from ...model.plan import Draft, Plan
from ...model.problem import Problem
from ...model.times import Schedule
from ..completing import better_of, can_be_walked, completed
from ..deadlines import FIRM_HOLD, Deadlines
from ..insertion.legs import END, START, affordable_stops
from ..scheduling.jobs import TO_THE_FIRST_FREE
from . import tuning
from .carts import Fleet, Snapshot, without_overloads
from .state import ENDS, LATEST_BEGIN, WEIGHT, Weights, numbering_of
from .sweeps import sweep

_SECONDS_TO_START_A_STEP = 2e-6
_MOST_STEPS_ON_A_CART, _MOST_CELLS = 5000, 6_000_000  # Every cart has room for the longest tour, at 32 bytes a cell.
_RUSH_PRICE, _RUSH_PRICE_AT_FULL_HOLD = 1e3, 1e9  # In mean walks for an order.


def relocated(problem: Problem, plan: Plan, effort: Effort, *, keeps_carts: bool = False) -> Plan:
    """Choose carts, bins and turns together; or only the bins and the turns."""
    return better_of(problem, relocated_for_better_or_worse(problem, plan, effort, keeps_carts), plan, effort)


def relocated_for_better_or_worse(problem: Problem, plan: Plan, effort: Effort, keeps_carts: bool = False) -> Plan:
    """Return what the search finds, though it may be quicker than the plan and yet lose to it on an earlier aim."""
    steps, longest = len(plan.wave.lane), plan.wave.longest
    if not steps or longest > _MOST_STEPS_ON_A_CART or longest * len(plan.wave) > _MOST_CELLS:
        return plan
    if effort.left() < _SECONDS_TO_START_A_STEP * steps:
        return plan
    numbering = numbering_of(problem)
    if not (stops := affordable_stops(problem.floor, numbering.places, effort)):
        return plan
    fleet = Fleet(problem, plan, numbering, stops, effort)
    if keeps_carts:
        fleet.keep_orders_on_their_carts()
    search = _RelocationSearch(problem, plan, fleet, effort.seed)
    draft = search.run(effort.part(effort.left(), effort.work))
    return completed(problem, draft, effort) if can_be_walked(problem, draft, effort) else plan


class _BestSnapshot(NamedTuple):
    score: Score
    snapshot: Snapshot
    schedule: Schedule | None


class _RelocationSearch:
    def __init__(self, problem: Problem, plan: Plan, fleet: Fleet, seed: int) -> None:
        self._problem, self._fleet, self._tuning, self.sweeps = problem, fleet, fleet.tuning, 0
        self._deadlines, carts = None, len(fleet.state.tours)
        if problem.is_timed:
            self._deadlines = Deadlines(problem, carts, seed, tuning.FIRST_WEIGHT)
            self._deadlines.follow(plan, fleet.numbers)
        self._orders_delayed, self._lateness_weight, self._buffer = np.zeros(carts), 0.0, 0.0
        # A redraw is begun at any slot, and comes to nothing at one that is unused or has no choice.
        self._redraws = math.ceil(tuning.REDRAWS_A_LINE * len(fleet.state.slots)) * problem.has_choice_of_bins
        self._overload, self._settling_from = tuning.FIRST_OVERLOAD, fleet.tuning.settling_from
        self._share_late = 0.0
        self._best: _BestSnapshot | None = None

    def run(self, effort: Effort) -> Draft:
        fleet, most = self._fleet, self._most_sweeps(effort)
        size = len(self._problem) + len(fleet.state.slots)
        in_a_slice = 1 + min(tuning.PICKS_IN_A_SLICE // size, most // tuning.TEMPERATURE_STEPS)
        rerouted, progress = 0, 0.0
        self._review(progress)
        while self.sweeps < most and (left := effort.left()) > 0:
            settled = self._settled(progress)
            progress = max(self.sweeps / most, 1 - left / effort.seconds if effort.by_the_clock else 0)
            if self.sweeps and progress < self._settling_from:
                self._settling_from = max(
                    min(self._tuning.settling_from, 1 - tuning.SWEEPS_TO_SETTLE * progress / self.sweeps), 1e-9
                )
            if rerouted < min(int(progress * tuning.REROUTINGS), self.sweeps // tuning.SWEEPS_TO_REROUTE):
                rerouted, seconds = rerouted + 1, tuning.REROUTING_SHARE * effort.planned_seconds
                fleet.reroute(effort.part(seconds if effort.by_the_clock else left, size, seconds))
            is_feasible = self._sweep(progress, in_a_slice)
            step = tuning.OVERLOAD_GROWTH * (self._settled(progress) - settled)
            self._overload *= math.exp(-2 * step if is_feasible else step)
            if self._best is None and progress > tuning.URGENT_FROM:
                self._overload = min(3 * self._overload, tuning.MOST_OVERLOAD_COST)
        for _ in range(tuning.LAST_SWEEPS):
            if self._best is None:
                self._overload = max(10 * self._overload, tuning.LAST_OVERLOAD)
                self._sweep(1.0, 1)
        return self._draft()

    def _most_sweeps(self, effort: Effort) -> int:
        if not self._problem.has_carts:
            enough = tuning.REDRAWS_AN_OPTION * len(self._fleet.tables.options) / self._redraws
            work_a_sweep = self._redraws
        else:
            enough = tuning.SWEEPS_AN_ORDER * len(self._problem)
            work_a_sweep = tuning.WORK_AN_OFFER * len(self._problem) + tuning.WORK_A_REDRAW * self._redraws
        sweeps = effort.work // work_a_sweep if effort.work else enough * max(effort.seconds / DEFAULT_SECONDS, 1)
        return max(int(sweeps), 1)

    def _settled(self, progress: float) -> float:
        """Return how far the driving out of overloads has come, from 0 to 1."""
        return max(progress - self._settling_from, 0) / (1 - self._settling_from)

    def _sweep(self, progress: float, sweeps: int) -> bool:
        sweep(self._fleet.legs, self._fleet.tables, self._fleet.state, self._weights(progress), sweeps)
        self.sweeps += sweeps
        return self._review(progress)

    def _review(self, progress: float) -> bool:
        """Score the state, and keep it if it is the best. Return whether it may be kept."""
        fleet, deadlines = self._fleet, self._deadlines
        is_feasible = (self._settled(progress) > 0 or not self._problem.has_carts) and not fleet.overloaded().any()
        if deadlines:
            score = self._price_time(deadlines, progress, *fleet.estimate(tuning.MARGIN))
        elif is_feasible:
            score = evaluate(self._problem, fleet.estimate(0.0)[0], None).score
        if is_feasible and (self._best is None or score < self._best.score):
            self._best = _BestSnapshot(score, fleet.snapshot(), deadlines.schedule if deadlines else None)
        return is_feasible

    def _price_time(self, deadlines: Deadlines, progress: float, carts: Carts, is_used: Flags) -> Score:
        """Schedule the carts, and weigh each one's length by the late orders that it delays."""
        tolerated = tuning.LATE_WHILE_WARM * len(self._problem) * max(1 - progress / self._settling_from, 0)
        deadlines.most_weight = tuning.WARM_WEIGHT * (tuning.COOL_WEIGHT / tuning.WARM_WEIGHT) ** progress
        score, by_cart = deadlines.review(carts, is_used, tolerated), self._fleet.state.by_cart
        # Driving the overloads out makes carts later. So time is put by beforehand, as far as that makes nothing late.
        is_late = deadlines.late_orders > tolerated
        if not self._settled(progress):
            self._buffer = max(self._buffer + (-tuning.BUFFER_FALL if is_late else tuning.BUFFER_RISE), 0.0)
        elif deadlines.late_orders and self._buffer:
            self._buffer += tuning.BUFFER_RISE
        self._buffer = min(self._buffer, tuning.MOST_BUFFER * (1 + self._settled(progress)))
        if self._buffer:
            deadlines.weight = deadlines.most_weight
        ends = deadlines.ends + self._buffer * (deadlines.ends - deadlines.begins)[is_used].mean()
        self._orders_delayed += (1 - tuning.DELAY_MEMORY) * (
            deadlines.orders_delayed(tuning.OWN_SHARE) - self._orders_delayed
        )
        self._share_late += (deadlines.late_orders / len(self._problem) - self._share_late) / 4
        weight = 1 + deadlines.weight * self._orders_delayed
        mean = float(weight[is_used].mean())
        by_cart[WEIGHT], by_cart[ENDS], self._lateness_weight = (
            weight / mean,
            ends,
            deadlines.weight / mean,
        )
        if self._problem.has_releases:
            by_cart[LATEST_BEGIN] = deadlines.leeway().latest_begin
        return score

    def _weights(self, progress: float) -> Weights:
        problem, tuned, legs, walk = self._problem, self._tuning, self._fleet.legs, self._fleet.mean_walk()
        settled, hold = self._settled(progress), self._deadlines.rush_hold if self._deadlines else 1.0
        for_bins = (tuning.BINS_WARM, tuning.BINS_COOL) if problem.has_carts else (tuning.LISTS_WARM, tuning.LISTS_COOL)
        extra = problem.floor.depot.extra + problem.floor.end.extra

        def heat(warm: float, cool: float) -> float:
            return warm * (cool / warm) ** progress * (1 - tuning.QUENCH * settled)

        return Weights(
            temperature=walk * heat(tuned.warm, tuned.cool),
            bins_temperature=self._fleet.mean_leg() * heat(*for_bins),
            pull=tuned.pull * problem.has_carts * (1 - progress) ** tuning.PULL_FADING,
            stiffness=walk * tuned.stiffness * (1 + tuning.STIFFENING * min(self._share_late / tuning.MANY_LATE, 1)),
            price_pace=tuning.PRICE_PACE,
            most_price_fall=tuned.most_price_fall,
            most_overload=tuning.MOST_OVERLOAD,
            overload=walk * self._overload * (settled > 0),
            slack=walk * tuned.slack,
            lateness=self._lateness_weight * (problem.pace.speed if problem.pace else 0.0) / legs.unit,
            rush=walk * (_RUSH_PRICE_AT_FULL_HOLD if hold > FIRM_HOLD else _RUSH_PRICE * hold),
            opening=(problem.route_cost + extra) / legs.unit + float(legs.onward[START, END]),
            step=max(problem.step_cost / legs.unit, 1.0),  # Of equal walks, that with fewer steps wins.
            redraws=self._redraws,
            run_goes_on=tuning.RUN_GOES_ON,
            rival_yields=tuning.RIVAL_YIELDS,
            window=tuning.WINDOW,
        )

    def _draft(self) -> Draft:
        """Make a draft of the best state; or of the last, mended, where time ran out before any kept its limits."""
        if self._best:
            return self._fleet.draft_of(self._best.snapshot)._replace(schedule=self._best.schedule)
        draft, schedule = self._fleet.draft_of(self._fleet.snapshot()), None
        cart_of = without_overloads(self._problem, draft.cart_of)
        if self._deadlines:
            begins = np.full(cart_of.max() + 1, np.inf)
            np.minimum.at(begins, cart_of, self._deadlines.begins[draft.cart_of])
            schedule = Schedule(np.argsort(begins, kind="stable"), np.full(len(begins), TO_THE_FIRST_FREE))
        return draft._replace(cart_of=cart_of, schedule=schedule)
