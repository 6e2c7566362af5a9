"""A picker's hours by the clock, and those hours on the day of a plan."""

import math
from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from typing import NamedTuple

from ...schemas import Picker
from ...schemas.errors import quoted
from ...schemas.limits import MAX_BREAKS
from ..notes import InputError
from ..times.moments import DAY, HOUR, Moment, time_of_day
from ..times.site_clock import SiteClock

Span = tuple[Moment, Moment]

_LONGEST_SHIFT, _LONGEST_BREAK = 16 * HOUR, 8 * HOUR  # Anything longer is a slip, such as 9 to 5 for 9 to 17.
LONG_OVER = 6 * HOUR  # A shift that ended so long before the start is the next day's.


class Shift(NamedTuple):
    """One picker's hours and breaks. The moments have a time of day, and mostly no date.

    The ids of requests digest its `repr`, so renaming the class or a field would change them.
    """

    name: str
    begins: Moment | None
    ends: Moment | None
    breaks: list[Span]


def checked(shift: Shift) -> Shift:
    """Return the shift, or raise ValueError if its times contradict each other."""
    if len(shift.breaks) > MAX_BREAKS:
        raise ValueError(f"a picker has at most {MAX_BREAKS} breaks")
    name, begins, ends = quoted(shift.name), shift.begins, shift.ends
    if begins and ends:
        _check_length(f"the shift of {name}", begins, ends, _LONGEST_SHIFT)
    for span in shift.breaks:
        _check_length(f"a break of {name}", *span, _LONGEST_BREAK)
    for pause, _ in shift.breaks:
        # A break near the shift is harmless: the picker is back from a route after it, or leaves early today.
        if begins and ends and not (pause.day or begins.day):
            is_outside = length_of(begins, pause) > length_of(begins, ends)
            if is_outside and min(length_of(pause, begins), length_of(ends, pause)) > LONG_OVER:
                hours = f"at {time_of_day(pause.clock)} is far from the shift, {_worded(begins, ends)}"
                raise ValueError(f"the break of {name} {hours}. Use the 24-hour clock, or am and pm")
    return shift


def _check_length(what: str, begins: Moment, ends: Moment, longest: int) -> None:
    if begins.day and ends.day:
        if _seconds_between(begins, ends) < 0:
            raise ValueError(f"{what} ends before it begins")
    elif length_of(begins, ends) > longest:
        hours = f"from {_worded(begins, ends)} would last over {longest // HOUR} hours"
        raise ValueError(f"{what} {hours}. Use the 24-hour clock, am and pm, or dates")


def _worded(begins: Moment, ends: Moment) -> str:
    return f"{time_of_day(begins.clock)} to {time_of_day(ends.clock)}"


def dated(shift: Shift, day: date) -> Shift:
    """Return the shift as it is worked when it begins on this day. Dates of its own stay."""
    begins, ends = shift.begins, shift.ends
    if begins is None or begins.day or (ends and ends.day):
        return shift
    if ends:
        nights = ((begins.clock or 0) + length_of(begins, ends) - (ends.clock or 0)) // DAY
        ends = ends._replace(day=date.fromordinal(min(day.toordinal() + nights, date.max.toordinal())))
    return shift._replace(begins=begins._replace(day=day), ends=ends)


def first_day(shift: Shift) -> date | None:
    """Return the day on which a shift begins, if its times have dates."""
    begins, ends = shift.begins, shift.ends
    if begins and ends and ends.day and not begins.day:
        return ends.day - timedelta((begins.clock or 0) > (ends.clock or 0))
    return begins.day if begins else None


def joined(parts: Sequence[Shift]) -> tuple[Shift, bool]:
    """Make one shift of a picker's several, with the gaps as breaks. Also say whether any of them overlap."""
    if len(parts) == 1:
        return parts[0], False
    origin = first_start(parts)
    first, *rest = sorted(parts, key=lambda part: _extent(part, origin))
    last, breaks, overlap = first, [*first.breaks], False
    for part in rest:
        (begins, ends), (_, reached) = _extent(part, origin), _extent(last, origin)
        overlap |= begins < reached
        breaks += [(last.ends, part.begins)] if last.ends and part.begins and begins > reached else []
        breaks += part.breaks
        last = part if ends > reached else last
    return Shift(first.name, first.begins, last.ends, list(dict.fromkeys(breaks))), overlap


def without(shift: Shift, absence: Shift | None) -> Shift | None:
    """Take an absence out of a shift, as a break. None if nothing is left, as where the absence has no hours."""
    if not (absence and absence.begins and absence.ends and length_of(absence.begins, absence.ends)):
        return None
    origin = first_start([shift, absence])
    (begins, ends), (leaves, returns) = _extent(shift, origin), _extent(absence, origin)
    if leaves <= begins and ends <= returns:
        return None
    return shift._replace(breaks=[*shift.breaks, (absence.begins, absence.ends)])


