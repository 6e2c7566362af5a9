"""What a producer asks for."""

from typing import Annotated, Literal

from msgspec import Meta

from .layout import Layout, Point, Strict
from .limits import (
    MAX_CLOSURES,
    MAX_LISTS,
    MAX_PICKS_PER_LIST,
    MAX_TIME_LIMIT,
    Amount,
    Coordinate,
    Count,
    Name,
    Positive,
    Text,
)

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


class Order(Strict):
    """Lines that ride on one cart together. The weight and volume are the whole order's."""

    id: Name
    picks: Picks
    weight: Amount = 0.0
    volume: Amount = 0.0
    priority: Priority = "normal"


class Cart(Strict):
    """What one cart can take. All the limits that are given hold together."""

    orders: Count | None = None
    lines: Count | None = None
    weight: Positive | None = None
    volume: Positive | None = None


class Closure(Strict):
    """An aisle, or the cross-aisle at some y, that cannot be walked: all of it, or `between` two positions."""

    aisle: Name | None = None
    cross_aisle: Coordinate | None = None
    between: tuple[Coordinate, Coordinate] | None = None


class Request(Strict):
    """Pick lists to route, or orders to batch onto carts, on a layout given by its registered name or in full."""

    id: Name
    layout: Name | Layout
    pick_lists: Annotated[list[PickList], Meta(max_length=MAX_LISTS)] | None = None
    algorithm: Algorithm = "auto"
    include_path: bool = False
    time_limit: Annotated[float, Meta(gt=0, le=MAX_TIME_LIMIT)] | None = None
    seed: Annotated[int, Meta(ge=0, le=2**63 - 1)] = 0
    priority: Priority = "normal"
    closed: Annotated[list[Closure], Meta(max_length=MAX_CLOSURES)] = []
    work_limit: Count | None = None
    orders: Annotated[list[Order], Meta(max_length=MAX_LISTS)] | None = None
    cart: Cart | None = None
