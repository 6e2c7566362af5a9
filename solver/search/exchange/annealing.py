"""Simulated annealing over carts. A move exchanges up to three orders of one cart for up to two of another.

Carts are nearly full, so few exchanges fit. A cart may therefore be overloaded for a while, at a penalty.
"""

from typing import NamedTuple

import numpy as np

from ...engines import price
from ...jit import Floats, Ints, inlined, inner, kernel, variable
from ...model.packing import FULL
from ...rng import random_bits, uniform
from . import tuning
from .state import (
    BEST_LENGTH,
    LATENESS_PRICE,
    LATEST_BEGIN,
    LATEST_END,
    LENGTH,
    NANOSECONDS,
    OVERLOADED,
    PAUSE,
    PENALTY,
    POOLED,
    READY,
    RUSH_CARTS,
    RUSH_PRICE,
    ExchangeOrders,
    ExchangeState,
)

_NONE = -1


class _Side(NamedTuple):
    """A cart, and how many orders, from `first` on, would leave it."""

    cart: int
    first: int
    leaving: int


@kernel
def anneal(
    pricer: Ints, orders: ExchangeOrders, state: ExchangeState, moves: int, nanoseconds: int, temperature: float
) -> int:
    """Try so many moves, or as many as about fit the time. Returns how many were tried."""
    totals, rng = state.totals, state.rng
    totals[NANOSECONDS], lateness = 0, _price_lateness(orders, state)
    since_saved, pace = len(state.best), tuning.PENALTY_PACE / min(len(state.best), 200)
    rise, fall = 1 + pace * tuning.FEASIBLE_SHARE, 1 - pace * (1 - tuning.FEASIBLE_SHARE)
    for move in range(moves):
        totals[NANOSECONDS] += tuning.NANOSECONDS_A_MOVE
        if totals[NANOSECONDS] > nanoseconds:
            return move + 1
        penalty = totals[PENALTY] * (rise if totals[OVERLOADED] else fall)
        totals[PENALTY] = min(max(penalty, temperature), 1e6 * temperature)
        since_saved += 1
        a, b = _choose(orders, state)
        empties_a = a.leaving == state.size[a.cart] and not b.leaving
        if a.cart == b.cart or (empties_a and len(state.size) - state.empty[0] <= orders.fewest_carts):
            continue
        if len(orders.group) and b.first != _NONE and orders.group[a.first] != orders.group[b.first]:
            continue
        over_a, over_b = _overload(orders, state, a, b), _overload(orders, state, b, a)
        # Doing without a cart is worth any overload, which later exchanges then spread out.
        allowed = max(orders.most_overload, state.overload[a.cart], state.overload[b.cart]) + empties_a
        if max(over_a, over_b) > allowed:
            continue
        spreading = _price_of_spreading_rush(orders, state, a, b)
        if spreading > state.totals[LENGTH]:
            continue
        acceptable = state.length[a.cart] + state.length[b.cart] - temperature * np.log(1 - uniform(rng))
        acceptable -= penalty * (over_a + over_b - state.overload[a.cart] - state.overload[b.cart])
        acceptable += state.lateness[a.cart] + state.lateness[b.cart] - spreading
        # What stays in a cart is soon among the known prices, and the cart can be no shorter than that.
        least_b = _length(pricer, orders, state, b, _Side(a.cart, _NONE, 0))
        length_a = _length(pricer, orders, state, a, b)
        if length_a + least_b > acceptable:
            continue
        length_b = _length(pricer, orders, state, b, a)
        if length_a + length_b > acceptable:
            continue
        if len(orders.due):
            late_a, late_b = _lateness(orders, state, a, b, length_a), _lateness(orders, state, b, a, length_b)
            if length_a + length_b + late_a + late_b > acceptable:
                continue
            lateness += late_a + late_b - state.lateness[a.cart] - state.lateness[b.cart]
            state.lateness[a.cart], state.lateness[b.cart] = late_a, late_b
        in_a = _exchange(orders, state, a, b)
        _settle(state, a.cart, in_a, length_a, over_a)
        _settle(state, b.cart, a.first, length_b, over_b)
        # Saving takes time in the number of orders, so on a large wave it waits for its turn.
        is_due = 20 * since_saved > len(state.best) or len(state.best) < 1000
        cost = totals[LENGTH] + lateness + _price_of_rush_carts(orders, state, totals[RUSH_CARTS])
        if totals[OVERLOADED] == 0 and cost < totals[BEST_LENGTH] - 1e-7 and is_due:
            totals[BEST_LENGTH], since_saved = cost, 0
            for order in range(len(state.best)):
                state.best[order], state.best_length[order] = state.cart_of[order], state.length[order]
    return moves


