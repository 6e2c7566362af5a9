"""How many more orders will be due by when, judged from the caller's figure and from the orders that are open."""

import numpy as np

from ...schemas import Arrivals
from ..intake.crew import release_times
from ..jit import Floats
from ..model.problem import Problem

HOUR = 3600.0
FORECAST_ERROR = 4 / 3  # So many times the orders that were forecast may come,
DOUBTED_HOURS = 2.0  # for so long; by then the orders that have come tell the true rate.
RECENT_ORDERS, LEAST_RECENT_ORDERS = 40, 10
USUAL_NOTICE = HOUR  # An order is taken to come at least so long before it is due, unless one came later than that.


class Forecast:
    """Times are on the solver's clock, where now is 0."""

    def __init__(self, problem: Problem, arrivals: Arrivals) -> None:
        assert problem.crew
        self.until = arrivals.until - problem.crew.origin
        came, due = release_times(problem.orders.asked, problem.crew), problem.orders.due
        known = np.flatnonzero(np.isfinite(came) & (came <= 0))
        recent = known[np.argsort(came[known], kind="stable")][-RECENT_ORDERS:]
        notice = (due - came)[known]
        self.notice = float(notice.min(initial=USUAL_NOTICE, where=notice > 0))
        self._rate = self._rate_at_first = arrivals.per_hour / HOUR
        # Orders that came all at once, as a night's do, say nothing of the rate.
        moments = len(np.unique(came[recent]))
        if moments >= LEAST_RECENT_ORDERS:
            self._rate_at_first = moments / max(-came[recent[0]], 60.0)
        self._rate_at_first = max(self._rate_at_first, FORECAST_ERROR * self._rate) * (self._rate > 0)
        self._recent_due = np.sort(due[recent] if len(recent) else due)

    @property
    def expects_more(self) -> bool:
        return self.until > 0 and self._rate > 0

    def orders_before(self, times: Floats) -> Floats:
        """Estimate how many orders are still to come before each time."""
        return self._rate * np.clip(times, 0, max(self.until, 0))

    def orders_due_by(self, times: Floats) -> Floats:
        """Estimate how many orders are still to come that will be due by each time.

        Of the latest orders, some share is due by then. That share of those to come is taken to be so too.
        """
        seconds = np.clip(times - self.notice, 0, max(self.until, 0))
        coming = self._rate * seconds + (self._rate_at_first - self._rate) * np.minimum(seconds, DOUBTED_HOURS * HOUR)
        share = np.searchsorted(self._recent_due, times, side="right") / len(self._recent_due)
        return coming * np.where(
            times >= self.until + self.notice, np.maximum(share, np.isinf(self._recent_due).mean()), share
        )
