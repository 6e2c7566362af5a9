"""When each of a table's orders came in, and when it is due."""

import itertools
from collections.abc import Sequence
from datetime import timedelta, tzinfo

from ...files.column_choices import NO_COLUMN
from ...files.headers.matching import by_header
from ...files.headers.roles import Role
from ...files.lines.roles import ORDER_LINES
from ...files.lines.table import Lines
from ...files.notes import InputError, note
from ...files.settings import Settings
from ...files.sheets.sheet import Sheet, cleaned
from ...files.times.columns import due_reader
from ...files.times.moments import DAY, Moment, read_moment
from ...files.times.site_clock import SiteClock, site_zone
from ...schemas import Order
from ...schemas.errors import quoted
from .days import EPOCH

_CURE = "Name the column that has the time at which each order came in with --column released_at=HEADER"


def time_of_day(setting: str, text: str | None) -> Moment | None:
    """Read a setting's time, which holds for every day and so may have no date."""
    if text is None:
        return None
    try:
        moment = read_moment(text)
    except ValueError as error:
        raise InputError(f"{quoted(text)} is {error}", setting=setting) from None
    if moment.clock is None or moment.day:
        raise InputError(
            f"{quoted(text)} must hold for every day.", "Give a time with no date, such as 14:30.", setting=setting
        )
    return moment


def timed(
    lines: Lines, orders: Sequence[Order], dues: dict[str, Moment], settings: Settings
) -> tuple[list[Order], tzinfo | None]:
    """Give the orders their times, and reject those with no arrival. Returns the rest in turn, and the site's zone."""
    arrivals = _arrivals(lines, orders, settings)
    for_all = time_of_day("due", settings.due)
    moments = {moment for own in arrivals.values() for moment in own} | set(dues.values())
    start = time_of_day("start_time", settings.start_time)
    try:
        zone = site_zone(start, moments)
    except InputError:
        remedy = "Name the site's zone, as in {start_time:08:00 Europe/Rome}."
        raise _fault(lines, "the times are in UTC, or differ in their offsets", remedy) from None
    if len({moment.day is None for own in arrivals.values() for moment in own}) > 1:
        raise _fault(lines, "only some arrival times have a date", "Write them in one way.")
    kept = [order for order in orders if order.id in arrivals]
    for order in kept:
        own = [dues[pick.id] for pick in order.picks if pick.id in dues] or ([for_all] if for_all else [])
        if arrivals[order.id][0].day is None and any(due.day for due in own):
            raise _fault(lines, "the cut-offs have dates, and the arrival times none", "Add their date.")
        # An order is whole only once its last line is there.
        order.released_at = came = max(_on_the_wall(moment, zone) for moment in arrivals[order.id])
        order.due = min((_due_after(came, due, zone) for due in own), default=None)
    return sorted(kept, key=lambda order: order.released_at or 0), zone


def _fault(lines: Lines, cause: str, remedy: str) -> InputError:
    return InputError(f"{lines.sheet.path}: {cause}.", remedy, file=lines.sheet.path.name, role="released_at")


def _on_the_wall(moment: Moment, zone: tzinfo | None) -> float:
    """Convert a moment to seconds on the site's clock."""
    return float(SiteClock(zone, moment.day, moment.clock or 0).seconds(moment))


def _due_after(came: float, due: Moment, zone: tzinfo | None) -> float:
    """Convert a cut-off to seconds. One with no date is the first such time after the order came in."""
    if due.day:
        return _on_the_wall(due, zone)
    seconds = _on_the_wall(due._replace(day=EPOCH + timedelta(came // DAY)), zone)
    return seconds + DAY * (seconds <= came)


def _arrivals(lines: Lines, orders: Sequence[Order], settings: Settings) -> dict[str, list[Moment]]:
    body = lines.sheet.only(int(pick.id) for order in orders for pick in order.picks)
    column = lines.columns["released_at"]
    header, read = quoted(body.header[column]), due_reader(body, column, settings)
    other = _other_half(lines, column)
    read_other = read if other is None else due_reader(body, other, settings)
    are_joined = False

    def moment_in(number: str) -> Moment:
        nonlocal are_joined
        row = body.rows[int(number)]
        moment = read(cleaned(row[column]))
        if other is not None and None in (moment.day, moment.clock):
            half = read_other(cleaned(row[other]))
            if moment.day is None or half.day is None:
                moment = half._replace(day=moment.day) if moment.day else moment._replace(day=half.day)
                are_joined = True
        if moment.clock is None:
            raise ValueError(f"{header} has a date but no time of day")
        return moment

    found, causes = {}, []
    for order in orders:
        try:
            # It need stand on only one of the order's rows.
            own = [moment_in(pick.id) for pick in order.picks if cleaned(body.rows[int(pick.id)][column])]
            if not own:
                raise ValueError(f"{header} is blank")
            found[order.id] = own
        except ValueError as error:
            causes.append(f"{body.place(order.picks[0].id)}: {error}")
            for pick in order.picks:
                lines.reject(pick.id, order.id, f"order {quoted(order.id)} has no arrival time: {error}")
    if not found:
        raise InputError(f"{causes[0]}, and no order has a time. {_CURE}; or use `pickroute solve`, which needs none.")
    if other is not None and are_joined:
        note(f"Arrival times are read from {header} and {quoted(body.header[other])} together.")
    return found


def _other_half(lines: Lines, column: int) -> int | None:
    """The column that may hold the date of a time, or the time of a date."""
    dates = [by_header(lines.sheet, Role(name, "", vocabulary=[name])) for name in ("order_date", "date", "pick_date")]
    candidates = itertools.chain(lines.matching.all_of("released_at"), *dates)
    return next((index for index in candidates if index not in (column, lines.columns.get("due"))), None)


def arrival_header(sheet: Sheet, settings: Settings) -> str:
    """Find the column of arrival times: the one that the user names, or else the likeliest.

    Of "Order date" and "Order time", that is the second.
    """
    if (chosen := settings.chosen().get("released_at")) not in (None, NO_COLUMN):
        return str(chosen)
    if chosen or not (found := by_header(sheet, ORDER_LINES.role("released_at"))):
        raise InputError(f"{sheet.path}: a replay needs arrival times. {_CURE}.")
    return sheet.header[next((index for index in found if any(":" in cell for cell in sheet.column(index))), found[0])]
