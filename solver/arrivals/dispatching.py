"""Which carts go now.

The more orders are open, the better the carts that can be made of them. So pickers wait for as long as all the work
that is due by any time, open or still to come, fits the crew's time with its margins. Once it does not, they take
the carts that walk least beside what such orders usually cost. The awkward orders stay, for better company to come.
"""

from dataclasses import replace

import numpy as np

from ...schemas import Arrivals
from .. import engines
from ..effort import Effort
from ..jit import Flags, Floats, Ints
from ..model.evaluation import evaluate, releases_of, rush_flags
from ..model.plan import Plan
from ..model.problem import Problem
from ..model.times import Schedule
from ..search.scheduling.jobs import handed_out, jobs_of
from ..search.strategy import improved
from .forecast import Forecast
from .margins import BETWEEN_CALLS, with_margins, working_time

RESERVE = 1.0  # Each picker keeps so many routes' time in reserve, since routes do not pack a deadline exactly.
AMPLE_CARTS = 60  # With orders for so many carts open, waiting gains next to nothing.
GATHERED_CARTS, GATHERING_POWER = 25, 0.18  # An order's walk shrinks by this power of the orders that are open.
THIN = 0.7  # A cart that is less full goes only when it must.
LINE_POWER, PATIENCE, GOOD, LEAST_CARTS, OWN_LEAD = 0.4, 0.2, 0.0, 10, 3.0
_MOST_TIMES, _CARTS_TRIED, _MOST_TRIALS = 64, 8, 60
_MEASURING_SHARE = 0.01


def dispatched(
    problem: Problem, first: Plan, arrivals: Arrivals, effort: Effort, seconds_to_prepare: float
) -> tuple[Problem, Plan]:
    """Plan the open orders, and hold back the carts that should wait.

    The problem that comes back with the plan releases those carts' orders later.
    """
    assert first.schedule
    forecast = Forecast(problem, arrivals)
    cautious = with_margins(problem, first, forecast)
    plan = improved(cautious, first.with_schedule(cautious, first.schedule), effort, seconds_to_prepare)
    assert plan.schedule
    if forecast.expects_more:
        schedule, waits = _Decision(problem, cautious, plan, forecast, effort).made()
        release = np.maximum(problem.orders.release, waits[plan.carts.cart_of])
        problem = replace(problem, orders=problem.orders._replace(release=release))
    else:
        schedule = plan.schedule
    return problem, replace(plan.with_schedule(problem, _with_all_that_fit(problem, plan, schedule)), is_optimal=False)


def _with_all_that_fit(problem: Problem, plan: Plan, schedule: Schedule) -> Schedule:
    """Keep the cautious schedule, unless it leaves out orders that fit a shift at the true pace."""
    unassigned = evaluate(problem, plan.carts, schedule).score.unassigned
    if not unassigned:
        return schedule
    anew = handed_out(jobs_of(problem, plan.carts), schedule.sequence)
    return anew if evaluate(problem, plan.carts, anew).score.unassigned < unassigned else schedule


