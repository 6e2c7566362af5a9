"""A CSV, TSV or Excel file as a header and numbered rows of text."""

import csv
import datetime
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any

from ...schemas.errors import quoted
from ..terminal import InputError, note
from ..text import decoded

Row = tuple[str, ...]
Score = Callable[[Sequence[str]], int]  # How many of a row's cells are headers that the reader knows.

_DELIMITERS = ",;\t|"
_ROWS_ABOVE_HEADER = 50
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


class Number(str):
    """The text of a cell that a workbook holds as a number, and that may therefore have lost its leading zeros."""


@dataclass
class Sheet:
    path: Path
    header: Row
    rows: dict[int, Row] = field(default_factory=dict)  # By row number. Empty rows are left out.
    broken: dict[int, str] = field(default_factory=dict)  # Rows whose cells cannot be trusted, and why.
    delimiter: str | None = None  # None for a workbook.

    def column(self, index: int) -> Iterator[str]:
        return (cleaned(row[index]) for row in self.rows.values())

    def place(self, row: int | str) -> str:
        return f"{self.path.name}, row {row}"


def cleaned(cell: str) -> str:
    """Without stray spaces, or the ="..." with which some exports keep Excel from changing a code."""
    if type(cell) is Number:
        return cell
    cell = cell.strip().strip("\u200b\ufeff")
    return cell[2:-1].strip() if cell.startswith('="') and cell.endswith('"') else cell


def read_sheet(
    path: Path, content: bytes, score: Score, encoding: str | None = None, name: str | None = None, expected: str = ""
) -> Sheet:
    if content.startswith(_WORKBOOK_MARKS):
        sheet = _from_workbook(path, content, score, name)
    else:
        sheet = _from_text(path, decoded(path, content, encoding, expected), score)
    if not sheet.rows:
        raise InputError(f"{path}: there are no rows below the header")
    return sheet


def _from_text(path: Path, text: str, score: Score) -> Sheet:
    if text.count("\0", 0, 4096) > 4:
        raise InputError(f"{path}: this is neither text nor an Excel workbook")
    lines = io.StringIO(text, newline="").readlines()
    delimiters = _DELIMITERS
    if lines and (declared := re.fullmatch(r'"?sep=([^"\r\n])"?\W*', lines[0], re.IGNORECASE)):
        delimiters, lines[0] = declared[1], ""
    top = lines[:_ROWS_ABOVE_HEADER]
    delimiter = max(delimiters, key=lambda each: _header_among(list(_records(top, each, {})), score)[1:])
    broken: dict[int, str] = {}
    return _sheet(path, _records(lines, delimiter, broken), score, broken, delimiter)


def _records(lines: list[str], delimiter: str, broken: dict[int, str]) -> Iterator[Sequence[str]]:
    """A quote that never closes would swallow the rows below it, so reading starts afresh after such a line."""
    at = number = 0
    while at < len(lines):
        began, rest = at, map(lines.__getitem__, range(at, len(lines)))
        reader = csv.reader(rest, delimiter=delimiter, skipinitialspace=True, strict=True)
        try:
            for record in reader:
                spanned = lines[at : began + reader.line_num]
                # Two inch marks in different rows look like one cell of several lines.
                if len(spanned) > 1 and all(line.count(delimiter) == len(record) - 1 > 0 for line in spanned):
                    raise csv.Error
                at, number = began + reader.line_num, number + 1
                yield record
        except csv.Error:
            line = lines[at].rstrip("\r\n")
            at, number = at + 1, number + 1
            if line.count('"') % 2 or len(line) >= csv.field_size_limit():
                broken[number] = "a quotation mark is not closed" if '"' in line else "a cell is too long"
                yield line.split(delimiter)
            else:
                yield next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))


def _header_among(rows: Sequence[Sequence[str]], score: Score) -> tuple[int, int, int]:
    """The likeliest header's index, its score and its number of cells. Of equals, the first wins."""
    scores = [(score(row), sum(bool(cell.strip()) for cell in row)) for row in rows] or [(0, 0)]
    best = max(known for known, _ in scores)
    # Among rows of known headers width settles a tie; data rows below an unknown header must not outdo it.
    index = max(range(len(scores)), key=lambda i: (scores[i][0], scores[i][1] if best else min(scores[i][1], 2), -i))
    return index, *scores[index]


def _sheet(
    path: Path, records: Iterable[Sequence[str]], score: Score, broken: dict[int, str], delimiter: str | None
) -> Sheet:
    records = iter(records)
    top = list(islice(records, _ROWS_ABOVE_HEADER))
    index, _, filled = _header_among(top, score)
    if not filled:
        raise InputError(f"{path}: the file is empty")
    if titles := [str(i) for i, row in enumerate(top[:index], 1) if "".join(row).strip()]:
        note(f"{path.name}: the header is row {index + 1}. Left out above it: row {', '.join(titles)}.")
    sheet = Sheet(path, tuple(cell.strip() for cell in top[index]), {}, broken, delimiter)
    width = len(sheet.header)
    for part in (enumerate(top[index + 1 :], index + 2), enumerate(records, len(top) + 1)):
        for number, record in part:
            if not any(map(str.strip, record)):
                continue
            if len(record) > width and any(map(str.strip, record[width:])):
                cause = f"it has {len(record)} cells and the header has {width}, so its columns may have shifted"
                broken.setdefault(number, cause)
                sheet.rows[number] = tuple(record)
            else:
                sheet.rows[number] = (*record[:width], *[""] * (width - len(record)))
    return sheet


def _from_workbook(path: Path, content: bytes, score: Score, name: str | None) -> Sheet:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        names = book.sheet_names
        if name is not None and name not in names:
            raise InputError(f"{path}: there is no sheet {quoted(name)}, only {', '.join(map(quoted, names))}")
        sheets = {each: book.get_sheet_by_name(each) for each in ([name] if name else names)}
    except CalamineError as error:
        raise InputError(f"{path}: the workbook cannot be read: {error}") from None

    def fit(each: str) -> int:
        top = sheets[each].to_python(skip_empty_area=False, nrows=_ROWS_ABOVE_HEADER)
        return _header_among([[_text(cell) for cell in row] for row in top], score)[1]

    fits = {each: fit(each) for each in sheets}
    chosen, *rivals = [each for each in fits if fits[each] == max(fits.values())]
    if rivals and fits[chosen]:
        raise InputError(f"{path}: sheets {', '.join(map(quoted, [chosen, *rivals]))} all fit; choose with --sheet")
    if len(fits) > 1:
        note(f"{path.name}: read the sheet {quoted(chosen)}, and not the other {len(fits) - 1}.")
    rows = sheets[chosen].to_python(skip_empty_area=False)
    return _sheet(path, ([_text(cell) for cell in row] for row in rows), score, {}, None)


def _text(cell: Any) -> str:
    if isinstance(cell, str):
        return cell
    if isinstance(cell, bool):
        return "TRUE" if cell else "FALSE"
    if isinstance(cell, int | float):
        return Number(f"{cell:.0f}" if cell % 1 == 0 and abs(cell) < 1e21 else f"{cell:.15g}")
    if isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
        return str(cell.date())
    return str(cell)
