"""The report's first page, for a manager: one figure, a typical trip before and after, and the assumptions."""

import re
from collections.abc import Sequence
from html import escape
from importlib.resources import files
from string import Template

from ...files.notes import counted
from ...jobs.routing.job import Job
from ...jobs.saving.baselines import Comparison, Trip
from ...jobs.saving.period import period_of
from ...schemas import Result
from ..markup import each_as
from .assumptions import assumptions
from .clock import verdict
from .figure import HOW_TO_GET_HOURS, HOW_TO_GET_MONEY, Figure, figure_of
from .moves import on_moves
from .typical_trip import trip_svg, typical_trips


def first_page_style() -> str:
    return ((files("pickroute.reports") / "assets") / "first_page.css").read_text(encoding="utf-8")


def first_page(title: str, job: Job, results: Sequence[Result], comparison: Comparison) -> str:
    """Return the page as HTML, which needs no script."""
    figure = figure_of(comparison, period_of(job, results), job.settings.hourly_cost)
    if figure is None:
        return f'<p class="source">{escape(title)}</p><h1>No saving can be stated</h1>'
    hint = HOW_TO_GET_HOURS if figure.hours is None else "" if figure.money else HOW_TO_GET_MONEY
    return Template(
        ((files("pickroute.reports") / "templates") / "first_page.html").read_text(encoding="utf-8")
    ).substitute(
        title=escape(title),
        figure=escape(figure.headline),
        before_and_after=escape(figure.before_and_after),
        hint=hint and f'<p class="quiet">{_with_flags_whole(hint)}</p>',
        money="".join(f"<p><b>{escape(amount)}</b> {escape(meaning)}</p>" for amount, meaning in figure.money),
        shares=_shares(figure),
        cautions=each_as('<p class="caution">{}</p>', _cautions(job, results, comparison)),
        trips=_trips(job, results, figure),
        assumptions="".join(
            f"<dt>{escape(subject)}</dt><dd>{_with_flags_whole(text)}</dd>"
            for subject, text in assumptions(job, results, figure)
        ),
    )


def _with_flags_whole(text: str) -> str:
    """Escape the text, and keep a line from breaking at a flag's hyphens."""
    return re.sub(r"--[a-z-]+", r"<code>\g<0></code>", escape(text))


def _shares(figure: Figure) -> str:
    parts = [f"<b>{escape(figure.amount(each))}</b> from {escape(each.cause)}" for each in figure.comparison.shares]
    return f'<p id="shares">Of the saving: {"; ".join(parts)}.</p>' if parts else ""


def _cautions(job: Job, results: Sequence[Result], comparison: Comparison) -> list[str]:
    """What a reader must know before quoting the figure."""
    cautions = on_moves(results, comparison.length)
    if any(result.late or result.unassigned for result in results):
        cautions.append(verdict(job, results) or "")
    if failed := sum(bool(result.error) for result in results):
        cautions.append(f"The figure leaves out {counted(failed, 'request')} that failed.")
    if warnings := job.warnings(results):
        cautions.append(f"Read the {counted(len(warnings), 'warning')} after this page before you quote the figure.")
    return cautions


def _trips(job: Job, results: Sequence[Result], figure: Figure) -> str:
    typical = typical_trips(job, results, figure.today, figure.comparison.is_regrouped)
    if typical is None:
        return ""
    names = ("Today's floor", "The new floor, with pickroute") if job.today_layout else ("Today", "With pickroute")
    drawings = [
        _drawing(name, side, trip, count, figure.comparison)
        for name, side, trip, count in zip(names, ("before", "after"), typical[:2], typical.counts, strict=True)
    ]
    choice = (
        "Both have the same picks. It is the trip nearest the average in length and picks."
        if typical.are_the_same_picks
        else "The orders are grouped anew, so the picks differ. Each trip is the nearest to its side's average."
    )
    return f'<h2>A typical trip</h2><div class="trips">{"".join(drawings)}</div><p class="quiet choice">{choice}</p>'


def _drawing(name: str, side: str, trip: Trip, count: int, comparison: Comparison) -> str:
    facts = f"{comparison.length(trip.distance)} for {counted(len(trip.pick_list.picks), 'pick')}"
    among = f"; one of {count:,} trips" if count > 1 else ""
    caption = f"<figcaption><b>{escape(name)}</b> {escape(facts)}{among}</figcaption>"
    return f'<figure class="{side}">{caption}{trip_svg(trip, f"{name}: {facts}")}</figure>'
