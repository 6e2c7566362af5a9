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
LEAST_ROUTES_AHEAD = 2.0


def with_margins(problem: Problem, first: Plan, forecast: Forecast) -> Problem:
    """Return the problem to search in its place: with a slower pace, and with earlier due times.

    The open orders get only their share of the time until a due time, since those to come need the rest.
    """
    assert problem.pace
    pace, due = problem.pace, problem.orders.due
    slower = Pace(pace.speed / OVERRUN, pace.seconds_per_line * OVERRUN, pace.seconds_per_route * OVERRUN)
    known = np.searchsorted(due[problem.by_due_time], due, side="right")
    own_share = known / (known + forecast.orders_due_by(due))
    soonest = problem.orders.release + LEAST_ROUTES_AHEAD * OVERRUN * float(first.evaluation.duration.mean())
    earlier = np.minimum(np.maximum(own_share * due, soonest), due - 2 * BETWEEN_CALLS)
    return replace(problem, pace=slower, orders=problem.orders._replace(due=earlier))


def working_time(shifts: Shifts, times: Floats, reserve: float) -> Floats:
    """Return the seconds that the crew can work by each time, if each picker keeps some of theirs in reserve."""
    available, ends = shifts.available[:, None], np.minimum(times, shifts.until[:, None])
    seconds, picker = ends - available - reserve, np.arange(len(ends)).repeat(np.diff(shifts.first_break))
    paused = np.minimum(shifts.break_ends[:, None], ends[picker]) - np.maximum(
        shifts.break_begins[:, None], available[picker]
    )
    np.subtract.at(seconds, picker, paused.clip(0))
    return seconds.clip(0).sum(axis=0)
