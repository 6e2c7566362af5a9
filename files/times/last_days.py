"""Dates as labels give them, where a month with no day lasts to its end."""

import calendar
import re
from collections.abc import Iterable
from datetime import date

from ..headers.names import words
from .moments import month_named
from .words import FILLERS

_YEARS = range(2010, 2100)
_LONGEST = 40
_LABELS = ("exp", "bb", "bbe", "mhd", "end", "ende", "fin")
_PACKED = re.compile(r"(?:\(1[57]\) ?)?(\d{3,6})(?:\.0)?", re.ASCII)  # GS1 puts (15) or (17) in front.
# The likeliest first. Those with a day are named as the setting `date_order` names them.
_PACKINGS = {
    "ymd": r"(?P<year>..)(?P<month>..)(?P<day>..)",
    "ym": r"(?P<year>....|..)(?P<month>..)",
    "my": r"(?P<month>..)(?P<year>....|..)",
    "dmy": r"(?P<day>..)(?P<month>..)(?P<year>..)",
    "mdy": r"(?P<month>..)(?P<day>..)(?P<year>..)",
}


def month_end(text: str) -> date | None:
    """Read a month, such as MAR 27, 03/2027 or 2027-03-00, as its last day. None for any other text."""
    text = re.sub(r"^(20\d\d)(\d\d)00$", r"\1-\2", text[:_LONGEST])
    tokens = [word for word in words(text) if word not in FILLERS and word not in _LABELS]
    if len(tokens) == 3 and "00" in (tokens[0], tokens[2]):
        tokens.remove("00")
    if len(tokens) != 2:
        return None
    for month, year in (tokens, tokens[::-1]):
        if day := _last_day(year, str(month_named(month) or month)):
            return day
    return None


def packed_readings(cells: Iterable[str]) -> dict[str, dict[str, date]]:
    """Read the cells that are four or six digits, under each order of their parts that fits the most of them."""
    digits = {cell: found[1] for cell in cells if (found := _PACKED.fullmatch(cell))}
    # Among longer ones, a cell with an odd number of digits has lost a zero. Alone, it is a spreadsheet's date.
    widths = set(map(len, digits.values())) & {4, 6}
    digits = {
        cell: each.zfill(width) for cell, each in digits.items() for width in widths if 0 <= width - len(each) < 2
    }
    readings = {}
    for order, packing in _PACKINGS.items():
        parts = {cell: found.groupdict() for cell, each in digits.items() if (found := re.fullmatch(packing, each))}
        readings[order] = {cell: day for cell, each in parts.items() if (day := _last_day(**each))}
    most = max(readings.values(), key=len)
    return {order: days for order, days in readings.items() if days and days.keys() == most.keys()}


def _last_day(year: str, month: str, day: str = "00") -> date | None:
    """Make a date of its parts. As in GS1's codes, day 00 is the month's last."""
    if not (len(year) in (2, 4) and year.isdecimal() and month.isdecimal()):
        return None
    number = int(year) + 2000 * (len(year) == 2)
    if number not in _YEARS or not 1 <= int(month) <= 12:
        return None
    last = calendar.monthrange(number, int(month))[1]
    return date(number, int(month), int(day) or last) if int(day) <= last else None
