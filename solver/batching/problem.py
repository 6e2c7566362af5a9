"""The orders that can be batched, as arrays, and the reasons why the others cannot."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np

from ...schemas import Cart, ErrorCode, Order, PickList, Rejection, RejectionCode, RequestError
from ...schemas.errors import invalid_request, quoted
from ...schemas.limits import MAX_PICKS_PER_LIST
from ..effort import Effort
from ..floors.anchors import anchors_of
from ..floors.components import components_of, spots_of
from ..floors.floor import Floor
from ..jit import Flags, Floats, Ints, kernel
from ..lines.to_arrays import check_rejections, place_lines
from ..wave import Wave, bounds_of, runs_from

LIMITS = ("orders", "lines", "weight", "volume")
FULL = 1 + 1e-12  # Leaves slack for rounding: orders of 0.1 and 0.2 fit a cart of 0.3.


@dataclass
class Problem:
    orders: list[Order]
    wave: Wave  # Each order as a list of its own.
    share: Floats  # By order and limit: the part of a cart that it takes up.
    rush: Flags
    setting_up: float  # What each cart costs beside its walk between the start and the end, as a length.
    rush_carts: int = 0  # The most carts over which the rush orders may be spread.

    @property
    def fewest_carts(self) -> int:
        """No feasible solution has fewer."""
        return max(math.ceil(self.share.sum(axis=0).max() / FULL - 1e-9), 1)

    def filled_in_turn(self, sequence: Ints) -> Ints:
        """Each order's cart, where a new one is begun whenever the next order does not fit."""
        cart_of = np.zeros(len(self.orders), np.int64)
        _fill_in_turn(self.share, sequence, np.zeros(self.share.shape[1]), cart_of)
        return cart_of

    def filled_along(self, ordering: Ints) -> Ints:
        """The same, with the rush orders first, as they arrived."""
        return self.filled_in_turn(np.append(np.flatnonzero(self.rush), ordering[~self.rush[ordering]]))

    def of_orders(self, chosen: Ints, rush_carts: int) -> "Problem":
        orders, wave = [self.orders[each] for each in chosen.tolist()], self.wave.of_lists(chosen)[0]
        return Problem(orders, wave, self.share[chosen], self.rush[chosen], self.setting_up, rush_carts)

    def in_arrival_order(self) -> Ints:
        return self.filled_in_turn(np.argsort(~self.rush, kind="stable"))

    def wave_of(self, members: Ints, first: Ints) -> Wave:
        """Carts as a wave. A cart's orders are members[first[cart]:first[cart + 1]]."""
        sizes = self.wave.sizes[members]
        start = self.wave.start[:1].repeat(len(first) - 1)
        end = start if self.wave.at_depot else self.wave.end[:1].repeat(len(first) - 1)
        return self.wave.regrouped(runs_from(self.wave.first[members], sizes), bounds_of(sizes)[first], start, end)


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


def problem_of(floor: Floor, orders: Sequence[Order], cart: Cart, effort: Effort) -> tuple[Problem, list[Rejection]]:
    given = np.array([getattr(cart, name) or math.inf for name in LIMITS])
    if not (np.isfinite(given).any() and (given > 0).all()):
        raise invalid_request("cart", "a cart needs a limit above 0 on `orders`, `lines`, `weight` or `volume`")
    limits = np.minimum(given, [math.inf, MAX_PICKS_PER_LIST, math.inf, math.inf])
    demand = np.array([(1, len(order.picks), order.weight, order.volume) for order in orders], np.float64).reshape(
        -1, 4
    )
    if len(bad := np.flatnonzero(~(demand >= 0).all(axis=1))):
        raise invalid_request(f"orders[{bad[0]}]", "`weight` and `volume` must be 0 or more")

    _check_way_back(floor)
    lines = place_lines(floor, [PickList(order.id, order.picks) for order in orders], effort, "orders")
    unplaced: dict[str | None, dict[str, Rejection]] = {}
    for line in lines.rejected:
        unplaced.setdefault(line.pick_list, {})[line.id] = line
    kept = (demand <= limits * FULL).all(axis=1) & np.array([order.id not in unplaced for order in orders], bool)
    rejected = [
        line
        for index in np.flatnonzero(~kept).tolist()
        for line in _rejections(orders[index], demand[index], limits, unplaced)
    ]
    check_rejections(rejected)

    wave, _ = lines.wave.of_lists(np.flatnonzero(kept))
    taken = list(compress(orders, kept))
    share = demand[kept] / limits
    # A limit that the whole wave keeps can be forgotten, but the kernels want one.
    binding = (share.sum(axis=0) > 1) | (np.arange(4) == share.sum(axis=0).argmax())
    rush = np.array([order.priority == "rush" for order in taken], bool)
    problem = Problem(taken, wave, share[:, binding].copy(), rush, floor.depot.extra + floor.end.extra)
    problem.rush_carts = len(np.unique(problem.in_arrival_order()[rush])) if rush.any() else 0
    return problem, rejected


def _check_way_back(floor: Floor) -> None:
    """Without one, picks that can each be reached may still exclude each other."""
    if floor.two_way or floor.end is floor.depot:
        return
    lane, position, *_ = map(np.array, zip(floor.depot, floor.end, strict=True))
    start, end = spots_of(floor, anchors_of(floor.lanes, lane, position)).component
    if start != end or floor.memo(components_of).is_stretch[start]:
        cause = "carts need a way from the depot to the end and back, which the one-way aisles do not allow"
        raise RequestError(ErrorCode.UNREACHABLE_END, cause)


def _rejections(
    order: Order, demand: Floats, limits: Floats, unplaced: dict[str | None, dict[str, Rejection]]
) -> Iterable[Rejection]:
    """An order is never split, so all its lines are rejected."""
    own = unplaced.get(order.id, {})
    if own:
        code = RejectionCode.INCOMPLETE_ORDER
        cause = f"order {quoted(order.id)} is left out whole, since its line {quoted(next(iter(own)))} is rejected"
    else:
        over = int((demand / limits).argmax())
        code = RejectionCode.EXCEEDS_CART
        cause = f"order {quoted(order.id)} fits no cart: {LIMITS[over]} {demand[over]:.10g}, limit {limits[over]:.10g}"
    # An order without lines is reported under its own id.
    for name in [pick.id for pick in order.picks] or [order.id]:
        line = own.get(name) or Rejection(name, code.value, cause)
        yield Rejection(name, line.code, line.message, order=order.id)
