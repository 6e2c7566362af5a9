"""Undoing what spreadsheets do to location codes: 010203 as 10203, 12E03 as 12000, and 01-02-03 as a date."""

import functools
import re
from collections.abc import Iterator
from itertools import product
from typing import TYPE_CHECKING, NamedTuple

from ...schemas.errors import quoted
from ...schemas.limits import MAX_NAME_LENGTH
from ..sheets.sheet import Number

if TYPE_CHECKING:
    from ...solver.facade import LocationIndex

_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_NUMBER = re.compile(r"(\d{1,24})(?:[.,](\d{1,16}))?(?:E\+(\d{1,3}))?", re.IGNORECASE | re.ASCII)
_DATE_PART = rf"(\d{{1,4}}|{'|'.join(_MONTHS)})"
_DATE = re.compile(rf"{_DATE_PART}[-/. ]{_DATE_PART}(?:[-/. ](\d{{1,4}}))?(?:[ T]0?0:00(?::00)?)?", re.I | re.A)
_YEAR_OR_MONTH = re.compile(r"\b(19|20)\d\d\b|[a-z]{3}", re.IGNORECASE)


class CodeReading(NamedTuple):
    """A cell read as a location code, and whether the layout has that code."""

    code: str
    placed: bool = True
    fault: str | None = None  # Where the cell is damaged past mending.


class CodeReader:
    """Reads cells as the location codes of one layout, each spelling only once."""

    def __init__(self, places: "LocationIndex") -> None:
        self.places = places
        self.read = functools.lru_cache(maxsize=None, typed=True)(functools.partial(read_code, places))

    def is_placed(self, cell: str) -> bool:
        return len(cell) <= MAX_NAME_LENGTH and self.read(cell).placed


def read_code(places: "LocationIndex", cell: str) -> CodeReading:
    """The layout's code for a cell: the cell itself, or the only one that a spreadsheet could have made it from."""
    as_is = places.find(cell)
    if as_is and type(cell) is not Number:
        return CodeReading(cell)
    number, day = _NUMBER.fullmatch(cell), _DATE.fullmatch(cell) if _YEAR_OR_MONTH.search(cell) else None
    forms = _before_a_number(number) if number else _before_a_date(day) if day else ()
    # Forms that lead to one place are one code for the walk. The fullest is likeliest to be the real one.
    fitting = {place: form for form in sorted(forms, key=_fullness) if (place := places.find(form))}
    if as_is:
        # A rule may take any number of leading zeros, so only a listed code can rival one that fits as it is.
        fitting = {place: form for place, form in fitting.items() if form in places.table} | {as_is: str(cell)}
    if len(fitting) == 1:
        return CodeReading(fitting.popitem()[1])
    cause = f"a spreadsheet seems to have turned a location into the {'number' if number else 'date'} {quoted(cell)}"
    cure = "export the column as text"
    if fitting:
        either = " or ".join(map(quoted, fitting.values()))
        return CodeReading(cell, False, f"{cause}; it may have been {either}; {cure}")
    surely = type(cell) is Number or "+" in cell or day
    return CodeReading(cell, False, f"{cause}, and no code fits it; {cure}" if surely else None)


def _fullness(form: str) -> tuple[int, int]:
    return sum(len(part) == 2 for part in re.split(r"\D", form)), -len(form)


def _before_a_number(match: re.Match[str]) -> Iterator[str]:
    """Yield the codes that a spreadsheet could have turned into this number."""
    fraction, power = (match[2] or "").rstrip("0"), int(match[3] or 0)
    if len(fraction) > power:
        return
    digits = (match[1] + fraction + "0" * (power - len(fraction))).lstrip("0") or "0"
    # 1.23457E+11 has lost digits, so it stands for no plain number.
    if not match[3]:
        yield from (digits.zfill(width) for width in range(len(digits), 25))
    zeros = len(digits) - len(digits.rstrip("0"))
    for exponent in range(max(zeros - 4, 0), zeros + 1):
        mantissa = digits[: len(digits) - exponent]
        for padding, width in product(range(4), range(1, 4)):
            yield f"{'0' * padding}{mantissa}E{exponent:0{width}}"


def _before_a_date(match: re.Match[str]) -> Iterator[str]:
    """Yield the codes that a spreadsheet could have turned into this date."""
    parts = [part.lower() for part in match.groups() if part]
    numbers = [_MONTHS.index(part) + 1 if part in _MONTHS else int(part) % 100 for part in parts]
    if len(numbers) == 2:
        orders = [numbers, numbers[::-1]]
    else:
        # Nothing says in which order the spreadsheet took day, month and year.
        year, a, b = numbers if len(parts[0]) == 4 else (numbers[2], *numbers[:2])
        orders = [[a, b, year], [b, a, year], [year, a, b], [year, b, a]][: 3 if len(parts[0]) == 4 else 4]
        orders += [[a, b], [b, a]]  # A spreadsheet adds the present year to two numbers.
    for order, mark in product(orders, "-/."):
        for widths in product((1, 2, 3), repeat=len(order)):
            yield mark.join(f"{number:0{width}}" for number, width in zip(order, widths, strict=True))
