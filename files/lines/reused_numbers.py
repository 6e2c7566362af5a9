"""Telling apart the orders whose number is given out again: each day, or when a counter runs out."""

import contextlib
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from ...schemas.errors import quoted
from ...schemas.limits import MAX_NAME_LENGTH
from ...schemas.names import natural_order
from ..headers.matching import by_header
from ..headers.roles import Role
from ..notes import InputError, Notes, counted
from ..settings import JobName, Settings
from ..sheets.sheet import Sheet
from ..times.columns import holds_times, moment_reader
from ..times.halves import Half, half_held, other_half
from .table import OrderLines
from .waves import WaveColumn

_CLOCK = re.compile(r"\d?\d:\d\d.*", re.DOTALL)
_OVER_MIDNIGHT, _WITHIN_A_DAY = timedelta(hours=6), timedelta(hours=12)  # A longer pause ends one use of a number.
_COUNTER_RAN_OUT = timedelta(days=7)  # No order gets a further line so long after it came in.
_RARE = 0.02  # Where a smaller share of the numbers comes back, the other orders' dates need not be read.


class NumberUse(NamedTuple):
    """The rows that have one order number at about one time."""

    begins: datetime
    rows: list[int]


def tell_reused_numbers_apart(lines: OrderLines, waves: list[WaveColumn], settings: Settings, job: JobName) -> None:
    """Give each use of a reused order number a name of its own, such as "17 (2027-03-04)".

    An order that passes midnight, or is picked over two days, stays whole.
    """
    columns, is_arrival = _dating_columns(lines, waves, job) if "order" in lines.columns else ([], False)
    if not columns:
        return
    rows_of = {order: [int(pick.id) for pick in picks] for order, picks in lines.orders.items()}
    for line in lines.rejected:
        rows_of.get(line.pick_list or "", []).append(int(line.id))
    spanning = {order: rows for order, rows in rows_of.items() if _has_several_dates(lines.sheet, columns[0], rows)}
    recurring = _recurring(_uses(lines.sheet, columns, spanning, settings))
    telling = {order: spanning.get(order, rows[:1]) for order, rows in rows_of.items()}
    is_common = len(recurring) >= max(2, _RARE * len(rows_of))
    if is_common and _begins_again(uses := _uses(lines.sheet, columns, telling, settings)):
        reused = recurring = _recurring(uses)
    elif is_arrival:
        reused = {order: own for order, own in recurring.items() if own[-1].begins - own[0].begins >= _COUNTER_RAN_OUT}
    else:
        return
    header = lines.sheet.header[columns[0]]
    if reused:
        _rename(lines, reused)
        found = _on_several_days(reused, "number", header)
        text = f"Order numbers are reused, so each day's rows make an order of their own: {found}."
        remedy = "If they are not reused, give all the rows of an order one date."
        lines.sheet.warn("order_numbers_reused", text, remedy, role="order", header=header, numbers=len(reused))
    if kept := {order: own for order, own in recurring.items() if order not in reused}:
        text = f"Kept as one order each: {_on_several_days(kept, 'order', header)}."
        remedy = "If the numbers are reused, add the date to them."
        lines.sheet.warn("orders_span_days", text, remedy, role="order", header=header, orders=len(kept))


def _dating_columns(lines: OrderLines, waves: list[WaveColumn], job: JobName) -> tuple[list[int], bool]:
    """Find the column that dates the rows and any with their times of day, and say if that is when orders came in.

    Such a column goes first, since an order comes in once but may be picked on several days.
    """
    body = lines.matching.sheet

    def headed(name: str) -> list[int]:
        return by_header(body, Role(name, "", vocabulary=[name]))

    if job == "replay":
        return sorted(lines.matching.all_of("released_at"), key=lambda x: half_held(body, x) is Half.TIME), True
    arrivals, chosen = headed("order_date"), lines.matching.all_of("day") + [x.index for x in waves if x.days]
    for column in [*arrivals, *chosen, *headed("pick_date"), *headed("date")]:
        if holds_times(body, column) and half_held(body, column) is not Half.TIME:
            clock = other_half(body, column)
            return [column] if clock is None else [column, clock], column in arrivals
    return [], False


def _has_several_dates(sheet: Sheet, column: int, rows: list[int]) -> bool:
    """Whether these rows may be of several days. It spares most files the reading of their times."""
    cells = {sheet.rows[number][column] for number in rows} if len(rows) > 1 else ()
    return len(cells) > 1 and len({_CLOCK.sub("", cell) for cell in cells if cell}) > 1


