"""Parallel aisles: so many aisles with so many bays."""

import re
from bisect import bisect_left
from itertools import accumulate

from ..errors import invalid_layout
from ..layout import Aisle, Bays, Closure, CodedAisle, Layout, Point
from ..limits import MAX_AISLES, MAX_CLOSURES, MAX_CROSS_AISLES, MAX_LOCATIONS
from .fields import ParallelForm, Side, Spot, Wall, Way
from .numbering import Names, Numbering, names_of, slots_of

_DECIMALS = 6
_WALL = (0.25, 0.45)  # Where a wall stands, in bay widths from the middle of the bay before it.


def expand_parallel(form: ParallelForm) -> tuple[Layout, list[Bays]]:
    """The layout in full, and where the bays are."""
    block = ParallelAisles(form)
    if form.rack_rows is not None:
        form.pattern = with_rows_as_aisles(form.pattern)
    layout = Layout(
        aisles=block.aisles,
        cross_aisles=block.cross_aisles,
        depot=block.point(form.depot or Spot(), "depot"),
        locations=form.locations,
        codes=form.codes(block.bays, block.coded if form.rack_rows is not None else None),
        unit=form.unit,
        pace=form.pace,
        closed=block.closures(),
        end=block.point(form.end, "end") if form.end else None,
    )
    if any(spot and spot.zone is not None for spot in (form.depot, form.end)):
        raise invalid_layout(
            "depot.zone" if form.depot and form.depot.zone else "end.zone", "this floor has no `zones`"
        )
    return layout, block.bays


def with_rows_as_aisles(pattern: str | list[str]) -> list[str]:
    """Where codes name rack rows, a pattern may say {row}."""
    patterns = [pattern] if isinstance(pattern, str) else pattern
    return [
        each if "{aisle" in each.lower() else re.sub(r"\{(row|rack)\b", "{aisle", each, count=1) for each in patterns
    ]


class ParallelAisles:
    """The aisles of one form, with the first at x = 0 and the front at y = 0."""

    def __init__(self, form: ParallelForm) -> None:
        self._form = form
        rows = _rows_by_aisle(form)
        names = list(rows)
        self.coded = [CodedAisle(row, aisle) for aisle, own in rows.items() for row in own]
        # An aisle may be named by one of its rack rows, too.
        self._aisle_of = {each.name: each.aisle for each in self.coded} | {name: name for name in names}
        self._names = Names(dict.fromkeys([*names, *self._aisle_of]))
        slot_of = slots_of(form.bays, form.facing_bays)
        y_of_slot, self.cross_aisles = _depths(form, slot_of)
        self.bays = _bays(form, names, self._backwards(names), slot_of, y_of_slot)
        self._bays_of = {aisle: each for each in self.bays for aisle in each.aisles}
        self._bay_names: dict[int, Names] = {}
        ways, self._x = self._ways(names), dict(zip(names, _positions(form, len(names)), strict=True))
        self.aisles = [Aisle(name, x, one_way=ways.get(name)) for name, x in self._x.items()]

    def _aisle(self, name: int | str, field: str) -> str:
        return self._aisle_of[self._names.called(name, field)]

    def _aisles(self, numbering: Numbering, field: str) -> list[str]:
        return list(dict.fromkeys(self._aisle_of[name] for name in self._names.each(numbering, field)))

    def _ways(self, names: list[str]) -> dict[str, Way]:
        given = self._form.one_way
        if isinstance(given, dict):
            return {aisle: way for key, way in given.items() for aisle in self._aisles(key, "one_way")}
        return {name: "to_front" if i % 2 else "to_back" for i, name in enumerate(names) if given == "alternate"}

    def _backwards(self, names: list[str]) -> set[str]:
        given = self._form.bays_backwards
        if isinstance(given, str):
            return set({"none": [], "all": names, "every_other": names[1::2]}[given])
        return set(self._aisles(given, "bays_backwards") if given else [])

    def _y_of_bay(self, aisle: str, bay: int | str, field: str) -> float:
        bays = self._bays_of[aisle]
        if id(bays) not in self._bay_names:
            self._bay_names[id(bays)] = Names(bays.y)
        return bays.y[self._bay_names[id(bays)].called(bay, field)]

    def _y_of_side(self, side: Side, field: str) -> float:
        if isinstance(side, int) and side > len(self.cross_aisles) - 2:
            raise invalid_layout(field, f"there is no middle cross-aisle {side}")
        return self.cross_aisles[{"front": 0, "back": -1}[side] if isinstance(side, str) else side]

    def point(self, spot: Spot, field: str) -> Point:
        if spot.x is not None and (spot.aisle is not None or spot.bay is not None):
            raise invalid_layout(field, "give `aisle` or `x`, not both")
        if spot.side is not None and spot.bay is not None:
            raise invalid_layout(field, "give `side` or `bay`, not both")
        y = self._y_of_side(spot.side or "front", f"{field}.side")
        if spot.x is not None:
            return Point(x=spot.x, y=y, offset=spot.offset)
        aisle = self.aisles[0].name if spot.aisle is None else self._aisle(spot.aisle, f"{field}.aisle")
        return Point(
            aisle, y if spot.bay is None else self._y_of_bay(aisle, spot.bay, f"{field}.bay"), offset=spot.offset
        )

    def closures(self) -> list[Closure]:
        closures = []
        for key, side in self._form.dead_ends.items():
            for aisle in self._aisles(key, "dead_ends"):
                ys = self._bays_of[aisle].y.values()
                closures.append(self._wall_past(aisle, *((max(ys), 1) if side == "back" else (min(ys), -1))))
        for index, wall in enumerate(self._form.walls):
            closures += self._walls(wall, f"walls[{index}]")
            if len(closures) > 10 * MAX_CLOSURES:
                raise invalid_layout("walls", f"they may close {10 * MAX_CLOSURES:,} places at most")
        return closures

    def _walls(self, wall: Wall, field: str) -> list[Closure]:
        if wall.aisle is not None and wall.after is not None and wall.between is None and wall.side is None:
            closures = []
            for aisle in self._aisles(wall.aisle, f"{field}.aisle"):
                ys = iter(self._bays_of[aisle].y.values())
                onward = 1 if next(ys) <= (self.cross_aisles[-1] + self.cross_aisles[0]) / 2 else -1
                closures.append(self._wall_past(aisle, self._y_of_bay(aisle, wall.after, f"{field}.after"), onward))
            return closures
        if wall.between is None or wall.aisle is not None or wall.after is not None:
            raise invalid_layout(field, "a wall needs an `aisle` and the bay `after` which it stands, or `between`")
        left, right = sorted(self._x[self._aisle(name, f"{field}.between")] for name in wall.between)
        if left == right or any(left < x < right for x in self._x.values()):
            raise invalid_layout(f"{field}.between", "the two aisles must be neighbours")
        rows = self.cross_aisles if wall.side is None else [self._y_of_side(wall.side, f"{field}.side")]
        between = round(0.55 * left + 0.45 * right, _DECIMALS), round(0.45 * left + 0.55 * right, _DECIMALS)
        return [Closure(cross_aisle=y, between=between) for y in rows]

    def _wall_past(self, aisle: str, y: float, onward: int) -> Closure:
        low, high = sorted(round(y + onward * share * self._form.bay_width, _DECIMALS) for share in _WALL)
        return Closure(aisle, between=(low, high))


