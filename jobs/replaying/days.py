"""A day to replay, and the trips that playing it gives. Times are seconds on the site's clock."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from msgspec.structs import replace

from ...files.times.moments import DAY
from ...files.times.site_clock import EPOCH
from ...schemas import Order, Pick, Picker, Request
from ..runners import PreparedLayout

Tick = Callable[[float], None]  # Hears the share of some work that is done. It may raise, to cancel the work.


class Release(NamedTuple):
    """A wave: orders that are released together."""

    released_at: float
    orders: list[Order]  # In the order in which they came in.


class RoutedCart(NamedTuple):
    """A routed cart that has no picker yet."""

    orders: list[Order]
    distance: float
    duration: float


class CartTrip(NamedTuple):
    """A cart, as one picker took it out."""

    picker: str
    begins_at: float
    ends_at: float  # With any break on the way.
    load: RoutedCart
    late: list[str]  # The orders that are back after their cut-off.


@dataclass
class Day:
    """All that is needed to play one working day by itself."""

    number: int  # Counted from 1970. Arrival times with no date are of day 0.
    orders: list[Order]  # In the order in which they came in. Each has its `released_at`.
    pickers: list[Picker]
    waves: list[Release]  # The site's, in the order of their release.
    own_carts: dict[str, tuple[str, ...]]  # By pick: the cart that the file names. Empty where it names none.
    # For each of the days before: when its orders came and their deadlines, in seconds from its midnight.
    earlier: list[list[tuple[float, float]]]
    hopeless: set[str]  # The orders that are late even if picked alone, as soon as they come in.

    @property
    def date(self) -> date | None:
        return None if self.number in (0, 1) else date_of(self.number)

    @property
    def name(self) -> str:
        return str(self.date or f"Day {self.number + 1}")

    @property
    def midnight(self) -> float:
        return self.number * DAY

    @property
    def has_cut_offs(self) -> bool:
        return any(order.due is not None for order in self.orders)

    @property
    def begins_at(self) -> float:
        return min(picker.available_at for picker in self.pickers)

    @property
    def shift_end(self) -> float:
        return shift_end_of(self.pickers)


@dataclass(frozen=True)
class ReplayRules:
    """What holds on all the days of a replay, and is small enough to go to each process."""

    template: Request  # With the cart, the pace and the limits, but no orders.
    layout: PreparedLayout
    has_own_waves: bool
    wave_minutes: int  # Between releases, where the file has no waves.
    is_site_way_assumed: bool  # Whether neither the file nor the user says how some of the work is released.
    margin: float | None  # For `arrivals`.
    seeks_fewest: bool


def date_of(day: float) -> date:
    """Return the date of a day that is counted from 1970. Those beyond the calendar's ends are its ends."""
    return date.fromordinal(min(max(EPOCH.toordinal() + int(day), 3), date.max.toordinal() - 3))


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
