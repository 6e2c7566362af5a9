"""A table of routed rows that pickroute wrote earlier, and that is read in again."""

import contextlib
import re
from collections.abc import Sequence

from ..cells.numbers import number_reader
from ..headers import vocabulary
from ..headers.names import mentions
from ..notes import counted
from ..sheets.sheet import Number, Sheet
from ..sheets.writing import unguarded
from .table import OrderLines

_PART = re.compile(r"part of a line: (\d[\d.e+-]*) of (\d[\d.e+-]*)")


def own_names(header: Sequence[str]) -> list[str] | None:
    """Return the headers without the "pickroute " prefix; None if pickroute did not write them."""
    names = [name.removeprefix("pickroute ") for name in header]
    return names if names[:2] == ["route", "sequence"] and names[-1] == "note" else None


def take_guards_off(sheet: Sheet) -> None:
    """Take off the apostrophes that kept a spreadsheet from running our own table's cells as formulas."""
    if sheet.delimiter and own_names(sheet.header):
        sheet.header = tuple(map(unguarded, sheet.header))
        sheet.rows = {number: tuple(map(unguarded, row)) for number, row in sheet.rows.items()}


def part_of_a_line(taken: float, total: float) -> str:
    """The note on each row of a line that several bins serve."""
    return f"part of a line: {taken:.15g} of {total:.15g}"


def share_out_split_lines(lines: OrderLines) -> None:
    """Give each row of a line that several bins serve its own part of the amounts, which it repeats in full."""
    sheet = lines.sheet
    if not own_names(sheet.header):
        return
    not_of_a_line = [*vocabulary.OF_ONE_UNIT, *vocabulary.OF_THE_ORDER]
    roles = ["quantity", "stock_quantity"]
    roles += [role for role in ("weight", "volume") if not mentions(lines.header(role), not_of_a_line)]
    readers = {lines.columns[x]: number_reader(sheet, lines.columns[x]) for x in roles if x in lines.columns}
    readers = {index: read for index, read in readers.items() if not sheet.header[index].endswith("take")}
    parts = {number: found for number, row in sheet.rows.items() if (found := _PART.match(row[len(sheet.header) - 1]))}
    for number, found in parts.items():
        row = list(sheet.rows[number])
        for index, read in readers.items():
            with contextlib.suppress(ValueError, ZeroDivisionError):  # A bad cell is reported where it is used.
                row[index] = Number(f"{read(row[index]) * float(found[1]) / float(found[2]):.12g}")
        sheet.rows[number] = tuple(row)
    if parts and readers:
        text = f"By their note, {counted(len(parts), 'row')} are parts of lines. Each counts with its own part."
        sheet.note("parts_of_lines", text, rows=len(parts))
