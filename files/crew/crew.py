"""Who works on which day."""

import calendar
import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from typing import NamedTuple

from ...schemas.errors import quoted
from ...schemas.limits import MAX_BREAKS, MAX_PICKERS
from ..causes import details_by_cause
from ..notes import InputError
from ..sheets.sheet import Sheet
from ..times.moments import DAY, HOUR, Moment
from ..times.site_clock import SiteClock
from .days import EVERY_DAY, Workdays
from .doubts import listed
from .shifts import LONG_OVER, Shift, dated, first_start, joined, picker_at, without

_USUAL_SHIFT = 8 * HOUR  # For judging whether a shift with no end is under way.
_LONGEST_GAP = 4 * HOUR  # Between the parts of a night that is split over two dates.


class Duty(NamedTuple):
    """What one of a roster's entries says of one picker."""

    row: int
    name: str
    days: Workdays
    shift: Shift | None = None  # Of an absence, these are the hours away.
    why_off: str = ""
    is_absent: bool = False  # Unlike a blank or a cancelled shift, an absence overrules the picker's other entries.
    fault: str = ""  # Why the entry cannot be read.

    @property
    def work(self) -> Shift | None:
        return None if self.why_off else self.shift


class Roster:
    """A roster as it was read."""

    def __init__(self, sheet: Sheet, duties: Sequence[Duty]) -> None:
        self._sheet, self._duties = sheet, duties
        self._names = list(dict.fromkeys(duty.name for duty in duties))
        self._on_days: dict[Workdays, list[Duty]] = defaultdict(list)
        for duty in duties:
            self._on_days[duty.days].append(duty)

    @property
    def knows_days(self) -> bool:
        """Whether the roster tells days apart, by dates or weekdays."""
        return self._on_days.keys() != {EVERY_DAY}

    def on(self, day: date | None) -> list[Shift]:
        """List those who work on a day. A night shift belongs to the day on which it begins.

        Where the roster knows days, the shifts have dates. With None for the day, all its days must be alike.
        """
        duties = self._duties_on(day)
        for duty in duties:
            if duty.fault:
                raise self.error_in(duty)
        return list(self._shifts(duties, day if self.knows_days else None).values())

    def first_start(self, day: date | None) -> Moment | None:
        """Find when the first picker begins: on this day, or else on any. It has a date if the roster settles that."""
        shifts = [duty.work for duty in self._duties if duty.work]
        days = [shift.begins.day for shift in shifts if shift.begins and shift.begins.day]
        if days and (max(days) - min(days)).days <= 1 and len({shift.name for shift in shifts}) == len(shifts):
            return first_start(shifts)  # They are one day's or one night's, and so tell when the plan begins.
        if not self.knows_days:
            return first_start(self.on(None))
        starts = [shift.begins._replace(day=None) for shift in (self.on(day) if day else shifts) if shift.begins]
        return min(starts, key=lambda each: each.clock or 0, default=None)

    def for_plan(self, clock: SiteClock) -> list[Shift]:
        """List the shifts of a plan that begins at the clock's start, and note who is left out.

        Each picker works the shift that is under way, or else the day's, or else the next day's if that is near.
        """
        shifts = self.on(clock.day)
        if self.knows_days and clock.day:
            shifts = self._around(clock, clock.day, {shift.name: shift for shift in shifts})
        elif self.knows_days:
            text = f"The plan has no date, and is taken to be for a day that {self._sheet.path.name} covers."
            self._sheet.warn("assumed_roster_day", text, "Give {start_time} with a date.")
        if not shifts:
            raise self._nobody(clock.day)
        if self.knows_days:
            self.tell_who_is_off(shifts, clock.day)
        return shifts

    def tell_who_is_off(self, working: Iterable[Shift], day: date | None = None) -> None:
        """Note who is on the roster and has none of these shifts."""
        busy = {shift.name for shift in working}
        if names := [name for name in self._names if name not in busy]:
            off = [duty for duty in self._duties_on(day) if duty.why_off and duty.name not in busy]
            details = details_by_cause((duty.why_off, f"row {duty.row}: {duty.why_off}") for duty in off)
            text = f"{self._sheet.path.name}: not at work{f' on {day}' if day else ''}: {listed(names)}."
            self._sheet.note("not_at_work", text, names=names, day=day and str(day), details=details)

    def error_in(self, duty: Duty) -> InputError:
        return InputError(f"{self._sheet.place(duty.row)}: {duty.fault}.", file=self._sheet.path.name, row=duty.row)

    def _duties_on(self, day: date | None) -> Sequence[Duty]:
        if day:
            duties = (duty for days, own in self._on_days.items() if days.include(day) for duty in own)
            return sorted(duties, key=lambda duty: duty.row)
        # Days that differ only in when people joined are alike by now.
        if len({days._replace(first=date.min) if days.last == date.max else days for days in self._on_days}) > 1:
            text = f"{self._sheet.path}: the crew differs from day to day, and the plan has no date."
            raise InputError(text, "Give one, as in {start_time:2027-03-04 06:00}.", file=self._sheet.path.name)
        return self._duties

    def _shifts(self, duties: Sequence[Duty], day: date | None) -> dict[str, Shift]:
        """Make one shift of each picker's duties, with dates if there is a day."""
        parts, absences = defaultdict(list), []
        for duty in duties:
            shift = dated(duty.shift, day) if duty.shift and day else duty.shift
            if duty.is_absent:
                absences.append((duty, shift))
            elif shift:
                parts[duty.name].append(shift)
        shifts = {name: joined(own)[0] for name, own in parts.items()}
        for duty, hours in absences:
            if duty.name in shifts and (rest := without(shifts[duty.name], hours)):
                shifts[duty.name] = rest
            else:
                shifts.pop(duty.name, None)
        if len(shifts) > MAX_PICKERS:
            raise InputError(f"{self._sheet.path}: a crew has at most {MAX_PICKERS:,} pickers")
        if name := next((name for name, shift in shifts.items() if len(shift.breaks) > MAX_BREAKS), None):
            raise InputError(f"{self._sheet.path}: {quoted(name)} has over {MAX_BREAKS} breaks and gaps, the limit")
        return shifts

    def _around(self, clock: SiteClock, day: date, today: dict[str, Shift]) -> list[Shift]:
        """Choose each picker's shift among those of the day before, the day itself and the day after."""
        days = day - timedelta(1), day, day + timedelta(day < date.max)
        before, after = (self._shifts(self._duties_on(each), each) for each in days[::2])
        as_written = [self._shifts(self._duties_on(each), None) for each in days]
        shifts = []
        for name in self._names:
            if shift := _at_start(clock, before.get(name), today.get(name), after.get(name)):
                # Dates that change nothing are left off, so that a roster has one id with and without them.
                plain = (each[name] for each in as_written if name in each)
                shifts.append(next((x for x in plain if picker_at(x, clock) == picker_at(shift, clock)), shift))
        return shifts

    def _nobody(self, day: date | None) -> InputError:
        text = f"{self._sheet.path}: no one is at work"
        text += f" on {calendar.day_name[day.weekday()]}, {day}." if day else "."
        remedy = "Give another day in {start_time}, or a roster for that day." if day else ""
        worked = [duty.days for duty in self._duties if duty.work]
        if worked and all(date.min < days.first <= days.last < date.max for days in worked):
            first, last = min(days.first for days in worked), max(days.last for days in worked)
            text += f" Its shifts are on {first}." if first == last else f" Its shifts are from {first} to {last}."
            remedy += " If those are not the days of the shifts, give {column:crew.date=none}."
        return InputError(text, remedy, file=self._sheet.path.name)


def _at_start(clock: SiteClock, before: Shift | None, today: Shift | None, after: Shift | None) -> Shift | None:
    """Choose a picker's shift by the rule for a roster with no days, but among the shifts that there are."""
    now = clock.start_seconds

    def begins(shift: Shift) -> float:
        return clock.seconds(shift.begins) if shift.begins and shift.begins.day else math.inf

    def ends(shift: Shift) -> float:
        until = picker_at(shift, clock).until
        return begins(shift) + _USUAL_SHIFT if until is None else until

    def with_its_rest(shift: Shift, following: Shift | None) -> Shift:
        goes_on = following and shift.ends and 0 <= begins(following) - ends(shift) <= _LONGEST_GAP
        return joined([shift, following])[0] if following and goes_on else shift

    if before and before.begins and now < ends(before) and (before.ends or not today):
        return with_its_rest(before, today)
    is_long_over = not today or (today.begins and today.ends and ends(today) < now - LONG_OVER)
    if is_long_over and after and after.begins and ends(after) < now + DAY - LONG_OVER:
        return after
    return today and with_its_rest(today, after)
