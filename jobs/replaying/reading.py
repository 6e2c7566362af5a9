"""Reading an export of past days, and the crew that is to pick them."""

import dataclasses
from dataclasses import dataclass

from ...files.lines.orders import orders_of
from ...files.lines.reading import read_lines
from ...files.lines.table import OrderLines
from ...files.lines.waves import wave_columns
from ...files.notes import InputError, Notes
from ...files.request_files import holds_requests
from ...files.settings import Settings
from ...files.sheets.sheet import Sheet
from ...files.source import Source
from ...files.times.moments import DAY
from ...schemas import Layout, Order, Rejection, Request
from ...schemas.errors import quoted
from ..applying import site_layout, with_settings
from ..runners import PreparedLayout
from .calendar import Calendar
from .days import ReplayRules, came, date_of
from .releases import USUAL_WAVE_MINUTES
from .times import timed

_USUAL_WORK = 300_000  # For each call while orders come.


@dataclass(frozen=True)
class DaysRead:
    """An export of past days, ready to be replayed."""

    title: str
    settings: Settings
    notes: Notes
    lines: OrderLines
    orders: list[Order]  # With their times, in the order in which they came in.
    day_of: dict[str, int]  # By order: its working day.
    calendar: Calendar
    rules: ReplayRules


def read_days(source: Source, settings: Settings, notes: Notes) -> DaysRead:
    """Read order lines with their arrival times, and the crew. Nothing is solved yet."""
    layout = PreparedLayout(_checked_layout(settings, notes))
    as_history = dataclasses.replace(settings, pickers=None, crew=None)  # A plan would leave out what is done.
    lines = _lines(source, as_history, notes, layout)
    if not (orders := list(orders_of(lines, may_split=False))):
        raise nothing_to_replay(lines.sheet, lines.rejected)
    crew = None
    if settings.crew:
        from ...files.crew.reading import read_crew  # A replay with no roster starts sooner without its reader.

        crew = read_crew(settings.crew, settings, notes)
    orders, calendar = timed(lines, orders, settings, crew)
    if not (day_of := _working_days(lines, orders, calendar)):
        raise nothing_to_replay(lines.sheet, lines.rejected)
    orders = [order for order in orders if order.id in day_of]

    # A column of dates alone says nothing of when work was released.
    has_waves = any(not column.days for column in wave_columns(lines.sheet, settings.wave_headers))
    if has_waves and settings.wave_minutes:
        remedy = "To set them aside, give {column:wave=none}."
        raise InputError("the file has waves of its own.", remedy, setting="wave_minutes")
    has_all_carts = all(pick.id in lines.own_trips for order in orders for pick in order.picks)
    rules = ReplayRules(
        template=with_settings(Request("replay", "site", work_limit=_USUAL_WORK), as_history, layout.layout.pace),
        layout=layout,
        has_own_waves=has_waves,
        wave_minutes=settings.wave_minutes or USUAL_WAVE_MINUTES,
        is_site_way_assumed=not (has_waves or settings.wave_minutes or has_all_carts),
        margin=settings.margin,
        seeks_fewest=not settings.skip_fewest,
    )
    return DaysRead(source.title, settings, notes, lines, orders, day_of, calendar, rules)


def nothing_to_replay(sheet: Sheet, rejected: list[Rejection]) -> InputError:
    """Return the error for a file all of whose orders were rejected."""
    example = "".join(f": {sheet.place(line.id)}: {line.message}" for line in rejected[:1])
    return InputError(f"no order can be replayed{example}", file=sheet.path.name)


def _working_days(lines: OrderLines, orders: list[Order], calendar: Calendar) -> dict[str, int]:
    """Return each order's working day, and reject the orders of days that the roster does not cover."""
    day_of = {}
    for order in orders:
        if (day := calendar.day_of(order)) is not None:
            day_of[order.id] = day
            continue
        cause = f"order {quoted(order.id)} came in on {date_of(came(order) // DAY)}, and the crew has no shift for it"
        for pick in order.picks:
            lines.reject(pick.id, order.id, cause)
    return day_of


def _checked_layout(settings: Settings, notes: Notes) -> Layout:
    """Return the layout, once all else that a replay needs is known to be given."""
    if (layout := site_layout(settings, notes)) is None:
        raise InputError("", "a replay needs {layout}. `pickroute layout init` writes one to fill in.")
    if settings.cart is None:
        raise InputError("", "a replay needs the size of the carts that you use today, such as {cart_orders:8}")
    if not settings.has_pickers:
        raise InputError("", "a replay needs the crew: {pickers:N}, or {crew:FILE} with shifts and breaks")
    if settings.speed is None and layout.pace is None:
        raise InputError("", "a replay needs a pace: {speed} and {seconds_per_line}, or a `pace` in the layout")
    return layout


def _lines(source: Source, settings: Settings, notes: Notes, layout: PreparedLayout) -> OrderLines:
    from ...solver.facade import locations_of

    if holds_requests(source):
        cause = "a replay needs a table of order lines, as CSV, TSV or Excel"
        raise InputError(f"{source.path}: {cause}", file=source.path.name)
    places = locations_of(layout.floor)
    lines = read_lines(source, settings, notes, places, "replay")
    if any(pick.location is None and pick.aisle is None for picks in lines.orders.values() for pick in picks):
        remedy = "Export the bin that each line was picked from, or find the saving with {stock} and {restock}."
        raise InputError("today's stock does not tell where past days' lines were picked.", remedy, setting="stock")
    return lines
