"""The picks that were routed, grouped onto trips in the ways that a site might use."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from msgspec.structs import astuple, replace

from ...schemas import Order, Pick, PickList, Request, Result, Stock
from ..routing.job import RoutingJob
from ..routing.routes import numbered


class Grouping(NamedTuple):
    """Picks grouped onto trips, on one request's floor."""

    request: Request
    lists: list[PickList]
    waves: list[dict[str, float]]  # For each list: the share of its picks that each wave has.


def singly(job: RoutingJob, request: Request, result: Result) -> Grouping:
    """Make a trip of each pick list as it was routed, or of each order that got onto a cart."""
    if request.pick_lists is None:
        lists = [PickList(order.id, order.picks) for order in _on_carts(request, result)]
    elif rejected := {(line.pick_list, line.id) for line in result.rejected}:
        lists = [
            replace(each, picks=[pick for pick in each.picks if (each.id, pick.id) not in rejected])
            for each in request.pick_lists
        ]
    else:
        lists = request.pick_lists
    return Grouping(request, lists, [{job.wave_of(request, each.id): 1} for each in lists])


def _on_carts(request: Request, result: Result) -> list[Order]:
    batched = {order for route in result.routes for order in route.orders or ()}
    return [order for order in request.orders or () if order.id in batched]


def in_arrival_order(job: RoutingJob, request: Request, result: Result) -> Grouping:
    from ...solver.facade import carts_in_arrival_order

    floor = job.floor(request)
    if request.cart is None or floor is None:
        return singly(job, request, result)
    carts = carts_in_arrival_order(floor, replace(request, orders=_on_carts(request, result), time_limit=None))
    lists = [PickList(str(at), numbered(x for order in cart for x in order.picks)) for at, cart in enumerate(carts)]
    return Grouping(request, lists, [{job.wave_of(request, cart[0].id): 1} for cart in carts])


def own_trips(job: RoutingJob, alone: Sequence[Grouping]) -> tuple[Grouping, int]:
    """A table's own lists or carts, and the most orders that one has. They may cut across our waves and requests."""
    trips: dict[tuple[str, ...], list[tuple[str, Pick]]] = {}
    strays: list[tuple[str, list[Pick]]] = []
    assert job.lines is not None
    for each in (each for part in alone for each in part.lists):
        for pick in each.picks:
            if trip := job.lines.own_trips.get(pick.id):
                trips.setdefault(trip, []).append((each.id, pick))
        strays.append((each.id, [pick for pick in each.picks if pick.id not in job.lines.own_trips]))
    most_orders = max((len({order for order, _ in lines}) for lines in trips.values()), default=1)

    request, lists, waves = alone[0].request, [], []
    for number, lines in enumerate([*trips.values(), *_filled_in_turn(job, request, strays, most_orders)]):
        lists.append(PickList(str(number), sorted((pick for _, pick in lines), key=lambda pick: int(pick.id))))
        counts = Counter(job.wave_of(request, order) for order, _ in lines)
        waves.append({wave: count / len(lines) for wave, count in counts.items()})
    if request.stock is not None and len(alone) > 1:
        request = replace(request, stock=_pooled(held for part in alone for held in part.request.stock or ()))
    return Grouping(request, lists, waves), most_orders


def _pooled(stock: Iterable[Stock]) -> list[Stock]:
    """The stock of several requests as one, for trips that span them."""
    bins: dict[tuple[object, ...], Stock] = {}
    for held in stock:
        key = astuple(replace(held, quantity=0))
        bins[key] = replace(held, quantity=held.quantity + bins[key].quantity) if key in bins else held
    return list(bins.values())


def _filled_in_turn(
    job: RoutingJob, request: Request, orders: list[tuple[str, list[Pick]]], size: int
) -> Iterator[list[tuple[str, Pick]]]:
    """Fill carts with the orders that the file puts on no trip. A trip for each would inflate the saving."""
    by_wave: dict[str, list[list[tuple[str, Pick]]]] = {}
    for order, picks in orders:
        if picks:
            by_wave.setdefault(job.wave_of(request, order), []).append([(order, pick) for pick in picks])
    for wave in by_wave.values():
        for begin in range(0, len(wave), size):
            yield [line for order in wave[begin : begin + size] for line in order]
