"""The day of each order, and which days are learnt from and which are kept back to measure on."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from typing import NamedTuple

from ...files.lines.table import OrderLines
from ...files.notes import InputError
from ...files.times.dates import days_of
from ...schemas import Order, Pick
from ...schemas.errors import quoted

FEWEST_DAYS = 4
FEWEST_LATER_DAYS = 2
# These bound the time. A longer history adds little, and the latest days say the most about next week.
MOST_LINES_TO_LEARN, MOST_LINES_TO_MEASURE = 150_000, 20_000
UNDATED = ""  # It sorts before every day.

OrdersByDay = dict[str, list[Order]]  # By ISO date, the earliest first.


class DaySplit(NamedTuple):
    """The earlier days to learn the moves from, and the later days to measure them on."""

    earlier: OrdersByDay
    later: OrdersByDay  # Empty where there are too few days.
    is_sampled: bool  # Whether even so few earlier days were too large, and were thinned.
    measured_share: float  # Of the later days' lines, which may be thinned too.


def by_day(lines: OrderLines, orders: Sequence[Order], date_order: str | None) -> OrdersByDay:
    """Sort the orders into days. An order counts on the first day that its rows name."""
    cells = [[lines.cell(lines.sheet.rows[int(pick.id)], "day") for pick in order.picks] for order in orders]
    day_of = days_of((cell for own in cells for cell in own), date_order).of_cell
    for cell, day in day_of.items():
        try:
            date.fromisoformat(day)
        except ValueError:
            cause = f"{quoted(cell)} under {quoted(lines.header('day'))} could be either of two days"
            remedy = "Give {date_order:dmy} or {date_order:mdy}."
            raise InputError(f"{lines.sheet.path}: {cause}.", remedy, file=lines.sheet.path.name, role="day") from None
    days: OrdersByDay = {}
    for order, own in zip(orders, cells, strict=True):
        days.setdefault(min((day_of[cell] for cell in own if cell in day_of), default=UNDATED), []).append(order)
    return dict(sorted(days.items()))


def picks_in(days: OrdersByDay) -> Iterator[Pick]:
    return (pick for orders in days.values() for order in orders for pick in order.picks)


def picks_by_bin(days: OrdersByDay) -> dict[str, int]:
    return Counter(pick.location or "" for pick in picks_in(days))


def line_count(days: OrdersByDay) -> int:
    return sum(len(order.picks) for orders in days.values() for order in orders)


def split(days: OrdersByDay) -> DaySplit:
    """Keep back the last third of the days, or fewer where they have many lines."""
    names = [name for name in days if name != UNDATED]
    later: OrdersByDay = {}
    if len(names) >= FEWEST_DAYS:
        last = names[-max(len(names) // 3, FEWEST_LATER_DAYS) :]
        later = _latest({name: days[name] for name in last}, MOST_LINES_TO_MEASURE, FEWEST_LATER_DAYS)
    earlier = _latest({name: own for name, own in days.items() if name not in later}, MOST_LINES_TO_LEARN, 1)
    learnt, measured = _thinned(earlier, MOST_LINES_TO_LEARN), _thinned(later, 2 * MOST_LINES_TO_MEASURE)
    measured_share = line_count(measured) / line_count(later) if later else 1.0
    return DaySplit(learnt, measured, line_count(learnt) < line_count(earlier), measured_share)


def _latest(days: OrdersByDay, most_lines: int, fewest_days: int) -> OrdersByDay:
    kept, count = list[str](), 0
    for name in reversed(days):
        count += line_count({name: days[name]})
        if count > most_lines and len(kept) >= fewest_days:
            break
        kept.append(name)
    return {name: days[name] for name in reversed(kept)}


def _thinned(days: OrdersByDay, most_lines: int) -> OrdersByDay:
    every = max(math.ceil(line_count(days) / most_lines), 1)
    return {name: orders[::every] for name, orders in days.items()}
