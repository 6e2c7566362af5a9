"""How a job's results relate to its requests, and to a table's rows and waves."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from ...schemas import Pick, PickList, Request, Result, Route
from ...schemas.errors import quoted
from .carry_over import carried_on
from .job import Job


class LeftOut(NamedTuple):
    """A line that is on no route."""

    request: str
    owner: str  # Its list or order.
    pick: Pick
    reason: str
    is_fault: bool = True  # As opposed to a row that is no pick.


class ShortLine(NamedTuple):
    """A line that the stock cannot cover."""

    request: str
    owner: str  # Its list or order.
    pick: Pick
    missing: float

    @property
    def reason(self) -> str:
        wanted = 1 if self.pick.quantity is None else self.pick.quantity
        return f"short: {self.missing:.15g} of {wanted:.15g} missing of {quoted(self.pick.sku or '')}"


class Walk(NamedTuple):
    """A route, with the pick list and picks that it serves."""

    name: str
    route: Route
    pick_list: PickList  # For its start and end.
    picks: list[Pick]  # In walking order.
    orders: list[str]  # For each of those; empty where this is no cart.
    as_listed: list[int]  # The same picks by their index, in the order of the request.


def as_taken(request: Request, route: Route, picks: list[Pick]) -> list[Pick]:
    """Update a route's picks in place: one served from stock gets its bin's place and lot, and the quantity taken."""
    for step, take in enumerate(route.takes or ()):
        if take.stock is not None and request.stock:
            held = request.stock[take.stock]
            picks[step] = replace(
                picks[step], aisle=held.aisle, y=held.y, location=held.location, quantity=take.quantity, lot=held.lot
            )
    return picks


def completed(job: Job, results: Iterator[Result]) -> Iterator[Result]:
    """Finish the results for output, carrying pickers and cart numbers over from one to the next.

    A table's results name each rejected row. The first also gets the rows that never became picks.
    """
    for index, (item, result) in enumerate(zip(job.items, carried_on(job, results), strict=True)):
        if job.lines and isinstance(item, Request) and not result.error:
            unsent = job.lines.rejected if index == 0 else []
            result.rejected += (
                [replace(x, pick_list=None, order=x.pick_list) for x in unsent] if result.batching else unsent
            )
            result.rejected.sort(key=lambda line: int(line.id))
            place = job.lines.sheet.place
            result.rejected = [replace(each, message=f"{place(each.id)}: {each.message}") for each in result.rejected]
            result.status = "partial" if result.rejected else result.status
        yield result


def wave_of(job: Job, request: Request, order: str) -> str:
    """Return the name of an order's wave. In a file of requests, each request is a wave."""
    return job.lines.waves.get(order, "") if job.lines else request.id


def name_of(job: Job, request: Request) -> str:
    """Name a request for people: by its waves, where it has any."""
    waves = list(dict.fromkeys(wave_of(job, request, each.id) for each in request.pick_lists or request.orders or ()))
    if not any(waves) or _is_part_of_a_wave(job, request):
        return request.id
    return waves[0] if len(waves) == 1 else f"{waves[0]} to {waves[-1]}"


def _is_part_of_a_wave(job: Job, request: Request) -> bool:
    """Whether the request is one part of a wave too large for one request. Each part numbers its carts from 1."""
    orders = request.orders
    if not (job.lines and orders) or any(order.group for order in orders):
        return False
    return job.requests_of_wave[wave_of(job, request, orders[0].id)] > 1


def walks_of(job: Job, request: Request, result: Result) -> Iterator[Walk]:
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
        picks = as_taken(request, route, [lines[at][1] for at in turns])
        wave = request.id if is_a_part else wave_of(job, request, names[0] if names else "") or request.id
        name = f"{wave} / {route.id}" if is_prefixed else route.id
        yield Walk(name, route, listed, picks, names, sorted(range(len(turns)), key=turns.__getitem__))


def left_out(job: Job, results: Sequence[Result]) -> list[LeftOut]:
    """Every line that was rejected or is in a failed request, and every row that is no pick."""
    left = []
    for item, result in zip(job.items, results, strict=True):
        if not isinstance(item, Request) or not (result.error or result.rejected):
            continue
        picks = {(each.id, pick.id): pick for each in item.pick_lists or item.orders or () for pick in each.picks}
        if result.error:
            left += [LeftOut(item.id, owner, pick, result.error.message) for (owner, _), pick in picks.items()]
        for line in result.rejected:
            owner = line.pick_list or line.order or ""
            left.append(LeftOut(item.id, owner, picks.get((owner, line.id), Pick(line.id)), line.message))
    if job.lines:
        if results[0].error:
            left += [LeftOut("", "", Pick(line.id), line.message) for line in job.lines.rejected]
        left += [
            LeftOut("", "", Pick(str(row)), f"not a pick: {why}", is_fault=False)
            for row, why in job.lines.not_picks.items()
        ]
        left.sort(key=lambda each: int(each.pick.id))
    return left


def short_lines(job: Job, results: Sequence[Result]) -> list[ShortLine]:
    """The lines that get less than they ask for, with `short_picks`."""
    found = []
    for request, result in job.answered(results):
        items = (request.pick_lists or request.orders or ()) if result.short else ()
        picks = {(each.id, pick.id): pick for each in items for pick in each.picks}
        for line in result.short:
            owner = line.pick_list or line.order or ""
            found.append(ShortLine(request.id, owner, picks[owner, line.id], line.quantity))
    return found
