"""The report's data, and the one file that holds it with its style and script."""

import base64
import functools
import hashlib
import html
import json
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from importlib.resources import files
from itertools import islice, repeat
from pathlib import Path
from string import Template
from typing import Any

from msgspec.structs import asdict

from ...files.causes import by_cause, cause_of
from ...jobs.routing.job import Job
from ...jobs.routing.outcomes import left_out, short_lines, walks_of, wave_of
from ...jobs.saving.baselines import Comparison
from ...jobs.saving.retracing import place_name, retraced, todays
from ...schemas import Order, Pick, PickList, Result, Route
from ...solver import Floor
from ...solver.facade import FloorPlan, locations_of
from ..floors.drawing import floor_svg, pitch_of
from .barcodes import barcode
from .clock import clock, day_of, short_clock, span, timeline
from .first_page import first_page, first_page_style
from .moves import moves_section

_SCRIPTS = ("elements.js", "map.js", "stops.js", "sheets.js", "picking.js", "summary.js", "timeline.js", "report.js")

# The totals cover everything. Past these, the file would open too slowly to be of use.
_MOST_ROUTES = 20_000
_MOST_STOPS = 200_000
_MOST_FAULTS = 5_000
_MOST_CAUSES = 50
_LONGEST_TEXT = 200
_CODE = 3  # In a stop, whose fields elements.js names.


def write_report(path: Path, title: str, job: Job, results: Sequence[Result], comparison: Comparison) -> None:
    floors: dict[Floor, int] = {}
    routes, stops = [], 0
    for route in islice(_routes(job, results, floors), _MOST_ROUTES):
        routes.append(route)
        stops += len(route["stops"])
        if stops > _MOST_STOPS:
            break
    scanned = {route["name"] for route in routes} | {stop[_CODE] for route in routes for stop in route["stops"]}
    planned_on = date.today().isoformat()
    data = {
        "title": title,
        **_summary(job, results, comparison),
        **_left_out(job, results),
        **timeline(job, results),
        "lineHeader": "Row" if job.lines else "Line",
        "floors": [_floor(FloorPlan(floor)) for floor in floors],
        "routes": routes,
        "plannedOn": planned_on,
        # A picker's ticks are kept under this, so that no other plan or day finds them.
        "digest": hashlib.sha256(json.dumps([title, planned_on, routes]).encode()).hexdigest()[:20],
        "barcodes": [[text, barcode(text)] for text in sorted(scanned - {""})],
    }
    folder = files("pickroute.reports") / "assets"
    script = "".join((folder / name).read_text(encoding="utf-8") for name in _SCRIPTS)
    page = Template((files("pickroute.reports") / "templates" / "report.html").read_text(encoding="utf-8")).substitute(
        title=html.escape(title),
        first_page=first_page(title, job, results, comparison),
        moves=moves_section(results),
        style=(folder / "report.css").read_text(encoding="utf-8") + first_page_style(),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        # With no "<" in it, no text of the user's can end the script element.
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
    )
    path.write_text(page, encoding="utf-8", newline="\n")


def _summary(job: Job, results: Sequence[Result], comparison: Comparison) -> dict[str, Any]:
    walked = [route for result in results for route in result.routes if route.sequence]
    ours, today = comparison.ours, comparison.today
    return {
        "unit": comparison.unit,
        "headline": comparison.headline,
        "remarks": list(filter(None, [comparison.from_grouping, *comparison.remarks])),
        "warnings": job.warnings(results),
        "totals": [*([each.label, each.distance] for each in comparison.baselines), [ours.name, ours.distance]],
        "waves": [[wave, today.by_wave.get(wave, 0), ours.by_wave[wave]] for wave in ours.by_wave] if today else [],
        "batched": any(result.batching for result in results),
        "routeCount": len(walked),
        "pickCount": sum(len(route.sequence) for route in walked),
        "provenCount": sum(route.optimal for route in walked),
    }


