"""The margins that keep a running day on time. The search plans a cautious problem, in place of the true one."""

from dataclasses import replace

import numpy as np

from ...schemas import Pace
from ..jit import Flags, Floats
from ..model.plan import Plan
from ..model.problem import Problem
from ..model.times import Crew
from . import tuning
from .forecast import Forecast
from .working_time import WorkingTime

_TIMES = 64


def with_margins(problem: Problem, first: Plan, forecast: Forecast, working: WorkingTime) -> Problem:
    """Return the cautious problem: routes are slower, pickers are back later, and orders are due sooner."""
    assert problem.pace and problem.crew
    route, soonest = float(first.evaluation.duration.mean()), _soonest(problem, first, working)
    due = np.maximum(_leaving_time_for_those_to_come(problem, forecast), soonest)
    at_latest = problem.orders.due - tuning.BETWEEN_CALLS
    due = np.where(_needs_only_the_least_work(problem, route, forecast), due, np.minimum(due, at_latest))
    orders = problem.orders._replace(due=due)
    return replace(problem, pace=_slower(problem.pace), crew=_back_later(problem.crew, route), orders=orders)


def _slower(pace: Pace) -> Pace:
    """Every route overruns."""
    overrun = tuning.OVERRUN
    return Pace(pace.speed / overrun, pace.seconds_per_line * overrun, pace.seconds_per_route * overrun)


def _back_later(crew: Crew, route: float) -> Crew:
    """So do the routes that are under way."""
    available = crew.shifts.available
    return replace(
        crew, shifts=crew.shifts._replace(available=available + (available > 0) * (tuning.OVERRUN - 1) * route)
    )


def _leaving_time_for_those_to_come(problem: Problem, forecast: Forecast) -> Floats:
    """The open orders get only their share of the time until they are due, since those to come need the rest."""
    due, times = problem.orders.due, _up_to_the_last_due_time(problem)
    cut_offs = np.unique(due[np.isfinite(due)])
    times = cut_offs if 0 < len(cut_offs) <= _TIMES else times
    to_come, known = np.interp(due, times, forecast.most_orders_due_by(times)[:, -1]), _due_no_later(problem)
    return due * known / (known + to_come)


def _soonest(problem: Problem, first: Plan, working: WorkingTime) -> Floats:
    """But they get the time that their first plan needs, or the search would only give up on being on time."""
    duration, times = tuning.OVERRUN * first.evaluation.duration, _up_to_the_last_due_time(problem)
    needed = np.interp(duration.sum() * _due_no_later(problem) / len(problem), working.by(times), times)
    return np.maximum(needed, problem.orders.release) + tuning.LEAST_ROUTES_AHEAD * duration.mean()


def _needs_only_the_least_work(problem: Problem, route: float, forecast: Forecast) -> Flags:
    """The orders of the last cut-off may seem late, while more keep coming for it.

    All that can help them then is to waste no time, and a search that chased their lateness would waste some.
    """
    due = problem.orders.due
    return (due == due.max()) & (due > forecast.until + tuning.ROUTES_IN_THE_END_GAME * route) & forecast.expects_more


def _due_no_later(problem: Problem) -> Floats:
    """Count, for each order, the open orders that are due no later."""
    due = problem.orders.due
    return np.searchsorted(due[problem.by_due_time], due, side="right").astype(np.float64)


def _up_to_the_last_due_time(problem: Problem) -> Floats:
    due = problem.orders.due
    return np.linspace(0, due.max(initial=1.0, where=np.isfinite(due)), _TIMES)
