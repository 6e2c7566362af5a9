"""Solving some days of a history, with the goods where some moves would put them."""

from collections.abc import Sequence
from typing import NamedTuple

from msgspec.structs import replace

from ...files.notes import InputError
from ...schemas import Bin, Move, Pick, PickList, Rejection, Request, Result
from ...schemas.limits import MAX_LISTS
from ..runners import PreparedLayout, Runner
from .days import OrdersByDay


class Walked(NamedTuple):
    """All that is kept of one walk through the later days."""

    distance: float
    seconds: float | None  # Where there is a pace.
    rejected: list[Rejection]


def walked(
    template: Request, layout: PreparedLayout, days: OrdersByDay, moves: Sequence[Move], runner: Runner
) -> Walked:
    """Batch and route these days after the moves."""
    result = solved(request_for(template, days, moves), layout, runner)
    runner.tick(1.0)
    return Walked(result.distance, result.duration, result.rejected)


def from_the_depot(template: Request, layout: PreparedLayout, bins: Sequence[Bin], runner: Runner) -> dict[str, float]:
    """Measure the walk for one pick at each bin that can be reached."""
    from ...solver.facade import locations_of

    place_of = {each.location: locations_of(layout.floor).of_location(each.location) for each in bins}
    codes = list({place: code for code, place in place_of.items()}.values())
    distance: dict[tuple[int, float], float] = {}
    for at in range(0, len(codes), MAX_LISTS):
        lists = [PickList(code, [Pick("1", location=code)]) for code in codes[at : at + MAX_LISTS]]
        result = solved(replace(template, pick_lists=lists, cart=None, algorithm="as_listed"), layout, runner)
        distance |= {place_of[route.id]: route.distance for route in result.routes if route.sequence}
    return {code: distance[place] for code, place in place_of.items() if place in distance}


def request_for(template: Request, days: OrdersByDay, moves: Sequence[Move] = ()) -> Request:
    """Make the request for these days, with each pick where it is after the moves."""
    target: dict[str | None, str] = {move.source: move.target for move in moves}

    def moved(picks: list[Pick]) -> list[Pick]:
        return [replace(pick, location=target[pick.location]) if pick.location in target else pick for pick in picks]

    orders = [order for own in days.values() for order in own]
    if template.cart:
        return replace(template, orders=[replace(order, picks=moved(order.picks)) for order in orders])
    return replace(template, pick_lists=[PickList(order.id, moved(order.picks)) for order in orders])


def solved(request: Request, layout: PreparedLayout, runner: Runner) -> Result:
    result = runner.solve(request, layout)
    if result.error:
        raise InputError(f"the history cannot be routed: {result.error.message}")
    return result
