"""A plan against the clock: what is late, each picker's routes, and the pickers that it would take."""

from typing import Any

from ...files.notes import counted
from ...jobs.routing.plan import PickPlan
from ...jobs.routing.rows import FITS_NO_SHIFT
from ...jobs.routing.timelines import Missed, Timeline
from ...jobs.routing.times import clock, span

_MOST_TIMELINES, _MOST_CUT_OFFS, _MOST_LATE = 100, 200, 2000


def verdict(plan: PickPlan) -> str | None:
    """Say what is late or unassigned, and when the last picker is back. None without a plan for pickers."""
    if plan._finish is None:
        return None
    last_back_at, has_due_times, noun = plan._finish
    parts = [f"{counted(len(plan.unassigned), noun)} unassigned: {FITS_NO_SHIFT}."] if plan.unassigned else []
    if plan.late:
        parts.append(f"{counted(len(plan.late), noun)} late, by up to {span(plan.late[0].seconds)}.")
    elif last_back_at is not None and has_due_times:
        parts.append(_on_time(plan))
    if last_back_at is not None:
        parts.append(f"The last picker is back at {clock(last_back_at)}.")
    return " ".join(parts)


def _on_time(plan: PickPlan) -> str:
    if any(each.is_warning and each.code.startswith("assumed_") for each in plan.notes):
        subject = "The rest are" if plan.unassigned else "All is"
        return f"{subject} on time only if the times are as the warning assumes."
    return "The rest are on time." if plan.unassigned else "Nothing is late."


def timeline_data(plan: PickPlan) -> dict[str, Any]:
    """Return what the report's script needs of pickers' times and lateness."""
    late = sorted((each for own in plan._timelines for each in own.late), key=lambda each: -each.seconds_late)
    unassigned = [each for own in plan._timelines for each in own.unassigned]
    return {
        "unassigned": [[*_cells(each), each.cart] for each in unassigned[:_MOST_LATE]],
        "unassignedCount": len(unassigned),
        "verdict": verdict(plan),
        "late": [[*_cells(each), span(each.seconds_late)] for each in late[:_MOST_LATE]],
        "lateCount": len(late),
        "plans": [_drawn(each) for each in plan._timelines[:_MOST_TIMELINES]],
    }


def _cells(missed: Missed) -> list[str]:
    return [missed.id, missed.wave, "" if missed.due is None else clock(missed.due)]


def _drawn(timeline: Timeline) -> dict[str, Any]:
    row_of = {picker.id: row for row, picker in enumerate(timeline.pickers)}
    return {
        "name": timeline.name,
        "pickers": list(row_of),
        "begins": timeline.begins,
        "ends": timeline.ends,
        "bars": [
            [row_of[route.picker or ""], route.begins_at, route.ends_at, name, route.id, is_late]
            for name, route, is_late in timeline.routes
        ],
        "hours": [[picker.available_at, picker.until, picker.breaks] for picker in timeline.pickers],
        "routeCount": timeline.route_count,
        "cutOffs": timeline.cut_offs[:: 1 + len(timeline.cut_offs) // _MOST_CUT_OFFS],
        "needed": _crew_needed(timeline),
    }


def _crew_needed(timeline: Timeline) -> str:
    if timeline.needed is None:
        return ""
    (pickers, copied), fault = timeline.needed, "late or unassigned" if timeline.unassigned else "late"
    if pickers is None:
        return f"With any number of pickers, the search found no plan in which nothing is {fault}."
    text = f"For nothing to be {fault}, the search needed {counted(pickers, 'picker')}"
    text += f"; this plan has {len(timeline.pickers):,}."
    return f"{text} Each one more has the hours of {copied}." if copied else text
