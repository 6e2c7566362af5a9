"""A layout's fields, in whichever form they are, as the full form."""

from typing import Any, NamedTuple

import msgspec

from ..layout import Bays, Layout
from .parallel import ParallelForm, expand_parallel
from .shapes import ShapeForm, expand_shape


class Expanded(NamedTuple):
    layout: Layout
    bays: list[Bays] | None  # Where a short form's bays are, which a table of locations may need even with no pattern.


def expand(fields: dict[str, Any]) -> Expanded:
    """Raises `msgspec.ValidationError` or `RequestError`, which name the field at fault."""
    if _is_in_full(fields):
        return Expanded(msgspec.convert(fields, Layout), None)
    if fields.get("shape", "parallel") == "parallel":
        return Expanded(*expand_parallel(msgspec.convert(fields, ParallelForm)))
    return Expanded(*expand_shape(msgspec.convert(fields, ShapeForm)))


def _is_in_full(fields: dict[str, Any]) -> bool:
    aisles = fields.get("aisles")
    listed = isinstance(aisles, list) and any(isinstance(each, dict) for each in aisles)
    return listed or not fields.keys().isdisjoint(["cross_aisles", "junctions", "passages"])