@inlined
def _choose(orders: ExchangeOrders, state: ExchangeState) -> tuple[_Side, _Side]:
    """Choose an order, and another at a distance in some ordering that is as often near as far."""
    count, bits = len(state.cart_of), random_bits(state.rng)
    # One random number serves for all the choices.
    one = (bits & 0xFFFFFF) * count >> 24
    exchange, ordering, downwards = bits >> 24 & 15, bits >> 28 & 1, bits >> 29 & 1
    step = 1 + ((bits >> 30 & 0xFFFFF) * orders.reaches[bits >> 50 & 15] >> 20)
    at = orders.place[ordering, one] + step * (1 - 2 * downwards)
    other = orders.orderings[ordering, at + count * ((at < 0) - (at >= count))]
    a, b = state.cart_of[one], state.cart_of[other]
    side = _Side(a, one, min(tuning.EXCHANGES[exchange, 0], state.size[a]))
    if (a == b) & (bits >> 54 & 7 == 0) and state.empty[0] and side.leaving < state.size[a]:
        return side, _Side(state.empty[state.empty[0]], _NONE, 0)
    return side, _Side(b, other, min(tuning.EXCHANGES[exchange, 1], state.size[b]))


@inlined
def _sum_leaving(values: Floats, column: int, state: ExchangeState, side: _Side) -> float:
    total, order = 0.0, side.first
    for _ in range(side.leaving):
        total, order = total + values[order, column], state.following[order]
    return total


@inlined
def _overload(orders: ExchangeOrders, state: ExchangeState, own: _Side, other: _Side) -> float:
    overload = 0.0
    for limit in range(orders.share.shape[1]):
        load = (
            state.load[own.cart, limit]
            - _sum_leaving(orders.share, limit, state, own)
            + _sum_leaving(orders.share, limit, state, other)
        )
        overload += load - 1 if load > FULL else 0.0
    return overload


@inner
def _lateness(orders: ExchangeOrders, state: ExchangeState, own: _Side, other: _Side, length: float) -> float:
    """Price the lateness on `own`'s cart after the exchange, with the delay to the carts after it."""
    times, staying = state.times[:, own.cart], state.size[own.cart] - own.leaving
    release, end, lateness = 0.0, times[PAUSE] + length / orders.speed, 0.0
    for is_timed in (False, True):
        order, end = own.first, end + max(times[READY], release) * is_timed
        for at in range(staying + other.leaving):
            order = state.previous[order] if at < staying else other.first if at == staying else state.following[order]
            lateness += max(end - orders.due[order], 0.0) if is_timed else 0.0
            end += 0.0 if is_timed else orders.line_seconds[order]
            release = max(release, orders.release[order])
    lateness += max(end - times[LATEST_END], 0.0) + max(release - times[LATEST_BEGIN], 0.0)
    return state.totals[LATENESS_PRICE] * lateness


@inlined
def _price_lateness(orders: ExchangeOrders, state: ExchangeState) -> float:
    for cart in range(len(state.lateness)):
        state.lateness[cart] = 0.0
    total = 0.0
    for order in range(len(orders.due)):
        own = _Side(state.cart_of[order], order, variable(0))
        lateness = _lateness(orders, state, own, own, state.length[own.cart])
        total, state.lateness[own.cart] = total + lateness - state.lateness[own.cart], lateness
    return total


@inlined
def _price_of_rush_carts(orders: ExchangeOrders, state: ExchangeState, count: float) -> float:
    return state.totals[RUSH_PRICE] * (count - orders.rush_carts) if count > orders.rush_carts else 0.0


@inlined
def _price_of_spreading_rush(orders: ExchangeOrders, state: ExchangeState, a: _Side, b: _Side) -> float:
    """Return what the exchange adds to the price of having more carts with rush orders than they need."""
    if not orders.rush_carts:
        return 0.0
    to_b = _sum_leaving(orders.rush, 0, state, a) - _sum_leaving(orders.rush, 0, state, b)
    rush_a, rush_b = state.rush[a.cart], state.rush[b.cart]
    more = (rush_a - to_b > 0) + (rush_b + to_b > 0) - (rush_a > 0) - (rush_b > 0)
    count = state.totals[RUSH_CARTS]
    return _price_of_rush_carts(orders, state, count + more) - _price_of_rush_carts(orders, state, count)


