"""A floor as SVG, with racks, the names of aisles and the depot. The picture's y is minus the floor's."""

from collections.abc import Iterable, Sequence
from html import escape
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ...schemas.errors import printable
from ...solver.facade import FloorPlan, Way
from .labels import Title, named_end_first, short_name, titles_of
from .samples import Mark

Floats = NDArray[np.float64]

_RACK, _GROUND, _INK, _MARK = "#cfd6de", "#ffffff", "#3d4854", "#0b5cad"
_ARROW, _CLOSED, _WAY, _STAIRS = "#8793a0", "#e57373", "#e3e8ed", "#2e7d32"
_HOUSE = "M0 -1.2L1.2 0H.85V1H.25V.3H-.25V1H-.85V0H-1.2Z"
_FLAG = "M-.7 1.1V-1.2H1.1L.6 -.6L1.1 0H-.4V1.1Z"


def pitch_of(plan: FloorPlan) -> float:
    """About the distance from one aisle to the next, which sets the size of all that is drawn."""
    size = float(np.ptp(plan.junctions, axis=0).max())
    steps = np.diff([aisle.corners[0, 0] for aisle in plan.aisles]) if plan.parallel else _gaps(plan.aisles[:500])
    if not len(steps):
        return size / 8
    return min(float(np.quantile(steps, 0.2 if plan.parallel else 0.5)), size / 8)


def _gaps(aisles: list[Way]) -> Floats:
    """From each racked passage to the nearest line of another that runs the same way."""
    level = [aisle for aisle in aisles if aisle.storey is not None]
    tails, heads = (np.array([aisle.corners[step] for aisle in level]).reshape(-1, 2) for step in (0, 1))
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
    pitch, titles = pitch_of(plan), titles_of(plan)
    points = np.vstack([plan.junctions, plan.depot, plan.end])
    margin = pitch * (2.5 if marks else 1.3)
    (left, bottom), (right, top) = points.min(axis=0) - margin, points.max(axis=0) + margin
    top = max([top, *(title.y + _title_lift(title) * pitch + 0.7 * pitch for title in titles)])
    box = f"{left:.7g} {-top:.7g} {right - left:.7g} {top - bottom + pitch / 2:.7g}"
    style = f"background:{_GROUND};font-family:sans-serif"
    level = [way for way in plan.ways if way.storey is not None]
    aisles = [piece for way in level if way.racked for piece in way.pieces]
    others = [_lengthened(piece, pitch / 6) for way in level if not way.racked for piece in way.pieces]
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{box}" style="{style}">',
        # Each aisle is a broad band of rack, and what is walked is then cleared out of it.
        _lines(plan.racks, _RACK, 0.97 * pitch, "butt"),
        _lines(aisles, _GROUND, 0.5 * pitch, "butt"),
        _lines(others, _GROUND, 0.7 * pitch, "square"),
        _lines([piece for way in level for piece in way.pieces], _WAY, 0.04 * pitch, "round"),
        *(_arrowheads(way.corners[:: way.direction], pitch) for way in level if way.direction),
        _lines([each for each in plan.closed if _is_drawn_closed(plan, each, pitch)], _CLOSED, 0.6 * pitch, "butt"),
        *(part for way in plan.ways if way.storey is None for part in _between_storeys(way, pitch)),
    ]
    for way in plan.aisles:
        name, (x, y) = short_name(way), _lengthened(named_end_first(plan, way), 0.75 * pitch)[0]
        parts.append(_text(x, y, name, min(0.45 * pitch, 1.5 * pitch / len(name[:24]))))
    parts += [_text(each.x, each.y + _title_lift(each) * pitch, each.text, 0.6 * pitch, "start") for each in titles]
    signs = {plan.end: (_FLAG, "End"), plan.depot: (_HOUSE, "Depot")}  # At one place, the depot's alone.
    for (x, y), (outline, name) in signs.items():
        place = f"translate({x:.7g} {-y:.7g}) scale({0.27 * pitch:.5g})"
        parts.append(
            f'<path class="depot" transform="{place}" d="{outline}" fill="{_INK}"><title>{name}</title></path>'
        )
    return "".join([*parts, *_marks(marks, pitch, plan.junctions[:, 0]), "</svg>"])


def _title_lift(title: Title) -> float:
    """In pitches above what it names."""
    return 2.3 if title.is_storey else 1.4


def _is_drawn_closed(plan: FloorPlan, stretch: Floats, pitch: float) -> bool:
    """A wall is, and a closed aisle between racks. Where the building just has no floor, nothing is drawn."""
    if np.hypot(*(stretch[-1] - stretch[0])) < 0.5 * pitch:
        return True
    middle = (stretch[0] + stretch[-1]) / 2
    return any(
        (rack.min(axis=0) <= middle + 1e-9).all() and (middle <= rack.max(axis=0) + 1e-9).all()
        for rack in plan.racks[:500]
    )


def _between_storeys(way: Way, pitch: float) -> Iterable[str]:
    """Stairs are named at both their ends. A line between the two would cross what lies between."""
    for x, y in way.corners.tolist():
        square = (
            f'x="{x - 0.3 * pitch:.7g}" y="{-y - 0.3 * pitch:.7g}" width="{0.6 * pitch:.5g}" height="{0.6 * pitch:.5g}"'
        )
        yield f'<rect {square} fill="{_GROUND}" stroke="{_STAIRS}" stroke-width="{0.07 * pitch:.5g}"/>'
        yield _text(x, y - 1.25 * pitch, way.name, 0.36 * pitch, colour=_STAIRS)


def _marks(marks: Sequence[Mark], pitch: float, xs: Floats) -> Iterable[str]:
    """Codes keep clear of the floor's edges, and those that would meet are stacked."""
    size, taken = 0.3 * pitch, list[tuple[float, float]]()
    left, right = xs.min(), xs.max()
    for mark in marks:
        width = 0.6 * size * len(mark.code)
        side = -1 if mark.x == left or mark.x < right < mark.x + width else 1
        x, y = mark.x + side * 0.22 * pitch, mark.y
        while any(abs(x + side * width / 2 - other[0]) < width and abs(y - other[1]) < size for other in taken):
            y += 1.1 * size
        taken.append((x + side * width / 2, y))
        yield f'<circle cx="{mark.x:.7g}" cy="{-mark.y:.7g}" r="{0.1 * pitch:.5g}" fill="{_MARK}"/>'
        yield _lines([np.array([[mark.x, mark.y], [x, y]])], _MARK, 0.02 * pitch, "butt")
        yield _text(x, y, mark.code, size, "end" if side < 0 else "start", _MARK)
