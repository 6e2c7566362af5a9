"""Who works on each day of a replay, and which day's work an order is. Days are counted from 1970."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import tzinfo
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from ...files.crew.shifts import Shift, first_start, pickers_at
from ...files.notes import InputError
from ...files.times.moments import DAY, HOUR
from ...files.times.site_clock import SiteClock
from ...schemas import Order, Picker
from .days import came, date_of, shift_end_of
from .releases import LAST_CALL

if TYPE_CHECKING:
    from ...files.crew.crew import Roster

_USUAL_SHIFT, _LONGEST_SHIFT = 8 * HOUR, 12 * HOUR  # For a night whose end is not given.
_SAME_NIGHT = 4 * HOUR  # Times that are so close on either side of midnight are of one night.
_MOST_DAYS_OFF, _LONG_WEEKEND = 31, 3


class WorkingHours(NamedTuple):
    """When the pickers of one day begin and end."""

    first_begins: float
    last_begins: float
    ends: float  # Infinite where the pickers stay until all is done.


@dataclass
class Calendar:
    """The working days: by a roster, or else with so many pickers on every day."""

    crew: "Roster | None"
    pickers: int
    start: int | None  # The time of day before which no one begins.
    zone: tzinfo | None
    turn: float  # The time of day at which a day begins, where neither a roster nor a start says.
    _hours: dict[int, WorkingHours | None] = field(default_factory=dict)

    @property
    def knows_days(self) -> bool:
        return bool(self.crew and self.crew.knows_days)

    def pickers_on(self, day: int, first_order: float) -> list[Picker]:
        """Return a day's pickers. With neither a roster nor a start, they begin with the day's first order."""
        if self.crew is None:
            begins = math.floor(max(first_order, day * DAY)) if self.start is None else day * DAY + self.start
            return [Picker(f"picker-{number + 1}", float(begins)) for number in range(self.pickers)]
        shifts = self.crew.on(date_of(day))
        if self.start is not None:
            pickers = pickers_at(shifts, SiteClock(self.zone, date_of(day), self.start))
        else:
            pickers = [
                pickers_at([shift], SiteClock(self.zone, date_of(day + start // DAY), start % DAY))[0]
                for shift, start in zip(shifts, _starts(shifts), strict=True)
            ]
        return [x for x in pickers if x.until is None or x.available_at < x.until]

    def day_of(self, order: Order) -> int | None:
        """Return the first working day on which an order can be picked. None if the roster does not reach it."""
        today = int(came(order) // DAY)
        day = next((x for x in range(today - 1, today + _MOST_DAYS_OFF) if self._is_in_time(order, x)), None)
        if day is None or (day > today + _LONG_WEEKEND and self._next_working_day(today, step=-1) is None):
            return None
        hours = self._hours_of(day)
        is_last_call = hours and came(order) > hours.ends - LAST_CALL
        if hours and is_last_call and (following := self._next_working_day(day)) is not None:
            return following if self._can_wait(order, hours, following) else day
        return day

    def past_days_off(self, cut_off: float) -> float:
        """Move a cut-off that comes every day to the first one that a working day leads up to."""
        later = (cut_off + days * DAY for days in range(_MOST_DAYS_OFF if self.knows_days else 0))
        return next(filter(self._is_worked_for, later), cut_off)

    def came_on_a_day_off(self, order: Order) -> bool:
        today = int(came(order) // DAY)
        return not (self._hours_of(today) or self._is_in_time(order, today - 1))

    def passes_midnight(self, orders: list[Order]) -> bool:
        """Whether orders with no dates, which are of day 0, may be of the small hours of a night."""
        hours = self._hours_of(0)
        return bool(hours and DAY < hours.ends < math.inf) or any(self._is_in_time(order, -1) for order in orders)

    def _hours_of(self, day: int) -> WorkingHours | None:
        if day not in self._hours:
            pickers = self.pickers_on(day, -math.inf)
            starts = [picker.available_at for picker in pickers]
            self._hours[day] = WorkingHours(min(starts), max(starts), shift_end_of(pickers)) if pickers else None
        return self._hours[day]

    def _next_working_day(self, day: int, step: int = 1) -> int | None:
        return next(filter(self._hours_of, range(day + step, day + step * _MOST_DAYS_OFF, step)), None)

    def _is_in_time(self, order: Order, day: int) -> bool:
        """Whether an order comes in before this day's pickers go home."""
        if (hours := self._hours_of(day)) is None:
            return False
        if math.isfinite(hours.ends):
            return came(order) < hours.ends
        if self.crew is None and self.start is None:
            return came(order) < (day + 1) * DAY + self.turn
        cannot_wait = order.due is not None and order.due <= hours.first_begins + DAY
        return came(order) < max((day + 1) * DAY, hours.last_begins + (_LONGEST_SHIFT if cannot_wait else _USUAL_SHIFT))

    def _can_wait(self, order: Order, hours: WorkingHours, following: int) -> bool:
        """Whether an order that comes at the end of these hours may be left for the following working day."""
        then = self._hours_of(following)
        return order.due is None or bool(then and order.due > max(hours.ends + DAY / 2, then.first_begins))

    def _is_worked_for(self, cut_off: float) -> bool:
        day = int(cut_off // DAY)
        today, before = self._hours_of(day), self._hours_of(day - 1)
        if today:
            return bool(before) or today.first_begins < cut_off
        return bool(before and cut_off <= before.first_begins + DAY)


def turn_of_the_day(arrivals: Iterable[float]) -> float:
    """Return the time of day that parts one day's orders from the next's: midnight, unless they come through the night.

    Then it is the middle of the long pause that follows the night.
    """
    clocks = sorted({each % DAY for each in arrivals})
    last, first = max(pairwise(clocks), key=lambda pause: pause[1] - pause[0], default=(0, 0))
    is_a_night = clocks[0] + DAY - clocks[-1] <= _SAME_NIGHT and first - last >= _USUAL_SHIFT and last < DAY / 2
    return (last + first) / 2 if is_a_night else 0.0


def _starts(shifts: list[Shift]) -> list[int]:
    """Return when each shift begins, from the day's midnight. Who joins a night after midnight is of that night."""
    starts = [shift.begins.clock or 0 for shift in shifts if shift.begins]
    if len(starts) < len(shifts):
        raise InputError(
            "", "say when each picker begins in a column From, or for all with {start_time}", setting="crew"
        )
    if (first := first_start(shifts)) is None or first.day:
        return starts
    later = [(start - (first.clock or 0)) % DAY for start in starts]
    return [(first.clock or 0) + each for each in later] if max(later) <= _SAME_NIGHT else starts
