"""Which carts go now, and how long the others wait.

The more orders are open, the better the carts that can be made of them. So pickers wait for as long as all the work
that is due by any time, open or still to come, fits the crew's time with its margins. Once it does not, they take the
carts that walk least beside what such orders usually cost, and the awkward orders stay for better company. A cart that
is so good that waiting is unlikely to better it goes at once.
"""

from dataclasses import replace

import numpy as np

from .. import engines
from ..effort import Effort
from ..jit import Flags, Floats
from ..model.evaluation import evaluate, releases_of, rush_flags
from ..model.plan import Plan
from ..model.problem import Problem
from ..model.times import Schedule
from ..search.scheduling.jobs import handed_out, jobs_of
from .forecast import Forecast
from .margins import BETWEEN_CALLS, working_time

# Each picker keeps so many routes' time in reserve, since routes pack a deadline badly and carts mix due times.
RESERVE = 2.5
AMPLE_CARTS = 60  # With orders for so many carts open, waiting gains next to nothing.
GATHERED_CARTS, GATHERING_POWER = 25, 0.19  # An order's walk shrinks by this power of the orders that it can meet.
LINES_POWER = 0.35  # Its usual walk goes by the walk that it needs alone, and by this power of its lines.
THIN = 0.7  # A cart that is less full goes only when it must.
GOOD, LEAST_CARTS_TO_JUDGE = 0.04, 10  # A good cart walks at most this share more than its orders would if they waited.
LONGEST_HOLD = 15 * BETWEEN_CALLS
_MOST_TIMES, _CARTS_TRIED_A_PICKER, _MOST_CARTS_TRIED, _MEASURING_SHARE = 64, 8, 40, 0.01