def _rows_by_aisle(form: ParallelForm) -> dict[str, list[str]]:
    """What codes call each aisle: by its own name, or by the rack rows that face it."""
    given = form.rack_rows
    names = None if form.aisles is None else names_of(form.aisles, "aisles", MAX_AISLES)
    if given is None:
        if names is None:
            raise invalid_layout("aisles", "say which aisles there are, or give `rack_rows`")
        return {name: [name] for name in names}
    if isinstance(given, dict):
        if not 0 < len(given) <= MAX_AISLES or names not in (None, list(given)):
            raise invalid_layout("rack_rows", "list every aisle once, from left to right, with the rows that face it")
        return {
            aisle: names_of(rows if isinstance(rows, list) else [rows], "rack_rows", 4) for aisle, rows in given.items()
        }
    rows = names_of(given, "rack_rows", 2 * MAX_AISLES)
    pairs = [rows[at : at + 2] for at in range(0, len(rows), 2)]
    if names and len(names) != len(pairs):
        raise invalid_layout("rack_rows", f"{len(rows)} rows face {len(pairs)} aisles, and `aisles` has {len(names)}")
    return dict(zip(names or ["/".join(pair) for pair in pairs], pairs, strict=True))


def _depths(form: ParallelForm, slot_of: dict[str, int]) -> tuple[list[float], list[float]]:
    """The y of each bay's place along an aisle, and of each cross-aisle."""
    bays, slots, gap = Names(slot_of), max(slot_of.values()) + 1, form.cross_aisle_width
    if len(form.cross_aisles_after) > MAX_CROSS_AISLES - 2:
        raise invalid_layout("cross_aisles_after", f"there may be {MAX_CROSS_AISLES - 2} at most")
    breaks = sorted({slot_of[bays.called(bay, "cross_aisles_after")] for bay in form.cross_aisles_after})
    if slots - 1 in breaks:
        raise invalid_layout(
            "cross_aisles_after", "the back cross-aisle is there already; list only those in the middle"
        )
    y_of_slot = [(slot + 0.5) * form.bay_width + (bisect_left(breaks, slot) + 0.5) * gap for slot in range(slots)]
    cross_aisles = [(slot + 1) * form.bay_width + row * gap for row, slot in enumerate([-1, *breaks, slots - 1])]
    return [round(y, _DECIMALS) for y in y_of_slot], [round(y, _DECIMALS) for y in cross_aisles]


def _positions(form: ParallelForm, aisles: int) -> list[float]:
    steps = form.aisle_spacing if isinstance(form.aisle_spacing, list) else [form.aisle_spacing] * (aisles - 1)
    if len(steps) != aisles - 1:
        raise invalid_layout("aisle_spacing", f"{aisles} aisles need {aisles - 1} spacings, not {len(steps)}")
    return [round(x, _DECIMALS) for x in accumulate(steps, initial=0.0)]


def _bays(
    form: ParallelForm, names: list[str], backwards: set[str], slot_of: dict[str, int], y_of_slot: list[float]
) -> list[Bays]:
    y_of = {
        flipped: {bay: y_of_slot[-1 - slot if flipped else slot] for bay, slot in slot_of.items()}
        for flipped in (False, True)
    }
    if not form.bays_continue:
        groups = {flipped: [name for name in names if (name in backwards) == flipped] for flipped in y_of}
        return [Bays(y_of[flipped], aisles) for flipped, aisles in groups.items() if aisles]

    if not all(bay.isascii() and bay.isdigit() for bay in slot_of) or len(names) * len(slot_of) > MAX_LOCATIONS:
        raise invalid_layout(
            "bays_continue", f"this needs bays that are plain numbers, {MAX_LOCATIONS:,} in all at most"
        )
    span = max(map(int, slot_of)) - min(map(int, slot_of)) + 1
    return [
        Bays({str(int(bay) + i * span).zfill(len(bay)): y for bay, y in y_of[name in backwards].items()}, [name])
        for i, name in enumerate(names)
    ]
