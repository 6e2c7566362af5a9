"""A plan against the clock: its times as people read them, what is late, and the pickers that it would take."""

import math
from collections.abc import Sequence
from datetime import UTC, datetime
from itertools import islice
from typing import Any

from msgspec.structs import replace

from ...files.notes import counted
from ...jobs.routing.job import Job
from ...jobs.routing.outcomes import name_of, walks_of, wave_of
from ...schemas import Picker, Request, Result
from ...schemas.limits import MAX_PICKERS

FITS_NO_SHIFT = "no picker has the time before their shift ends"

_UNIX_FROM = 10**8
_MOST_PLANS, _MOST_BARS, _MOST_CUT_OFFS, _MOST_LATE = 100, 3000, 200, 2000
_MOST_STAFFED = 5  # Waves for which other numbers of pickers are tried.
_TRIAL_SECONDS, _TRIAL_SECONDS_AN_ORDER = 0.3, 5e-4


def clock(seconds: float) -> str:
    """Format seconds as a date and time if they are Unix time, or else as time since a midnight or a start."""
    if seconds > _UNIX_FROM:
        return datetime.fromtimestamp(round(seconds), UTC).strftime("%Y-%m-%d %H:%M:%S")
    minutes, second = divmod(abs(round(seconds)), 60)
    return f"{'-' * (seconds < 0)}{minutes // 60:02}:{minutes % 60:02}:{second:02}"


def day_of(seconds: float) -> str:
    """The date of a time, or nothing on a clock that has no dates."""
    return clock(seconds)[:10] if seconds > _UNIX_FROM else ""


def short_clock(seconds: float, day: str) -> str:
    """A time without its seconds where they are zero, and without its date where that is `day`."""
    return clock(seconds).removesuffix(":00").removeprefix(f"{day} ")


def span(seconds: float) -> str:
    """Format a duration, such as "45 s" or "2 h 05 min"."""
    minutes = round(seconds / 60)
    if seconds < 90:
        return f"{math.ceil(seconds)} s"
    return f"{minutes} min" if minutes < 90 else f"{minutes // 60} h {minutes % 60:02} min"


def planned(job: Job, results: Sequence[Result]) -> list[tuple[Request, Result]]:
    """Return the requests that have pickers and routes, each with its result."""
    return [(request, result) for request, result in job.answered(results) if request.pickers and result.routes]


def _due_times(request: Request) -> dict[str, float]:
    return {each.id: each.due for each in request.pick_lists or request.orders or () if each.due is not None}


def verdict(job: Job, results: Sequence[Result]) -> str | None:
    """Say what is late or unassigned, and when the last picker is back. None without a plan for pickers."""
    plans = planned(job, results)
    if not plans:
        return None
    late = [each.seconds for _, result in plans for each in result.late or ()]
    unassigned = sum(len(result.unassigned) for _, result in plans)
    ends = [route.ends_at for _, result in plans for route in result.routes if route.ends_at is not None]
    noun = "order" if job.lines or plans[0][0].orders else "list"
    parts = [f"{counted(unassigned, noun)} unassigned: {FITS_NO_SHIFT}."] if unassigned else []
    if late:
        parts.append(f"{counted(len(late), noun)} late, by up to {span(max(late))}.")
    elif ends and any(_due_times(request) for request, _ in plans):
        is_assumed = any(each.code.startswith("assumed_") for each in job.notes.warnings)
        if is_assumed:
            parts.append(
                f"{'The rest are' if unassigned else 'All is'} on time only if the times are as the warning assumes."
            )
        else:
            parts.append("The rest are on time." if unassigned else "Nothing is late.")
    return " ".join(parts + [f"The last picker is back at {clock(max(ends, default=0))}."] * bool(ends))


