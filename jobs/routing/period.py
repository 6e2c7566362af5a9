"""The days that a file covers, and how they are scaled to a year."""

from collections import Counter
from collections.abc import Container, Iterable, Mapping, Sequence
from datetime import date, timedelta
from itertools import accumulate, pairwise
from typing import NamedTuple

from ...files.lines.waves import usual_day_column
from ...files.notes import Note, counted
from ...schemas.errors import quoted
from .job import RoutingJob

USUAL_DAYS_A_WEEK, _WORKING_WEEKS, _WEEKS_A_YEAR = 5, 50, 52
STRAY_DATES = "stray_dates"  # A warning's code.

_LONG_WEEKEND, _WEEK, _LONGEST_HOLIDAY = timedelta(4), timedelta(7), timedelta(25)
_LIGHT, _LIGHT_IF_APART = 0.1, 0.5  # Of a usual day's lines. A date with fewer is a stray.
_MOST_NAMED = 5


class Period(NamedTuple):
    days: int  # Of picking.
    header: str  # Of the column that gives the days.
    dated_share: float  # Of the orders. The others may be of further days, so they do not count towards a year.
    strays: list[str]  # Dates that are no days of picking. Their orders count as having no date.
    days_a_year: int
    days_a_week: float | None = None  # By the file's whole weeks, where it has any.
    weeks_a_year: int | None = None  # None where the settings give the days of a year.
    gaps: Sequence[tuple[date, date]] = ()  # The days on either side of each. Gaps are not taken for time off.

    @property
    def times_a_year(self) -> float:
        return self.dated_share * self.days_a_year / self.days


def period_of(job: RoutingJob, routed: Container[str]) -> Period | None:
    """Find the days of the picks with these ids. None where the file does not date them."""
    if job.lines is None:
        return None
    sheet = job.lines.sheet
    orders = [rows for picks in job.lines.orders.values() if (rows := [int(x.id) for x in picks if x.id in routed])]
    column = usual_day_column(sheet.only(number for rows in orders for number in rows), job.settings.date_order)
    if not (column and column.days):
        return None
    readable = set(column.days.values())
    # A date may stand on only the first of an order's rows.
    of_orders = [[day for number in rows if (day := column.value(sheet.rows[number])) in readable] for rows in orders]
    if not (lines := Counter(day for own in of_orders for day in own)):
        return None
    days = _days_of_picking(lines)
    dated_share = sum(not days.isdisjoint(own) for own in of_orders) / len(orders)
    facts = len(days), sheet.header[column.index], dated_share, sorted(lines.keys() - days)
    if job.settings.days_a_year:
        return Period(*facts, job.settings.days_a_year)
    a_week, weeks, gaps = _working_weeks(sorted(_as_dates(days)))
    return Period(*facts, round((a_week or USUAL_DAYS_A_WEEK) * weeks), a_week, weeks, gaps)


def stray_warnings(job: RoutingJob, period: Period | None) -> list[Note]:
    """Name the stray dates, if there are any and a figure for a year is asked for."""
    if job.settings.hourly_cost is None or not (period and period.strays):
        return []
    dates = ", ".join(period.strays[:_MOST_NAMED]) + " and others" * (len(period.strays) > _MOST_NAMED)
    text = (
        f"The figure for a year passes over {counted(len(period.strays), 'stray date')} under {quoted(period.header)}, "
        f"with too few lines for a day of picking: {dates}."
    )
    return [Note(STRAY_DATES, text, facts={"dates": period.strays}, is_warning=True)]


def _as_dates(names: Iterable[str]) -> list[date]:
    try:
        return [date.fromisoformat(name) for name in names]
    except ValueError:  # The day and the month may be either way round.
        return []


def _days_of_picking(lines: Mapping[str, int]) -> set[str]:
    """Leave out stray dates, such as a slip in a year or an old order's. `lines` gives each date's count."""
    usual = _usual_size(lines.values())
    busy = {name for name, count in lines.items() if count >= _LIGHT * usual}
    if not _as_dates(lines):
        return busy
    days = _with_light_weekends(set(_as_dates(busy)), _as_dates(lines.keys() - busy))
    spells = _stretches(sorted(days), _LONG_WEEKEND)
    return {str(day) for own in spells if any(lines[str(x)] > _LIGHT_IF_APART * usual for x in own) for day in own}


def _usual_size(counts: Iterable[int]) -> int:
    """Return the size of a usual day: a quarter of all lines are on days no larger. Strays and peaks hardly move it."""
    sizes = sorted(counts)
    quarter = sum(sizes) / 4
    return next(size for size, so_far in zip(sizes, accumulate(sizes), strict=True) if so_far > quarter)


def _with_light_weekends(busy: set[date], light: Sequence[date]) -> set[date]:
    """Add the light days that follow a busy one week after week, such as Saturday mornings."""
    busy_numbers = {day.toordinal() for day in busy}
    after = {number for day in light if {(number := day.toordinal()) - 1, number - 2} & busy_numbers}
    return busy | {date.fromordinal(number) for number in after if {number - 7, number + 7} & after}


def _stretches(days: Sequence[date], longest_pause: timedelta) -> list[list[date]]:
    """Part sorted days wherever the next is more than the longest pause away."""
    stretches: list[list[date]] = []
    for day in days:
        if not stretches or day - stretches[-1][-1] > longest_pause:
            stretches.append([])
        stretches[-1].append(day)
    return stretches


def _whole_weeks(days: Sequence[date]) -> int:
    return ((days[-1] - days[0]).days + 1) // 7


def _working_weeks(days: list[date]) -> tuple[float | None, int, list[tuple[date, date]]]:
    """Return the days of picking in a week, if the file has whole weeks; the weeks in a year; and the gaps."""
    with_holidays = _stretches(days, _LONGEST_HOLIDAY)
    is_a_year = any(_whole_weeks(own) >= _WEEKS_A_YEAR for own in with_holidays)  # Its holidays are in the file.
    stretches = with_holidays if is_a_year else _stretches(days, _WEEK)
    weeks = sum(map(_whole_weeks, stretches))
    in_those = sum(day - own[0] < _whole_weeks(own) * _WEEK for own in stretches for day in own)
    gaps = [(before[-1], after[0]) for before, after in pairwise(stretches)]
    return in_those / weeks if weeks else None, _WEEKS_A_YEAR if is_a_year else _WORKING_WEEKS, gaps
