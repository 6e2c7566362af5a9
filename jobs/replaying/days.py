"""A day to replay, and the trips that playing it gives. Times are seconds on the site's clock."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from msgspec.structs import replace

from ...schemas import Order, Pick, Picker

Tick = Callable[[float], None]  # Hears the share of some work that is done. It may raise, to cancel the work.


class Wave(NamedTuple):
    released_at: float
    orders: list[Order]  # In the order in which they came in.


class Load(NamedTuple):
    """A routed cart that has no picker yet."""

    orders: list[Order]
    distance: float
    duration: float


class Trip(NamedTuple):
    picker: str
    begins_at: float
    ends_at: float  # With any break on the way.
    load: Load


@dataclass
class Day:
    name: str
    midnight: float
    orders: list[Order]  # In the order in which they came in. Each has its `released_at`.
    pickers: list[Picker]
    waves: list[Wave]  # The site's, in the order of their release.
    own_carts: dict[str, str]  # By pick: the cart that the file names. Empty where it names none.
    # For each of the days before: when its orders came and their deadlines, in seconds from its midnight.
    earlier: list[list[tuple[float, float]]]
    hopeless: set[str]  # The orders that are late even if picked alone, as soon as they come in.

    @property
    def begins_at(self) -> float:
        return min(picker.available_at for picker in self.pickers)

    @property
    def shift_end(self) -> float:
        return shift_end_of(self.pickers)


def shift_end_of(pickers: list[Picker]) -> float:
    return max(math.inf if picker.until is None else picker.until for picker in pickers)


def came(order: Order) -> float:
    """Return the time at which the order came in."""
    assert order.released_at is not None
    return order.released_at


def deadline(order: Order, shift_end: float) -> float:
    """Return the order's cut-off, or the end of the last shift if sooner. Infinite where there is neither."""
    return min(math.inf if order.due is None else order.due, shift_end)


def urgency(orders: list[Order], shift_end: float) -> tuple[bool, float]:
    """Return the key by which carts take their turns: those with a rush order first, and then by deadline."""
    return all(order.priority != "rush" for order in orders), min(deadline(order, shift_end) for order in orders)


def with_deadline(order: Order, shift_end: float) -> Order:
    """Return the order as plans see it, with its deadline as its due time."""
    due = deadline(order, shift_end)
    return replace(order, due=due if math.isfinite(due) else None)


def picks_of(orders: list[Order]) -> list[Pick]:
    """Return the orders' picks in the order of the file's rows."""
    return sorted((pick for order in orders for pick in order.picks), key=lambda pick: int(pick.id))
