"""A floor as SVG, with racks, the names of aisles and the depot. The picture's y is minus the floor's."""

from collections.abc import Iterable, Sequence
from html import escape

import numpy as np

from ...schemas.errors import printable
from ...solver import Floor
from ...solver.jit import Floats
from .samples import Mark

_RACK, _GROUND, _INK, _MARK = "#cfd6de", "#ffffff", "#3d4854", "#0b5cad"
_HOUSE = "M0 -1.2L1.2 0H.85V1H.25V.3H-.25V1H-.85V0H-1.2Z"


def pitch_of(floor: Floor) -> float:
    """About the distance from one aisle to the next, which sets the size of all that is drawn."""
    size = float(np.ptp(floor.lanes.xy, axis=0).max())
    steps = np.diff(floor.grid.x) if floor.grid else floor.lanes.onward[np.isfinite(floor.lanes.onward)]
    return min(float(np.quantile(steps, 0.2)) if len(steps) else size, size / 8)


def _lines(lanes: Iterable[Floats], colour: str, width: float, cap: str) -> str:
    path = "".join("M" + "L".join(f"{x:.7g} {-y:.7g}" for x, y in lane.tolist()) for lane in lanes)
    return f'<path d="{path}" fill="none" stroke="{colour}" stroke-width="{width:.5g}" stroke-linecap="{cap}"/>'


def _lengthened(cross_aisle: Floats, by: float) -> Floats:
    """So that it clears the racks on the outer side of the first and last aisle, too."""
    return np.vstack([cross_aisle[0] - (by, 0), cross_aisle, cross_aisle[-1] + (by, 0)])


def _text(x: float, y: float, text: str, size: float, anchor: str = "middle", colour: str = _INK) -> str:
    # Browsers mangle very small font sizes, so the text is scaled instead.
    place = f"translate({x:.7g} {-y:.7g}) scale({size / 12:.5g})"
    style = f'y="4" font-size="12" text-anchor="{anchor}" fill="{colour}"'
    return f'<text transform="{place}" {style}>{escape(printable(text, 24))}</text>'


def floor_svg(floor: Floor, marks: Sequence[Mark] = ()) -> str:
    lanes, depot, pitch = floor.lanes, floor.depot, pitch_of(floor)
    corners = [lanes.xy[lanes.junction[lanes.marks(lane)]] for lane in range(len(lanes.way))]
    aisles = corners[: len(floor.places.names)]
    points = np.vstack([lanes.xy, [depot.x, depot.y]])
    margin = pitch * (2.5 if marks else 1.1)
    (left, bottom), (right, top) = points.min(axis=0) - margin, points.max(axis=0) + margin
    box = f"{left:.7g} {-top:.7g} {right - left:.7g} {top - bottom + pitch / 2:.7g}"
    style = f"background:{_GROUND};font-family:sans-serif"
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{box}" style="{style}">',
        # Each aisle is a broad band of rack, and what is walked is then cleared out of it.
        _lines(aisles, _RACK, 0.97 * pitch, "butt"),
        _lines(aisles, _GROUND, 0.5 * pitch, "square"),
        _lines((_lengthened(lane, pitch / 4) for lane in corners[len(aisles) :]), _GROUND, 0.7 * pitch, "square"),
    ]
    size = min(0.45 * pitch, 1.5 * pitch / max(len(name[:24]) for name in floor.places.names))
    for name, aisle in zip(floor.places.names, aisles, strict=True):
        parts.append(_text(aisle[0, 0], aisle[0, 1] - 0.75 * pitch, name, size))
    house = f'transform="translate({depot.x:.7g} {-depot.y:.7g}) scale({0.27 * pitch:.5g})" d="{_HOUSE}"'
    parts.append(f'<path class="depot" {house} fill="{_INK}"><title>Depot</title></path>')
    return "".join([*parts, *_marks(marks, pitch), "</svg>"])


def _marks(marks: Sequence[Mark], pitch: float) -> Iterable[str]:
    """The leftmost codes are written to the left, and those that would meet are stacked."""
    size, taken = 0.3 * pitch, list[tuple[float, float]]()
    for mark in marks:
        side = -1 if mark.x == min(each.x for each in marks) else 1
        x, y, width = mark.x + side * 0.22 * pitch, mark.y, 0.6 * size * len(mark.code)
        while any(abs(x + side * width / 2 - other[0]) < width and abs(y - other[1]) < size for other in taken):
            y += 1.1 * size
        taken.append((x + side * width / 2, y))
        yield f'<circle cx="{mark.x:.7g}" cy="{-mark.y:.7g}" r="{0.1 * pitch:.5g}" fill="{_MARK}"/>'
        yield _lines([np.array([[mark.x, mark.y], [x, y]])], _MARK, 0.02 * pitch, "butt")
        yield _text(x, y, mark.code, size, "end" if side < 0 else "start", _MARK)