class _Decision:
    """The plan is one for the cautious problem, so its durations include the overrun."""

    def __init__(self, problem: Problem, cautious: Problem, plan: Plan, forecast: Forecast, effort: Effort) -> None:
        assert problem.crew and cautious.pace
        self._problem, self._cautious, self._plan, self._forecast = problem, cautious, plan, forecast
        self._shifts, self._cart_of, self._duration = problem.crew.shifts, plan.carts.cart_of, plan.evaluation.duration
        # An order that has no due time is picked when no more come.
        self._due = np.where(
            np.isfinite(problem.orders.due),
            problem.latest_ends,
            np.minimum(problem.latest_ends, forecast.until + forecast.notice),
        )
        self._cart_due = np.full(len(self._duration), np.inf)
        np.minimum.at(self._cart_due, self._cart_of, self._due)
        self._fill = np.max([np.bincount(self._cart_of, share) for share in problem.orders.share.T], axis=0)
        self._walk = _usual_walks(problem, plan, effort) / cautious.pace.speed
        self._handling = cautious.pace.seconds_per_line * np.diff(problem.orders.first_line)
        self._handling += (
            cautious.pace.seconds_per_route * problem.orders.share.max(axis=1) / self._fill.max().clip(1e-9)
        )

    def made(self) -> tuple[Schedule, Floats]:
        """Return the schedule, and by cart how long it is held back."""
        assert self._plan.schedule
        pressed_by, slack = self._pressure()
        must_go = rush_flags(self._problem, self._plan.carts) | self._cannot_wait()
        # An order that can wait for many more is likely to find better company than it has now.
        company = len(self._due) / (
            len(self._due) + self._forecast.orders_before(self._due - OWN_LEAD * self._duration.mean())
        )
        excess = self._duration - np.bincount(self._cart_of, self._walk * company**PATIENCE + self._handling)
        is_full = (self._fill >= THIN * self._fill.max()) & (self._fill >= THIN / 2)
        is_good = (excess < -GOOD * self._walk.sum() / len(excess)) & (self._fill.sum() >= LEAST_CARTS)
        may_go = must_go | (is_full & ((self._cart_due <= pressed_by) | is_good))
        schedule = self._with_best_first(may_go & (releases_of(self._problem, self._plan.carts) == 0), excess)
        latest = (self._cart_due - self._plan.evaluation.ends).min()
        return schedule, np.where(may_go, 0.0, np.clip(min(slack, latest), BETWEEN_CALLS, 15 * BETWEEN_CALLS))

    def _pressure(self) -> tuple[float, float]:
        """Return the first time whose work leaves no room to wait, or minus infinity; and how long all could wait."""
        forecast, due, cost = self._forecast, self._due, self._walk + self._handling
        times = np.unique(
            np.append(due, min(max(forecast.until + forecast.notice, due.max()), self._shifts.until.max()))
        )
        times = times[np.unique(np.linspace(0, len(times) - 1, _MOST_TIMES).round().astype(np.int64))]
        known = np.bincount(np.searchsorted(times, due).clip(max=len(times) - 1), cost, len(times)).cumsum()
        carts = float(self._fill.sum())
        shrinking = min(carts / GATHERED_CARTS, 1.0) ** GATHERING_POWER * min(carts, 1.0)
        an_order = self._handling.mean() + shrinking * self._walk.mean()
        reserve = RESERVE * float(self._duration.mean()) + BETWEEN_CALLS
        spare = working_time(self._shifts, times, reserve) - known - an_order * forecast.orders_due_by(times)
        pressing = times[spare < 0]
        if len(pressing):
            return float(pressing[0]), 0.0
        return (np.inf, 0.0) if carts >= AMPLE_CARTS else (-np.inf, float(spare.min()) / len(self._shifts.available))

    def _cannot_wait(self) -> Flags:
        """Flag the carts that would be late, with their margins, if all were held back until the caller asks again."""
        assert self._plan.schedule
        problem, carts = self._problem, self._plan.carts
        orders = problem.orders._replace(due=self._due, release=np.maximum(problem.orders.release, 2 * BETWEEN_CALLS))
        held = replace(self._cautious, orders=orders)
        # The search fills the time that there is, so only carts in its first round tell what cannot wait.
        found = evaluate(held, carts, handed_out(jobs_of(held, carts), np.argsort(self._cart_due, kind="stable")))
        is_late = found.ends > self._cart_due
        is_near = self._cart_due < self._duration + (1 + RESERVE) * self._duration.max() + np.diff(
            self._longest_break()
        )
        return self._cart_due <= self._cart_due[is_late & is_near].max(initial=-np.inf)

    def _longest_break(self) -> Floats:
        return np.array([0.0, (self._shifts.break_ends - self._shifts.break_begins).max(initial=0.0)])

    def _with_best_first(self, may_go: Flags, excess: Floats) -> Schedule:
        """For each picker who is free now, bring forward the best cart that makes nothing later."""
        plan, cautious, best_first = self._plan, self._cautious, np.argsort(excess, kind="stable")
        assert plan.schedule
        jobs, has_rush = jobs_of(cautious, plan.carts), rush_flags(cautious, plan.carts)
        schedule, score, going = plan.schedule, plan.score, int(np.count_nonzero(has_rush & may_go))
        sequence: Ints = np.lexsort((plan.evaluation.begins, ~(has_rush & may_go)))
        free_now, trials = int(np.count_nonzero(self._shifts.available == 0)), 0
        for cart in best_first[(may_go & ~has_rush)[best_first]][: _CARTS_TRIED * free_now].tolist():
            if going >= free_now or (trials := trials + 1) > _MOST_TRIALS:
                break
            trial = np.insert(sequence[sequence != cart], going, cart)
            found = evaluate(cautious, plan.carts, tried := handed_out(jobs, trial))
            if found.begins[cart] == 0 and found.score[:2] <= score[:2]:
                schedule, sequence, going = tried, trial, going + 1
        return schedule


def _usual_walks(problem: Problem, plan: Plan, effort: Effort) -> Floats:
    """Share the plan's walking out among the orders, by the walk that each would need alone."""
    wave = problem.orders_as_wave(plan.takes)
    seconds = _MEASURING_SHARE * effort.seconds
    alone = (
        engines.route(problem.floor, wave, "auto", effort.part(seconds, 1, seconds)).length
        * wave.sizes.clip(1) ** LINE_POWER
    )
    return alone * plan.carts.distance.sum() / max(alone.sum(), 1e-9)
