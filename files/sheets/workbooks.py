"""A table from a sheet of an Excel or OpenDocument workbook."""

import datetime
import pickle
import subprocess
import sys
from pathlib import Path
from typing import Any

from ...schemas.errors import quoted
from ..notes import InputError, Notes
from ..source import Source
from .sheet import ROWS_ABOVE_HEADER, Number, Score, Sheet, header_among, sheet_of
from .workbook_size import MOST_CELLS, oversized_sheets

_ZIP_MARK = b"PK\x03\x04"
WORKBOOK_MARKS = (_ZIP_MARK, b"\xd0\xcf\x11\xe0")

Cells = list[list[Any]]
Ranges = list[tuple[tuple[int, int], tuple[int, int]]]  # The first and last row and column, from 0.


def from_workbook(source: Source, notes: Notes, score: Score, name: str | None) -> Sheet:
    """Read the sheet called `name`, or else the one whose header scores best."""
    path = source.path
    sheets, too_large = load_workbook(path, source.content, name)
    fits = {
        each: header_among([texts(row) for row in cells[:ROWS_ABOVE_HEADER]], score)[1]
        for each, (cells, _) in sheets.items()
    }
    best = max(fits.values(), default=0)
    if too_large and not best:
        raise InputError(f"{path}: {too_large[0]}", file=path.name)
    chosen, *rivals = [each for each in fits if fits[each] == best]
    if rivals and best:
        fitting = ", ".join(map(quoted, [chosen, *rivals]))
        raise InputError(f"{path}: sheets {fitting} all fit;", "choose with {sheet}", file=path.name)
    if others := len(fits) + len(too_large) - 1:
        text = f"{path.name}: read the sheet {quoted(chosen)}, and not the other {others}."
        notes.add("sheet_chosen", text, file=path.name, chosen=chosen)
    for cause in too_large:
        notes.add("sheet_too_large", f"{path.name}: {cause}.", file=path.name)
    cells, merged = sheets[chosen]
    sheet = sheet_of(path, map(texts, cells), score, {}, None)
    sheet.merged = [(column, top + 1, min(bottom + 1, len(cells))) for (top, column), (bottom, _) in merged]
    return sheet


def load_workbook(path: Path, content: bytes, name: str | None) -> tuple[dict[str, tuple[Cells, Ranges]], list[str]]:
    """Load the sheet of this name, or else all. Also returns why any of those could not be loaded."""
    try:
        oversized = oversized_sheets(content) if content.startswith(_ZIP_MARK) else {}
        loaded = _loaded(content, list(oversized))
    except ValueError as error:
        raise InputError(f"{path}: the workbook cannot be read: {error}", file=path.name) from None
    if name is not None and name not in loaded:
        text = f"{path}: there is no sheet {quoted(name)}, only {', '.join(map(quoted, loaded))}"
        raise InputError(text, file=path.name)
    wanted = {each: sheet for each, sheet in loaded.items() if name in (None, each)}
    too_large = [
        f"the sheet {quoted(each)} is not loaded: {oversized.get(each, f'it spans over {MOST_CELLS:,} cells')}"
        for each, sheet in wanted.items()
        if sheet is None
    ]
    return {each: (sheet[0], sheet[1] or []) for each, sheet in wanted.items() if sheet}, too_large


def _loaded(content: bytes, skipped: list[str]) -> dict[str, Any]:
    """Load a workbook's sheets in a separate process, which may crash without harm."""
    command = [sys.executable, "-P", str(Path(__file__).with_name("workbook_loader.py")), str(MOST_CELLS), *skipped]
    done = subprocess.run(command, input=content, capture_output=True)
    answer = pickle.loads(done.stdout) if done.returncode == 0 else "it is damaged, or too large to load"
    if isinstance(answer, str) or not answer:
        raise ValueError(answer or "it has no sheets")
    return answer


def texts(row: list[Any]) -> list[str]:
    """Convert a workbook row's cells to text."""
    return [cell if type(cell) is str else cell_text(cell) for cell in row]


def cell_text(cell: Any) -> str:
    """Convert a typed value to text. A whole number has no decimal point, and a date no midnight."""
    if isinstance(cell, bool):
        return "TRUE" if cell else "FALSE"
    if isinstance(cell, int):
        return Number(cell)
    if isinstance(cell, float):
        return Number(f"{cell:.0f}" if cell % 1 == 0 and abs(cell) < 1e21 else f"{cell:.15g}")
    if isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
        return str(cell.date())
    return str(cell)
