"""What a replay measures, in the same way for each way of working."""

import bisect
import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import NamedTuple

from ...files.times.moments import HOUR
from .days import CartTrip, Day, came

SITE, IN_WAVES, AS_THEY_COME = "site", "in_waves", "as_they_come"
LABELS = {SITE: "Site's way", IN_WAVES: "Ours, in waves", AS_THEY_COME: "Ours, as they come"}


@dataclass(frozen=True)
class WayFigures:
    """What one way of working took. A figure that is not known is None."""

    hours: float  # On trips, without breaks and waiting.
    distance: float
    carts: int
    late_orders: int | None  # Not known where no order has a cut-off.
    mean_minutes_to_cart: float
    most_minutes_to_cart: float
    overtime_minutes: float | None  # How long after the last shift the last cart is back, summed over the days.
    fewest_pickers: int | None  # For the day that needs most.


class SiteWay(NamedTuple):
    """A day, in one of the ways in which the site may have worked."""

    trips: list[CartTrip]
    missed_deadlines: int
    best_routed_seconds: float  # For the same carts on the shortest routes.


@dataclass
class PlayedDay:
    """One day's trips in all three ways of working: the site's, ours in waves, and ours as orders come."""

    day: Day
    trips: dict[str, list[CartTrip]]  # By way. The site's are chosen among `site_ways` once all days are played.
    fewest_pickers: dict[str, int | None]  # By way. Empty where they were not sought.
    most_pickers_tried: int
    site_ways: dict[str, SiteWay]  # By the words for each way in which the site may have worked.
    margin_needed: float | None  # None where there was no earlier day to forecast from.

    def backlog(self, way: str, times: Sequence[float]) -> list[int]:
        """At each time, the orders that have come in and are on no cart yet."""
        arrived = [came(order) for order in self.day.orders]
        left = sorted(_set_out(self.trips[way]).values())
        return [bisect.bisect_right(arrived, time) - bisect.bisect_right(left, time) for time in times]


def figures_of(days: Sequence[PlayedDay], way: str) -> WayFigures:
    waits, late, overtime = [], 0, 0.0
    for played in days:
        day, trips = played.day, played.trips[way]
        set_out, begins_at = _set_out(trips), day.begins_at
        waits += [set_out[order.id] - max(came(order), begins_at) for order in day.orders]
        late += len({order for trip in trips for order in trip.late})
        overtime += max(max(trip.ends_at for trip in trips) - day.shift_end, 0)
    loads = [trip.load for played in days for trip in played.trips[way]]
    fewest = [played.fewest_pickers[way] for played in days if played.fewest_pickers]
    return WayFigures(
        hours=round(math.fsum(load.duration for load in loads) / HOUR, 4),
        distance=round(math.fsum(load.distance for load in loads), 1),
        carts=len(loads),
        late_orders=late if any(played.day.has_cut_offs for played in days) else None,
        mean_minutes_to_cart=round(fmean(waits) / 60, 1),
        most_minutes_to_cart=round(max(waits) / 60, 1),
        overtime_minutes=round(overtime / 60, 1),
        fewest_pickers=None if None in fewest else max(filter(None, fewest), default=None),
    )


def score_of(days: Sequence[PlayedDay], site_way: str) -> tuple[int, float]:
    """Return the deadlines that a way of the site misses over all the days, and its hours."""
    own = [played.site_ways[site_way] for played in days]
    seconds = math.fsum(trip.load.duration for each in own for trip in each.trips)
    return sum(each.missed_deadlines for each in own), seconds / HOUR


def margin_needed(days: Sequence[PlayedDay]) -> float | None:
    """Return the least margin that covers all the days, rounded up to a tenth."""
    return max((math.ceil(10 * x.margin_needed - 1e-9) / 10 for x in days if x.margin_needed), default=None)


def _set_out(trips: list[CartTrip]) -> dict[str, float]:
    """When each order set out. For one that rode on several carts, the last."""
    return {order.id: trip.begins_at for trip in trips for order in trip.load.orders}
