"""From orders to routed carts."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...schemas import Batching, Load, Order, Rejection, Request, Route
from .. import engines
from ..effort import Effort
from ..floors.floor import Floor
from ..floors.lanes import DECIMALS
from ..jit import Ints
from ..lines.to_arrays import Lines
from ..lines.to_routes import distances, routes_of, total_of
from ..wave import Tours, Wave, bounds_of
from . import tuning
from .exhaustive import best_carts
from .problem import Problem, problem_of
from .search import searched_carts


class _Routed(NamedTuple):
    members: Ints  # The orders, cart after cart.
    first: Ints
    wave: Wave
    tours: Tours
    distance: float


def batch(request: Request, floor: Floor, effort: Effort) -> tuple[list[Route], list[Rejection], Batching]:
    assert request.orders is not None and request.cart is not None
    problem, rejected = problem_of(floor, request.orders, request.cart, effort)
    if not problem.orders:
        return [], rejected, Batching(0.0, optimal=True)
    in_turn, preparing = problem.in_arrival_order(), effort.spent
    best = in_arrival_order = _routed(request.algorithm, floor, problem, in_turn, effort)
    routing = effort.spent - preparing

    # The chosen carts have to be routed and written out too, which takes about as long as all the above.
    reserve = tuning.FINAL_ROUTING_RESERVE * routing + preparing
    limits = effort.part(effort.left() - reserve, effort.work)
    exhaustive_limits = limits.part(max(tuning.EXHAUSTIVE_SHARE * limits.seconds, 0), effort.work)
    cart_of, proven = best_carts(floor, problem, exhaustive_limits) or (None, False)
    if cart_of is None and effort.left() > tuning.LEAST_TO_SEARCH * routing:
        cart_of = searched_carts(floor, problem, limits)
    if cart_of is not None:
        best = min(_routed(request.algorithm, floor, problem, cart_of, effort), best, key=lambda each: each.distance)
    batching = Batching(in_arrival_order.distance, proven and bool(best.tours.optimal.all()))
    return _routes(request, floor, problem, best, effort), rejected, batching


def carts_in_arrival_order(floor: Floor, request: Request) -> list[list[Order]]:
    """The carts that `arrival_order_distance` speaks of."""
    assert request.orders is not None and request.cart is not None
    problem, _ = problem_of(floor, request.orders, request.cart, Effort(request, None))
    carts: dict[int, list[Order]] = {}
    for order, number in zip(problem.orders, problem.in_arrival_order().tolist(), strict=True):
        carts.setdefault(number, []).append(order)
    return list(carts.values())


def _routed(algorithm: str, floor: Floor, problem: Problem, cart_of: Ints, effort: Effort) -> _Routed:
    """Carts with rush orders come first, and otherwise the cart with the earliest order does."""
    urgency = np.arange(len(cart_of)) + len(cart_of) * ~problem.rush
    turn = np.full(cart_of.max() + 1, 2 * len(cart_of))
    np.minimum.at(turn, cart_of, urgency)
    members = np.argsort(turn[cart_of], kind="stable")
    first = bounds_of(np.unique(turn[cart_of], return_counts=True)[1])
    wave = problem.wave_of(members, first)
    # On many blocks, proving hundreds of routes can take the whole limit. Choosing the carts saves far more.
    proving = tuning.PROVING_SHARE * effort.seconds if algorithm in ("auto", "network") else effort.proving_seconds / 2
    limits = effort.part(tuning.ROUTING_SHARE * effort.seconds, tuning.KICKS_PER_PICK * len(wave.lane), proving)
    tours = engines.route(floor, wave, algorithm, limits)
    return _Routed(members, first, wave, tours, total_of(distances(wave, tours)))


def _routes(request: Request, floor: Floor, problem: Problem, carts: _Routed, effort: Effort) -> list[Route]:
    members, first_pick = carts.members.tolist(), carts.wave.first.tolist()
    on_carts = [[problem.orders[each] for each in members[a:b]] for a, b in pairwise(carts.first.tolist())]
    picks = [pick for each in members for pick in problem.orders[each].picks]
    names = [f"cart-{number}" for number in range(1, len(carts.first))]
    lines = Lines(picks, [pick.id for pick in picks], carts.wave, [])
    routes, steps = routes_of(request, floor, names, lines, carts.tours, effort)
    tote = np.arange(len(members)) - np.repeat(carts.first[:-1], np.diff(carts.first)) + 1
    totes = np.repeat(tote, problem.wave.sizes[carts.members])[steps].tolist()
    for number, (route, orders) in enumerate(zip(routes, on_carts, strict=True)):
        route.orders = [order.id for order in orders]
        route.totes = {order.id: each for each, order in enumerate(orders, 1)}
        route.sequence_totes = totes[first_pick[number] : first_pick[number + 1]]
        weight, volume = (sum([getattr(order, name) for order in orders]) for name in ("weight", "volume"))
        route.load = Load(len(orders), len(route.sequence), round(weight, DECIMALS), round(volume, DECIMALS))
    return routes
