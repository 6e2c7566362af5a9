"""A program that reads a workbook from standard input, and writes its cells, pickled, to standard output.

The library sets aside memory for a sheet's whole rectangle, and aborts where it gets none. Here that hurts nobody.
Its arguments are the most cells that a sheet may span, and then the sheets to pass over.
"""

import contextlib
import io
import pickle
import sys
from typing import Any

from python_calamine import CalamineError, CalamineWorkbook

_MOST_BYTES = 6 * 2**30


def _sheets(content: bytes, most_cells: int, skipped: list[str]) -> dict[str, Any]:
    """Each sheet's rows and merged ranges, or None where it is too large."""
    book, sheets = CalamineWorkbook.from_filelike(io.BytesIO(content)), {}
    for name in book.sheet_names:
        sheet = None if name in skipped else book.get_sheet_by_name(name)
        last_row, last_column = (sheet.end if sheet else None) or (0, 0)
        fits = sheet is not None and (last_row + 1) * (last_column + 1) <= most_cells
        sheets[name] = (sheet.to_python(skip_empty_area=False), sheet.merged_cell_ranges) if sheet and fits else None
    return sheets


if __name__ == "__main__":
    with contextlib.suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (_MOST_BYTES, _MOST_BYTES))
    try:
        answer: Any = _sheets(sys.stdin.buffer.read(), int(sys.argv[1]), sys.argv[2:])
    except CalamineError as error:
        answer = str(error)
    pickle.dump(answer, sys.stdout.buffer)