def _uses(
    sheet: Sheet, columns: list[int], rows_of: dict[str, list[int]], settings: Settings
) -> dict[str, list[NumberUse]]:
    """Split each number's rows at its long pauses."""
    times = _times(sheet, columns, (number for rows in rows_of.values() for number in rows), settings)
    uses: dict[str, list[NumberUse]] = defaultdict(list)
    for order, rows in rows_of.items():
        last = None
        for at, number in sorted(_dated(sorted(rows), times)):
            if last is None or at - last >= (_WITHIN_A_DAY if at.date() == last.date() else _OVER_MIDNIGHT):
                uses[order].append(NumberUse(at, []))
            uses[order][-1].rows.append(number)
            last = at
    return uses


def _dated(rows: list[int], times: dict[int, datetime]) -> Iterator[tuple[datetime, int]]:
    """Pair one number's rows with their times. A row with none goes with the row above."""
    if at := next((times[number] for number in rows if number in times), None):
        for number in rows:
            at = times.get(number, at)
            yield at, number


def _times(sheet: Sheet, columns: list[int], rows: Iterable[int], settings: Settings) -> dict[int, datetime]:
    """Read the rows' times, in silence. Where day and month may be either way round, the shorter history counts."""
    body = replace(sheet.only(rows), notes=Notes())

    def read_as(settings: Settings) -> dict[int, datetime]:
        read, times = moment_reader(body, columns, "released_at", settings), {}
        for number, row in body.rows.items():
            with contextlib.suppress(ValueError, OverflowError):
                if (moment := read(row)) and moment.day:
                    times[number] = datetime.combine(moment.day, time()) + timedelta(seconds=moment.clock or 0)
        return times

    with contextlib.suppress(InputError):
        return read_as(settings)
    readings = []
    for order in ("dmy", "mdy"):
        with contextlib.suppress(InputError):
            readings.append(read_as(replace(settings, date_order=order)))
    return min(filter(None, readings), key=lambda times: max(times.values()) - min(times.values()), default={})


def _recurring(uses: dict[str, list[NumberUse]]) -> dict[str, list[NumberUse]]:
    return {order: own for order, own in uses.items() if len(own) > 1}


def _begins_again(uses: dict[str, list[NumberUse]]) -> bool:
    """Whether most of the earlier days' low numbers come back. Orders that are left over are few, or the day's last."""
    comes_back: dict[date, dict[str, bool]] = defaultdict(dict)
    for order, own in uses.items():
        for use in own:
            comes_back[use.begins.date()][order] = use is not own[-1]
    days = [numbers for _, numbers in sorted(comes_back.items())]
    later, judged, back = sum(map(len, days)), 0, 0
    for numbers in days[: len(days) // 2]:
        later -= len(numbers)
        low = sorted(numbers, key=natural_order)[: min((len(numbers) + 1) // 2, later)]
        judged, back = judged + len(low), back + sum(numbers[order] for order in low)
    return 2 * back > judged


def _rename(lines: OrderLines, reused: dict[str, list[NumberUse]]) -> None:
    name_of: dict[int, str] = {}  # By row.
    for order, own in reused.items():
        is_once_a_day = len({use.begins.date() for use in own}) == len(own)
        for use in own:
            when = f" ({use.begins.date() if is_once_a_day else use.begins.isoformat(' ', 'minutes')})"
            name_of |= dict.fromkeys(use.rows, order[: MAX_NAME_LENGTH - len(when)] + when)
        if (misread := lines.in_doubt.pop(order, None)) is not None:
            _, nearest = min((abs(number - misread), number) for use in own for number in use.rows)
            lines.in_doubt[name_of[nearest]] = misread
    for line in lines.rejected:
        line.pick_list = name_of.get(int(line.id), line.pick_list)
    picks = sorted((int(pick.id), order, pick) for order, own in lines.orders.items() for pick in own)
    lines.orders.clear()
    for number, order, pick in picks:
        lines.orders[name_of.get(number, order)].append(pick)


def _on_several_days(uses: dict[str, list[NumberUse]], noun: str, header: str) -> str:
    order, (first, second, *_) = next(iter(uses.items()))
    example = f"{quoted(order)} in rows {first.rows[0]} and {second.rows[0]}"
    return f"{counted(len(uses), noun)} on different days under {quoted(header)}, such as {example}"
