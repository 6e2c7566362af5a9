"""The floor of a warehouse. Distances are in the layout's own unit."""

from typing import Annotated, Literal

from msgspec import Meta, Struct

from .limits import (
    MAX_AISLES,
    MAX_CLOSURES,
    MAX_CROSS_AISLES,
    MAX_JUNCTIONS,
    MAX_LOCATIONS,
    MAX_NUMBER,
    MAX_PASSAGES,
    Amount,
    Coordinate,
    Name,
    Positive,
    Unit,
)


class Strict(Struct, forbid_unknown_fields=True, omit_defaults=True, gc=False):
    """A misspelt field is an error, so that no constraint is dropped in silence."""


class Aisle(Strict):
    """A pick aisle's centre line. "Next" is the aisle with the next larger x."""

    name: Name
    """Its name, as picks give it."""
    x: Coordinate
    """Where its centre line lies. The aisles may be listed in any order."""
    length: Positive | None = None
    """On a single block: its own length from the front cross-aisle."""
    front_to_next: Positive | None = None
    """On a single block: the walk to the next aisle at the front, in place of the straight line."""
    back_to_next: Positive | None = None
    """The same at the back."""
    one_way: Literal["to_back", "to_front"] | None = None
    """The only direction in which it may be walked."""


class Junction(Strict):
    """A point of a free-form floor where passages meet, bend or end."""

    name: Name
    """Its name, as passages give it."""
    x: Coordinate
    """Where it lies, from left to right."""
    y: Coordinate
    """Where it lies, from front to back."""
    storey: Annotated[int, Meta(ge=-100, le=100)] = 0
    """Storeys are drawn apart. A passage between two has just two junctions, and a `length`."""


class Passage(Strict):
    """A way through junctions. A place in it has its name as `aisle`, and the walk from the first junction as `y`."""

    name: Name
    """Its name, which picks give as their `aisle`."""
    junctions: Annotated[list[Name], Meta(min_length=2, max_length=MAX_JUNCTIONS)]
    """The junctions that it runs straight through, in order."""
    length: Positive | None = None
    """Its whole walk, in place of the drawn length."""
    one_way: bool = False
    """Whether it may be walked only in the order of its junctions."""
    zone: Name | None = None
    """The hall or area that it belongs to, for drawings."""


class Location(Strict):
    """Where the picker stands to reach a bin."""

    aisle: Name
    """The name of an aisle or passage."""
    y: Coordinate
    """The position along it."""


class Point(Strict):
    """Where a walk starts or ends: `aisle` and `y`, `x` and `y`, a `location` or a `junction`."""

    aisle: Name | None = None
    """The name of an aisle or passage."""
    y: Coordinate | None = None
    """The position along `aisle`; or, with `x`, that of a cross-aisle."""
    x: Coordinate | None = None
    """A position on a cross-aisle, between or beside the aisles."""
    location: Name | None = None
    """A location code."""
    offset: Amount = 0.0
    """A further walk, which is counted but not drawn."""
    junction: Name | None = None
    """The name of a junction."""


class Bays(Strict):
    """The y of each bay, in the named aisles, or else in all that no other entry names."""

    y: Annotated[dict[Name, Coordinate], Meta(min_length=1, max_length=MAX_LOCATIONS)]
    """Each bay's position along its aisle, by the bay's name."""
    aisles: Annotated[list[Name], Meta(max_length=MAX_AISLES)] = []
    """The aisles that have these bays."""


class CodedAisle(Strict):
    """What location codes call an aisle. One aisle may have several such names, as where codes name the rack rows."""

    name: Name
    """The text in a pattern's {aisle}."""
    aisle: Name
    """The aisle or passage that it means."""
    zone: Name | None = None
    """The text in a pattern's {zone}."""


class CodeRule(Strict):
    """Location codes by rule: patterns such as "{aisle}-{bay}-{level}" find the aisle and the bay in a code."""

    patterns: Annotated[list[Name], Meta(min_length=1, max_length=16)]
    """The patterns, which are tried in turn."""
    bays: Annotated[list[Bays], Meta(min_length=1, max_length=MAX_AISLES)]
    """Where the bays are."""
    aisles: Annotated[list[CodedAisle], Meta(max_length=4 * MAX_AISLES)] = []
    """Where codes do not use the aisles' own names."""


class Closure(Strict):
    """An aisle, or the cross-aisle at some y, that cannot be walked: all of it, or `between` two positions."""

    aisle: Name | None = None
    """The name of an aisle or passage."""
    cross_aisle: Coordinate | None = None
    """The y of a cross-aisle."""
    between: tuple[Coordinate, Coordinate] | None = None
    """Two positions: of y along an aisle, or of x along a cross-aisle."""


class Pace(Strict):
    """How long picking takes."""

    speed: Annotated[float, Meta(ge=1e-6, le=MAX_NUMBER)]
    """In the layout's unit, each second."""
    seconds_per_line: Amount = 0.0
    """For each step of a route's sequence."""
    seconds_per_route: Amount = 0.0
    """For setting out and handing over."""


class Layout(Strict, kw_only=True):
    """Parallel aisles between cross-aisles, front first; or a free form of junctions and passages."""

    aisles: Annotated[list[Aisle], Meta(max_length=MAX_AISLES)] = []
    """The parallel aisles."""
    cross_aisles: Annotated[list[Coordinate], Meta(max_length=MAX_CROSS_AISLES)] = []
    """The y of each cross-aisle's centre line, front first. Two make a single block."""
    depot: Point
    """Where walks start and, unless there is an `end`, finish."""
    locations: Annotated[dict[Name, Location], Meta(max_length=MAX_LOCATIONS)] = {}
    """The place of each location code."""
    codes: CodeRule | None = None
    """A rule for the codes that `locations` does not list."""
    junctions: Annotated[list[Junction], Meta(max_length=MAX_JUNCTIONS)] = []
    """For a free form, in place of `aisles`: where passages meet, bend or end."""
    passages: Annotated[list[Passage], Meta(max_length=MAX_PASSAGES)] = []
    """For a free form: the ways that can be walked."""
    unit: Unit | None = None
    """The unit of length, such as `m`. It is shown beside distances."""
    closed: Annotated[list[Closure], Meta(max_length=10 * MAX_CLOSURES)] = []
    """What can never be walked: walls, pillars and dead ends."""
    end: Point | None = None
    """Where lists and carts finish unless they name their own end. The depot by default."""
    codes_go_on: bool = False
    """Whether a code may go on past one of `locations`, as `B-04-2` does past the bay `B-04`."""
    pace: Pace | None = None
    """The site's pace, for requests that give none."""
