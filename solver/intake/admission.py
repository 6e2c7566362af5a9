"""Which of a request's lines can be planned, and why the others cannot."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from ...schemas import (
    ErrorCode,
    Notice,
    Order,
    Pick,
    PickList,
    Rejection,
    RejectionCode,
    Request,
    RequestError,
    Short,
)
from ...schemas.errors import quoted
from ..effort import Effort
from ..floors.anchors import anchors_of
from ..floors.components import components_of, spots_of
from ..floors.floor import Floor
from ..jit import Flags, Ints
from ..lines.to_arrays import Lines, check_rejections, flattened, place_lines
from ..lines.unreachable import check_some_end_is_reached
from ..wave import Wave
from .allocation import Allocation, Wanted, quantity_of
from .quotas import Served, served_at_own_places, with_stock

_Faults = dict[str | None, dict[str, Rejection]]  # By the ids of the order and of the line.


class Admitted(NamedTuple):
    """Lines are numbered through the request, and orders are those of the request."""

    is_kept: Flags  # By order.
    own: Wave  # By order: its start and end.
    picks: list[Pick]  # By line.
    order: Ints
    served_as: Ints  # By line: its number in `served`, or -1 if it is rejected.
    served: Served
    rejected: list[Rejection]
    short: list[Short]
    warnings: list[Notice]


def admit(request: Request, floor: Floor, claims: Ints, too_large: dict[int, str], effort: Effort) -> Admitted:
    """Place the lines and share out the stock.

    `claims` are the orders in the turn in which they get stock. `too_large` has the cause for each that fits no cart.
    """
    listed: Sequence[Order | PickList] = request.pick_lists or request.orders or ()
    has_carts = request.orders is not None
    if has_carts:
        _check_way_back(floor)
    picks = [pick for each in listed for pick in each.picks]
    order = np.arange(len(listed)).repeat([len(each.picks) for each in listed])
    from_stock = np.zeros(len(picks), bool)
    if request.stock is not None:
        from_stock[:] = [_is_from_stock(pick) for pick in picks]
    own, faults = _placed(request, floor, effort), _Faults()
    is_placed, is_kept = ~from_stock, np.ones(len(listed), bool)
    if own.rejected:
        for fault in own.rejected:
            faults.setdefault(fault.pick_list, {})[fault.id] = fault
        is_placed &= [pick.id not in faults.get(each.id, ()) for each in listed for pick in each.picks]
        is_kept[:] = [not has_carts or each.id not in faults for each in listed]
    is_kept[[*too_large]] = False

    served, served_as = served_at_own_places(own.wave), np.where(is_placed, is_placed.cumsum() - 1, -1)
    rejected, short, warnings = list(own.rejected), [], []
    wanted = np.flatnonzero(from_stock & is_kept[order])
    if len(wanted):
        wanted = wanted[np.argsort(claims.argsort()[order[wanted]], kind="stable")]
        with_ranks = replace(own.wave, rank=np.array([pick.rank for pick in own.picks], np.int64))
        lines = Wanted([picks[each] for each in wanted.tolist()], order[wanted].tolist(), with_ranks)
        allocation = Allocation(request, floor, lines, effort)
        served_as[wanted] = len(served.item) + np.arange(len(wanted))
        served, warnings = with_stock(served, allocation), allocation.bins.warnings()
        for line in sorted(allocation.unserved, key=wanted.__getitem__):
            name, pick = listed[lines.order[line]].id, lines.picks[line]
            rejected.append(Rejection(pick.id, RejectionCode.OUT_OF_STOCK.value, allocation.unserved[line], name))
            faults.setdefault(name, {})[pick.id], served_as[wanted[line]] = rejected[-1], -1
            is_kept[lines.order[line]] = not has_carts
        if request.short_picks:
            in_turn = [line for line in wanted.argsort().tolist() if is_kept[lines.order[line]]]
            short = list(_short_lines(request, allocation, lines, in_turn))
    if request.stock is not None and not (served_as >= 0).any():
        walked = np.unique(order)
        check_some_end_is_reached(floor, own.wave.of_lists(walked)[0], [listed[at].id for at in walked], effort)
    if has_carts:
        left_out = np.flatnonzero(~is_kept).tolist()
        rejected = [each for at in left_out for each in _whole_order(listed[at], too_large.get(at, ""), faults)]
    check_rejections(rejected)
    return Admitted(is_kept, own.wave, picks, order, served_as, served, rejected, short, warnings)


def _is_from_stock(pick: Pick) -> bool:
    return pick.sku is not None and pick.aisle is None and pick.y is None and not (pick.location or "").strip()


def _placed(request: Request, floor: Floor, effort: Effort) -> Lines:
    """Place the lines that name their own place."""
    field = "pick_lists" if request.orders is None else "orders"
    lists = request.pick_lists or [PickList(each.id, each.picks) for each in request.orders or ()]
    if request.stock is not None:
        flattened(lists, field)  # This refuses an id that is used twice.
        lists = [PickList(x.id, [pick for pick in x.picks if not _is_from_stock(pick)], x.start, x.end) for x in lists]
    return place_lines(floor, lists, effort, field, needs_one=request.stock is None)


def _short_lines(request: Request, allocation: Allocation, wanted: Wanted, lines: list[int]) -> Iterator[Short]:
    for line in lines:
        amount = sum([each for _, each in allocation.drawn[line]])
        if allocation.is_short(line, amount) and line not in allocation.unserved:
            pick, got = wanted.picks[line], float(allocation.units.quantity(int(allocation.item[line]), amount))
            missing = float(Decimal(repr(quantity_of(pick))) - Decimal(repr(got)))
            if request.orders:
                yield Short(pick.id, missing, order=request.orders[wanted.order[line]].id)
            elif request.pick_lists:
                yield Short(pick.id, missing, pick_list=request.pick_lists[wanted.order[line]].id)


def _check_way_back(floor: Floor) -> None:
    """Refuse carts on a floor where picks that can each be reached may still exclude each other."""
    if floor.two_way or floor.end is floor.depot:
        return
    lane, position, *_ = map(np.array, zip(floor.depot, floor.end, strict=True))
    start, end = spots_of(floor, anchors_of(floor.lanes, lane, position)).component
    if start != end or floor.memo(components_of).is_stretch[start]:
        cause = "carts need a way from the depot to the end and back, which the one-way aisles do not allow"
        raise RequestError(ErrorCode.UNREACHABLE_END, cause)


def _whole_order(order: Order | PickList, too_large: str, faults: _Faults) -> Iterator[Rejection]:
    """Reject all of an order's lines, since an order is picked whole or not at all."""
    own, code, cause = faults.get(order.id, {}), RejectionCode.EXCEEDS_CART, too_large
    if own:
        code = RejectionCode.INCOMPLETE_ORDER
        cause = f"order {quoted(order.id)} is left out whole, since its line {quoted(next(iter(own)))} is rejected"
    # An order without lines is reported under its own id.
    for name in [pick.id for pick in order.picks] or [order.id]:
        line = own.get(name) or Rejection(name, code.value, cause)
        yield Rejection(name, line.code, line.message, order=order.id)
