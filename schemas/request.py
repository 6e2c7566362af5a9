"""What a producer asks for."""

from typing import Annotated, Literal

from msgspec import Meta

from .layout import Closure, Layout, Pace, Point, Strict
from .limits import (
    MAX_BINS,
    MAX_BREAKS,
    MAX_CLOSURES,
    MAX_LISTS,
    MAX_MARGIN,
    MAX_PERIODS,
    MAX_PICKERS,
    MAX_PICKS_PER_LIST,
    MAX_STOCK,
    MAX_TIME_LIMIT,
    Amount,
    Coordinate,
    Count,
    Name,
    Positive,
    Text,
    Time,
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
    "one_way",
]
Priority = Literal["normal", "rush"]
Rank = Annotated[int, Meta(ge=-(2**53), le=2**53)]


class Pick(Strict):
    """One line to pick: at `aisle` and `y`, at a `location` of the layout, or with only a `sku` from the `stock`."""

    id: Name
    """Unique within its list or order."""
    aisle: Text | None = None
    """The name of an aisle or passage."""
    y: Coordinate | None = None
    """The position along it."""
    location: Text | None = None
    """A location code, in place of `aisle` and `y`."""
    sku: Text | None = None
    """The item. Lines of one item in one bin are kept together."""
    quantity: Coordinate | None = None
    """How much is picked. From the stock, 1 by default."""
    rank: Rank = 0
    """On a route, every pick comes before all those of higher rank."""
    weight: Amount = 0.0
    """The whole line's, for an order that may be split."""
    volume: Amount = 0.0
    """Likewise."""
    lot: Text | None = None
    """From the stock, only this lot serves the line, whatever its rank."""


class Stock(Strict):
    """What one bin holds of one item. Its place is given as a pick's is."""

    sku: Text
    """The item."""
    quantity: Amount
    """How much of it may be taken."""
    aisle: Text | None = None
    """The name of an aisle or passage."""
    y: Coordinate | None = None
    """The position along it."""
    location: Text | None = None
    """A location code, in place of `aisle` and `y`."""
    rank: Rank = 0
    """Over the request, an item's stock of lower rank is used up before any of higher rank is touched."""
    lot: Text | None = None
    """The lot that it belongs to, for picks that name one."""


Picks = Annotated[list[Pick], Meta(max_length=MAX_PICKS_PER_LIST)]


class PickList(Strict):
    """The lines of one walk, from the layout's depot to its end unless it says otherwise."""

    id: Name
    """Unique within the request. It names the route."""
    picks: Picks
    """Its lines, in any order."""
    start: Point | None = None
    """Where the walk starts."""
    end: Point | None = None
    """Where the walk ends."""
    due: Time | None = None
    """When it must be done, in seconds. Needs `pickers`."""
    priority: Priority = "normal"
    """Rush lists are walked first, and get the stock where it is short."""
    released_at: Time | None = None
    """Its route begins no sooner, in seconds. Needs `pickers`."""


class Order(Strict):
    """Lines that ride on one cart together. The weight and volume are the whole order's, and at least its lines'."""

    id: Name
    """Unique within the request."""
    picks: Picks
    """Its lines, in any order."""
    weight: Amount = 0.0
    """In the unit of the cart's `weight`."""
    volume: Amount = 0.0
    """In the unit of the cart's `volume`."""
    priority: Priority = "normal"
    """Rush orders go first, on as few carts as they need."""
    due: Time | None = None
    """When its cart must be back, in seconds. Needs `pickers`."""
    group: Text | None = None
    """Only orders of one group share a cart. Orders with none are one group."""
    released_at: Time | None = None
    """Its cart sets out no sooner, in seconds. Needs `pickers`."""


class Cart(Strict):
    """What one cart can take. All the limits that are given hold together."""

    orders: Count | None = None
    """The most orders."""
    lines: Count | None = None
    """The most lines."""
    weight: Positive | None = None
    """The most weight."""
    volume: Positive | None = None
    """The most volume."""
    split_orders: bool = False
    """Whether an order that fits no cart may ride on several, split by line."""
    first_number: Count = 1
    """The number in the first cart's id, so that ids can go on from an earlier plan's."""


