"""The floor of a warehouse. Distances are in the layout's own unit."""

from typing import Annotated, Literal

from msgspec import Meta, Struct

from .limits import (
    MAX_AISLES,
    MAX_CROSS_AISLES,
    MAX_JUNCTIONS,
    MAX_LOCATIONS,
    MAX_PASSAGES,
    Amount,
    Coordinate,
    Name,
    Positive,
)


class Strict(Struct, forbid_unknown_fields=True, omit_defaults=True, gc=False):
    """A misspelt field is an error, so that no constraint is dropped in silence."""


class Aisle(Strict):
    """A pick aisle's centre line. "Next" is the aisle with the next larger x."""

    name: Name
    x: Coordinate
    length: Positive | None = None
    front_to_next: Positive | None = None
    back_to_next: Positive | None = None
    one_way: Literal["to_back", "to_front"] | None = None


class Junction(Strict):
    """A point of a free-form floor where passages meet, bend or end."""

    name: Name
    x: Coordinate
    y: Coordinate


class Passage(Strict):
    """A way through junctions. A place in it has its name as `aisle`, and the walk from the first junction as `y`."""

    name: Name
    junctions: Annotated[list[Name], Meta(min_length=2, max_length=MAX_JUNCTIONS)]
    length: Positive | None = None
    one_way: bool = False


class Location(Strict):
    """Where the picker stands to reach a bin."""

    aisle: Name
    y: Coordinate


class Point(Strict):
    """Where a walk starts or ends: `aisle` and `y`, `x` and `y`, a `location` or a `junction`."""

    aisle: Name | None = None
    y: Coordinate | None = None
    x: Coordinate | None = None
    location: Name | None = None
    offset: Amount = 0.0
    junction: Name | None = None


class Bays(Strict):
    """The y of each bay, in the named aisles, or else in all that no other entry names."""

    y: Annotated[dict[Name, Coordinate], Meta(min_length=1, max_length=MAX_LOCATIONS)]
    aisles: Annotated[list[Name], Meta(max_length=MAX_AISLES)] = []


class CodeRule(Strict):
    """Location codes by rule: patterns such as "{aisle}-{bay}-{level}" find the aisle and the bay in a code."""

    patterns: Annotated[list[Name], Meta(min_length=1, max_length=16)]
    bays: Annotated[list[Bays], Meta(min_length=1, max_length=MAX_AISLES)]


class Layout(Strict, kw_only=True):
    """Parallel aisles between cross-aisles, front first; or a free form of junctions and passages."""

    aisles: Annotated[list[Aisle], Meta(max_length=MAX_AISLES)] = []
    cross_aisles: Annotated[list[Coordinate], Meta(max_length=MAX_CROSS_AISLES)] = []
    depot: Point
    locations: Annotated[dict[Name, Location], Meta(max_length=MAX_LOCATIONS)] = {}
    codes: CodeRule | None = None
    junctions: Annotated[list[Junction], Meta(max_length=MAX_JUNCTIONS)] = []
    passages: Annotated[list[Passage], Meta(max_length=MAX_PASSAGES)] = []
