"""The report's data, and the one file that holds it with its style and script."""

import base64
import functools
import hashlib
import html
import json
from collections.abc import Iterator, Sequence
from importlib.resources import files
from itertools import islice, repeat
from pathlib import Path
from string import Template
from typing import Any

from msgspec.structs import asdict

from ...schemas import Pick, Result
from ...solver import Floor
from ...solver.facade import FloorPlan, locations_of
from ..jobs.job import Job
from ..layouts.drawing import floor_svg, pitch_of
from .baselines import retraced, totals

# The totals cover everything. Past these, the file would open too slowly to be of use.
_MOST_ROUTES = 20_000
_MOST_STOPS = 200_000
_MOST_FAULTS = 5_000


def write_report(path: Path, title: str, job: Job, results: Sequence[Result]) -> None:
    floors: dict[Floor, int] = {}
    routes, stops = [], 0
    for route in islice(_routes(job, results, floors), _MOST_ROUTES):
        routes.append(route)
        if (stops := stops + len(route["stops"])) > _MOST_STOPS:
            break
    faults = [[result.id, "", result.error.message] for result in results if result.error and not job.lines]
    faults += [[left.owner, left.pick.id, left.reason] for left in job.left_out(results)]
    walked = [route for result in results for route in result.routes if route.sequence]
    data = {
        "totals": totals(job, results),
        "batched": any(result.batching for result in results),
        "routeCount": len(walked),
        "pickCount": sum(len(route.sequence) for route in walked),
        "provenCount": sum(route.optimal for route in walked),
        "lineHeader": "Row" if job.lines else "Line",
        "floors": [{"svg": floor_svg(plan), "pitch": pitch_of(plan)} for plan in map(FloorPlan, floors)],
        "routes": routes,
        "faultCount": len(faults),
        "faults": faults[:_MOST_FAULTS],
    }
    folder = files(__package__)
    script = "".join((folder / name).read_text(encoding="utf-8") for name in ("map.js", "report.js"))
    page = Template((folder / "report.html").read_text(encoding="utf-8")).substitute(
        title=html.escape(title),
        style=(folder / "report.css").read_text(encoding="utf-8"),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        # With no "<" in it, no text of the user's can end the script element.
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
    )
    path.write_text(page, encoding="utf-8", newline="\n")


def _routes(job: Job, results: Sequence[Result], floors: dict[Floor, int]) -> Iterator[dict[str, Any]]:
    for request, result in job.answered(results):
        if (floor := job.floor(request)) is None:
            continue
        place_of = locations_of(floor).of_pick
        point, walks = functools.cache(FloorPlan(floor).point), list(job.walks(request, result))
        own = retraced(job, request, walks, as_listed=False)
        # One-way aisles may forbid the listed order, and then there is nothing to compare with.
        listed = retraced(job, request, walks, as_listed=True) or own
        for walk, best, today in zip(walks, own, listed, strict=True):
            lines: Any = zip(walk.picks, walk.orders, walk.route.sequence_totes or repeat(""), strict=False)
            stops = [[*point(*place_of(pick)), *_described(job, pick), *cart] for pick, *cart in lines]
            order = walk.as_listed if listed is not own else [*range(len(stops))]
            if stops:
                yield {
                    "name": walk.name,
                    "floor": floors.setdefault(floor, len(floors)),
                    "distance": walk.route.distance,
                    "optimal": walk.route.optimal,
                    "load": walk.route.load and asdict(walk.route.load),
                    "path": best.path,
                    "stops": stops,
                    "today": {"distance": today.distance, "path": today.path, "order": order},
                }


def _described(job: Job, pick: Pick) -> list[str]:
    """Location, item, quantity and line."""
    quantity = "" if pick.quantity is None else f"{pick.quantity:.15g}"
    if job.lines:
        quantity = job.lines.cell(job.lines.sheet.rows[int(pick.id)], "quantity")
    return [pick.location or f"{pick.aisle} at {pick.y:g}", pick.sku or "", quantity, pick.id]
