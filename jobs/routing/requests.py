"""A table's lines as requests. Waves that share the stock or the pickers are groups of one request."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date
from typing import TYPE_CHECKING

from msgspec.structs import replace

from ...files.lines.orders import orders_of, rush_orders
from ...files.lines.stock_offer import offered_stock, within_name_limit
from ...files.lines.table import OrderLines
from ...files.lines.timing import planning_day, set_times
from ...files.lines.waves import picking_periods
from ...files.notes import InputError, counted
from ...files.request_files import GIVEN_LAYOUT
from ...files.settings import Settings
from ...files.times.moments import DAY
from ...files.times.site_clock import SiteClock
from ...schemas import Order, PickList, Request, Stock
from ...schemas.limits import MAX_LISTS, MAX_PICKS_PER_LIST, MAX_PICKS_PER_REQUEST, MAX_STOCK
from ...schemas.names import natural_order
from .job import work_of

if TYPE_CHECKING:
    from ...files.crew.crew import Roster
    from ...files.crew.shifts import Shift

Item = PickList | Order

_PICKS_IN_A_REQUEST = 20_000
_PICKS_TO_BATCH = 100_000  # Orders in different requests never share a cart, so these are larger.


def requests_of(
    lines: OrderLines, name_for: Callable[[list[list["Shift"]]], str], settings: Settings, crew: "Roster | None"
) -> list[Request]:
    """Turn a table's lines into requests.

    No order is cut, and no two requests are given the same stock. The ids are what `name_for` makes of the
    requests' crews, perhaps with a number.
    """
    stock = offered_stock(lines, lines.stock, planning_day(lines, settings)) if lines.stock else None
    waves = _by_wave(lines, _items(lines, settings), settings)
    if stock is not None and not settings.restock:
        parts = [[each for wave in waves for each in wave]]
        if len(waves) > 1:
            shared = "one stock and one crew" if settings.has_pickers else "one stock"
            remedy = "For an estimate over past days, give {restock}."
            lines.sheet.note("waves_share_stock", f"The {len(waves):,} waves share {shared}.", remedy, waves=len(waves))
    elif stock is not None:
        parts = waves
        remedy = "Each wave starts from the full stock, as {restock} asks."
        lines.sheet.note("waves_restocked", f"The file has {counted(len(waves), 'wave')}.", remedy, waves=len(waves))
    else:
        most = _PICKS_TO_BATCH if settings.cart else _PICKS_IN_A_REQUEST
        most = MAX_PICKS_PER_REQUEST if settings.has_pickers else most
        parts = [part for wave in waves for part in _in_parts(wave, most)]
    requests = [_request(part, settings) for part in parts]
    crews = []
    if settings.has_pickers:
        clock = set_times(lines, requests, settings, crew)
        requests = _by_working_day(lines, requests, settings)
        if crew:
            crews = [_give_crew(request, crew, clock) for request in requests]
    name = name_for(crews)
    for number, request in enumerate(requests, 1):
        request.id = f"{name}-{number}" if len(requests) > 1 else name
        is_joined = len({lines.waves.get(each.id) for each in work_of(request)}) > 1
        for order in request.orders or () if is_joined else ():
            order.group = within_name_limit(lines.waves[order.id])
        if stock is not None:
            _add_stock(request, stock, lines.waves if is_joined and settings.restock else {})
    return requests


def _items(lines: OrderLines, settings: Settings) -> Sequence[Item]:
    """Make orders for carts, or else pick lists. An order with too many lines is rejected."""
    for order, picks in [each for each in lines.orders.items() if len(each[1]) > MAX_PICKS_PER_LIST]:
        for pick in lines.orders.pop(order):
            lines.reject(pick.id, order, f"its order has {len(picks):,} lines; the limit is {MAX_PICKS_PER_LIST:,}")
    if cart := settings.cart:
        return sorted(orders_of(lines, cart.split_orders), key=lambda order: order.priority != "rush")
    rush = rush_orders(lines)
    return [
        PickList(name, picks, priority="rush" if name in rush else "normal") for name, picks in lines.orders.items()
    ]


def _request(items: Sequence[Item], settings: Settings) -> Request:
    if settings.cart:
        return Request("", GIVEN_LAYOUT, orders=[x for x in items if isinstance(x, Order)], cart=settings.cart)
    return Request("", GIVEN_LAYOUT, [each for each in items if isinstance(each, PickList)])


def _by_wave(lines: OrderLines, items: Sequence[Item], settings: Settings) -> list[list[Item]]:
    if not (settings.cart or settings.has_pickers or settings.restock):
        return [list(items)]
    waves: dict[str, list[Item]] = {}
    for each in items:
        waves.setdefault(lines.waves.get(each.id, ""), []).append(each)
    return [waves[name] for name in sorted(waves, key=natural_order)] or [[]]


def _by_working_day(lines: OrderLines, waves: list[Request], settings: Settings) -> list[Request]:
    """Join the requests that begin on one day, and put the days in turn. Only the limits on size part a day."""
    if len(waves) == 1:
        return waves
    _date_by_picking_day(lines, waves, settings.date_order)
    days: dict[float, list[Request]] = {}
    for wave in waves:
        days.setdefault(_start(wave) // DAY, []).append(wave)
    requests = []
    for _, own in sorted(days.items()):
        for part in _in_parts([each for wave in own for each in work_of(wave)], MAX_PICKS_PER_REQUEST):
            if lines.stock and len(part) < sum(len(work_of(wave)) for wave in own):
                raise _too_large("a day's lines are more than one request holds")
            requests.append(_request(part, settings))
            requests[-1].pickers = min(own, key=_start).pickers
    if len(days) > 1:
        text = f"The waves are worked on {len(days):,} days. A picker who is not back by a day's start begins later."
        lines.sheet.note("several_working_days", text, days=len(days))
    else:
        lines.sheet.note("waves_share_crew", "The waves are planned together, for one crew.")
    return requests


def _give_crew(request: Request, crew: "Roster", clock: SiteClock) -> list["Shift"]:
    """Give a request the pickers of its own day, and return their shifts."""
    from ...files.crew.shifts import pickers_at  # Most plans have no roster, and start sooner without it.

    clock = clock.moved_to(round(_start(request)))
    shifts = crew.for_plan(clock)
    request.pickers = pickers_at(shifts, clock)
    return shifts


def _start(request: Request) -> float:
    return min(picker.available_at for picker in request.pickers or ())


def _date_by_picking_day(lines: OrderLines, waves: list[Request], date_order: str | None) -> None:
    """Move each wave to the day on which the file says it was picked, if the times have no dates."""
    column = next((each for each in picking_periods(lines.sheet, date_order) if each.days), None)
    if column is None or any(_start(wave) >= DAY for wave in waves):
        return
    names = [
        min(filter(None, (column.value(lines.sheet.rows[int(x.picks[0].id)]) for x in work_of(wave))), default="")
        for wave in waves
    ]
    try:
        midnights = [(date.fromisoformat(name) - date(1970, 1, 1)).days * DAY for name in names]
    except ValueError:
        return
    for wave, midnight in zip(waves, midnights, strict=True) if len(set(midnights)) > 1 else ():
        for picker in wave.pickers or ():
            picker.available_at += midnight
        for each in work_of(wave):
            each.due = None if each.due is None else each.due + midnight
            each.released_at = None if each.released_at is None else each.released_at + midnight


def _add_stock(request: Request, stock: dict[str, list[Stock]], restocked: dict[str, str]) -> None:
    """Give a request the stock that its lines may draw on.

    `restocked` gives each order's wave, where the request joins waves that each start from the full stock.
    """
    items, bins = work_of(request), {}
    if len(items) > MAX_LISTS or sum(len(each.picks) for each in items) > MAX_PICKS_PER_REQUEST:
        raise _too_large("the lines that share it are more than one request holds")
    for each in items:
        for pick in each.picks:
            if pick.location is None and pick.aisle is None and (own := stock.get(pick.sku or "")) is not None:
                if restocked:
                    pick.sku = within_name_limit(f"{pick.sku} (wave {restocked[each.id]})")
                bins[pick.sku or ""] = own
    if (count := sum(map(len, bins.values()))) > MAX_STOCK:
        raise _too_large(f"the lines' items are in {count:,} bins")
    request.stock = [x if x.sku == sku else replace(x, sku=sku) for sku, own in bins.items() for x in own]


def _too_large(cause: str) -> InputError:
    limits = f"{MAX_PICKS_PER_REQUEST:,} lines, {MAX_LISTS:,} orders and {MAX_STOCK:,} bins"
    cure = "Plan the earlier waves first and export the stock again; or, for past days, give {restock}"
    remedy = cure + " and a {column:wave=HEADER} with smaller waves."
    return InputError(f"{cause}; the limits are {limits}.", remedy, setting="stock")


def _in_parts(items: Iterable[Item], most_picks: int) -> Iterator[list[Item]]:
    part: list[Item] = []
    size = 0
    for each in items:
        if part and (size + len(each.picks) > most_picks or len(part) == MAX_LISTS):
            yield part
            part, size = [], 0
        part.append(each)
        size += len(each.picks)
    yield part