class Waiting:
    """The plan is one for the cautious problem, so its durations include the overrun."""

    def __init__(self, problem: Problem, cautious: Problem, plan: Plan, forecast: Forecast, effort: Effort) -> None:
        assert problem.crew and cautious.pace
        self._problem, self._cautious, self._plan, self._forecast = problem, cautious, plan, forecast
        self._shifts, self._cart_of, self._duration = problem.crew.shifts, plan.carts.cart_of, plan.evaluation.duration
        orders, pace = problem.orders, cautious.pace
        # An order that has no due time is picked when no more come.
        at_last = np.where(np.isinf(orders.due), forecast.until + forecast.notice, np.inf)
        self._due, self._cart_due = np.minimum(problem.latest_ends, at_last), np.full(len(self._duration), np.inf)
        np.minimum.at(self._cart_due, self._cart_of, self._due)
        self._fill = np.max([np.bincount(self._cart_of, share) for share in orders.share.T], axis=0)
        # What each order usually costs, in seconds.
        self._walking = _usual_walks(problem, plan, effort) / pace.speed
        self._handling = pace.seconds_per_line * np.diff(orders.first_line).astype(np.float64)
        self._handling += pace.seconds_per_route * orders.share.max(axis=1) / self._fill.max().clip(1e-9)

    def decided(self) -> tuple[Schedule, Floats]:
        """Return the schedule, and by cart how long it is held back."""
        problem, carts, (pressed_by, slack) = self._problem, self._plan.carts, self._pressure()
        excess = self._duration - np.bincount(self._cart_of, self._cost_after_waiting())
        is_good = (excess < GOOD * self._walking.sum() / len(excess)) & (self._fill.sum() >= LEAST_CARTS_TO_JUDGE)
        is_full = self._fill >= THIN * max(self._fill.max(), 0.5)
        may_go = (
            rush_flags(problem, carts) | self._cannot_wait() | (is_full & (is_good | (self._cart_due <= pressed_by)))
        )
        schedule = self._with_best_first(may_go & (releases_of(problem, carts) == 0), excess)
        slack = min(slack, (self._cart_due - self._plan.evaluation.ends).min())
        return schedule, np.where(may_go, 0.0, np.clip(slack, BETWEEN_CALLS, LONGEST_HOLD))

    def _cost_after_waiting(self) -> Floats:
        """Estimate what each order would cost on a later cart, with the company that comes before it must go."""
        coming = self._forecast.orders_before(self._due - RESERVE * self._duration.mean())
        return self._handling + self._walking * (len(coming) / (len(coming) + coming)) ** GATHERING_POWER

    def _pressure(self) -> tuple[float, float]:
        """Return the first time whose work leaves no room to wait, or minus infinity; and how long all could wait."""
        forecast, due, carts = self._forecast, self._due, float(self._fill.sum())
        end_of_day = min(max(forecast.until + forecast.notice, due.max()), self._shifts.until.max())
        times = np.unique(np.append(due, end_of_day))
        times = times[np.unique(np.linspace(0, len(times) - 1, _MOST_TIMES).round().astype(np.int64))]
        open_work = np.bincount(np.searchsorted(times, due), self._walking + self._handling, len(times)).cumsum()
        # The orders to come will ride on better carts than a few open ones make.
        shrinking = min(carts / GATHERED_CARTS, 1.0) ** GATHERING_POWER * min(carts, 1.0)
        to_come = (self._handling.mean() + shrinking * self._walking.mean()) * forecast.orders_due_by(times)
        reserve = RESERVE * float(self._duration.mean()) + BETWEEN_CALLS
        spare = working_time(self._shifts, times, reserve) - open_work - to_come
        if (spare < 0).any():
            return float(times[spare < 0][0]), 0.0
        return (np.inf, 0.0) if carts >= AMPLE_CARTS else (-np.inf, float(spare.min()) / len(self._shifts.available))

    def _cannot_wait(self) -> Flags:
        """Flag the carts that are due soon and would lose their margins if all were held back for a while."""
        carts, shifts, orders = self._plan.carts, self._shifts, self._cautious.orders
        held = replace(self._cautious, orders=orders._replace(release=np.maximum(orders.release, BETWEEN_CALLS)))
        found = evaluate(held, carts, handed_out(jobs_of(held, carts), np.argsort(self._cart_due, kind="stable")))
        is_late = np.isinf(found.ends) | (np.bincount(self._cart_of, found.lateness) > 0)
        # The search fills all the time that there is, so a cart that is due much later tells nothing.
        longest_break = (shifts.break_ends - shifts.break_begins).max(initial=0.0)
        is_due_soon = self._cart_due < self._duration + RESERVE * self._duration.max() + longest_break
        return self._cart_due <= self._cart_due[is_late & is_due_soon].max(initial=-np.inf)

    def _with_best_first(self, may_go: Flags, excess: Floats) -> Schedule:
        """For each picker who is free now, bring forward the best cart that makes nothing later."""
        plan, cautious, best_first = self._plan, self._cautious, np.argsort(excess, kind="stable")
        assert plan.schedule
        jobs, schedule = jobs_of(cautious, plan.carts), plan.schedule
        sequence = np.lexsort((plan.evaluation.begins, ~(jobs.rush & may_go)))
        going, free_now = int(np.count_nonzero(jobs.rush & may_go)), int(np.count_nonzero(self._shifts.available == 0))
        candidates = best_first[(may_go & ~jobs.rush)[best_first]]
        for cart in candidates[: min(_CARTS_TRIED_A_PICKER * free_now, _MOST_CARTS_TRIED)].tolist():
            if going >= free_now:
                break
            trial = np.insert(sequence[sequence != cart], going, cart)
            found = evaluate(cautious, plan.carts, tried := handed_out(jobs, trial))
            if found.begins[cart] == 0 and found.score[:2] <= plan.score[:2]:
                schedule, sequence, going = tried, trial, going + 1
        return schedule


def _usual_walks(problem: Problem, plan: Plan, effort: Effort) -> Floats:
    """Share the plan's walking out among the orders, by the walk that each would need alone."""
    wave, seconds = problem.orders_as_wave(plan.takes), _MEASURING_SHARE * effort.seconds
    alone = engines.route(problem.floor, wave, "auto", effort.part(seconds, 1, seconds)).length
    usual = alone * wave.sizes.clip(1) ** LINES_POWER
    return usual * plan.carts.distance.sum() / max(usual.sum(), 1e-9)
