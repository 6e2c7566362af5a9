"""A roster with the days across the top, under a header of one row or several."""

import functools
import re
from collections.abc import Sequence
from itertools import cycle, groupby, islice, pairwise, takewhile

from ..headers.names import plain
from ..sheets.sheet import Row, Sheet, cleaned
from ..times.words import WEEKS
from .days import names_days
from .roles import CREW
from .spans import has_hours
from .weekdays import SHORT_NAMES

DayColumns = dict[str, dict[str, list[int]]]  # By the text that names the day, and then by role.

_SHORTEST_RUN = 5  # Of initials or numbers, for them to be days.
_WIDEST = 2000
_NO_DAY = re.compile(r":(?!00)|^out ?[1-4]$", re.I)  # A time of day; or the end of a shift, and no day in outubro.
_OF_A_DAY = ("from", "until", "break_from", "break_until", "breaks", "shift")
_INITIALS = [[day[0][0] for day in week] for week in WEEKS] + [list("lmxjvsd"), list("一二三四五六日")]


def days_in(row: Sequence[str]) -> dict[int, str]:
    """Find the cells of a row that name days. Initials and bare numbers do so only in a run, such as M T W T F."""
    cells = [cleaned(cell) for cell in row[:_WIDEST]]
    days = {index: cell for index, cell in enumerate(cells) if names_days(cell) and not _NO_DAY.search(cell)}
    short = [(index, plain(cell)) for index, cell in enumerate(cells) if 0 < len(cell.rstrip(".")) <= 2]
    for is_number, own in groupby(short, key=lambda each: each[1].isdecimal()):
        indices, texts = zip(*own, strict=True)
        if len(texts) >= _SHORTEST_RUN:
            days |= dict(zip(indices, _numbers(texts) if is_number else _initials(texts), strict=False))
    return days


def _numbers(texts: Sequence[str]) -> Sequence[str]:
    follow = all(int(b) == int(a) + 1 or (int(b) == 1 and int(a) >= 28) for a, b in pairwise(texts))
    return texts if follow and all(1 <= int(text) <= 31 for text in texts) else ()


def _initials(texts: Sequence[str]) -> Sequence[str]:
    for week in _INITIALS:
        for first in range(7):
            if [text[:1] for text in texts] == list(islice(cycle(week), first, first + len(texts))):
                return [SHORT_NAMES[(first + step) % 7] for step in range(len(texts))]
    return ()


def is_a_heading(row: Row) -> bool:
    """Whether a row is part of a header with days: it names several, or says which of their columns is the start."""
    days, filled = days_in(row), {index: text for index, cell in enumerate(row) if (text := cleaned(cell))}
    if 2 * len(set(days.values())) < max(len(filled), 3):
        return _is_below_days(row)
    return not any(has_hours(text) for index, text in filled.items() if index not in days)


def _is_below_days(row: Row) -> bool:
    return sum(_role_of(cleaned(cell)) in ("from", "until") for cell in row[:_WIDEST]) >= 4


def stacked(rows: Sequence[Row], width: int) -> Row:
    """Make one header of several rows, so that Mon above Start and End gives "Mon Start" and "Mon End"."""
    spreads = any(map(_is_below_days, rows))
    parts: list[list[str]] = [[] for _ in range(width)]
    for row in rows:
        days, day = days_in(row), ""
        for index, cell in enumerate((*map(cleaned, row), *[""] * width)[:width]):
            day = days.get(index, "" if cell or not spreads else day)
            if day or _role_of(cell):
                parts[index].append(day or cell)
            elif cell and not CREW.role("name").rank(" ".join(parts[index])):
                parts[index] = [cell]
    return tuple(" ".join(dict.fromkeys(each)) for each in parts)


def complete_header(sheet: Sheet) -> None:
    """Join the rows just above and below the header to it, where together they name the days."""
    above: list[Row] = []
    while (row := sheet.titles.get(sheet.header_row - len(above) - 1)) and is_a_heading(row):
        above.insert(0, row)
    below = list(takewhile(lambda number: is_a_heading(sheet.rows[number]), sheet.rows))
    if (above or below) and is_a_heading(sheet.header):
        sheet.header = stacked([*above, sheet.header, *map(sheet.rows.pop, below)], len(sheet.header))


def day_columns(sheet: Sheet, header: Row) -> DayColumns:
    """Find each day's columns under a header: one for its shifts, or one each for their starts and ends."""
    found: DayColumns = {}
    days = days_in(header)
    for index, text in enumerate(header[:_WIDEST]):
        if index in days and header[index + 1 : index + 2] == ("",) and _has_starts_and_ends(sheet, index):
            found[days[index]] = {"from": [index], "until": [index + 1]}
        elif of_a_day := (days[index], "shift") if index in days else _day_and_role(text):
            found.setdefault(of_a_day[0], {}).setdefault(of_a_day[1], []).append(index)
    for columns in found.values():
        if "shift" in columns and "from" not in columns:
            columns["days_across"] = columns.pop("shift")
    return found if len(found) > 1 or not _has_hours_of_its_own(header) else {}


def _has_starts_and_ends(sheet: Sheet, index: int) -> bool:
    is_a_time = re.compile(r"\d[\d:.h]* ?(?:[ap]m?)?", re.I).fullmatch
    return any(is_a_time(cleaned(row[index])) and is_a_time(cleaned(row[index + 1])) for row in sheet.rows.values())


def _has_hours_of_its_own(header: Row) -> bool:
    return any(_role_of(cell) in ("from", "until", "shift") and not _day_and_role(cell) for cell in header[:_WIDEST])


def _day_and_role(header: str) -> tuple[str, str] | None:
    """Part a header such as "Mon start" or "Start 13/01"."""
    parts = re.split(r"[\s_]+", header[:80])
    for cut in range(1, len(parts)):
        left, right = " ".join(parts[:cut]), " ".join(parts[cut:])
        for day, rest in ((left, right), (right, left)):
            is_cut_short = re.match(r"\d", rest) or any(map(names_days, rest.split()[:-1]))
            if not is_cut_short and (role := _role_of(rest)) and names_days(day):
                return day, role
    return None


@functools.lru_cache(maxsize=4096)
def _role_of(header: str) -> str | None:
    return next((name for name in _OF_A_DAY if CREW.role(name).rank(header)), None)
