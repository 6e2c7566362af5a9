"""The course of the search: its coolings, the price of lateness, and the choice of bins between them."""

import numpy as np

from ...effort import DEFAULT_SECONDS, Effort
from ...engines import Pricer
from ...jit import Floats
from ...model.evaluation import Carts, Score, evaluate
from ...model.plan import Draft, Plan, best_of
from ...model.problem import Problem
from ...model.times import duration_of
from ...wave import Wave
from ..bins.choosing import with_best_bins
from ..completing import better_of, completed, of_used_carts, routing_limits
from ..exchange.pricer import affordable_pricer
from ..first_carts import orderings, plans_by_due_time
from ..relocation.search import relocated
from . import tuning
from .annealing import Prices, anneal, line_up
from .state import COSTS, LATENESS, RUSH_CARTS, RUSH_WAITING, UNASSIGNED, WORK, Best, new_state, orders_of


def with_better_turns(problem: Problem, plan: Plan, effort: Effort) -> Plan:
    """Choose carts, pickers and turns together, in rounds that each go on from the best plan so far.

    While an order is late, a firm round starts from carts that are simply filled by due time.
    """
    work = effort.work and 1 + effort.work // len(tuning.ROUNDS)
    simple: list[Plan] = []
    for turn, cooling in enumerate(tuning.ROUNDS):
        own, start = effort.part(effort.left() / (len(tuning.ROUNDS) - turn), work), plan
        if own.left() < tuning.LEAST_SECONDS_AN_ORDER * len(problem):
            continue
        if cooling is tuning.FIRM and plan.score.misses_a_deadline:
            simple = simple or plans_by_due_time(problem, plan, own)
            simple = [
                _with_new_bins(problem, *each)
                for each in zip(simple, map(own.share, tuning.SIMPLE_BINS_SHARES), strict=False)
            ]
            simple.sort(key=lambda each: each.score)
            start = simple[0]
        wave = problem.orders_as_wave(start.takes)
        if not (pricer := affordable_pricer(problem, wave, own)):
            return best_of(start, plan)
        seconds = own.left() - tuning.BINS_SHARE * problem.has_choice_of_bins * own.seconds
        draft = _cooled(problem, start, wave, pricer, own.part(seconds, work), turn)
        found = _with_new_bins(
            problem,
            completed(problem, draft, own, routing_limits(problem, own, tuning.CARE)),
            own.share(tuning.BINS_SHARE),
        )
        plan = better_of(problem, found, best_of(start, plan), own)
    return plan


def _with_new_bins(problem: Problem, plan: Plan, effort: Effort) -> Plan:
    """Choose the bins of a plan's carts again: by a search, and then cart by cart with proofs."""
    if not problem.has_choice_of_bins:
        return plan
    plan = relocated(problem, plan, effort.share(0.5), keeps_carts=True)
    return with_best_bins(problem, plan, effort.share(0.5))


def _cooled(problem: Problem, plan: Plan, wave: Wave, pricer: Pricer, effort: Effort, turn: int) -> Draft:
    """Anneal once from a plan, with each line at the bins that it has. Return the best that any slice found."""
    assert problem.pace and plan.schedule
    (hot, cold, least_price), seed = tuning.ROUNDS[turn], effort.seed + turn
    orders = orders_of(problem, wave.sizes, orderings(problem, wave)[0], seed)
    (state, best), binding, moved = (
        new_state(orders, plan, seed),
        pricer.binding(),
        np.zeros(len(problem) + 1, np.int64),
    )
    route, usual = float(problem.pace.seconds_per_route), max(float(plan.evaluation.duration.mean()), 1e-9)
    line_up(binding, orders, state, plan.schedule, route)
    enough = (
        tuning.MOVES_AN_ORDER
        * len(problem)
        * max(effort.planned_seconds / DEFAULT_SECONDS * len(tuning.ROUNDS), 1)
        / len(tuning.ROUNDS)
    )
    moves = 1 + (effort.work // tuning.WORK_A_MOVE if effort.work else int(enough))
    draft, to_beat, lateness_price, done = (
        plan.as_draft(),
        Score(len(problem) + 1, 0, 0, 0, 0, 0),
        tuning.FIRST_LATENESS,
        0,
    )
    while done < moves and (left := effort.left()) > 0:
        progress = max(done / moves, 1 - left / effort.seconds if effort.by_the_clock else 0)
        temperature = usual * hot * (cold / hot) ** progress
        lateness_price = min(max(lateness_price, least_price), tuning.MOST_LATENESS)
        prices = Prices(temperature, _weights(lateness_price, usual), route)
        in_a_slice = min(tuning.MOVES_IN_A_SLICE, 1 + moves // tuning.LEAST_SLICES)
        done += anneal(binding, orders, state, prices, in_a_slice, best, moved)
        may_win = (best.totals[UNASSIGNED], best.totals[LATENESS] - 1e-3) <= to_beat[:2]
        if may_win and (score := _score_of(problem, best, wave)) < to_beat:
            draft, to_beat = Draft(best.cart_of.copy(), plan.takes, schedule=best.schedule()), score
        is_late = state.totals[UNASSIGNED] > 0.5 or state.totals[LATENESS] > 1e-3
        lateness_price *= tuning.RISE if is_late else tuning.FALL
    return draft


def _weights(lateness_price: float, usual_route: float) -> Floats:
    weights = np.zeros(COSTS)
    weights[UNASSIGNED], weights[LATENESS] = tuning.UNASSIGNED * usual_route * lateness_price, lateness_price
    weights[RUSH_CARTS], weights[WORK], weights[RUSH_WAITING] = tuning.RUSH_CART * usual_route, 1, tuning.RUSH_WAITING
    return weights


def _score_of(problem: Problem, best: Best, wave: Wave) -> Score:
    """Score a state as a plan would be, by the search's own measure of the walks."""
    assert problem.pace
    is_used = np.bincount(best.cart_of, minlength=len(best.duration)) > 0
    cart_of = (is_used.cumsum() - 1)[best.cart_of]
    steps = np.bincount(cart_of, wave.sizes).astype(np.int64)
    distance = (best.duration[is_used] - duration_of(problem.pace, 0.0, steps)) * problem.pace.speed
    return evaluate(problem, Carts(cart_of, distance, steps), of_used_carts(best.schedule(), is_used)).score
