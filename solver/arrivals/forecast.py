"""When the orders to come will arrive, and be due. Times are on the solver's clock, where now is 0."""

import numpy as np

from ...schemas import Arrivals
from ..intake.crew import release_times
from ..jit import Floats
from ..model.problem import Problem

HOUR = 3600.0
USUAL_MARGIN = 4 / 3
DOUBTED_SECONDS = 2 * HOUR  # Orders may come faster than forecast for so long. By then they tell their true rate.
RECENT_ORDERS, LEAST_RECENT_ORDERS = 40, 10
USUAL_NOTICE = HOUR  # An order is taken to come at least so long before it is due, unless one came later than that.
_EVEN_STEPS, _MOST_EDGES = 48, 80


class Forecast:
    """The caller's `arrivals`, as a count of orders for each step between two of its `times`."""

    def __init__(self, problem: Problem, arrivals: Arrivals) -> None:
        assert problem.crew
        self._margin = arrivals.margin or USUAL_MARGIN
        self._begins, self._ends, self._orders, self._due = _periods(arrivals, problem.crew.origin)
        self.until = float(self._ends.max(initial=0.0, where=self._orders > 0))
        self.times = _steps_through(np.append(self._begins, self._ends), self.until)
        self._arrived = self._arrived_by(self.times)

        came, due = release_times(problem.orders.asked, problem.crew), problem.orders.due
        known = np.flatnonzero(np.isfinite(came) & (came <= 0))
        recent = known[np.argsort(came[known], kind="stable")][-RECENT_ORDERS:]
        notice = (due - came)[known]
        self.notice = float(notice.min(initial=USUAL_NOTICE, where=notice > 0))
        self._recent_due = np.sort(due[recent] if len(recent) else due)
        self._faster_lately = self._times_faster_than_forecast(came[recent])

    @property
    def expects_more(self) -> bool:
        return self.until > 0

    @property
    def cut_offs(self) -> Floats:
        """The due times that the caller has named for orders still to come."""
        return self._due[~np.isnan(self._due) & (self._ends > 0)]

    def orders_before(self, times: Floats) -> Floats:
        """Return how many orders are forecast to come before each time."""
        return np.interp(times, self.times, self._arrived.sum(axis=0))

    def most_orders_due_by(self, deadlines: Floats) -> Floats:
        """Return how many orders to allow for, by deadline and by each of `times`: come by then, and due by that."""
        coming = self._coming(deadlines)
        faster = np.maximum(self._margin_in_the_busiest_hours(coming), self._recent_rate_goes_on())
        return np.pad((coming * faster).cumsum(axis=1), ((0, 0), (1, 0)))

    def _coming(self, deadlines: Floats) -> Floats:
        """Count the orders that are forecast, by deadline and step. Those with no named due time are guessed."""
        in_step, is_guessed = np.diff(self._arrived), np.isnan(self._due)
        named = (self._due <= deadlines[:, None]) @ in_step
        in_time = self._share_of_steps(np.zeros(len(deadlines)), deadlines - self.notice)
        return named + in_step[is_guessed].sum(axis=0) * in_time * self._share_due_by(deadlines)[:, None]

    def _share_due_by(self, deadlines: Floats) -> Floats:
        """Of the latest orders, some share is due by a time. That share of those to come is taken to be so too.

        Orders with no due time count once the last has come.
        """
        share = np.searchsorted(self._recent_due, deadlines, side="right") / len(self._recent_due)
        return share + np.isinf(self._recent_due).mean() * (deadlines >= self.until + self.notice)

    def _margin_in_the_busiest_hours(self, coming: Floats) -> Floats:
        """Orders come `margin` times as fast in the busiest two hours. Of equals the last is taken, which is worst."""
        windows = self._share_of_steps(self.times[1:] - DOUBTED_SECONDS, self.times[1:])
        within = coming @ windows.T
        is_busiest = within >= 0.999 * within.max(axis=1, keepdims=True)
        return 1 + (self._margin - 1) * windows[len(windows) - 1 - is_busiest[:, ::-1].argmax(axis=1)]

    def _recent_rate_goes_on(self) -> Floats:
        """If orders have lately come faster than the margin allows for, they do so for the next two hours too."""
        excess = self._faster_lately - 1 if self._faster_lately > self._margin else 0.0
        return 1 + excess * self._share_of_steps(np.zeros(1), np.full(1, DOUBTED_SECONDS))

    def _times_faster_than_forecast(self, came: Floats) -> float:
        """Compare the latest orders with the forecast for that time, or for the time to come if that is higher."""
        moments = len(np.unique(came))  # Orders that came all at once, as a night's do, say nothing of the rate.
        if moments < LEAST_RECENT_ORDERS or not self.expects_more:
            return 1.0
        behind, ahead = max(-float(came.min()), 60.0), min(DOUBTED_SECONDS, self.until)
        before, after = self._arrived_by(np.array([-behind, ahead])).sum(axis=0)
        forecast = max(-before / behind, after / ahead)
        return moments / behind / forecast if forecast > 0 else 1.0

    def _arrived_by(self, times: Floats) -> Floats:
        """Count each period's orders from now until each time."""
        share = ((np.append(0.0, times) - self._begins[:, None]) / (self._ends - self._begins)[:, None]).clip(0, 1)
        return self._orders[:, None] * (share[:, 1:] - share[:, :1])

    def _share_of_steps(self, begins: Floats, ends: Floats) -> Floats:
        """Return the share of each step that lies within each of these spans."""
        within = np.minimum(ends[:, None], self.times[1:]) - np.maximum(begins[:, None], self.times[:-1])
        return within.clip(0) / np.diff(self.times)


def _periods(arrivals: Arrivals, origin: float) -> Floats:
    """Return each period's beginning, end, orders and due time, if that is named. `per_hour` fills the gaps."""
    periods, covered = [], origin - 24 * HOUR
    for each in sorted(arrivals.expected, key=lambda each: each.begins_at):
        periods += _at_the_usual_rate(arrivals, covered, each.begins_at)
        begins = min(each.begins_at, each.ends_at - 1)  # Orders that come at one moment take a second.
        periods.append((begins, each.ends_at, each.orders, np.nan if each.due is None else each.due))
        covered = max(covered, each.ends_at)
    periods += _at_the_usual_rate(arrivals, covered, arrivals.until)
    return (np.array(periods, np.float64).reshape(-1, 4) - [origin, origin, 0, origin]).T


def _at_the_usual_rate(arrivals: Arrivals, begins: float, ends: float) -> list[tuple[float, float, float, float]]:
    ends = min(ends, arrivals.until)
    return [(begins, ends, arrivals.per_hour * (ends - begins) / HOUR, np.nan)] if begins + 1e-3 < ends else []


def _steps_through(edges: Floats, until: float) -> Floats:
    """Divide the time until the last order evenly, and at the edges of the periods too, unless those are very many."""
    edges = np.unique(edges[(edges > 0) & (edges < until)])
    if len(edges) > _MOST_EDGES:
        return np.linspace(0, until, _EVEN_STEPS + _MOST_EDGES)
    return np.unique(np.append(np.linspace(0, max(until, 1.0), _EVEN_STEPS + 1), edges))
