"""Times whose date and time of day stand in two columns, such as "Ship date" and "Ship time"."""

import re
from enum import Enum

from ..headers.names import words
from ..sheets.sheet import Sheet
from .columns import holds_times, sampled_moments
from .words import DATE_HEADERS, LINKS_IN_HEADERS, TIME_HEADERS

_DATE_OR_TIME = re.compile("|".join(sorted(DATE_HEADERS + TIME_HEADERS, key=len, reverse=True)))


class Half(Enum):
    DATE = "dates with no time of day"
    TIME = "times of day with no date"


def half_held(sheet: Sheet, column: int) -> Half | None:
    """Say which half of a moment a column holds. None if it holds both, or neither."""
    moments = [each for each in sampled_moments(sheet, column).values() if each]
    has_days, has_clocks = any(each.day for each in moments), any(each.clock for each in moments)
    return None if has_days == has_clocks else Half.DATE if has_days else Half.TIME


def other_half(sheet: Sheet, column: int) -> int | None:
    """Find the column with the times of day for this column's dates, or with the dates for its times.

    The two headers name the same thing. Or else one is a bare "Time", which goes with the nearest dates that lack one.
    """
    own = half_held(sheet, column)
    if own is None:
        return None
    if (namesake := _namesake(sheet, column, own)) is not None:
        return namesake
    if own is Half.TIME:
        return _nearest_dates(sheet, column) if is_bare(sheet.header[column]) else None
    bare = (index for index in _by_distance(sheet, column) if is_bare(sheet.header[index]))
    return next((x for x in bare if half_held(sheet, x) is Half.TIME and other_half(sheet, x) == column), None)


def is_bare(header: str) -> bool:
    """Whether a header says "date" or "time", and not of what."""
    return bool(_DATE_OR_TIME.search("".join(words(header[:100])))) and not _subject(header)


def _namesake(sheet: Sheet, column: int, own: Half) -> int | None:
    subject = _subject(sheet.header[column])
    alike = (x for x in _by_distance(sheet, column) if sheet.header[x] and _subject(sheet.header[x]) == subject)
    return next((index for index in alike if half_held(sheet, index) not in (None, own)), None)


def _nearest_dates(sheet: Sheet, column: int) -> int | None:
    dates = (x for x in _by_distance(sheet, column) if half_held(sheet, x) is Half.DATE and holds_times(sheet, x))
    return next((index for index in dates if _namesake(sheet, index, Half.DATE) is None), None)


def _by_distance(sheet: Sheet, column: int) -> list[int]:
    """List the other columns, the nearest first. A time mostly follows its date, so the right counts as further."""
    return sorted(range(len(sheet.header)), key=lambda index: abs(index - column) + 1.5 * (index > column))[1:]


def _subject(header: str) -> str:
    """Return what a header's date or time is of: "erstellt", for both "Erstellt am" and "Erstellt um"."""
    # Readers of tables number the headers that are alike, as in "Time.1".
    own = [word for word in words(header[:100]) if word not in LINKS_IN_HEADERS and not word.isdigit()]
    return _DATE_OR_TIME.sub("", "".join(own))
