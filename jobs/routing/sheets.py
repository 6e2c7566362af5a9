"""What the pick sheets of a report show: each route's stops and path, and today's path beside it."""

import functools
from collections.abc import Callable, Iterator, Sequence
from itertools import islice, repeat
from typing import TYPE_CHECKING, NamedTuple

from ...schemas import Pick, Result, Route
from .job import RoutingJob, work_of
from .retracing import TodaysRoute, retraced, walked_as_today
from .routes import NamedRoute, place_name, routes_of

if TYPE_CHECKING:
    from ...solver import Floor
    from ...solver.facade import FloorPlan

# The totals cover everything. Past these, a report would open too slowly to be of use.
_MOST_SHEETS, _MOST_LINES = 20_000, 200_000
_LONGEST_TEXT = 200


class SheetLine(NamedTuple):
    """One line of a pick sheet. The report's script takes the fields in this order."""

    x: float
    y: float
    way: int
    code: str  # To scan.
    location: str
    item: str
    description: str
    quantity: str
    line: str
    lot: str
    order: str
    tote: int
    rank: str


class PickSheet(NamedTuple):
    name: str
    wave: str
    floor: "FloorPlan"
    route: Route
    path: list[tuple[float, float]] | None
    lines: list[SheetLine]
    due: float | None  # The earliest of what the route carries.
    rush: list[str]
    is_unassigned: bool
    today: TodaysRoute | None


def pick_sheets(job: RoutingJob, results: Sequence[Result]) -> list[PickSheet]:
    """Return the sheets of as many routes as a report can hold."""
    sheets, lines = [], 0
    for sheet in islice(_sheets(job, results), _MOST_SHEETS):
        sheets.append(sheet)
        lines += len(sheet.lines)
        if lines > _MOST_LINES:
            break
    return sheets


def _sheets(job: RoutingJob, results: Sequence[Result]) -> Iterator[PickSheet]:
    drawn = functools.cache(drawing_of)
    for request, result in job.answered(results):
        if (floor := job.floor(request)) is None:
            continue
        plan, spot_of = drawn(floor)
        routes = [each for each in routes_of(job, request, result) if each.picks]
        ours = retraced(job, request, [each.in_order() for each in routes])
        todays = walked_as_today(job, request, result, routes)
        asked = {each.id: each for each in work_of(request)}
        for named, own, today in zip(routes, ours, todays, strict=True):
            carried = [asked[name] for name in named.route.orders or [named.pick_list.id]]
            yield PickSheet(
                name=named.name,
                wave=job.wave_of(request, named.orders[0] or named.route.id),
                floor=plan,
                route=named.route,
                path=own.path,
                lines=list(_lines(job, named, spot_of)),
                due=min((each.due for each in carried if each.due is not None), default=None),
                rush=[each.id for each in carried if each.priority == "rush"],
                is_unassigned=bool(request.pickers and named.route.picker is None),
                today=today,
            )


def drawing_of(floor: "Floor") -> tuple["FloorPlan", Callable[[Pick], tuple[float, float, int]]]:
    """Return a floor's drawing, and a function that gives a pick's x and y in it and its way."""
    from ...solver.facade import FloorPlan, locations_of

    plan, place_of = FloorPlan(floor), locations_of(floor).of_pick
    point = functools.cache(plan.point)

    def spot_of(pick: Pick) -> tuple[float, float, int]:
        way, position = place_of(pick)
        return *point(way, position), way

    return plan, spot_of


def _lines(
    job: RoutingJob, named: NamedRoute, spot_of: Callable[[Pick], tuple[float, float, int]]
) -> Iterator[SheetLine]:
    def cell(pick: Pick, role: str) -> str:
        return job.cell(pick, role)[:_LONGEST_TEXT]

    has_ranks = any(pick.rank for pick in named.picks)
    for pick, order, tote in zip(named.picks, named.orders, named.route.sequence_totes or repeat(0), strict=False):
        yield SheetLine(
            *spot_of(pick),
            code=(pick.location or "").strip(),
            location=place_name(pick),
            item=pick.sku or "",
            description=cell(pick, "description"),
            quantity=cell(pick, "quantity") if pick.quantity is None else f"{pick.quantity:.15g}",
            line=pick.id,
            lot=pick.lot or cell(pick, "lot"),
            order=order,
            tote=tote,
            rank=cell(pick, "rank") or str(pick.rank) if has_ranks else "",
        )
