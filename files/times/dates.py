"""The days in a column of dates, in the usual spellings."""

import contextlib
import re
from collections.abc import Iterable
from datetime import UTC, date, datetime, timedelta
from typing import NamedTuple

from ..headers.names import words
from ..headers.vocabulary import MONTHS

EXCEL_EPOCH = date(1899, 12, 30)
_TIME = re.compile(r"T?(?<!\d)\d{1,2}[:h]\d\d.*", re.DOTALL)
_SERIAL = re.compile(r"([3-7]\d{4})(?:[.,]\d+)?")  # A spreadsheet's count of days, from 1982 to 2119.
_COMPACT = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)(?:T?\d{4,6}Z?)?")
_UNIX = re.compile(r"([12]\d{9})(?:\d{3}|\.\d+)?")
_LONGEST = 60
_ORDERS = {"dmy": (2, 1, 0), "mdy": (2, 0, 1), "ymd": (0, 1, 2)}  # Where the year, month and day stand.


class Days(NamedTuple):
    of_cell: dict[
        str, str
    ]  # A name for each readable cell's day. Cells get the same name only if they surely are one day.
    doubt: tuple[str, str] | None  # Two cells that may or may not be the same day.


def days_of(cells: Iterable[str], date_order: str | None = None) -> Days:
    """Name each cell's day. `date_order`, or else the other cells, settle which of "03/04/2026" is the month."""
    of_order = {cell: found for cell in dict.fromkeys(cells) if (found := readings(cell))}
    orders = [order for order in _ORDERS if all(order in each for each in of_order.values())] or [*_ORDERS]
    if date_order in orders:
        orders = [date_order]
    names: dict[tuple[date | None, ...], str] = {}
    first_cell: dict[tuple[str, date], str] = {}
    of_cell, doubt = {}, None
    for cell, each in of_order.items():
        key = tuple(each.get(order) for order in orders)
        days = set(key) - {None}
        name = str(days.pop()) if len(days) == 1 else _TIME.sub("", cell).strip(" ,")
        of_cell[cell] = names.setdefault(key, name)
        for order in each.keys() & orders:
            other = first_cell.setdefault((order, each[order]), cell)
            if of_cell[other] != of_cell[cell]:
                doubt = doubt or (other, cell)
    return Days(of_cell, doubt)


def readings(cell: str) -> dict[str, date]:
    """The day, under each order of day, month and year that gives one."""
    if len(cell) > _LONGEST:
        return {}
    if serial := _SERIAL.fullmatch(cell):
        return dict.fromkeys(_ORDERS, EXCEL_EPOCH + timedelta(int(serial[1])))
    if seconds := _UNIX.fullmatch(cell):
        return dict.fromkeys(_ORDERS, datetime.fromtimestamp(int(seconds[1]), UTC).date())
    found = {}
    for order, (year, month, day) in _candidates(cell).items():
        with contextlib.suppress(ValueError, OverflowError):
            found[order] = date(year + 2000 if year < 100 else year, month, day)
    return found


def _candidates(cell: str) -> dict[str, tuple[int, int, int]]:
    compact = _COMPACT.fullmatch(cell)
    tokens = list(compact.groups()) if compact else words(_without_time(cell))
    numbers = [token for token in tokens if token.isascii() and token.isdigit()]
    # The last one counts, since a weekday such as "mardi" may look like a month.
    months = [number for token in tokens for number, names in enumerate(MONTHS, 1) if token.startswith(tuple(names))]
    if len(numbers) == 2 and months:
        day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
        return dict.fromkeys(_ORDERS, (int(year), months[-1], int(day)))
    if len(numbers) < 3:
        return {}
    if len(numbers[0]) == 4:
        return dict.fromkeys(_ORDERS, (int(numbers[0]), int(numbers[1]), int(numbers[2])))
    return {
        order: (int(numbers[year]), int(numbers[month]), int(numbers[day]))
        for order, (year, month, day) in _ORDERS.items()
        if len(numbers[year]) in (2, 4)
    }


def _without_time(cell: str) -> str:
    """Take the time of day out of a date. Some programs write the year last, after the time."""
    year = re.search(r":\d\d .*?(?<![-+])\b((?:19|20)\d\d)$", cell)
    return _TIME.sub("", cell) + (f" {year[1]}" if year else "")
