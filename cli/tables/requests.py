"""A table's lines as requests of a handy size."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

from ...schemas import Cart, Order, PickList, Request
from ...schemas.limits import MAX_PICKS_PER_LIST
from ...schemas.names import natural_order
from ..options import GIVEN_LAYOUT
from .lines import Lines
from .orders import orders_of

T = TypeVar("T", PickList, Order)

_PICKS_IN_A_REQUEST = 20_000
_PICKS_TO_BATCH = 100_000  # Orders in different requests never share a cart, so these are larger.


def requests_of(lines: Lines, name: str, cart: Cart | None) -> list[Request]:
    """No order is split, and with carts no request mixes waves. The ids are `name`, or `name` and a number."""
    for order, picks in [each for each in lines.orders.items() if len(each[1]) > MAX_PICKS_PER_LIST]:
        for pick in lines.orders.pop(order):
            lines.reject(pick.id, order, f"its order has {len(picks):,} lines; the limit is {MAX_PICKS_PER_LIST:,}")
    if cart:
        parts = [part for wave in _by_wave(lines) for part in _in_parts(wave, _PICKS_TO_BATCH)]
        requests = [Request(name, GIVEN_LAYOUT, orders=part, cart=cart) for part in parts]
    else:
        lists = (PickList(order, picks) for order, picks in lines.orders.items())
        requests = [Request(name, GIVEN_LAYOUT, part) for part in _in_parts(lists, _PICKS_IN_A_REQUEST)]
    for number, request in enumerate(requests, 1) if len(requests) > 1 else ():
        request.id = f"{name}-{number}"
    return requests


def _by_wave(lines: Lines) -> list[list[Order]]:
    waves: dict[str, list[Order]] = {}
    for order in orders_of(lines):
        waves.setdefault(lines.waves.get(order.id, ""), []).append(order)
    in_order = [waves[name] for name in sorted(waves, key=natural_order)]
    return [sorted(orders, key=lambda order: order.priority != "rush") for orders in in_order] or [[]]


def _in_parts(orders: Iterable[T], most_picks: int) -> Iterator[list[T]]:
    part: list[T] = []
    size = 0
    for order in orders:
        if part and size + len(order.picks) > most_picks:
            yield part
            part, size = [], 0
        part.append(order)
        size += len(order.picks)
    yield part
