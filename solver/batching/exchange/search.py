"""The plan of the exchanges: where it starts, how it cools, and when it recombines the carts that it has seen."""

import math

import numpy as np

from ...effort import DEFAULT_SECONDS, Effort
from ...engines import Pricer
from ...jit import Ints
from ...rng import seeded
from .. import tuning
from ..deadlines import Deadlines
from ..problem import Problem
from .annealing import anneal
from .partition import recombined
from .state import BEST_LENGTH, LATENESS_PRICE, PENALTY, POOLED, load_carts, new_state, orders_of


def exchanged(problem: Problem, pricer: Pricer, orderings: Ints, cart_of: Ints, effort: Effort) -> Ints:
    """Each order's cart."""
    count, search = len(problem.orders), _Search(problem, pricer, orderings, effort)
    search.start(cart_of)
    moves = effort.work or int(tuning.MOVES_PER_PAIR * count**2 * max(effort.seconds / DEFAULT_SECONDS, 1))
    final_moves = moves // tuning.FINAL_MOVES_DIVISOR
    expected = min(moves, effort.left() * tuning.MOVES_A_SECOND) if effort.by_the_clock else moves
    scale = math.sqrt(min(max(expected, 1) / count / tuning.AMPLE_MOVES_PER_ORDER, 1))
    recombines = len(search.state.pool) > 0
    share = tuning.ANNEALING_SHARE_BEFORE_RECOMBINING if recombines else tuning.ANNEALING_SHARE
    search.cool(effort.part(share * effort.left(), moves - final_moves), scale * tuning.HOT, scale * tuning.COLD)
    if recombines:
        search.recombine(tuning.RECOMBINING_SHARE * effort.left())
    search.cool(effort.part(effort.left(), final_moves), scale * tuning.COLD, scale * tuning.FROZEN)
    # Due times wall the search in, so a small wave that has time left starts again, from more heat.
    for turn in range(tuning.RESTARTS if search.deadlines and not effort.work else 0):
        heat = scale * tuning.HOT * tuning.REHEATING[turn % len(tuning.REHEATING)]
        if effort.left() > effort.seconds / tuning.RESTARTS:
            search.cool(effort.part(effort.left() / 2, moves // 4), heat, scale * tuning.COLD)
    return search.best.copy()


def _pays_to_recombine(problem: Problem, effort: Effort) -> bool:
    most = min(tuning.RECOMBINING_ORDERS, tuning.RECOMBINING_ORDERS_A_CART * problem.fewest_carts)
    return len(problem.orders) <= most and effort.seconds >= tuning.RECOMBINING_LEAST_TIME_LIMIT


class _Search:
    def __init__(self, problem: Problem, pricer: Pricer, orderings: Ints, effort: Effort) -> None:
        self.problem, self.pricer = problem, pricer
        self.binding = pricer.binding()
        self.orders = orders_of(problem, orderings, effort.seed)
        self.state = new_state(
            self.orders, tuning.POOLED_CARTS * _pays_to_recombine(problem, effort), seeded(effort.seed)
        )
        self.usual_walk, self.effort = 0.0, effort
        self.deadlines = Deadlines(problem, self.state.times, effort.seed) if len(problem.due) else None

    @property
    def best(self) -> Ints:
        return self.deadlines.best if self.deadlines and self.deadlines.best is not None else self.state.best

    def start(self, cart_of: Ints) -> None:
        """From these carts, or from those that are filled along the second ordering."""
        problem = self.problem
        for each in (cart_of, problem.filled_along(self.orders.orderings[1])):
            self._load(each)
        length, count = self.state.totals[BEST_LENGTH], len(problem.orders)
        walks = max(length - problem.setting_up * (self.state.best.max() + 1), 0)
        self.usual_walk = walks / count * min(max(count / problem.fewest_carts, tuning.FEW_ORDERS), tuning.MANY_ORDERS)
        self.state.totals[PENALTY] = length / problem.fewest_carts

    def _load(self, cart_of: Ints) -> None:
        load_carts(self.binding, self.orders, self.state, cart_of, self.effort)
        if self.deadlines:
            self.deadlines.review(cart_of, self.state.length, is_feasible=True)

    def _slice(self, moves: int, temperature: float) -> int:
        """With due times, each slice's shortest carts are scheduled, and judged by that."""
        state, deadlines = self.state, self.deadlines
        if deadlines:
            state.totals[[BEST_LENGTH, LATENESS_PRICE]] = np.inf, deadlines.price
        done = anneal(self.binding, self.orders, state, moves, tuning.SLICE_NANOSECONDS, temperature)
        if deadlines and state.totals[BEST_LENGTH] < np.inf:
            deadlines.review(state.best, state.best_length, is_feasible=True)
        return done

    def cool(self, effort: Effort, hot: float, cold: float) -> None:
        """From the best carts so far, until the moves or the time are used up."""
        moves, done = effort.work or 0, 0
        if effort.left() > 0:
            self._load(self.best.copy())
        while done < moves and (left := effort.left()) > 0:
            progress = max(done / moves, 1 - left / effort.seconds if effort.by_the_clock else 0)
            temperature = self.usual_walk * hot * (cold / hot) ** progress
            most = min(moves - done, moves // tuning.TEMPERATURE_STEPS + 1)
            done += self._slice(most, temperature)

    def recombine(self, seconds: float) -> None:
        state, pooled = self.state, int(self.state.totals[POOLED])
        if pooled and seconds > tuning.RECOMBINING_LEAST_SECONDS:
            pool, lengths = state.pool[:pooled], state.pool_length[:pooled]
            if self.deadlines:
                state.totals[BEST_LENGTH] = np.inf
                self._load(self.best.copy())
            found = recombined(self.problem, pool, lengths, state.totals[BEST_LENGTH], self.effort.part(seconds))
            if found is not None:
                self._load(found)
