"""The outcome of routing a file: its routes, and what they add up to."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from typing import NamedTuple

from ...files.times.moments import HOUR
from ...schemas import Late, Rejection, Request, Result, Route, Short
from ...schemas.errors import printable
from ..outcome import Outcome, Table
from ..runners import Runner
from .job import RoutingJob, work_of
from .left_out import LeftOut, ShortLine, left_out, short_lines
from .results import notes_of
from .retracing import forget_changed_layouts
from .routes import NamedRoute, routes_of
from .rows import rows_of
from .sheets import PickSheet, pick_sheets
from .timelines import Timeline, most_pickers_needed, timelines_of, with_pickers

ROUTES_IN_A_SUMMARY = 12


class Finish(NamedTuple):
    """How the work of a plan for pickers ends."""

    last_back_at: float | None
    has_due_times: bool
    noun: str  # For what may be late: "order" or "list".


class MovesEffect(NamedTuple):
    """What the moves of requests with `slotting` do to those requests."""

    moves: int
    requests: int
    distance_before: float
    distance_after: float


@dataclass(frozen=True, kw_only=True)
class PickPlan(Outcome):
    """The routes for a file of order lines. Its `rows` are the file's own, in walking order."""

    results: list[Result] = field(repr=False)
    """One for each request that was made of the file, with its routes."""
    distance: float
    """The sum over the routes."""
    unit: str | None
    """The layout's."""
    hours: float | None
    """The time that the routes take, where there is a pace."""
    late: list[Late]
    """The orders that are done after they are due, the latest first."""
    unassigned: list[str]
    """The orders that fit no one's shift."""
    rejected: list[Rejection]
    """The lines that are on no route. In a table, a line's id is its row's number."""
    short: list[Short]
    """The lines that the stock cannot cover."""
    failed: list[Result]
    """Those of the results that are errors, and have no routes."""
    pickers_needed: int | None
    """The fewest with whom nothing is late or unassigned, on the day that needs the most.

    None without pickers, without a deadline, or where the search found no number that would do.
    """

    _is_of_a_table: bool = field(repr=False)
    _is_of_carts: bool = field(repr=False)
    _routes: list[Route] = field(repr=False)
    _pick_count: int = field(repr=False)
    _first_routes: list[NamedRoute] = field(repr=False)
    _left_out: list[LeftOut] = field(repr=False)
    _short_lines: list[ShortLine] = field(repr=False)
    _finish: Finish | None = field(repr=False)
    _moves: MovesEffect | None = field(repr=False)
    _sheets: list[PickSheet] | None = field(repr=False, compare=False)  # None unless it is made for a report.
    _timelines: list[Timeline] = field(repr=False, compare=False)


def planned(
    job: RoutingJob, results: Iterable[Result], runner: Runner, for_a_report: bool = False, sizes_the_crew: bool = True
) -> PickPlan:
    """Add up a job's completed results.

    `for_a_report` adds what a report needs: paths and timelines. Only then is `pickers_needed` found.
    No report shows that figure, so a caller who does not read it can spare its trials with `sizes_the_crew`.
    """
    results, sheets, timelines, needed = list(results), None, [], None
    with runner.watching_the_compiler():
        forget_changed_layouts(job, results)
        if for_a_report:
            runner.begin("Drawing the routes")
            sheets, timelines = pick_sheets(job, results), timelines_of(job, results, runner)
            needed = most_pickers_needed(job, results, timelines, runner) if sizes_the_crew else None
    routed = with_routes(job.as_asked(results))
    seconds = [result.duration for _, result in routed if result.duration is not None]
    routes = [route for result in results for route in result.routes]
    named = (each for request, result in job.answered(results) for each in routes_of(job, request, result))
    return PickPlan(
        title=job.title,
        notes=notes_of(job, results),
        results=results,
        distance=math.fsum(route.distance for route in routes),
        unit=_unit(job, [request for request, _ in routed]),
        hours=math.fsum(seconds) / HOUR if 0 < len(seconds) == len(routed) else None,
        late=sorted((each for result in results for each in result.late or ()), key=lambda each: -each.seconds),
        unassigned=[name for result in results for name in result.unassigned],
        rejected=[line for result in results for line in result.rejected],
        short=[line for result in results for line in result.short],
        failed=[result for result in results if result.error],
        pickers_needed=needed,
        _table=Table("Routes", partial(rows_of, job, results), job.lines.sheet.delimiter if job.lines else None),
        _files_read=list(job.notes.files_read),
        _is_of_a_table=job.lines is not None,
        _is_of_carts=any(result.batching for result in results),
        _routes=routes,
        _pick_count=sum(len(route.sequence) for route in routes),
        _first_routes=list(islice(named, ROUTES_IN_A_SUMMARY)),
        _left_out=left_out(job, results),
        _short_lines=short_lines(job, results),
        _finish=_finish(job, results),
        _moves=_effect_of_moves(results),
        _sheets=sheets,
        _timelines=timelines,
    )


def with_routes(pairs: Iterable[tuple[Request, Result]]) -> list[tuple[Request, Result]]:
    return [(request, result) for request, result in pairs if any(route.sequence for route in result.routes)]


def _unit(job: RoutingJob, requests: Sequence[Request]) -> str | None:
    units = {layout.unit if (layout := job.layout_of(request)) else None for request in requests}
    return printable(unit) if len(units) == 1 and (unit := units.pop()) else None


def _finish(job: RoutingJob, results: Sequence[Result]) -> Finish | None:
    if not (plans := with_pickers(job, results)):
        return None
    ends = [route.ends_at for _, result in plans for route in result.routes if route.ends_at is not None]
    has_due_times = any(each.due is not None for request, _ in plans for each in work_of(request))
    return Finish(max(ends, default=None), has_due_times, "order" if job.lines or plans[0][0].orders else "list")


def _effect_of_moves(results: Sequence[Result]) -> MovesEffect | None:
    if not (moved := [each for each in results if each.moves]):
        return None
    before = math.fsum(each.slotting.distance_before for each in moved if each.slotting)
    after = math.fsum(each.distance for each in moved)
    return MovesEffect(sum(len(each.moves or ()) for each in moved), len(moved), before, after)
