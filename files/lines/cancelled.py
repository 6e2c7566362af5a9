"""Lines and orders that a column such as "Cancelled at" or "Void reason" marks as cancelled."""

import functools
import re
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass

from ...schemas.errors import quoted
from ..headers import vocabulary
from ..headers.matching import Matching, by_vocabulary
from ..headers.names import Rank, mentions, plain, roles_of, words
from ..headers.roles import Columns, Role
from ..notes import counted
from ..sheets.sheet import Sheet, cleaned
from ..times.columns import holds_times
from ..times.moments import stands_for_none

_LONGEST = 80


@dataclass(frozen=True)
class CancellationRole(Role):
    """A role whose header says "cancelled", and beyond that only of what, when, by whom or why."""

    def rank(self, header: str) -> tuple[int, Rank] | None:
        name = plain(header[:_LONGEST].rpartition("/")[2])
        # A "Cancel date" is the last day on which a shop will take the goods.
        is_a_deadline = re.fullmatch(r"(order)?cancel(date|dt|on|by|bydate)", name)
        return (0, (0, 0)) if _header_expression().fullmatch(name) and not is_a_deadline else None


@functools.cache
def _header_expression() -> re.Pattern[str]:
    others = [*vocabulary.CANCELLATION_DETAILS, *vocabulary.CANCELLATION_FILLERS, *vocabulary.OF_A_LINE]
    beside = f"(?:{'|'.join([*others, *vocabulary.OF_THE_ORDER, *vocabulary.LINKS])}){{0,4}}"
    return re.compile(f"{beside}(?:{'|'.join(vocabulary.CANCELLATIONS)}){beside}")


def is_no_status(sheet: Sheet, index: int, columns: Columns) -> bool:
    """Whether a column says more than a status does. A plain "Cancelled" with yes and no is read as a status."""
    return "status" not in roles_of(sheet.header[index]) or holds_times(sheet, index)


@functools.lru_cache(maxsize=1024)
def is_a_mark(cell: str) -> bool:
    """Whether a cell under such a header says anything. Systems fill the others with a no, a zero or a null date."""
    name = plain(cell[:_LONGEST])
    is_denied = words(cell[:_LONGEST])[:1] in (["not"], ["nicht"]) or name in (*vocabulary.NO_MARKS, "active", "open")
    return bool(name.strip("0")) and not is_denied and not stands_for_none(cell)


def cancelled_rows(body: Sheet, matching: Matching) -> dict[int, str]:
    """Return the rows that are cancelled, each with the reason."""
    reasons: dict[int, str] = {}
    for index in matching.all_of("cancelled"):
        header = quoted(body.header[index])
        marked = {number for number, cell in zip(body.rows, body.column(index), strict=True) if is_a_mark(cell)}
        marked -= body.broken.keys()  # Their cells may have shifted.
        if len(marked) == len(body.rows) > 1:
            text = f"{header} has a value in every row, so it is not taken to mean that they are cancelled."
            body.warn("all_marked_cancelled", text, "If that is right, give {column:cancelled=none}.", role="cancelled")
            continue
        reasons |= dict.fromkeys(marked, f"cancelled, by {header}")
        rest = _rest_of_the_orders(body, matching, index, marked)
        reasons |= dict.fromkeys(rest, f"of a cancelled order, by {header}")
    return reasons


def _rest_of_the_orders(body: Sheet, matching: Matching, index: int, marked: Collection[int]) -> list[int]:
    """Find the further rows of cancelled orders, in a file that says when or why only on an order's first row."""
    header, order = body.header[index], _order_column(body, matching)
    is_a_flag = all(plain(body.rows[number][index][:_LONGEST]) in vocabulary.YES_MARKS for number in marked)
    if order is None or is_a_flag or mentions(header, vocabulary.OF_A_LINE):
        return []
    rows_of = defaultdict(list)
    for number, name in zip(body.rows, body.column(order), strict=True):
        rows_of[name].append(number)
    touched = {name: rows_of[name] for number in sorted(marked) if (name := cleaned(body.rows[number][order]))}
    in_part = [name for name, numbers in touched.items() if not all(number in marked for number in numbers)]
    if not in_part:
        return []
    some = f"{counted(len(in_part), 'order')}, such as {quoted(in_part[0])}"
    is_on_further_rows = any(number in marked for numbers in touched.values() for number in numbers[1:])
    if is_on_further_rows and not mentions(header, vocabulary.OF_THE_ORDER):
        text = f"{quoted(header)} is on only some rows of {some}. Just those rows are left out."
        body.warn("cancelled_in_part", text, "If it is for the whole order, put it on every row.", role="cancelled")
        return []
    text = f"{quoted(header)} is taken to cancel all the rows of {some}, though it is not on each."
    body.warn("cancelled_whole", text, 'If it is for one line, put "Line" in its header.', role="cancelled")
    return [number for name in in_part for number in touched[name] if number not in marked]


def _order_column(body: Sheet, matching: Matching) -> int | None:
    """Find the customer's order. What makes a route may be a pick list, which one cancellation does not empty."""
    order = matching.columns.get("order")
    if order is None or not roles_of(body.header[order]).keys() & {"list", "cart", "wave"}:
        return order
    return next(iter(by_vocabulary(body, "order", "document")), None)
