"""Parallel aisles: so many aisles with so many bays. The file that `layout init` writes explains each field."""

from bisect import bisect_left
from itertools import accumulate
from typing import Annotated, Literal

from msgspec import Meta

from .. import Aisle, Bays, CodeRule, Layout, Location, Point
from ..errors import invalid_layout
from ..layout import Strict
from ..limits import MAX_AISLES, MAX_LOCATIONS, Amount, Coordinate, Name, Positive, Unit
from .numbering import Numbering, called, names_of, slots_of

_DECIMALS = 6

Way = Literal["to_back", "to_front"]


class Depot(Strict):
    aisle: Name | int | None = None
    x: Coordinate | None = None
    side: Literal["front", "back"] | Annotated[int, Meta(ge=1)] = "front"  # Or a middle cross-aisle, from 1.
    offset: Amount = 0.0


class Racks(Strict, kw_only=True):
    """The fields of every shape of floor."""

    bays: Numbering
    bay_width: Positive
    facing_bays: bool = False
    cross_aisle_width: Amount = 0.0
    pattern: Name | list[Name] = []
    locations: dict[Name, Location] = {}
    unit: Unit | None = None

    def codes(self, bays: list[Bays]) -> CodeRule | None:
        patterns = [self.pattern] if isinstance(self.pattern, str) else self.pattern
        return CodeRule(patterns, bays) if patterns else None


class ParallelForm(Racks, kw_only=True):
    shape: Literal["parallel"] = "parallel"
    aisles: Numbering
    aisle_spacing: Positive | list[Positive]
    bays_backwards: Literal["none", "all", "every_other"] | list[int | str] = "none"
    bays_continue: bool = False
    cross_aisles_after: list[int | str] = []
    one_way: Literal["none", "alternate"] | dict[str, Way] = "none"
    depot: Depot | None = None


def expand_parallel(form: ParallelForm) -> tuple[Layout, list[Bays]]:
    """The layout in full, and where the bays are."""
    names = names_of(form.aisles, "aisles", MAX_AISLES)
    slot_of = slots_of(form.bays, form.facing_bays)
    breaks = sorted({slot_of[called(bay, [*slot_of], "cross_aisles_after")] for bay in form.cross_aisles_after})
    slots, gap = max(slot_of.values()) + 1, form.cross_aisle_width
    if slots - 1 in breaks:
        raise invalid_layout(
            "cross_aisles_after", "the back cross-aisle is there already; list only those in the middle"
        )
    y_of_slot = [
        round((slot + 0.5) * form.bay_width + (bisect_left(breaks, slot) + 0.5) * gap, _DECIMALS)
        for slot in range(slots)
    ]
    cross_aisles = [
        round((slot + 1) * form.bay_width + row * gap, _DECIMALS) for row, slot in enumerate([-1, *breaks, slots - 1])
    ]
    ways = _ways(form, names)
    bays = _bays(form, names, slot_of, y_of_slot)
    layout = Layout(
        aisles=[
            Aisle(name, x, one_way=ways.get(name)) for name, x in zip(names, _positions(form, len(names)), strict=True)
        ],
        cross_aisles=cross_aisles,
        depot=_depot(form.depot or Depot(), names, cross_aisles),
        locations=form.locations,
        codes=form.codes(bays),
        unit=form.unit,
    )
    return layout, bays


def _positions(form: ParallelForm, aisles: int) -> list[float]:
    steps = form.aisle_spacing if isinstance(form.aisle_spacing, list) else [form.aisle_spacing] * (aisles - 1)
    if len(steps) != aisles - 1:
        raise invalid_layout("aisle_spacing", f"{aisles} aisles need {aisles - 1} spacings, not {len(steps)}")
    return [round(x, _DECIMALS) for x in accumulate(steps, initial=0.0)]


def _ways(form: ParallelForm, names: list[str]) -> dict[str, Way]:
    if isinstance(form.one_way, dict):
        return {called(name, names, "one_way"): way for name, way in form.one_way.items()}
    return {name: "to_front" if i % 2 else "to_back" for i, name in enumerate(names) if form.one_way == "alternate"}


def _bays(form: ParallelForm, names: list[str], slot_of: dict[str, int], y_of_slot: list[float]) -> list[Bays]:
    if isinstance(form.bays_backwards, str):
        backwards = set({"none": [], "all": names, "every_other": names[1::2]}[form.bays_backwards])
    else:
        listed = names_of(form.bays_backwards, "bays_backwards", MAX_AISLES) if form.bays_backwards else []
        backwards = {called(name, names, "bays_backwards") for name in listed}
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


def _depot(depot: Depot, names: list[str], cross_aisles: list[float]) -> Point:
    if isinstance(depot.side, int) and depot.side > len(cross_aisles) - 2:
        raise invalid_layout("depot.side", f"there is no middle cross-aisle {depot.side}")
    y = cross_aisles[{"front": 0, "back": -1}[depot.side] if isinstance(depot.side, str) else depot.side]
    if depot.x is None:
        return Point(
            called(names[0] if depot.aisle is None else depot.aisle, names, "depot.aisle"), y, offset=depot.offset
        )
    if depot.aisle is not None:
        raise invalid_layout("depot", "give `aisle` or `x`, not both")
    return Point(x=depot.x, y=y, offset=depot.offset)
