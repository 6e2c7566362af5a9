"""Numbers in a column, with a decimal point or a decimal comma."""

import functools
import re
from collections.abc import Callable

from ...schemas.errors import quoted
from ...schemas.limits import MAX_NUMBER
from ..sheets.sheet import Number, Sheet

_DASHES, _BETWEEN_THOUSANDS = "\u2212\u2010\u2011\u2012\u2013\u2014\ufe63", " \u00a0\u202f'\u2019"
_PLAINER = str.maketrans(_DASHES, "-" * len(_DASHES), _BETWEEN_THOUSANDS)
_PLAINER |= {ord(narrow) + 0xFEE0: ord(narrow) for narrow in "0123456789.,-+()"}  # Their full-width forms.
_SIGN_BEHIND = re.compile(r"([\d.,]++)([-+])(?!\d)")
_IN_BRACKETS = re.compile(r"[(<]-?([\d.,]++)([^\W\d]*+)[)>]")
_FORMS = {
    mark: re.compile(
        rf"[-+]?(?=\{mark}?\d)(?:[1-9]\d{{0,2}}(?:\{other}\d{{3}})+|\d*)(?:\{mark}\d*)?(?:e[-+]?\d+)?", re.I | re.A
    )
    for mark, other in (".,", ",.")
}
_ZERO_OR_LESS = re.compile(r"(?:\+?[.,]?0[0.,]*+|-[.,]?\d[\d.,]*+)(?:[eE][-+]?\d+)?[^\W\d]*+\.?")


def is_zero_or_less(cell: str) -> bool:
    """Whether a cell is zero or negative, also as accountants write it, 2- or (2), and before a unit."""
    return bool(_ZERO_OR_LESS.fullmatch(_sign_first(cell)))


def without_minus(cell: str) -> str | None:
    """Return a negative number's text without its sign. None for any other cell."""
    text = _sign_first(cell)
    return text[1:] if text.startswith("-") and is_zero_or_less(text) and re.search("[1-9]", text) else None


def _sign_first(cell: str) -> str:
    """Take out the marks between thousands, and write a sign in front: 4- and (4) are -4."""
    text = cell.translate(_PLAINER)
    if found := _SIGN_BEHIND.match(text):
        return found[2] + found[1] + text[found.end() :]
    if found := _IN_BRACKETS.match(text):
        return f"-{found[1]}{found[2]}{text[found.end() :]}"
    return text


def _readings(cell: str) -> dict[str, float]:
    """What the cell means under each decimal mark."""
    text = _sign_first(cell)
    return {
        mark: float(text.replace(other, "").replace(mark, "."))
        for mark, other in (".,", ",.")
        if _FORMS[mark].fullmatch(text)
    }


def number_reader(sheet: Sheet, column: int) -> Callable[[str], float]:
    """A function from a cell to its number, which raises ValueError with the cause.

    "1,250" can be read two ways. The column's other cells settle that, or else its commas between cells do.
    """
    readings = {cell: _readings(cell) for cell in sheet.values(column)}
    marks = {mark for each in readings.values() if len(each) == 1 for mark in each}
    if not marks and sheet.delimiter == ",":
        marks = {"."}
    name = quoted(sheet.header[column])

    @functools.lru_cache(maxsize=4096, typed=True)
    def read(cell: str) -> float:
        meanings = {"": float(cell)} if type(cell) is Number else readings[cell]
        values = set(meanings.values())
        if len(values) > 1 and len(marks) == 1:
            values = {meanings[mark] for mark in marks}
        if len(values) > 1:
            low, high = sorted(values)
            raise ValueError(f"{name} is {quoted(cell)}, which may mean {low:g} or {high:g}; write it as one of those")
        value = values.pop() if values else None
        if value is None or abs(value) > MAX_NUMBER:
            raise ValueError(f"{name} is {quoted(cell) if cell else 'blank'}, where a number is needed")
        return value

    return read
