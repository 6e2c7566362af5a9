"""From a request to its result."""

import math
from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np

from ..schemas import ErrorCode, Request, RequestError, Result, Route
from ..schemas.errors import quoted
from . import engines, walks
from .bins import group_bins
from .cache import prepare
from .closures import with_closures
from .effort import Effort
from .floor import Floor
from .lanes import DECIMALS
from .placing import Lines, invalid_request, place_lines
from .wave import Tours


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
        raise RequestError(ErrorCode.UNKNOWN_LAYOUT, f"{cause} - at `$.layout`")
    return prepare(request.layout)


def _solve(request: Request, floor: Floor, effort: Effort) -> Result:
    if request.pick_lists is None:
        raise invalid_request("pick_lists", "a request needs `pick_lists`")
    lines = place_lines(floor, request.pick_lists)
    tours = engines.route(floor, lines.wave, request.algorithm, effort)
    routes = _routes(request, floor, [each.id for each in request.pick_lists], lines, tours)
    distance = round(math.fsum([route.distance for route in routes]), DECIMALS)
    return Result(request.id, "partial" if lines.rejected else "ok", distance, routes, lines.rejected)


def _routes(request: Request, floor: Floor, ids: list[str], lines: Lines, tours: Tours) -> list[Route]:
    wave = lines.wave
    if request.algorithm != "as_listed":
        group_bins(wave, lines.picks, tours.order)
    # A list without picks is not walked at all.
    distance = (tours.length + wave.start["extra"] + wave.end["extra"]) * (wave.sizes > 0)
    in_order = np.fromiter(lines.ids, object, len(lines.ids))[tours.order].tolist()
    routes = list(
        map(
            Route,
            ids,
            distance.round(DECIMALS).tolist(),
            tours.optimal.tolist(),
            tours.algorithm,
            tours.stages.tolist(),
            [in_order[begin:end] for begin, end in pairwise(wave.first.tolist())],
        )
    )
    if request.include_path:
        for route, path in zip(routes, walks.paths(floor, wave, tours.order), strict=True):
            route.path = path
    return routes
