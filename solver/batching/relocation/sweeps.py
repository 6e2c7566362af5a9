"""One sweep offers each order all the carts at once, and moves it by the heat-bath rule.

Two things that are not lengths guide it. A cart may be overloaded, at a price that follows its load, so that single
orders can move between carts that are all full. And an order pays less for a stretch the more of its cart's orders
need that too, so that a stretch which only a few need empties by degrees: a tour gains nothing until the last has left.
"""

from typing import Any, NamedTuple

import numpy as np

from ...insertion.legs import BLOCKED, Legs
from ...insertion.tour import (
    LABEL,
    LEG,
    LENGTH,
    SIZE,
    STOP,
    TOTALS,
    Tour,
    cheapest_insertion,
    clear,
    improve,
    insert,
    leg_between,
    remove,
    saving,
)
from ...jit import Ints, inlined, inner, kernel
from ...rng import below
from .. import tuning
from ..deadlines import ENDS
from .state import Carts, Orders

_MOST_COUNTED = 63
_PULL = (tuning.PULL_DECAY ** np.arange(_MOST_COUNTED + 1)).astype(np.float32)
_CART_BITS = 10
_single: Any = np.float32


class Weights(NamedTuple):
    temperature: float
    pull: float
    stiffness: float  # The rise in a cart's price for each order of its load.
    overload: float  # What each order past a limit costs besides.
    slack: float  # By which a cell's detour may misjudge those of its stops.
    lateness: float  # What a second of it costs.


@kernel
def load_tours(legs: Legs, orders: Orders, carts: Carts, picks: Ints, first: Ints, spare: Tour) -> None:
    """Take over each of these tours that is shorter than the cart's own. With no tours, make the first."""
    if not len(first):
        for cart in range(len(carts.tours)):
            clear(legs, carts.tours[cart])
        for order in range(len(carts.cart_of)):
            _take_in(legs, orders, carts.tours[carts.cart_of[order]], order, np.inf)
            _count(orders, carts, order, carts.cart_of[order], 1)
    for cart in range(len(first) - 1):
        clear(legs, spare)
        for pick in picks[first[cart] : first[cart + 1]]:
            insert(legs, spare, spare[TOTALS, SIZE] - 2, orders.stops.members[pick], pick)
        if spare[TOTALS, LENGTH] < carts.tours[cart, TOTALS, LENGTH]:
            carts.is_changed[cart] = True
            for row in range(len(spare)):
                for at in range(spare[TOTALS, SIZE]):
                    carts.tours[cart, row, at] = spare[row, at]


@kernel
def sweep(legs: Legs, orders: Orders, carts: Carts, weights: Weights, sweeps: int) -> None:
    for _ in range(sweeps):
        for cart in range(len(carts.tours)):
            if carts.is_changed[cart]:
                _review(legs, orders, carts, cart)
            for limit in range(len(orders.capacity)):
                rise = tuning.PRICE_PACE * weights.stiffness * (carts.load[limit, cart] - orders.capacity[limit])
                carts.price[limit, cart] = max(carts.price[limit, cart] + rise, 0)
        for order in orders.turn:
            _offer(legs, orders, carts, weights, order)


@inlined
def _review(legs: Legs, orders: Orders, carts: Carts, cart: int) -> None:
    """Improve a cart's tour, and note anew what each cell would add to it and each of its orders would save."""
    tour, column = carts.tours[cart], carts.column
    size = tour[TOTALS, SIZE]
    for _ in range(tuning.IMPROVEMENTS):
        at = below(carts.rng, size - 1)
        while at and legs.stretch[tour[STOP, at]] == legs.stretch[tour[STOP, at + 1]]:
            at -= 1
        improve(legs, tour, at)
    for cell in range(len(column)):
        column[cell] = BLOCKED
    for at in range(size - 1):
        if tour[LEG, at] or not at:
            way_in, way_out, leg = orders.to_cell[tour[STOP, at]], orders.from_cell[tour[STOP, at + 1]], tour[LEG, at]
            for cell in range(len(column)):
                column[cell] = min(column[cell], np.int16(way_in[cell] + way_out[cell] - leg))
    for cell in range(len(column)):
        carts.detour[cell, cart] = column[cell]

    for at in range(1, size - 1):
        carts.saving[orders.owner[tour[LABEL, at]]] = 0
    before, walked = 0, 0
    for at in range(1, size - 1):
        order, walked = orders.owner[tour[LABEL, at]], walked + tour[LEG, at - 1]
        if at == size - 2 or orders.owner[tour[LABEL, at + 1]] != order:
            carts.saving[order] += walked + tour[LEG, at] - leg_between(legs, tour, before, at + 1)
            before, walked = at, 0
    carts.opening[cart], carts.is_changed[cart] = orders.opening if size == 2 else 0, False


