"""Simulated annealing over carts and turns.

A move is made, the two queues that it touches are timed, and it is kept or taken back.
"""

from typing import NamedTuple

import numpy as np

from ...engines import price
from ...jit import Floats, Ints, inlined, inner, kernel, variable
from ...model.packing import FULL
from ...model.times import ON_TIME, Schedule, route_times
from ...rng import below, uniform
from ..scheduling.queues import put_after
from . import tuning
from .state import COSTS, LATENESS, RUSH_CARTS, RUSH_WAITING, UNASSIGNED, WORK, BestOfSlice, TurnOrders, TurnState

_NANOSECONDS_A_MOVE, _NANOSECONDS_A_TURN = 100, 8


class Prices(NamedTuple):
    """In seconds of picking."""

    temperature: float
    weights: Floats  # For each column of a cost.


@kernel
def load_queues(pricer: Ints, orders: TurnOrders, state: TurnState, schedule: Schedule) -> None:
    """Put the carts in their queues, and work out what those cost."""
    queues, count = state.queues, len(state.carts)
    for cart in range(count):
        _sum_up(pricer, orders, state, cart)
        put_after(queues, cart, len(queues.head) - 1)
    for cart in schedule.sequence:
        put_after(queues, cart, queues.previous[count + schedule.picker[cart]])
    for picker in range(len(state.costs)):
        _note(state, picker, _costs(orders, state, picker))


@kernel
def anneal(pricer: Ints, orders: TurnOrders, state: TurnState, prices: Prices, moves: int, best: BestOfSlice) -> int:
    """Try so many moves, or as many as about fit a slice, and note the best state. Return how many were tried."""
    state.nanoseconds[0], best.totals[UNASSIGNED], is_kept = 0, np.inf, True
    for move in range(moves):
        if is_kept and _is_better(state.totals, best.totals, prices.weights):
            _note_best(orders, state, best)
        allowance, kind = -prices.temperature * np.log(1 - uniform(state.rng)), uniform(state.rng)
        if kind < tuning.SWAP_CARTS:
            is_kept = _change_turns(orders, state, prices, allowance, kind >= tuning.MOVE_CART)
        else:
            is_kept = _change_carts(pricer, orders, state, prices, allowance, kind)
        state.nanoseconds[0] += _NANOSECONDS_A_MOVE
        if state.nanoseconds[0] > tuning.NANOSECONDS_IN_A_SLICE:
            return move + 1
    return moves


@inlined
def _change_turns(orders: TurnOrders, state: TurnState, prices: Prices, allowance: float, swaps: bool) -> bool:
    """Move a cart to another place in some queue, or swap two."""
    queues, count = state.queues, len(state.carts)
    one, other = state.cart_of[below(state.rng, len(state.cart_of))], _some_place(state)
    was_after, other_was_after = queues.previous[one], queues.previous[other]
    if other in (one, was_after):
        return False
    a, b, swaps = queues.head[one] - count, queues.head[other] - count, swaps and other < count
    put_after(queues, one, other)
    if swaps:
        put_after(queues, other, was_after)
    if _is_worth_it(orders, state, prices, a, b, allowance):
        return True
    put_after(queues, one, was_after)
    if swaps:
        put_after(queues, other, other_was_after)
    return False


