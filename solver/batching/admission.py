"""Which orders can be batched, and why the others cannot."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ...schemas import Cart, ErrorCode, Order, Pick, PickList, Rejection, RejectionCode, RequestError
from ...schemas.errors import invalid_request, quoted
from ...schemas.limits import MAX_PICKS_PER_LIST
from ..effort import Effort
from ..floors.anchors import anchors_of
from ..floors.components import components_of, spots_of
from ..floors.floor import Floor
from ..jit import Flags, Floats
from ..lines.to_arrays import Lines, check_rejections, place_lines, usual_terminals
from ..scheduling.timing import Timing
from ..stock.drawing import Drawing
from ..stock.visits import Visit, lines_of
from ..wave import bounds_of, runs_from
from .problem import FULL, Problem
from .splitting import LIMITS, demand_of, split, why_it_cannot_be_split

_Unplaced = dict[str | None, dict[str, Rejection]]  # By order and line.


class Admitted(NamedTuple):
    problem: Problem
    picks: list[Pick]  # In the order of the problem's wave;
    visits: list[Visit] | None  # and the same with their bins, where there is stock.
    rejected: list[Rejection]


def admit(
    floor: Floor, orders: Sequence[Order], cart: Cart, drawing: Drawing | None, timing: Timing | None, effort: Effort
) -> Admitted:
    limits, demand = _limits_of(cart), demand_of(orders)
    _check_way_back(floor)
    lines = drawing.own if drawing else place_lines(floor, [PickList(x.id, x.picks) for x in orders], effort, "orders")
    unplaced: _Unplaced = {}
    for line in lines.rejected:
        unplaced.setdefault(line.pick_list, {})[line.id] = line
    is_large = (demand > limits * FULL).any(axis=1)
    too_large = {
        at: cause
        for at in np.flatnonzero(is_large).tolist()
        if (cause := _why_too_large(orders[at], demand[at], limits, cart))
    }
    kept = np.array([order.id not in unplaced and at not in too_large for at, order in enumerate(orders)], bool)
    visits = None
    if drawing:
        lines, visits = _drawn(floor, drawing, orders, kept, unplaced)
    rejected = [
        x for at in np.flatnonzero(~kept).tolist() for x in _rejections(orders[at], too_large.get(at, ""), unplaced)
    ]
    check_rejections(rejected)

    whole = np.flatnonzero(kept & ~is_large)
    taken, sizes = [orders[at] for at in whole.tolist()], lines.wave.sizes[whole]
    numbers, demand = runs_from(lines.wave.first[whole], sizes), demand[whole]
    if parts := split(floor, orders, np.flatnonzero(kept & is_large).tolist(), lines, limits, effort):
        arrival = np.argsort([*whole.tolist(), *(part.arrival for part in parts)], kind="stable")
        sizes = np.append(sizes, [len(part.numbers) for part in parts])
        numbers = np.concatenate([numbers, *(part.numbers for part in parts)])[
            runs_from(bounds_of(sizes)[arrival], sizes[arrival])
        ]
        taken += [part.order for part in parts]
        taken, sizes = [taken[at] for at in arrival.tolist()], sizes[arrival]
        demand = demand_of(taken)
    wave = lines.wave.regrouped(numbers, bounds_of(sizes), *usual_terminals(floor, len(taken)))

    share = demand / limits
    # A limit that the whole wave keeps can be forgotten, but the kernels want one.
    binding = (share.sum(axis=0) > 1) | (np.arange(len(LIMITS)) == share.sum(axis=0).argmax())
    rush, due = (
        np.array([order.priority == "rush" for order in taken], bool),
        timing.due(taken) if timing else np.zeros(0),
    )
    problem = Problem(taken, wave, share[:, binding].copy(), rush, timing, due if np.isfinite(due).any() else due[:0])
    problem.rush_carts = len(np.unique(problem.in_arrival_order()[rush])) if rush.any() else 0
    listed = numbers.tolist()
    return Admitted(
        problem, [lines.picks[at] for at in listed], None if visits is None else [visits[at] for at in listed], rejected
    )


def _limits_of(cart: Cart) -> Floats:
    given = np.array([getattr(cart, name) or math.inf for name in LIMITS])
    if not (np.isfinite(given).any() and (given > 0).all()):
        raise invalid_request("cart", "a cart needs a limit above 0 on `orders`, `lines`, `weight` or `volume`")
    return np.minimum(given, [math.inf, MAX_PICKS_PER_LIST, math.inf, math.inf])


def _why_too_large(order: Order, demand: Floats, limits: Floats, cart: Cart) -> str | None:
    """None where it can be split."""
    over = int((demand / limits).argmax())
    cause = f"order {quoted(order.id)} fits no cart: {LIMITS[over]} {demand[over]:.10g}, limit {limits[over]:.10g}"
    if not cart.split_orders:
        return cause
    hindrance = why_it_cannot_be_split(order, limits)
    return hindrance and f"{cause}; {hindrance}"


def _drawn(
    floor: Floor, drawing: Drawing, orders: Sequence[Order], kept: Flags, unplaced: _Unplaced
) -> tuple[Lines, list[Visit]]:
    """Rush orders draw first. One with a line that cannot be served takes nothing, and is no longer kept."""
    walks: list[list[Visit]] = [[] for _ in orders]
    for at in sorted(np.flatnonzero(kept).tolist(), key=lambda each: orders[each].priority != "rush"):
        visits, unserved = drawing.from_nearest_bins(at)
        if unserved:
            drawing.inventory.put_back(visits)
            unplaced[orders[at].id], kept[at] = {line.id: line for line in unserved}, False
        else:
            walks[at] = visits
    return lines_of(walks, *usual_terminals(floor, len(walks)), []), [visit for each in walks for visit in each]


def _check_way_back(floor: Floor) -> None:
    """Without one, picks that can each be reached may still exclude each other."""
    if floor.two_way or floor.end is floor.depot:
        return
    lane, position, *_ = map(np.array, zip(floor.depot, floor.end, strict=True))
    start, end = spots_of(floor, anchors_of(floor.lanes, lane, position)).component
    if start != end or floor.memo(components_of).is_stretch[start]:
        cause = "carts need a way from the depot to the end and back, which the one-way aisles do not allow"
        raise RequestError(ErrorCode.UNREACHABLE_END, cause)


def _rejections(order: Order, too_large: str, unplaced: _Unplaced) -> Iterable[Rejection]:
    """An order is picked whole or not at all, so all its lines are rejected."""
    own, code, cause = unplaced.get(order.id, {}), RejectionCode.EXCEEDS_CART, too_large
    if own:
        code = RejectionCode.INCOMPLETE_ORDER
        cause = f"order {quoted(order.id)} is left out whole, since its line {quoted(next(iter(own)))} is rejected"
    # An order without lines is reported under its own id.
    for name in [pick.id for pick in order.picks] or [order.id]:
        line = own.get(name) or Rejection(name, code.value, cause)
        yield Rejection(name, line.code, line.message, order=order.id)