def pickers_needed(job: Job, request: Request, result: Result) -> str:
    """Say how many pickers it takes for nothing to be late or unassigned.

    The wave is planned again with other numbers of pickers. A longer search might do with fewer.
    Those with the least time are the first to go, and each one more has the hours of the one with the most.
    """
    horizon = max([*_due_times(request).values(), *(route.ends_at or 0 for route in result.routes)])
    horizon = max([horizon, *(each.until or 0 for each in request.pickers or ())]) if result.unassigned else horizon
    given = sorted(request.pickers or (), key=lambda each: -_working_time(each, horizon))
    most = min(len(request.pick_lists or request.orders or ()) + len(result.routes), MAX_PICKERS)
    seconds = min(_TRIAL_SECONDS + _TRIAL_SECONDS_AN_ORDER * most, request.time_limit or 2)

    def is_enough(count: int) -> bool:
        crew = given[:count] + [given[0]] * (count - len(given))
        pickers = [replace(picker, id=str(number)) for number, picker in enumerate(crew)]
        trial = job.solve(replace(request, pickers=pickers, time_limit=seconds, include_path=False))
        return not (trial.late or trial.unassigned or trial.error)

    is_short = result.late or result.unassigned
    fault = "late or unassigned" if result.unassigned else "late"
    too_few, enough = (len(given), len(given) + 1) if is_short else (0, len(given))
    while is_short and not is_enough(enough):
        if enough >= most:
            return f"With any number of pickers, the search found no plan in which nothing is {fault}."
        too_few, enough = enough, min(2 * enough, most)
    while enough - too_few > 1:
        middle = (too_few + enough) // 2
        too_few, enough = (too_few, middle) if is_enough(middle) else (middle, enough)
    needed = f"For nothing to be {fault}, the search needed {counted(enough, 'picker')}; this plan has {len(given):,}."
    has_hours = any(each.until is not None or each.breaks for each in given)
    return f"{needed} Each one more has the hours of {given[0].id}." if is_short and has_hours else needed


def _working_time(picker: Picker, horizon: float) -> float:
    ends = horizon if picker.until is None else min(picker.until, horizon)
    pauses = (min(last, ends) - max(first, picker.available_at) for first, last in picker.breaks)
    return ends - picker.available_at - sum(max(pause, 0) for pause in pauses)


def timeline(job: Job, results: Sequence[Result]) -> dict[str, Any]:
    """Return the report's data on pickers' times and lateness. The waves that are most late come first."""
    plans = sorted(
        planned(job, results),
        key=lambda plan: (-len(plan[1].unassigned), -sum(each.seconds for each in plan[1].late or ())),
    )
    late: list[list[Any]] = []
    unassigned: list[list[str]] = []
    for request, result in plans:
        dues = _due_times(request)
        late += [
            [each.id, wave_of(job, request, each.id), clock(dues[each.id]), span(each.seconds), each.seconds]
            for each in result.late or ()
        ]
        route_of = {name: route.id for route in result.routes if route.picker is None for name in route.orders or ()}
        unassigned += [
            [name, wave_of(job, request, name), clock(dues[name]) if name in dues else "", route_of.get(name, "")]
            for name in result.unassigned
        ]
    return {
        "unassigned": unassigned[:_MOST_LATE],
        "unassignedCount": len(unassigned),
        "verdict": verdict(job, results),
        "late": sorted(late, key=lambda row: -row[-1])[:_MOST_LATE],
        "lateCount": len(late),
        "plans": [_plan(job, *plan, is_staffed=at < _MOST_STAFFED) for at, plan in enumerate(plans[:_MOST_PLANS])],
    }


def _plan(job: Job, request: Request, result: Result, is_staffed: bool) -> dict[str, Any]:
    dues, pickers = _due_times(request), request.pickers or []
    row_of, bars = {picker.id: row for row, picker in enumerate(pickers)}, []
    for walk in islice((each for each in walks_of(job, request, result) if each.route.picker is not None), _MOST_BARS):
        route = walk.route
        is_late = any(dues.get(name, math.inf) < (route.ends_at or 0) - 1e-5 for name in route.orders or [route.id])
        bars.append([row_of[route.picker or ""], route.begins_at, route.ends_at, walk.name, route.id, is_late])
    cut_offs = sorted(set(dues.values()))
    can_be_tried = is_staffed and (dues or result.unassigned) and job.floor(request)
    return {
        "name": name_of(job, request),
        "pickers": [picker.id for picker in pickers],
        "begins": min(picker.available_at for picker in pickers),
        "bars": bars,
        "hours": [[picker.available_at, picker.until, picker.breaks] for picker in pickers],
        "routeCount": sum(route.picker is not None for route in result.routes),
        "cutOffs": cut_offs[:: 1 + len(cut_offs) // _MOST_CUT_OFFS],
        "needed": pickers_needed(job, request, result) if can_be_tried else "",
    }
