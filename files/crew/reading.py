"""A table of pickers, with their shifts and breaks."""

import re
from collections.abc import Iterator
from itertools import pairwise

from ...schemas.errors import quoted
from ...schemas.limits import MAX_NAME_LENGTH, MAX_PICKERS
from ..cells.fill_down import fill_merged
from ..cells.non_picks import is_page_furniture
from ..headers.matching import Matching, match_columns, tell
from ..headers.names import plain
from ..headers.roles import Role, TableKind
from ..headers.vocabulary import TOTALS
from ..notes import InputError, Notes
from ..settings import Settings
from ..sheets.reading import read_sheet
from ..sheets.sheet import Row, Sheet, cleaned
from ..source import Source
from ..text import UNREADABLE
from ..times.moments import Moment
from .crew import Crew
from .shifts import Shift, Span, checked
from .spans import is_blank, read_spans, read_time

_CONTROL = re.compile(r"[\x00-\x09\x0b\x0c\x0e-\x1f]")
_BREAK = ("break", "lunch", "meal", "pause", "pausa", "pauze", "descanso", "przerw")
_STARTS, _ENDS = "start from begin von beginn debut inicio", "end until to bis ende fin"


def _of_a_break(ends: str) -> str:
    nouns = (f"{noun}{number}" for noun in (*_BREAK, "lunchbreak") for number in ("", 1, 2, 3))
    return " ".join(noun + end for noun in nouns for end in ends.split())


CREW = TableKind("crew", (
    Role("name", "The picker", required=True, ruled_out=["shift", "team"], headers=[
        "pickername employeename =name =nom =nombre =nome =naam 姓名",
        "picker employee worker operator associate person staff user who mitarbeiter kommissionierer preparateur",
    ]),
    Role("break_from", "A break's start, where its end has a column too", headers=[_of_a_break(_STARTS)], several=True),
    Role("break_until", "That break's end", headers=[_of_a_break(_ENDS)], several=True),
    Role("from", "When the picker begins, or is back from a route", ruled_out=_BREAK, headers=[
        "from start starts starttime begin begins =in clockin timein freeat backat availableat "
        "von =ab beginn schichtbeginn debut desde inicio inizio =van =od 开始 上班",
    ], hints=["start", "free", "back", "avail", "busy"]),
    Role("until", "The end of the shift", ruled_out=[*_BREAK, "busy"], headers=[
        "until till =to end ends endtime finish leaves leavesat =out clockout timeout "
        "bis ende schichtende fin hasta fim fine =tot =do 结束 下班",
    ], hints=["end", "leav", "finish"]),
    Role("shift", "From and until in one cell, such as 06:00-14:00", headers=["=shift =hours workinghours =schicht"],
         accepts=lambda sheet, index, columns: not columns.keys() & {"from", "until"}),
    Role("breaks", "Such as 09:00-09:15; 12:00-12:30", several=True, hints=_BREAK,
         headers=[f"breaks pausen pauses breaktime breaktimes 休息 {' '.join(_BREAK)} {_of_a_break('1 2 3')}"]),
))  # fmt: skip


def read_crew(source: Source, settings: Settings, notes: Notes) -> Crew:
    """Each picker's hours as the table gives them. `shifts.pickers_at` puts them on a day."""
    path, chosen = source.path, settings.chosen(CREW.name)
    sheet = read_sheet(source, notes, CREW.header_score(list(chosen.values())), settings.encoding)
    if not sheet.rows:
        raise InputError(f"{path}: there are no pickers below the header")
    matching = match_columns(sheet, CREW, chosen)
    tell(matching)
    if len(matching.all_of("break_from")) != len(matching.all_of("break_until")):
        cure = "Name them with {column:crew.break_from=HEADER} and {column:crew.break_until=HEADER}."
        raise InputError(f"{path}: a break needs a column for its start and one for its end.", cure, file=path.name)
    fill_merged(sheet, [each.index for each in matching.read])
    is_furniture = is_page_furniture(sheet)
    crew: dict[str, Shift] = {}
    for number, row in sheet.rows.items():
        # A rule of dashes or a total must not become a picker who never leaves.
        if is_furniture(row) or not plain("".join(row)) or plain(row[matching.columns["name"]]) in TOTALS:
            continue
        try:
            if number in sheet.broken:
                raise ValueError(sheet.broken[number])
            shift = checked(_shift(sheet, row, matching, settings.date_order))
            if crew.setdefault(shift.name.casefold(), shift) is not shift:
                raise ValueError(f"{quoted(shift.name)} has a row already. Give each picker one, with gaps as breaks")
        except ValueError as error:
            raise InputError(f"{sheet.place(number)}: {error}.", file=path.name, row=number) from None
        if len(crew) > MAX_PICKERS:
            raise InputError(f"{path}: a crew has at most {MAX_PICKERS:,} pickers")
    if not crew:
        raise InputError(f"{path}: there are no pickers below the header")
    return Crew(list(crew.values()))


def _shift(sheet: Sheet, row: Row, matching: Matching, date_order: str | None) -> Shift:
    def spans(role: str) -> Iterator[Span]:
        for index in matching.all_of(role):
            try:
                yield from read_spans(cleaned(row[index]), date_order)
            except ValueError as error:
                raise fault(index, error) from None

    def time(index: int | None) -> Moment | None:
        if index is None or is_blank(cleaned(row[index])):
            return None
        try:
            return read_time(cleaned(row[index]), date_order)
        except ValueError as error:
            raise fault(index, error) from None

    def fault(index: int, error: ValueError) -> ValueError:
        return ValueError(f"{quoted(sheet.header[index])} is {quoted(cleaned(row[index]))}, which is {error}")

    name = str(cleaned(row[matching.columns["name"]])).strip("\0")
    if not 0 < len(name) <= MAX_NAME_LENGTH or UNREADABLE in name or _CONTROL.search(name):
        raise ValueError(f"the picker needs a name, of at most {MAX_NAME_LENGTH} characters that can be read")
    breaks = list(spans("breaks"))
    for first, last in zip(matching.all_of("break_from"), matching.all_of("break_until"), strict=True):
        begins, ends = time(first), time(last)
        if begins and ends:
            breaks.append((begins, ends))
        elif begins or ends:
            raise ValueError(f"a break needs both {quoted(sheet.header[first])} and {quoted(sheet.header[last])}")
    if hours := list(spans("shift")):
        gaps = [(before[1], after[0]) for before, after in pairwise(hours)]
        return Shift(name, hours[0][0], hours[-1][1], breaks + gaps)
    return Shift(name, time(matching.columns.get("from")), time(matching.columns.get("until")), breaks)
