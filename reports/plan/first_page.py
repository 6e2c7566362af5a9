"""The report's first page, for a manager: one figure, a typical trip before and after, and the assumptions."""

from collections.abc import Iterator
from typing import Any

from ...files.notes import Terms, counted, worded
from ...jobs.comparing.saving import Saving
from .assumptions import assumptions
from .moves import on_moves
from .saving import amount, before_and_after, length, money, one_figure
from .timeline import verdict
from .trips import trip_svg

_HOW_TO_GET_HOURS = "For hours, give the pickers' pace: {speed}, and {seconds_per_line} if you know it."
_HOW_TO_GET_MONEY = "For money, give what an hour of a picker's time costs: {hourly_cost}."


def first_page(saving: Saving, terms: Terms) -> dict[str, Any]:
    """Return the texts and drawings for `first_page.html`."""
    hint = _HOW_TO_GET_HOURS if saving.hours is None else _HOW_TO_GET_MONEY if saving.money_saved is None else ""
    typical = saving._basis.typical
    return {
        "figure": one_figure(saving),
        "before_and_after": before_and_after(saving),
        "causes": [(amount(each), each.name) for each in saving.causes],
        "money": list(money(saving)),
        "hint": worded(hint, terms),
        "cautions": list(_cautions(saving)),
        "trips": list(_trips(saving)),
        "are_the_same_picks": typical and typical.are_the_same_picks,
        "assumptions": assumptions(saving, terms),
    }


def _cautions(saving: Saving) -> Iterator[str]:
    """What a reader must know before quoting the figure."""
    plan = saving.plan
    yield from on_moves(plan)
    if plan.late or plan.unassigned:
        yield verdict(plan) or ""
    if plan.failed:
        yield f"The figure leaves out {counted(len(plan.failed), 'request')} that failed."
    if warnings := sum(each.is_warning for each in saving.notes):
        yield f"Read the {counted(warnings, 'warning')} after this page before you quote the figure."


def _trips(saving: Saving) -> Iterator[dict[str, Any]]:
    if (typical := saving._basis.typical) is None:
        return
    names = ("Today", "With pickroute")
    if saving._basis.is_on_two_floors:
        names = ("Today's floor", "The new floor, with pickroute")
    for name, trip in zip(names, (typical.today, typical.ours), strict=True):
        facts = f"{length(trip.distance, saving.unit)} for {counted(trip.picks, 'pick')}"
        yield {"name": name, "facts": facts, "among": trip.among, "svg": trip_svg(trip, f"{name}: {facts}")}
