"""A table from text with commas, semicolons, tabs or bars between its cells."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from ..notes import InputError
from .sheet import ROWS_ABOVE_HEADER, Score, Sheet, header_among, sheet_of

_DELIMITERS = ",;\t|"


def from_text(path: Path, text: str, score: Score) -> Sheet:
    if text.count("\0", 0, 4096) > 4:
        raise InputError(f"{path}: this is neither text nor an Excel workbook", file=path.name)
    lines = io.StringIO(text, newline="").readlines()
    delimiters = _DELIMITERS
    if lines and (declared := re.fullmatch(r'"?sep=([^"\r\n])"?\W*', lines[0], re.IGNORECASE)):
        delimiters, lines[0] = declared[1], ""
    top = lines[:ROWS_ABOVE_HEADER]
    delimiter = max(delimiters, key=lambda each: header_among(list(_records(top, each, {})), score)[1:])
    broken: dict[int, str] = {}
    return sheet_of(path, _records(lines, delimiter, broken), score, broken, delimiter)


def _records(lines: list[str], delimiter: str, broken: dict[int, str]) -> Iterator[Sequence[str]]:
    """Split lines into rows of cells, and record in `broken` the rows that cannot be trusted.

    A quote that never closes would swallow the rows below it, so reading starts afresh after such a line.
    """
    at = number = 0
    while at < len(lines):
        began, rest = at, map(lines.__getitem__, range(at, len(lines)))
        reader = csv.reader(rest, delimiter=delimiter, skipinitialspace=True, strict=True)
        try:
            for record in reader:
                end = began + reader.line_num
                # Two inch marks in different rows look like one cell of several lines.
                if end > at + 1 and all(line.count(delimiter) == len(record) - 1 > 0 for line in lines[at:end]):
                    raise csv.Error
                at, number = end, number + 1
                yield record
        except csv.Error:
            line = lines[at].rstrip("\r\n")
            at, number = at + 1, number + 1
            if line.count('"') % 2 or len(line) >= csv.field_size_limit():
                broken[number] = "a quotation mark is not closed" if '"' in line else "a cell is too long"
                yield line.split(delimiter)
            else:
                yield next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
