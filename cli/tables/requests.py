"""A table's lines as requests of a handy size."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

from ...schemas import Cart, Order, PickList, Request
from ...schemas.limits import MAX_PICKS_PER_LIST
from ..options import GIVEN_LAYOUT
from .lines import Lines
from .orders import orders_of

T = TypeVar("T", PickList, Order)

_PICKS_IN_A_REQUEST = 20_000
_PICKS_TO_BATCH = 100_000  # Orders in different requests never share a cart, so these are larger.


def requests_of(lines: Lines, name: str, cart: Cart | None) -> list[Request]:
    """No order is split. The ids are `name`, or `name` and a number."""
    for order, picks in [each for each in lines.orders.items() if len(each[1]) > MAX_PICKS_PER_LIST]:
        for pick in lines.orders.pop(order):
            lines.reject(pick.id, order, f"its order has {len(picks):,} lines; the limit is {MAX_PICKS_PER_LIST:,}")
    if cart:
        orders = sorted(orders_of(lines), key=lambda order: order.priority != "rush")
        requests = [Request(name, GIVEN_LAYOUT, orders=wave, cart=cart) for wave in _waves(orders, _PICKS_TO_BATCH)]
    else:
        lists = (PickList(order, picks) for order, picks in lines.orders.items())
        requests = [Request(name, GIVEN_LAYOUT, wave) for wave in _waves(lists, _PICKS_IN_A_REQUEST)]
    for number, request in enumerate(requests, 1) if len(requests) > 1 else ():
        request.id = f"{name}-{number}"
    return requests


def _waves(orders: Iterable[T], most_picks: int) -> Iterator[list[T]]:
    wave: list[T] = []
    size = 0
    for order in orders:
        if wave and size + len(order.picks) > most_picks:
            yield wave
            wave, size = [], 0
        wave.append(order)
        size += len(order.picks)
    yield wave
