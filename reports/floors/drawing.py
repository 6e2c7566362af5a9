"""A floor as SVG, with racks, the names of aisles, the depot and a scale. Its y is minus the floor's."""

import math
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ...solver.facade import FloorPlan, Way
from .labels import named_end_first, short_name, titles_of
from .lettering import LINE_HEIGHT, Box, Label, Lettering, boxes_along, square
from .samples import Mark

Floats = NDArray[np.float64]

_RACK, _GROUND, _INK, _MARK = "#cfd6de", "#ffffff", "#3d4854", "#0b5cad"
_ARROW, _CLOSED, _WAY, _STAIRS = "#8793a0", "#e57373", "#e3e8ed", "#2e7d32"
_SCALE_HEIGHT = 2  # In sizes of its text.
_HOUSE = "M0 -1.2L1.2 0H.85V1H.25V.3H-.25V1H-.85V0H-1.2Z"
_FLAG = "M-.7 1.1V-1.2H1.1L.6 -.6L1.1 0H-.4V1.1Z"


def pitch_of(plan: FloorPlan) -> float:
    """Estimate the pitch, the distance from one aisle to the next, which sets the size of all that is drawn."""
    size = float(np.ptp(plan.junctions, axis=0).max())
    steps = np.diff([aisle.corners[0, 0] for aisle in plan.aisles]) if plan.parallel else _gaps(plan.aisles[:500])
    if not len(steps):
        return size / 8
    return min(float(np.quantile(steps, 0.2 if plan.parallel else 0.5)), size / 8)


def _gaps(aisles: list[Way]) -> Floats:
    """Measure from each racked passage to the nearest line of another that runs the same way."""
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
    """Draw an arrowhead in the middle of each stretch of a one-way lane."""
    heads = []
    for start, end in pairwise(lane):
        middle, ahead = (start + end) / 2, 0.2 * pitch * _heading(start, end)
        aside = ahead[::-1] * (1, -1)
        heads.append(np.array([middle - ahead + aside, middle, middle - ahead - aside]))
    return _lines(heads, _ARROW, 0.07 * pitch, "butt")


def _text(label: Label, colour: str = _INK) -> str:
    # Browsers mangle very small font sizes, so the text is scaled instead.
    place = f"translate({label.x:.7g} {-label.y:.7g}) scale({label.size / 12:.5g}){' rotate(-90)' * label.upright}"
    style = f'font-size="12" text-anchor="middle" fill="{colour}"'
    return "".join(
        f'<text transform="{place}" y="{4 + 12 * LINE_HEIGHT * (row - len(label.below) / 2):.4g}" {style}>'
        f"{escape(line)}</text>"
        for row, line in enumerate(label.lines)
    )


def floor_svg(plan: FloorPlan, marks: Sequence[Mark] = ()) -> str:
    pitch = pitch_of(plan)
    # A large floor is shown small, so text that need not fit between aisles grows with the floor.
    size = max(0.42 * pitch, float(np.ptp(plan.junctions, axis=0).max()) / 60)
    lettering = Lettering()
    lettering.keep_clear(boxes_along(plan.racks, 0.97 * pitch))
    lettering.add_signs([square(x, y, 0.33 * pitch) for x, y in [plan.depot, plan.end, *_landings(plan)]])
    names = list(_aisle_names(plan, pitch, lettering))
    walked = [piece for way in plan.ways if way.storey is not None for piece in way.pieces]
    lettering.keep_clear(boxes_along(walked, 0.4 * pitch))
    names += _titles(plan, pitch, lettering)
    parts = [*_ground(plan, pitch), *names, *_signs(plan, pitch), *_callouts(plan, marks, size, lettering)]

    left, bottom, right, top = lettering.bounds()
    scale, scale_ends = _scale_bar((left, bottom, right, top), plan.unit, size)
    margin = 0.5 * pitch
    width, height = max(right, scale_ends) - left + 2 * margin, top - bottom + _SCALE_HEIGHT * size + 2 * margin
    box = f"{left - margin:.7g} {-top - margin:.7g} {width:.7g} {height:.7g}"
    style = f"background:{_GROUND};font-family:sans-serif"
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{box}" style="{style}">{"".join(parts)}{scale}</svg>'


def _ground(plan: FloorPlan, pitch: float) -> list[str]:
    """Draw the racks, the ways between them, and what is closed."""
    level = [way for way in plan.ways if way.storey is not None]
    aisles = [piece for way in level if way.racked for piece in way.pieces]
    others = [_lengthened(piece, pitch / 6) for way in level if not way.racked for piece in way.pieces]
    return [
        # Each aisle is a broad band of rack, and what is walked is then cleared out of it.
        _lines(plan.racks, _RACK, 0.97 * pitch, "butt"),
        _lines(aisles, _GROUND, 0.5 * pitch, "butt"),
        _lines(others, _GROUND, 0.7 * pitch, "square"),
        _lines([piece for way in level for piece in way.pieces], _WAY, 0.04 * pitch, "round"),
        *(_arrowheads(way.corners[:: way.direction], pitch) for way in level if way.direction),
        _lines([each for each in plan.closed if _is_drawn_closed(plan, each, pitch)], _CLOSED, 0.6 * pitch, "butt"),
    ]


