"""The days for which a roster's row or column holds: a date, perhaps with no year, or days of the week."""

import contextlib
import functools
import re
from collections.abc import Collection, Iterable
from datetime import date, timedelta
from typing import NamedTuple

from ...schemas.errors import quoted
from ..headers.names import plain, words
from ..notes import InputError
from ..settings import Settings
from ..sheets.sheet import Sheet
from ..times.moments import moment_readings, read_moment
from .words import BETWEEN_DAYS, SETS_OF_DAYS, THROUGH, WEEKS

WHOLE_WEEK = frozenset(range(7))
_LONGEST = 80
_LEAP_YEAR = 2028  # Stands in where a date has no year.
_NEAR_DAYS = 7
_WORD = re.compile(r"(?<!\w)[^\W\d_]+")
_IN_CHINESE = re.compile("(?:周|週|星期|礼拜)([一二三四五六日天])")
_DASH = re.compile(r"[-\u2013\u2014~]|\bt/m\b|\.\.")
_LIKE_HOURS = re.compile(r"[\d.:]+ ?[-\u2013] ?[\d.:]+")


class Workdays(NamedTuple):
    """The days that meet all of these conditions. With none, that is every day."""

    weekdays: frozenset[int] = WHOLE_WEEK
    first: date = date.min
    last: date = date.max
    month: int | None = None
    day_of_month: int | None = None

    def include(self, day: date) -> bool:
        is_on_the_date = self.month in (None, day.month) and self.day_of_month in (None, day.day)
        return is_on_the_date and self.first <= day <= self.last and day.weekday() in self.weekdays

    def within(self, other: "Workdays") -> "Workdays":
        """Return the days that are among the other's too."""
        period = max(self.first, other.first), min(self.last, other.last)
        with_no_year = self.month or other.month, self.day_of_month or other.day_of_month
        return Workdays(self.weekdays & other.weekdays, *period, *with_no_year)


EVERY_DAY = Workdays()
ByOrder = dict[str, Workdays]  # By the order of day, month and year.
_ORDERS = ("dmy", "mdy", "ymd")


class DayReader:
    """Reads one roster's days. What a cell leaves open, the other cells or the settings settle."""

    def __init__(self, sheet: Sheet, texts: Collection[str], times: Iterable[str], settings: Settings) -> None:
        """Take all the texts that name days, and all the times, which may have dates too."""
        tokens = {token for text in texts for token in words(_with_plain_weekdays(text[:_LONGEST]))}
        language = max(range(len(WEEKS)), key=lambda each: sum(_weekday(x, each) is not None for x in tokens))
        has_weekdays = any(_weekday(token, language) is not None for token in tokens - {"mar"})
        self._found = {text: _readings(text, language, has_weekdays) or _any_readings(text) for text in texts}
        dated = {text: found for text in times if (found := _whole_dates(text))}
        self.date_order = settings.date_order or _date_order(sheet, self._found | dated, settings.start_time)

    def read(self, text: str) -> Workdays:
        """Read one of the texts. A ValueError's text completes "which is ..."."""
        found = self._found[text]
        if len(set(found.values())) == 1 and not self.date_order:
            return next(iter(found.values()))
        if self.date_order in found:
            return found[self.date_order]
        raise ValueError("no day that can be read like the others; write it as 2027-03-04, Thu or Mon-Fri")


def names_days(text: str) -> bool:
    """Whether the text is a date or days of the week, in any language. A bare number is neither."""
    return not (len(text) <= 2 and text.isdigit()) and bool(_any_readings(text))


@functools.lru_cache(maxsize=4096)
def _any_readings(text: str) -> ByOrder:
    tokens = words(_with_plain_weekdays(text[:_LONGEST]))
    languages = [each for each in range(len(WEEKS)) if any(_weekday(x, each) is not None for x in tokens)]
    return next(filter(None, (_readings(text, language, False) for language in languages or [0])), {})


def _readings(text: str, language: int, may_mar_be_tuesday: bool) -> ByOrder:
    if len(text) > _LONGEST:
        return {}
    text = _with_plain_weekdays(text)
    if not re.search(r"\d", text):
        weekdays = _weekdays(text, language)
        return dict.fromkeys(_ORDERS, Workdays(weekdays)) if weekdays else {}
    for word in sorted(_WORD.finditer(text), key=lambda each: plain(each[0]) == "mar"):
        rest = f"{text[: word.start()]} {text[word.end() :]}".strip(" ,.()-\n")
        is_march = plain(word[0]) == "mar" and not (may_mar_be_tuesday and word.start() == 0)
        if (weekday := _weekday(plain(word[0]), language)) is not None and not is_march:
            found = _dates(rest)
            on_it = {order: each.within(Workdays(frozenset([weekday]))) for order, each in found.items()}
            if dated := {order: each for order, each in found.items() if each.first == each.last}:
                return {order: each for order, each in dated.items() if each.first.weekday() == weekday} or dated
            return on_it
    return {} if _LIKE_HOURS.fullmatch(text) else _dates(text)


