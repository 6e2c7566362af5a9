"""Which carts go now, and how long the others wait.

The more orders are open, the better the carts that can be made of them. So a cart waits, unless one of the rules in
`Waiting.may_go` says that it should not.
"""

from dataclasses import replace
from functools import cached_property

import numpy as np

from ..effort import Effort
from ..jit import Flags, Floats
from ..model.evaluation import evaluate, rush_flags
from ..model.plan import Plan
from ..model.problem import Problem
from ..search.scheduling.jobs import handed_out, jobs_of
from . import tuning
from .costs import Costs
from .forecast import Forecast
from .spare_time import spare_time
from .working_time import WorkingTime


class Waiting:
    """The rules, each of which flags carts. The plan is one for the cautious problem, so its routes overrun."""

    def __init__(
        self, problem: Problem, cautious: Problem, plan: Plan, forecast: Forecast, working: WorkingTime, effort: Effort
    ) -> None:
        assert problem.crew
        self._cautious, self._plan, self._forecast = cautious, plan, forecast
        self._shifts, self._cart_of, self._duration = problem.crew.shifts, plan.carts.cart_of, plan.evaluation.duration
        self._costs, route = Costs(cautious, plan, effort), float(self._duration.mean())
        # An order that has no due time is picked when no more come.
        at_last = forecast.until + forecast.notice
        self._due = np.minimum(problem.latest_ends, np.where(np.isinf(problem.orders.due), at_last, np.inf))
        self._cart_due = np.full(len(self._duration), np.inf)
        np.minimum.at(self._cart_due, self._cart_of, self._due)
        end_of_day = min(max(at_last, self._due.max(), forecast.cut_offs.max(initial=0)), self._shifts.until.max())
        self._spare = spare_time(self._due, end_of_day, route, self._costs, forecast, working)

    @cached_property
    def may_go(self) -> Flags:
        """Flag the carts that go as soon as a picker is free."""
        return (
            rush_flags(self._cautious, self._plan.carts)
            | self._would_be_late_at_the_next_call()
            | self._is_needed_for_a_deadline()
            | self._has_no_company_to_wait_for()
            | (self._is_full() & (self._is_hard_to_better() | self._has_ample_choice()))
        )

    def holds(self) -> Floats:
        """Return how long each cart is held back. The caller will ask again before then."""
        slack = min(self._spare.seconds, (self._cart_due - self._plan.evaluation.ends).min())
        return np.where(self.may_go, 0.0, np.clip(slack, tuning.BETWEEN_CALLS, tuning.LONGEST_HOLD))

    @cached_property
    def excess(self) -> Floats:
        """By cart: how much longer it takes than its orders would, if they waited for the company that can come."""
        company = self._forecast.orders_before(self._due - tuning.RESERVE * self._duration.mean())
        return self._duration - np.bincount(self._cart_of, self._costs.after_waiting_for(company))

    def _would_be_late_at_the_next_call(self) -> Flags:
        """A cart that is due soon goes if it would lose its margin by waiting. So do all that are due before it."""
        carts, shifts, orders = self._plan.carts, self._shifts, self._cautious.orders
        held = replace(self._cautious, orders=orders._replace(release=np.maximum(orders.release, tuning.BETWEEN_CALLS)))
        found = evaluate(held, carts, handed_out(jobs_of(held, carts), np.argsort(self._cart_due, kind="stable")))
        is_late = np.isinf(found.ends) | (np.bincount(self._cart_of, found.lateness) > 0)
        # The search fills all the time that there is, so a cart that is due much later tells nothing.
        longest_break = (shifts.break_ends - shifts.break_begins).max(initial=0.0)
        is_due_soon = self._cart_due < self._duration + tuning.RESERVE * self._duration.max() + longest_break
        return self._cart_due <= self._cart_due[is_late & is_due_soon].max(initial=-np.inf)

    def _is_needed_for_a_deadline(self) -> Flags:
        """Where a deadline leaves the crew no time to spare, the carts that are due by then go.

        The thinnest still wait, while together they are less work than one full cart: their trips would gain little.
        """
        is_pressed = self._cart_due <= self._spare.pressed_by
        thin = np.flatnonzero(is_pressed & ~self._is_full())
        thin = thin[np.argsort(self._costs.fill[thin], kind="stable")]
        is_pressed[thin[self._duration[thin].cumsum() < self._costs.of_a_full_cart]] = False
        return is_pressed

    def _has_no_company_to_wait_for(self) -> Flags:
        """A cart goes if hardly an order is forecast before it must."""
        return self._forecast.orders_before(self._cart_due - self._duration) < tuning.LEAST_COMPANY

    def _is_full(self) -> Flags:
        """A cart is full if one more usual order would not fit."""
        return self._costs.fill + self._costs.usual_share > 1 + 1e-9

    def _is_hard_to_better(self) -> Flags:
        """Among many carts, one goes if its orders would cost hardly less after waiting."""
        is_good = self.excess < tuning.GOOD * self._costs.walking.sum() / len(self._duration)
        return is_good & (self._costs.fill.sum() >= tuning.LEAST_CARTS_TO_JUDGE)

    def _has_ample_choice(self) -> bool:
        """With very many orders open, more gain next to nothing."""
        return bool(self._costs.fill.sum() >= tuning.AMPLE_CARTS)