def _extent(shift: Shift, origin: Moment | None) -> tuple[float, float]:
    """Return a shift's start and end, in seconds after the first start of those with which it is compared."""
    if origin and shift.begins:
        begins = _seconds_between(origin, shift.begins)
        return begins, begins + _seconds_between(shift.begins, shift.ends) if shift.ends else math.inf
    return -math.inf, _seconds_between(origin or Moment(None, 0), shift.ends) if shift.ends else math.inf


def break_in_the_middle(begins: Moment, ends: Moment, seconds: int) -> Span:
    """Place a break of this length halfway through these hours."""
    middle = (begins.clock or 0) + max(length_of(begins, ends) - seconds, 0) // 120 * 60
    return Moment(None, middle % DAY, begins.zone), Moment(None, (middle + seconds) % DAY, begins.zone)


def first_start(crew: Iterable[Shift]) -> Moment | None:
    """Find when the first picker begins. With no dates, that is the start after the longest gap between starts."""
    starts = [shift.begins for shift in crew if shift.begins]
    if dated := [each for each in starts if each.day]:
        return min(dated, key=lambda each: (each.day, each.clock))
    starts = sorted({each.clock or 0: each for each in starts}.values(), key=lambda each: each.clock or 0)
    return max(enumerate(starts), key=lambda each: length_of(starts[each[0] - 1], each[1]))[1] if starts else None


def pickers_at(crew: Iterable[Shift], clock: SiteClock) -> list[Picker]:
    """The crew from the clock's start on. Each works the shift that is under way then, or else that day's."""
    return [picker_at(shift, clock) for shift in crew]


def picker_at(shift: Shift, clock: SiteClock) -> Picker:
    """Put one picker's hours on the clock, from its start on."""
    moments = [shift.begins, shift.ends, *(moment for span in shift.breaks for moment in span)]
    if clock.day is None and any(moment and moment.day for moment in moments):
        text = f"the times of {quoted(shift.name)} have dates."
        raise InputError(text, "Give {start_time} with a date too.", setting="crew")
    if clock.zone is None and any(moment and moment.zone for moment in moments):
        text = f"the times of {quoted(shift.name)} have an offset."
        raise InputError(text, "Give {start_time} with one too.", setting="crew")
    begins, ends = _hours_on_the_day(shift, clock)
    free = max(begins, clock.start_seconds)
    spans = sorted(_break_after(free, span, clock) for span in shift.breaks)
    breaks = [(float(first), float(last)) for first, last in spans if last > free and (ends is None or first < ends)]
    return Picker(shift.name, float(free), None if ends is None else float(ends), breaks)


def _hours_on_the_day(shift: Shift, clock: SiteClock) -> tuple[int, int | None]:
    now, begins, ends = clock.start_seconds, shift.begins, shift.ends
    if begins is None:
        return now, ends and clock.seconds(ends)
    if ends is None:
        return _on_day(begins, clock, 0), None
    if begins.day or ends.day:
        length = length_of(begins, ends)
        first = clock.seconds(begins) if begins.day else clock.seconds(ends) - length
        return first, clock.seconds(ends) if ends.day else first + length
    overnight = is_overnight(begins, ends)
    before, today, after = ((_on_day(begins, clock, day), _on_day(ends, clock, day + overnight)) for day in (-1, 0, 1))
    return before if now < before[1] else after if today[1] < now - LONG_OVER else today


def _break_after(free: int, span: Span, clock: SiteClock) -> tuple[int, int]:
    """Return the start and end of the break's first occurrence that is not over by `free`."""
    begins, ends = span
    length = clock.seconds(ends) - clock.seconds(begins) if begins.day and ends.day else length_of(begins, ends)
    days = (free - clock.start_seconds) // DAY
    starts = [_on_day(begins, clock, days + day) for day in (-1, 0, 1, 2)]
    first = next((each for each in starts if each + length > free), starts[0])
    return first, first + length


def _on_day(moment: Moment, clock: SiteClock, days_later: int) -> int:
    at_midnight = clock._replace(start=0)
    shift = clock.offset - at_midnight.offset
    if moment.day is None:
        moment = moment._replace(clock=(moment.clock or 0) + DAY * (days_later + 1))
        if clock.day is None:
            return at_midnight.seconds(moment) - DAY
        moment = moment._replace(day=clock.day - timedelta(1))
    return at_midnight.seconds(moment) + shift


def length_of(begins: Moment, ends: Moment) -> int:
    """Return the seconds from one time of day to the next such other, whatever their dates."""
    return ((ends.clock or 0) - (begins.clock or 0)) % DAY


def is_overnight(begins: Moment, ends: Moment) -> bool:
    return (begins.clock or 0) + length_of(begins, ends) > (ends.clock or 0)


def _seconds_between(earlier: Moment, later: Moment) -> int:
    if earlier.day and later.day:
        return (later.day - earlier.day).days * DAY + (later.clock or 0) - (earlier.clock or 0)
    return length_of(earlier, later)
