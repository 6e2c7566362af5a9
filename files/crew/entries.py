"""A roster of any shape as entries: the cells, by role, that tell of one picker on one day or set of days."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from ...schemas.errors import quoted
from ..cells.fill_down import fill_down, fill_merged
from ..cells.non_picks import is_page_furniture
from ..headers.matching import Matching, by_header, match_columns
from ..headers.names import header_score, mentions, plain, rank_among
from ..headers.vocabulary import TOTALS
from ..notes import InputError, Notes, counted
from ..settings import Settings
from ..sheets.reading import read_sheet
from ..sheets.sheet import Row, Sheet, cleaned
from ..source import Source
from .days import names_days
from .grid import DayColumns, complete_header, day_columns, days_in, is_a_heading, stacked
from .initials import spell_out_days
from .marks import Presence, explains, presence
from .roles import CREW
from .spans import has_hours
from .words import OTHER_WORK, PICKING

_MOST_ENTRIES = 500_000
_FEWEST_DAYS = 4  # That make a row a likely header. A row of data may have a weekday and two dates.
_HOURS = re.compile(r"\d\d?:\d\d ?[-\u2013] ?\d\d?:\d\d")
_NAMING = ("name", "first_name", "last_name")


class RosterCell(NamedTuple):
    """A cell's text with its header. `str` words it for a message."""

    header: str
    text: str

    def __str__(self) -> str:
        return f"{quoted(self.header)} is {quoted(self.text) if self.text else 'blank'}"


Cells = dict[str, list[RosterCell]]  # By role.


class RosterEntry(NamedTuple):
    row: int
    cells: Cells

    def all_of(self, *roles: str) -> list[RosterCell]:
        return [cell for role in roles for cell in self.cells.get(role, ())]

    def text(self, role: str) -> str:
        """Return the text of a role's first cell, if it has one."""
        return self.cells[role][0].text if role in self.cells else ""

    @property
    def person(self) -> tuple[RosterCell, ...]:
        return tuple(self.all_of(*_NAMING, "id"))


def sheet_of_crew(source: Source, settings: Settings, notes: Notes, name: str | None = None) -> Sheet:
    """Read a roster's table, whose header may be known by its days, and may have several rows."""
    headers = (" ".join(tier for role in CREW.roles for tier in role.headers),)  # At once, which is quicker.
    by_roles = header_score(list(settings.chosen(CREW.name).values()), lambda cell: bool(rank_among(cell, headers)))

    def score(row: Sequence[str]) -> int:
        if any(map(_HOURS.fullmatch, row)):
            return 0
        days = len(set(days_in(row).values()))
        # "Off" and "Holiday" may head columns, but far more often stand in the rows.
        no_marks = [cell for cell in row if presence(cell) is not Presence.ABSENT]
        return by_roles(no_marks) + (days if days >= _FEWEST_DAYS else 0)

    sheet = read_sheet(source, notes, score, settings.encoding, name)
    complete_header(sheet)
    spell_out_days(sheet, settings.chosen(CREW.name))
    return sheet


def match_crew(sheet: Sheet, chosen: Mapping[str, str]) -> Matching:
    """Give a roster's columns their roles. Days or names may run across the top, and weekdays need no usual header."""
    settled: dict[str, list[int]] = {}
    days = {} if "days_across" in chosen else day_columns(sheet, sheet.header)
    across = sorted(index for columns in days.values() for indices in columns.values() for index in indices)
    if across and not {plain(sheet.header[index]) for index in across} & set(map(plain, chosen.values())):
        settled["days_across"] = across
    unknown = [i for i, header in enumerate(sheet.header) if not any(role.rank(header) for role in CREW.roles)]
    unknown = [i for i in unknown if i not in across and sheet.header[i] not in chosen.values()]
    if "name" not in chosen and not by_header(sheet, CREW.role("name")):
        if across:
            settled |= {"name": unknown[:1]} if unknown and unknown[0] < across[0] else {}
        elif any(map(names_days, sheet.column(0))):
            names = [index for index in unknown if index and any(map(explains, set(sheet.column(index))))]
            settled |= {"name": names, "date": [0]} if names else {}
    if "days" not in chosen and not (settled or by_header(sheet, CREW.role("days"))):
        settled["days"] = [index for index in unknown if _has_only_weekdays(sheet, index)]
    if not (across or chosen.keys() & {"from", "until"}):
        starts, ends = (_numbered(sheet, role) for role in ("from", "until"))
        settled |= {"from": starts, "until": ends} if len(starts) == len(ends) > 1 else {}
    return match_columns(sheet, CREW, chosen, settled=settled)


def _numbered(sheet: Sheet, role: str) -> list[int]:
    """Find the columns for the parts of a split shift, such as "Start 1" and "Start 2"."""
    stems = [re.fullmatch(r"(\D+?) ?[1-4]", header) for header in sheet.header]
    return [index for index, stem in enumerate(stems) if stem and CREW.role(role).rank(stem[1])]


def _has_only_weekdays(sheet: Sheet, index: int) -> bool:
    """Whether each row has days of the week here. Two letters may as well be someone's initials."""
    cells = set(sheet.column(index))
    is_for_days = not mentions(sheet.header[index], ["off", "rest", "pay", "prefer", "train"])
    return is_for_days and all(len(x) > 4 and names_days(x) and not any(map(str.isdigit, x)) for x in cells)


