"""A table as CSV, TSV or Excel, in which users' text stays text."""

import csv
import math
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from ..notes import InputError, Note, counted
from ..outputs import written_whole
from .sheet import Number

_MOST_ROWS, _MOST_COLUMNS, _MOST_DIGITS = 1_048_576, 16_384, 15  # Excel's limits.
_LONGEST_CELL = 32_767  # In UTF-16, where a character may count twice.
_PIECE = 16_000
_LONG_CELLS = "Long cells"

_SIGNS = "-+=@\uff0d\uff0b\uff1d\uff20"
_ANY_SIGN = re.compile(f"[{_SIGNS}]")
# Where a spreadsheet might see a formula: at a cell's start, unless it is a number, and after any delimiter, at which
# the spreadsheet might split the file. Apostrophes that are there already get one more, so that `unguarded` is exact.
_AT_START = rf"(?=['\s]*+(?![-+]\d[\d.,]*+\s*+\Z)[{_SIGNS}])"
_AFTER_DELIMITER = r"""(?='*+[ "]{0,9}(?:[=@]|[-+](?! |\d[\d.]*+(?![-+*/&|]))))"""
_NEEDS_GUARD = re.compile(rf"\A{_AT_START}|(?<=[,;\t\r\n]){_AFTER_DELIMITER}")
_GUARD = re.compile(rf"\A'{_AT_START}|(?<=[,;\t\r\n])'{_AFTER_DELIMITER}")


def write_table(path: Path, rows: Iterable[Sequence[str]], name: str, delimiter: str | None) -> list[Note]:
    """Write CSV, TSV or Excel, and return any warnings. `name` is a workbook's sheet, and `delimiter` is the user's."""
    if path.suffix.lower() == ".xlsx":
        return _write_workbook(path, list(rows), name)
    delimiter = "\t" if path.suffix.lower() == ".tsv" else ";" if delimiter == ";" else ","
    # The mark tells Excel that this is UTF-8.
    with (
        written_whole(path) as draft,
        draft.open("w", encoding="utf-8-sig", errors="backslashreplace", newline="") as file,
    ):
        csv.writer(file, delimiter=delimiter).writerows(map(_guarded, row) for row in rows)
    return []


def _guarded(cell: str) -> str:
    """Put an apostrophe before whatever a spreadsheet might run."""
    return _NEEDS_GUARD.sub("'", cell) if _ANY_SIGN.search(cell) and type(cell) is not Number else cell


def unguarded(cell: str) -> str:
    """Return the text that a cell of CSV or TSV had before `write_table` wrote it."""
    return _GUARD.sub("", cell) if "'" in cell else cell


def _write_workbook(path: Path, rows: list[Sequence[str]], name: str) -> list[Note]:
    from xlsxwriter import Workbook
    from xlsxwriter.exceptions import FileCreateError
    from xlsxwriter.utility import xl_rowcol_to_cell

    for count, most, what in (len(rows), _MOST_ROWS, "rows"), (max(map(len, rows)), _MOST_COLUMNS, "columns"):
        if count > most:
            raise InputError(f"{path}: {count:,} {what} are more than Excel holds; write a .csv", file=path.name)
    long_cells: dict[str, str] = {}
    with written_whole(path) as draft, draft.open("wb") as file:
        book = Workbook(file, {"constant_memory": True})
        sheet, bold = book.add_worksheet(name), book.add_format({"bold": True})
        sheet.freeze_panes(1, 0)
        sheet.set_column(0, len(rows[0]) - 1, 14)
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                if type(cell) is Number and _fits_excel(cell):
                    sheet.write_number(r, c, float(cell))
                elif cell:
                    text = cell if cell.isascii() else cell.encode(errors="backslashreplace").decode()
                    if len(text) > _PIECE and len(text.encode("utf-16-le")) > 2 * _LONGEST_CELL:
                        long_cells[xl_rowcol_to_cell(r, c)] = text
                        text = f'{text[:_PIECE]}... (the whole text is on the sheet "{_LONG_CELLS}")'
                    sheet.write_string(r, c, text, None if r else bold)
        if long_cells:
            sheet = book.add_worksheet(_LONG_CELLS)
        for r, (address, text) in enumerate(long_cells.items()):
            for c, piece in enumerate([address, *(text[at : at + _PIECE] for at in range(0, len(text), _PIECE))]):
                sheet.write_string(r, c, piece)
        try:
            book.close()
        except FileCreateError as error:
            raise error.args[0] from None  # The OSError, as of a full disk.
    if not long_cells:
        return []
    cells = list(long_cells)
    text = (
        f"{path.name}: Excel holds {_LONGEST_CELL:,} characters in a cell, too few for "
        f'{counted(len(cells), "cell")}, such as {cells[0]}. The sheet "{_LONG_CELLS}" has all the text.'
    )
    return [Note("long_cells", text, facts={"cells": cells}, file=path.name, is_warning=True)]


def _fits_excel(number: Number) -> bool:
    """Whether Excel holds a number as it is. It would round a long whole number, such as a pallet's code."""
    return math.isfinite(float(number)) and not (number.isdigit() and len(number) > _MOST_DIGITS)
