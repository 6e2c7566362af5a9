"""The course of the relocation: how it cools, how it prices time, and which of its states it keeps."""

import math

import numpy as np

from ...effort import DEFAULT_SECONDS, Effort
from ...model.evaluation import Score, evaluate
from ...model.plan import Draft, Plan, best_of
from ...model.problem import Problem
from ...model.times import Schedule
from ..completing import can_be_walked, completed
from ..deadlines import Deadlines
from ..insertion.legs import END, START, affordable_stops
from . import tuning
from .carts import Fleet, Snapshot, without_overloads
from .state import ENDS, WEIGHT, Weights, numbering_of
from .sweeps import sweep

_SECONDS_TO_START_A_STEP, _MOST_STEPS_ON_A_CART, _MOST_CELLS = 2e-6, 5000, 100_000_000
_RUSH_PRICE, _RUSH_PRICE_AT_FULL_HOLD = 1e3, 1e9  # In mean walks for an order.


def relocated(problem: Problem, plan: Plan, effort: Effort) -> Plan:
    """Choose carts, bins and turns together."""
    steps, longest = len(plan.wave.lane), plan.wave.longest
    if not steps or longest > _MOST_STEPS_ON_A_CART or longest * len(plan.wave) > _MOST_CELLS:
        return plan
    if effort.left() < _SECONDS_TO_START_A_STEP * steps:
        return plan
    numbering = numbering_of(problem)
    if not (stops := affordable_stops(problem.floor, numbering.places, effort)):
        return plan
    search = _Search(problem, plan, Fleet(problem, plan, numbering, stops, effort), effort.seed)
    draft = search.run(effort.part(effort.left(), effort.work))
    return best_of(completed(problem, draft, effort), plan) if can_be_walked(problem, draft, effort) else plan


