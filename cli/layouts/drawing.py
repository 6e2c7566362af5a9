"""A floor as SVG, with racks, the names of aisles and the depot. The picture's y is minus the floor's."""

from collections.abc import Iterable, Sequence
from html import escape
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ...schemas.errors import printable
from ...solver.facade import FloorPlan, Way
from .samples import Mark

Floats = NDArray[np.float64]

_RACK, _GROUND, _INK, _MARK = "#cfd6de", "#ffffff", "#3d4854", "#0b5cad"
_ARROW, _CLOSED = "#8793a0", "#f0a3a3"
_HOUSE = "M0 -1.2L1.2 0H.85V1H.25V.3H-.25V1H-.85V0H-1.2Z"


def pitch_of(plan: FloorPlan) -> float:
    """About the distance from one aisle to the next, which sets the size of all that is drawn."""
    size = float(np.ptp(plan.junctions, axis=0).max())
    steps = np.diff([aisle.corners[0, 0] for aisle in plan.aisles]) if plan.parallel else _gaps(plan.aisles[:500])
    if not len(steps):
        return size / 8
    return min(float(np.quantile(steps, 0.2 if plan.parallel else 0.5)), size / 8)


def _gaps(aisles: list[Way]) -> Floats:
    """From each racked passage to the nearest line of another that runs the same way."""
    tails, heads = (np.array([aisle.corners[step] for aisle in aisles]).reshape(-1, 2) for step in (0, 1))
    ahead = (heads - tails) / np.hypot(*(heads - tails).T)[:, None]
    offset = tails[None] - tails[:, None]
    apart = abs(ahead[:, None, 0] * offset[..., 1] - ahead[:, None, 1] * offset[..., 0])
    nearest = np.where((abs(ahead @ ahead.T) > 0.99) & (apart > 1e-3), apart, np.inf).min(axis=1, initial=np.inf)
    return nearest[np.isfinite(nearest)]


def _lines(lanes: Iterable[Floats], colour: str, width: float, cap: str) -> str:
    path = "".join("M" + "L".join(f"{x:.7g} {-y:.7g}" for x, y in lane.tolist()) for lane in lanes)
    return f'<path d="{path}" fill="none" stroke="{colour}" stroke-width="{width:.5g}" stroke-linecap="{cap}"/>'


def _heading(start: Floats, end: Floats) -> Floats:
    return (end - start) / np.hypot(*(end - start))


def _lengthened(lane: Floats, by: float) -> Floats:
    if len(lane) == 1:  # The cross-aisle of a floor with one aisle.
        return np.vstack([lane - (by, 0), lane + np.array([by, 0])])
    return np.vstack([lane[0] + by * _heading(lane[1], lane[0]), lane, lane[-1] + by * _heading(lane[-2], lane[-1])])


def _arrowheads(lane: Floats, pitch: float) -> str:
    """One in the middle of each stretch of a one-way lane."""
    heads = []
    for start, end in pairwise(lane):
        middle, ahead = (start + end) / 2, 0.2 * pitch * _heading(start, end)
        aside = ahead[::-1] * (1, -1)
        heads.append(np.array([middle - ahead + aside, middle, middle - ahead - aside]))
    return _lines(heads, _ARROW, 0.07 * pitch, "butt")


def _text(x: float, y: float, text: str, size: float, anchor: str = "middle", colour: str = _INK) -> str:
    # Browsers mangle very small font sizes, so the text is scaled instead.
    place = f"translate({x:.7g} {-y:.7g}) scale({size / 12:.5g})"
    style = f'y="4" font-size="12" text-anchor="{anchor}" fill="{colour}"'
    return f'<text transform="{place}" {style}>{escape(printable(text, 24))}</text>'


def floor_svg(plan: FloorPlan, marks: Sequence[Mark] = ()) -> str:
    pitch, aisles = pitch_of(plan), [aisle.corners for aisle in plan.aisles]
    others = [_lengthened(way.corners, pitch / 4) for way in plan.ways if not way.racked]
    points = np.vstack([plan.junctions, plan.depot])
    margin = pitch * (2.5 if marks else 1.1)
    (left, bottom), (right, top) = points.min(axis=0) - margin, points.max(axis=0) + margin
    box = f"{left:.7g} {-top:.7g} {right - left:.7g} {top - bottom + pitch / 2:.7g}"
    style = f"background:{_GROUND};font-family:sans-serif"
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{box}" style="{style}">',
        # Each aisle is a broad band of rack, and what is walked is then cleared out of it.
        _lines(aisles, _RACK, 0.97 * pitch, "butt"),
        _lines(aisles, _GROUND, 0.5 * pitch, "square"),
        _lines(others, _GROUND, 0.7 * pitch, "square"),
        *(_arrowheads(way.corners[:: way.direction], pitch) for way in plan.ways if way.direction),
        _lines(plan.closed, _CLOSED, 0.4 * pitch, "butt"),
    ]
    for name, corners, *_ in plan.aisles:
        # At the front of a parallel aisle, and past the far end of a passage.
        x, y = _lengthened(corners, 0.75 * pitch)[0 if plan.parallel else -1]
        parts.append(_text(x, y, name, min(0.45 * pitch, 1.5 * pitch / len(name[:24]))))
    house = f'transform="translate({plan.depot[0]:.7g} {-plan.depot[1]:.7g}) scale({0.27 * pitch:.5g})" d="{_HOUSE}"'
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
