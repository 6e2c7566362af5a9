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
from .annealing import Prices, anneal, load_queues
from .state import COSTS, LATENESS, RUSH_CARTS, RUSH_WAITING, UNASSIGNED, WORK, new_state, orders_of

_ROUNDING = 1e-3  # Seconds. The kernel's running totals drift.


def with_better_turns(problem: Problem, plan: Plan, effort: Effort, to_beat: Plan) -> Plan:
    """Choose carts, pickers and turns together, in rounds that each go on from the best that this plan has led to.

    The plan may be a quick one that loses to `to_beat` on an earlier aim. While both leave an order late, carts that
    are simply filled by due time may become the plan to beat. The last round starts from whichever is the best by then.
    """
    work = effort.work and 1 + effort.work // len(tuning.ROUNDS)
    simple: list[Plan] = []
    for turn, cooling in enumerate(tuning.ROUNDS):
        rounds_left = len(tuning.ROUNDS) - turn
        own = effort.part(effort.left() / rounds_left, work)
        if own.left() < tuning.LEAST_SECONDS_AN_ORDER * len(problem):
            continue
        if turn >= tuning.SIMPLE_PLANS_FROM_ROUND and best_of(to_beat, plan).score.misses_a_deadline:
            simple = _best_with_new_bins(problem, simple or plans_by_due_time(problem, plan, own), own)
            to_beat = best_of(to_beat, simple[0])
        if rounds_left == 1:
            plan = best_of(to_beat, plan)
        start = simple[0] if rounds_left == 1 and simple and plan.score.misses_a_deadline else plan
        wave = problem.orders_as_wave(start.takes)
        if not (pricer := affordable_pricer(problem, wave, own)):
            continue
        seconds = own.left() - tuning.BINS_SHARE * problem.has_choice_of_bins * own.seconds
        draft = _TurnSearch(problem, start, wave, pricer, effort.seed + turn).cooled(cooling, own.part(seconds, work))
        found = completed(problem, draft, own, routing_limits(problem, own, tuning.CARE))
        plan = better_of(problem, _with_new_bins(problem, found, own.share(tuning.BINS_SHARE)), plan, own)
    return best_of(to_beat, plan)


def _best_with_new_bins(problem: Problem, plans: list[Plan], effort: Effort) -> list[Plan]:
    """Choose the bins of the first few plans again, and return those, the best first."""
    with_shares = zip(plans, tuning.SIMPLE_BINS_SHARES, strict=False)
    found = [_with_new_bins(problem, plan, effort.share(share)) for plan, share in with_shares]
    return sorted(found, key=lambda plan: plan.score)


def _with_new_bins(problem: Problem, plan: Plan, effort: Effort) -> Plan:
    """Choose the bins of a plan's carts again: by a search, and then cart by cart with proofs."""
    if not problem.has_choice_of_bins:
        return plan
    plan = relocated(problem, plan, effort.share(0.5), keeps_carts=True)
    return with_best_bins(problem, plan, effort.share(0.5))


class _TurnSearch:
    """One cooling from a plan, with each line at the bins that it has."""

    def __init__(self, problem: Problem, plan: Plan, wave: Wave, pricer: Pricer, seed: int) -> None:
        assert problem.pace and plan.schedule
        self._problem, self._pace, self._steps = problem, problem.pace, wave.sizes
        self._pricer = pricer  # Its binding is good only for as long as it is kept.
        self._orders = orders_of(problem, wave.sizes, orderings(problem, wave)[0], seed)
        self._state, self._best = new_state(self._orders, plan, seed)
        self._binding, self._usual_route = pricer.binding(), max(float(plan.evaluation.duration.mean()), 1e-9)
        self._draft, self._to_beat = plan.as_draft(), Score(len(problem) + 1, 0, 0, 0, 0, 0)
        load_queues(self._binding, self._orders, self._state, plan.schedule)

    def cooled(self, cooling: tuning.Round, effort: Effort) -> Draft:
        """Anneal until the moves or the time are used up, and return the best that any slice found."""
        moves, done, lateness_price = self._most_moves(effort), 0, tuning.FIRST_LATENESS
        in_a_slice, totals = min(tuning.MOVES_IN_A_SLICE, 1 + moves // tuning.LEAST_SLICES), self._state.totals
        expected = min(moves, effort.left() * tuning.MOVES_A_SECOND) if effort.by_the_clock else moves
        warmth = min(max(expected, 1) / len(self._problem) / tuning.AMPLE_MOVES_AN_ORDER, 1)
        while done < moves and (left := effort.left()) > 0:
            progress = max(done / moves, 1 - left / effort.seconds if effort.by_the_clock else 0)
            temperature = self._usual_route * warmth * cooling.hot * (cooling.cold / cooling.hot) ** progress
            lateness_price = min(max(lateness_price, cooling.least_lateness), tuning.MOST_LATENESS)
            prices = Prices(temperature, self._weights(cooling, lateness_price))
            done += anneal(self._binding, self._orders, self._state, prices, in_a_slice, self._best)
            self._keep_if_best()
            lateness_price *= tuning.RISE if totals[UNASSIGNED] or totals[LATENESS] > _ROUNDING else tuning.FALL
        return self._draft

    def _most_moves(self, effort: Effort) -> int:
        if effort.work:
            return 1 + effort.work // tuning.WORK_A_MOVE
        more_time = max(effort.whole_seconds / DEFAULT_SECONDS, 1)
        return int(tuning.MOVES_AN_ORDER * len(self._problem) * more_time)

    def _weights(self, cooling: tuning.Round, lateness_price: float) -> Floats:
        """Rush orders are held to their aims only once a plan is known in which nothing is late."""
        weights, cooling = np.zeros(COSTS), tuning.FREE if self._to_beat.misses_a_deadline else cooling
        weights[UNASSIGNED] = tuning.UNASSIGNED * self._usual_route * lateness_price
        weights[RUSH_CARTS] = cooling.rush_cart * self._usual_route
        weights[[LATENESS, WORK, RUSH_WAITING]] = lateness_price, 1, cooling.rush_waiting
        return weights

    def _keep_if_best(self) -> None:
        """Score the slice's best state as a plan would be, but by the search's own measure of the walks."""
        best = self._best
        if (best.totals[UNASSIGNED], best.totals[LATENESS] - _ROUNDING) > self._to_beat[:2]:
            return
        is_used = np.bincount(best.cart_of, minlength=len(best.duration)) > 0
        cart_of, schedule = (is_used.cumsum() - 1)[best.cart_of], best.schedule()
        steps = np.bincount(cart_of, self._steps).astype(np.int64)
        distance = (best.duration[is_used] - duration_of(self._pace, 0.0, steps)) * self._pace.speed
        score = evaluate(self._problem, Carts(cart_of, distance, steps), of_used_carts(schedule, is_used)).score
        if score < self._to_beat:
            self._draft, self._to_beat = Draft(best.cart_of.copy(), self._draft.takes, schedule=schedule), score
