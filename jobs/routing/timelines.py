"""A plan against the clock, for a report: each picker's routes, and what is late or unassigned."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ...files.times.moments import HOUR
from ...schemas import Picker, Request, Result, Route
from ..runners import Runner
from .crew_trials import CrewNeeded, crews_needed
from .job import RoutingJob, work_of
from .routes import name_of, routes_of

_MOST_BARS = 3000
_MOST_STAFFED = 5  # Requests whose timelines say how many pickers they need.
_LEAST_GAP, _GAP_TO_WORK = 12 * HOUR, 3  # A pause this long, and so many times the work, is not drawn.
_TOLERANCE = 1e-5  # Seconds.


class TimedRoute(NamedTuple):
    name: str
    route: Route
    is_late: bool


class Missed(NamedTuple):
    """An order or a list that is late or unassigned."""

    id: str
    wave: str
    due: float | None
    seconds_late: float = 0
    cart: str = ""


class Timeline(NamedTuple):
    """One request's pickers and routes."""

    name: str
    pickers: list[Picker]
    begins: float  # The hours that are drawn.
    ends: float
    routes: list[TimedRoute]  # Those in these hours.
    route_count: int
    cut_offs: list[float]
    late: list[Missed]
    unassigned: list[Missed]
    needed: CrewNeeded | None  # None where no other crew was tried.


def with_pickers(job: RoutingJob, results: Sequence[Result]) -> list[tuple[Request, Result]]:
    """Return the requests that have pickers and routes, each with its result. The most late come first."""
    plans = [(request, result) for request, result in job.answered(results) if request.pickers and result.routes]
    return sorted(plans, key=lambda plan: _lateness(plan[1]), reverse=True)


def timelines_of(job: RoutingJob, results: Sequence[Result], runner: Runner) -> list[Timeline]:
    """Return a timeline for each request with pickers. Other crews are tried for the first few."""
    plans = with_pickers(job, results)
    tried = [plan for plan in plans[:_MOST_STAFFED] if _has_a_deadline(*plan) and job.floor(plan[0])]
    needed = dict(zip((request.id for request, _ in tried), crews_needed(job, tried, runner), strict=True))
    return [_timeline(job, request, result, needed.get(request.id)) for request, result in plans]


def most_pickers_needed(
    job: RoutingJob, results: Sequence[Result], timelines: Sequence[Timeline], runner: Runner
) -> int | None:
    """Return the crew that does for every request with a deadline. None if none has one, or no crew will do."""
    plans = zip(with_pickers(job, results), timelines, strict=True)
    untried = [plan for plan, timeline in plans if _has_a_deadline(*plan) and not timeline.needed]
    counts = [each.needed.pickers for each in timelines if each.needed]
    if untried and all(counts):
        counts += [each.pickers for each in crews_needed(job, untried, runner, max(filter(None, counts), default=0))]
    return max(filter(None, counts)) if counts and all(counts) else None


def _has_a_deadline(request: Request, result: Result) -> bool:
    """Whether the size of the crew can decide that something is late or unassigned."""
    return bool(result.unassigned) or any(each.due is not None for each in work_of(request))


def _lateness(result: Result) -> tuple[int, float]:
    return len(result.unassigned), sum(each.seconds for each in result.late or ())


def _timeline(job: RoutingJob, request: Request, result: Result, needed: CrewNeeded | None) -> Timeline:
    dues = {each.id: each.due for each in work_of(request) if each.due is not None}
    cart_of = {name: route.id for route in result.routes if route.picker is None for name in route.orders or ()}

    def is_late(route: Route) -> bool:
        return any(dues.get(name, math.inf) < (route.ends_at or 0) - _TOLERANCE for name in route.orders or [route.id])

    pickers = request.pickers or []
    assigned = [each for each in routes_of(job, request, result) if each.route.picker is not None]
    begins, ends = _busiest_hours(pickers, [each.route for each in assigned])
    drawn = [each for each in assigned if begins <= (each.route.begins_at or 0) <= ends][:_MOST_BARS]
    return Timeline(
        name=name_of(job, request),
        pickers=pickers,
        begins=begins,
        ends=ends,
        routes=[TimedRoute(each.name, each.route, is_late(each.route)) for each in drawn],
        route_count=len(assigned),
        cut_offs=sorted(set(dues.values())),
        late=[Missed(x.id, job.wave_of(request, x.id), dues[x.id], x.seconds) for x in result.late or ()],
        unassigned=[
            Missed(x, job.wave_of(request, x), dues.get(x), cart=cart_of.get(x, "")) for x in result.unassigned
        ],
        needed=needed,
    )


def _busiest_hours(pickers: Sequence[Picker], routes: Sequence[Route]) -> tuple[float, float]:
    """Return when the stretch with the most routes begins and ends. A far-off time would squeeze it into a corner."""
    free_from = [picker.available_at for picker in pickers]
    if not routes:
        return min(free_from), min(free_from) + HOUR
    gap = max(_LEAST_GAP, _GAP_TO_WORK * sum(route.duration or 0 for route in routes) / len({x.picker for x in routes}))
    stretches: list[tuple[int, float, float]] = []
    for route in sorted(routes, key=lambda route: route.begins_at or 0):
        begins = route.begins_at or 0
        ends = min(route.ends_at or 0, begins + (route.duration or 0) + gap)  # A break may hold it up for ever.
        is_near = stretches and begins <= stretches[-1][2] + gap
        count, first, last = stretches.pop() if is_near else (0, begins, ends)
        stretches.append((count + 1, first, max(last, ends)))
    _, first, last = max(stretches, key=lambda stretch: stretch[0])
    return min([first, *(each for each in free_from if each >= first - gap)]), last
