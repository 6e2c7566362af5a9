"""Codes to mark on a drawing of the floor."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeVar

from ...files.notes import InputError
from ...solver.facade import FloorPlan, LocationIndex, Misplaced

T = TypeVar("T")


class Mark(NamedTuple):
    """A location code to show on a drawing, with its place on the floor."""

    code: str
    aisle: str
    position: float
    x: float
    y: float


def marks_for(plan: FloorPlan, places: LocationIndex, codes: list[str] | None) -> list[Mark]:
    """The codes asked for, or else samples from the corners of the floor, where mistakes show best."""
    marks = []
    for code in codes or [code for code in dict.fromkeys(_samples(places)) if places.find(code)]:
        try:
            lane, position = places.of_location(code)
        except Misplaced as error:
            raise InputError(str(error)) from None
        marks.append(Mark(code, places.names[lane], position, *plan.point(lane, position)))
    return marks


def _first_and_last(items: Sequence[T], first: int) -> list[T]:
    """Take so many from the beginning, and the last."""
    return [*items[:first], *items[first:][-1:]]


def _samples(places: LocationIndex) -> Iterator[str]:
    listed: dict[int, list[tuple[float, str]]] = {}
    for code, (lane, position) in places.table.items():
        listed.setdefault(lane, []).append((position, code))
    for lane in _first_and_last(sorted(listed), 2):
        yield from (min(listed[lane])[1], max(listed[lane])[1])
    if places.rule is None:
        return
    zones: dict[str, list[tuple[str, str, int]]] = {}
    for each in places.rule.called:
        if each[2] in places.rule.bays:
            zones.setdefault(each[0], []).append(each)
    first = 2 if len(zones) == 1 else 1  # Several zones get fewer each.
    for zone, name, lane in [each for aisles in list(zones.values())[:6] for each in _first_and_last(aisles, first)]:
        for bay in _first_and_last(list(places.rule.bays[lane]), first):
            yield places.rule.patterns[0].sample(name, bay, zone)
