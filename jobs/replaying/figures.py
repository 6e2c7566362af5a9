"""What a replay measures, in the same way for each way of working."""

import bisect
import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import NamedTuple

from .days import Day, Trip, came, deadline
from .roster import is_late

SITE, IN_WAVES, AS_THEY_COME = "site", "in_waves", "as_they_come"
LABELS = {SITE: "Site's way", IN_WAVES: "Ours, in waves", AS_THEY_COME: "Ours, as they come"}


class SiteWay(NamedTuple):
    trips: list[Trip]
    best_routed_seconds: float  # For the same carts on the shortest routes.


@dataclass
class Played:
    """One day's trips in all three ways of working: the site's, ours in waves, and ours as orders come."""

    day: Day
    trips: dict[str, list[Trip]]  # By way.
    fewest_pickers: dict[str, int | None]  # By way. Empty where they were not sought.
    site_ways: dict[str, SiteWay]  # By the words for each way in which the site may have worked.
    margin_needed: float | None  # None where there was no earlier day to forecast from.
    site_way: str = ""  # Which of `site_ways` the site's trips are. It is the same on all days.


class Figures(NamedTuple):
    hours: float  # On trips, without breaks and waiting.
    distance: float
    carts: int
    late_orders: int
    mean_minutes_to_cart: float
    most_minutes_to_cart: float
    overtime_minutes: float  # How long after the last shift the last cart is back, summed over the days.
    fewest_pickers: int | None  # For the day that needs most.


def order_times(trips: list[Trip]) -> dict[str, tuple[float, float]]:
    """When each order set out, and when it was back. For one that rode on several carts, the last."""
    times: dict[str, tuple[float, float]] = {}
    for trip in trips:
        for order in trip.load.orders:
            times[order.id] = trip.begins_at, max(trip.ends_at, times.get(order.id, (0, -math.inf))[1])
    return times


def figures_of(days: Sequence[Played], way: str) -> Figures:
    waits, late, overtime = [], 0, 0.0
    for played in days:
        day, times = played.day, order_times(played.trips[way])
        begins_at = day.begins_at
        waits += [times[order.id][0] - max(came(order), begins_at) for order in day.orders]
        late += sum(is_late(times[order.id][1], order.due) for order in day.orders)
        overtime += max(max(ends for _, ends in times.values()) - day.shift_end, 0)
    loads = [trip.load for played in days for trip in played.trips[way]]
    fewest = [played.fewest_pickers[way] for played in days if played.fewest_pickers]
    return Figures(
        round(math.fsum(load.duration for load in loads) / 3600, 4),
        round(math.fsum(load.distance for load in loads), 1),
        len(loads),
        late,
        round(fmean(waits) / 60, 1),
        round(max(waits) / 60, 1),
        round(overtime / 60, 1),
        None if None in fewest else max(filter(None, fewest), default=None),
    )


def missed_deadlines(day: Day, trips: list[Trip]) -> int:
    """Count the orders that are back after their cut-off, or after the last shift."""
    times, shift_end = order_times(trips), day.shift_end
    return sum(is_late(times[order.id][1], deadline(order, shift_end)) for order in day.orders)


def figures_by_site_way(days: Sequence[Played]) -> dict[str, tuple[int, float]]:
    """Return the missed deadlines and the picking hours of each way in which the site may have worked."""
    return {
        way: (
            sum(missed_deadlines(played.day, played.site_ways[way].trips) for played in days),
            math.fsum(trip.load.duration for played in days for trip in played.site_ways[way].trips) / 3600,
        )
        for way in days[0].site_ways
    }


def backlog(day: Day, trips: list[Trip], times: Sequence[float]) -> list[int]:
    """At each time, the orders that have come in and are on no cart yet."""
    arrived, left = [came(order) for order in day.orders], sorted(begins for begins, _ in order_times(trips).values())
    return [bisect.bisect_right(arrived, time) - bisect.bisect_right(left, time) for time in times]