def entries_of(matching: Matching) -> list[RosterEntry]:
    """List a roster's entries, with what it gives only once for several rows filled in."""
    sheet = matching.sheet
    fill_merged(sheet, [each.index for each in matching.read])
    shared_by = dict(_rows_of_people(matching))
    _fill_in(matching, [number for number in shared_by if number not in sheet.broken])
    columns = {role: matching.all_of(role) for role in matching.columns}
    names = columns.pop("name") if len(columns["name"]) > 1 else []
    columns["unread"] = [each.index for each in matching.unread]
    entries: list[RosterEntry] = []
    for number, (days, headings) in shared_by.items():
        row = sheet.rows[number]
        cells = _cells(sheet.header, row, columns) | headings
        if days:
            del cells["days_across"]
        own = [
            _cells(sheet.header, row, roles) | {"heading": [RosterCell("The header", day)]}
            for day, roles in days.items()
        ]
        own += [
            _cells(sheet.header, row, {"days_across": [at]}) | {"name": [RosterCell("", sheet.header[at])]}
            for at in names
        ]
        entries += [RosterEntry(number, cells | each) for each in own or [{}]]
        if len(entries) > _MOST_ENTRIES:
            text = f"{sheet.place(number)}: a roster has at most {_MOST_ENTRIES:,} shifts and days off."
            raise InputError(text, "Export fewer days.", file=sheet.path.name, row=number)
    return entries


def _cells(header: Row, row: Row, columns: Mapping[str, Sequence[int]]) -> Cells:
    return {role: [RosterCell(header[at], cleaned(row[at])) for at in own] for role, own in columns.items() if own}


def _rows_of_people(matching: Matching) -> Iterator[tuple[int, tuple[DayColumns, Cells]]]:
    """Yield each row that is no title, heading or total, with the days across it and the headings above it."""
    sheet, name = matching.sheet, matching.columns["name"]
    days = day_columns(sheet, sheet.header) if "days_across" in matching.columns else {}
    is_furniture = is_page_furniture(sheet)
    has_headings = not days and matching.columns.keys() & {"from", "until", "shift"}
    headings: Cells = {}
    if has_headings and any(_heading(row).keys() == {"heading"} for row in sheet.rows.values()):
        headings = _heading(sheet.titles[max(sheet.titles)]) if sheet.titles else {}
    for is_header, group in groupby(sheet.rows.items(), key=lambda each: bool(days) and is_a_heading(each[1])):
        rows = dict(group)
        if is_header:  # Of a further week.
            days = day_columns(sheet, stacked(list(rows.values()), len(sheet.header))) or days
            continue
        for number, row in rows.items():
            heading = _heading(row) if has_headings or days else {}
            if heading and (has_headings or "job" in heading):
                headings = headings | heading
            elif not is_furniture(row) and plain("".join(row)) and plain(row[name]) not in TOTALS:
                yield number, (days, headings)


def _heading(row: Row) -> Cells:
    """Read a row of one cell that names the day or the department of the rows below it."""
    filled = [cell for cell in map(cleaned, row) if cell]
    if len(filled) != 1 or has_hours(filled[0]):
        return {}
    text = filled[0].rstrip(":")
    may_be_a_name = len(text) <= 4 or re.fullmatch(r"[^\W\d]+ ?\d", text)  # As Sam and Julia 2 are.
    if names_days(text) and not may_be_a_name:
        return {"heading": [RosterCell("The heading", text)]}
    is_a_department = plain(text).endswith(("ing", "ung")) or plain(text) in OTHER_WORK
    is_known = plain(text[:80]).startswith((*PICKING, *OTHER_WORK))
    return {"job": [RosterCell("The heading", text)]} if is_a_department and is_known else {}


def _fill_in(matching: Matching, numbers: list[int]) -> None:
    """Fill in a date that is given once for all who work on it, or a name that is given once for all its days."""
    sheet, columns = matching.sheet, matching.columns
    dates = [columns[role] for role in ("date", "days") if role in columns]
    if not dates or len(matching.all_of("name")) > 1:
        return
    is_named = [bool(cleaned(sheet.rows[number][columns["name"]])) for number in numbers]
    # Open shifts have no name either, but they do not follow most of the names.
    heads_rows = 2 * sum(named and not below for named, below in pairwise(is_named)) > sum(is_named)
    names = [columns[role] for role in (*_NAMING, "id") if role in columns] if heads_rows else []
    for index in names or [index for index in dates if _is_in_blocks(sheet, index, numbers)]:
        if filled := fill_down(sheet, index, numbers):
            blank = f"{counted(len(filled), 'row')}, such as row {filled[0]}"
            text = f"{quoted(sheet.header[index])} is blank in {blank}, so the value above goes on there."
            sheet.warn("filled_down", f"{sheet.path.name}: {text}", row=filled[0])


def _is_in_blocks(sheet: Sheet, index: int, numbers: list[int]) -> bool:
    """Whether a column names each day just once, as it does where the day heads its rows."""
    days = [cell for number in numbers if (cell := cleaned(sheet.rows[number][index]))]
    is_dates = any(map(str.isdigit, "".join(days)))  # A few blanks among weekdays are no such block.
    return len(days) == len(set(days)) and (is_dates or 2 * len(days) <= len(numbers))
