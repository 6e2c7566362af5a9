"""Times of day, spans and lengths of time, as people type them in a roster."""

import contextlib
import functools
import re

from ..headers.names import mentions
from ..times.moments import DAY, HOUR, Moment, read_moment
from .shifts import Span, length_of

_LONGEST = 500
_LONGEST_BREAK = 4 * HOUR  # A greater length is likelier a time of day, as 1200 is.
_NOTHING = re.compile(r"[-\u2013\u2014_/.: ]*|none|no|n/a|null|nan|nat", re.I)
_BETWEEN_SPANS = re.compile(r"[;,|&\n]| and | und | et | / |(?<=:\d\d)(?:/| (?=\d\d?:\d\d ?[-\u2013]))")
_WITHIN_A_SPAN = re.compile(r"[-\u2013\u2014~]| (?:to|till|until|bis|à|a las|a|às|até|hasta|alle|do|tot) ")
_WITH_MINUTES = re.compile(r"(.+?) ?(?:\+|\(|for | ) ?(\d{1,3}) ?min(?:s|utes)?\.?\)?")
_HALF = re.compile(r"[ap]\.? ?m\.?$")
_NEXT_DAY = re.compile(r" ?\(?\+1\)?$")
# Words before or after hours, as in "Early 6-14" and "06:00-14:00 (Packing)".
_LABELLED = re.compile(r"(\D*?)[\s:(]*(\d.*\d(?: ?(?:[ap]\.?m?|h|uhr)\b\.?)?)[\s)]*(\D*)", re.I | re.S)
_LENGTH = re.compile(
    r"(?:(?P<times>\d) ?[x\u00d7*] ?)?(?:(?P<h>\d)(?::| ?h[a-z]* ?)(?P<m>\d\d?)(?::00)?|(?P<number>\d*[.,]?\d+))"
    r" ?(?P<words>\D*)"
)
_NO_LENGTH = re.compile(r"[ap]\.?m|uhr|e-?$")  # After the number of a time of day, or in 3E+01.
_HOURS = ("h", "std", "stund", "uur", "ore", "godz", "小时")


def is_blank(text: str) -> bool:
    return is_nothing(text) or text.casefold() == "now"


def is_nothing(text: str) -> bool:
    """Whether a cell is empty, or has only a dash or the like."""
    return bool(_NOTHING.fullmatch(text))


@functools.lru_cache(maxsize=4096)
def read_time(text: str, date_order: str | None = None) -> Moment:
    """A time of day, perhaps with a date. A bare 6 is 06:00. A ValueError's text completes "which is ..."."""
    text = "24:00" if text.casefold() == "midnight" else text
    text = re.sub(r"(?i)(?<=\d)([ap])$", r"\1m", _NEXT_DAY.sub("", text) if len(text) < 12 else text)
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


@functools.lru_cache(maxsize=4096)
def read_hours(text: str, date_order: str | None = None) -> tuple[list[Span], str]:
    """Read a shift's spans, and any words that stand with them. There are no spans in a code such as "Early"."""
    with contextlib.suppress(ValueError):
        return read_spans(text, date_order), ""
    if len(text) <= _LONGEST and (found := _LABELLED.fullmatch(text)):
        with contextlib.suppress(ValueError):
            return read_spans(found[2], date_order), f"{found[1]} {found[3]}".strip()
    return [], text


def has_hours(text: str) -> bool:
    return any(read_hours(text, order)[0] for order in ("dmy", "mdy"))


def read_length(text: str, header: str) -> int | None:
    """Read the seconds of a break that has no time, such as 30, 0:30, 0.5 or "2 x 15 min". None for anything else."""
    if len(text) > _LONGEST:
        return None
    found = [_LENGTH.fullmatch(re.sub(r"^0(?=\d:)", "", part.strip())) for part in re.split("[+;/&]", text.lower())]
    seconds = [_seconds(each, header) for each in found if each and not _NO_LENGTH.match(each["words"])]
    return sum(seconds) if len(seconds) == len(found) and sum(seconds) <= _LONGEST_BREAK else None


def _seconds(length: re.Match[str], header: str) -> int:
    if length["h"]:
        return int(length["times"] or 1) * (HOUR * int(length["h"]) + 60 * int(length["m"]))
    number = min(float(length["number"].replace(",", ".")), DAY)
    unit = length["words"] or header
    is_in_hours = not mentions(unit, ["min", "分"]) and (mentions(unit, _HOURS) or number <= 2)
    return int(length["times"] or 1) * round(number * (HOUR if is_in_hours else 60))


def _span(text: str, date_order: str | None) -> Span:
    if lasting := _WITH_MINUTES.fullmatch(text):
        with contextlib.suppress(ValueError):
            begins = read_time(lasting[1], date_order)
            return begins, begins._replace(clock=(begins.clock or 0) + 60 * int(lasting[2]))
    for dash in _WITHIN_A_SPAN.finditer(text):
        first, last = text[: dash.start()].strip(), text[dash.end() :].strip()
        try:
            begins, ends = read_time(first, date_order), read_time(last, date_order)
        except ValueError:
            continue
        if _HALF.search(last) and not _HALF.search(first) and length_of(begins, ends) > 12 * HOUR:  # As in 1-1:30 pm.
            begins = begins._replace(clock=((begins.clock or 0) + 12 * HOUR) % DAY)
        return begins, ends
    raise ValueError("no span of time; write it as 12:00-12:30, with a semicolon between several")
