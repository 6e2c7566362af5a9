"""A column of due dates or clock times, as seconds on the site's own clock. Time zones are not read."""

import re
from collections.abc import Callable, Iterable
from datetime import date
from typing import NamedTuple

from ...schemas.errors import quoted
from ..options import Options
from ..terminal import InputError
from .dates import days_of
from .sheets import Sheet

DAY, HOUR = 86_400, 3600
_USUAL_START = 8 * HOUR
_NEXT_DAY_BEFORE = 6 * HOUR  # A clock time that is so long before the start is of the next day.
_CLOCK = re.compile(
    r"(?<![\d:+-])(\d{1,2})(?:[:h](\d\d)(?::(\d\d))?(?:[.,]\d+)?\s*(?:([ap])\.?m\b)?|\s*([ap])\.?m\b)", re.I | re.A
)
_DOTTED_CLOCK = re.compile(r"(\d{1,2})\.(\d\d)(?: ?Uhr)?", re.A)
_SERIAL = re.compile(r"[3-7]\d{4}[.,](\d+)", re.A)
_UNIX = re.compile(r"([12]\d{9})(?:\d{3}|\.\d+)?", re.A)


class Moment(NamedTuple):
    day: int | None  # Its midnight, in seconds since 1970.
    clock: int | None  # Seconds since midnight.


def _clock_of(cell: str) -> int | None:
    if serial := _SERIAL.fullmatch(cell):
        return round(float(f"0.{serial[1]}") * DAY)
    if unix := _UNIX.fullmatch(cell):
        return int(unix[1]) % DAY
    dotted = _DOTTED_CLOCK.fullmatch(cell)
    found = _CLOCK.search(f"{dotted[1]}:{dotted[2]}" if dotted else cell[:100])
    if not found:
        return None
    hour, minute, second = (int(each or 0) for each in found.groups()[:3])
    if half := found[4] or found[5]:
        hour = hour % 12 + 12 * (half.lower() == "p") if hour <= 12 else 99
    if (hour, minute, second) > (24, 0, 0) or max(minute, second) > 59:
        raise ValueError("no time of day")
    return HOUR * hour + 60 * minute + second


def _moment(cell: str, day: str | None) -> Moment:
    """Raises ValueError with what the cell is."""
    clock = _clock_of(cell)
    if day is None and (clock is None or re.search(r"\d", _DOTTED_CLOCK.sub("", _CLOCK.sub("", cell), 1))):
        raise ValueError("no date or time of day")
    if day is None:
        return Moment(None, clock)
    try:
        return Moment((date.fromisoformat(day) - date(1970, 1, 1)).days * DAY, clock)
    except ValueError:
        raise ValueError("a date whose month and day may change places; write it as 2027-03-04") from None


def due_reader(body: Sheet, column: int, options: Options) -> Callable[[str], Moment]:
    header, days = quoted(body.header[column]), days_of(body.column(column)).of_cell

    def read(cell: str) -> Moment:
        try:
            return _moment(cell, days.get(cell))
        except ValueError as error:
            raise ValueError(f"{header} is {quoted(cell)}, which is {error}") from None

    return read


def start_of(given: str | None, dues: Iterable[Moment]) -> int:
    """When a wave's pickers begin: on the day of its first due date, unless `given` has a date of its own."""
    dues = list(dues)
    first_day = min((each.day for each in dues if each.day is not None), default=0)
    if given is None:
        is_early = any(x.clock is not None and x.clock <= _USUAL_START and x.day in (None, first_day) for x in dues)
        return first_day + (0 if is_early or not dues else _USUAL_START)
    try:
        day, clock = _moment(given.strip(), days_of([given.strip()]).of_cell.get(given.strip()))
    except ValueError as error:
        raise InputError(f"--start-time: {quoted(given)} is {error}") from None
    return (first_day if day is None else day) + (clock or 0)


def seconds_of(due: Moment, start: int) -> float:
    """A date alone is due at the end of that day."""
    if due.day is not None:
        return float(due.day + (DAY if due.clock is None else due.clock))
    seconds = start - start % DAY + (due.clock or 0)
    return float(seconds + DAY * (seconds < start - _NEXT_DAY_BEFORE))
