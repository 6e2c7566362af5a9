"""A plan's times as people read them."""

import math
from datetime import UTC, datetime

_UNIX_FROM = 10**8


def clock(seconds: float) -> str:
    """Format seconds as a date and time if they are Unix time, or else as time since a midnight or a start."""
    if seconds > _UNIX_FROM:
        return datetime.fromtimestamp(round(seconds), UTC).strftime("%Y-%m-%d %H:%M:%S")
    minutes, second = divmod(abs(round(seconds)), 60)
    return f"{'-' * (seconds < 0)}{minutes // 60:02}:{minutes % 60:02}:{second:02}"


def day_of(seconds: float) -> str:
    """The date of a time, or nothing on a clock that has no dates."""
    return clock(seconds)[:10] if seconds > _UNIX_FROM else ""


def short_clock(seconds: float, day: str) -> str:
    """A time without its seconds where they are zero, and without its date where that is `day`."""
    return clock(seconds).removesuffix(":00").removeprefix(f"{day} ")


def span(seconds: float) -> str:
    """Format a duration, such as "45 s" or "2 h 05 min"."""
    minutes = round(seconds / 60)
    if seconds < 90:
        return f"{math.ceil(seconds)} s"
    return f"{minutes} min" if minutes < 90 else f"{minutes // 60} h {minutes % 60:02} min"
