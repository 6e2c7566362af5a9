"""A column of due times. What one cell leaves open, the other cells or the flags settle."""

import contextlib
import functools
import re
from collections.abc import Callable, Iterable
from datetime import date
from itertools import islice

from ...schemas.errors import quoted
from ..notes import InputError, note
from ..settings import Settings
from ..sheets.sheet import Sheet
from .moments import DateOrderError, Moment, moment_readings, read_moment

_SAMPLE = 50
_NEAR_DAYS = 7  # The two readings of 04/03/2027 are always about a month or more apart.
_FRACTION = re.compile(r"0[.,]\d+")

Readings = dict[str, dict[str, Moment]]  # By cell, and then by order of day, month and year.


def due_reader(body: Sheet, column: int, settings: Settings, is_due: bool = True) -> Callable[[str], Moment]:
    """A function that reads the column's cells, and raises ValueError for one that is no time."""
    header, texts = quoted(body.header[column]), _texts(body, column)
    found: Readings = {}
    for cell, text in texts.items():
        with contextlib.suppress(ValueError):
            found[cell] = moment_readings(text)
    order = settings.date_order or _order_of_column(found) or _order_by_start(found, settings.start_time, header)
    mend_midnight = _midnight_rule(body, header, found) if is_due else lambda moment: moment

    @functools.cache
    def read(cell: str) -> Moment:
        try:
            return mend_midnight(found.get(cell, {}).get(order or "") or read_moment(texts.get(cell, cell), order))
        except DateOrderError as error:
            row = next(number for number, each in zip(body.rows, body.column(column), strict=True) if each == cell)
            raise InputError(f"{body.place(row)}: {header} is {quoted(cell)}, which is {error}") from None
        except ValueError as error:
            raise ValueError(f"{header} is {quoted(cell)}, which is {error}") from None

    return read


def holds_times(sheet: Sheet, column: int) -> bool:
    """Whether most of a column's first cells are dates or times."""
    sample, count = list(islice(filter(None, sheet.column(column)), _SAMPLE)), 0
    for cell in sample:
        with contextlib.suppress(ValueError):
            count += bool(moment_readings(cell))
    return 2 * count > len(sample)


def order_near(days_of_order: dict[str, list[date]], known: Iterable[date]) -> str | None:
    """The only order of day and month that puts a date near a known one."""
    near = {day.toordinal() + step for day in set(known) for step in range(-_NEAR_DAYS, _NEAR_DAYS + 1)}
    fits = {tuple(days): order for order, days in days_of_order.items() if any(x.toordinal() in near for x in days)}
    return next(iter(fits.values())) if len(fits) == 1 else None


def _texts(body: Sheet, column: int) -> dict[str, str]:
    """Map each cell to the text to read: 0.25 is 06:00 among fractions of a day, and 00:25 among times like 14.30."""
    cells = [cell for cell in dict.fromkeys(body.column(column)) if cell]
    fractions = set(filter(_FRACTION.fullmatch, cells))
    is_in_days = any(len(cell) != 4 or cell[2] > "5" or cell[1] == "," for cell in fractions) or (
        body.delimiter is None and len(fractions) == len(cells)
    )
    return {cell: f"{cell}00" if is_in_days and cell in fractions else cell for cell in cells}


def _orders_that_fit(found: Readings) -> list[str]:
    return [order for order in ("dmy", "mdy", "ymd") if all(order in each for each in found.values())]


def _order_of_column(found: Readings) -> str | None:
    orders = _orders_that_fit(found)
    is_settled = orders and all(each[order] == each[orders[0]] for each in found.values() for order in orders)
    return orders[0] if is_settled else None


def _order_by_start(found: Readings, start_time: str | None, header: str) -> str | None:
    try:
        start = read_moment(start_time or "").day
    except ValueError:
        return None  # The start is reported where it is used.
    unclear = {cell: each for cell, each in found.items() if len(set(each.values())) > 1}
    days = {order: [day for each in unclear.values() if (day := each[order].day)] for order in _orders_that_fit(found)}
    if order := order_near(days, [start] if start else []):
        example = f"{quoted(next(iter(unclear)))} is read as {days[order][0]}"
        note(f"Under {header}, {example}, which fits the start. --date-order chooses otherwise.")
    return order


def _midnight_rule(body: Sheet, header: str, found: Readings) -> Callable[[Moment], Moment]:
    """Tell a date, which is due at the end of its day, from the midnight at which the day begins."""
    clocks = {moment.clock for each in found.values() for moment in each.values() if moment.day}
    if clocks - {None} == {0}:
        note(f"Every time under {header} is 00:00, so it holds dates. Each is due at the end of its day.")
        return lambda moment: Moment(moment.day, None) if moment.day else moment
    # A workbook, like its serial numbers, stores a date and its midnight alike.
    has_serials = any(len(cell) == 5 and cell.isdigit() for cell in found)
    if None in clocks and len(clocks) > 1 and (body.delimiter is None or has_serials):
        note(f"{header} holds times, so a date alone is read as 00:00. For the end of that day, write 23:59.")
        return lambda moment: moment._replace(clock=moment.clock or 0)
    return lambda moment: moment
