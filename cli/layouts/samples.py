"""Codes to mark on a drawing of the floor."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeVar

from ...solver.facade import FloorPlan, LocationIndex, Misplaced
from ..terminal import InputError

T = TypeVar("T")


class Mark(NamedTuple):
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


def _first_two_and_last(items: Sequence[T]) -> list[T]:
    return [*items[:2], *items[2:][-1:]]


def _samples(places: LocationIndex) -> Iterator[str]:
    listed: dict[int, list[tuple[float, str]]] = {}
    for code, (lane, position) in places.table.items():
        listed.setdefault(lane, []).append((position, code))
    for lane in _first_two_and_last(sorted(listed)):
        yield from (min(listed[lane])[1], max(listed[lane])[1])
    for lane in _first_two_and_last(sorted(places.rule.bays)) if places.rule else ():
        assert places.rule is not None
        for bay in _first_two_and_last(list(places.rule.bays[lane])):
            yield places.rule.patterns[0].sample(places.names[lane], bay)
