"""A plan's times as people read them."""

import math
from datetime import datetime, timedelta

_EPOCH = datetime(1970, 1, 1)
_UNIX_FROM = 10**8  # Either side of zero. Nearer times are on a clock that has no dates.
_FIRST, _LAST = ((each - _EPOCH) // timedelta(seconds=1) for each in (datetime.min, datetime.max))
_MOST_HOURS = 100  # A longer span is given in days.


def _has_a_date(seconds: float) -> bool:
    return abs(seconds) > _UNIX_FROM and _FIRST <= seconds <= _LAST


def clock(seconds: float) -> str:
    """Format seconds as a date and time if they are Unix time, or else as time since a midnight or a start."""
    if _has_a_date(seconds):
        return (_EPOCH + timedelta(seconds=round(seconds))).isoformat(" ")
    minutes, second = divmod(abs(round(seconds)), 60)
    return f"{'-' * (seconds < 0)}{minutes // 60:02}:{minutes % 60:02}:{second:02}"


def day_of(seconds: float) -> str:
    """The date of a time, or nothing on a clock that has no dates."""
    return clock(seconds)[:10] if _has_a_date(seconds) else ""


def short_clock(seconds: float, day: str) -> str:
    """A time without its seconds where they are zero, and without its date where that is `day`."""
    return clock(seconds).removesuffix(":00").removeprefix(f"{day} ")


def span(seconds: float) -> str:
    """Format a duration, such as "45 s" or "2 h 05 min"."""
    minutes = round(seconds / 60)
    if seconds < 90:
        return f"{math.ceil(seconds)} s"
    if minutes >= 60 * _MOST_HOURS:
        return f"{minutes // (24 * 60):,} days"
    return f"{minutes} min" if minutes < 90 else f"{minutes // 60} h {minutes % 60:02} min"