def _left_out(job: Job, results: Sequence[Result]) -> dict[str, Any]:
    unrouted, short = left_out(job, results), short_lines(job, results)
    faults = [[result.id, "", result.error.message] for result in results if result.error and not job.lines]
    faults += [[left.owner, left.pick.id, left.reason] for left in unrouted if left.is_fault]
    others = [(left.reason, f"{left.reason}, as in row {left.pick.id}") for left in unrouted if not left.is_fault]
    return {
        "shortCount": len(short),
        "short": [[each.owner, each.pick.id, each.pick.sku, each.missing] for each in short[:_MOST_FAULTS]],
        "faultCount": len(faults),
        "faults": faults[:_MOST_FAULTS],
        "causes": by_cause([*((cause_of(reason), reason) for *_, reason in faults), *others])[:_MOST_CAUSES],
    }


def _floor(plan: FloorPlan) -> dict[str, Any]:
    ways = [way.corners.tolist() if way.name else [] for way in plan.ways]
    stairs = [way.corners.tolist() for way in plan.ways if way.storey is None]
    return {"svg": str(floor_svg(plan)), "pitch": pitch_of(plan), "unit": plan.unit, "ways": ways, "stairs": stairs}


def _routes(job: Job, results: Sequence[Result], floors: dict[Floor, int]) -> Iterator[dict[str, Any]]:
    points: dict[Floor, Callable[[int, float], tuple[float, float]]] = {}
    for request, result in job.answered(results):
        floor = job.floor(request)
        if floor is None:
            continue
        if floor not in points:
            points[floor] = functools.cache(FloorPlan(floor).point)
        walks, place_of = [walk for walk in walks_of(job, request, result) if walk.picks], locations_of(floor).of_pick
        asked = {each.id: each for each in request.pick_lists or request.orders or ()}
        as_today = todays(job, request, result, walks)
        for walk, own, today in zip(walks, retraced(job, request, walks), as_today, strict=True):
            stops, has_ranks = [], any(pick.rank for pick in walk.picks)
            for pick, order, tote in zip(walk.picks, walk.orders, walk.route.sequence_totes or repeat(0), strict=False):
                lane, position = place_of(pick)
                rank = [_cell(job, pick, "rank") or str(pick.rank)] if has_ranks else []
                stops.append([*points[floor](lane, position), lane, *_described(job, pick), order, tote, *rank])
            yield {
                "name": walk.name,
                "wave": wave_of(job, request, walk.orders[0] or walk.route.id),
                "floor": floors.setdefault(floor, len(floors)),
                "distance": walk.route.distance,
                "optimal": walk.route.optimal,
                "load": walk.route.load and asdict(walk.route.load),
                "totes": walk.route.orders or [],
                **_times(walk.route),
                **_urgency(walk.route, [asked[name] for name in walk.route.orders or [walk.pick_list.id]]),
                "unassigned": bool(request.pickers and walk.route.picker is None),
                "path": own.path,
                "stops": stops,
                "today": today
                and {
                    "way": today.way,
                    "distance": today.route.distance,
                    "path": today.route.path,
                    "order": today.steps,
                },
            }


def _described(job: Job, pick: Pick) -> list[str]:
    """Return a stop's texts: the code to scan, location, item, description, quantity, line and lot."""
    description, quantity = (_cell(job, pick, role) for role in ("description", "quantity"))
    quantity = quantity if pick.quantity is None else f"{pick.quantity:.15g}"
    code, lot = (pick.location or "").strip(), pick.lot or _cell(job, pick, "lot")
    return [code, place_name(pick), pick.sku or "", description, quantity, pick.id, lot]


def _cell(job: Job, pick: Pick, role: str) -> str:
    return job.lines.cell(job.lines.sheet.rows[int(pick.id)], role)[:_LONGEST_TEXT] if job.lines else ""


def _urgency(route: Route, carried: Sequence[Order | PickList]) -> dict[str, Any]:
    """The day of a route, the earliest cut-off of what it carries, and which of that is rush."""
    due = min((each.due for each in carried if each.due is not None), default=None)
    day = day_of(route.begins_at or 0)
    return {
        "day": day,
        "cutOff": "" if due is None else short_clock(due, day),
        "rush": [each.id for each in carried if each.priority == "rush"],
    }


def _times(route: Route) -> dict[str, str]:
    times = {"duration": span(route.duration)} if route.duration is not None else {}
    if route.picker is not None:
        times |= {"picker": route.picker, "begins": clock(route.begins_at or 0), "ends": clock(route.ends_at or 0)}
    return times
