"""A table as a header and numbered rows of text."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from pathlib import Path
from statistics import median
from typing import Any

from ..notes import InputError, Notes

Row = tuple[str, ...]
Score = Callable[[Sequence[str]], int]  # How many of a row's cells are headers that the reader knows.

ROWS_ABOVE_HEADER = 50
MOST_CELLS = 100_000_000


class Number(str):
    """The text of a cell that a workbook holds as a number, and that may therefore have lost its leading zeros."""


@dataclass
class Sheet:
    path: Path
    header: Row
    rows: dict[int, Row] = field(default_factory=dict)  # By row number. Empty rows are left out.
    broken: dict[int, str] = field(default_factory=dict)  # Rows whose cells cannot be trusted, and why.
    delimiter: str | None = None  # None for a workbook.
    header_row: int = 1
    titles: dict[int, Row] = field(default_factory=dict)  # The rows above the header.
    merged: list[tuple[int, int, int]] = field(default_factory=list)  # A column, and the first and last row.
    notes: Notes = field(default_factory=Notes, compare=False)  # The job's.

    def only(self, numbers: Iterable[int]) -> "Sheet":
        """Return a copy with just these rows."""
        return replace(self, rows={number: self.rows[number] for number in numbers})

    def without(self, numbers: Iterable[int]) -> "Sheet":
        """Return a copy that lacks these rows."""
        rows = self.rows.copy()
        for number in numbers:
            rows.pop(number, None)
        return replace(self, rows=rows)

    def put(self, number: int, column: int, cell: str) -> None:
        row = self.rows[number]
        self.rows[number] = (*row[:column], cell, *row[column + 1 :])

    def column(self, index: int) -> Iterator[str]:
        return (row[index] and cleaned(row[index]) for row in self.rows.values())  # Wide exports are mostly blank.

    def values(self, index: int) -> set[str]:
        """Return a column's different cells."""
        return set(map(cleaned, {row[index] for row in self.rows.values()}))

    def note(self, code: str, text: str, remedy: str = "", /, **facts: Any) -> None:
        """Note how something in this table was read. See `Notes.add`."""
        self.notes.add(code, text, remedy, file=self.path.name, **facts)

    def warn(self, code: str, text: str, remedy: str = "", /, **facts: Any) -> None:
        """Note something in this table that may change the answer."""
        self.notes.warn(code, text, remedy, file=self.path.name, **facts)

    def place(self, row: int | str) -> str:
        """Name the file and row, for a message."""
        return f"{self.path.name}, row {row}"


def cleaned(cell: str) -> str:
    """Strip a cell of stray spaces, and of the ="..." with which some exports keep Excel from changing a code."""
    if type(cell) is Number:
        return cell
    cell = cell.strip().strip("\u200b\ufeff")
    return cell[2:-1].strip() if '"' in cell and cell.startswith('="') and cell.endswith('"') else cell


def header_among(rows: Sequence[Sequence[str]], score: Score) -> tuple[int, int, int]:
    """The likeliest header's index, its score and its number of cells. Of equals, the first wins."""
    filled = [sum(bool(cell.strip()) for cell in row) for row in rows] or [0]
    usual = median([count for count in filled if count] or [0])
    # A title may hold a header's words, as "Pick list" does, but it has fewer cells than the rows of the table.
    known = [score(row) if count > usual / 2 else 0 for row, count in zip(rows, filled, strict=False)] or [0]
    # Among rows of known headers width settles a tie; data rows below an unknown header must not outdo it.
    widths = filled if any(known) else [min(count, 2) for count in filled]
    index = max(range(len(known)), key=lambda i: (known[i], widths[i], -i))
    return index, known[index], filled[index]


def sheet_of(
    path: Path, records: Iterable[Sequence[str]], score: Score, broken: dict[int, str], delimiter: str | None
) -> Sheet:
    """Build a sheet from rows of cells: find the header, and number the rows below it."""
    records = iter(records)
    top = list(islice(records, ROWS_ABOVE_HEADER))
    index, _, filled = header_among(top, score)
    if not filled:
        raise InputError(f"{path}: the file is empty", file=path.name)
    sheet = Sheet(path, tuple(cell.strip() for cell in top[index]), {}, broken, delimiter, index + 1)
    sheet.titles = {number: tuple(row) for number, row in enumerate(top[:index], 1) if "".join(row).strip()}
    width = len(sheet.header)
    for number, record in enumerate(chain(top[index + 1 :], records), index + 2):
        if not any(map(str.strip, record)):
            continue
        if len(sheet.rows) * width > MOST_CELLS:
            text = f"{path}, row {number}: {width:,} columns make this over {MOST_CELLS:,} cells, the limit"
            raise InputError(text, file=path.name, row=number)
        if len(record) == width:
            sheet.rows[number] = tuple(record)
        elif any(map(str.strip, record[width:])):
            cause = f"it has {len(record)} cells and the header has {width}, so its columns may have shifted"
            broken.setdefault(number, cause)
            sheet.rows[number] = tuple(record)
        else:
            sheet.rows[number] = (*record[:width], *[""] * (width - len(record)))
    return sheet
