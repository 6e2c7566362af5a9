"""The short form of fishbone and chevron floors. Both are a rectangle with the depot at the middle of its front."""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from itertools import chain, count, takewhile
from typing import Literal

from .. import Bays, Junction, Layout, Passage, Point
from ..errors import invalid_layout
from ..layout import Strict
from ..limits import MAX_AISLES, MAX_LOCATIONS, Amount, Positive
from .fields import Racks
from .numbering import Numbering, names_of, slots_of

XY = tuple[float, float]
Line = tuple[XY, XY]


class ShapeDepot(Strict):
    offset: Amount = 0.0


class ShapeForm(Racks, kw_only=True):
    shape: Literal["fishbone", "chevron"]
    width: Positive
    depth: Positive
    aisle_spacing: Positive
    aisles: Numbering | None = None
    depot: ShapeDepot | None = None


def expand_shape(form: ShapeForm) -> tuple[Layout, list[Bays]]:
    """Aisles run outwards from the depot's side, are named from left to right, and hold as many bays as fit."""
    if (form.width + 2 * form.depth) / form.aisle_spacing > MAX_AISLES:
        raise invalid_layout("aisle_spacing", f"that makes more than {MAX_AISLES:,} aisles")
    side, back = form.width / 2, form.depth
    mains: dict[str, Line] = {
        "front": ((-side, 0), (side, 0)),
        "back": ((-side, back), (side, back)),
        "left": ((-side, 0), (-side, back)),
        "right": ((side, 0), (side, back)),
    }
    if form.shape == "fishbone":
        mains |= {"left diagonal": ((0, 0), (-side, back)), "right diagonal": ((0, 0), (side, back))}
        right_half = list(_fishbone(side, back, form.aisle_spacing))
    else:
        mains["middle"] = (0, 0), (0, back)
        right_half = list(_chevron(side, back, form.aisle_spacing))
    right_half = [line for line in right_half if math.dist(*line) >= form.cross_aisle_width + form.bay_width]
    left_half = [((-a[0], a[1]), (-b[0], b[1])) for a, b in right_half if a[0] or b[0]]
    lines: list[Line] = [*left_half, *reversed(right_half)]
    if not lines:
        raise invalid_layout("aisle_spacing", "no aisle with a bay fits on this floor")
    names = names_of(len(lines) if form.aisles is None else form.aisles, "aisles", MAX_AISLES)
    if len(names) != len(lines):
        raise invalid_layout("aisles", f"this floor has {len(lines)} aisles, and {len(names)} are named")

    layout = _network(mains, dict(zip(names, lines, strict=True)), form.depot.offset if form.depot else 0.0)
    slot_of, edge = slots_of(form.bays, form.facing_bays), form.cross_aisle_width / 2
    most_bays = max(Counter(slot_of.values()).values())
    fitting_bays = sum(min(len(slot_of), most_bays * math.dist(*line) / form.bay_width) for line in lines)
    if fitting_bays > MAX_LOCATIONS:
        raise invalid_layout("bays", f"this floor has {fitting_bays:,.0f} bays in all; the limit is {MAX_LOCATIONS:,}")
    bays, by_slot = [], sorted(slot_of.items(), key=lambda each: each[1])
    for name, line in zip(names, lines, strict=True):
        slots = int((math.dist(*line) - 2 * edge) / form.bay_width + 1e-9)
        first_bays = by_slot[: bisect_left(by_slot, slots, key=lambda each: each[1])]
        fitting = {bay: round(edge + (slot + 0.5) * form.bay_width, 6) for bay, slot in first_bays}
        bays.append(Bays(fitting, [name]))
    layout.locations, layout.codes = form.locations, form.codes(bays)
    layout.unit, layout.pace = form.unit, form.pace
    return layout, bays


def _multiples(step: float, below: float, start: float = 1) -> Iterator[float]:
    """Up to half a step short of a wall, which has a passage of its own."""
    return takewhile(lambda value: value <= below - step / 2, (number * step for number in count(start)))


def _fishbone(side: float, back: float, spacing: float) -> Iterator[Line]:
    """The right half, from the front wall round to the middle: across below the diagonal, and up above it."""
    for y in _multiples(spacing, back):
        yield (y * side / back, y), (side, y)
    for x in reversed(list(_multiples(spacing, side, start=0))):
        yield (x, x * back / side), (x, back)


def _chevron(side: float, back: float, spacing: float) -> Iterator[Line]:
    """The right half, in the same order. Aisles run at 45 degrees, from the front wall and then from the middle."""
    step = spacing * math.sqrt(2)
    starts = [(x, 0.0) for x in _multiples(step, side, start=0)][::-1] + [(0.0, y) for y in _multiples(step, back)]
    for x, y in starts:
        run = min(side - x, back - y)
        yield (x, y), (x + run, y + run)


def _network(mains: dict[str, Line], aisles: dict[str, Line], offset: float) -> Layout:
    """An aisle meets others only at its ends, and a main passage takes in every end that lies on it."""
    name_at: dict[XY, str] = {(0.0, 0.0): "depot"}

    def junction(point: XY) -> str:
        return name_at.setdefault((round(point[0], 6) + 0.0, round(point[1], 6)), f"j{len(name_at)}")

    passages = [Passage(name, [junction(start), junction(end)]) for name, (start, end) in aisles.items()]
    for corner in chain.from_iterable(mains.values()):
        junction(corner)
    for name, (start, end) in mains.items():
        length, (dx, dy) = math.dist(start, end), (end[0] - start[0], end[1] - start[1])
        on_it = [at for at in name_at if abs(dx * (at[1] - start[1]) - dy * (at[0] - start[0])) < 1e-5 * length]
        passages.append(Passage(name, [name_at[at] for at in sorted(on_it, key=lambda at: math.dist(start, at))]))
    junctions = [Junction(name, x, y) for (x, y), name in name_at.items()]
    return Layout(junctions=junctions, passages=passages, depot=Point(junction="depot", offset=offset))
