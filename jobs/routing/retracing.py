"""Picks walked in a given order, which needs no search: for a route's path, and for today's walk beside it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from msgspec.structs import replace

from ...schemas import PickList, Request, Result, Route
from ...schemas.errors import quoted
from ...schemas.request import Algorithm
from ..walks import AS_LISTED, IN_BIN_ORDER, todays_walks
from .job import RoutingJob
from .routes import NamedRoute, routes_of


class TodaysRoute(NamedTuple):
    """One route's picks, walked in the shorter of the two usual orders."""

    way: str
    route: Route  # Its sequence has the picks' steps on our route, from 0.


def as_lists(request: Request, lists: Sequence[PickList], algorithm: Algorithm = "as_listed") -> Request:
    """Return the request with these lists in place of its own work, and with no carts, pickers, stock or moves."""
    return replace(
        request,
        pick_lists=[replace(each, due=None, released_at=None) for each in lists] if request.pickers else list(lists),
        algorithm=algorithm,
        time_limit=request.time_limit if algorithm == "auto" else None,
        include_path=False,
        orders=None,
        cart=None,
        pickers=None,
        arrivals=None,
        stock=None,
        slotting=None,
    )


def walked(job: RoutingJob, request: Request) -> Result:
    """Measure a request that needs no search, in this process. Paths are on the floor as it is drawn."""
    from ...solver import solve

    return solve(replace(request, closed=[]), job.drawn_floor(request))


def walked_both_ways(job: RoutingJob, request: Request) -> dict[str, Result]:
    """Likewise measure a request's lists in bin order and as listed, where the floor allows that."""
    return todays_walks(replace(request, closed=[]), job.drawn_floor(request))


def retraced(job: RoutingJob, request: Request, lists: Sequence[PickList]) -> list[Route]:
    """Walk lists whose picks are in walking order, to get their paths. Empty where they cannot be walked."""
    return walked(job, replace(as_lists(request, lists), include_path=True)).routes


def walked_as_today(
    job: RoutingJob, request: Request, result: Result, routes: Sequence[NamedRoute]
) -> list[TodaysRoute | None]:
    """Walk each route's picks as the site would.

    Each is None where one-way aisles allow no usual order, or where moves have taken the picks from today's bins.
    """
    lists = [each.in_order(each.as_listed) for each in routes]
    ways = {} if result.moves else walked_both_ways(job, replace(as_lists(request, lists), include_path=True))
    by_way = [
        [TodaysRoute(way, route) for route in ways[way].routes] for way in (IN_BIN_ORDER, AS_LISTED) if way in ways
    ]
    if not by_way:
        return [None] * len(routes)
    return [min(both, key=lambda each: each.route.distance) for both in zip(*by_way, strict=True)]


def forget_changed_layouts(job: RoutingJob, results: Sequence[Result]) -> None:
    """Drop from the job each registered layout on which the results' distances no longer hold.

    A result may be older than the layout that is registered now, and must then not be compared or drawn on it.
    """
    for request, result in job.answered(results) if job.registered else ():
        if isinstance(request.layout, str) and request.layout in job.registered:
            again = retraced(job, request, [each.in_order() for each in routes_of(job, request, result)])
            if not math.isclose(sum(route.distance for route in again), result.distance, abs_tol=1e-6):
                del job.registered[request.layout]
                text = f"Layout {quoted(request.layout)} has changed since, so there is no comparison and no map."
                job.notes.warn("layout_changed", text, layout_name=request.layout)
