"""Branch and bound over the candidate carts: with no regard for the pickers, and with."""

import math
from typing import NamedTuple

import numpy as np

from ...effort import Effort
from ...jit import Floats, Ints, kernel
from ...model.evaluation import Score
from ...model.problem import Problem
from ...model.times import ON_TIME
from .candidates import Candidate, Candidates

_MOST_STEPS = 400_000  # A fixed number, so that a run repeats.


class _OutOfTime(Exception):
    pass


class _Branching:
    """The bounds and the count of steps that both searches need."""

    def __init__(self, problem: Problem, candidates: Candidates, effort: Effort) -> None:
        self._fits, self._effort, self._steps = candidates.fits, effort, 0
        self._all, self._rush = (1 << len(problem)) - 1, int(problem.orders.rush @ (1 << np.arange(len(problem))))
        cost = np.full(self._all + 1, np.inf)
        np.minimum.at(cost, [each.orders for each in candidates.carts], [each.cost for each in candidates.carts])
        rush_carts, least = np.zeros(len(cost), np.int64), np.zeros(len(cost))
        _split_every_set(cost, self._rush, rush_carts, least)
        # By set of orders, as if the stock were ample: the fewest carts with rush orders, and the least cost on those.
        self._rush_carts, self._least = rush_carts.tolist(), least.tolist()
        self.best: list[Candidate] | None = None

    def _count(self, steps: int) -> None:
        before, self._steps = self._steps, self._steps + steps
        if self._steps > _MOST_STEPS or (before >> 10 < self._steps >> 10 and self._effort.left() < 0):
            raise _OutOfTime


@kernel
def _split_every_set(cost: Floats, rush: int, rush_carts: Ints, least: Floats) -> None:
    """Try every cart for each set's first order."""
    for orders in range(1, len(cost)):
        first = orders & -orders
        others, rush_carts[orders], least[orders] = orders ^ first, len(cost), np.inf
        while True:
            cart = first | others
            count, total = rush_carts[orders ^ cart] + (cart & rush != 0), cost[cart] + least[orders ^ cart]
            if total < np.inf and (
                count < rush_carts[orders] or (count == rush_carts[orders] and total < least[orders])
            ):
                rush_carts[orders], least[orders] = count, total
            if not others:
                break
            others = (others - 1) & (orders ^ first)