@inlined
def _length(pricer: Ints, orders: ExchangeOrders, state: ExchangeState, own: _Side, other: _Side) -> float:
    """Return the length of `own`'s cart after the exchange."""
    key = state.key[own.cart]
    for side in (own, other):
        order = side.first
        for _ in range(side.leaving):
            key, order = key ^ orders.key[order], state.following[order]
    if key == state.key[own.cart]:
        return state.length[own.cart]
    if key == 0:
        return 0.0
    slot = key & (len(state.known) - 1)
    if state.known[slot, 0] != key:
        count, order = 0, own.first
        for _ in range(state.size[own.cart] - own.leaving):
            order = state.previous[order]
            state.members[count], count = order, count + 1
        order = other.first
        for _ in range(other.leaving):
            state.members[count], count, order = order, count + 1, state.following[order]
        length, nanoseconds = price(pricer, state.members, count)
        state.known[slot, 0], state.known_price[slot, 1] = key, length + orders.route_cost
        state.totals[NANOSECONDS] += nanoseconds + 5 * count
    return state.known_price[slot, 1]


@inlined
def _exchange(orders: ExchangeOrders, state: ExchangeState, a: _Side, b: _Side) -> int:
    """Make the exchange. Return an order that is now in the first cart, if any is."""
    state.empty[0] -= state.size[b.cart] == 0
    state.totals[RUSH_CARTS] -= (state.rush[a.cart] > 0) + (state.rush[b.cart] > 0)
    stays_in_a, stays_in_b = _cut_out(state, a), _cut_out(state, b)
    _put_in(orders, state, a, b.cart, stays_in_b)
    _put_in(orders, state, b, a.cart, stays_in_a)
    state.totals[RUSH_CARTS] += (state.rush[a.cart] > 0) + (state.rush[b.cart] > 0)
    if state.size[a.cart] == 0:
        state.empty[0] += 1
        state.empty[state.empty[0]] = a.cart
    return b.first if b.leaving else stays_in_a


@inlined
def _cut_out(state: ExchangeState, side: _Side) -> int:
    """Close the ring behind the orders that leave. Returns one that stays, if any does."""
    if side.leaving == state.size[side.cart]:
        return _NONE
    before, after = state.previous[side.first], side.first
    for _ in range(side.leaving):
        after = state.following[after]
    state.following[before], state.previous[after] = after, before
    return before


@inlined
def _put_in(orders: ExchangeOrders, state: ExchangeState, side: _Side, cart: int, neighbour: int) -> None:
    order = side.first
    for _ in range(side.leaving):
        upcoming = state.following[order]
        before, after = (order, order) if neighbour == _NONE else (neighbour, state.following[neighbour])
        state.previous[order], state.following[order] = before, after
        state.following[before], state.previous[after] = order, order
        state.cart_of[order] = cart
        for each, sign in ((side.cart, -1), (cart, 1)):
            state.size[each] += sign
            state.rush[each] += sign * orders.rush[order, 0]
            state.key[each] ^= orders.key[order]
            for limit in range(orders.share.shape[1]):
                state.load[each, limit] += sign * orders.share[order, limit]
        neighbour, order = order if neighbour == _NONE else neighbour, upcoming


@inlined
def _settle(state: ExchangeState, cart: int, order: int, length: float, overload: float) -> None:
    """Note a cart's new length, and pool it if it is feasible and new. `order` is one of its own."""
    state.totals[LENGTH] += length - state.length[cart]
    state.totals[OVERLOADED] += (overload > 0) - (state.overload[cart] > 0)
    state.length[cart], state.overload[cart] = length, overload
    slot = state.key[cart] & (len(state.pooled_keys) - 1)
    fits_pool = len(state.pool) > 0 and 0 < state.size[cart] <= tuning.POOL_WIDTH
    if overload or not fits_pool or state.pooled_keys[slot] == state.key[cart]:
        return
    row = int(state.totals[POOLED]) % len(state.pool)
    for column in range(tuning.POOL_WIDTH):
        state.pool[row, column], order = order if column < state.size[cart] else _NONE, state.following[order]
    state.pool_length[row], state.pooled_keys[slot] = length, state.key[cart]
    state.totals[POOLED] += 1
