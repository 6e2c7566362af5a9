"""A layout's fields, in whichever form they are, as the full form."""

from typing import Any, NamedTuple

from ..codec import without_nulls
from ..layout import Bays, Layout
from .fields import ParallelForm
from .mistakes import converted
from .parallel import expand_parallel
from .shapes import ShapeForm, expand_shape
from .site import expand_site


class Expanded(NamedTuple):
    layout: Layout
    bays: list[Bays] | None  # Where a short form's bays are, which a table of locations may need even with no pattern.


def expand(fields: dict[str, Any]) -> Expanded:
    """Raises a `RequestError` that names the field at fault."""
    fields = without_nulls(fields)
    if "zones" in fields:
        return Expanded(*expand_site(fields))
    if _is_in_full(fields):
        return Expanded(converted(fields, Layout), None)
    if fields.get("shape", "parallel") == "parallel":
        return Expanded(*expand_parallel(converted(fields, ParallelForm)))
    return Expanded(*expand_shape(converted(fields, ShapeForm)))


def _is_in_full(fields: dict[str, Any]) -> bool:
    aisles = fields.get("aisles")
    listed = isinstance(aisles, list) and any(isinstance(each, dict) for each in aisles)
    return listed or not fields.keys().isdisjoint(["cross_aisles", "junctions", "passages"])
