"""The days for which a roster's row or column holds: a date, perhaps with no year, or days of the week."""

import contextlib
import functools
import re
from collections.abc import Collection, Iterable
from datetime import date, timedelta
from typing import NamedTuple

from ...schemas.errors import quoted
from ..headers.names import plain
from ..notes import InputError
from ..settings import Settings
from ..sheets.sheet import Sheet
from ..times.moments import DATE_ORDERS, GIVE_THE_DATE_ORDER, moment_readings, read_moment
from .weekdays import read_weekdays, spellings, weekdays_by_language, with_plain_weekdays

WHOLE_WEEK = frozenset(range(7))
_LONGEST = 80
_LEAP_YEAR = 2028  # Stands in where a date has no year.
_NEAR_DAYS = 7
_WORD = re.compile(r"(?<!\w)[^\W\d_]+")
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


class DayReader:
    """Reads one roster's days. What a cell leaves open, the other cells or the settings settle."""

    def __init__(self, sheet: Sheet, texts: Collection[str], times: Iterable[str], settings: Settings) -> None:
        """Take all the texts that name days, and all the times, which may have dates too."""
        weekdays = weekdays_by_language(text[:_LONGEST] for text in texts)
        language = max(weekdays, key=lambda each: len(weekdays[each]), default=0)  # Of equals, the first.
        has_weekdays = bool(weekdays.get(language, set()) - {"mar"})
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
    languages = list(weekdays_by_language([text[:_LONGEST]])) or [0]
    return next(filter(None, (_readings(text, language, False) for language in languages)), {})


def _readings(text: str, language: int, may_mar_be_tuesday: bool) -> ByOrder:
    if len(text) > _LONGEST:
        return {}
    text = with_plain_weekdays(text)
    if not re.search(r"\d", text):
        weekdays = read_weekdays(text, language)
        return dict.fromkeys(DATE_ORDERS, Workdays(weekdays)) if weekdays else {}
    for word in sorted(_WORD.finditer(text), key=lambda each: plain(each[0]) == "mar"):
        rest = f"{text[: word.start()]} {text[word.end() :]}".strip(" ,.()-\n")
        is_march = plain(word[0]) == "mar" and not (may_mar_be_tuesday and word.start() == 0)
        if (weekday := spellings(language).get(plain(word[0]))) is not None and not is_march:
            found = _dates(rest)
            if dated := {order: each for order, each in found.items() if each.first == each.last}:
                return {order: each for order, each in dated.items() if each.first.weekday() == weekday} or dated
            return {order: each.within(Workdays(frozenset([weekday]))) for order, each in found.items()}
    return {} if _LIKE_HOURS.fullmatch(text) else _dates(text)


def _dates(text: str) -> ByOrder:
    """Read a date that may lack its year, or its month too."""
    if day := re.fullmatch(r"([0-2]?\d|3[01])(?:\.|st|nd|rd|th|日)?", text, re.I):
        return dict.fromkeys(DATE_ORDERS, Workdays(day_of_month=int(day[1])))
    if (whole := _whole_dates(text)) or ":" in text:
        return whole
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
    orders = [order for order in DATE_ORDERS if all(order in each for each in found.values())]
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
    raise InputError(text, GIVE_THE_DATE_ORDER, file=sheet.path.name)


def _a_date(days: Workdays) -> date | None:
    if days.month and days.day_of_month:
        return date(_LEAP_YEAR, days.month, days.day_of_month)
    return days.first if days.first == days.last else None


def _is_a_run(days: Iterable[Workdays]) -> bool:
    dates = set(filter(None, map(_a_date, days)))
    return len(dates) > 1 and (max(dates) - min(dates)).days < len(dates) + _NEAR_DAYS