@inlined
def _charge(weights: Weights, price: float, over: float, share: float) -> float:
    """The augmented Lagrangian's rise for a load that is `over` its limit, and grows by a share."""
    stiffness, zero = _single(weights.stiffness), _single(0)
    before, after = max(price + stiffness * over, zero), max(price + stiffness * (over + share), zero)
    overload = _single(weights.overload) * (max(over + share, zero) - max(over, zero))
    return (after * after - before * before) * _single(0.5 / weights.stiffness) + overload


@inlined
def _offer(legs: Legs, orders: Orders, carts: Carts, weights: Weights, order: int) -> None:
    own, offer, reach = carts.cart_of[order], carts.offer, orders.reach[order]
    noise, heat = orders.noise[below(carts.rng, len(orders.noise) - len(offer)) :], _single(weights.temperature)
    for cart in range(len(offer)):
        offer[cart] = carts.opening[cart] - heat * noise[cart]
    staying = -heat * noise[own] if own < reach else np.inf
    for limit in range(len(orders.capacity)):
        share, capacity = orders.share[order, limit], orders.capacity[limit]
        load, price = carts.load[limit], carts.price[limit]
        for cart in range(len(offer)):
            offer[cart] += _charge(weights, price[cart], load[cart] - capacity, share)
        staying += _charge(weights, price[own], load[own] - capacity - share, share)
    for stretch in orders.stretches.members[orders.stretches.first[order] : orders.stretches.first[order + 1]]:
        pull, length = carts.pull[stretch], _single(weights.pull) * orders.stretch_length[stretch]
        for cart in range(len(offer)):
            offer[cart] += length * pull[cart]
        staying += length * _PULL[min(carts.visitors[stretch, own] - 1, _MOST_COUNTED)]
    if len(orders.due):
        due, price = orders.due[order], _single(weights.lateness)
        for cart in range(len(offer)):
            offer[cart] += price * max(_single(carts.times[ENDS, cart]) - due, _single(0))
        staying += price * max(carts.times[ENDS, own] - due, 0)
    cells = orders.cells.members[orders.cells.first[order] : orders.cells.first[order + 1]]
    for cell in cells:
        detour = carts.detour[cell]
        for cart in range(len(offer)):
            offer[cart] += _single(detour[cart])
    offer[own], least = np.inf, np.int32(2**31 - 1)
    for cart in range(reach):
        # The offer and the cart in one number, whose minimum compiles to vector instructions.
        least = min(least, np.int32(np.int32(min(max(offer[cart], _single(-1e6)), _single(1e6))) << _CART_BITS | cart))
    other, picks = int(least) & (1 << _CART_BITS) - 1, orders.stops.first[order + 1] - orders.stops.first[order]
    staying += orders.opening if 0 < picks == carts.tours[own, TOTALS, SIZE] - 2 else 0.0
    if other != own and offer[other] - weights.slack < staying + carts.saving[order]:
        rest = offer[other]
        for cell in cells:
            rest -= carts.detour[cell, other]
        _try_move(legs, orders, carts, order, other, staying - rest)


@inner
def _try_move(legs: Legs, orders: Orders, carts: Carts, order: int, other: int, allowance: float) -> None:
    """Move the order if the two tours together grow by less than the allowance."""
    own, low, high = carts.cart_of[order], orders.stops.first[order], orders.stops.first[order + 1]
    source, target = carts.tours[own], carts.tours[other]
    if carts.is_changed[own]:
        carts.saving[order] = saving(legs, source, low, high)
    has_room = target[TOTALS, SIZE] + high - low < target.shape[1]
    if has_room and _take_in(legs, orders, target, order, allowance + carts.saving[order]):
        remove(legs, source, low, high)
        _count(orders, carts, order, own, -1)
        _count(orders, carts, order, other, 1)
        carts.cart_of[order] = other


@inner
def _take_in(legs: Legs, orders: Orders, tour: Tour, order: int, most: float) -> bool:
    """Insert the order's picks, unless they add more than so much."""
    low = orders.stops.first[order]
    for pick in range(low, orders.stops.first[order + 1]):
        added, after = cheapest_insertion(legs, tour, orders.stops.members[pick])
        most -= added
        if most < 0:
            if pick > low:
                remove(legs, tour, low, pick)
            return False
        insert(legs, tour, after, orders.stops.members[pick], pick)
    return most >= 0


@inner
def _count(orders: Orders, carts: Carts, order: int, cart: int, sign: int) -> None:
    carts.is_changed[cart] = True
    for limit in range(len(orders.capacity)):
        carts.load[limit, cart] += sign * orders.share[order, limit]
    for stretch in orders.stretches.members[orders.stretches.first[order] : orders.stretches.first[order + 1]]:
        carts.visitors[stretch, cart] += sign
        carts.pull[stretch, cart] = _PULL[min(carts.visitors[stretch, cart], _MOST_COUNTED)]
