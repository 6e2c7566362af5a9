"""Telling apart the orders whose number is given out again: each day, or when a counter runs out."""

import contextlib
import math
import re
from collections import defaultdict
from dataclasses import replace
from datetime import datetime, time, timedelta
from itertools import chain, pairwise
from typing import NamedTuple

from ...schemas import Pick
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
from ..times.moments import HOUR
from .table import OrderLines
from .waves import WaveColumn

_MINUTES = re.compile(r":[\d:.,]+")
_OVER_MIDNIGHT, _WITHIN_A_DAY = timedelta(hours=6), timedelta(hours=12)  # A longer pause ends one use of a number.
_COUNTER_RAN_OUT, _LEAST_RUN = timedelta(days=5), 20  # So many numbers in a row are not all backorders.
_MOST, _NEARLY_ALL = 0.75, 0.9
_SAMPLED_ROWS = 1000


class NumberUse(NamedTuple):
    """The rows that have one order number at about one time."""

    begins: datetime
    rows: list[int]


Uses = dict[str, list[NumberUse]]  # By order number, in the order of time.


def tell_reused_numbers_apart(lines: OrderLines, waves: list[WaveColumn], settings: Settings, job: JobName) -> None:
    """Give each use of a reused order number a name of its own, such as "17 (2027-03-04)".

    Real orders span days too, by a further line or a backorder. So it takes a pattern that only a counter makes.
    """
    columns, is_arrival = _dating_columns(lines, waves, job) if "order" in lines.columns else ([], False)
    if not columns:
        return
    numbers = list(lines.orders)
    if job != "replay":  # Only a replay is changed by a single order that spans days. For the others a sample will do.
        sample = numbers[:: 1 + len(lines.sheet.rows) // _SAMPLED_ROWS]
        if len(_recurring(lines, columns, sample, settings)) <= (1 - _MOST) * len(sample):
            return
    recurring = _recurring(lines, columns, numbers, settings)
    # An order may well be picked on two days, but it seldom comes in on two.
    if _begins_again(recurring, numbers, least_days=2 if is_arrival else 3):
        reused = recurring
    else:
        reused = _after_the_counter_ran_out(recurring, numbers) if is_arrival else {}
    header = lines.sheet.header[columns[0]]
    if reused:
        _rename(lines, reused)
        found = _on_several_days(reused, "number", header)
        text = f"Order numbers are reused, so each day's rows make an order of their own: {found}."
        remedy = "If they are not reused, give all the rows of an order one date."
        lines.sheet.warn("order_numbers_reused", text, remedy, role="order", header=header, numbers=len(reused))
    kept = {order: own for order, own in recurring.items() if order not in reused}
    if kept and (job == "replay" or len(kept) > max(1, len(numbers) / 2)):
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


def _recurring(lines: OrderLines, columns: list[int], numbers: list[str], settings: Settings) -> Uses:
    """Return the uses of those among the numbers whose rows lie on several days."""
    rejected, rows_of = defaultdict(list), {}
    for line in lines.rejected:
        rejected[line.pick_list].append(int(line.id))
    for order in numbers:
        rows = [int(pick.id) for pick in lines.orders[order]] + rejected.get(order, [])
        if len(rows) > 1 and _has_several_dates(lines.sheet, columns[0], rows):
            rows_of[order] = rows
    times = _hours(lines.sheet, columns, list(chain.from_iterable(rows_of.values())), settings)
    return {order: uses for order, rows in rows_of.items() if len(uses := _uses(sorted(rows), times)) > 1}


def _has_several_dates(sheet: Sheet, column: int, rows: list[int]) -> bool:
    """Whether these rows may be of several days. It spares most files the reading of their times."""
    cells = {sheet.rows[number][column] for number in rows}
    return len(cells) > 1 and len(set(map(_before_the_clock, filter(None, cells)))) > 1


def _before_the_clock(cell: str) -> str:
    colon = cell.find(":")
    return cell[: colon - 2] if colon > 2 else cell


def _uses(rows: list[int], times: dict[int, datetime]) -> list[NumberUse]:
    """Split one number's rows at its long pauses. A row with no time goes with the row above."""
    if (at := next(filter(None, map(times.get, rows)), None)) is None:
        return []
    rows_at = defaultdict(list)
    for number in rows:
        at = times.get(number, at)
        rows_at[at].append(number)
    uses, last = list[NumberUse](), datetime.min
    for at in sorted(rows_at):
        if at - last >= (_WITHIN_A_DAY if at.date() == last.date() else _OVER_MIDNIGHT):
            uses.append(NumberUse(at, []))
        uses[-1].rows.extend(rows_at[at])
        last = at
    return uses


def _hours(sheet: Sheet, columns: list[int], rows: list[int], settings: Settings) -> dict[int, datetime]:
    """Return the rows' times, to the hour. Reading a time is slow, so one row is read for all those of its hour."""
    hours = list(zip(*([_MINUTES.sub("", sheet.rows[row][at]) for row in rows] for at in columns), strict=True))
    row_of = dict(zip(hours, rows, strict=True))
    times = _times(sheet.only(row_of.values()), columns, settings)
    return {row: at for row, hour in zip(rows, hours, strict=True) if (at := times.get(row_of[hour]))}


def _times(sheet: Sheet, columns: list[int], settings: Settings) -> dict[int, datetime]:
    """Read the rows' times, in silence. Where day and month may be either way round, the shorter history counts."""
    body = replace(sheet, notes=Notes())

    def read_as(settings: Settings) -> dict[int, datetime]:
        read, times = moment_reader(body, columns, "released_at", settings), {}
        for number, row in body.rows.items():
            with contextlib.suppress(ValueError, OverflowError):
                if (moment := read(row)) and moment.day:
                    times[number] = datetime.combine(moment.day, time()) + timedelta(hours=(moment.clock or 0) // HOUR)
        return times

    with contextlib.suppress(InputError):
        return read_as(settings)
    readings = []
    for order in ("dmy", "mdy"):
        with contextlib.suppress(InputError):
            readings.append(read_as(replace(settings, date_order=order)))
    return min(filter(None, readings), key=lambda times: max(times.values()) - min(times.values()), default={})


def _begins_again(recurring: Uses, numbers: list[str], least_days: int) -> bool:
    """Whether most days have the file's lowest numbers, as many as make up most of a usual day."""
    numbers_on = defaultdict(set)
    for order, own in recurring.items():
        for use in own:
            numbers_on[use.begins.date()].add(order)
    if len(recurring) < 2 or len(numbers_on) < least_days:
        return False
    orders_a_day = (len(numbers) - len(recurring) + sum(map(len, numbers_on.values()))) / len(numbers_on)
    if len(recurring) <= _MOST * (count := math.ceil(_MOST * orders_a_day)):
        return False  # Only for speed.
    lowest = set(sorted(numbers, key=natural_order)[:count])
    days = sum(len(own & lowest) > _MOST * count for own in numbers_on.values())
    return days >= least_days and 2 * days > len(numbers_on)


def _after_the_counter_ran_out(recurring: Uses, numbers: list[str]) -> Uses:
    """Return the numbers that come back after a long time, if they do so in unbroken runs. Backorders are scattered."""
    back = {order: own for order, own in recurring.items() if own[-1].begins - own[0].begins >= _COUNTER_RAN_OUT}
    if len(back) < _LEAST_RUN:
        return {}
    in_runs = sum(one in back and other in back for one, other in pairwise(sorted(numbers, key=natural_order)))
    return back if in_runs >= _NEARLY_ALL * len(back) else {}


def _rename(lines: OrderLines, reused: Uses) -> None:
    name_of: dict[int, str] = {}  # By row.
    for order, own in reused.items():
        is_once_a_day = len({use.begins.date() for use in own}) == len(own)
        for use in own:
            when = f" ({use.begins.date() if is_once_a_day else format(use.begins, '%Y-%m-%d %Hh')})"
            name_of |= dict.fromkeys(use.rows, order[: MAX_NAME_LENGTH - len(when)] + when)
        if (misread := lines.in_doubt.pop(order, None)) is not None:
            _, nearest = min((abs(number - misread), number) for use in own for number in use.rows)
            lines.in_doubt[name_of[nearest]] = misread
    for line in lines.rejected:
        line.pick_list = name_of.get(int(line.id), line.pick_list)
    picks_of: dict[str, list[Pick]] = defaultdict(list)
    for order, picks in lines.orders.items():
        for pick in picks:
            picks_of[name_of.get(int(pick.id), order)].append(pick)
    lines.orders.clear()
    lines.orders.update(sorted(picks_of.items(), key=lambda each: int(each[1][0].id)))


def _on_several_days(uses: Uses, noun: str, header: str) -> str:
    order, (first, second, *_) = next(iter(uses.items()))
    example = f"{quoted(order)} in rows {first.rows[0]} and {second.rows[0]}"
    return f"{counted(len(uses), noun)} on different days under {quoted(header)}, such as {example}"
