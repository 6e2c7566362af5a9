"""Trying every plan for a small wave, which proves the best."""

from dataclasses import replace

import numpy as np

from ...effort import Effort
from ...model.plan import Draft, Plan, best_of
from ...model.problem import Problem
from ...model.stock import Takes
from ...model.times import Schedule
from ..completing import completed
from ..scheduling.jobs import TO_THE_FIRST_FREE, handed_out, jobs_of
from ..scheduling.search import with_better_schedule
from .branching import QuickestCarts
from .candidates import Candidate, Candidates, at_any_bins, at_the_same_bins
from .timed import BestPlan

MOST_ORDERS, MOST_LISTS_TO_SCHEDULE = 14, 9


def best_at_any_bins(problem: Problem, plan: Plan, effort: Effort) -> Plan:
    """Try every choice of bins, carts and turns, if there are few enough."""
    if len(problem) > MOST_ORDERS or not (candidates := at_any_bins(problem, effort)):
        return plan
    found, is_proven = _best_of_candidates(problem, plan, candidates, effort)
    if not is_proven:
        return replace(found, has_best_carts=False)
    return replace(found, has_best_bins=np.ones(len(found.wave), bool), is_optimal=not problem.has_split_orders)


def best_at_the_same_bins(problem: Problem, plan: Plan, effort: Effort) -> Plan:
    """Try every choice of carts and turns, if there are few enough."""
    most = MOST_ORDERS if problem.has_carts else MOST_LISTS_TO_SCHEDULE
    if len(problem) > most or not (candidates := at_the_same_bins(problem, plan, effort)):
        return plan
    found, is_proven = _best_of_candidates(problem, plan, candidates, effort)
    bins_are_settled = not problem.has_choice_of_bins or (len(problem) == 1 and bool(found.has_best_bins.all()))
    return replace(found, is_optimal=is_proven and bins_are_settled and not problem.has_split_orders)


def _best_of_candidates(problem: Problem, plan: Plan, candidates: Candidates, effort: Effort) -> tuple[Plan, bool]:
    """Return the best plan that is found, and whether none of the candidates make a better one."""
    quickest = QuickestCarts(problem, candidates, effort)
    is_done = has_best_carts = quickest.search()
    found = plan if quickest.best is None else _plan_of(problem, plan, quickest.best, effort)
    if problem.crew:
        found = with_better_schedule(problem, found, effort)
        has_best_carts &= not found.score.is_behind
        found, planning = best_of(found, plan), BestPlan(problem, candidates, effort)
        is_done = planning.search(found.score)
        if planning.best:
            found = best_of(found, _plan_of(problem, plan, planning.best, effort, planning.pickers))
    elif candidates.carts[0].takes is None or plan.score < found.score:
        # Of equal plans, the given one keeps its proofs; but new bins have the fewest stops.
        found = best_of(found, plan)
    is_proven = is_done and candidates.is_exact and bool(found.tours.optimal.all())
    return replace(found, has_best_carts=is_done or has_best_carts), is_proven


def _plan_of(
    problem: Problem, plan: Plan, carts: list[Candidate], effort: Effort, pickers: list[int] | None = None
) -> Plan:
    """Complete these carts, in turn, with these pickers or else the first free. A pick list keeps its number."""
    turn = (np.array([each.orders for each in carts])[:, None] >> np.arange(len(problem)) & 1).argmax(axis=0)
    cart_of, sequence = (
        (turn, np.arange(len(carts))) if problem.has_carts else (np.arange(len(problem)), turn.argsort())
    )
    schedule = Schedule(sequence, np.full(len(carts), TO_THE_FIRST_FREE))
    if pickers:
        schedule.picker[sequence] = np.maximum(pickers, 0)  # Nobody's carts come last, and fit no shift.
    if carts[0].takes is not None:
        takes = Takes.from_rows([row for each in carts for row in each.takes or ()])
        return completed(problem, Draft(cart_of, takes, schedule=schedule), effort)
    if problem.has_carts:
        return completed(problem, Draft(cart_of, plan.takes, schedule=schedule), effort)
    return plan.with_schedule(problem, schedule if pickers else handed_out(jobs_of(problem, plan.carts), sequence))
