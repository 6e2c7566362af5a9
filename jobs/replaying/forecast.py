"""How many more orders to expect, from nothing but what is known by now."""

import bisect
import math
from collections import Counter

from ...files.times.moments import HOUR
from ...schemas import Arrivals, Expected
from .days import Day, came

_LEAST_WINDOW = HOUR / 6  # A rate over less time is mostly chance.
_PERIOD = HOUR / 2
_MOST_CUT_OFFS, _LEAST_ORDERS_FOR_A_CUT_OFF = 8, 5  # Rarer due times are promises to single orders, not trucks.
_ORDERS_TO_TRUST_TODAY = 40  # Once so many were expected, today's level counts as much as the earlier days'.


class DayForecast:
    """The rest of today is like the rest of earlier days. With none, or past their end, the last hour goes on."""

    def __init__(self, day: Day, margin: float | None = None) -> None:
        self._day, self._margin, days = day, margin, len(day.earlier)
        seen = [(day.midnight + time, day.midnight + due) for each in day.earlier for time, due in each]
        common = Counter(due for _, due in seen if due < math.inf).most_common(_MOST_CUT_OFFS)
        cut_offs = {due for due, count in common if count >= _LEAST_ORDERS_FOR_A_CUT_OFF * days}
        # What came before the crew began is open from the start, and needs no forecast.
        later = [(time, due) for time, due in seen if time > day.begins_at]
        counts = Counter((time // _PERIOD, due if due in cut_offs else math.inf) for time, due in later)
        self._times = sorted(time for time, _ in later)
        self._periods = [
            Expected(number * _PERIOD, (number + 1) * _PERIOD, count / days, due if due < math.inf else None)
            for (number, due), count in sorted(counts.items())
        ]

    def at(self, now: float, so_far: list[float], last_deadline: float) -> Arrivals | None:
        """Return the `arrivals` to plan with, given the sorted times at which today's orders have come.

        `last_deadline` is the end of the last shift, or else the latest cut-off seen so far.
        """
        if self._times and so_far[-1] <= self._times[-1]:
            return self._like_earlier_days(now, so_far)
        window = min(max(now - so_far[0], _LEAST_WINDOW), HOUR)
        recent = len(so_far) - bisect.bisect_right(so_far, now - window)
        until = last_deadline if math.isfinite(last_deadline) else now + HOUR
        return Arrivals(until, HOUR * recent / window, margin=self._margin) if recent and until > now else None

    def _like_earlier_days(self, now: float, so_far: list[float]) -> Arrivals | None:
        """Expect the earlier days' mean in each period, scaled by how busy today has been beside them."""
        if now >= (last := self._times[-1]):
            return None
        today = len(so_far) - bisect.bisect_right(so_far, self._day.begins_at)
        usual = bisect.bisect_right(self._times, now) / len(self._day.earlier)
        level = (today + _ORDERS_TO_TRUST_TODAY) / (usual + _ORDERS_TO_TRUST_TODAY)
        periods = [
            Expected(each.begins_at, min(each.ends_at, last), level * each.orders, each.due)
            for each in self._periods
            if each.ends_at > now - HOUR
        ]
        return Arrivals(last, 0.0, periods, self._margin)

    def margin_needed(self) -> float | None:
        """Return the `arrivals.margin` that would have covered the day; None if there was no forecast to miss.

        A margin allows for that share more orders than are forecast for the busiest two hours.
        """
        if not self._periods:
            return None
        today = [came(order) for order in self._day.orders if came(order) > self._day.begins_at]

        def usual(begins: float) -> float:
            return _in_two_hours(self._times, begins) / len(self._day.earlier)

        excess = max((_in_two_hours(today, begins) - usual(begins) for begins in today), default=0)
        return 1 + max(excess, 0) / max(map(usual, self._times))


def _in_two_hours(times: list[float], begins: float) -> int:
    return bisect.bisect_left(times, begins + 2 * HOUR) - bisect.bisect_left(times, begins)
