"""What the open orders usually cost to pick, and what those to come will. All is in seconds at the cautious pace."""

import numpy as np

from .. import engines
from ..effort import Effort
from ..jit import Floats, Ints
from ..model.plan import Plan
from ..model.problem import Problem
from . import tuning

_MEASURING_SHARE = 0.01


class Costs:
    """Judged from the plan of the open orders, since those to come are taken to be like them."""

    def __init__(self, cautious: Problem, plan: Plan, effort: Effort) -> None:
        assert cautious.pace
        orders, pace, cart_of = cautious.orders, cautious.pace, plan.carts.cart_of
        self._groups, self._set_up = _groups_in_all(orders.group), pace.seconds_per_route
        self.fill = np.max([np.bincount(cart_of, share) for share in orders.share.T], axis=0).clip(1e-9)  # By cart.
        self.usual_share = float(self.fill.sum()) / len(cautious)  # Of a cart, for one order.
        self._lines = pace.seconds_per_line * np.diff(orders.first_line).astype(np.float64)  # By order.
        self.handling = self._lines + self._set_up * orders.share.max(axis=1) / self.fill.max()
        self.walking = _usual_walks(cautious, plan, effort) / pace.speed
        when_full = plan.carts.distance / pace.speed / self.fill**tuning.FILLING_POWER
        self._walk_of_a_full_cart = float(np.average(when_full, weights=self.fill))

    @property
    def of_a_full_cart(self) -> float:
        return self._set_up + self._walk_of_a_full_cart + float(self._lines.mean()) / self.usual_share

    def of_orders_to_come(self, count: Floats) -> Floats:
        """Return the work of so many more orders. They ride on full carts, but for the last cart of each group."""
        a_cart = self._set_up + self._walk_of_a_full_cart * self._shortening_among(count)
        other_groups = (self._groups - 1) * -np.expm1(-count / self._groups)  # The reserve allows for one.
        return count * self._lines.mean() + a_cart * (count * self.usual_share + tuning.LAST_CART * other_groups)

    def _shortening_among(self, count: Floats) -> Floats:
        """Carts get shorter with the orders of their group to choose from, up to those of `GATHERED_CARTS`."""
        carts_now = max(float(self.fill.sum()) / self._groups, 1.0)
        carts_then = (count * self.usual_share / self._groups).clip(carts_now, max(tuning.GATHERED_CARTS, carts_now))
        return (carts_now / carts_then) ** tuning.GATHERING_POWER

    def after_waiting_for(self, company: Floats) -> Floats:
        """Return what each open order would cost on a later cart, once so many more orders have come."""
        return self.handling + self.walking * (len(company) / (len(company) + company)) ** tuning.GATHERING_POWER


def _groups_in_all(group: Ints) -> float:
    """Estimate how many groups there are, by Chao's rule: many that are seen once tell of others not seen at all."""
    counts = np.bincount(group)
    once, twice = np.count_nonzero(counts == 1), np.count_nonzero(counts == 2)
    return float(np.count_nonzero(counts) + once * (once - 1) / (2 * (twice + 1)))


def _usual_walks(problem: Problem, plan: Plan, effort: Effort) -> Floats:
    """Share the plan's walking out among the orders, by the walk that each would need alone."""
    wave, seconds = problem.orders_as_wave(plan.takes), _MEASURING_SHARE * effort.seconds
    alone = engines.route(problem.floor, wave, "auto", effort.part(seconds, 1)).length
    usual = alone * wave.sizes.clip(1) ** tuning.LINES_POWER
    return usual * plan.carts.distance.sum() / max(usual.sum(), 1e-9)