def _with_plain_weekdays(text: str) -> str:
    text = _IN_CHINESE.sub(lambda found: f" {WEEKS[0][min('一二三四五六日天'.index(found[1]), 6)][0]} ", text)
    return re.sub(r"(?i)[- ]feira", "", text).strip()


def _weekday(token: str, language: int) -> int | None:
    return _spellings(language).get(token)


@functools.cache
def _spellings(language: int) -> dict[str, int | None]:
    """Map each way to write a weekday to its number; or to None, if it fits two."""
    numbers: dict[str, int | None] = {}
    for number, (name, *other_forms) in enumerate(WEEKS[language]):
        for spelling in (*(name[:size] for size in range(2, len(name) + 1)), *other_forms):
            numbers[spelling] = None if spelling in numbers else number
    return numbers


def _weekdays(text: str, language: int) -> frozenset[int]:
    """Read days of the week, such as "Mon-Wed, Sat". Empty unless all of the text belongs to them."""
    if plain(text) in SETS_OF_DAYS:
        return frozenset(SETS_OF_DAYS[plain(text)])
    is_a_list = len(_DASH.findall(text)) > 1 and not re.search("[,;&+]", text)  # As in Mon-Wed-Fri.
    days: list[int] = []
    is_a_range = False
    for token in words(_DASH.sub(" " if is_a_list else " to ", text).lower()):
        if (day := _weekday(token, language)) is not None:
            days += [(days[-1] + step) % 7 for step in range((day - days[-1]) % 7)] if is_a_range else []
            days.append(day)
            is_a_range = False
        elif token in THROUGH and days:
            is_a_range = True
        elif token not in BETWEEN_DAYS:
            return frozenset()
    return frozenset(() if is_a_range else days)


def _dates(text: str) -> ByOrder:
    """Read a date that may lack its year, or its month too."""
    if day := re.fullmatch(r"([0-2]?\d|3[01])(?:\.|st|nd|rd|th|日)?", text, re.I):
        return dict.fromkeys(_ORDERS, Workdays(day_of_month=int(day[1])))
    if ":" in text or (whole := _whole_dates(text)):
        return _whole_dates(text)
    whole = _whole_dates(f"{text.rstrip('.')} {_LEAP_YEAR}")
    return {order: Workdays(month=each.first.month, day_of_month=each.first.day) for order, each in whole.items()}


def _whole_dates(text: str) -> ByOrder:
    try:
        return {order: Workdays(first=x.day, last=x.day) for order, x in moment_readings(text).items() if x.day}
    except ValueError:
        return {}


def _date_order(sheet: Sheet, found: dict[str, ByOrder], start_time: str | None) -> str | None:
    """Find the order of day and month that fits every date; or else makes a run of days; or else fits the start."""
    found = {text: each for text, each in found.items() if each}
    orders = [order for order in _ORDERS if all(order in each for each in found.values())]
    order_of = {tuple(each[order] for each in found.values()): order for order in reversed(orders)}
    if len(order_of) <= 1:
        return next(iter(order_of.values()), None)
    near: list[date] = []
    with contextlib.suppress(ValueError, OverflowError):  # A bad start is reported where it is used.
        start = read_moment(start_time or "").day
        near = [start + timedelta(step) for step in range(-_NEAR_DAYS, _NEAR_DAYS + 1)] if start else []
    example = next(text for text, each in found.items() if len({each[order] for order in orders}) > 1)
    runs = [days for days in order_of if _is_a_run(days)]
    at_start = [days for days in order_of if any(x.include(day) for x in days if _a_date(x) for day in near)]
    for fitting, reason in ((runs, "makes the days follow each other"), (at_start, "fits the start")):
        if len(fitting) == 1:
            order = order_of[fitting[0]]
            text = f"{sheet.path.name}: {quoted(example)} is read in the order {order}, which {reason}."
            sheet.note("date_order", text, "{date_order} chooses otherwise.")
            return order
    text = f"{sheet.path}: in {quoted(example)}, the day and the month may change places."
    raise InputError(text, "Give {date_order:dmy} or {date_order:mdy}.", file=sheet.path.name)


def _a_date(days: Workdays) -> date | None:
    if days.month and days.day_of_month:
        return date(_LEAP_YEAR, days.month, days.day_of_month)
    return days.first if days.first == days.last else None


def _is_a_run(days: Iterable[Workdays]) -> bool:
    dates = set(filter(None, map(_a_date, days)))
    return len(dates) > 1 and (max(dates) - min(dates)).days < len(dates) + _NEAR_DAYS