def _aisle_names(plan: FloorPlan, pitch: float, lettering: Lettering) -> Iterator[str]:
    """Name each aisle just past an end. A name that is wider than its aisle runs in line with it."""
    for way in plan.aisles:
        corners, choices = named_end_first(plan, way), []
        for (end, inner), gap in [(corners[:2], 0.45), (corners[:2], 0.9), (corners[::-1][:2], 0.45)]:
            dx, dy = _heading(inner, end).tolist()
            label = Label(short_name(way), 0, 0, 0.5 * pitch)
            label = label._replace(upright=abs(dy) > abs(dx) and label.reach[0] > 0.5 * pitch + 1e-9)
            choices.append(label.beyond(end, (dx, dy), gap * pitch))
        yield _text(lettering.first_free(choices))


def _titles(plan: FloorPlan, pitch: float, lettering: Lettering) -> Iterator[str]:
    """Name each zone and storey above its top left corner or, where that is taken, to the left of it."""
    for title in titles_of(plan):
        label = Label(title.text, title.x, title.y, 0.6 * pitch)
        reach, lifts = label.reach[0], (2.2, 3, 3.8) if title.is_storey else (1.3, 0.8, 2.1)
        above = [label._replace(x=title.x + reach - pitch / 2, y=title.y + lift * pitch) for lift in lifts]
        beside = [label._replace(x=title.x - reach - gap * pitch) for gap in (0.7, 2)]
        yield _text(lettering.first_free(above + beside))


def _landings(plan: FloorPlan) -> dict[tuple[float, float], str]:
    """Map both ends of all stairs to their name.

    Stairs are named at both their ends. A line between the two would cross what lies between.
    """
    return {(x, y): way.name for way in plan.ways if way.storey is None for x, y in way.corners.tolist()}


def _signs(plan: FloorPlan, pitch: float) -> Iterator[str]:
    """Draw the stairs, the depot and the end."""
    for x, y in _landings(plan):
        side = 0.6 * pitch
        place = f'x="{x - side / 2:.7g}" y="{-y - side / 2:.7g}" width="{side:.5g}" height="{side:.5g}"'
        yield f'<rect {place} fill="{_GROUND}" stroke="{_STAIRS}" stroke-width="{0.07 * pitch:.5g}"/>'
    signs = {plan.end: (_FLAG, "End"), plan.depot: (_HOUSE, "Depot")}  # At one place, the depot's alone.
    for (x, y), (outline, name) in signs.items():
        place = f"translate({x:.7g} {-y:.7g}) scale({0.27 * pitch:.5g})"
        yield f'<path class="depot" transform="{place}" d="{outline}" fill="{_INK}"><title>{name}</title></path>'


def _is_drawn_closed(plan: FloorPlan, stretch: Floats, pitch: float) -> bool:
    """Whether to draw a closure: yes for a wall or a closed aisle between racks, no where there is just no floor."""
    if np.hypot(*(stretch[-1] - stretch[0])) < 0.5 * pitch:
        return True
    middle = (stretch[0] + stretch[-1]) / 2
    return any(
        (rack.min(axis=0) <= middle + 1e-9).all() and (middle <= rack.max(axis=0) + 1e-9).all()
        for rack in plan.racks[:500]
    )


def _callouts(plan: FloorPlan, marks: Sequence[Mark], size: float, lettering: Lettering) -> Iterator[str]:
    """Write the marks' codes and the stairs' names where there is room, each with a line to its point."""
    codes: dict[tuple[float, float], list[str]] = {}
    for mark in marks:
        codes.setdefault((mark.x, mark.y), []).append(mark.code)
    lettering.add_signs([square(x, y, 0.3 * size) for x, y in codes])
    for x, y in codes:
        yield f'<circle cx="{x:.7g}" cy="{-y:.7g}" r="{0.24 * size:.5g}" fill="{_MARK}"/>'
    labels = [Label(first, x, y, size, below=tuple(rest)) for (x, y), (first, *rest) in codes.items()]
    labels += [Label(name, x, y, size) for (x, y), name in _landings(plan).items()]
    for number, (label, leader) in enumerate(lettering.with_leaders(labels)):
        colour = _MARK if number < len(codes) else _STAIRS
        yield _lines([leader], colour, 0.05 * size, "butt") + _text(label, colour)


def _scale_bar(bounds: Box, unit: str, size: float) -> tuple[str, float]:
    """Draw a round length below the bounds. Returns it, and the x at which its text ends."""
    left, bottom, right, _ = bounds
    most = max((right - left) / 3, size)
    power = 10.0 ** math.floor(math.log10(most))
    length = next((step * power for step in (5, 2) if step * power <= most), power)
    foot, tip = bottom - 1.6 * size, bottom - 1.1 * size
    bar = np.array([[left, tip], [left, foot], [left + length, foot], [left + length, tip]])
    label = Label(f"{length:,.10g} {unit or ('unit' if length == 1 else 'units')}", 0, 0, size)
    label = label.beyond(bar[2:].mean(axis=0), (1, 0), 0.3 * size)
    drawn = _lines([bar], _INK, 0.09 * size, "butt") + _text(label)
    return f'<g class="scale-bar" data-height="{_SCALE_HEIGHT * size:.5g}">{drawn}</g>', label.box[2]
