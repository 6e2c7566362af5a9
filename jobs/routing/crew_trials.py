"""How many pickers a request takes, found by planning it again with other crews."""

from collections.abc import Sequence
from typing import NamedTuple

from msgspec.structs import replace

from ...schemas import Picker, Request, Result
from ...schemas.limits import MAX_PICKERS
from ..runners import PreparedLayout, Runner
from ..staffing import fewest_that_suffice
from .job import RoutingJob, work_of
from .limits import is_limited_by_work

_TRIAL_SECONDS, _TRIAL_SECONDS_AN_ORDER, _MOST_TRIAL_SECONDS = 0.3, 5e-4, 2


class CrewNeeded(NamedTuple):
    """The fewest pickers with whom nothing is late or unassigned. A longer search might do with fewer."""

    pickers: int | None  # None where no number would do.
    copied: str | None  # The picker whose hours each further one has, where that matters.


def crews_needed(
    job: RoutingJob, plans: Sequence[tuple[Request, Result]], runner: Runner, at_least: int = 0
) -> list[CrewNeeded]:
    """Find each plan's crew. No fewer than `at_least` are tried, which spares most trials."""
    runner.begin("Trying other crews")
    parts = [(request, result, job.named_layout(request), at_least) for request, result in plans]
    return runner.spread(_crew_needed, parts, [len(work_of(request)) for request, _ in plans])


def _crew_needed(part: tuple[Request, Result, PreparedLayout | None, int], runner: Runner) -> CrewNeeded:
    """Those with the least time are the first to go, and each one more has the hours of the one with the most."""
    request, result, layout, at_least = part
    given = _by_working_time(request, result)
    most = min(len(work_of(request)) + len(result.routes), MAX_PICKERS)
    trial = _shortened(request, _TRIAL_SECONDS + _TRIAL_SECONDS_AN_ORDER * most)
    trials = 0

    def suffices(count: int) -> bool:
        nonlocal trials
        crew = given[:count] + [given[0]] * (count - len(given))
        pickers = [replace(picker, id=str(number)) for number, picker in enumerate(crew)]
        tried = runner.solve(replace(trial, pickers=pickers), layout)
        trials += 1
        runner.tick(trials / (trials + len(given).bit_length()))  # How many it takes is not known ahead.
        return not (tried.late or tried.unassigned or tried.error)

    is_short = bool(result.late or result.unassigned)
    if at_least and ((len(given) <= at_least and not is_short) or suffices(at_least)):
        needed: int | None = at_least
    else:
        needed = fewest_that_suffice(suffices, len(given), not is_short, most)
    runner.tick(1.0)
    has_hours = any(each.until is not None or each.breaks for each in given)
    return CrewNeeded(needed, given[0].id if is_short and has_hours else None)


def _shortened(request: Request, seconds: float) -> Request:
    """Limit a request to about these seconds: to their worth of work, if it is to give the same answer each time."""
    from ...solver.facade import work_within

    seconds = min(seconds, request.time_limit or _MOST_TRIAL_SECONDS)
    if is_limited_by_work(request):
        return replace(request, work_limit=work_within(request, seconds, 1), include_path=False)
    return replace(request, time_limit=seconds, include_path=False)


def _by_working_time(request: Request, result: Result) -> list[Picker]:
    """Sort the pickers by the time that they have for this work, the most first."""
    pickers = request.pickers or []
    times = [*(each.due for each in work_of(request)), *(route.ends_at or 0 for route in result.routes)]
    if result.unassigned:
        times += [each.until for each in pickers]
    horizon = max(each for each in times if each is not None)

    def working_time(picker: Picker) -> float:
        ends = horizon if picker.until is None else min(picker.until, horizon)
        pauses = (min(last, ends) - max(first, picker.available_at) for first, last in picker.breaks)
        return ends - picker.available_at - sum(max(pause, 0) for pause in pauses)

    return sorted(pickers, key=working_time, reverse=True)
