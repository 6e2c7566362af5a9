"""A plan or a saving as one HTML file, with its data, its style and its script."""

import base64
import hashlib
import json
from collections.abc import Sequence
from datetime import date
from typing import Any

from markupsafe import Markup
from msgspec.structs import asdict

from ...files.causes import by_cause, cause_of
from ...files.notes import Terms
from ...jobs.comparing.saving import Saving
from ...jobs.routing.plan import PickPlan
from ...jobs.routing.retracing import TodaysRoute
from ...jobs.routing.sheets import PickSheet
from ...jobs.routing.times import clock, day_of, short_clock, span
from ...schemas import Route
from ...solver.facade import FloorPlan
from ..floors.drawing import floor_svg, pitch_of
from ..html import asset, rendered
from ..text import capitalised
from .barcodes import barcode
from .first_page import first_page
from .moves import on_moves, rows_of_moves
from .saving import against_today, remarks
from .timeline import timeline_data

_SCRIPTS = ("elements.js", "map.js", "stops.js", "sheets.js", "picking.js", "summary.js", "timeline.js", "report.js")

# The totals cover everything. Past these, the file would open too slowly to be of use.
_MOST_FAULTS, _MOST_CAUSES, _MOST_MOVES = 5_000, 50, 20_000


def report_page(outcome: PickPlan | Saving, terms: Terms) -> str:
    """Return the report of an outcome that was made `for_a_report`. That of a saving begins with a manager's page."""
    plan, saving = (outcome.plan, outcome) if isinstance(outcome, Saving) else (outcome, None)
    if plan._sheets is None:
        raise ValueError("this outcome was made without the details that a report needs")
    data = _totals(plan, saving) | _left_out(plan) | _sheets(plan.title, plan._sheets) | timeline_data(plan)
    script = Markup().join(map(asset, _SCRIPTS))
    return rendered(
        "report.html",
        title=plan.title,
        is_a_saving=saving is not None,
        first=first_page(saving, terms) if saving and saving.today else None,
        remarks=remarks(saving, terms) if saving else on_moves(plan),
        notes=outcome.notes,
        terms=terms,
        moves=rows_of_moves(plan.results),
        most_moves=_MOST_MOVES,
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        # With no "<" in it, no text of the user's can end the script element. Jinja's `tojson` would swell the SVG.
        data=Markup(json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")),
    )


def _totals(plan: PickPlan, saving: Saving | None) -> dict[str, Any]:
    headline, ways = (against_today(saving), saving._basis.ways) if saving else (None, [])
    walked = [route for route in plan._routes if route.sequence]  # Others have no sheet.
    by_wave = saving._basis.by_wave if saving and saving.today else {}
    return {
        "unit": plan.unit or "",
        "headline": headline and capitalised(headline),
        "totals": [*([capitalised(each.name), each.distance] for each in ways), ["pickroute", plan.distance]],
        "waves": [[wave, *distances] for wave, distances in by_wave.items()],
        "batched": plan._is_of_carts,
        "routeCount": len(walked),
        "pickCount": plan._pick_count,
        "provenCount": sum(route.optimal for route in walked),
    }


def _left_out(plan: PickPlan) -> dict[str, Any]:
    faults = [[each.id, "", each.error.message] for each in plan.failed if each.error and not plan._is_of_a_table]
    faults += [[left.owner, left.pick.id, left.reason] for left in plan._left_out if left.is_fault]
    others = [(left.reason, f"{left.reason}, as in row {left.pick.id}") for left in plan._left_out if not left.is_fault]
    return {
        "lineHeader": "Row" if plan._is_of_a_table else "Line",
        "shortCount": len(plan.short),
        "short": [[each.owner, each.pick.id, each.pick.sku, each.missing] for each in plan._short_lines[:_MOST_FAULTS]],
        "faultCount": len(faults),
        "faults": faults[:_MOST_FAULTS],
        "causes": by_cause([*((cause_of(reason), reason) for *_, reason in faults), *others])[:_MOST_CAUSES],
    }


def _sheets(title: str, sheets: Sequence[PickSheet]) -> dict[str, Any]:
    floors: dict[FloorPlan, int] = {}
    routes = [_sheet(each, floors.setdefault(each.floor, len(floors))) for each in sheets]
    scanned = {each.name for each in sheets} | {line.code for each in sheets for line in each.lines}
    planned_on = date.today().isoformat()
    return {
        "floors": [_floor(each) for each in floors],
        "routes": routes,
        "plannedOn": planned_on,
        # A picker's ticks are kept under this, so that no other plan or day finds them.
        "digest": hashlib.sha256(json.dumps([title, planned_on, routes]).encode()).hexdigest()[:20],
        "barcodes": [[text, barcode(text)] for text in sorted(scanned - {""})],
    }


def _floor(plan: FloorPlan) -> dict[str, Any]:
    ways = [way.corners.tolist() if way.name else [] for way in plan.ways]
    stairs = [way.corners.tolist() for way in plan.ways if way.storey is None]
    return {"svg": str(floor_svg(plan)), "pitch": pitch_of(plan), "unit": plan.unit, "ways": ways, "stairs": stairs}


def _sheet(sheet: PickSheet, floor: int) -> dict[str, Any]:
    route, day = sheet.route, day_of(sheet.route.begins_at or 0)
    return {
        "name": sheet.name,
        "wave": sheet.wave,
        "floor": floor,
        "distance": route.distance,
        "optimal": route.optimal,
        "load": route.load and asdict(route.load),
        "totes": route.orders or [],
        **_times(route),
        "day": day,
        "cutOff": "" if sheet.due is None else short_clock(sheet.due, day),
        "rush": sheet.rush,
        "unassigned": sheet.is_unassigned,
        "path": sheet.path,
        "stops": sheet.lines,
        "today": sheet.today and _today(sheet.today),
    }


def _times(route: Route) -> dict[str, str]:
    times = {"duration": span(route.duration)} if route.duration is not None else {}
    if route.picker is not None:
        times |= {"picker": route.picker, "begins": clock(route.begins_at or 0), "ends": clock(route.ends_at or 0)}
    return times


def _today(today: TodaysRoute) -> dict[str, Any]:
    way, route = today
    return {"way": way, "distance": route.distance, "path": route.path, "order": list(map(int, route.sequence))}
