"""A table from a pandas or Polars frame. Neither library is imported here."""

from typing import Any

from .workbooks import texts


def cells_of(frame: Any) -> list[list[str]]:
    """Return the frame's header and rows as a workbook would hold them. Every kind of missing value is a blank."""
    if hasattr(type(frame), "iter_rows"):
        rows = frame.iter_rows()
    else:
        frame = frame.reset_index(allow_duplicates=True) if any(frame.index.names) else frame
        rows = frame.astype(object).where(frame.notna(), None).itertuples(index=False, name=None)
    return [list(map(str, frame.columns)), *(texts(["" if x is None or x != x else x for x in row]) for row in rows)]
