"""When each of a table's orders came in, and when it is due."""

from collections.abc import Sequence
from datetime import timedelta, tzinfo

from ...files.lines.table import Lines
from ...files.lines.times import arrival_times
from ...files.notes import InputError
from ...files.settings import Settings
from ...files.times.moments import DAY, Moment, read_moment
from ...files.times.site_clock import SiteClock, site_zone
from ...schemas import Order
from ...schemas.errors import quoted
from .days import EPOCH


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
    arrivals = arrival_times(lines, orders, settings)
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
