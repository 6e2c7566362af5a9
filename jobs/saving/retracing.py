"""A result's routes walked again: for their paths, and in the orders in which sites walk today."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from msgspec.structs import replace

from ...files.notes import note
from ...schemas import Pick, PickList, Request, Result, Route, Stock
from ...schemas.errors import quoted
from ..routing.job import Job
from ..routing.outcomes import Walk, walks_of
from ..routing.repeatable import work_for_routes
from ..walks import AS_LISTED, IN_BIN_ORDER, bin_order


class Today(NamedTuple):
    """One route's picks, walked in the shorter of the two usual orders."""

    way: str
    route: Route
    steps: list[int]  # Indices into the walk's picks.


def place_name(pick: Pick) -> str:
    return pick.location or f"{pick.aisle} at {pick.y:g}"


def solved_as_lists(
    job: Job,
    request: Request,
    lists: Sequence[PickList],
    algorithm: str,
    paths: bool = False,
    stock: list[Stock] | None = None,
) -> Result:
    """Route these pick lists in place of the request's own work, with no carts, pickers or moves.

    Paths are on the floor as it is drawn. Only a search keeps the request's time limit.
    """
    from ...solver import solve

    time_limit, floor = request.time_limit if algorithm == "auto" else None, job.drawn_floor(request)
    changes: dict[str, Any] = {"algorithm": algorithm, "include_path": paths, "time_limit": time_limit}
    changes |= {"orders": None, "cart": None, "closed": [], "pickers": None, "arrivals": None, "stock": stock}
    changes["slotting"] = None
    if request.work_limit and (request.cart or request.stock):  # That limit counts rounds of a far quicker kind.
        changes["work_limit"] = min(request.work_limit, work_for_routes(sum(len(each.picks) for each in lists)))
    lists = [replace(each, due=None, released_at=None) for each in lists] if request.pickers else list(lists)
    return solve(replace(request, pick_lists=lists, **changes), floor)


def retraced(job: Job, request: Request, walks: Sequence[Walk], orders: Sequence[Sequence[int]] = ()) -> list[Route]:
    """Walk the routes again to get their paths. Empty where they cannot be walked.

    `orders` gives each route's sequence of steps; by default it keeps its own.
    """
    lists = [
        replace(walk.pick_list, picks=[replace(walk.picks[step], id=str(step)) for step in steps])
        for walk, steps in zip(walks, orders or [range(len(walk.picks)) for walk in walks], strict=True)
    ]
    return solved_as_lists(job, request, lists, "as_listed", paths=True).routes


def todays(job: Job, request: Request, result: Result, walks: Sequence[Walk]) -> Sequence[Today | None]:
    """Route each walk's picks in bin order or as listed, whichever is shorter.

    Each is None where one-way aisles allow neither order, or where moves have taken the picks from today's bins.
    """
    if result.moves:
        return [None] * len(walks)
    in_bin_order = [sorted(walk.as_listed, key=lambda step: bin_order(walk.picks[step])) for walk in walks]
    ways = []
    for way, unranked in ((IN_BIN_ORDER, in_bin_order), (AS_LISTED, [walk.as_listed for walk in walks])):
        orders = [
            sorted(steps, key=lambda step: walk.picks[step].rank) for walk, steps in zip(walks, unranked, strict=True)
        ]
        if routes := retraced(job, request, walks, orders):
            ways.append([Today(way, route, steps) for route, steps in zip(routes, orders, strict=True)])
    if not ways:
        return [None] * len(walks)
    return [min(both, key=lambda today: today.route.distance) for both in zip(*ways, strict=True)]


def forget_changed_layouts(job: Job, results: Sequence[Result]) -> None:
    """Drop from the job each registered layout on which the results' distances no longer hold.

    A result may be older than the layout that is registered now, and must then not be compared or drawn on it.
    """
    for request, result in job.answered(results) if job.registered else ():
        if isinstance(request.layout, str) and request.layout in job.registered:
            again = retraced(job, request, list(walks_of(job, request, result)))
            if not math.isclose(sum(route.distance for route in again), result.distance, abs_tol=1e-6):
                del job.registered[request.layout]
                note(f"Layout {quoted(request.layout)} has changed since, so there is no comparison and no map.")
