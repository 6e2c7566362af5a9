"""Checks across a request's fields that need no floor, so that the client can make them before it takes an id."""

from collections.abc import Sequence

from .errors import invalid_request, quoted
from .request import Cart, Expected, Order, Pick, Picker, PickList, Request


def check_request(request: Request) -> None:
    """Raise a `RequestError` for whatever the solver would refuse on any floor."""
    for index, closure in enumerate(request.closed):
        if (closure.aisle is None) == (closure.cross_aisle is None):
            raise invalid_request(f"closed[{index}]", "a closure needs either an `aisle` or a `cross_aisle`")
    check_kind(request.pick_lists is not None, request.orders is not None, request.cart is not None)
    check_crew(request)
    check_slotting(request)
    if request.cart:
        check_cart(request.cart)
    if not isinstance(request.layout, str):
        check_has_pace(request, bool(request.pace or request.layout.pace))
    field, listed = _listed(request)
    check_ids(listed, field)
    for index, each in enumerate(listed):
        if len({pick.id for pick in each.picks}) < len(each.picks):
            check_ids(each.picks, f"{field}[{index}].picks")


def check_kind(has_lists: bool, has_orders: bool, has_cart: bool) -> None:
    cause = "a request needs either `pick_lists`, or `orders` and a `cart`"
    if has_lists == (has_orders or has_cart):
        raise invalid_request("pick_lists", cause)
    if has_orders != has_cart:
        raise invalid_request("cart" if has_orders else "orders", cause)


def check_cart(cart: Cart) -> None:
    limits = [each for each in (cart.orders, cart.lines, cart.weight, cart.volume) if each]
    if not (any(each < float("inf") for each in limits) and all(each > 0 for each in limits)):
        raise invalid_request("cart", "a cart needs a limit above 0 on `orders`, `lines`, `weight` or `volume`")


def check_slotting(request: Request) -> None:
    if request.slotting is None:
        return
    if request.stock is not None:
        raise invalid_request("stock", "`slotting` moves the picks' own locations, so it cannot go with `stock`")
    first_use: dict[str, int] = {}
    for index, each in enumerate(request.slotting.bins):
        if (first := first_use.setdefault(each.location, index)) != index:
            cause = f"the bin {quoted(each.location)} is listed twice, the first time as bins[{first}]"
            raise invalid_request(f"slotting.bins[{index}].location", cause)


def check_has_pace(request: Request, has_pace: bool) -> None:
    if request.pickers and not has_pace:
        raise invalid_request("pickers", "`pickers` need a `pace`")


def check_crew(request: Request) -> None:
    """Check the pickers; or, without any, that no field needs them."""
    if request.pickers:
        check_ids(request.pickers, "pickers")
        for index, picker in enumerate(request.pickers):
            _check_breaks(picker, index)
        for index, period in enumerate(request.arrivals.expected if request.arrivals else ()):
            _check_period(period, index)
        return
    field, listed = _listed(request)
    for index, each in enumerate(listed):
        if each.due is not None:
            raise invalid_request(f"{field}[{index}].due", "a due time needs `pickers`")
        if each.released_at is not None:
            raise invalid_request(f"{field}[{index}].released_at", "a release time needs `pickers`")
    if request.arrivals:
        raise invalid_request("arrivals", "`arrivals` need `pickers`")


def check_ids(items: Sequence[PickList | Order | Pick | Picker], field: str) -> None:
    """Raise for the first id that is used twice."""
    first_use: dict[str, int] = {}
    for index, each in enumerate(items):
        if first_use.setdefault(each.id, index) != index:
            raise invalid_request(f"{field}[{index}].id", f"the id {quoted(each.id)} is used twice")


def _check_breaks(picker: Picker, index: int) -> None:
    for number, (begins, ends) in enumerate(picker.breaks):
        if not begins <= ends:
            cause = f"a break of {quoted(picker.id)} ends at {ends:.15g}, before it begins at {begins:.15g}"
            raise invalid_request(f"pickers[{index}].breaks[{number}]", cause)


def _check_period(period: Expected, index: int) -> None:
    if not period.begins_at <= period.ends_at:
        cause = f"the period ends at {period.ends_at:.15g}, before it begins at {period.begins_at:.15g}"
        raise invalid_request(f"arrivals.expected[{index}]", cause)


def _listed(request: Request) -> tuple[str, Sequence[PickList | Order]]:
    return ("orders", request.orders) if request.orders else ("pick_lists", request.pick_lists or [])
