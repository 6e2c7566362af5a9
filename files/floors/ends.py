"""Another beginning or end for all of a table's routes."""

import contextlib

from msgspec.structs import replace

from ...schemas import Layout, Point, RequestError
from ...schemas.errors import quoted
from ...schemas.names import label
from ..notes import InputError


def with_ends(layout: Layout, start: str | None, end: str | None) -> Layout:
    """Return the layout with this start and end. A route that starts elsewhere still ends where it did."""
    from ...solver import prepare

    changed = replace(layout, end=layout.end or layout.depot)
    for setting, field, text in (("start", "depot", start), ("end", "end", end)):
        if text is not None:
            changed = replace(changed, **{field: _point(layout, setting, text.strip())})
            try:
                prepare(changed)
            except RequestError as error:
                raise InputError(error.message.partition(" - at `")[0], setting=setting) from None
    return replace(changed, end=None) if changed.end == changed.depot else changed


def _point(layout: Layout, setting: str, text: str) -> Point:
    from ...solver import prepare
    from ...solver.facade import locations_of

    places = locations_of(prepare(layout))
    if places.find(text):
        return Point(location=text)
    if any(junction.name == text for junction in layout.junctions):
        return Point(junction=text)
    aisle, _, along = text.rpartition(":")
    with contextlib.suppress(ValueError):
        if not aisle:
            x, y = map(float, text.split(","))
            return Point(x=x, y=y)
        name = next((each for each in places.names if label(each) == label(aisle)), aisle)
        if along in ("front", "back") and name in places.lane_of:
            return Point(name, float((places.low if along == "front" else places.high)[places.lane_of[name]]))
        return Point(name, 0.0 if along in ("front", "back") else float(along))
    raise InputError(
        f"{quoted(text)} is no location or junction of the layout, AISLE:front, AISLE:back, AISLE:Y or X,Y",
        setting=setting,
    )
