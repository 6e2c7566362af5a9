"""A typical trip, drawn on its floor."""

import math
from collections.abc import Sequence
from itertools import pairwise

from markupsafe import Markup

from ...jobs.comparing.typical_trips import TypicalTrip
from ..floors.drawing import floor_svg, pitch_of
from ..html import rendered

_KEEP_RIGHT = 0.12  # Of the pitch. The ways into an aisle and out of it then lie side by side.

Spot = tuple[float, float]


def trip_svg(trip: TypicalTrip, label: str) -> Markup:
    """Draw the whole floor, with the walk as a line and the picks as dots."""
    walk = "L".join(f"{x:.7g} {-y:.7g}" for x, y in _kept_right(trip.path, _KEEP_RIGHT * pitch_of(trip.floor)))
    dots = "".join(f"M{x:.7g} {-y:.7g}h0" for x, y in trip.stops)
    return floor_svg(trip.floor, overlay=Markup(rendered("trip.html", walk=walk, dots=dots)), label=label)


def _kept_right(path: Sequence[Spot], gap: float) -> list[Spot]:
    """Move the path to the walker's right. A turn about becomes two points."""
    legs = [(start, end) for start, end in pairwise(path) if start != end]
    rights = [((b[1] - a[1]) / math.dist(a, b), (a[0] - b[0]) / math.dist(a, b)) for a, b in legs]
    corners = [start for start, _ in legs] + [end for _, end in legs[-1:]]
    moved = []
    for (x, y), before, after in zip(corners, rights[:1] + rights, rights + rights[-1:], strict=True):
        bend = 1 + before[0] * after[0] + before[1] * after[1]
        sides = [before, after] if bend < 0.25 else [((before[0] + after[0]) / bend, (before[1] + after[1]) / bend)]
        moved += [(x + gap * dx, y + gap * dy) for dx, dy in sides]
    return moved
