"""Moving an order: it is offered many carts at once, each at its best bins, and moves by the heat-bath rule.

Two things that are not lengths guide it. A cart may be overloaded, at a price that follows its load, so that single
orders can move between carts that are all full. And a step pays less for a stretch the more of its cart's steps lie
there too, so that a stretch which only a few need empties by degrees: a tour gains nothing until the last has left.
"""

from typing import Any

import numpy as np

from ...jit import inlined
from ...rng import below
from ..insertion.legs import BLOCKED, Legs
from ..insertion.tour import LABEL, LEG, SIZE, STOP, TOTALS, cheapest_insertion, insert, leg_between, remove, saving
from . import tuning
from .state import (
    CHARGE,
    ENDS,
    IS_NOT_FOR_RUSH,
    LATEST_BEGIN,
    MOST_COUNTED,
    OFFER,
    OPENING,
    UNUSED,
    WEIGHT,
    RelocationState,
    Tables,
    Weights,
)
from .steps import available, draw, pull_of, some_options

_CART_BITS, _MOST_OFFER = 8, 8e6
_single: Any = np.float32


@inlined
def note_detours(legs: Legs, tables: Tables, state: RelocationState, weights: Weights, cart: int) -> None:
    """Note anew what each cell would add to a cart's tour, and what each of its orders would save."""
    tour, column, steps_in = state.tours[cart], state.column[: len(state.detour)], state.steps_in[cart]
    size = tour[TOTALS, SIZE]
    for cell in range(len(column)):
        column[cell] = BLOCKED
    for at in range(size - 1):
        if tour[LEG, at] or not at:
            way_in, way_out, leg = tables.to_cell[tour[STOP, at]], tables.from_cell[tour[STOP, at + 1]], tour[LEG, at]
            for cell in range(len(column)):
                column[cell] = min(column[cell], np.int16(way_in[cell] + way_out[cell] - leg))
    pull = _single(weights.pull)
    for cell in range(len(column)):
        stretch: Any = np.uint32(tables.stretch_of_cell[cell])
        share = tables.pull[np.uint32(min(steps_in[stretch], MOST_COUNTED))]
        state.detour[cell, cart] = column[cell] + np.int16(pull * tables.stretch_length[stretch] * share)

    for at in range(1, size - 1):
        state.orders[state.slots[tour[LABEL, at]].order].saving = 0
    before, walked = 0, 0
    for at in range(1, size - 1):
        owner, walked, stretch = (
            state.slots[tour[LABEL, at]].order,
            walked + tour[LEG, at - 1],
            legs.stretch[tour[STOP, at]],
        )
        saved = pull * tables.stretch_length[stretch] * tables.pull[min(steps_in[stretch] - 1, MOST_COUNTED)]
        if at == size - 2 or state.slots[tour[LABEL, at + 1]].order != owner:
            saved += walked + tour[LEG, at] - leg_between(legs, tour, before, at + 1)
            before, walked = at, 0
        state.orders[owner].saving += saved
    state.by_cart[OPENING, cart] = weights.opening if size == 2 else 0


@inlined
def offer(legs: Legs, tables: Tables, state: RelocationState, weights: Weights, number: int) -> None:
    """Find the cart that seems best for an order, and move the order there if a close look agrees."""
    order = state.orders[number]
    own, begin, end = order.cart, order.first_cart, order.end_cart
    if end - begin > weights.window:
        begin = min(max(own - below(state.rng, weights.window), begin), end - weights.window)
        end = begin + weights.window
    steps = _add_up_detours(tables, state, order, begin, end)
    offers, charges = state.by_cart[OFFER, begin:end], state.by_cart[CHARGE, begin:end]
    weight, opening = state.by_cart[WEIGHT, begin:end], state.by_cart[OPENING, begin:end]
    ends, latest_begin = state.by_cart[ENDS, begin:end], state.by_cart[LATEST_BEGIN, begin:end]
    is_not_for_rush, rush = state.by_cart[IS_NOT_FOR_RUSH, begin:end], _single(weights.rush * order.is_rush)
    noise = tables.noise[below(state.rng, len(tables.noise) - weights.window) :]
    heat, picking = _single(weights.temperature * order.warmth), _single(weights.step * steps)
    lateness, due, release, zero = _single(weights.lateness), order.due, order.release, _single(0)
    for at in range(len(offers)):
        mistimed = max(ends[at] - due, zero) + max(release - latest_begin[at], zero)
        charges[at] = (
            weight[at] * (opening[at] + picking) - heat * noise[at] + lateness * mistimed + rush * is_not_for_rush[at]
        )
    staying = charges[own - begin] + weight[own - begin] * weights.opening * (
        0 < steps == state.tours[own, TOTALS, SIZE] - 2
    )
    for limit in range(len(tables.capacity)):
        share, capacity = tables.share[number, limit], tables.capacity[limit]
        load, price = state.load[limit, begin:end], state.price[limit, begin:end]
        for at in range(len(offers)):
            is_barred = load[at] - capacity + share > _single(weights.most_overload)
            charges[at] += _single(np.inf) if is_barred else _charge(weights, price[at], load[at] - capacity, share)
        staying += _charge(weights, price[own - begin], load[own - begin] - capacity - share, share)
    charges[own - begin], least = np.inf, np.int32(2**31 - 1)
    for at in range(len(offers)):
        # The offer and the cart in one number, whose minimum compiles to vector instructions.
        total = min(max(weight[at] * offers[at] + charges[at], _single(-_MOST_OFFER)), _single(_MOST_OFFER))
        least = min(least, np.int32(np.int32(total) << _CART_BITS | at))
    other = int(least) & (1 << _CART_BITS) - 1
    gain = staying + weight[own - begin] * order.saving - weight[other] * offers[other] - charges[other]
    if gain + weights.slack * order.warmth > 0:
        _try_move(legs, tables, state, weights, number, begin + other, staying - charges[other])


