"""When each of a table's orders came in, and when it is due."""

from collections.abc import Sequence
from datetime import tzinfo
from typing import TYPE_CHECKING

from ...files.lines.table import OrderLines
from ...files.lines.times import arrival_times
from ...files.notes import InputError
from ...files.settings import Settings
from ...files.times.moments import DAY, Moment, read_moment
from ...files.times.site_clock import SiteClock, site_zone
from ...schemas import Order
from ...schemas.errors import quoted
from .calendar import Calendar, turn_of_the_day
from .days import came, date_of

if TYPE_CHECKING:
    from ...files.crew.crew import Roster


def timed(
    lines: OrderLines, orders: Sequence[Order], settings: Settings, crew: "Roster | None"
) -> tuple[list[Order], Calendar]:
    """Give the orders their times, and reject those with no arrival. Returns the rest in turn, and their calendar."""
    arrivals = arrival_times(lines, orders, settings)
    start, for_all = _time_of_day("start_time", settings.start_time), _time_of_day("due", settings.due)
    moments = {moment for own in arrivals.values() for moment in own}
    try:
        zone = site_zone(start, moments | set(lines.dues.values()))
    except InputError:
        remedy = "Name the site's zone, as in {start_time:08:00 Europe/Rome}."
        raise _fault(lines, "the times are in UTC, or differ in their offsets", remedy) from None
    has_dates = any(moment.day for moment in moments)
    undated = (order for order in orders if not all(moment.day for moment in arrivals.get(order.id, ())))
    if has_dates and (odd := next(undated, None)):
        cause = f"only some arrival times have a date; order {quoted(odd.id)}, in row {odd.picks[0].id}, has none"
        raise _fault(lines, cause, "Write them in one way.")
    if not has_dates and crew and crew.knows_days:
        raise _fault(lines, "the crew differs from day to day, so the arrival times need dates", "Add them.")

    kept = [order for order in orders if order.id in arrivals]
    for order in kept:  # An order is whole only once its last line is there.
        order.released_at = max(_on_the_wall(moment, zone) for moment in arrivals[order.id])
    turn = turn_of_the_day(map(came, kept)) if has_dates else 0.0
    calendar = Calendar(crew, settings.pickers or 0, start.clock if start else None, zone, turn)
    for order in kept:
        own = [lines.dues[pick.id] for pick in order.picks if pick.id in lines.dues] or ([for_all] if for_all else [])
        if not has_dates and any(due.day for due in own):
            raise _fault(lines, "the cut-offs have dates, and the arrival times none", "Add their date.")
        order.due = min((_due_after(came(order), due, zone, calendar) for due in own), default=None)
    if not has_dates and calendar.passes_midnight(kept):
        raise _fault(lines, "a shift passes midnight, so the arrival times need dates", "Add them.")
    return sorted(kept, key=came), calendar


def _time_of_day(setting: str, text: str | None) -> Moment | None:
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


def _fault(lines: OrderLines, cause: str, remedy: str) -> InputError:
    return InputError(f"{lines.sheet.path}: {cause}.", remedy, file=lines.sheet.path.name, role="released_at")


def _on_the_wall(moment: Moment, zone: tzinfo | None) -> float:
    """Convert a moment to seconds on the site's clock."""
    return float(SiteClock(zone, moment.day, moment.clock or 0).seconds(moment))


def _due_after(came_at: float, due: Moment, zone: tzinfo | None, calendar: Calendar) -> float:
    """Convert a cut-off to seconds. One with no date is the first such time after the order, on a working day."""
    if due.day:
        return _on_the_wall(due, zone)
    seconds = _on_the_wall(due._replace(day=date_of(came_at // DAY)), zone)
    return calendar.past_days_off(seconds + DAY * (seconds <= came_at))
