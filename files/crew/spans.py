"""Times of day and spans of time, as people type them in a roster."""

import re

from ..times.moments import DAY, HOUR, Moment, read_moment
from .shifts import Span

_LONGEST = 500
_BLANKS = ("", "-", "\u2013", "\u2014", "none", "no", "n/a", "now")
_BETWEEN_SPANS = re.compile(r"[;,|&\n]| and | und | et | / |(?<=:\d\d)(?:/| (?=\d\d?:\d\d ?[-\u2013]))")
_WITHIN_A_SPAN = re.compile(r"[-\u2013\u2014~]| (?:to|till|until|bis|à|a|tot) ")
_WITH_MINUTES = re.compile(r"(.+?) ?(?:\+|\(|for | ) ?(\d{1,3}) ?min(?:s|utes)?\.?\)?")
_HALF = re.compile(r"[ap]\.? ?m\.?$")


def is_blank(text: str) -> bool:
    return text.casefold() in _BLANKS


def read_time(text: str, date_order: str | None = None) -> Moment:
    """A time of day, perhaps with a date. A bare 6 is 06:00. A ValueError's text completes "which is ..."."""
    text = "24:00" if text.casefold() == "midnight" else text
    moment = read_moment(f"{text}:00" if re.fullmatch(r"\d\d?", text) else text, date_order)
    if moment.clock is None:
        raise ValueError("a date with no time of day; write it as 14:30, or 2027-03-04 14:30")
    return moment


def read_spans(text: str, date_order: str | None = None) -> list[Span]:
    """Read spans of time, such as "9:00-9:15; 12 to 12.30 pm; 15:00 (10 min)"."""
    if len(text) > _LONGEST:
        raise ValueError(f"longer than {_LONGEST} characters")
    parts = [] if is_blank(text) else map(str.strip, _BETWEEN_SPANS.split(text.lower()))
    return [_span(part, date_order) for part in parts if part]


def _span(text: str, date_order: str | None) -> Span:
    if lasting := _WITH_MINUTES.fullmatch(text):
        try:
            begins = read_time(lasting[1], date_order)
            return begins, begins._replace(clock=(begins.clock or 0) + 60 * int(lasting[2]))
        except ValueError:
            pass
    for dash in _WITHIN_A_SPAN.finditer(text):
        first, last = text[: dash.start()].strip(), text[dash.end() :].strip()
        try:
            begins, ends = read_time(first, date_order), read_time(last, date_order)
        except ValueError:
            continue
        length = ((ends.clock or 0) - (begins.clock or 0)) % DAY
        if _HALF.search(last) and not _HALF.search(first) and length > 12 * HOUR:  # As in 1-1:30 pm.
            begins = begins._replace(clock=((begins.clock or 0) + 12 * HOUR) % DAY)
        return begins, ends
    raise ValueError("no span of time; write it as 12:00-12:30, with a semicolon between several")