@inlined
def _add_up_detours(tables: Tables, state: RelocationState, order: Any, begin: int, end: int) -> int:
    """Sum, for each cart, the least detour to a bin for each of the order's takes. Return their number."""
    offers, least, steps = state.by_cart[OFFER, begin:end], state.column[: end - begin], 0
    for at in range(len(offers)):
        offers[at] = 0
    for slot in state.slots[order.first_slot : order.end_slot]:
        steps += slot.option != UNUSED
        if slot.option == UNUSED or not slot.is_in_offers:
            continue
        line, detour = tables.lines[slot.line], state.detour[tables.options[slot.option].cell, begin:end]
        first, last = some_options(state.rng, line, tuning.OPTIONS_IN_AN_OFFER)
        for number in range(first, last):
            option = tables.options[number]
            if number != slot.option and available(state.left, option) >= slot.amount:
                other = state.detour[option.cell, begin:end]
                for at in range(len(least)):
                    least[at] = min(detour[at], other[at])
                detour = least
        for at in range(len(offers)):
            offers[at] += _single(detour[at])
    return steps


@inlined
def _charge(weights: Weights, price: float, over: float, share: float) -> float:
    """Return the augmented Lagrangian's rise for a load that is `over` its limit, and grows by a share."""
    stiffness, zero = _single(weights.stiffness), _single(0)
    before, after = max(price + stiffness * over, zero), max(price + stiffness * (over + share), zero)
    overload = _single(weights.overload) * (max(over + share, zero) - max(over, zero))
    return (after * after - before * before) * _single(0.5 / weights.stiffness) + overload


@inlined
def _try_move(
    legs: Legs, tables: Tables, state: RelocationState, weights: Weights, number: int, other: int, allowance: float
) -> None:
    """Move an order to another cart if the two tours together grow by less than the allowance."""
    order = state.orders[number]
    own, low, high, slots = order.cart, order.first_slot, order.end_slot, state.slots
    source, target, steps_here, steps_there = (
        state.tours[own],
        state.tours[other],
        state.steps_in[own],
        state.steps_in[other],
    )
    if target[TOTALS, SIZE] + high - low >= target.shape[1]:
        return
    saved, size_before = float(saving(legs, source, low, high)), target[TOTALS, SIZE]
    for slot in slots[low:high]:
        slot.former_option = slot.option
        if slot.option != UNUSED:
            stretch = tables.options[slot.option].stretch
            steps_here[stretch] -= 1
            saved += weights.pull * pull_of(tables.stretch_length, tables.pull, steps_here, stretch)
    spare, placed = (allowance + state.by_cart[WEIGHT, own] * saved) / state.by_cart[WEIGHT, other], low
    while placed < high and spare >= 0:
        slot = slots[placed]
        if slot.option != UNUSED:
            draw(state.left, tables.options[slot.option], -slot.amount)
            first, last = some_options(state.rng, tables.lines[slot.line], tuning.OPTIONS_IN_A_REDRAW)
            least, after = np.inf, 0
            for turn in range(first - 1, last):
                candidate = slot.former_option if turn < first else turn
                option = tables.options[candidate]
                if turn < first or (candidate != slot.former_option and available(state.left, option) >= slot.amount):
                    pull = weights.pull * pull_of(tables.stretch_length, tables.pull, steps_there, option.stretch)
                    if pull < min(least, spare):
                        added, at = cheapest_insertion(legs, target, option.stop)
                        if added + pull < least:
                            slot.option, least, after = candidate, added + pull, at
            option, spare = tables.options[slot.option], spare - least
            draw(state.left, option, slot.amount)
            steps_there[option.stretch] += 1
            if spare >= 0:
                insert(legs, target, after, option.stop, placed)
        placed += 1
    if spare >= 0 or target[TOTALS, SIZE] > size_before:
        remove(legs, source if spare >= 0 else target, low, high)
    if spare >= 0:
        order.cart, state.is_changed[own], state.is_changed[other] = other, True, True
        for limit in range(len(tables.capacity)):
            state.load[limit, own] -= tables.share[number, limit]
            state.load[limit, other] += tables.share[number, limit]
        return
    for at in range(low, high):
        slot = slots[at]
        if slot.option != UNUSED:
            steps_there[tables.options[slot.option].stretch] -= at < placed
            draw(state.left, tables.options[slot.option], -slot.amount)
            slot.option = slot.former_option
            draw(state.left, tables.options[slot.option], slot.amount)
            steps_here[tables.options[slot.option].stretch] += 1
