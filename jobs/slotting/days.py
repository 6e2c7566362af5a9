"""The day of each order, and which days are learnt from and which are kept back to measure on."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from ...files.column_choices import NO_COLUMN
from ...files.lines.table import Lines
from ...files.lines.waves import usual_day_column, wave_columns
from ...files.notes import InputError
from ...files.settings import Settings
from ...files.sheets.sheet import Sheet
from ...files.times.dates import days_of
from ...schemas import Order
from ...schemas.errors import quoted

FEWEST_DAYS = 4
FEWEST_LATER_DAYS = 2
# These bound the time. A longer history adds little, and the latest days say the most about next week.
MOST_LINES_TO_LEARN, MOST_LINES_TO_MEASURE = 150_000, 20_000
UNDATED = ""  # It sorts before every day.

Days = dict[str, list[Order]]  # By ISO date, the earliest first.


class Split(NamedTuple):
    """The earlier days to learn the moves from, and the later days to measure them on."""

    earlier: Days
    later: Days  # Empty where there are too few days.
    remarks: list[str]


def day_header(sheet: Sheet, settings: Settings) -> str:
    """Find the column of days: the one that the user names, or a wave's that holds dates, or a usual one."""
    if chosen := settings.chosen().get("day"):
        return chosen
    named = wave_columns(sheet, settings.wave_headers, settings.date_order) if settings.wave_headers else []
    column = next((each for each in named if each.days), None) or usual_day_column(sheet, settings.date_order)
    return sheet.header[column.index] if column else NO_COLUMN


def by_day(lines: Lines, orders: Sequence[Order], date_order: str | None) -> Days:
    """Sort the orders into days. An order counts on the first day that its rows name."""
    cells = [[lines.cell(lines.sheet.rows[int(pick.id)], "day") for pick in order.picks] for order in orders]
    day_of = days_of((cell for own in cells for cell in own), date_order).of_cell
    for cell, day in day_of.items():
        try:
            date.fromisoformat(day)
        except ValueError:
            cause = f"{quoted(cell)} under {quoted(lines.header('day'))} could be either of two days"
            raise InputError(f"{lines.sheet.path}: {cause}. Give --date-order dmy or --date-order mdy.") from None
    days: Days = {}
    for order, own in zip(orders, cells, strict=True):
        days.setdefault(min((day_of[cell] for cell in own if cell in day_of), default=UNDATED), []).append(order)
    return dict(sorted(days.items()))


def line_count(days: Days) -> int:
    return sum(len(order.picks) for orders in days.values() for order in orders)


def split(days: Days) -> Split:
    """Keep back the last third of the days, or fewer where they have many lines."""
    names, remarks = [name for name in days if name != UNDATED], []
    later: Days = {}
    if len(names) >= FEWEST_DAYS:
        last = names[-max(len(names) // 3, FEWEST_LATER_DAYS) :]
        later = _latest({name: days[name] for name in last}, MOST_LINES_TO_MEASURE, FEWEST_LATER_DAYS)
    earlier = _latest({name: own for name, own in days.items() if name not in later}, MOST_LINES_TO_LEARN, 1)
    if len(earlier) + len(later) < len(days):
        remarks.append(f"The days before {min(earlier)} are not learnt from, since the later ones have lines enough.")
    if line_count(earlier) > MOST_LINES_TO_LEARN:
        earlier = _thinned(earlier, MOST_LINES_TO_LEARN)
        remarks.append(f"The moves are learnt from an even sample of {line_count(earlier):,} lines.")
    return Split(earlier, later, remarks)


def measured_part(later: Days) -> Days:
    """Return the later days, or a sample of their orders where even so few days are too large."""
    return _thinned(later, 2 * MOST_LINES_TO_MEASURE)


def _latest(days: Days, most_lines: int, fewest_days: int) -> Days:
    kept, count = list[str](), 0
    for name in reversed(days):
        count += line_count({name: days[name]})
        if count > most_lines and len(kept) >= fewest_days:
            break
        kept.append(name)
    return {name: days[name] for name in reversed(kept)}


def _thinned(days: Days, most_lines: int) -> Days:
    every = max(-(-line_count(days) // most_lines), 1)
    return {name: orders[::every] for name, orders in days.items()}
