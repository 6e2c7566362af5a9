"""The days that a file covers, and how they are scaled to a year."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from ...files.lines.waves import usual_day_column
from ...files.notes import counted
from ...schemas import Result
from ...schemas.errors import quoted
from ..routing.job import Job

_USUAL_DAYS_A_WEEK, _WORKING_WEEKS, _WEEKS_A_YEAR = 5, 50, 52


class Period(NamedTuple):
    days: int  # With picks.
    header: str  # Of the column that gives the days.
    dated_share: float  # Of the orders. The others may be of further days, so they do not count towards a year.
    days_a_year: int
    basis: str  # Where `days_a_year` comes from.

    @property
    def times_a_year(self) -> float:
        return self.dated_share * self.days_a_year / self.days

    @property
    def derivation(self) -> str:
        undated = f" The {1 - self.dated_share:.1%} of orders with no date do not count." * (self.dated_share < 1)
        return (
            f"The file has {counted(self.days, 'day')}, by {quoted(self.header)}. "
            f"A year is {self.days_a_year} such days: {self.basis}.{undated}"
        )


def period_of(job: Job, results: Sequence[Result]) -> Period | None:
    """Find the days of the lines that were routed. None where the file does not date them."""
    if job.lines is None:
        return None
    sheet, routed = job.lines.sheet, {name for result in results for each in result.routes for name in each.sequence}
    orders = [rows for picks in job.lines.orders.values() if (rows := [int(x.id) for x in picks if x.id in routed])]
    column = usual_day_column(sheet.only(number for rows in orders for number in rows), job.settings.date_order)
    if not (column and column.days):
        return None
    readable = set(column.days.values())
    # A date may stand on only the first of an order's rows.
    of_orders = [{column.value(sheet.rows[number]) for number in rows} & readable for rows in orders]
    days = {day for own in of_orders for day in own}
    if not days:
        return None
    year = (job.settings.days_a_year, "as --days-a-year says") if job.settings.days_a_year else _working_days(days)
    return Period(len(days), sheet.header[column.index], sum(map(bool, of_orders)) / len(orders), *year)


def _working_days(names: set[str]) -> tuple[int, str]:
    """Return the days of picking in a year, by the file's whole weeks if it has any, and the reason."""
    try:
        days = sorted(date.fromisoformat(name).toordinal() for name in names)
    except ValueError:  # The day and the month may be either way round.
        days = []
    weeks = (days[-1] - days[0] + 1) // 7 if days else 0
    if not weeks:
        basis = f"{_USUAL_DAYS_A_WEEK} a week for {_WORKING_WEEKS} weeks, which is assumed; --days-a-year sets it"
        return _USUAL_DAYS_A_WEEK * _WORKING_WEEKS, basis
    a_week = sum(day < days[0] + 7 * weeks for day in days) / weeks
    a_year = _WEEKS_A_YEAR if weeks >= _WEEKS_A_YEAR else _WORKING_WEEKS  # A whole year has its holidays in it.
    return round(a_week * a_year), f"{a_week:.3g} a week, as in the file, for {a_year} weeks; --days-a-year sets it"
