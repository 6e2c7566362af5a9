"""What a producer asks for."""

from typing import Annotated, Literal

from msgspec import Meta

from .layout import Layout, Point, Strict
from .limits import MAX_CLOSURES, MAX_LISTS, MAX_PICKS_PER_LIST, MAX_TIME_LIMIT, Coordinate, Name, Text

Algorithm = Literal[
    "auto",
    "modified",
    "rectangular",
    "ratliff_rosenthal",
    "frontier",
    "network",
    "as_listed",
    "s_shape",
    "return",
    "midpoint",
    "largest_gap",
]
Priority = Literal["normal", "rush"]


class Pick(Strict):
    """One line to pick, at `aisle` and `y` or at a `location` of the layout."""

    id: Name
    aisle: Text | None = None
    y: Coordinate | None = None
    location: Text | None = None
    sku: Text | None = None
    quantity: Coordinate | None = None


Picks = Annotated[list[Pick], Meta(max_length=MAX_PICKS_PER_LIST)]


class PickList(Strict):
    """The lines of one walk, which starts and ends at the depot unless it says otherwise."""

    id: Name
    picks: Picks
    start: Point | None = None
    end: Point | None = None


class Closure(Strict):
    """An aisle, or the cross-aisle at some y, that cannot be walked: all of it, or `between` two positions."""

    aisle: Name | None = None
    cross_aisle: Coordinate | None = None
    between: tuple[Coordinate, Coordinate] | None = None


class Request(Strict):
    """A wave to route, on a layout given by its registered name or in full."""

    id: Name
    layout: Name | Layout
    pick_lists: Annotated[list[PickList], Meta(max_length=MAX_LISTS)] | None = None
    algorithm: Algorithm = "auto"
    include_path: bool = False
    time_limit: Annotated[float, Meta(gt=0, le=MAX_TIME_LIMIT)] | None = None
    seed: Annotated[int, Meta(ge=0, le=2**63 - 1)] = 0
    priority: Priority = "normal"
    closed: Annotated[list[Closure], Meta(max_length=MAX_CLOSURES)] = []
    work_limit: Annotated[int, Meta(ge=1, le=10**9)] | None = None