class QuickestCarts(_Branching):
    """Finds the carts with the fewest rush carts, and then the least cost."""

    def __init__(self, problem: Problem, candidates: Candidates, effort: Effort) -> None:
        super().__init__(problem, candidates, effort)
        self._by_first_order: dict[int, list[Candidate]] = {}
        for each in candidates.carts:
            self._by_first_order.setdefault(each.orders & -each.orders, []).append(each)
        self._to_beat = len(problem) + 1, math.inf

    def search(self) -> bool:
        """Return whether the search came to an end."""
        try:
            self._extend([], self._all, 0, 0, 0.0)
        except _OutOfTime:
            return False
        return True

    def _extend(self, carts: list[Candidate], left: int, usage: int, rush_carts: int, cost: float) -> None:
        if not left:
            self.best, self._to_beat = carts, (rush_carts, cost * (1 - 1e-11) - 1e-9)
            return
        choices = self._by_first_order[left & -left]
        self._count(2 + len(choices) // 16)
        bounds = [
            (
                rush_carts + bool(cart.orders & self._rush) + self._rush_carts[left ^ cart.orders],
                cost + cart.cost + self._least[left ^ cart.orders],
                at,
            )
            for at, cart in enumerate(choices)
            if not cart.orders & ~left and self._fits(usage + cart.usage)
        ]
        for *bound, at in sorted(bounds):
            if tuple(bound) >= self._to_beat:
                return
            cart = choices[at]
            with_rush = rush_carts + bool(cart.orders & self._rush)
            self._extend([*carts, cart], left ^ cart.orders, usage + cart.usage, with_rush, cost + cart.cost)


class _Partial(NamedTuple):
    """The first carts of a plan."""

    numbers: tuple[int, ...]  # Among the candidates.
    left: int  # The orders that are on none yet.
    usage: int
    free: list[float]  # When the pickers are, in rising order.
    last_begins: float
    others_begin: tuple[float, ...]  # For the carts with no rush order.
    score: Score


class BestPlan(_Branching):
    """Finds the carts, in turn, with the best score. Some best plan gives each to the picker who is free first."""

    def __init__(self, problem: Problem, candidates: Candidates, effort: Effort) -> None:
        super().__init__(problem, candidates, effort)
        assert problem.crew
        self._due, orders = problem.orders.due.tolist(), range(len(problem))
        self._dues_of = {x.orders: [self._due[at] for at in orders if x.orders >> at & 1] for x in candidates.carts}
        self._carts = sorted(
            candidates.carts, key=lambda x: (min(self._dues_of[x.orders]), x.cost / x.orders.bit_count())
        )
        self._quickest = [min(x.cost for x in self._carts if x.orders >> at & 1) for at in orders]
        self._available = sorted(problem.crew.shifts.available.tolist())[: len(problem)]

    def search(self, to_beat: Score) -> bool:
        """Return whether the search came to an end. It keeps only a plan that beats the given score."""
        self._to_beat = to_beat
        try:
            self._extend(_Partial((), self._all, 0, self._available, -math.inf, (), Score(0.0, 0, 0, 0.0, 0.0)))
        except _OutOfTime:
            return False
        return True

    def _bound(self, plan: _Partial) -> Score:
        """Return a score that no way to finish the plan beats."""
        score, now, time, rush_carts = plan.score, plan.free[0], self._least[plan.left], self._rush_carts[plan.left]
        lateness, finish = score.lateness, score.finish
        for order, due in enumerate(self._due):
            if plan.left >> order & 1:
                lateness, finish = (
                    lateness + max(now + self._quickest[order] - due, 0),
                    max(finish, now + self._quickest[order]),
                )
        if plan.left:
            finish = max(finish, min((sum(plan.free[:used]) + time) / used for used in range(1, len(plan.free) + 1)))
        overtaken = score.rush_overtaken + (rush_carts and rush_carts * _count_before(plan.others_begin, now))
        return Score.rounded(lateness, score.rush_carts + rush_carts, overtaken, score.work + time, finish)

    def _extend(self, plan: _Partial) -> None:
        self._count(4)
        if (bound := self._bound(plan)) >= self._to_beat:
            return
        if not plan.left:
            self.best, self._to_beat = [self._carts[each] for each in plan.numbers], bound
            return
        self._count(len(self._carts) // 16)
        score, now = plan.score, plan.free[0]
        # Carts that begin together are tried in one order only.
        begin = plan.numbers[-1] + 1 if plan.last_begins == now and self._carts[plan.numbers[-1]].cost else 0
        for number, cart in enumerate(self._carts[begin:], begin):
            if cart.orders & ~plan.left or not self._fits(plan.usage + cart.usage):
                continue
            end, is_rush, left = now + cart.cost, bool(cart.orders & self._rush), plan.left ^ cart.orders
            lateness = score.lateness + sum([end - due for due in self._dues_of[cart.orders] if due < end])
            overtaken = score.rush_overtaken + (is_rush and _count_before(plan.others_begin, now))
            so_far = Score(
                lateness, score.rush_carts + is_rush, overtaken, score.work + cart.cost, max(score.finish, end)
            )
            rough = (
                lateness - 1e-4,
                so_far.rush_carts + self._rush_carts[left],
                overtaken,
                so_far.work + self._least[left] - 1e-4,
            )
            if (max(rough[0], 0), *rough[1:]) > self._to_beat[:4]:
                self._count(1)
                continue
            others_begin = plan.others_begin if is_rush else (*plan.others_begin, now)
            free = sorted([*plan.free[1:], end])
            self._extend(
                _Partial((*plan.numbers, number), left, plan.usage + cart.usage, free, now, others_begin, so_far)
            )


def _count_before(times: tuple[float, ...], now: float) -> int:
    return sum([each < now - ON_TIME for each in times])
