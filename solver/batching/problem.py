"""The orders that can be batched, as arrays."""

import math
from dataclasses import dataclass

import numpy as np

from ...schemas import Order
from ..jit import Flags, Floats, Ints, kernel
from ..scheduling.timing import Timing
from ..wave import Wave, bounds_of, runs_from

FULL = 1 + 1e-12  # Leaves slack for rounding: orders of 0.1 and 0.2 fit a cart of 0.3.


@dataclass
class Problem:
    orders: list[Order]  # Each part of an order that is split is one.
    wave: Wave  # Each order as a list of its own.
    share: Floats  # By order and limit: the part of a cart that it takes up.
    rush: Flags
    timing: Timing | None
    due: Floats  # Empty where no order has a due time.
    rush_carts: int = 0  # The most carts over which the rush orders may be spread.

    @property
    def fewest_carts(self) -> int:
        """No feasible solution has fewer."""
        return max(math.ceil(self.share.sum(axis=0).max() / FULL - 1e-9), 1)

    @property
    def setting_up(self) -> float:
        """What each cart costs beside its walk, as a length."""
        return self.timing.pace.speed * self.timing.pace.seconds_per_route if self.timing else 0.0

    def filled_in_turn(self, sequence: Ints) -> Ints:
        """Each order's cart, where a new one is begun whenever the next order does not fit."""
        return filled_in_turn(self.share, sequence)

    def filled_along(self, ordering: Ints) -> Ints:
        """The same, with the rush orders first, as they arrived."""
        return self.filled_in_turn(np.append(np.flatnonzero(self.rush), ordering[~self.rush[ordering]]))

    def of_orders(self, chosen: Ints, rush_carts: int) -> "Problem":
        orders, wave = [self.orders[each] for each in chosen.tolist()], self.wave.of_lists(chosen)[0]
        due = self.due[chosen] if len(self.due) else self.due
        return Problem(orders, wave, self.share[chosen], self.rush[chosen], self.timing, due, rush_carts)

    def in_arrival_order(self) -> Ints:
        return self.filled_in_turn(np.argsort(~self.rush, kind="stable"))

    def wave_of(self, members: Ints, first: Ints) -> Wave:
        """Carts as a wave. A cart's orders are members[first[cart]:first[cart + 1]]."""
        sizes = self.wave.sizes[members]
        start = self.wave.start[:1].repeat(len(first) - 1)
        end = start if self.wave.at_depot else self.wave.end[:1].repeat(len(first) - 1)
        return self.wave.regrouped(runs_from(self.wave.first[members], sizes), bounds_of(sizes)[first], start, end)


def filled_in_turn(share: Floats, sequence: Ints) -> Ints:
    cart_of = np.zeros(len(share), np.int64)
    _fill_in_turn(share, sequence, np.zeros(share.shape[1]), cart_of)
    return cart_of


@kernel
def _fill_in_turn(share: Floats, sequence: Ints, load: Floats, cart_of: Ints) -> None:
    cart = 0
    for order in sequence:
        fits = True
        for limit in range(len(load)):
            fits &= load[limit] + share[order, limit] <= FULL
        cart += not fits
        for limit in range(len(load)):
            load[limit] = share[order, limit] + (load[limit] if fits else 0.0)
        cart_of[order] = cart
