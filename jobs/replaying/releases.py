"""The waves in which orders are released, where the file has none."""

import math
from collections import defaultdict
from collections.abc import Iterable

from ...files.times.moments import DAY, HOUR
from ...schemas import Order
from .days import Release, came, deadline

USUAL_WAVE_MINUTES = 60
LAST_CALL = HOUR / 2  # So long before a deadline, a site no longer keeps an order for the next release,
_LATE_RELEASES = HOUR / 12  # but releases what has come in, so often.


def regular_waves(parts: Iterable[list[Order]], every: float, begins_at: float, shift_end: float) -> list[Release]:
    """Make waves from `parts`, the groups of orders that are released together.

    Each part goes at the first full period after its last order, or sooner if it is rush or nearly due.
    """
    waves: dict[float, list[Order]] = defaultdict(list)
    for orders in parts:
        ready, due = came(orders[-1]), min(deadline(order, shift_end) for order in orders)
        release = min(_next(ready, every), max(due - LAST_CALL, _next(ready, _LATE_RELEASES)))
        is_at_once = ready <= begins_at or any(order.priority == "rush" for order in orders)
        waves[max(ready if is_at_once else release, begins_at)] += orders
    return [Release(release, sorted(orders, key=came)) for release, orders in sorted(waves.items())]


def _next(time: float, period: float) -> float:
    midnight = time // DAY * DAY
    return midnight + math.ceil((time - midnight) / period) * period
