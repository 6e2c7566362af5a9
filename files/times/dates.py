"""The days in a column of dates."""

import re
from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from .moments import DATE_ORDERS, day_readings, without_time

_PLAIN_CLOCK = re.compile(r"(?<=\d\d)[T ](?:[01]?\d|2[0-3])(?::[0-5]\d){1,2}(?:\.\d+)?(?: ?[AP]M|Z|[+-]\d\d:?\d\d)?$")


class DayNames(NamedTuple):
    of_cell: dict[str, str]  # For each readable cell. Cells get the same name only if they surely are one day.
    doubt: tuple[str, str] | None  # Two cells that may or may not be the same day.


def days_of(cells: Iterable[str], date_order: str | None = None) -> DayNames:
    """Name each cell's day. `date_order`, or else the other cells, settle which of "03/04/2026" is the month."""
    # A column of timestamps has few days, so each is read once, by its first cell.
    firsts: dict[str, str] = {}
    first_alike = {cell: firsts.setdefault(_PLAIN_CLOCK.sub(" ", cell), cell) for cell in dict.fromkeys(cells)}
    of_order = {cell: found for cell in firsts.values() if (found := day_readings(cell))}
    orders = [order for order in DATE_ORDERS if all(order in each for each in of_order.values())] or [*DATE_ORDERS]
    if date_order in orders:
        orders = [date_order]
    names: dict[tuple[date | None, ...], str] = {}
    first_cell: dict[tuple[str, date], str] = {}
    of_cell, doubt = {}, None
    for cell, each in of_order.items():
        key = tuple(each.get(order) for order in orders)
        days = set(key) - {None}
        name = str(days.pop()) if len(days) == 1 else without_time(cell)
        of_cell[cell] = names.setdefault(key, name)
        for order in each.keys() & orders:
            other = first_cell.setdefault((order, each[order]), cell)
            if of_cell[other] != of_cell[cell]:
                doubt = doubt or (other, cell)
    return DayNames({cell: of_cell[first] for cell, first in first_alike.items() if first in of_cell}, doubt)
