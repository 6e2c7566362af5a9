"""The plan of the exchanges: where it starts, how it cools, and when it recombines the carts that it has seen."""

import math

from ...effort import DEFAULT_SECONDS, Effort
from ...engines import Pricer
from ...jit import Ints
from ...rng import seeded
from .. import tuning
from ..problem import Problem
from .annealing import anneal
from .partition import recombined
from .state import BEST_LENGTH, PENALTY, POOLED, load_carts, new_state, orders_of


def exchanged(problem: Problem, pricer: Pricer, orderings: Ints, effort: Effort) -> Ints:
    """Each order's cart."""
    count, search = len(problem.orders), _Search(problem, pricer, orderings, effort)
    search.start()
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
    return search.state.best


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

    def start(self) -> None:
        """Fill carts along each ordering."""
        problem = self.problem
        for ordering in self.orders.orderings:
            self._load(problem.filled_along(ordering))
        length, count = self.state.totals[BEST_LENGTH], len(problem.orders)
        self.usual_walk = length / count * min(max(count / problem.fewest_carts, tuning.FEW_ORDERS), tuning.MANY_ORDERS)
        self.state.totals[PENALTY] = length / problem.fewest_carts

    def _load(self, cart_of: Ints) -> None:
        load_carts(self.binding, self.orders, self.state, cart_of, self.effort)

    def cool(self, effort: Effort, hot: float, cold: float) -> None:
        """From the best carts so far, until the moves or the time are used up."""
        moves, done = effort.work or 0, 0
        if effort.left() > 0:
            self._load(self.state.best.copy())
        while done < moves and (left := effort.left()) > 0:
            progress = max(done / moves, 1 - left / effort.seconds if effort.by_the_clock else 0)
            temperature = self.usual_walk * hot * (cold / hot) ** progress
            most = min(moves - done, moves // tuning.TEMPERATURE_STEPS + 1)
            done += anneal(self.binding, self.orders, self.state, most, tuning.SLICE_NANOSECONDS, temperature)

    def recombine(self, seconds: float) -> None:
        state, pooled = self.state, int(self.state.totals[POOLED])
        if pooled and seconds > tuning.RECOMBINING_LEAST_SECONDS:
            pool, lengths = state.pool[:pooled], state.pool_length[:pooled]
            found = recombined(self.problem, pool, lengths, state.totals[BEST_LENGTH], self.effort.part(seconds))
            if found is not None:
                self._load(found)
