"""Branch and bound over the candidate carts, with no regard for the pickers."""

import math

import numpy as np

from ...effort import Effort
from ...jit import Floats, Ints, kernel
from ...model.problem import Problem
from .candidates import Candidate, Candidates

_MOST_STEPS = 400_000  # A fixed number, so that a run repeats.


class OutOfTime(Exception):
    pass


class Branching:
    """The bounds and the count of steps of a search over candidate carts."""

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
            raise OutOfTime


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


class QuickestCarts(Branching):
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
        except OutOfTime:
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
