"""From a request to its result."""

from collections.abc import Callable
from typing import Any

from ..schemas import ErrorCode, Request, RequestError, Result
from ..schemas.errors import fault_at, invalid_request, quoted
from .batching.carts import batch
from .effort import Effort
from .engines import choice as engines
from .floors.cache import prepare
from .floors.closures import with_closures
from .floors.floor import Floor
from .lines.to_arrays import place_lines
from .lines.to_routes import routes_of, total_of


def solve(request: Request, floor: Floor | None = None, *, pause: Callable[[], Any] | None = None) -> Result:
    """Route a request. Bad input gives a result with the status `error`, not an exception.

    `floor`, from `prepare`, takes the place of the request's layout, which may then be just a name. A search calls
    `pause` about twenty times a second, and stops its clock meanwhile.
    """
    effort = Effort(request, pause)
    try:
        return _solve(request, with_closures(floor or _floor_of(request), request.closed), effort)
    except RequestError as error:
        return Result.failed(request.id, error)


def _floor_of(request: Request) -> Floor:
    if isinstance(request.layout, str):
        cause = f"layout {quoted(request.layout)} is a name, and no layout was given for it"
        raise fault_at("layout", ErrorCode.UNKNOWN_LAYOUT, cause)
    return prepare(request.layout)


def _solve(request: Request, floor: Floor, effort: Effort) -> Result:
    batching = None
    match request.pick_lists, request.orders, request.cart:
        case lists, None, None if lists is not None:
            lines = place_lines(floor, lists)
            tours = engines.route(floor, lines.wave, request.algorithm, effort)
            routes, _ = routes_of(request, floor, [each.id for each in lists], lines, tours)
            rejected = lines.rejected
        case None, orders, cart if orders is not None and cart is not None:
            routes, rejected, batching = batch(request, floor, orders, cart, effort)
        case lists, orders, cart:
            field = (
                "pick_lists" if lists is not None or (orders is None and cart is None) else "orders" if cart else "cart"
            )
            raise invalid_request(field, "a request needs either `pick_lists`, or `orders` and a `cart`")
    distance = total_of([route.distance for route in routes])
    return Result(request.id, "partial" if rejected else "ok", distance, routes, rejected, batching=batching)
