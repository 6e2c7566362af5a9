"""Codes to mark on a drawing of the floor."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeVar

from ...solver import Floor
from ...solver.floors.locations.index import Unplaced
from ..terminal import InputError

T = TypeVar("T")


class Mark(NamedTuple):
    code: str
    aisle: str
    position: float
    x: float
    y: float


def marks_for(floor: Floor, codes: list[str] | None) -> list[Mark]:
    """The codes asked for, or else samples from the corners of the floor, where mistakes show best."""
    marks = []
    for code in codes or [code for code in dict.fromkeys(_samples(floor)) if floor.places.find(code)]:
        try:
            lane, position = floor.places.of_location(code)
        except Unplaced as error:
            raise InputError(str(error)) from None
        marks.append(Mark(code, floor.places.names[lane], position, *floor.lanes.point(lane, position)))
    return marks


def _first_two_and_last(items: Sequence[T]) -> list[T]:
    return [*items[:2], *items[2:][-1:]]


def _samples(floor: Floor) -> Iterator[str]:
    places = floor.places
    listed: dict[int, list[tuple[float, str]]] = {}
    for code, (lane, position) in places.table.items():
        listed.setdefault(lane, []).append((position, code))
    for lane in _first_two_and_last(sorted(listed)):
        yield from (min(listed[lane])[1], max(listed[lane])[1])
    for lane in _first_two_and_last(sorted(places.rule.bays)) if places.rule else ():
        assert places.rule is not None
        for bay in _first_two_and_last(list(places.rule.bays[lane])):
            yield places.rule.patterns[0].sample(places.names[lane], bay)
