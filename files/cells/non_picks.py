"""The rows of an export that are no picks: totals, what a printed page repeats, and lines that nobody walks to."""

import re
from collections.abc import Callable

from ...schemas.errors import quoted
from ..headers import vocabulary
from ..headers.names import mentions, plain, words
from ..headers.roles import Columns
from ..sheets.sheet import Row, Sheet, cleaned
from .numbers import is_zero_or_less

_RULE = re.compile(r"[-=_*+|~#\u2500-\u257f\s]{3,}")
_LONGEST_LABEL = 60


def is_page_furniture(sheet: Sheet) -> Callable[[Row], str | None]:
    """Make a function that names a row's kind of page furniture: a ruled line, or a repeated header or title."""
    header = _text(sheet.header)
    titles = {_without_digits(row) for row in sheet.titles.values()} - {""}

    def kind(row: Row) -> str | None:
        text = _text(row)
        if _RULE.fullmatch(text):
            return "a rule"
        if text == header:
            return "the header again"
        return "a page's title" if titles and _without_digits(row) in titles else None

    return kind


def _text(row: Row) -> str:
    return " ".join(cell for cell in map(cleaned, row) if cell).casefold()


def _without_digits(row: Row) -> str:
    return " ".join(re.sub(r"[\W\d]", " ", _text(row)).split())


def total_or_filler(row: Row, columns: Columns) -> str | None:
    """Say whether a row with no place on the floor is a total or filler. A line that only lacks its bin is neither."""
    cells = {role: cleaned(row[index]) for role, index in columns.items()}
    where = cells.get("location") or cells.get("aisle") or ""
    about_an_item = [columns[role] for role in ("sku", "description") if role in columns]
    labels = [i for i, cell in enumerate(row) if _says_total(cleaned(cell), alone=i in about_an_item)]
    has_item = any(cleaned(row[index]) for index in about_an_item if index not in labels)
    # A spreadsheet's sum may run over the item numbers too.
    only_sums = not any(letter.isalpha() for index in about_an_item if index not in labels for letter in row[index])
    if labels and only_sums and (not where or _says_total(where, alone=False)):
        return "a total"
    if where or has_item or cells.get("order"):
        return None
    quantity = cells.get("quantity", "")
    if not quantity or is_zero_or_less(quantity):
        return "filler, with no order, item or location"
    return "a total" if about_an_item else None


def has_total(row: Row) -> bool:
    return any(_says_total(cleaned(cell), alone=False) for cell in row)


def _says_total(cell: str, alone: bool) -> bool:
    """Whether a cell labels a total. With `alone`, the word must be the whole cell."""
    if not cell or len(cell) > _LONGEST_LABEL:
        return False
    if set(cell) == {"*"} or plain(cell) in vocabulary.TOTALS:
        return True
    return not alone and any(word in words(cell) if word.isascii() else word in cell for word in vocabulary.TOTALS)


def not_walked_to(body: Sheet, columns: Columns, statuses: list[int]) -> dict[int, str]:
    """Return the lines that are no picks by their status or quantity, each with the first reason."""
    reasons: dict[int, str] = {}
    for index in statuses:
        header = quoted(body.header[index])
        why = {cell: f"cancelled: {header} is {quoted(cell)}" for cell in _cancelling(body, index)}
        reasons = _rows_with(body, index, why) | reasons
    if "quantity" in columns:
        nothing = filter(is_zero_or_less, body.values(columns["quantity"]))
        reasons = _rows_with(body, columns["quantity"], dict.fromkeys(nothing, "a quantity of zero or less")) | reasons
    return reasons


def _rows_with(body: Sheet, index: int, reasons: dict[str, str]) -> dict[int, str]:
    """Turn the reasons for some of a column's values into reasons by row."""
    cells = zip(body.rows, body.column(index), strict=True) if reasons else ()
    return {number: reasons[cell] for number, cell in cells if cell in reasons}


def _cancelling(sheet: Sheet, index: int) -> set[str]:
    """The column's values that mean cancelled. Under a header such as "Cancelled", those are the ones for yes."""
    is_a_mark = mentions(sheet.header[index], vocabulary.CANCELLED)
    return {
        cell
        for cell in sheet.values(index)
        if len(cell) <= _LONGEST_LABEL
        and (_says_cancelled(cell) or (is_a_mark and plain(cell) in vocabulary.YES_MARKS))
    }


def _says_cancelled(cell: str) -> bool:
    return mentions(cell, vocabulary.CANCELLED) and not mentions(cell, vocabulary.NOT_QUITE)
