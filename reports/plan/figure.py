"""The saving as one figure: in hours where there is a pace, in money where there is a cost, and by its causes."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from ...files.notes import counted
from ...jobs.saving.baselines import Baseline, Comparison, Share, saved
from ...jobs.saving.period import Period

HOW_TO_GET_HOURS = "For hours, give the pickers' pace: --speed, and --seconds-per-line if you know it."
HOW_TO_GET_MONEY = "For money, give what an hour of a picker's time costs: --hourly-cost."
NO_YEAR = 'There is no figure for a year, since the lines have no days. Add a column called "Pick date".'

_HOUR = 3600
_LEAST_SHARE, _LEAST_HOURS = 5e-4, 5e-3  # Less would be shown as zero.


class Sum(NamedTuple):
    """An amount of money, and what it is for."""

    amount: str
    meaning: str


@dataclass
class Figure:
    comparison: Comparison
    today: Baseline
    period: Period | None
    hourly_cost: float | None

    @property
    def hours(self) -> float | None:
        """The hours saved; less than zero where our routes take longer."""
        return (self.today.seconds - self.comparison.ours.seconds) / _HOUR if self.comparison.has_pace else None

    @property
    def when(self) -> str:
        is_dated = self.period and self.period.dated_share == 1
        return f"in {counted(self.period.days, 'day')}" if self.period and is_dated else "on these orders"

    @property
    def headline(self) -> str:
        if self.hours is None:
            share = saved(self.comparison.ours.distance, self.today.distance)
            if abs(share) < _LEAST_SHARE:
                return "No walking saved"
            return f"{abs(share):.1%} {'less' if share > 0 else 'more'} walking"
        if abs(self.hours) < _LEAST_HOURS:
            return f"No time saved {self.when}"
        change = "of picking saved" if self.hours > 0 else "more picking"
        return f"{_hours(abs(self.hours))} {change} {self.when}"

    @property
    def before_and_after(self) -> str:
        ours, length = self.comparison.ours, self.comparison.length
        if self.hours is None:
            return f"Pickers walk {length(self.today.distance)} today, and would walk {length(ours.distance)}."
        return (
            f"Picking takes {_hours(self.today.seconds / _HOUR)} today, and would take {_hours(ours.seconds / _HOUR)}."
        )

    @property
    def money(self) -> list[Sum]:
        """The saving in money for the period, and for a year if the file has days."""
        if self.hours is None or self.hourly_cost is None:
            return []
        hours, change = self.hours, "saved" if self.hours >= 0 else "more"
        rate = f"{self.hourly_cost:,.2f}".removesuffix(".00")
        sums = [Sum(_money(abs(hours) * self.hourly_cost), f"{change} {self.when}, at {rate} an hour")]
        if self.period:
            a_year = hours * self.period.times_a_year
            amount = _money(abs(_rounded_down(a_year * self.hourly_cost)))
            sums.append(Sum(f"about {amount}", f"{change} in a year, which is {_hours(abs(a_year))}"))
        return sums

    def amount(self, share: Share) -> str:
        """A part of the saving, in the headline's unit."""
        if self.hours is None:
            return f"{round(share.distance / (self.today.distance or 1), 3) + 0.0:.1%}"
        return _hours(share.seconds / _HOUR)


def figure_of(comparison: Comparison, period: Period | None, hourly_cost: float | None) -> Figure | None:
    return Figure(comparison, comparison.today, period, hourly_cost) if comparison.today else None


def _hours(hours: float) -> str:
    decimals = 2 if abs(hours) < 10 else 1 if abs(hours) < 100 else 0
    return f"{round(hours, decimals) + 0.0:,.{decimals}f} hours"


def _money(amount: float) -> str:
    return f"{amount:,.2f}" if amount < 100 else f"{amount:,.0f}"


def _rounded_down(amount: float) -> float:
    """Round down to three significant digits, so never in our favour."""
    if abs(amount) < 1:
        return amount
    step = 10.0 ** (math.floor(math.log10(abs(amount))) - 2)
    return math.floor(round(amount / step, 6)) * step
