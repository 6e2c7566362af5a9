"""The lines of an export that are picked already, or that someone is picking."""

import contextlib
import functools
from collections import Counter
from collections.abc import Callable, Container

from ...schemas.errors import quoted
from ..cells.numbers import number_reader
from ..headers import vocabulary
from ..headers.names import mentions, plain, words
from ..notes import InputError, counted
from ..sheets.sheet import Row, Sheet, cleaned
from .table import OrderLines

_DONE, _UNDER_WAY = "done", "under way"
_LONGEST_STATUS = 60


def picked_already(lines: OrderLines, body: Sheet, not_picks: Container[int], leave_out: bool) -> dict[int, str]:
    """Note the rows that are done or under way. With `leave_out`, return them, each with the reason.

    A file whose rows are all done is a history, and one whose rows are all under way a wave just released.
    """
    if "status" not in lines.columns and "picked" not in lines.columns:
        return {}
    progress_of = _progress_reader(lines, body)
    states = {number: progress_of(row) for number, row in body.rows.items() if number not in not_picks}
    tally = Counter(states.values())
    done, under_way = tally[_DONE], tally[_UNDER_WAY]
    role = "picked" if "picked" in lines.columns else "status"
    by = f"By {quoted(lines.header(role))}"
    if not (done or under_way):
        return {}
    if len(states) in (done, under_way):
        verdict = "done, so the file is routed as a history" if done else "under way, and all are routed"
        body.note("all_lines_alike", f"{by}, every line is {verdict}.", role=role)
        return {}
    counts = f"{by}, {counted(done, 'row')} done and {under_way:,} under way"
    facts = {"role": role, "key": role, "done": done, "under_way": under_way}
    if not leave_out:
        remedy = "A plan for {pickers} or {crew} leaves them out."
        body.note("done_lines_routed", f"{counts}. They are routed with the rest.", remedy, **facts)
        return {}
    remedy = "To plan them too, give {column:{key}=none}."
    if all(states.values()):
        raise InputError(f"{body.path}: nothing is left to plan. {counts}.", remedy, file=body.path.name, **facts)
    body.note("done_lines_left_out", f"{counts}. Only the rest is planned.", remedy, **facts)
    if lines.stock and under_way:
        text = "Lines that are under way draw no stock here, so the stock table must already be net of them."
        body.note("stock_net_of_lines_under_way", text)
    return {number: f"already {state}" for number, state in states.items() if state}


def _progress_reader(lines: OrderLines, body: Sheet) -> Callable[[Row], str | None]:
    statuses = lines.matching.all_of("status")
    # An order that is under way may have lines that are still open.
    statuses = [index for index in statuses if mentions(body.header[index], ["line", "item"])] or statuses
    numbers = {
        role: number_reader(body, lines.columns[role]) for role in ("picked", "quantity") if role in lines.columns
    }
    by_status = functools.cache(_by_status)

    def by_picked(row: Row) -> str | None:
        cell = lines.cell(row, "picked")
        with contextlib.suppress(ValueError):
            picked = numbers["picked"](cell)
            wanted = numbers["quantity"](lines.cell(row, "quantity")) if "quantity" in numbers else 0
            return None if picked <= 0 else _DONE if picked >= wanted else _UNDER_WAY
        return _DONE if plain(cell[:_LONGEST_STATUS]) in vocabulary.YES_MARKS else by_status(cell)

    def progress_of(row: Row) -> str | None:
        states = [by_status(cleaned(row[index])) for index in statuses]
        if "picked" in numbers:
            states.append(by_picked(row))
        return _DONE if _DONE in states else _UNDER_WAY if _UNDER_WAY in states else None

    return progress_of


def _by_status(cell: str) -> str | None:
    """Read a status as done or under way.

    The whole status counts, so "Not picked" and "Ready for picking" are neither.
    """
    kept = (word for word in words(cell[:_LONGEST_STATUS]) if word not in vocabulary.STATUS_FILLERS)
    status = "".join(word for word in kept if not word.isdigit())
    return _DONE if status in vocabulary.DONE else _UNDER_WAY if status in vocabulary.UNDER_WAY else None
