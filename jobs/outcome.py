"""What every job's outcome has, beside its own figures."""

import functools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..files.notes import Note
from ..files.sheets.sheet import Number


@dataclass(frozen=True)
class Table:
    """An outcome's rows, as they are written to a file. A cell that is a `Number` is written as one."""

    name: str  # For a workbook's sheet.
    rows: Callable[[], Iterable[Sequence[str]]]  # Makes them, the header first. Not every caller wants them.
    delimiter: str | None = None  # Of the user's own file.

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle the rows themselves, and not the whole job from which they are made."""
        return Table, (self.name, functools.partial(iter, list(self.rows())), self.delimiter)


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """The figures of a job, as plain values. Fields whose names begin with an underscore are for the reports."""

    title: str  # The name of the file of order lines.
    notes: list[Note] = field(repr=False)
    _table: Table = field(repr=False, compare=False)
    _files_read: list[Path] = field(repr=False, compare=False)

    @property
    def rows(self) -> list[dict[str, Any]]:
        """The job's table with a dict for each row, as `pandas.DataFrame` and `polars.DataFrame` take it."""
        header, *rows = self._table.rows()
        names = _told_apart(header)
        columns = [_typed([row[index] for row in rows]) for index in range(len(names))]
        return [dict(zip(names, row, strict=True)) for row in zip(*columns, strict=True)]


def _told_apart(header: Sequence[str]) -> list[str]:
    """Give each column a name of its own, since a dict would keep only one of a repeated header."""
    names: dict[str, None] = {}
    for number, cell in enumerate(header, 1):
        name = str(cell) or f"column {number}"
        while name in names:
            name = f"{name} ({number})"
        names[name] = None
    return list(names)


def _typed(cells: list[str]) -> list[Any]:
    """Give a column one type. Among numbers a blank is None; among texts it stays a text."""
    if not any(cells) or any(cell and type(cell) is not Number for cell in cells):
        return list(map(str, cells))
    kind = int if all(cell.lstrip("-").isdigit() for cell in cells if cell) else float
    return [kind(cell) if cell else None for cell in cells]
