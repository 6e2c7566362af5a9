"""The clock on the site's wall, on which all of one plan's times are counted."""

from collections.abc import Collection
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from typing import NamedTuple

from ..notes import InputError
from .moments import DAY, HOUR, Moment

EPOCH = date(1970, 1, 1)
_NEXT_DAY_BEFORE = 6 * HOUR  # A time of day that is so long before the start is of the next day.
_CURE = (
    "Give the site's offset or zone, as in "
    "{start_time:2027-03-04T08:00-05:00} or {start_time:2027-03-04 08:00 Europe/Rome}"
)


class SiteClock(NamedTuple):
    """Counts seconds since 1970 as the wall shows them at the start, and runs on evenly if the clocks change."""

    zone: tzinfo | None
    day: date | None = None  # Of the start. With none, the count begins at the start's midnight.
    start: int = 0

    def beginning(self, start: Moment) -> "SiteClock":
        """Return this clock for a plan that begins at `start`."""
        seconds = self._replace(day=start.day, start=start.clock or 0).seconds(start._replace(clock=start.clock or 0))
        return self._replace(day=start.day and EPOCH + timedelta(seconds // DAY), start=seconds % DAY)

    def moved_to(self, seconds: int) -> "SiteClock":
        """Return this clock for a plan that begins at this count of seconds."""
        return self._replace(day=EPOCH + timedelta(seconds // DAY) if seconds >= DAY else None, start=seconds % DAY)

    @property
    def start_seconds(self) -> int:
        return _midnight(self.day) + self.start

    @property
    def offset(self) -> int:
        return _offset(self.zone, self.day, self.start)

    def seconds(self, moment: Moment) -> int:
        """Convert a moment to this clock's count of seconds.

        A date alone is the end of that day. A time alone is on the day of the start, or the next.
        """
        day, clock = moment.day or self.day, DAY if moment.clock is None else moment.clock
        clock += DAY * self.is_next_day(moment)
        return _midnight(day) + clock - _offset(moment.zone or self.zone, day, clock) + self.offset

    def is_next_day(self, moment: Moment) -> bool:
        if moment.day or moment.clock is None:
            return False
        shift = self.offset - _offset(moment.zone, self.day, moment.clock) if moment.zone else 0
        return moment.clock + shift < self.start - _NEXT_DAY_BEFORE

    def day_of(self, moment: Moment) -> date | None:
        """Return a moment's day at the site, which an offset may make differ from the day written."""
        if not (moment.day and moment.zone):
            return moment.day
        clock = moment.clock or 0
        shift = _offset(self.zone, moment.day, clock) - _offset(moment.zone, moment.day, clock)
        return date.fromordinal(min(moment.day.toordinal() + (clock + shift) // DAY, date.max.toordinal()))

    @property
    def name(self) -> str:
        return str(timezone(timedelta(seconds=self.offset)))


def site_zone(start: Moment | None, dues: Collection[Moment]) -> tzinfo | None:
    """The site's zone: the start's, or the only one that the due times name. Systems write UTC wherever they are."""
    zones = {due.zone for due in dues if due.clock is not None}
    given = start.zone if start else None
    if given is not None and not isinstance(given, timezone):
        return given
    if None in zones and len(zones) > 1:
        raise InputError(
            "Some due times have an offset from UTC, and some have none.",
            "Write them in one way, or name the site's zone, as in {start_time:2027-03-04 08:00 Europe/Rome}.",
        )
    if given not in (None, UTC):
        return given
    if len(zones) == 1 and not zones & {None, UTC}:
        return zones.pop()
    if given and None in zones:
        raise InputError("The start is in UTC, and the due times have no offset.", _CURE + "; or give neither.")
    if not given and zones - {None}:
        cause = "have several offsets" if len(zones) > 1 else "are in UTC"
        raise InputError(f"The due times {cause}, so the site's own clock is not known.", _CURE + ".")
    return given


def _midnight(day: date | None) -> int:
    return (day - EPOCH).days * DAY if day else 0


def _offset(zone: tzinfo | None, day: date | None, clock: int) -> int:
    if zone is None:
        return 0
    if day is None and not isinstance(zone, timezone):
        raise InputError(f"The offset of {zone} depends on the day.", "Give {start_time} with a date.")
    wall = datetime.combine(min(day or EPOCH, date(9999, 1, 1)), time()) + timedelta(seconds=clock)
    return int((zone.utcoffset(wall) or timedelta()).total_seconds())
