"""Telling a table of bins from a plan, and reading either."""

import csv
import io
from pathlib import Path

from ....schemas.errors import quoted
from ...tables.files import read_sheet
from ...tables.headers import header_score
from ...tables.workbooks import WORKBOOK_MARKS, load_workbook, texts
from ...terminal import InputError, note
from ...text import decoded
from ..bins import Bins, bins_of, has_coordinates


def read_bins(path: Path, content: bytes, sheet_name: str | None, encoding: str | None) -> Bins:
    sheet = read_sheet(path, content, header_score(), encoding, sheet_name)
    if not has_coordinates(sheet):
        cure = "A table of bins needs the columns location, x and y. For a plan in cells, give their size with --cell"
        raise InputError(f"{path}: there are no coordinates in it. {cure}.")
    return bins_of(sheet, strict=False)


def read_plan(path: Path, content: bytes, sheet_name: str | None, encoding: str | None) -> list[list[str]]:
    """Every cell, blank ones too."""
    if content.startswith(WORKBOOK_MARKS):
        return _from_workbook(path, content, sheet_name)
    text = decoded(path, content, encoding)
    if text.lower().startswith("sep="):
        delimiter, text = text[4], text.partition("\n")[2]
    else:
        delimiter = max(",;\t|", key=text.count)
    try:
        rows = list(csv.reader(io.StringIO(text.strip("\r\n"), newline=""), delimiter=delimiter))
    except (csv.Error, ValueError) as error:
        raise InputError(f"{path}: {error}") from None
    return rows or [[]]


def _from_workbook(path: Path, content: bytes, sheet_name: str | None) -> list[list[str]]:
    sheets, too_large = load_workbook(path, content, sheet_name)
    if not sheets:
        raise InputError(f"{path}: {too_large[0]}")
    name = max(sheets, key=lambda each: sum(cell != "" for row in sheets[each][0] for cell in row))
    if len(sheets) > 1:
        note(f"{path.name}: read the fullest sheet, {quoted(name)}; --sheet chooses another.")
    cells, merged = sheets[name]
    rows = [texts(row) for row in cells] or [[]]
    for (top, left), (bottom, right) in merged:
        if top < len(rows) and left < len(rows[top]) and bottom < len(rows) + 100 and right < len(rows[top]) + 100:
            rows += [[] for _ in range(bottom + 1 - len(rows))]
            for row in rows[top : bottom + 1]:
                row += [""] * (right + 1 - len(row))
                row[left : right + 1] = [rows[top][left]] * (right + 1 - left)
    return rows
