"""The course of the exchanges: where they start, how they cool, and when the carts that were seen are recombined."""

import math

import numpy as np

from ...effort import DEFAULT_SECONDS, Effort
from ...engines import Pricer
from ...jit import Floats, Ints
from ...model.evaluation import Carts, Score
from ...model.plan import Draft, Plan
from ...model.problem import Problem
from ...model.times import Schedule
from ...rng import seeded
from ...wave import Wave
from ..completing import better_of, completed
from ..deadlines import FIRM_HOLD, Deadlines
from ..first_carts import filled_along, orderings
from . import tuning
from .annealing import anneal
from .partition import recombined
from .pricer import affordable_pricer
from .state import BEST_LENGTH, LATENESS_PRICE, LENGTH, PENALTY, POOLED, RUSH_PRICE, load_carts, new_state, orders_of


def exchanged(problem: Problem, plan: Plan, effort: Effort) -> Plan:
    """Choose carts and turns, with each line at the bins that it has."""
    orders = problem.orders_as_wave(plan.takes)
    if not (pricer := affordable_pricer(problem, orders, effort)):
        return plan
    search = _ExchangeSearch(problem, orders, pricer, effort)
    search.start(plan)
    search.run(effort.part(effort.left(), effort.work))
    draft = Draft(search.best.copy(), plan.takes, schedule=search.schedule)
    return better_of(problem, completed(problem, draft, effort), plan, effort)


def _pays_to_recombine(problem: Problem, effort: Effort) -> bool:
    most = min(tuning.RECOMBINING_ORDERS, tuning.RECOMBINING_ORDERS_A_CART * problem.fewest_carts)
    return len(problem) <= most and effort.seconds >= tuning.RECOMBINING_LEAST_TIME_LIMIT


