"""A table as CSV, TSV or Excel, in which users' text stays text."""

import csv
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from ..notes import InputError
from .sheet import Number

_MOST_EXCEL_ROWS = 1_048_576
_PLAIN_NUMBER = re.compile(r"[-+]?\d[\d.,]*")
_ANY_FORMULA_START = re.compile("[-=+@\uff1d\uff0b\uff0d\uff20]")
_DELIMITER_BEFORE_FORMULA = re.compile(r'([,;\t])(?=[ "]{0,9}(?:[=@]|[-+](?![\d ])))')


def write_table(path: Path, rows: Iterable[Sequence[str]], name: str, own: str | None) -> None:
    """Write CSV, TSV or Excel. `name` is a workbook's sheet, and `own` is the delimiter of the user's file."""
    if path.suffix.lower() == ".xlsx":
        _write_workbook(path, list(rows), name)
        return
    delimiter = "\t" if path.suffix.lower() == ".tsv" else ";" if own == ";" else ","
    # The mark tells Excel that this is UTF-8.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file, delimiter=delimiter)
        writer.writerows([_inert(cell) for cell in row] for row in rows)


def _inert(cell: str) -> str:
    """Put an apostrophe before whatever a spreadsheet might run, even if it splits the file at another delimiter."""
    if not _ANY_FORMULA_START.search(cell):
        return cell
    if _ANY_FORMULA_START.match(cell.lstrip()) and not _PLAIN_NUMBER.fullmatch(cell.strip()):
        cell = "'" + cell
    return _DELIMITER_BEFORE_FORMULA.sub(r"\1'", cell)


def _write_workbook(path: Path, rows: list[Sequence[str]], name: str) -> None:
    from xlsxwriter import Workbook

    if len(rows) > _MOST_EXCEL_ROWS:
        raise InputError(f"{path}: {len(rows):,} rows are more than Excel holds; write a .csv")
    with path.open("wb") as file, Workbook(file, {"constant_memory": True}) as book:
        sheet, bold = book.add_worksheet(name), book.add_format({"bold": True})
        sheet.freeze_panes(1, 0)
        sheet.set_column(0, len(rows[0]) - 1, 14)
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                if type(cell) is Number:
                    sheet.write_number(r, c, float(cell))
                elif cell:
                    sheet.write_string(r, c, cell, None if r else bold)
