"""One date, time of day or both, read whole or not at all."""

import contextlib
import functools
import re
from datetime import UTC, date, datetime, timedelta, timezone, tzinfo
from typing import NamedTuple
from zoneinfo import ZoneInfo

from ..headers.names import words
from .spellings import plainly
from .words import FILLERS, MONTHS, WEEKDAYS, ZONES

DAY, HOUR = 86_400, 3600
GIVE_THE_DATE_ORDER = "Give {date_order:dmy} or {date_order:mdy}."  # The remedy for a `DateOrderError`.
DATE_ORDERS = {"dmy": (2, 1, 0), "mdy": (2, 0, 1), "ymd": (0, 1, 2)}  # Where the year, month and day stand.
_EXCEL_EPOCH = date(1899, 12, 30)
_LONGEST = 120
_YEARS = range(1980, 2099)  # Systems write "no date" as 1900-01-01, 2099-12-31 and the like.
_THAI_YEARS = range(2540, 2599)  # Thai systems count from 543 BC.
_DAYS_OF_BARE_TIMES = (date.min, _EXCEL_EPOCH, date(1899, 12, 31), date(1900, 1, 1))  # Where a type must have a date.

_ISO = re.compile(r"20[0-8]\d-\d\d-\d\d[T ]\d\d:\d\d:\d\d(?:Z|[+-](?:0\d|1[0-2]):?\d\d)?", re.A)
_NONE = re.compile(  # 2958465 is a spreadsheet's 9999-12-31.
    r"(?:0+[-./]0+[-./]0+|0{8})[ t0:.z]*|0|9{6,8}|2958465(?:[.,]\d+)?|-|n/?a|nat|null|none|infinity", re.I
)
_SERIAL = re.compile(r"([3-7]\d{4}|0(?=,|\.(?![0-5]\d$)))(?:[.,](\d+))?", re.A)  # "0.30" is half past midnight.
_UNIX = re.compile(r"([12]\d{9})(?:(?:\d{3}){1,3}|\.\d+)?", re.A)
_COMPACT = re.compile(r"^((?:19|20)\d\d|[29]999|0001)(\d\d)(\d\d)(?:[t ]?(?=\d{4})|(?!\d))", re.A)
_FROM_THE_TIME_ON = re.compile(r"T?(?<!\d)\d{1,2}[:h]\d\d.*", re.DOTALL | re.I)
_NAMED_ZONE = re.compile(r"[ \[]([A-Z][A-Za-z]+(?:/[A-Z][A-Za-z_-]+){1,2})\]?$")
_HALF = r"[ap]\.? ?m\b\.?"
_UNIT = r"(?:uhr|uur|horas|heures|hours|hrs?|hs|min|h|u)\b\.?"
_OFFSET = r"(?P<sign>[+-])(?P<hours>\d\d?)(?::?(?P<minutes>\d\d))?(?![\d:./-])"
_BEFORE = r"(?:(?P<before>上午|早上|凌晨|中午|下午|晚上) ?)?"
_AFTER = rf"(?: ?(?P<half>{_HALF})| ?{_UNIT})?(?: ?\(?(?P<zone>{'|'.join(ZONES)})\b\)?)?(?: ?{_OFFSET})?"
_CLOCKS = [
    re.compile(_BEFORE + form + _AFTER, re.A)
    for form in (
        r"(?<![\d+])(?P<h>\d\d?)(?::|[hu]| h )(?P<m>\d\d)(?::(?P<s>\d\d(?:[.,]\d+)?))?(?!\d)",  # 14:30, 14h30
        r"(?<!\d)(?P<h>\d\d?)[点时](?:(?P<m>\d\d?|半)分?(?:(?P<s>\d\d?)秒)?)?",
        r"(?<![\d./-])(?P<h>\d\d?)\.(?P<m>\d\d)(?:\.(?P<s>\d\d))?(?![\d.])",  # 14.30
        rf"(?<![\d./-])(?P<h>\d\d?)(?= ?(?:{_HALF}|{_UNIT}))",  # 2 pm, 14 Uhr
        r"(?<![^ t])(?P<h>\d\d?)(?P<m>\d\d)(?P<s>\d\d)?(?= ?(?:$|[a-z]|[+-]\d\d:?\d\d$))",  # 1430
    )
]


class Moment(NamedTuple):
    """A date, a time of day or both, perhaps with a time zone.

    The ids of requests with a crew digest its `repr`, so renaming the class or a field would change them.
    """

    day: date | None
    clock: int | None  # Seconds since midnight.
    zone: tzinfo | None = None


