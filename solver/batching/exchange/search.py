"""The plan of the search: where it starts, how it cools, and when it recombines the carts that it has seen."""

import math

import numpy as np

from ..effort import DEFAULT_SECONDS, Effort
from ..engines import pricer_for
from ..floors.floor import Floor
from ..jit import Ints
from ..rng import seeded
from . import tuning
from .annealing import anneal
from .partition import recombined
from .problem import Problem
from .state import BEST_LENGTH, PENALTY, POOLED, load_carts, new_state, orders_of


def searched_carts(floor: Floor, problem: Problem, effort: Effort) -> Ints:
    """Each order's cart."""
    count, orderings = len(problem.orders), _orderings(floor, problem)
    if effort.left() < tuning.SECONDS_TO_START_AN_ORDER * count:
        return _filled_along(problem, orderings[0])
    search = _Search(floor, problem, orderings, effort)
    if not search.start(effort):
        return _filled_along(problem, orderings[0])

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


def _filled_along(problem: Problem, ordering: Ints) -> Ints:
    return problem.filled_in_turn(np.append(np.flatnonzero(problem.rush), ordering[~problem.rush[ordering]]))


def _pays_to_recombine(problem: Problem, effort: Effort) -> bool:
    most = min(tuning.RECOMBINING_ORDERS, tuning.RECOMBINING_ORDERS_A_CART * problem.fewest_carts)
    return len(problem.orders) <= most and effort.seconds >= tuning.RECOMBINING_LEAST_TIME_LIMIT


class _Search:
    def __init__(self, floor: Floor, problem: Problem, orderings: Ints, effort: Effort) -> None:
        self.problem, self.pricer = problem, pricer_for(floor, problem.wave)
        self.orders = orders_of(problem, orderings, effort.seed)
        self.state = new_state(
            self.orders, tuning.POOLED_CARTS * _pays_to_recombine(problem, effort), seeded(effort.seed)
        )
        self.usual_walk, self.effort = 0.0, effort

    def start(self, effort: Effort) -> bool:
        """Fill carts along each ordering. Returns False where even that cannot be priced in time."""
        problem = self.problem
        spots = min(len(problem.wave.lane) / problem.fewest_carts, self.pricer.spots)
        seconds = self.pricer.seconds(spots)
        if (
            seconds > tuning.MOST_SECONDS_A_PRICE
            or seconds * problem.fewest_carts > tuning.STARTING_SHARE * effort.left()
        ):
            return False
        for ordering in self.orders.orderings:
            self._load(_filled_along(problem, ordering))
        length, count = self.state.totals[BEST_LENGTH], len(problem.orders)
        self.usual_walk = length / count * min(max(count / problem.fewest_carts, tuning.FEW_ORDERS), tuning.MANY_ORDERS)
        self.state.totals[PENALTY] = length / problem.fewest_carts
        return True

    def _load(self, cart_of: Ints) -> None:
        load_carts(self.pricer.data, self.orders, self.state, cart_of, self.effort)

    def cool(self, effort: Effort, hot: float, cold: float) -> None:
        """From the best carts so far, until the moves or the time are used up."""
        moves, done = effort.work or 0, 0
        if effort.left() > 0:
            self._load(self.state.best.copy())
        while done < moves and (left := effort.left()) > 0:
            progress = max(done / moves, 1 - left / effort.seconds if effort.by_the_clock else 0)
            temperature = self.usual_walk * hot * (cold / hot) ** progress
            most = min(moves - done, moves // tuning.TEMPERATURE_STEPS + 1)
            done += anneal(self.pricer.data, self.orders, self.state, most, tuning.SLICE_NANOSECONDS, temperature)

    def recombine(self, seconds: float) -> None:
        state, pooled = self.state, int(self.state.totals[POOLED])
        if pooled and seconds > tuning.RECOMBINING_LEAST_SECONDS:
            pool, lengths = state.pool[:pooled], state.pool_length[:pooled]
            found = recombined(self.problem, pool, lengths, state.totals[BEST_LENGTH], self.effort.part(seconds))
            if found is not None:
                self._load(found)


def _orderings(floor: Floor, problem: Problem) -> Ints:
    """The orders sorted by the last aisle that they need, and by the first. The far side of the floor leads."""
    wave, count = problem.wave, len(problem.orders)
    by_place = np.lexsort((wave.position, wave.lane))
    low, high = np.full(count, len(by_place)), np.zeros(count, np.int64)
    np.minimum.at(low, wave.list_of_pick(), by_place.argsort())
    np.maximum.at(high, wave.list_of_pick(), by_place.argsort())
    lane = np.append(wave.lane[by_place], 0)
    orderings = np.array([np.lexsort((high, low, lane[high])), np.lexsort((low, high, lane[low]))])
    depot_is_left = 2 * floor.depot.x <= floor.lanes.xy[:, 0].min() + floor.lanes.xy[:, 0].max()
    return orderings[:, ::-1].copy() if depot_is_left else orderings
