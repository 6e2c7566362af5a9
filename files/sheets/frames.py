"""A table from a pandas or Polars frame. Neither library is imported here."""

import math
import struct
from collections.abc import Sequence
from datetime import datetime, time, timedelta
from decimal import Decimal
from typing import Any

from .sheet import Number
from .workbooks import cell_text

_MOST_EXACT = 2**53  # A larger float has lost the last digits of the number that it was made from.


def cells_of(frame: Any) -> list[list[str]]:
    """Return the frame's header and rows as text. A named index is a column, and every missing value a blank."""
    if hasattr(type(frame), "iter_rows"):
        columns = [column.to_list() for column in frame.get_columns()]
    else:
        levels = [name for name in frame.index.names if name is not None and name not in frame.columns]
        frame = frame.reset_index(levels) if levels else frame
        columns = [column.astype(object).where(column.notna(), None).tolist() for _, column in frame.items()]
    header = [" ".join(map(str, name)).strip() if isinstance(name, tuple) else str(name) for name in frame.columns]
    return [header, *map(list, zip(*map(_texts, columns), strict=True))]


def _texts(values: Sequence[Any]) -> list[str]:
    """Convert one column. Frames hold dates as midnights, so a column with nothing but those is one of dates."""
    if all(each.time() == time() and not each.tzinfo for each in values if isinstance(each, datetime)):
        values = [each.date() if isinstance(each, datetime) else each for each in values]
    return [each if type(each) is str else _text(each) for each in values]


def _text(value: Any) -> str:
    match value:
        case None:
            return ""
        case float() if math.isnan(value):
            return ""
        case float():
            return f"{value:.15E}" if abs(value) > _MOST_EXACT else cell_text(_as_it_was_written(value))
        case Decimal():
            return Number(f"{value:f}") if value.is_finite() else ""
        case datetime():
            return str(value)
        case timedelta():  # Databases give a time of day so.
            return str(timedelta(seconds=value.total_seconds()))
        case bytes():
            return value.decode(errors="replace")
    return cell_text(value)


def _as_it_was_written(number: float) -> float:
    """Undo the widening of a 32-bit float, which makes 0.10000000149 of 0.1."""
    short = float(f"{number:.7g}")
    return short if number % 1 and struct.unpack("f", struct.pack("f", short)) == (number,) else number
