"""A trip of today's and one of ours, each chosen to be near the average, and drawn on its floor."""

import math
from collections.abc import Sequence
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

from markupsafe import Markup
from msgspec.structs import replace

from ...jobs.routing.job import Job
from ...jobs.routing.outcomes import walks_of
from ...jobs.saving.baselines import Baseline, Trip
from ...jobs.saving.retracing import solved_as_lists
from ...schemas import PickList, Result
from ...solver.facade import FloorPlan, locations_of
from ..floors.drawing import floor_svg, pitch_of

_KEEP_RIGHT = 0.12  # Of the pitch. The ways into an aisle and out of it then lie side by side.

Spot = tuple[float, float]


class Typical(NamedTuple):
    today: Trip
    ours: Trip
    are_the_same_picks: bool
    counts: tuple[int, int]  # Of all today's trips, and of all ours.


def typical_trips(job: Job, results: Sequence[Result], today: Baseline, is_regrouped: bool) -> Typical | None:
    """Choose a typical trip of today's and of ours, by length and number of picks, never by what it saves."""
    ours = [
        Trip(job, request, replace(walk.pick_list, picks=walk.picks), walk.route.distance)
        for request, result in job.answered(results)
        for walk in walks_of(job, request, result)
        if walk.picks
    ]
    todays = [trip for trip in today.trips if trip.pick_list.picks]
    if not (ours and todays):
        return None
    before, after, counts = _oddness(todays), _oddness(ours), (len(todays), len(ours))
    if not is_regrouped and list(map(_name, todays)) == list(map(_name, ours)):
        at = min(range(len(ours)), key=lambda each: before[each] + after[each])
        return Typical(todays[at], ours[at], True, counts)
    return Typical(todays[before.index(min(before))], ours[after.index(min(after))], False, counts)


def _name(trip: Trip) -> tuple[str, str]:
    return trip.request.id, trip.pick_list.id


def _oddness(trips: Sequence[Trip]) -> list[float]:
    """How far each trip is from the average."""
    distance, picks = fmean(trip.distance for trip in trips) or 1, fmean(len(trip.pick_list.picks) for trip in trips)
    return [math.hypot(trip.distance / distance - 1, len(trip.pick_list.picks) / picks - 1) for trip in trips]


def trip_svg(trip: Trip, label: str) -> str:
    """Draw the whole floor, with the walk as a line and the picks as dots."""
    job, request, listed, _ = trip
    floor = job.floor(request)
    steps: PickList = replace(listed, picks=[replace(pick, id=str(step)) for step, pick in enumerate(listed.picks)])
    routes = solved_as_lists(job, request, [steps], "as_listed", paths=True).routes
    if floor is None or not routes:
        return ""
    plan, place_of = FloorPlan(floor), locations_of(floor).of_pick
    path = [(x, y) for x, y in routes[0].path or ()]
    line = "L".join(f"{x:.7g} {-y:.7g}" for x, y in _kept_right(path, _KEEP_RIGHT * pitch_of(plan)))
    dots = "".join(f"M{x:.7g} {-y:.7g}h0" for x, y in dict.fromkeys(plan.point(*place_of(x)) for x in listed.picks))
    walk = f'<path class="trip-walk" d="M{line}"/>' if line else ""
    return str(floor_svg(plan, overlay=Markup(f'{walk}<path class="trip-picks" d="{dots}"/>'), label=label))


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