class _ExchangeSearch:
    def __init__(self, problem: Problem, orders: Wave, pricer: Pricer, effort: Effort) -> None:
        self._problem, self._pricer, self._effort, self._steps = problem, pricer, effort, orders.sizes
        self._binding = pricer.binding()
        self._orders = orders_of(problem, orders.sizes, orderings(problem, orders), effort.seed)
        pool_size = tuning.POOLED_CARTS * _pays_to_recombine(problem, effort)
        self._state = new_state(self._orders, pool_size, seeded(effort.seed))
        self._deadlines = Deadlines(problem, len(problem), effort.seed) if problem.is_timed else None
        self._usual_walk = self._usual_cart = 0.0
        # With due times the best carts are judged by their schedule, and otherwise the kernel keeps them.
        self.best, self._best_score = self._state.best, Score(len(problem) + 1, 0.0, 0, 0, 0.0, 0.0)
        self.schedule: Schedule | None = None

    def start(self, plan: Plan) -> None:
        """Start from the plan's carts, or from those that are filled along the second ordering."""
        problem, totals, count = self._problem, self._state.totals, len(self._problem)
        length = plan.carts.distance.sum() + problem.route_cost * len(plan.wave)
        self._usual_cart = totals[PENALTY] = max(length / problem.fewest_carts, 1e-9)
        totals[RUSH_PRICE] = tuning.RUSH_PRICE_AT_FULL_HOLD * self._usual_cart
        if self._deadlines:
            self._deadlines.follow(plan, np.arange(len(plan.wave)))
        shortest = math.inf
        for each in (plan.carts.cart_of, filled_along(problem, self._orders.orderings[1])):
            self._load(each)
            shortest = min(shortest, totals[LENGTH] - problem.route_cost * (each.max() + 1))
        on_a_cart = min(max(count / problem.fewest_carts, tuning.FEW_ORDERS), tuning.MANY_ORDERS)
        self._usual_walk = max(shortest, 0) / count * on_a_cart

    def run(self, effort: Effort) -> None:
        count = len(self._problem)
        moves = effort.work or int(tuning.MOVES_PER_PAIR * count**2 * max(effort.seconds / DEFAULT_SECONDS, 1))
        final_moves = moves // tuning.FINAL_MOVES_DIVISOR
        expected = min(moves, effort.left() * tuning.MOVES_A_SECOND) if effort.by_the_clock else moves
        scale = math.sqrt(min(max(expected, 1) / count / tuning.AMPLE_MOVES_PER_ORDER, 1))
        recombines = len(self._state.pool) > 0
        share = tuning.ANNEALING_SHARE_BEFORE_RECOMBINING if recombines else tuning.ANNEALING_SHARE
        self._cool(effort.part(share * effort.left(), moves - final_moves), scale * tuning.HOT, scale * tuning.COLD)
        if recombines:
            self._recombine(tuning.RECOMBINING_SHARE * effort.left())
        self._cool(effort.part(effort.left(), final_moves), scale * tuning.COLD, scale * tuning.FROZEN)
        for turn in range(tuning.RESTARTS if self._deadlines and not effort.work else 0):
            heat = scale * tuning.HOT * tuning.REHEATING[turn % len(tuning.REHEATING)]
            if effort.left() > effort.seconds / tuning.RESTARTS:
                self._cool(effort.part(effort.left() / 2, moves // 4), heat, scale * tuning.COLD)

    def _load(self, cart_of: Ints) -> None:
        load_carts(self._binding, self._orders, self._state, cart_of, self._effort)
        self._review(cart_of, self._state.length)

    def _review(self, cart_of: Ints, lengths: Floats) -> None:
        """Schedule feasible carts, keep them if they are the best, and give the kernel the new times and prices."""
        deadlines, problem, state = self._deadlines, self._problem, self._state
        if not (deadlines and problem.pace and problem.crew):
            return
        is_used = np.bincount(cart_of, minlength=len(lengths)) > 0
        number = (is_used.cumsum() - 1)[cart_of]
        score = deadlines.review(
            Carts(number, lengths[is_used] - problem.route_cost, np.bincount(number, self._steps)), is_used
        )
        if score < self._best_score:
            self.best, self._best_score, self.schedule = cart_of.copy(), score, deadlines.schedule
        state.times[:] = deadlines.leeway()
        # Where many orders are late, a second more on one cart delays many, so time weighs more beside one's lateness.
        weight = 1 / (deadlines.late_orders / (2 * len(problem.crew.names)) + 1 / deadlines.weight)
        hold = (
            tuning.RUSH_PRICE_AT_FULL_HOLD
            if deadlines.rush_hold > FIRM_HOLD
            else tuning.RUSH_PRICE * deadlines.rush_hold
        )
        state.totals[[LATENESS_PRICE, RUSH_PRICE]] = weight * problem.pace.speed, hold * self._usual_cart

    def _cool(self, effort: Effort, hot: float, cold: float) -> None:
        """Anneal from the best carts so far, until the moves or the time are used up."""
        moves, done, state = effort.work or 0, 0, self._state
        if effort.left() > 0:
            self._load(self.best.copy())
        while done < moves and (left := effort.left()) > 0:
            progress = max(done / moves, 1 - left / effort.seconds if effort.by_the_clock else 0)
            temperature = self._usual_walk * hot * (cold / hot) ** progress
            most = min(moves - done, moves // tuning.TEMPERATURE_STEPS + 1)
            if self._deadlines:
                state.totals[BEST_LENGTH] = np.inf  # Each slice's own best carts are scheduled.
            done += anneal(self._binding, self._orders, state, most, tuning.SLICE_NANOSECONDS, temperature)
            if state.totals[BEST_LENGTH] < np.inf:
                self._review(state.best, state.best_length)

    def _recombine(self, seconds: float) -> None:
        state, pooled = self._state, int(self._state.totals[POOLED])
        if pooled and seconds > tuning.RECOMBINING_LEAST_SECONDS:
            pool, lengths = state.pool[:pooled], state.pool_length[:pooled]
            if self._deadlines:
                state.totals[BEST_LENGTH] = np.inf
                self._load(self.best.copy())
            found = recombined(self._problem, pool, lengths, state.totals[BEST_LENGTH], self._effort.part(seconds))
            if found is not None:
                self._load(found)