class _Search:
    def __init__(self, problem: Problem, plan: Plan, fleet: Fleet, seed: int) -> None:
        self._problem, self._fleet, self.sweeps = problem, fleet, 0
        self._deadlines, carts = None, len(fleet.state.tours)
        if problem.has_due_times:
            self._deadlines = Deadlines(problem, carts, seed, tuning.FIRST_WEIGHT)
            self._deadlines.follow(plan, fleet.numbers)
            self._deadlines.moves_a_cart = tuning.MOVES_A_CART
        self._delays, self._lateness = np.zeros(carts), 0.0
        slots_with_choice = np.count_nonzero(problem.line_has_choice[fleet.state.slots["line"]])
        # A redraw is begun at any slot, and comes to nothing at one that is unused or has no choice.
        self._redraws = math.ceil(tuning.REDRAWS_A_LINE * len(fleet.state.slots)) if slots_with_choice else 0
        self._best: tuple[Score, Snapshot, Schedule | None] | None = None

    def run(self, effort: Effort) -> Draft:
        problem, fleet = self._problem, self._fleet
        most = self._most_sweeps(effort)
        size = len(problem) + len(fleet.state.slots)
        in_a_slice = min(1 + tuning.PICKS_IN_A_SLICE // size, 1 + most // tuning.TEMPERATURE_STEPS)
        rerouted, progress, overload = 0, 0.0, tuning.FIRST_OVERLOAD
        self._review(0.0)
        while self.sweeps < most and (left := effort.left()) > 0:
            before, progress = (
                progress,
                max(self.sweeps / most, 1 - left / effort.seconds if effort.by_the_clock else 0),
            )
            if rerouted < int(progress * tuning.REROUTINGS) and self.sweeps > (rerouted + 1) * tuning.SWEEPS_TO_REROUTE:
                rerouted += 1
                seconds = tuning.REROUTING_SHARE * effort.planned_seconds
                fleet.reroute(effort.part(seconds if effort.by_the_clock else left, size, seconds))
            sweep(fleet.legs, fleet.tables, fleet.state, self._weights(progress, overload), in_a_slice)
            self.sweeps += in_a_slice
            is_feasible = self._review(progress)
            if progress > tuning.SETTLING_FROM:
                step = (
                    tuning.OVERLOAD_GROWTH * (progress - max(before, tuning.SETTLING_FROM)) / (1 - tuning.SETTLING_FROM)
                )
                overload *= math.exp(-2 * step if is_feasible else step)
                if self._best is None and progress > tuning.URGENT_FROM:
                    overload = min(3 * overload, tuning.MOST_OVERLOAD_COST)
        for _ in range(tuning.LAST_SWEEPS):
            if self._best is None:
                overload = max(10 * overload, tuning.LAST_OVERLOAD)
                sweep(fleet.legs, fleet.tables, fleet.state, self._weights(1.0, overload), 1)
                self._review(1.0)
        return self._draft()

    def _most_sweeps(self, effort: Effort) -> int:
        count, has_carts = len(self._problem), self._problem.has_carts
        if effort.work:
            work = tuning.WORK_AN_OFFER * count + tuning.WORK_A_REDRAW * self._redraws if has_carts else self._redraws
            return max(effort.work // work, 1)
        enough = (
            tuning.SWEEPS_AN_ORDER * count
            if has_carts
            else tuning.REDRAWS_AN_OPTION * len(self._fleet.tables.options) / self._redraws
        )
        return int(enough * max(effort.seconds / DEFAULT_SECONDS, 1))

    def _review(self, progress: float) -> bool:
        """Schedule the carts and price time anew. Keep the state if it is the best. Return whether it may be kept."""
        fleet, deadlines = self._fleet, self._deadlines
        is_feasible = (progress > tuning.SETTLING_FROM or not self._problem.has_carts) and not fleet.overloaded().any()
        if not (is_feasible or deadlines):
            return False
        carts, is_used = fleet.estimate(tuning.MARGIN if deadlines else 0.0)
        if deadlines:
            deadlines.tolerated = (
                tuning.LATE_WHILE_WARM * len(self._problem) * max(1 - progress / tuning.SETTLING_FROM, 0)
            )
            score = deadlines.review(carts, is_used)
            self._delays += (1 - tuning.DELAY_MEMORY) * (deadlines.orders_delayed() - self._delays)
            weight = 1 + deadlines.weight * self._delays
            mean = weight[is_used].mean()
            fleet.state.by_cart[WEIGHT], fleet.state.by_cart[ENDS], self._lateness = (
                weight / mean,
                deadlines.ends,
                deadlines.weight / mean,
            )
        else:
            score = evaluate(self._problem, carts, None).score
        if is_feasible and (self._best is None or score < self._best[0]):
            self._best = score, fleet.snapshot(), deadlines.schedule if deadlines else None
        return is_feasible

    def _weights(self, progress: float, overload: float) -> Weights:
        problem, legs, walk = self._problem, self._fleet.legs, self._fleet.mean_walk()
        settling = max(progress - tuning.SETTLING_FROM, 0) / (1 - tuning.SETTLING_FROM)
        quench, hold = 1 - tuning.QUENCH * settling, self._deadlines.rush_hold if self._deadlines else 1.0
        size = len(problem.lines.order) / problem.fewest_carts / 20
        extra = problem.floor.depot.extra + problem.floor.end.extra
        return Weights(
            temperature=walk
            * size ** math.log(tuning.SIZE_HEAT)
            * quench
            * tuning.WARM
            * (tuning.COOL / tuning.WARM) ** progress,
            bins_temperature=self._fleet.mean_leg()
            * size ** math.log(tuning.SIZE_BINS)
            * quench
            * tuning.BINS_WARM
            * (tuning.BINS_COOL / tuning.BINS_WARM) ** progress,
            pull=tuning.PULL * (1 - progress) ** tuning.PULL_FADING,
            stiffness=walk * tuning.STIFFNESS,
            price_pace=tuning.PRICE_PACE,
            most_price_fall=tuning.MOST_PRICE_FALL,
            most_overload=tuning.MOST_OVERLOAD,
            overload=walk * overload * (settling > 0),
            slack=walk * tuning.SLACK,
            lateness=self._lateness * (problem.pace.speed if problem.pace else 0.0) / legs.unit,
            rush=walk * (_RUSH_PRICE_AT_FULL_HOLD if hold == 1 else _RUSH_PRICE * hold),
            opening=(problem.route_cost + extra) / legs.unit + float(legs.onward[START, END]),
            step=max(problem.step_cost / legs.unit, 1.0),
            redraws=self._redraws,
            run_goes_on=tuning.RUN_GOES_ON if problem.has_carts else tuning.RUN_IN_LISTS_GOES_ON,
            window=tuning.WINDOW,
            rival_yields=tuning.RIVAL_YIELDS,
        )

    def _draft(self) -> Draft:
        """Make a draft of the best state; or of the last, mended, where time ran out before any kept its limits."""
        if self._best is None:
            draft = self._fleet.draft_of(self._fleet.snapshot())
            return draft._replace(cart_of=without_overloads(self._problem, draft.cart_of))
        return self._fleet.draft_of(self._best[1])._replace(schedule=self._best[2])
