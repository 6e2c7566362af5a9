"""The working day of each order, and the waves in which the site releases them."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass

from ...files.times.moments import DAY, HOUR
from ...schemas import Order
from .days import Wave, came, deadline

LAST_CALL = HOUR / 2  # So long before a deadline, a site no longer keeps an order for the next release,
LATE_RELEASES = HOUR / 12  # but releases what has come in, so often.


@dataclass
class Calendar:
    """Assigns orders to working days, which are counted from 1970."""

    shift_end: float  # From the day's midnight. Infinite where the pickers stay until all is done.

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


def grouped(orders: Iterable[Order], key: Callable[[Order], Hashable]) -> list[list[Order]]:
    groups = defaultdict(list)
    for order in orders:
        groups[key(order)].append(order)
    return list(groups.values())


def regular_waves(parts: Iterable[list[Order]], every: float, begins_at: float, shift_end: float) -> list[Wave]:
    """Make waves from `parts`, the groups of orders that are released together.

    Each part goes at the first full period after its last order, or sooner if it is rush or nearly due.
    """
    waves: dict[float, list[Order]] = defaultdict(list)
    for orders in parts:
        ready, due = came(orders[-1]), min(deadline(order, shift_end) for order in orders)
        release = min(_next(ready, every), max(due - LAST_CALL, _next(ready, LATE_RELEASES)))
        is_at_once = ready <= begins_at or any(order.priority == "rush" for order in orders)
        waves[max(ready if is_at_once else release, begins_at)] += orders
    return [Wave(release, sorted(orders, key=came)) for release, orders in sorted(waves.items())]


def _next(time: float, period: float) -> float:
    midnight = time // DAY * DAY
    return midnight + math.ceil((time - midnight) / period) * period
