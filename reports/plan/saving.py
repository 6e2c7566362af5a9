"""A saving in words: as one figure, in money, by its causes, and with what a reader must know of it."""

import math
from collections.abc import Iterator

from ...files.notes import Terms, counted, worded
from ...jobs.comparing.saving import Cause, Saving
from ...jobs.routing.period import USUAL_DAYS_A_WEEK, Period
from ...schemas.errors import quoted
from ..text import length, percent
from .moves import on_moves

_NO_YEAR = 'There is no figure for a year, since the lines have no days. Add a column called "Pick date".'
_LEAST_SHARE, _LEAST_HOURS = 5e-4, 5e-3  # Less would be shown as zero.


def against_today(saving: Saving) -> str | None:
    """State the share of walking saved, as in "8.7% less walking than one order at a time"."""
    return _against(saving.today, saving.share_saved or 0) if saving.today else None


def _against(way: str, share: float) -> str:
    if abs(share) < _LEAST_SHARE:
        return f"nothing saved against {way}"
    return f"{_walking(share)} than {way}"


def _walking(share: float) -> str:
    return f"{abs(share):.1%} {'less' if share > 0 else 'more'} walking"


def one_figure(saving: Saving) -> str:
    """State the saving in hours where there is a pace, and else as a share of the walking."""
    hours, share = saving.hours_saved, saving.share_saved or 0
    if hours is None:
        return "No walking saved" if abs(share) < _LEAST_SHARE else _walking(share)
    if abs(hours) < _LEAST_HOURS:
        return f"No time saved {_when(saving)}"
    return f"{_hours(abs(hours))} {'of picking saved' if hours > 0 else 'more picking'} {_when(saving)}"


def before_and_after(saving: Saving) -> str:
    if saving.hours is None or saving.today_hours is None:
        before, after = length(saving.today_distance or 0, saving.unit), length(saving.distance, saving.unit)
        return f"Pickers walk {before} today, and would walk {after}."
    return f"Picking takes {_hours(saving.today_hours)} today, and would take {_hours(saving.hours)}."


def _when(saving: Saving) -> str:
    period = saving._basis.period
    return f"in {counted(period.days, 'day')}" if period and period.dated_share == 1 else "on these orders"


def money(saving: Saving) -> Iterator[tuple[str, str]]:
    """Yield an amount and its meaning: for the period, and for a year if the file has days."""
    if saving.money_saved is None:
        return
    change = "saved" if (saving.hours_saved or 0) >= 0 else "more"
    rate = f"{saving._basis.hourly_cost:,.2f}".removesuffix(".00")
    yield _money(abs(saving.money_saved)), f"{change} {_when(saving)}, at {rate} an hour"
    if saving.money_saved_a_year is not None:
        hours = _hours(abs(saving._basis.hours_saved_a_year or 0))
        yield f"about {_money(abs(_rounded_down(saving.money_saved_a_year)))}", f"{change} in a year, which is {hours}"


def amount(cause: Cause) -> str:
    """State a part of the saving, in the unit of the one figure."""
    return percent(cause.share_saved) if cause.hours_saved is None else _hours(cause.hours_saved)


def how_a_year_is_found(period: Period | None, terms: Terms) -> str:
    if period is None:
        return _NO_YEAR
    setting, weeks = terms("days_a_year", ""), period.weeks_a_year
    if weeks is None:
        basis = f"as {setting} says"
    elif period.days_a_week is None:
        basis = f"{USUAL_DAYS_A_WEEK} a week for {weeks} weeks, which is assumed; {setting} sets it"
    else:
        basis = f"{period.days_a_week:.3g} a week, as in the file, for {weeks} weeks; {setting} sets it"
    text = f"The file has {counted(period.days, 'day')}, by {quoted(period.header)}. "
    text += f"A year is {period.days_a_year} such days: {basis}."
    if period.gaps:
        before, after = period.gaps[0]
        others = f", like {counted(len(period.gaps) - 1, 'other')}," * (len(period.gaps) > 1)
        text += f" The gap between {before} and {after}{others} is passed over, and not taken for time off."
    if period.dated_share < 1:
        which = "no date or a stray one" if period.strays else "no date"
        text += f" The {1 - period.dated_share:.1%} of orders with {which} do not count."
    return text


def remarks(saving: Saving, terms: Terms) -> Iterator[str]:
    basis = saving._basis
    if best := basis.regrouped:  # The saving against these is all that a site with well-sorted lists would gain.
        causes = ["the bins"] * basis.has_stock + ["the moves"] * bool(saving.plan._moves)
        cause = " and ".join(["the grouping", *causes]) if causes else "the grouping alone"
        yield f"From {cause}: {_against(best.name, best.share_saved)}."
    yield from on_moves(saving.plan)
    if basis.is_on_two_floors:
        yield "Only the first way of picking is on today's floor. All others are on the new one."
    ours, theirs = basis.most_orders, basis.most_orders_today
    if theirs and ours > theirs:
        yield f"Our carts take up to {ours:,} orders and the file's {theirs:,}: that makes part of the saving."
    elif theirs and ours == 1 < theirs:
        cure = "Give {cart_orders:{orders}}, or {column:order={header}}."
        cure = worded(cure, terms, orders=theirs, header=basis.trip_header)
        yield f"The file has up to {theirs:,} orders on a trip, and we walk each alone. {cure}"
    if (hours := saving.hours_saved) is not None:
        change = f"{abs(hours):,.2f} hours {'saved' if hours >= -_LEAST_HOURS else 'more'}"
        yield f"Picking takes {saving.hours:,.2f} hours against {saving.today_hours:,.2f}: {change}."
    if basis.cost_of_ranks is not None:
        cost, total = length(basis.cost_of_ranks, saving.unit), length(saving.distance, saving.unit)
        yield f"Keeping the ranks costs {cost} of our {total}. All ways keep them."
    if basis.has_stock:
        yield "The other ways use the bins nearest the depot, and keep each line in one bin if that is shorter."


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
