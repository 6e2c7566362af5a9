"""How many more orders to expect, from nothing but what is known by now."""

import bisect
import math
from statistics import fmean

from ...schemas import Arrivals
from ..tables.moments import HOUR

_LEAST_WINDOW = HOUR / 6  # A rate over less time is mostly chance.


def forecast(earlier: list[list[float]], so_far: list[float], now: float, last_deadline: float) -> Arrivals | None:
    """Estimate how fast orders will come for the rest of the day, and until when.

    The rest of today is like the rest of earlier days. With none, or past their end, the last hour goes on.
    `earlier` and `so_far` are sorted arrival times, with the earlier days moved onto today. `last_deadline` is the end
    of the last shift, or else the latest cut-off seen so far.
    """
    if earlier and so_far[-1] <= (last := max(day[-1] for day in earlier)):
        to_come = fmean(len(day) - bisect.bisect_right(day, now) for day in earlier)
        return Arrivals(last, HOUR * to_come / max(last - now, _LEAST_WINDOW)) if to_come else None
    window = min(max(now - so_far[0], _LEAST_WINDOW), HOUR)
    recent = len(so_far) - bisect.bisect_right(so_far, now - window)
    until = last_deadline if math.isfinite(last_deadline) else now + HOUR
    return Arrivals(until, HOUR * recent / window) if recent and until > now else None
