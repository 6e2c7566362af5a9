"""The margins that keep a running day on time, and how much work the crew can do by when."""

from dataclasses import replace

import numpy as np

from ...schemas import Pace
from ..jit import Floats
from ..model.plan import Plan
from ..model.problem import Problem
from ..model.times import Shifts
from .forecast import Forecast

OVERRUN = 1.25  # A route may take so many times as long as planned.
BETWEEN_CALLS = 60.0  # The caller asks so often while a picker waits.
ROUTES_TO_SPARE = 0.5  # Every order is planned to be back so long before it is due, in mean routes,
LEAST_ROUTES_AHEAD = 1.5  # and has the time of so many to spare, whatever is still to come.
_TIMES = 64


def with_margins(problem: Problem, first: Plan, forecast: Forecast) -> Problem:
    """Return the problem to search in its place: with a slower pace, and with earlier due times.

    The open orders get only their share of the time until a due time, since those to come need the rest.
    """
    assert problem.pace and problem.crew
    pace, due = problem.pace, problem.orders.due
    slower = Pace(pace.speed / OVERRUN, pace.seconds_per_line * OVERRUN, pace.seconds_per_route * OVERRUN)
    known = np.searchsorted(due[problem.by_due_time], due, side="right")
    own_share = known / (known + forecast.orders_due_by(due))
    route = float(first.evaluation.duration.mean())
    # A share that is too small for the open orders, as first planned, would only make the search give up on time.
    times = np.linspace(0, due.max(initial=0.0, where=np.isfinite(due)).clip(1.0), _TIMES)
    work = OVERRUN * first.evaluation.duration.sum() * known / len(problem)
    needed = np.interp(work, working_time(problem.crew.shifts, times, 0.0), times)
    soonest = np.maximum(needed, problem.orders.release) + LEAST_ROUTES_AHEAD * OVERRUN * route
    earlier = np.minimum(np.maximum(own_share * due, soonest), due - BETWEEN_CALLS - ROUTES_TO_SPARE * route)
    # A picker who is out now may overrun too.
    available = problem.crew.shifts.available
    shifts = problem.crew.shifts._replace(available=available + (available > 0) * (OVERRUN - 1) * route)
    crew = replace(problem.crew, shifts=shifts)
    return replace(problem, pace=slower, crew=crew, orders=problem.orders._replace(due=earlier))


def working_time(shifts: Shifts, times: Floats, reserve: float) -> Floats:
    """Return the seconds that the crew can work by each time, if each picker keeps some of theirs in reserve."""
    available, ends = shifts.available[:, None], np.minimum(times, shifts.until[:, None])
    seconds, picker = ends - available - reserve, np.arange(len(ends)).repeat(np.diff(shifts.first_break))
    paused = np.minimum(shifts.break_ends[:, None], ends[picker]) - np.maximum(
        shifts.break_begins[:, None], available[picker]
    )
    np.subtract.at(seconds, picker, paused.clip(0))
    return seconds.clip(0).sum(axis=0)
