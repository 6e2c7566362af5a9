"""The plan of the search: where it starts, how it cools, and when it recombines the carts that it has seen."""

import math

import numpy as np

from ..effort import Effort
from ..floors.floor import Floor
from ..jit import Ints
from .annealing import anneal
from .partition import recombined
from .pricing import InsertionPricer, pricer_for
from .problem import Problem
from .state import BEST_LENGTH, PENALTY, POOLED, load_carts, new_state, orders_of

_SLICE_NANOSECONDS = 2_000_000
_MOVES_PER_PAIR = 10_000  # Of orders. More gain nothing, so a small wave returns early.
_HOT, _COLD = 0.012, 0.0065  # As shares of the mean length of a cart's walk,
_FEW_ORDERS, _MANY_ORDERS = 3, 8  # scaled as if a cart held neither fewer nor more orders than this.
_AMPLE_MOVES_PER_ORDER = 150_000
_MOVES_A_SECOND = 1e7
_SECONDS_TO_START_AN_ORDER = 5e-6
_POOL = 10_000


def searched_carts(floor: Floor, problem: Problem, effort: Effort) -> Ints:
    """Each order's cart."""
    count, lineups = len(problem.orders), _lineups(floor, problem)
    if effort.left() < _SECONDS_TO_START_AN_ORDER * count or not (
        search := _Search(floor, problem, lineups, effort)
    ).start(effort):
        return _filled_along(problem, lineups[0])
    moves = effort.work or int(_MOVES_PER_PAIR * count**2 * max(effort.seconds / 2, 1))
    # With few moves for each order, the good start would be lost in the heat and never regained.
    expected = min(moves, effort.left() * _MOVES_A_SECOND)
    warmth = math.sqrt(min(max(expected, 1) / count / _AMPLE_MOVES_PER_ORDER, 1))
    recombines = len(search.state.pool) > 0
    search.cool(
        effort.part((0.65 if recombines else 0.95) * effort.left(), moves - moves // 20), warmth * _HOT, warmth * _COLD
    )
    if recombines:
        search.recombine(0.6 * effort.left())
    search.cool(effort.part(effort.left(), moves // 20), warmth * _COLD, warmth * _COLD / 5)
    return search.state.best


def _filled_along(problem: Problem, lineup: Ints) -> Ints:
    return problem.filled_in_turn(np.append(np.flatnonzero(problem.rush), lineup[~problem.rush[lineup]]).tolist())


def _pays_to_recombine(problem: Problem, effort: Effort) -> bool:
    """With more orders on a cart, HiGHS gains less in its time than the annealing does."""
    count = len(problem.orders)
    return count <= min(300, 3.7 * problem.fewest_carts) and effort.seconds >= 0.5


class _Search:
    def __init__(self, floor: Floor, problem: Problem, lineups: Ints, effort: Effort) -> None:
        self.problem, self.pricer = problem, pricer_for(floor, problem.wave)
        self.orders = orders_of(problem, lineups, effort.seed)
        self.state = new_state(self.orders, _POOL * _pays_to_recombine(problem, effort), effort.dice())
        self.usual_walk = 0.0

    def start(self, effort: Effort) -> bool:
        """Fill carts along each lineup. Returns False where even that cannot be priced in time."""
        problem = self.problem
        spots = min(len(problem.wave.lane) / problem.fewest_carts, len(self.pricer.spots.found))
        if isinstance(self.pricer, InsertionPricer) and 2e-7 * problem.fewest_carts * spots**2 > effort.left():
            return False
        for lineup in self.orders.lineups:
            self._load(_filled_along(problem, lineup))
        length, count = self.state.figures[BEST_LENGTH], len(problem.orders)
        self.usual_walk = length / count * min(max(count / problem.fewest_carts, _FEW_ORDERS), _MANY_ORDERS)
        self.state.figures[PENALTY] = length / problem.fewest_carts
        return True

    def _load(self, cart_of: Ints) -> None:
        load_carts(self.pricer, self.orders, self.state, cart_of)

    def cool(self, effort: Effort, hot: float, cold: float) -> None:
        """From the best carts so far, until the moves or the time are used up."""
        moves, done = effort.work or 0, 0
        if effort.left() > 0:
            self._load(self.state.best.copy())
        while done < moves and (left := effort.left()) > 0:
            progress = max(done / moves, 1 - left / effort.seconds if left < math.inf else 0)
            heat, most = self.usual_walk * hot * (cold / hot) ** progress, min(moves - done, moves // 200 + 1)
            done += anneal(self.pricer, self.orders, self.state, most, _SLICE_NANOSECONDS, heat)

    def recombine(self, seconds: float) -> None:
        state, pooled = self.state, int(self.state.figures[POOLED])
        if pooled and seconds > 0.02:
            pool, lengths = state.pool[:pooled], state.pool_length[:pooled]
            if (found := recombined(self.problem, pool, lengths, state.figures[BEST_LENGTH], seconds)) is not None:
                self._load(found)


def _lineups(floor: Floor, problem: Problem) -> Ints:
    """The orders sorted by the last aisle that they need, and by the first. The far side of the floor leads."""
    wave, count = problem.wave, len(problem.orders)
    by_place = np.lexsort((wave.position, wave.lane))
    low, high = np.full(count, len(by_place)), np.zeros(count, np.int64)
    np.minimum.at(low, wave.list_of_pick(), by_place.argsort())
    np.maximum.at(high, wave.list_of_pick(), by_place.argsort())
    lane = np.append(wave.lane[by_place], 0)
    lineups = np.array([np.lexsort((high, low, lane[high])), np.lexsort((low, high, lane[low]))])
    depot_is_left = 2 * floor.depot.x <= floor.lanes.xy[:, 0].min() + floor.lanes.xy[:, 0].max()
    return lineups[:, ::-1].copy() if depot_is_left else lineups
