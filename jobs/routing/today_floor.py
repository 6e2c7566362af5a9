"""The floor as it stands, against which a changed one is tried."""

import contextlib
from typing import TYPE_CHECKING

from msgspec.structs import replace

from ...files.floors.ends import with_ends
from ...files.floors.reading import read_layout
from ...files.notes import InputError, counted
from ...files.source import Source
from ...schemas import Layout, Pick, Request, RequestError
from ...schemas.errors import quoted
from .job import RoutingJob, work_of

if TYPE_CHECKING:
    from ...solver import Floor

_MOST_EXAMPLES = 3


def today_layout_for(job: RoutingJob, given: Source | Layout) -> Layout:
    """Read today's layout without its pace, since pickers walk as fast on one floor as on the other."""
    start, end = job.settings.start, job.settings.end
    name, layout = (given.path.name, read_layout(given, job.notes)) if isinstance(given, Source) else ("it", given)
    layout = replace(layout, pace=None)
    try:
        layout = layout if start is None and end is None else with_ends(layout, start, end)
    except InputError as error:
        remedy = "{start} and {end} hold on both floors. On {name}, {cause}"
        raise InputError("", remedy, name=name, cause=error.note.text, setting="today_layout") from None
    _check_fit(job, layout, name)
    return layout


def _check_fit(job: RoutingJob, today: Layout, name: str) -> None:
    """Refuse a floor that lacks a place which the requests use."""
    from ...solver import prepare
    from ...solver.facade import with_closures

    floor = prepare(today)
    missing: dict[tuple[object, ...], str] = {}
    for request in job.requests:
        layout = job.layout_of(request)
        if layout and layout.unit and today.unit and layout.unit != today.unit:
            units = f"{quoted(today.unit)}, and the new floor in {quoted(layout.unit)}"
            raise InputError(f"{name} is in {units}. Give both in one unit.", setting="today_layout")
        try:
            with_closures(floor, request.closed)
        except RequestError as error:
            cause = error.message.partition(" - at `")[0]
            raise InputError(f"closed aisles hold on both floors. On {name}, {cause}", setting="today_layout") from None
        unplaced = [(at, x, fault) for at, x in _picks_by_place(request).items() if (fault := _fault(floor, x))]
        with contextlib.suppress(RequestError):  # The request's result reports a bad layout of its own.
            new = prepare(layout) if layout and unplaced else None
            # A place that neither floor has is left out on both sides.
            missing |= {at: fault for at, pick, fault in unplaced if not (new and _fault(new, pick))}
    if missing:
        raise InputError(
            f"{name} lacks {counted(len(missing), 'place')} that the new floor has and the lines "
            "use. Both layouts must know the bins by the same codes.",
            details=list(missing.values())[:_MOST_EXAMPLES],
            setting="today_layout",
        )


def _picks_by_place(request: Request) -> dict[tuple[object, ...], Pick]:
    """One pick for each place that the lines or the stock name."""
    picks = [pick for each in work_of(request) for pick in each.picks]
    picks += [Pick("stock", held.aisle, held.y, location=held.location) for held in request.stock or ()]
    return {(pick.location, pick.aisle, pick.y): pick for pick in picks if pick.location or pick.aisle}


def _fault(floor: "Floor", pick: Pick) -> str | None:
    from ...solver.facade import Misplaced, locations_of

    try:
        locations_of(floor).of_pick(pick)
    except Misplaced as error:
        return str(error)
    return None
