"""The best plan for a few orders, by branch and bound. The picker who is free first takes the next cart."""

import math
from collections.abc import Mapping, Sequence

from ..effort import Effort
from .schedule import Merit, merit_of

_MOST_STEPS = 400_000  # A fixed number, so that a run repeats.


class _OutOfTime(Exception):
    pass


class Planner:
    """A set of orders is a number, with a bit for each."""

    def __init__(self, seconds: Mapping[int, float], due: Sequence[float], rush: int, most_rush_carts: int) -> None:
        """`seconds` has each set that fits a cart."""
        self._seconds, self._due, self._rush, self._most_rush_carts = seconds, due, rush, most_rush_carts
        self._dues_of = {cart: [time for order, time in enumerate(due) if cart >> order & 1] for cart in seconds}
        self._carts = sorted(seconds, key=lambda cart: (min(self._dues_of[cart]), seconds[cart] / cart.bit_count()))
        self._quickest = [min(seconds[cart] for cart in seconds if cart >> order & 1) for order in range(len(due))]
        self._least_time = {0: 0.0}
        self.plan: list[int] | None = None  # The carts in turn, if any plan beats the one that was known.

    def search(self, available: Sequence[float], to_beat: Merit, effort: Effort) -> bool:
        """Returns whether it came to an end."""
        self._best, self._effort, self._steps = to_beat, effort, 0
        free = sorted(available)[: len(self._due)]
        try:
            self._extend([], (1 << len(self._due)) - 1, free, (0.0, 0.0, 0.0, 0.0))
        except _OutOfTime:
            return False
        return True

    def _count(self, steps: int) -> None:
        before, self._steps = self._steps, self._steps + steps
        if self._steps > _MOST_STEPS or (before >> 10 < self._steps >> 10 and self._effort.left() < 0):
            raise _OutOfTime

    def _time_for(self, orders: int) -> float:
        """With no regard for the pickers."""
        if orders not in self._least_time:
            self._count(1 + len(self._carts) // 8)
            carts = [cart for cart in self._carts if cart & orders & -orders and not cart & ~orders]
            self._least_time[orders] = min(self._seconds[cart] + self._time_for(orders ^ cart) for cart in carts)
        return self._least_time[orders]

    def _extend(self, plan: list[int], left: int, free: list[float], so_far: Merit) -> None:
        lateness, time, rush, finish = so_far
        waiting = [order for order in range(len(self._due)) if left >> order & 1]
        to_come = math.fsum([max(free[0] + self._quickest[order] - self._due[order], 0) for order in waiting])
        soonest = max([finish, *(free[0] + self._quickest[order] for order in waiting)])
        shared = min((sum(free[:used]) + self._time_for(left)) / used for used in range(1, len(free) + 1))
        bound = merit_of(lateness + to_come, time + self._time_for(left), rush, max(soonest, shared if left else 0))
        self._count(2)
        if bound >= self._best:
            return
        if not left:
            self._best, self.plan = bound, plan
            return
        may_rush = sum(bool(cart & self._rush) for cart in plan) < self._most_rush_carts
        self._count(len(self._carts) // 16)
        for cart in self._carts:
            if not cart & ~left and (may_rush or not cart & self._rush):
                end = free[0] + self._seconds[cart]
                late = sum([end - due for due in self._dues_of[cart] if due < end])
                merit = (
                    lateness + late,
                    time + self._seconds[cart],
                    rush + end * bool(cart & self._rush),
                    max(finish, end),
                )
                self._extend([*plan, cart], left ^ cart, sorted([*free[1:], end]), merit)
