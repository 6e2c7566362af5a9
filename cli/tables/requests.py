"""A table's lines as requests of a handy size."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

from ...schemas import Order, Picker, PickList, Request
from ...schemas.limits import MAX_PICKS_PER_LIST, MAX_STOCK
from ...schemas.names import natural_order
from ..options import GIVEN_LAYOUT, Options
from ..terminal import InputError, note
from .due_times import seconds_of, start_of
from .lines import Lines
from .orders import orders_of
from .stock import StockTable

T = TypeVar("T", PickList, Order)

_PICKS_IN_A_REQUEST = 20_000
_PICKS_TO_BATCH = 100_000  # Orders in different requests never share a cart, so these are larger.


def requests_of(lines: Lines, name: str, options: Options) -> list[Request]:
    """No order is cut, and with carts or pickers no request mixes waves. The ids are `name`, perhaps with a number."""
    for order, picks in [each for each in lines.orders.items() if len(each[1]) > MAX_PICKS_PER_LIST]:
        for pick in lines.orders.pop(order):
            lines.reject(pick.id, order, f"its order has {len(picks):,} lines; the limit is {MAX_PICKS_PER_LIST:,}")
    if cart := options.cart:
        orders = sorted(orders_of(lines, cart.split_orders), key=lambda order: order.priority != "rush")
        parts = [part for wave in _by_wave(lines, orders) for part in _in_parts(wave, _PICKS_TO_BATCH)]
        requests = [Request(name, GIVEN_LAYOUT, orders=part, cart=cart) for part in parts]
    else:
        lists = [PickList(order, picks) for order, picks in lines.orders.items()]
        most = _PICKS_TO_BATCH if options.pickers or lines.stock else _PICKS_IN_A_REQUEST
        waves = _by_wave(lines, lists) if options.pickers else [lists]
        requests = [Request(name, GIVEN_LAYOUT, part) for wave in waves for part in _in_parts(wave, most)]
    for number, request in enumerate(requests, 1) if len(requests) > 1 else ():
        request.id = f"{name}-{number}"
    if lines.stock:
        _add_stock(lines.stock, requests)
    if options.pickers:
        _add_times(lines, requests, options.start_time)
    return requests


def _by_wave(lines: Lines, orders: list[T]) -> list[list[T]]:
    waves: dict[str, list[T]] = {}
    for order in orders:
        waves.setdefault(lines.waves.get(order.id, ""), []).append(order)
    return [waves[name] for name in sorted(waves, key=natural_order)] or [[]]


def _add_stock(stock: StockTable, requests: list[Request]) -> None:
    for request in requests:
        skus = dict.fromkeys(pick.sku for each in request.pick_lists or request.orders or () for pick in each.picks)
        request.stock = [held for sku in skus for held in stock.bins_of.get(sku or "", ())]
        if len(request.stock) > MAX_STOCK:
            raise InputError(f"--stock: a wave's items are in {len(request.stock):,} bins; the limit is {MAX_STOCK:,}")
    if len(requests) > 1:
        note(f"Each of the {len(requests):,} waves draws on the whole stock, as if it were filled up between them.")


def _add_times(lines: Lines, requests: list[Request], start_time: str | None) -> None:
    """An order is due when its earliest line is. One picker stands for all, until the flags are applied."""
    for request in requests:
        items: Sequence[PickList | Order] = request.pick_lists or request.orders or ()
        dues = [[lines.dues[pick.id] for pick in each.picks if pick.id in lines.dues] for each in items]
        start = start_of(start_time, (due for own in dues for due in own))
        request.pickers = [Picker("first", float(start))]
        for each, own in zip(items, dues, strict=True):
            each.due = min((seconds_of(due, start) for due in own), default=None)
    if lines.dues and start_time is None:
        note("The pickers are taken to begin at 08:00, or at 00:00 where an order is due by then. Give --start-time.")
    if len(requests) > 1:
        note(f"Each of the {len(requests):,} waves is planned by itself, with all the pickers.")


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
