"""The fields of the short form for parallel aisles. The file that `layout init` writes explains each."""

from typing import Annotated, Literal

from msgspec import Meta, field

from ..layout import Bays, CodedAisle, CodeRule, Location, Pace, Strict
from ..limits import MAX_CLOSURES, Amount, Coordinate, Name, Positive, Unit
from .numbering import Numbering

Way = Literal["to_back", "to_front"]
Side = Literal["front", "back"] | Annotated[int, Meta(ge=1)]  # Or a middle cross-aisle, from 1.


class Spot(Strict):
    """A depot, an end, or one end of a link: in an aisle at a `side` or a `bay`, or at an `x` on a cross-aisle."""

    zone: Name | int | None = None
    aisle: Name | int | None = None
    x: Coordinate | None = None
    side: Side | None = None
    bay: Name | int | None = None
    offset: Amount = 0.0


class Wall(Strict):
    """Across one or more aisles, after a bay; or across a cross-aisle, between two aisles."""

    aisle: Numbering | None = None
    after: Name | int | None = None
    between: tuple[Name | int, Name | int] | None = None
    side: Side | None = None


class Link(Strict):
    """A door, stairs or a lift."""

    source: Spot = field(name="from")
    target: Spot = field(name="to")
    length: Positive | None = None
    one_way: bool = False


class Coded(Strict, kw_only=True):
    """What a whole site has once."""

    pattern: Name | list[Name] = []
    locations: dict[Name, Location] = {}
    unit: Unit | None = None
    pace: Pace | None = None

    def codes(self, bays: list[Bays], aisles: list[CodedAisle] | None = None) -> CodeRule | None:
        patterns = [self.pattern] if isinstance(self.pattern, str) else self.pattern
        return CodeRule(patterns, bays, aisles or []) if patterns else None


class Racks(Coded, kw_only=True):
    """The fields of every shape of floor."""

    bays: Numbering
    bay_width: Positive
    facing_bays: bool = False
    cross_aisle_width: Amount = 0.0


class ParallelForm(Racks, kw_only=True):
    shape: Literal["parallel"] = "parallel"
    aisles: Numbering | None = None
    rack_rows: Numbering | dict[Name, Numbering] | None = None
    aisle_spacing: Positive | list[Positive]
    bays_backwards: Literal["none", "all", "every_other"] | list[int | str] = "none"
    bays_continue: bool = False
    cross_aisles_after: list[int | str] = []
    one_way: Literal["none", "alternate"] | dict[str, Way] = "none"
    dead_ends: dict[str, Literal["front", "back"]] = {}
    walls: Annotated[list[Wall], Meta(max_length=MAX_CLOSURES)] = []
    depot: Spot | None = None
    end: Spot | None = None


class ZoneForm(ParallelForm, kw_only=True):
    at: tuple[Coordinate, Coordinate] | None = None
    direction: Literal["north", "east", "south", "west"] | Annotated[float, Meta(ge=-360, le=360)] = "north"
    storey: Annotated[int, Meta(ge=-100, le=100)] = 0


class SiteForm(Coded, kw_only=True):
    """What is left of a site's form when its zones, and the fields that they share, are taken out."""

    doors: Annotated[list[Link], Meta(max_length=MAX_CLOSURES)] = []
    stairs: Annotated[list[Link], Meta(max_length=MAX_CLOSURES)] = []
    lifts: Annotated[list[Link], Meta(max_length=MAX_CLOSURES)] = []
    depot: Spot | None = None
    end: Spot | None = None
