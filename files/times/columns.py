"""A column of times. What one cell leaves open, the other cells or the settings settle."""

import functools
import re
from collections.abc import Callable, Iterable, Sequence
from datetime import date
from itertools import islice

from ...schemas.errors import quoted
from ..headers.names import mentions
from ..notes import InputError, counted
from ..settings import Settings
from ..sheets.sheet import Row, Sheet, cleaned
from .moments import DATE_ORDERS, GIVE_THE_DATE_ORDER, DateOrderError, Moment, NoDateError, moment_readings, read_moment
from .numerals import digits_as_times, fractions_of_a_day, names_a_date_or_time

_SAMPLED_ROWS, _SAMPLED_VALUES = 5000, 200
_NEAR_DAYS = 7  # The two readings of 04/03/2027 are always about a month or more apart.
_SHORT_NUMBER = re.compile(r"\d{1,7}(?:[.,]\d+)?|\d{9,13}")  # It may as well be a price or a postcode.
_NO_DATE = Moment(None, None)

Readings = dict[str, dict[str, Moment]]  # By cell, and then by order of day, month and year.


def moment_reader(body: Sheet, columns: Sequence[int], role: str, settings: Settings) -> Callable[[Row], Moment | None]:
    """Make a function that reads a row's time from one column, or its date and time of day from two.

    The function returns None for a blank or a date that stands for none, and raises ValueError for any other cell
    that is no time.
    """
    readers = {column: _cell_reader(body, column, role, settings) for column in columns}
    both = " and ".join(quoted(body.header[column]) for column in columns)
    if len(columns) > 1:
        body.note("date_and_time_joined", f"Times are read from {both} together.", role=role)

    def read(row: Row) -> Moment | None:
        halves = [read_cell(cell) for column, read_cell in readers.items() if (cell := cleaned(row[column]))]
        dated = next((half for half in halves if half.day), None)
        timed = next((half for half in reversed(halves) if half.clock is not None), None)
        if dated and timed:
            if any(half.day not in (None, dated.day) for half in halves):
                raise ValueError(f"{both} name different days")
            return timed._replace(day=dated.day)
        # Beside no date, SAP writes the time as 00:00:00.
        is_none = _NO_DATE in halves or (len(columns) > 1 and timed and not timed.clock)
        return dated or (None if is_none else timed)

    return read


def sampled_moments(sheet: Sheet, column: int) -> dict[str, Moment | None]:
    """Read a column's first few values, to see what it holds. Day and month may be the wrong way round."""
    cells = list(islice(dict.fromkeys(islice(filter(None, sheet.column(column)), _SAMPLED_ROWS)), _SAMPLED_VALUES))
    found = _readings(_texts(sheet, column, cells))
    moments = {cell: next(iter(found.get(cell, {}).values()), None) for cell in cells}
    return {cell: moment for cell, moment in moments.items() if moment != _NO_DATE}


def holds_times(sheet: Sheet, column: int) -> bool:
    """Whether most of a column's first values are dates or times. Bare numbers are so only if the header says it."""
    moments, header = sampled_moments(sheet, column), sheet.header[column][:100]
    is_named = names_a_date_or_time(header) or mentions(header, ["due", "cutoff", "deadline"])
    times = [cell for cell, moment in moments.items() if moment and (is_named or not _SHORT_NUMBER.fullmatch(cell))]
    return 2 * len(times) > len(moments)


def _cell_reader(body: Sheet, column: int, role: str, settings: Settings) -> Callable[[str], Moment]:
    header = quoted(body.header[column])
    texts = _texts(body, column, [cell for cell in dict.fromkeys(body.column(column)) if cell])
    found = _readings(texts)
    _tell_of_spellings(body, column, role, texts, found)
    order = settings.date_order or _order_of_column(found) or _order_by_start(body, header, found, settings.start_time)
    mend_midnight = _midnight_rule(body, header, found, is_due=role == "due")

    @functools.cache
    def read(cell: str) -> Moment:
        try:
            readings = found.get(cell, {})
            if _NO_DATE in readings.values():
                return _NO_DATE
            return mend_midnight(readings.get(order or "") or read_moment(texts.get(cell, cell), order))
        except DateOrderError as error:
            row = next(number for number, each in zip(body.rows, body.column(column), strict=True) if each == cell)
            text = f"{body.place(row)}: {header} is {quoted(cell)}, which is {error}."
            raise InputError(text, GIVE_THE_DATE_ORDER, file=body.path.name, row=row, role=role) from None
        except ValueError as error:
            raise ValueError(f"{header} is {quoted(cell)}, which is {error}") from None

    return read


def _tell_of_spellings(body: Sheet, column: int, role: str, texts: dict[str, str], found: Readings) -> None:
    header = quoted(body.header[column])
    if cell := next((cell for cell, text in texts.items() if ":" in text and ":" not in cell), None):
        body.note("digits_as_times", f"Under {header}, {quoted(cell)} is read as {texts[cell]}.", role=role)
    if nones := {cell for cell, each in found.items() if _NO_DATE in each.values()}:
        rows = sum(cell in nones for cell in body.column(column))
        text = f"Under {header}, {quoted(min(nones))} stands for no date. So read: {counted(rows, 'row')}."
        body.note("no_date", text, role=role, rows=rows)


def _readings(texts: dict[str, str]) -> Readings:
    found = {}
    for cell, text in texts.items():
        try:
            found[cell] = moment_readings(text)
        except NoDateError:
            found[cell] = dict.fromkeys(DATE_ORDERS, _NO_DATE)
        except ValueError:
            continue  # It is reported with its row.
    return found


def order_near(days_of_order: dict[str, list[date]], known: Iterable[date]) -> str | None:
    """The only order of day and month that puts a date near a known one."""
    near = {day.toordinal() + step for day in set(known) for step in range(-_NEAR_DAYS, _NEAR_DAYS + 1)}
    fits = {tuple(days): order for order, days in days_of_order.items() if any(x.toordinal() in near for x in days)}
    return next(iter(fits.values())) if len(fits) == 1 else None


def _texts(body: Sheet, column: int, cells: list[str]) -> dict[str, str]:
    """Map each cell to the text to read."""
    spelt_out = fractions_of_a_day(body, cells) | digits_as_times(body.header[column], cells)
    return {cell: spelt_out.get(cell, cell) for cell in cells}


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
        body.warn("date_order_guessed", text, "{date_order} chooses otherwise.", order=order)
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
