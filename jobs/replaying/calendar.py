"""The working day of each order, and the waves in which the site releases them."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from datetime import timedelta, tzinfo

from ...files.crew.crew import Crew
from ...files.crew.shifts import pickers_at
from ...files.notes import InputError
from ...files.settings import Settings
from ...files.source import Source
from ...files.times.moments import DAY, HOUR
from ...files.times.site_clock import SiteClock
from ...schemas import Order, Picker
from .days import EPOCH, Release, came, deadline, shift_end_of
from .times import time_of_day

USUAL_WAVE_MINUTES = 60
LAST_CALL = HOUR / 2  # So long before a deadline, a site no longer keeps an order for the next release,
LATE_RELEASES = HOUR / 12  # but releases what has come in, so often.


@dataclass
class Calendar:
    """Assigns orders to working days, which are counted from 1970."""

    settings: Settings
    crew: Crew | None
    zone: tzinfo | None
    shift_end: float = math.inf  # From the day's midnight. Infinite where the pickers stay until all is done.

    def pickers_on(self, day: int, first_order: float) -> list[Picker]:
        crew = self.crew.on(None) if self.crew else []
        given = time_of_day("start_time", self.settings.start_time)
        starts = [shift.begins.clock or 0 for shift in crew if shift.begins]
        if given:
            start = given.clock or 0
        elif crew and len(starts) < len(crew):
            remedy = "say when each picker begins in a column From, or for all with {start_time}"
            raise InputError("", remedy, setting="crew")
        else:
            start = min(starts, default=int(max(first_order - day * DAY, 0)))
        if crew:
            return pickers_at(crew, SiteClock(self.zone, EPOCH + timedelta(day), start))
        return [Picker(f"picker-{at + 1}", float(day * DAY + start)) for at in range(self.settings.pickers or 0)]

    def day_of(self, order: Order) -> int:
        """Return the order's working day.

        An order that comes after the last shift, or just before its end and can wait, is the next day's work.
        """
        if math.isinf(self.shift_end):
            return int(came(order) // DAY)
        day = int((came(order) - self.shift_end) // DAY) + 1
        ends = day * DAY + self.shift_end
        return day + (came(order) > ends - LAST_CALL and (order.due is None or order.due > ends + DAY / 2))

    def together(self, orders: list[Order], name_of: Callable[[Order], Hashable]) -> list[list[Order]]:
        """Group orders by the file's waves or carts. Where most names span 24 hours, they count as reused daily."""
        named = grouped(orders, name_of)
        spanning = sum(len(own) for own in named if came(own[-1]) - came(own[0]) >= DAY)
        return grouped(orders, lambda x: (name_of(x), self.day_of(x))) if 2 * spanning > len(orders) else named


def calendar_for(
    source: Source, orders: list[Order], settings: Settings, crew: Crew | None, zone: tzinfo | None
) -> Calendar:
    if crew and crew.knows_days:
        raise InputError("the same crew works every day of a replay.", "Give its times with no dates.", setting="crew")
    calendar, first_day = Calendar(settings, crew, zone), int(came(orders[0]) // DAY)
    calendar.shift_end = shift_end_of(calendar.pickers_on(first_day, 0)) - first_day * DAY
    if first_day == 0 and DAY < calendar.shift_end < math.inf:
        raise InputError(f"{source.path}: a shift passes midnight, so the arrival times need dates.", "Add them.")
    return calendar


def grouped(orders: Iterable[Order], key: Callable[[Order], Hashable]) -> list[list[Order]]:
    groups = defaultdict(list)
    for order in orders:
        groups[key(order)].append(order)
    return list(groups.values())


def regular_waves(parts: Iterable[list[Order]], every: float, begins_at: float, shift_end: float) -> list[Release]:
    """Make waves from `parts`, the groups of orders that are released together.

    Each part goes at the first full period after its last order, or sooner if it is rush or nearly due.
    """
    waves: dict[float, list[Order]] = defaultdict(list)
    for orders in parts:
        ready, due = came(orders[-1]), min(deadline(order, shift_end) for order in orders)
        release = min(_next(ready, every), max(due - LAST_CALL, _next(ready, LATE_RELEASES)))
        is_at_once = ready <= begins_at or any(order.priority == "rush" for order in orders)
        waves[max(ready if is_at_once else release, begins_at)] += orders
    return [Release(release, sorted(orders, key=came)) for release, orders in sorted(waves.items())]


def _next(time: float, period: float) -> float:
    midnight = time // DAY * DAY
    return midnight + math.ceil((time - midnight) / period) * period
