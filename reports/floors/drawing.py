"""A floor as SVG, with racks, the names of aisles, the depot and a scale. Its y is minus the floor's."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import numpy as np
from markupsafe import Markup

from ...solver.facade import FloorPlan, Way
from ..html import rendered
from .labels import named_end_first, short_name, titles_of
from .lettering import LINE_HEIGHT, Box, Floats, Label, Lettering, boxes_along, square
from .samples import Mark

_SCALE_HEIGHT = 2  # In sizes of its text.
_NO_OVERLAY = Markup()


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


def floor_svg(plan: FloorPlan, marks: Sequence[Mark] = (), *, overlay: Markup = _NO_OVERLAY, label: str = "") -> Markup:
    """Draw the floor. `overlay` is SVG to put on top of it, and `label` describes the picture to a screen reader."""
    pitch = pitch_of(plan)
    # A large floor is shown small, so text that need not fit between aisles grows with the floor.
    size = max(0.42 * pitch, float(np.ptp(plan.junctions, axis=0).max()) / 60)
    lanes, landings, codes = _lanes(plan, pitch), _landings(plan), _codes_by_point(marks)
    lettering = Lettering()
    lettering.keep_clear(boxes_along(plan.racks, 0.97 * pitch))
    lettering.add_signs([square(x, y, 0.33 * pitch) for x, y in [plan.depot, plan.end, *landings]])
    names = list(_aisle_names(plan, pitch, lettering))
    lettering.keep_clear(boxes_along(lanes["walked"], 0.4 * pitch))
    names += _titles(plan, pitch, lettering)
    lettering.add_signs([square(x, y, 0.3 * size) for x, y in codes])
    labels = [Label(first, x, y, size, below=tuple(rest)) for (x, y), (first, *rest) in codes.items()]
    callouts = lettering.with_leaders(labels + [Label(name, x, y, size) for (x, y), name in landings.items()])

    left, bottom, right, top = lettering.bounds()
    scale_bar, scale = _scale_bar((left, bottom, right, top), plan.unit, size)
    margin, scale_height = 0.5 * pitch, _SCALE_HEIGHT * size
    width, height = max(right, scale.box[2]) - left + 2 * margin, top - bottom + scale_height + 2 * margin
    svg = rendered(
        "floor.svg",
        view=(left - margin, -top - margin, width, height),
        pitch=pitch,
        size=size,
        lanes=lanes,
        names=names,
        landings=landings,
        signs={plan.end: "End", plan.depot: "Depot"},  # At one place, the depot's alone.
        dots=codes,
        callouts=callouts,
        scale_bar=scale_bar,
        scale=scale,
        scale_height=scale_height,
        overlay=overlay,
        label=label,
        line_height=LINE_HEIGHT,
        path_of=_path_of,
        short="{:.7g}".format,
    )
    return Markup(svg)


def _path_of(lanes: Iterable[Floats]) -> str:
    return "".join("M" + "L".join(f"{x:.7g} {-y:.7g}" for x, y in lane.tolist()) for lane in lanes)


def _heading(start: Floats, end: Floats) -> Floats:
    return (end - start) / np.hypot(*(end - start))


def _lengthened(lane: Floats, by: float) -> Floats:
    if len(lane) == 1:  # The cross-aisle of a floor with one aisle.
        return np.vstack([lane - (by, 0), lane + np.array([by, 0])])
    return np.vstack([lane[0] + by * _heading(lane[1], lane[0]), lane, lane[-1] + by * _heading(lane[-2], lane[-1])])


def _arrowheads(lane: Floats, pitch: float) -> Iterator[Floats]:
    """Yield an arrowhead for the middle of each stretch of a one-way lane."""
    for start, end in pairwise(lane):
        middle, ahead = (start + end) / 2, 0.2 * pitch * _heading(start, end)
        aside = ahead[::-1] * (1, -1)
        yield np.array([middle - ahead + aside, middle, middle - ahead - aside])


def _lanes(plan: FloorPlan, pitch: float) -> dict[str, list[Floats]]:
    """Sort the lines of the ground by how they are painted."""
    level = [way for way in plan.ways if way.storey is not None]
    one_way = [way.corners[:: way.direction] for way in level if way.direction]
    return {
        "racks": plan.racks,
        "aisles": [piece for way in level if way.racked for piece in way.pieces],
        "others": [_lengthened(piece, pitch / 6) for way in level if not way.racked for piece in way.pieces],
        "walked": [piece for way in level for piece in way.pieces],
        "arrowheads": [head for lane in one_way for head in _arrowheads(lane, pitch)],
        "closed": [each for each in plan.closed if _is_drawn_closed(plan, each, pitch)],
    }


def _aisle_names(plan: FloorPlan, pitch: float, lettering: Lettering) -> Iterator[Label]:
    """Name each aisle just past an end. A name that is wider than its aisle runs in line with it."""
    for way in plan.aisles:
        corners, choices = named_end_first(plan, way), []
        for (end, inner), gap in [(corners[:2], 0.45), (corners[:2], 0.9), (corners[::-1][:2], 0.45)]:
            dx, dy = _heading(inner, end).tolist()
            label = Label(short_name(way), 0, 0, 0.5 * pitch)
            label = label._replace(upright=abs(dy) > abs(dx) and label.reach[0] > 0.5 * pitch + 1e-9)
            choices.append(label.beyond(end, (dx, dy), gap * pitch))
        yield lettering.first_free(choices)


def _titles(plan: FloorPlan, pitch: float, lettering: Lettering) -> Iterator[Label]:
    """Name each zone and storey above its top left corner or, where that is taken, to the left of it."""
    for title in titles_of(plan):
        label = Label(title.text, title.x, title.y, 0.6 * pitch)
        reach, lifts = label.reach[0], (2.2, 3, 3.8) if title.is_storey else (1.3, 0.8, 2.1)
        above = [label._replace(x=title.x + reach - pitch / 2, y=title.y + lift * pitch) for lift in lifts]
        beside = [label._replace(x=title.x - reach - gap * pitch) for gap in (0.7, 2)]
        yield lettering.first_free(above + beside)


def _landings(plan: FloorPlan) -> dict[tuple[float, float], str]:
    """Map both ends of all stairs to their name.

    Stairs are named at both their ends. A line between the two would cross what lies between.
    """
    return {(x, y): way.name for way in plan.ways if way.storey is None for x, y in way.corners.tolist()}


def _is_drawn_closed(plan: FloorPlan, stretch: Floats, pitch: float) -> bool:
    """Whether to draw a closure: yes for a wall or a closed aisle between racks, no where there is just no floor."""
    if np.hypot(*(stretch[-1] - stretch[0])) < 0.5 * pitch:
        return True
    middle = (stretch[0] + stretch[-1]) / 2
    return any(
        (rack.min(axis=0) <= middle + 1e-9).all() and (middle <= rack.max(axis=0) + 1e-9).all()
        for rack in plan.racks[:500]
    )


def _codes_by_point(marks: Sequence[Mark]) -> dict[tuple[float, float], list[str]]:
    codes: dict[tuple[float, float], list[str]] = {}
    for mark in marks:
        codes.setdefault((mark.x, mark.y), []).append(mark.code)
    return codes


def _scale_bar(bounds: Box, unit: str, size: float) -> tuple[Floats, Label]:
    """Return a bar of a round length below the bounds, and its label."""
    left, bottom, right, _ = bounds
    most = max((right - left) / 3, size)
    power = 10.0 ** math.floor(math.log10(most))
    length = next((step * power for step in (5, 2) if step * power <= most), power)
    foot, tip = bottom - 1.6 * size, bottom - 1.1 * size
    bar = np.array([[left, tip], [left, foot], [left + length, foot], [left + length, tip]])
    label = Label(f"{length:,.10g} {unit or ('unit' if length == 1 else 'units')}", 0, 0, size)
    return bar, label.beyond(bar[2:].mean(axis=0), (1, 0), 0.3 * size)
