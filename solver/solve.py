"""From a request to its result."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ..schemas import ErrorCode, Notice, Pace, Request, RequestError, Result
from ..schemas.consistency import check_kind
from ..schemas.errors import fault_at, quoted
from . import engines
from .bad_input import reports_bad_input
from .effort import Effort
from .floors.cache import prepare
from .floors.closures import with_closures
from .floors.floor import Floor
from .floors.locations.doubts import doubts
from .intake.crew import checked_pace
from .lines.to_arrays import place_lines
from .lines.to_routes import routes_of, total_of
from .model.times import DECIMALS, durations_of
from .planning import planned
from .slotting.advice import advised


@reports_bad_input
def solve(request: Request, floor: Floor | None = None, *, pause: Callable[[], Any] | None = None) -> Result:
    """Route a request. Bad input gives a result with the status `error`, not an exception.

    `floor`, from `prepare`, takes the place of the request's layout, which may then be just a name. A long solve
    calls `pause` about twenty times a second, and stops its clock meanwhile.
    """
    effort = Effort(request, pause)
    try:
        floor = with_closures(floor or _floor_of(request), request.closed)
        check_kind(request.pick_lists is not None, request.orders is not None, request.cart is not None)
        pace = checked_pace(request, floor)
        if request.slotting is None:
            result = _answered(request, floor, pace, effort)
        else:
            result = advised(request, floor, effort, lambda asked, limits: _answered(asked, floor, pace, limits))
    except RequestError as error:
        return Result.failed(request.id, error)
    result.status = "partial" if result.rejected or result.short else "ok"
    result.distance = total_of([route.distance for route in result.routes])
    if pace:
        result.duration = round(math.fsum([route.duration or 0 for route in result.routes]), DECIMALS)
    result.warnings[:0] = _warnings(request, floor) + engines.fault_warnings(effort)
    return result


def _floor_of(request: Request) -> Floor:
    if isinstance(request.layout, str):
        cause = f"layout {quoted(request.layout)} is a name, and no layout was given for it"
        raise fault_at("layout", ErrorCode.UNKNOWN_LAYOUT, cause)
    return prepare(request.layout)


def _answered(request: Request, floor: Floor, pace: Pace | None, effort: Effort) -> Result:
    is_plain = request.orders is None and request.stock is None and not request.pickers
    return _routed(request, floor, pace, effort) if is_plain else planned(request, floor, effort)


def _routed(request: Request, floor: Floor, pace: Pace | None, effort: Effort) -> Result:
    """Route plain pick lists, which leave nothing to plan, straight through the engines."""
    lists = request.pick_lists or []
    lines = place_lines(floor, lists, effort)
    tours = engines.route(floor, lines.wave, request.algorithm, effort)
    routes, _ = routes_of(request, floor, [each.id for each in lists], lines, tours, effort)
    if pace:
        durations = durations_of(pace, np.array([route.distance for route in routes]), lines.wave.sizes)
        for route, duration in zip(routes, durations.tolist(), strict=True):
            route.duration = duration
    return Result(request.id, "ok", 0.0, routes, lines.rejected)


def _warnings(request: Request, floor: Floor) -> list[Notice]:
    if not floor.places.may_doubt:
        return []
    lists = request.pick_lists or request.orders or ()
    return doubts(floor.places, [pick.location for each in lists for pick in each.picks if pick.location])