class DateOrderError(ValueError):
    """A date can be read in several ways, since its day and month may change places."""

    def __init__(self, days: dict[str, date]) -> None:
        super().__init__(" or ".join(map(str, sorted(set(days.values())))))
        self.days = days


class NoDateError(ValueError):
    """A cell holds what systems write where there is no date, such as 9999-12-31 or 0000-00-00."""

    def __init__(self) -> None:
        super().__init__("what systems write for no date")


def read_moment(text: str, date_order: str | None = None) -> Moment:
    """Read a date, a time or both from a cell or a setting. A ValueError's text completes "which is ..."."""
    found = moment_readings(text)
    if date_order is None and len(set(found.values())) > 1:
        raise DateOrderError({order: each.day for order, each in found.items() if each.day})
    if date_order and date_order not in found:
        raise ValueError(f"no date in the order {date_order}")
    return found[date_order or next(iter(found))]


def moment_readings(text: str) -> dict[str, Moment]:
    """The moment under each order of day, month and year that gives one."""
    if _ISO.fullmatch(text):  # Only for speed: a year's history has a million of these.
        with contextlib.suppress(ValueError):
            at = datetime.fromisoformat(text)
            return dict.fromkeys(DATE_ORDERS, Moment(at.date(), HOUR * at.hour + 60 * at.minute + at.second, at.tzinfo))
    text = plainly(text) if len(text) <= _LONGEST else ""
    if _NONE.fullmatch(text):
        raise NoDateError
    found = dict.fromkeys(DATE_ORDERS, counted) if (counted := _counted(text)) else _written(text)
    if real := {order: each for order, each in found.items() if not each.day or each.day.year in _YEARS}:
        return real
    for day, clock, zone in found.values():
        if day in _DAYS_OF_BARE_TIMES and clock:
            return dict.fromkeys(DATE_ORDERS, Moment(None, clock, zone))
        if day and (day.year >= _YEARS.stop or (day.month, day.day) in ((1, 1), (12, 30), (12, 31))):
            raise NoDateError
    raise ValueError("no date or time that can be read whole; write it as 2027-03-04 14:30, or 14:30")


def stands_for_none(text: str) -> bool:
    """Whether this is what systems write where there is no date."""
    try:
        moment_readings(text)
    except ValueError as error:
        return isinstance(error, NoDateError)
    return False


def day_readings(text: str) -> dict[str, date]:
    """Read only the day, under each order that gives one. A time or a remark that cannot be read does no harm."""
    try:
        return {order: moment.day for order, moment in moment_readings(text).items() if moment.day}
    except ValueError:
        # Some programs write the year last, after the time.
        year = re.search(r":\d\d .*?(?<![-+])\b((?:19|20)\d\d)$", text[:_LONGEST])
        days = _dates(words(f"{without_time(text)} {year[1] if year else ''}")) if len(text) <= _LONGEST else {}
        return {order: day for order, day in days.items() if day.year in _YEARS}


def without_time(text: str) -> str:
    return _FROM_THE_TIME_ON.sub("", text).strip(" ,")


