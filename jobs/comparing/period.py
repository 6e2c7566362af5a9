"""The days that a file covers, and how they are scaled to a year."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from ...files.lines.waves import usual_day_column
from ...schemas import Result
from ..routing.job import RoutingJob

USUAL_DAYS_A_WEEK, _WORKING_WEEKS, _WEEKS_A_YEAR = 5, 50, 52


class Period(NamedTuple):
    days: int  # With picks.
    header: str  # Of the column that gives the days.
    dated_share: float  # Of the orders. The others may be of further days, so they do not count towards a year.
    days_a_year: int
    days_a_week: float | None = None  # By the file's whole weeks, where it has any.
    weeks_a_year: int | None = None  # None where the settings give the days of a year.

    @property
    def times_a_year(self) -> float:
        return self.dated_share * self.days_a_year / self.days


def period_of(job: RoutingJob, results: Sequence[Result]) -> Period | None:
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
    header, dated_share = sheet.header[column.index], sum(map(bool, of_orders)) / len(orders)
    if job.settings.days_a_year:
        return Period(len(days), header, dated_share, job.settings.days_a_year)
    a_week, weeks = _working_weeks(days)
    return Period(len(days), header, dated_share, round((a_week or USUAL_DAYS_A_WEEK) * weeks), a_week, weeks)


def _working_weeks(names: set[str]) -> tuple[float | None, int]:
    """Return the days of picking in a week, if the file has whole weeks, and the weeks of picking in a year."""
    try:
        days = sorted(date.fromisoformat(name).toordinal() for name in names)
    except ValueError:  # The day and the month may be either way round.
        days = []
    weeks = (days[-1] - days[0] + 1) // 7 if days else 0
    if not weeks:
        return None, _WORKING_WEEKS
    a_week = sum(day < days[0] + 7 * weeks for day in days) / weeks
    return a_week, _WEEKS_A_YEAR if weeks >= _WEEKS_A_YEAR else _WORKING_WEEKS  # A whole year has its holidays in it.