@inlined
def _change_carts(
    pricer: Ints, orders: TurnOrders, state: TurnState, prices: Prices, allowance: float, kind: float
) -> bool:
    """Move or swap orders between two carts, one of which may be new."""
    queues, carts, parked = state.queues, state.carts, len(state.queues.head) - 1
    one = below(state.rng, len(state.cart_of))
    other = _neighbour_of(orders, state, one)
    a, b = state.cart_of[one], queues.following[parked] if kind < tuning.SPLIT_CART else state.cart_of[other]
    if b in (a, parked):
        return False
    count, place = _choose_orders(orders, state, kind, one, other), _some_place(state)
    _send_across(state, state.moved[:count], a, b)
    if not (_fits(orders, state, a) and _fits(orders, state, b)):
        _send_across(state, state.moved[:count], a, b)
        return False
    if kind < tuning.SPLIT_CART:
        put_after(queues, b, place)
    picker_a, picker_b = queues.head[a] - len(carts), queues.head[b] - len(carts)
    before = carts[a].duration + carts[b].duration
    _sum_up(pricer, orders, state, a)
    _sum_up(pricer, orders, state, b)
    # At best, the move frees both queues of all that they cost beside the picking.
    most_gained = _penalty(state.costs[picker_a], prices.weights) + _penalty(state.costs[picker_b], prices.weights)
    is_kept = carts[a].duration + carts[b].duration - before < allowance + most_gained
    is_kept = is_kept and _is_worth_it(orders, state, prices, picker_a, picker_b, allowance)
    if not is_kept:
        _send_across(state, state.moved[:count], a, b)
        _sum_up(pricer, orders, state, a)
        _sum_up(pricer, orders, state, b)
    for cart in (a, b):
        if not carts[cart].orders:
            put_after(queues, cart, parked)
    return is_kept


@inlined
def _choose_orders(orders: TurnOrders, state: TurnState, kind: float, one: int, other: int) -> int:
    """List the orders that change carts, and return their number.

    A cart is split into the orders that are released, or due, no sooner than one of them, and the rest.
    """
    moved = state.moved
    moved[0], moved[1] = one, other
    if kind >= tuning.JOIN_CARTS:
        return 1 if kind < tuning.MOVE_ORDER else 2
    cart, count, by_release = state.cart_of[one], 1, uniform(state.rng) < 0.5
    for order in state.members[cart, : state.carts[cart].orders]:
        own, first = orders.records[order], orders.records[one]
        is_later = own.release > first.release if by_release else own.due >= first.due
        if order != one and (is_later or kind >= tuning.SPLIT_CART):
            moved[count], count = order, count + 1
    return count


@inlined
def _neighbour_of(orders: TurnOrders, state: TurnState, order: int) -> int:
    """Choose an order of the same group, as often near in the row of neighbours as far."""
    own = orders.records[order]
    size = own.end_place - own.first_place
    reach = size >> below(state.rng, 3)
    step = (1 + below(state.rng, reach)) * (1 if uniform(state.rng) < 0.5 else -1)
    return orders.neighbours[own.first_place + (own.place - own.first_place + step) % size]


@inner
def _some_place(state: TurnState) -> int:
    """Choose a cart that is in use, or the head of a picker's queue."""
    if uniform(state.rng) * (len(state.carts) + len(state.costs)) < len(state.costs) + 1:
        return len(state.carts) + below(state.rng, len(state.costs))
    return state.cart_of[below(state.rng, len(state.cart_of))]


@inner
def _send_across(state: TurnState, moved: Ints, a: int, b: int) -> None:
    """Move each of these orders from the one of two carts that it is on to the other."""
    for order in moved:
        source = state.cart_of[order]
        target, at = a + b - source, 0
        while state.members[source, at] != order:
            at += 1
        state.carts[source].orders -= 1
        state.members[source, at] = state.members[source, state.carts[source].orders]
        state.members[target, state.carts[target].orders], state.cart_of[order] = order, target
        state.carts[target].orders += 1


@inner
def _fits(orders: TurnOrders, state: TurnState, cart: int) -> bool:
    for limit in range(orders.share.shape[1]):
        load = 0.0
        for order in state.members[cart, : state.carts[cart].orders]:
            load += orders.share[order, limit]
        if load > FULL:
            return False
    return True