def time_of_day(seconds: int | None) -> str:
    """Write seconds since a midnight as 14:30."""
    hour, minute = divmod((seconds or 0) % DAY // 60, 60)
    return f"{hour:02}:{minute:02}"


def month_named(word: str) -> int | None:
    """Return the number of the month that a word names, in full or in short."""
    return next((number for number, names in enumerate(MONTHS, 1) if word.startswith(names)), None)


def _counted(text: str) -> Moment | None:
    """Read a moment given as a number: a spreadsheet's count of days, or Unix time."""
    if serial := _SERIAL.fullmatch(text):
        day = _EXCEL_EPOCH + timedelta(int(serial[1])) if int(serial[1]) else None
        return Moment(day, round(float(f"0.{serial[2]}") * DAY) if serial[2] else None)
    if unix := _UNIX.fullmatch(text):
        return Moment(datetime.fromtimestamp(int(unix[1]), UTC).date(), int(unix[1]) % DAY, UTC)
    return None


def _written(text: str) -> dict[str, Moment]:
    """Read a moment that is written out, under each order of day, month and year that gives one."""
    named = _NAMED_ZONE.search(text)
    text = _COMPACT.sub(r"\1-\2-\3 ", text[: named.start() if named else None].lower()).strip()
    text = re.sub(r"\b(?:12 )?noon\b", "12:00", text)
    if not named and ":" not in text and (days := _days(text)):
        return {order: Moment(day, None) for order, day in days.items()}
    for found in (each for pattern in _CLOCKS for each in pattern.finditer(text)):
        rest = f"{text[: found.start()]} {text[found.end() :]}"
        days = _days(rest)
        # Alone, 270113 or 31.02.27 is more likely a date than a time.
        is_clock = ":" in found[0] or not found.groupdict().get("s") or "秒" in found[0]
        if days or (is_clock and set(words(rest)) <= FILLERS and not rest.strip(" ,").startswith(("-", "+", "."))):
            clock = _clock(found)
            zone = _zone(found, clock, has_day=bool(days)) or (_zone_named(named[1]) if named else None)
            return {order: Moment(days.get(order), clock, zone) for order in days or DATE_ORDERS}
    return {}


@functools.lru_cache(maxsize=4096)
def _days(text: str) -> dict[str, date]:
    """Read a date under each order of day, month and year. Empty unless all of the text belongs to the date."""
    tokens = words(text)
    numbers = [token for token in tokens if token.isdigit()]
    others = [token for token in tokens if not (token.isdigit() or token in FILLERS or token in WEEKDAYS)]
    is_whole = not others if len(numbers) == 3 else len(others) <= 1 and all(map(month_named, others))
    if not is_whole or len(numbers) not in (2, 3) or re.search(r"\d:\d|\d ?am\b|\+", text):
        return {}
    return _dates(tokens)


def _dates(tokens: list[str]) -> dict[str, date]:
    """Make a date of the first numbers and any month's name, under each order that gives one."""
    numbers = [token for token in tokens if token.isascii() and token.isdigit()]
    months = list(filter(None, map(month_named, tokens)))
    if len(numbers) == 2 and months:
        day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
        # The last name counts, since a weekday such as "mardi" may look like a month.
        parts = dict.fromkeys(DATE_ORDERS, (year, str(months[-1]), day))
    elif len(numbers) < 3:
        parts = {}
    elif len(numbers[0]) == 4:
        parts = dict.fromkeys(DATE_ORDERS, (numbers[0], numbers[1], numbers[2]))
    else:
        parts = {order: (numbers[y], numbers[m], numbers[d]) for order, (y, m, d) in DATE_ORDERS.items()}
    days = {}
    for order, (year, month, day) in parts.items():
        with contextlib.suppress(ValueError, OverflowError):
            if len(year) in (2, 4) and len(day) < 4:  # In 01/01/0001, the 0001 is no day.
                days[order] = date(_year(year), int(month), int(day))
    return days


def _year(digits: str) -> int:
    number = int(digits)
    return number + 2000 if len(digits) == 2 else number - 543 if number in _THAI_YEARS else number


def _clock(found: re.Match[str]) -> int:
    parts = found.groupdict()
    hour, minute = int(parts["h"]), int((parts.get("m") or "0").replace("半", "30"))
    second = float((parts.get("s") or "0").replace(",", "."))
    half, before = parts["half"], parts["before"]
    if half:
        hour = hour % 12 + 12 * half.startswith("p") if hour <= 12 else 99
    elif before in ("上午", "早上", "凌晨"):
        hour = hour % 12 if hour <= 12 else 99
    elif before and hour < {"中午": 3, "下午": 12, "晚上": 13}[before]:
        hour += 24 if before == "晚上" and hour < 5 else 12
    if (hour, minute, second) > (24, 0, 0) or max(minute, second) >= 60:
        raise ValueError("no time of day")
    return HOUR * hour + 60 * minute + round(second)


def _zone(found: re.Match[str], clock: int, has_day: bool) -> tzinfo | None:
    if not found["sign"]:
        return timezone(timedelta(hours=ZONES[found["zone"]])) if found["zone"] else None
    offset = HOUR * int(found["hours"]) + 60 * int(found["minutes"] or 0)
    is_plain = not (found["zone"] or found.groupdict().get("s") or found.string[: found.start()].endswith("t"))
    # With a date, 03:05-04:00 is likely New York's; few sites are nine hours or more behind UTC.
    is_span = found["sign"] == "-" and is_plain and offset > clock and (offset >= 9 * HOUR or not has_day)
    if is_span or offset > (12 if found["sign"] == "-" else 14) * HOUR:
        raise ValueError("a span of time, or no offset; give one time, such as 14:30 or 2027-03-04T14:30-05:00")
    return timezone(timedelta(seconds=offset if found["sign"] == "+" else -offset))


def _zone_named(name: str) -> tzinfo:
    try:
        return ZoneInfo(name.title().replace("Us/", "US/") if name.isupper() else name)
    except (KeyError, ValueError, OSError):
        raise ValueError("in a time zone that this machine does not know; give an offset, such as -05:00") from None
