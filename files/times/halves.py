"""Times whose date and time of day stand in two columns, such as "Ship date" and "Ship time"."""

import re
from enum import Enum

from ..headers.names import plain
from ..sheets.sheet import Sheet
from .columns import sampled_moments
from .words import DATE_HEADERS, TIME_HEADERS

_DATE_OR_TIME = re.compile("|".join(sorted(DATE_HEADERS + TIME_HEADERS, key=len, reverse=True)))


class Half(Enum):
    DATE = "dates with no time of day"
    TIME = "times of day with no date"


def half_held(sheet: Sheet, column: int) -> Half | None:
    """Say which half of a moment a column holds. None if it holds both, or neither."""
    moments = [each for each in sampled_moments(sheet, column) if each]
    has_days, has_clocks = any(each.day for each in moments), any(each.clock for each in moments)
    return None if has_days == has_clocks else Half.DATE if has_days else Half.TIME


def other_half(sheet: Sheet, column: int) -> int | None:
    """Find the column with the times of day for this column's dates, or with the dates for its times."""
    if (own := half_held(sheet, column)) is None:
        return None
    subjects = list(map(_subject, sheet.header))
    alike = [index for index, subject in enumerate(subjects) if subject == subjects[column] and sheet.header[index]]
    return next((index for index in alike if half_held(sheet, index) not in (None, own)), None)


def _subject(header: str) -> str:
    """Return what a header's date or time is of: "ship", for both "Ship date" and "Ship time"."""
    return _DATE_OR_TIME.sub("", plain(header[:100]))
