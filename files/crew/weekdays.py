"""Days of the week, as rosters write them.

As "Do" and "Ma" are other days in other languages, they are read in one language, given by its place in `WEEKS`.
"""

import functools
import re
from collections.abc import Iterable

from ..headers.names import plain, words
from ..times.words import WEEKS
from .words import BETWEEN_DAYS, OFF, SETS_OF_DAYS, THROUGH

SHORT_NAMES = [name[:3].title() for name, *_ in WEEKS[0]]
_IN_CHINESE = re.compile("(?:周|週|星期|礼拜)([一二三四五六日天])")
_DASH = re.compile(r"[-\u2013\u2014~]|\bt/m\b|\.\.")


def with_plain_weekdays(text: str) -> str:
    """Make one word of each weekday that has several, as in Chinese and Portuguese."""
    text = _IN_CHINESE.sub(lambda found: f" {SHORT_NAMES[min('一二三四五六日天'.index(found[1]), 6)]} ", text)
    return re.sub(r"(?i)[- ]feira", "", text).strip()


@functools.cache
def spellings(language: int) -> dict[str, int]:
    """Map each way to write a weekday to its number. A name may be a plural, or cut to two letters or more."""
    numbers: dict[str, set[int]] = {}
    for number, (name, *other_forms) in enumerate(WEEKS[language]):
        for spelling in (*(f"{name}s"[:size] for size in range(2, len(name) + 2)), *other_forms):
            numbers.setdefault(spelling, set()).add(number)
    # "Frei" is a day off, and no Friday.
    return {spelling: days.pop() for spelling, days in numbers.items() if len(days) == 1 and spelling not in OFF}


def weekdays_by_language(texts: Iterable[str]) -> dict[int, set[str]]:
    """Find the words of these texts that are weekdays, in each language that has any."""
    tokens = {token for text in texts for token in words(with_plain_weekdays(text))}
    return {language: found for language in range(len(WEEKS)) if (found := tokens & spellings(language).keys())}


def read_weekdays(text: str, language: int) -> frozenset[int]:
    """Read days of the week, such as "Mon-Wed, Sat". Empty unless all of the text belongs to them."""
    if plain(text) in SETS_OF_DAYS:
        return frozenset(SETS_OF_DAYS[plain(text)])
    is_a_list = len(_DASH.findall(text)) > 1 and not re.search("[,;&+]", text)  # As in Mon-Wed-Fri.
    days: list[int] = []
    is_a_range = False
    for token in words(_DASH.sub(" " if is_a_list else " to ", text).lower()):
        if (day := spellings(language).get(token)) is not None:
            days += [(days[-1] + step) % 7 for step in range((day - days[-1]) % 7)] if is_a_range else []
            days.append(day)
            is_a_range = False
        elif token in THROUGH and days:
            is_a_range = True
        elif token not in BETWEEN_DAYS:
            return frozenset()
    return frozenset(() if is_a_range else days)
