"""What comes back. Readers ignore fields that they do not know, and codes are plain text, so both can grow."""

from typing import Literal, Self

from msgspec import Struct

from .errors import RequestError


class Load(Struct, gc=False):
    """What a cart carries."""

    orders: int
    """The number of orders."""
    lines: int
    """The number of lines."""
    weight: float
    """The sum of the orders' weights."""
    volume: float
    """The sum of the orders' volumes."""


class Take(Struct, omit_defaults=True, gc=False):
    """What one step of a route takes."""

    quantity: float
    """How much."""
    stock: int | None = None
    """The index of its bin in the request's `stock`. Left out for a pick with a place of its own."""


class Route(Struct, omit_defaults=True, gc=False):
    """One walk."""

    id: str
    """The pick list's id, or `cart-1` and so on."""
    distance: float
    """In the layout's unit, with the offsets of the start and the end."""
    optimal: bool
    """Whether it is proven shortest."""
    algorithm: str
    """The engine or rule of thumb that found it."""
    stages: int
    """The stages that the dynamic program ran; 0 where none did."""
    sequence: list[str]
    """The picks' ids in walking order."""
    path: list[tuple[float, float]] | None = None
    """The x and y of the walk's corners, where `include_path` asked for them."""
    orders: list[str] | None = None
    """For a cart: the ids of its orders."""
    totes: dict[str, int] | None = None
    """For a cart: each order's tote, from 1."""
    sequence_totes: list[int] | None = None
    """For a cart: the tote for each step of `sequence`, since pick ids may repeat from order to order."""
    load: Load | None = None
    """For a cart: what it carries."""
    takes: list[Take] | None = None
    """Where the request has `stock`: one for each step. A pick that is served from two bins is two steps."""
    duration: float | None = None
    """With a `pace`: the seconds that it takes."""
    picker: str | None = None
    """With `pickers`: who walks it."""
    begins_at: float | None = None
    """When the picker sets out."""
    ends_at: float | None = None
    """When the picker is back."""


class Rejection(Struct, omit_defaults=True, gc=False):
    """A line that is on no route, and why."""

    id: str
    """The pick's id."""
    code: str
    """The kind of cause, such as `unknown_location`."""
    message: str
    """The cause, for people."""
    pick_list: str | None = None
    """The id of its pick list."""
    order: str | None = None
    """The id of its order."""


class Failure(Struct, gc=False):
    """Why nothing was routed."""

    code: str
    """The kind of cause, such as `invalid_request`."""
    message: str
    """The cause, for people, with the path of the field at fault."""


class Notice(Struct, gc=False):
    """A reason to doubt routes that were nevertheless found."""

    code: str
    """The kind of doubt, such as `ignored_zone`."""
    message: str
    """The doubt and its cure, for people."""


class Batching(Struct, gc=False):
    """How good the choice of carts is."""

    arrival_order_distance: float
    """The distance if rush orders and then the rest filled carts in turn, each cart routed as ours are."""
    optimal: bool
    """True only where no other choice of bins, carts, pickers and turns has a better score."""


class Late(Struct, gc=False):
    """An order or a pick list that is done after it is due."""

    id: str
    """Its id."""
    seconds: float
    """By how much."""


class Short(Struct, omit_defaults=True, gc=False):
    """A line that gets less than it asks for."""

    id: str
    """The pick's id."""
    quantity: float
    """How much is missing."""
    pick_list: str | None = None
    """The id of its pick list."""
    order: str | None = None
    """The id of its order."""


class Move(Struct, gc=False):
    """One bin's contents, moved to another."""

    source: str
    """The bin that they are in."""
    target: str
    """The bin that they go to."""
    step: int
    """From 1, the best first. A step is a swap, cycle or chain of up to six moves, and can be made by itself."""


class SlottingEffect(Struct, gc=False):
    """What the moves are set against."""

    distance_before: float
    """The distance with no move made, found with the same effort as `distance`."""


class Result(Struct, omit_defaults=True, gc=False):
    """The answer to one request."""

    id: str
    """The request's id."""
    status: Literal["ok", "partial", "error"]
    """`partial` where lines were rejected or are short, and `error` where nothing was routed."""
    distance: float
    """The sum over the routes."""
    routes: list[Route]
    """One for each pick list, in the request's order; or one for each cart."""
    rejected: list[Rejection]
    """The lines that are on no route."""
    error: Failure | None = None
    """Why nothing was routed."""
    batching: Batching | None = None
    """Where the request had `orders`: how good the choice of carts is."""
    warnings: list[Notice] = []
    """Reasons to doubt the routes."""
    duration: float | None = None
    """With a `pace`: the sum over the routes."""
    late: list[Late] | None = None
    """With `pickers`: what is not on time, the latest first."""
    short: list[Short] = []
    """With `short_picks`: the lines that the stock cannot cover."""
    unassigned: list[str] = []
    """The orders or lists that fit no one's shift. They are still routed, with no `picker` or times."""
    moves: list[Move] | None = None
    """With `slotting`: what to move. The routes and the distance are as after all the moves."""
    slotting: SlottingEffect | None = None
    """With `slotting`: the distance before the moves."""

    @classmethod
    def failed(cls, request_id: str, error: RequestError) -> Self:
        return cls(request_id, "error", 0.0, [], [], Failure(error.code.value, error.message))
