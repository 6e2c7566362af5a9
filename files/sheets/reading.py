"""A table from a source of any kind."""

from ..notes import Notes
from ..source import Source
from ..text import decoded
from .delimited import from_text
from .sheet import Score, Sheet, sheet_of
from .workbooks import WORKBOOK_MARKS, from_workbook


def read_sheet(
    source: Source, notes: Notes, score: Score, encoding: str | None = None, name: str | None = None, expected: str = ""
) -> Sheet:
    """Read a table from a data frame, a workbook or delimited text.

    `name` is a workbook's sheet, and `expected` is text that the file probably holds.
    """
    if source.cells is not None:
        sheet = sheet_of(source.path, source.cells, score, {}, None)
    elif source.read(notes).startswith(WORKBOOK_MARKS):
        sheet = from_workbook(source, notes, score, name)
    else:
        sheet = from_text(source.path, decoded(source, notes, encoding, expected, stray_bytes=True), score)
    sheet.notes = notes
    if sheet.titles:
        left_out = f"Left out above it: row {', '.join(map(str, sheet.titles))}"
        text = f"{sheet.path.name}: the header is row {sheet.header_row}. {left_out}."
        sheet.note("rows_above_header", text, row=sheet.header_row)
    return sheet
