"""Reading a file and its settings into a job's requests."""

import dataclasses
import functools
from typing import TYPE_CHECKING, Any

from ...files.notes import InputError, Notes
from ...files.request_files import holds_requests, read_requests
from ...files.settings import Settings
from ...files.source import Source
from ...schemas import Request
from ...schemas.names import label
from ..applying import site_layout, with_settings
from ..runners import PreparedLayout
from .ids import id_for
from .job import RoutingJob
from .limits import set_limits
from .period import period_of, stray_warnings
from .today_floor import today_layout_for

if TYPE_CHECKING:
    from ...solver.facade import LocationIndex


def read_job(
    source: Source, settings: Settings, notes: Notes, is_repeatable: bool = True, sent_as: Any = None
) -> RoutingJob:
    """Read order lines or requests into a job.

    A repeatable job limits a table's searches by work where no limit is given, so that every run gives one answer.
    `sent_as` is whatever else changes the requests, and so their ids.
    """
    source.read(notes)
    layout = site_layout(settings, notes)
    job = RoutingJob([], PreparedLayout(layout) if layout else None, source.title, settings, notes)
    if holds_requests(source):
        job.items = read_requests(source, notes, layout is not None, settings.encoding)
        _refuse_settings_for_tables(job, source)
    else:
        _read_table(job, source, sent_as)
    for at, item in enumerate(job.items):
        if isinstance(item, Request):
            job.items[at] = with_settings(item, job.settings, own.pace if (own := job.layout_of(item)) else None)
    if job.lines:
        for request in job.requests:
            set_limits(request, job.lines.waves, is_repeatable)
    if not any(request.cart for request in job.requests):
        if settings.split_orders:
            raise InputError("", "{split_orders} needs a limit on the carts, such as {cart_weight}")
        if settings.first_cart:
            raise InputError("", "{first_cart} needs a limit on the carts, such as {cart_orders}")
    if settings.hourly_cost is not None and any(job.layout_of(x) and not job.pace_of(x) for x in job.requests):
        raise InputError("", "{hourly_cost} needs {speed}, or a `pace` in the layout")
    if job.lines and settings.hourly_cost is not None:  # The first result has the warnings, so this one cannot wait.
        every_pick = {pick.id for picks in job.lines.orders.values() for pick in picks}
        notes.extend(stray_warnings(job, period_of(job, every_pick)))
    if settings.today_layout:
        job.today_layout = today_layout_for(job, settings.today_layout)
    return job


def _read_table(job: RoutingJob, source: Source, sent_as: Any) -> None:
    from ...files.lines.reading import read_lines  # A file of requests starts sooner without the tables' readers.
    from ...solver.facade import locations_of
    from .requests import requests_of

    if job.layout is None:
        remedy = "a table needs {layout}. `pickroute layout init` writes one to fill in."
        raise InputError(f"{source.path}:", remedy)
    places = locations_of(job.layout.floor)
    closed = tuple(_aisle_called(name, places) for name in job.settings.closed)
    settings = job.settings = dataclasses.replace(job.settings, closed=closed)
    job.lines = read_lines(source, settings, job.notes, places)
    crew = None
    if settings.crew:
        from ...files.crew.reading import read_crew  # Most plans have no roster, and start sooner without its reader.

        crew = read_crew(settings.crew, settings, job.notes)
    name_for = functools.partial(id_for, source, settings, job.layout.layout, sent_as)
    job.items = [*requests_of(job.lines, name_for, settings, crew)]


def _refuse_settings_for_tables(job: RoutingJob, source: Source) -> None:
    settings = job.settings
    if settings.start is not None or settings.end is not None:
        remedy = "{start} and {end} are for tables; the lists in {path} may each have their own"
        raise InputError("", remedy, path=str(source.path))
    names = [name for name in ("stock", "start_time", "crew", "due", "id") if getattr(settings, name)]
    for name in names + [f"column:{role}" for role in settings.asked_for() if role in ("rank", "due", "released_at")]:
        raise InputError("", "{" + name + "} is for tables; requests have fields of their own for that")
    if settings.cart and any(request.pick_lists is not None for request in job.requests):
        raise InputError(f"{source.path}: a cart's limits batch `orders`, and this file has `pick_lists`")


def _aisle_called(name: str, places: "LocationIndex") -> str:
    """Find the layout's name for a closed aisle. As in location codes, case and leading zeros do not count."""
    from ...solver.facade import Misplaced

    alike = [each for each in places.names if label(each) == label(name)]
    try:
        return places.names[places.lane(alike[0] if len(alike) == 1 else name)]
    except Misplaced as error:
        raise InputError(str(error), setting="closed") from None
