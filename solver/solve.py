"""From a request to its result."""

from collections.abc import Callable
from typing import Any, Literal

from ..schemas import ErrorCode, Notice, Rejection, Request, RequestError, Result, Route
from ..schemas.errors import fault_at, invalid_request, quoted
from . import engines
from .bad_input import reports_bad_input
from .batching.carts import batch
from .effort import Effort
from .floors.cache import prepare
from .floors.closures import with_closures
from .floors.floor import Floor
from .floors.locations.doubts import doubts
from .lines.to_arrays import place_lines
from .lines.to_routes import routes_of, total_of
from .scheduling.search import schedule_lists
from .scheduling.timing import Timing, timing_of
from .stock.drawing import Drawing, drawing_of, routed_from_stock

_ROUTING_SHARE = 0.8  # Of the time, where the lists are to be scheduled too.


@reports_bad_input
def solve(request: Request, floor: Floor | None = None, *, pause: Callable[[], Any] | None = None) -> Result:
    """Route a request. Bad input gives a result with the status `error`, not an exception.

    `floor`, from `prepare`, takes the place of the request's layout, which may then be just a name. A long solve
    calls `pause` about twenty times a second, and stops its clock meanwhile.
    """
    effort = Effort(request, pause)
    try:
        floor = with_closures(floor or _floor_of(request), request.closed)
        _check_kind(request)
        timing, drawing = timing_of(request, floor), drawing_of(request, floor, effort)
        if request.orders is None:
            routes, rejected = _route_lists(request, floor, drawing, timing, effort)
            batching = None
        else:
            routes, rejected, batching = batch(request, floor, drawing, timing, effort)
    except RequestError as error:
        return Result.failed(request.id, error)
    distance = total_of([route.distance for route in routes])
    status: Literal["ok", "partial"] = "partial" if rejected else "ok"
    warnings = _warnings(request, floor) + (drawing.inventory.warnings if drawing else [])
    result = Result(request.id, status, distance, routes, rejected, None, batching, warnings)
    if timing:
        timing.complete(request, result)
    return result


def _floor_of(request: Request) -> Floor:
    if isinstance(request.layout, str):
        cause = f"layout {quoted(request.layout)} is a name, and no layout was given for it"
        raise fault_at("layout", ErrorCode.UNKNOWN_LAYOUT, cause)
    return prepare(request.layout)


def _check_kind(request: Request) -> None:
    cause = "a request needs either `pick_lists`, or `orders` and a `cart`"
    has_lists, has_orders, has_cart = (
        request.pick_lists is not None,
        request.orders is not None,
        request.cart is not None,
    )
    if has_lists == (has_orders or has_cart):
        raise invalid_request("pick_lists", cause)
    if has_orders != has_cart:
        raise invalid_request("cart" if has_orders else "orders", cause)


def _route_lists(
    request: Request, floor: Floor, drawing: Drawing | None, timing: Timing | None, effort: Effort
) -> tuple[list[Route], list[Rejection]]:
    lists = request.pick_lists or []
    routing = effort
    if timing and timing.pickers:
        routing = effort.part(_ROUTING_SHARE * effort.left(), effort.work, _ROUTING_SHARE * effort.proving_seconds)
    if drawing:
        lines, tours = routed_from_stock(floor, drawing, lists, request.algorithm, routing)
    else:
        lines = place_lines(floor, lists, routing)
        tours = engines.route(floor, lines.wave, request.algorithm, routing)
    routes, _ = routes_of(request, floor, [each.id for each in lists], lines, tours, effort)
    if timing and timing.pickers:
        schedule_lists(
            timing, lists, routes, effort.part(max(effort.left(), (1 - _ROUTING_SHARE) * effort.seconds / 2))
        )
    return routes, lines.rejected


def _warnings(request: Request, floor: Floor) -> list[Notice]:
    if not floor.places.may_doubt:
        return []
    lists = request.pick_lists or request.orders or ()
    return doubts(floor.places, [pick.location for each in lists for pick in each.picks if pick.location])
