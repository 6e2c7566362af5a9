"""Planning a running day: the open orders are planned with margins, and the carts that should wait are held back."""

from dataclasses import replace

import numpy as np

from ...schemas import Arrivals
from ..effort import Effort
from ..model.evaluation import evaluate, releases_of
from ..model.plan import Plan
from ..model.problem import Problem
from ..model.times import Schedule
from ..search.scheduling.jobs import handed_out, jobs_of
from ..search.strategy import Overheads, improved
from .best_first import with_the_best_first
from .forecast import Forecast
from .margins import with_margins
from .waiting import Waiting
from .working_time import WorkingTime

_LEAST_SHARE_TO_SEARCH_AGAIN = 0.2
# Deciding who waits takes about half as long as preparing did, and schedules the carts about twice as often as the
# first plan did.
_PREPARING_AGAIN, _SCHEDULING_AGAIN = 1.5, 2.0


def dispatched(
    problem: Problem, first: Plan, arrivals: Arrivals, effort: Effort, overheads: Overheads
) -> tuple[Problem, Plan]:
    """Plan the open orders while more are to come.

    A cart is held back by a later release of its orders, so the problem that comes back with the plan differs in those.
    """
    assert first.schedule and problem.crew
    forecast, working = Forecast(problem, arrivals), WorkingTime(problem.crew.shifts)
    cautious = with_margins(problem, first, forecast, working)
    to_decide = _PREPARING_AGAIN * overheads.preparing + _SCHEDULING_AGAIN * overheads.routing
    overheads = overheads._replace(preparing=to_decide)
    found = improved(cautious, first.with_schedule(cautious, first.schedule), effort, overheads)
    assert found.schedule
    unheld = _at_the_true_pace(problem, found, found.schedule)
    if unheld.score.misses_a_deadline and effort.left() > _LEAST_SHARE_TO_SEARCH_AGAIN * effort.seconds:
        # The margins cannot be kept, and keeping some of them may have cost an order its truck.
        plain = improved(problem, replace(unheld, has_best_carts=False), effort, overheads)
        if plain.score[:2] < unheld.score[:2]:
            return problem, replace(plain, is_optimal=False)
    if not forecast.expects_more:
        return problem, unheld
    waiting = Waiting(problem, cautious, found, forecast, working, effort)
    is_released = releases_of(problem, found.carts) == 0
    schedule = with_the_best_first(cautious, found, waiting.may_go & is_released, waiting.excess, effort)
    release = np.maximum(problem.orders.release, waiting.holds()[found.carts.cart_of])
    holding = replace(problem, orders=problem.orders._replace(release=release))
    held = _at_the_true_pace(holding, found, schedule)
    if held.score.unassigned > unheld.score.unassigned or (held.score.lateness and not unheld.score.lateness):
        return problem, unheld
    return holding, held


def _at_the_true_pace(problem: Problem, plan: Plan, schedule: Schedule) -> Plan:
    """Time a cautious plan anew. It keeps its schedule, unless that leaves out orders which now fit a shift."""
    if unassigned := evaluate(problem, plan.carts, schedule).score.unassigned:
        anew = handed_out(jobs_of(problem, plan.carts), schedule.sequence)
        schedule = anew if evaluate(problem, plan.carts, anew).score.unassigned < unassigned else schedule
    return replace(plan.with_schedule(problem, schedule), is_optimal=False)
