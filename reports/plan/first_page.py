"""The report's first page, for a manager: one figure, a typical trip before and after, and the assumptions."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from markupsafe import Markup

from ...files.notes import Terms, counted, worded
from ...jobs.comparing.saving import Saving
from ...jobs.comparing.typical_trips import TypicalTrip
from ..floors.drawing import floor_svg, pitch_of
from ..html import rendered
from ..text import length
from .assumptions import assumptions
from .moves import on_moves
from .saving import amount, before_and_after, money, one_figure
from .timeline import verdict

_HOW_TO_GET_HOURS = "For hours, give the pickers' pace: {speed}, and {seconds_per_line} if you know it."
_HOW_TO_GET_MONEY = "For money, give what an hour of a picker's time costs: {hourly_cost}."
_KEEP_RIGHT = 0.12  # Of the pitch. The ways into an aisle and out of it then lie side by side.

Spot = tuple[float, float]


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
        yield {"name": name, "facts": facts, "among": trip.among, "svg": _trip_svg(trip, f"{name}: {facts}")}


def _trip_svg(trip: TypicalTrip, label: str) -> Markup:
    """Draw the whole floor, with the walk as a line and the picks as dots."""
    walk = "L".join(f"{x:.7g} {-y:.7g}" for x, y in _kept_right(trip.path, _KEEP_RIGHT * pitch_of(trip.floor)))
    dots = "".join(f"M{x:.7g} {-y:.7g}h0" for x, y in trip.stops)
    return floor_svg(trip.floor, overlay=Markup(rendered("trip.html", walk=walk, dots=dots)), label=label)


def _kept_right(path: Sequence[Spot], gap: float) -> list[Spot]:
    """Move the path to the walker's right. A turn about becomes two points."""
    legs = [(start, end) for start, end in pairwise(path) if start != end]
    rights = [((b[1] - a[1]) / math.dist(a, b), (a[0] - b[0]) / math.dist(a, b)) for a, b in legs]
    corners = [start for start, _ in legs] + [end for _, end in legs[-1:]]
    moved = []
    for (x, y), before, after in zip(corners, rights[:1] + rights, rights + rights[-1:], strict=True):
        bend = 1 + before[0] * after[0] + before[1] * after[1]
        sides = [before, after] if bend < 0.25 else [((before[0] + after[0]) / bend, (before[1] + after[1]) / bend)]
        moved += [(x + gap * dx, y + gap * dy) for dx, dy in sides]
    return moved
