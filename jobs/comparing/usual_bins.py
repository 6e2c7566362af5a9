"""The bins from which a site that does not choose them along with the walk would pick."""

from collections import defaultdict
from collections.abc import Sequence

from msgspec.structs import replace

from ...schemas import Pick, PickList, Request, Stock
from ...schemas.result import Take
from ..routing.job import RoutingJob
from ..routing.retracing import as_lists, walked
from ..routing.routes import numbered

_TOLERANCE = 1e-9

Taken = list[dict[str, list[Take]]]  # For each list, by pick.


def at_usual_bins(job: RoutingJob, request: Request, lists: Sequence[PickList]) -> list[list[PickList]]:
    """Give each line its nearest bins. If that splits lines, also return the lists with such lines kept whole."""
    routes = walked(job, replace(as_lists(request, lists), stock=request.stock)).routes
    if not (routes and request.stock):
        return [list(lists)]
    taken: Taken = [defaultdict(list) for _ in routes]
    for own, route in zip(taken, routes, strict=True):
        for name, take in zip(route.sequence, route.takes or [Take(1)] * len(route.sequence), strict=True):
            own[name].append(take)
    ways = [_placed(request.stock, lists, taken)]
    if _keep_lines_whole(job, request, request.stock, lists, taken):
        ways.append(_placed(request.stock, lists, taken))
    return ways


def _placed(stock: list[Stock], lists: Sequence[PickList], taken: Taken) -> list[PickList]:
    placed = []
    for listed, own in zip(lists, taken, strict=True):
        by_id = {pick.id: pick for pick in listed.picks}
        picks = [
            by_id[name] if take.stock is None else _at(stock[take.stock], by_id[name])
            for name, takes in own.items()
            for take in takes
        ]
        placed.append(replace(listed, picks=numbered(picks)))
    return placed


def _at(held: Stock, pick: Pick) -> Pick:
    return replace(pick, aisle=held.aisle, y=held.y, location=held.location, lot=held.lot)


def _keep_lines_whole(
    job: RoutingJob, request: Request, stock: list[Stock], lists: Sequence[PickList], taken: Taken
) -> bool:
    """Move each split line to the nearest bin of its rank that has enough left. Returns whether any moved."""
    left = [held.quantity for held in stock]
    for take in (take for own in taken for takes in own.values() for take in takes):
        if take.stock is not None:
            left[take.stock] -= take.quantity
    split = [
        (own, pick)
        for each, own in zip(lists, taken, strict=True)
        for pick in each.picks
        if len(own.get(pick.id, ())) > 1
    ]
    bins_of, has_moved = _nearest_first(job, request, stock, {pick.sku for _, pick in split}), False
    for own, pick in split:
        drawn = {take.stock: take.quantity for take in own[pick.id] if take.stock is not None}
        quantity, ranks = sum(drawn.values()), {stock[at].rank for at in drawn}
        for at in bins_of[pick.sku]:
            is_allowed = ranks == {stock[at].rank} and pick.lot in (None, stock[at].lot)
            if is_allowed and left[at] + drawn.get(at, 0) >= quantity - _TOLERANCE:
                for other, amount in drawn.items():
                    left[other] += amount
                left[at] -= quantity
                own[pick.id], has_moved = [Take(quantity, at)], True
                break
    return has_moved


def _nearest_first(
    job: RoutingJob, request: Request, stock: list[Stock], skus: set[str | None]
) -> dict[str | None, list[int]]:
    """The bins of these items that can be reached."""
    visits = [PickList(str(at), [_at(held, Pick("1"))]) for at, held in enumerate(stock) if held.sku in skus]
    routes = walked(job, as_lists(request, visits)).routes if visits else []
    bins_of: dict[str | None, list[int]] = defaultdict(list)
    for route in sorted(routes, key=lambda route: route.distance):
        if route.sequence:
            bins_of[stock[int(route.id)].sku].append(int(route.id))
    return bins_of
