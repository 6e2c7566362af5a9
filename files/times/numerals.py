"""Times of day that are written as bare numbers. Only the whole column tells what those mean."""

import re
from collections.abc import Collection

from ..headers.names import plain, words
from ..sheets.sheet import Sheet
from .moments import day_readings
from .words import DATE_HEADERS, TIME_HEADERS

_FRACTION = re.compile(r"0[.,]\d+")
_DIGITS = re.compile(r"(\d{1,6})(?:\.0)?|(\d\d?\.\d\d\.\d\d)", re.ASCII)
_CLOCK = re.compile(r"(?:[01]\d|2[0-4])[0-5]\d[0-5]\d")


def names_a_date_or_time(header: str) -> bool:
    return _has_word(header, (*DATE_HEADERS, *TIME_HEADERS, "on", "at", "am", "um", "le", "by"))


def _has_word(header: str, wanted: Collection[str]) -> bool:
    """Whether a header has one of these words. A long one may end a compound, as in "Lieferzeit"."""
    own = [*words(header), plain(header)]
    return any(each == word or (each.endswith(word) and len(word.encode()) > 3) for each in own for word in wanted)


def fractions_of_a_day(sheet: Sheet, cells: Collection[str]) -> dict[str, str]:
    """Spell out the cells that are fractions of a day: 0.25 is 06:00 among those, and 00:25 among times like 14.30."""
    fractions = set(filter(_FRACTION.fullmatch, cells))
    is_in_days = any(len(cell) != 4 or cell[2] > "5" or cell[1] == "," for cell in fractions) or (
        sheet.delimiter is None and len(fractions) == len(cells)
    )
    return {cell: f"{cell}00" for cell in fractions} if is_in_days else {}


def digits_as_times(header: str, cells: Collection[str]) -> dict[str, str]:
    """Spell out 080511 as 08:05:11, if the column holds such times. A spreadsheet may have left only 80511 of it."""
    digits = {cell: (found[1] or found[2]).replace(".", "") for cell in cells if (found := _DIGITS.fullmatch(cell))}
    if all(len(each) < 5 for each in digits.values()):
        return {}
    if any(each.startswith("0") and len(each) > 1 for each in digits.values()):  # No zero was lost, so 1430 is 14:30.
        digits = {cell: each for cell, each in digits.items() if len(each) > 4}
    clocks = {cell: each.zfill(6) for cell, each in digits.items()}
    if 2 * sum(bool(_CLOCK.fullmatch(each)) for each in clocks.values()) < len(cells):
        return {}
    names_only_a_time = _has_word(header, TIME_HEADERS) and not any(word in plain(header) for word in DATE_HEADERS)
    if not (names_only_a_time or _cannot_be_dates(header, clocks)):
        return {}
    return {cell: _in_pairs(each, ":") for cell, each in clocks.items()}


def _cannot_be_dates(header: str, clocks: dict[str, str]) -> bool:
    """Whether too many cells are no dates for that to be a slip: 130127 may be either, and 084730 only a time."""
    given = {cell: digits for cell, digits in clocks.items() if digits.strip("0")}
    dates = sum(bool(day_readings(cell) or day_readings(_in_pairs(digits, "."))) for cell, digits in given.items())
    return 3 * dates < 2 * len(given) and not _has_word(header, DATE_HEADERS)


def _in_pairs(digits: str, mark: str) -> str:
    return mark.join([digits[:2], digits[2:4], digits[4:]])
