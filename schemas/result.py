"""What comes back. Readers ignore fields that they do not know, and codes are plain text, so both can grow."""

from typing import Literal, Self

from msgspec import Struct

from .errors import RequestError


class Load(Struct, gc=False):
    """What a cart carries."""

    orders: int
    lines: int
    weight: float
    volume: float


class Route(Struct, omit_defaults=True, gc=False):
    """One walk. `sequence` holds pick ids, and `path` the walk's corners."""

    id: str
    distance: float
    optimal: bool
    algorithm: str
    stages: int
    sequence: list[str]
    path: list[tuple[float, float]] | None = None
    # A cart has these too. Pick ids may repeat from order to order, so each pick's tote tells whose it is.
    orders: list[str] | None = None
    totes: dict[str, int] | None = None
    sequence_totes: list[int] | None = None
    load: Load | None = None


class Rejection(Struct, omit_defaults=True, gc=False):
    """A line that is on no route, and why."""

    id: str
    code: str
    message: str
    pick_list: str | None = None
    order: str | None = None


class Failure(Struct, gc=False):
    """Why nothing was routed."""

    code: str
    message: str


class Batching(Struct, gc=False):
    """How good the choice of carts is. `optimal` is true only where no other choice can be shorter."""

    arrival_order_distance: float
    optimal: bool


class Result(Struct, omit_defaults=True, gc=False):
    """The answer to one request."""

    id: str
    status: Literal["ok", "partial", "error"]
    distance: float
    routes: list[Route]
    rejected: list[Rejection]
    error: Failure | None = None
    batching: Batching | None = None

    @classmethod
    def failed(cls, request_id: str, error: RequestError) -> Self:
        return cls(request_id, "error", 0.0, [], [], Failure(error.code.value, error.message))