class Picker(Strict):
    """Someone who walks one route at a time."""

    id: Name
    """Unique within the request."""
    available_at: Time = 0.0
    """In seconds, on the clock of the due times."""
    until: Time | None = None
    """The end of the shift. No route of theirs ends later."""
    breaks: Annotated[list[tuple[Time, Time]], Meta(max_length=MAX_BREAKS)] = []
    """Pairs of from and to. Work pauses for them, and no route begins in one."""


class Expected(Strict):
    """The orders that will come in one period, evenly spread over it. Those of periods that overlap add up."""

    begins_at: Time
    """When the period begins, in seconds."""
    ends_at: Time
    """When it ends."""
    orders: Amount
    """About how many come in all of it, the part that is past included."""
    due: Time | None = None
    """When they will be due. By default, as the most recent orders are."""


class Arrivals(Strict):
    """The orders that are still to come today, which are much like those of the request."""

    until: Time
    """When the last will come, in seconds."""
    per_hour: Amount
    """About how many come in an hour until then."""
    expected: Annotated[list[Expected], Meta(max_length=MAX_PERIODS)] = []
    """Periods for which more is known, such as a surge before the truck. They overrule `per_hour` and `until`."""
    margin: Annotated[float, Meta(ge=1, le=MAX_MARGIN)] | None = None
    """Orders may come so many times faster than forecast, and still be on time. A third more by default."""


class Bin(Strict):
    """A bin whose contents may be moved, or that may take another's."""

    location: Text
    """Its code in the layout."""
    kind: Text | None = None
    """Contents go only to a bin of the same kind. Bins with none are one kind."""
    empty: bool = False
    """Whether it holds nothing now."""


class Slotting(Strict):
    """Which bins' contents may be moved. The lists or orders are a history, whose picks follow their `location`."""

    moves: Annotated[int, Meta(ge=0, le=MAX_BINS)]
    """The most bins whose contents may be moved. A swap is two moves."""
    bins: Annotated[list[Bin], Meta(max_length=MAX_BINS)]
    """The bins on offer."""


class Request(Strict):
    """Pick lists to route, or orders to batch onto carts, on a layout given by its registered name or in full."""

    id: Name
    """Chosen by the producer. It names the result, and the same request sent again is answered once."""
    layout: Name | Layout
    """A registered name, or the layout itself."""
    pick_lists: Annotated[list[PickList], Meta(max_length=MAX_LISTS)] | None = None
    """The walks to route."""
    algorithm: Algorithm = "auto"
    """The engine or rule of thumb. `auto` chooses for each list."""
    include_path: bool = False
    """Whether each route gets its `path`."""
    time_limit: Annotated[float, Meta(gt=0, le=MAX_TIME_LIMIT)] | None = None
    """Seconds for the solve, beside reading and writing. Without it searches get 2, and proofs up to 30."""
    seed: Annotated[int, Meta(ge=0, le=2**63 - 1)] = 0
    """The searches' random seed."""
    priority: Priority = "normal"
    """A rush request overtakes the backlog."""
    closed: Annotated[list[Closure], Meta(max_length=MAX_CLOSURES)] = []
    """What cannot be walked in this request, beside what the layout closes."""
    work_limit: Count | None = None
    """Rounds of search. Without a `time_limit`, a seed then always gives the same result."""
    orders: Annotated[list[Order], Meta(max_length=MAX_LISTS)] | None = None
    """The orders to batch onto carts, in place of `pick_lists`."""
    cart: Cart | None = None
    """What a cart can take. Needed with `orders`."""
    expires_in: Positive | None = None
    """Seconds after the service accepts it. A request that is not begun by then gets the error `expired`."""
    stock: Annotated[list[Stock], Meta(max_length=MAX_STOCK)] | None = None
    """The bins that serve the picks with a `sku` and no place. All the lists or orders draw on them."""
    pace: Pace | None = None
    """Gives each route a duration, and makes batching minimise the total time. The layout's by default."""
    pickers: Annotated[list[Picker], Meta(min_length=1, max_length=MAX_PICKERS)] | None = None
    """Gives each route a picker and a time. Needs a `pace`."""
    short_picks: bool = False
    """Whether a line that the stock cannot cover takes what there is, so that its order still rides."""
    arrivals: Arrivals | None = None
    """With it, the plan may keep a picker waiting for a better cart. Needs `pickers`."""
    slotting: Slotting | None = None
    """Asks which bins' contents to move, so that these lists or orders would be walked the shortest."""
