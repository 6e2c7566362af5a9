"""A column of times. What one cell leaves open, the other cells or the settings settle."""

import contextlib
import functools
import re
from collections.abc import Callable, Iterable, Sequence
from datetime import date
from itertools import islice

from ...schemas.errors import quoted
from ..notes import InputError
from ..settings import Settings
from ..sheets.sheet import Row, Sheet, cleaned
from .moments import DATE_ORDERS, GIVE_THE_DATE_ORDER, DateOrderError, Moment, moment_readings, read_moment

_SAMPLED_ROWS, _SAMPLED_VALUES = 5000, 200
_NEAR_DAYS = 7  # The two readings of 04/03/2027 are always about a month or more apart.
_FRACTION = re.compile(r"0[.,]\d+")

Readings = dict[str, dict[str, Moment]]  # By cell, and then by order of day, month and year.


def moment_reader(body: Sheet, columns: Sequence[int], role: str, settings: Settings) -> Callable[[Row], Moment | None]:
    """Make a function that reads a row's time from one column, or its date and time of day from two.

    The function returns None for a blank, and raises ValueError for a cell that is no time.
    """
    readers = {column: _cell_reader(body, column, role, settings) for column in columns}
    both = " and ".join(quoted(body.header[column]) for column in columns)
    if len(columns) > 1:
        body.note("date_and_time_joined", f"Times are read from {both} together.", role=role)

    def read(row: Row) -> Moment | None:
        halves = [read_cell(cell) for column, read_cell in readers.items() if (cell := cleaned(row[column]))]
        if len(halves) < 2:
            return halves[0] if halves else None
        day, time = halves if halves[0].day else halves[::-1]
        if time.day not in (None, day.day):
            raise ValueError(f"{both} name different days")
        return time._replace(day=day.day)

    return read


def sampled_moments(sheet: Sheet, column: int) -> list[Moment | None]:
    """Read a column's first few values, to see what it holds. Day and month may be the wrong way round."""
    cells = list(islice(dict.fromkeys(islice(filter(None, sheet.column(column)), _SAMPLED_ROWS)), _SAMPLED_VALUES))
    found = _readings(_texts(sheet, column, cells))
    return [next(iter(found[cell].values())) if cell in found else None for cell in cells]


def holds_times(sheet: Sheet, column: int) -> bool:
    """Whether most of a column's first values are dates or times."""
    moments = sampled_moments(sheet, column)
    return 2 * moments.count(None) < len(moments)


def _cell_reader(body: Sheet, column: int, role: str, settings: Settings) -> Callable[[str], Moment]:
    header = quoted(body.header[column])
    texts = _texts(body, column, [cell for cell in dict.fromkeys(body.column(column)) if cell])
    found = _readings(texts)
    order = settings.date_order or _order_of_column(found) or _order_by_start(body, header, found, settings.start_time)
    mend_midnight = _midnight_rule(body, header, found, is_due=role == "due")

    @functools.cache
    def read(cell: str) -> Moment:
        try:
            return mend_midnight(found.get(cell, {}).get(order or "") or read_moment(texts.get(cell, cell), order))
        except DateOrderError as error:
            row = next(number for number, each in zip(body.rows, body.column(column), strict=True) if each == cell)
            text = f"{body.place(row)}: {header} is {quoted(cell)}, which is {error}."
            raise InputError(text, GIVE_THE_DATE_ORDER, file=body.path.name, row=row, role=role) from None
        except ValueError as error:
            raise ValueError(f"{header} is {quoted(cell)}, which is {error}") from None

    return read


def _readings(texts: dict[str, str]) -> Readings:
    found = {}
    for cell, text in texts.items():
        with contextlib.suppress(ValueError):
            found[cell] = moment_readings(text)
    return found


def order_near(days_of_order: dict[str, list[date]], known: Iterable[date]) -> str | None:
    """The only order of day and month that puts a date near a known one."""
    near = {day.toordinal() + step for day in set(known) for step in range(-_NEAR_DAYS, _NEAR_DAYS + 1)}
    fits = {tuple(days): order for order, days in days_of_order.items() if any(x.toordinal() in near for x in days)}
    return next(iter(fits.values())) if len(fits) == 1 else None


def _texts(body: Sheet, column: int, cells: list[str]) -> dict[str, str]:
    """Map each cell to the text to read: 0.25 is 06:00 among fractions of a day, and 00:25 among times like 14.30."""
    fractions = set(filter(_FRACTION.fullmatch, cells))
    is_in_days = any(len(cell) != 4 or cell[2] > "5" or cell[1] == "," for cell in fractions) or (
        body.delimiter is None and len(fractions) == len(cells)
    )
    return {cell: f"{cell}00" if is_in_days and cell in fractions else cell for cell in cells}


def _orders_that_fit(found: Readings) -> list[str]:
    return [order for order in DATE_ORDERS if all(order in each for each in found.values())]


def _order_of_column(found: Readings) -> str | None:
    orders = _orders_that_fit(found)
    is_settled = orders and all(each[order] == each[orders[0]] for each in found.values() for order in orders)
    return orders[0] if is_settled else None


def _order_by_start(body: Sheet, header: str, found: Readings, start_time: str | None) -> str | None:
    try:
        start = read_moment(start_time or "").day
    except ValueError:
        return None  # The start is reported where it is used.
    unclear = {cell: each for cell, each in found.items() if len(set(each.values())) > 1}
    days = {order: [day for each in unclear.values() if (day := each[order].day)] for order in _orders_that_fit(found)}
    if order := order_near(days, [start] if start else []):
        example = f"{quoted(next(iter(unclear)))} is read as {days[order][0]}"
        text = f"Under {header}, {example}, which fits the start."
        body.note("date_order_guessed", text, "{date_order} chooses otherwise.", order=order)
    return order


def _midnight_rule(body: Sheet, header: str, found: Readings, is_due: bool) -> Callable[[Moment], Moment]:
    """Tell a date, which is due at the end of its day, from the midnight at which the day begins."""
    clocks = {moment.clock for each in found.values() for moment in each.values() if moment.day}
    if clocks - {None} == {0}:
        if is_due:
            text = f"Every time under {header} is 00:00, so it holds dates. Each is due at the end of its day."
            body.note("midnights_as_dates", text, role="due")
        return lambda moment: Moment(moment.day, None) if moment.day else moment
    # A workbook, like its serial numbers, stores a date and its midnight alike.
    has_serials = any(len(cell) == 5 and cell.isdigit() for cell in found)
    if None in clocks and len(clocks) > 1 and (body.delimiter is None or has_serials):
        if is_due:
            text = f"{header} holds times, so a date alone is read as 00:00."
            body.warn("dates_as_midnights", text, "For the end of that day, write 23:59.", role="due")
        return lambda moment: moment._replace(clock=moment.clock or 0)
    return lambda moment: moment