@inner
def _sum_up(pricer: Ints, orders: TurnOrders, state: TurnState, number: int) -> None:
    """Work out a cart's duration and times from its orders."""
    cart, key = state.carts[number], variable(0)
    cart.duration, cart.release, cart.due, cart.rush_ready = 0.0, 0.0, np.inf, -np.inf
    for each in state.members[number, : cart.orders]:
        order = orders.records[each]
        key, cart.duration = key ^ order.key, cart.duration + order.handling
        cart.release, cart.due = max(cart.release, order.release), min(cart.due, order.due)
        if order.is_rush:
            cart.rush_ready = max(cart.rush_ready, order.release)
    if not cart.orders:
        return
    slot = key & (len(state.known_key) - 1)
    if state.known_key[slot] != key:
        length, nanoseconds = price(pricer, state.members[number], cart.orders)
        state.known_key[slot], state.known_length[slot] = key, length
        state.nanoseconds[0] += nanoseconds
    cart.duration += orders.route_seconds + state.known_length[slot] / orders.speed


@inner
def _is_worth_it(orders: TurnOrders, state: TurnState, prices: Prices, a: int, b: int, allowance: float) -> bool:
    """Time two pickers' queues anew, and keep their costs if those have grown by less than the allowance."""
    new_a = _costs(orders, state, a)
    new_b, change = _costs(orders, state, b) if b != a else new_a, 0.0
    for kind in range(COSTS):
        change += prices.weights[kind] * (
            new_a[kind] - state.costs[a, kind] + (new_b[kind] - state.costs[b, kind]) * (b != a)
        )
    if not change < allowance:
        return False
    _note(state, a, new_a)
    _note(state, b, new_b)
    return True


@inner
def _note(state: TurnState, picker: int, new: tuple[float, ...]) -> None:
    for kind in range(COSTS):
        state.totals[kind] += new[kind] - state.costs[picker, kind]
        state.costs[picker, kind] = new[kind]


@inner
def _costs(orders: TurnOrders, state: TurnState, picker: int) -> tuple[float, float, float, float, float]:
    """Work out each column of a queue's cost, and note when its carts begin."""
    free, number = orders.shifts.available[picker], state.queues.following[len(state.carts) + picker]
    unassigned, lateness, rush_carts, work, waiting = 0.0, 0.0, 0.0, 0.0, 0.0
    state.nanoseconds[0] += _NANOSECONDS_A_TURN
    while number < len(state.carts):
        cart = state.carts[number]
        if cart.orders:
            begins, ends = route_times(orders.shifts, picker, max(free, cart.release), cart.duration)
            state.queues.begins[number], work = begins, work + cart.duration
            rush_carts += cart.rush_ready > -np.inf
            if ends == np.inf:
                unassigned += cart.orders
            else:
                free, waiting = ends, waiting + (begins - cart.rush_ready if cart.rush_ready > -np.inf else 0.0)
                for order in state.members[number, : cart.orders if ends > cart.due else 0]:
                    lateness += max(ends - orders.records[order].due, 0.0)
        number = state.queues.following[number]
        state.nanoseconds[0] += _NANOSECONDS_A_TURN
    return unassigned, lateness, rush_carts, work, waiting


@inlined
def _penalty(costs: Floats, weights: Floats) -> float:
    total = 0.0
    for kind in (UNASSIGNED, LATENESS, RUSH_CARTS, RUSH_WAITING):
        total += weights[kind] * costs[kind]
    return total


@inlined
def _is_better(totals: Floats, best: Floats, weights: Floats) -> bool:
    for kind in (UNASSIGNED, LATENESS, RUSH_CARTS):
        if abs(totals[kind] - best[kind]) > 100 * ON_TIME:
            return totals[kind] < best[kind]
    return totals[WORK] - best[WORK] + weights[RUSH_WAITING] * (totals[RUSH_WAITING] - best[RUSH_WAITING]) < -ON_TIME


@inlined
def _note_best(orders: TurnOrders, state: TurnState, best: BestOfSlice) -> None:
    for picker in range(len(state.costs)):
        _costs(orders, state, picker)  # A move that was taken back has left its own times.
    for order in range(len(state.cart_of)):
        best.cart_of[order] = state.cart_of[order]
    for cart in range(len(state.carts)):
        best.duration[cart], best.head[cart] = state.carts[cart].duration, state.queues.head[cart]
        best.begins[cart] = state.queues.begins[cart]
    for kind in range(COSTS):
        best.totals[kind] = state.totals[kind]
