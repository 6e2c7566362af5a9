"""What a replay measures, in the same way for each way of working."""

import bisect
import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import NamedTuple

from .days import Day, Trip, came
from .roster import is_late

SITE, IN_WAVES, AS_THEY_COME = "site", "in_waves", "as_they_come"
LABELS = {SITE: "Site's way", IN_WAVES: "Ours, in waves", AS_THEY_COME: "Ours, as they come"}


@dataclass
class Played:
    """One day's trips in all three ways of working: the site's, ours in waves, and ours as orders come."""

    day: Day
    trips: dict[str, list[Trip]]  # By way.
    fewest_pickers: dict[str, int | None]  # By way. Empty where they were not sought.
    best_routed_seconds: float  # For the site's carts on the shortest routes.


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


def backlog(day: Day, trips: list[Trip], times: Sequence[float]) -> list[int]:
    """At each time, the orders that have come in and are on no cart yet."""
    arrived, left = [came(order) for order in day.orders], sorted(begins for begins, _ in order_times(trips).values())
    return [bisect.bisect_right(arrived, time) - bisect.bisect_right(left, time) for time in times]
