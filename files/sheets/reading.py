"""A table from a file of any kind."""

from pathlib import Path

from ..notes import note
from ..text import decoded
from .delimited import from_text
from .sheet import Score, Sheet
from .workbooks import WORKBOOK_MARKS, from_workbook


def read_sheet(
    path: Path, content: bytes, score: Score, encoding: str | None = None, name: str | None = None, expected: str = ""
) -> Sheet:
    """Read a table from a workbook or from delimited text.

    `name` is a workbook's sheet, and `expected` is text that the file probably holds.
    """
    if content.startswith(WORKBOOK_MARKS):
        sheet = from_workbook(path, content, score, name)
    else:
        sheet = from_text(path, decoded(path, content, encoding, expected, stray_bytes=True), score)
    if sheet.titles:
        above = ", ".join(map(str, sheet.titles))
        note(f"{path.name}: the header is row {sheet.header_row}. Left out above it: row {above}.")
    return sheet
