"""A trip of today's and one of ours, each chosen to be near the average."""

import math
from collections.abc import Iterator, Sequence
from statistics import fmean
from typing import TYPE_CHECKING, NamedTuple

from msgspec.structs import replace

from ...schemas import PickList, Request, Result
from ..routing.job import RoutingJob
from ..routing.retracing import retraced
from ..routing.routes import numbered, routes_of
from ..routing.sheets import drawing_of
from .ways import Measured

if TYPE_CHECKING:
    from ...solver.facade import FloorPlan


class TypicalTrip(NamedTuple):
    distance: float
    picks: int
    among: int  # The number of trips on its side.
    floor: "FloorPlan"
    path: list[tuple[float, float]]
    stops: list[tuple[float, float]]


class TypicalTrips(NamedTuple):
    today: TypicalTrip
    ours: TypicalTrip
    are_the_same_picks: bool


class _Trip(NamedTuple):
    request: Request
    pick_list: PickList  # In walking order.
    distance: float


def typical_trips(
    job: RoutingJob, results: Sequence[Result], today: Measured, is_regrouped: bool
) -> TypicalTrips | None:
    """Choose a typical trip of today's and of ours, by length and number of picks, never by what it saves."""
    ours = [
        _Trip(request, replace(each.pick_list, picks=each.picks), each.route.distance)
        for request, result in job.answered(results)
        for each in routes_of(job, request, result)
        if each.picks
    ]
    todays = list(_trips_of(today))
    if not (ours and todays):
        return None
    before, after = _oddness(todays), _oddness(ours)
    are_the_same = not is_regrouped and list(map(_name, todays)) == list(map(_name, ours))
    if are_the_same:
        before = after = [one + other for one, other in zip(before, after, strict=True)]
    theirs = _traced(job.today, todays[before.index(min(before))], len(todays))
    own = _traced(job, ours[after.index(min(after))], len(ours))
    return TypicalTrips(theirs, own, are_the_same) if theirs and own else None


def _trips_of(way: Measured) -> Iterator[_Trip]:
    for request, result in way.walks:
        for listed, route in zip(request.pick_lists or (), result.routes, strict=True):
            if by_id := {pick.id: pick for pick in listed.picks}:
                yield _Trip(request, replace(listed, picks=[by_id[name] for name in route.sequence]), route.distance)


def _name(trip: _Trip) -> tuple[str, str]:
    return trip.request.id, trip.pick_list.id


def _oddness(trips: Sequence[_Trip]) -> list[float]:
    """How far each trip is from the average."""
    distance, picks = fmean(trip.distance for trip in trips) or 1, fmean(len(trip.pick_list.picks) for trip in trips)
    return [math.hypot(trip.distance / distance - 1, len(trip.pick_list.picks) / picks - 1) for trip in trips]


def _traced(job: RoutingJob, trip: _Trip, among: int) -> TypicalTrip | None:
    picks = numbered(trip.pick_list.picks)
    floor, routes = job.floor(trip.request), retraced(job, trip.request, [replace(trip.pick_list, picks=picks)])
    if floor is None or not routes:
        return None
    plan, spot_of = drawing_of(floor)
    stops = list(dict.fromkeys(spot_of(pick)[:2] for pick in picks))
    return TypicalTrip(trip.distance, len(picks), among, plan, [(x, y) for x, y in routes[0].path or ()], stops)
