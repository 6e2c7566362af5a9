"""A result's routes with their picks, named for people."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from ...schemas import Pick, PickList, Request, Result, Route
from .job import RoutingJob, work_of


class NamedRoute(NamedTuple):
    """A route, with the pick list and picks that it serves."""

    name: str
    route: Route
    pick_list: PickList  # For its start and end.
    picks: list[Pick]  # In walking order.
    orders: list[str]  # For each of those; empty where this is no cart.
    as_listed: list[int]  # The same picks by their index, in the order of the request.

    def in_order(self, steps: Sequence[int] = ()) -> PickList:
        """Make a list of the picks at these steps, by default in walking order. Each pick's id is its step."""
        picks = numbered(self.picks)
        return replace(self.pick_list, picks=[picks[step] for step in steps] or picks)


def numbered(picks: Iterable[Pick]) -> list[Pick]:
    """Give picks their index as their id, since ids may repeat from order to order, or for a line that is split."""
    return [replace(pick, id=str(index)) for index, pick in enumerate(picks)]


def place_name(pick: Pick) -> str:
    return pick.location or f"{pick.aisle} at {pick.y:g}"


def _as_taken(request: Request, route: Route, picks: list[Pick]) -> list[Pick]:
    """Update a route's picks in place: one served from stock gets its bin's place and lot, and the quantity taken."""
    for step, take in enumerate(route.takes or ()):
        if take.stock is not None and request.stock:
            held = request.stock[take.stock]
            picks[step] = replace(
                picks[step], aisle=held.aisle, y=held.y, location=held.location, quantity=take.quantity, lot=held.lot
            )
    return picks


def name_of(job: RoutingJob, request: Request) -> str:
    """Name a request for people: by its waves, where it has any."""
    waves = list(dict.fromkeys(job.wave_of(request, each.id) for each in work_of(request)))
    if not any(waves) or _is_part_of_a_wave(job, request):
        return request.id
    return waves[0] if len(waves) == 1 else f"{waves[0]} to {waves[-1]}"


def _is_part_of_a_wave(job: RoutingJob, request: Request) -> bool:
    """Whether the request is one part of a wave too large for one request. Each part numbers its carts from 1."""
    orders = request.orders
    if not (job.lines and orders) or any(order.group for order in orders):
        return False
    return job.requests_of_wave[job.wave_of(request, orders[0].id)] > 1


def routes_of(job: RoutingJob, request: Request, result: Result) -> Iterator[NamedRoute]:
    """A result's routes, each with its picks. A cart is named by its wave, where there are several."""
    # A table's orders have names of their own, whatever request they are in.
    joins_waves = job.lines and any(order.group for order in request.orders or ())
    is_prefixed = (len(job.items) > 1 or joins_waves) and (request.cart or not job.lines)
    is_a_part = _is_part_of_a_wave(job, request)
    orders = {order.id: order for order in request.orders or ()}
    for number, route in enumerate(result.routes):
        if request.pick_lists is not None:
            listed, names = request.pick_lists[number], [""] * len(route.sequence)
            lines = [("", pick) for pick in listed.picks]
        else:
            on_cart = route.orders or []
            listed, names = PickList(route.id, []), [on_cart[tote - 1] for tote in route.sequence_totes or ()]
            lines = [(name, pick) for name in on_cart for pick in orders[name].picks]
        line_of = {(name, pick.id): at for at, (name, pick) in enumerate(lines)}
        turns = [line_of[step] for step in zip(names, route.sequence, strict=True)]
        picks = _as_taken(request, route, [lines[at][1] for at in turns])
        wave = request.id if is_a_part else job.wave_of(request, names[0] if names else "") or request.id
        name = f"{wave} / {route.id}" if is_prefixed else route.id
        yield NamedRoute(name, route, listed, picks, names, sorted(range(len(turns)), key=turns.__getitem__))
