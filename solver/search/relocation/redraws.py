"""Choosing bins within a cart: a run of steps leaves the tour, and their lines come back at their cheapest bins.

A line on another cart that holds a bin which one of them wants may be redrawn with them, after them.
"""

from typing import Any

import numpy as np

from ...jit import inlined
from ...rng import below, uniform
from ..insertion.legs import BLOCKED, Legs
from ..insertion.tour import LABEL, LENGTH, SIZE, STOP, TOTALS, Tour, cheapest_insertion, copy, insert, remove
from . import tuning
from .state import MOST_REDRAWN, MOST_TOURS_IN_A_REDRAW, UNUSED, WEIGHT, RelocationState, Tables, Weights
from .steps import available, draw, pull_of, some_options

_RIVALS_LOOKED_AT = 16


@inlined
def redraw(legs: Legs, tables: Tables, state: RelocationState, weights: Weights) -> None:
    """Redraw some lines from a random step on, and keep the outcome by the Metropolis rule."""
    start = below(state.rng, len(state.slots))
    slot = state.slots[start]
    if slot.option == UNUSED or not tables.lines[slot.line].has_choice:
        return
    in_the_run = _choose_run(tables, state, weights, start)
    lines, carts, cart_count = state.redrawn[:MOST_REDRAWN], state.redrawn[MOST_REDRAWN:], 0
    count, spare = in_the_run, -weights.bins_temperature * np.log(1 - uniform(state.rng))
    for turn in range(MOST_REDRAWN):
        if turn == count:
            break
        line = tables.lines[lines[turn]]
        cart = state.orders[line.order].cart
        if not _is_among(carts, cart_count, cart):
            copy(state.tours[cart], state.saved_tours[cart_count])
            carts[cart_count], cart_count = cart, cart_count + 1
        spare += state.by_cart[WEIGHT, cart] * _take_out(legs, tables, state, weights, line, cart)
        has_room = count < MOST_REDRAWN and count - in_the_run + 1 < MOST_TOURS_IN_A_REDRAW
        if has_room and uniform(state.rng) < weights.rival_yields:
            lines[count] = rival = _rival_of(tables, state, line)
            count += rival >= 0 and not _is_among(lines, count, rival)
    for turn in range(count):
        line = tables.lines[lines[turn]]
        if spare >= 0:
            # The first line must change, or most redraws would only find the same bins again.
            barred = (
                state.slots[line.first_slot].former_option
                if turn == 0 and line.end_slot - line.first_slot == 1
                else UNUSED
            )
            spare = _serve(legs, tables, state, weights, line, barred, spare)
    for turn in range(cart_count):
        if spare >= 0:
            state.is_changed[carts[turn]] = True
        else:
            copy(state.saved_tours[turn], state.tours[carts[turn]])
    for turn in range(count if spare < 0 else 0):
        _restore(tables, state, tables.lines[lines[turn]])


@inlined
def _is_among(numbers: Any, count: int, number: int) -> bool:
    found = False
    for at in range(count):
        found |= numbers[at] == number
    return found


@inlined
def _choose_run(tables: Tables, state: RelocationState, weights: Weights, start: int) -> int:
    """Note the lines of some steps that follow or precede a slot's, in a random order. Return how many they are."""
    tour, lines, count, at = state.tours[state.orders[state.slots[start].order].cart], state.redrawn, 0, 1
    while tour[LABEL, at] != start:
        at += 1
    direction = 2 * below(state.rng, 2) - 1
    for _ in range(MOST_REDRAWN - MOST_TOURS_IN_A_REDRAW):
        line = state.slots[tour[LABEL, at]].line
        if tables.lines[line].has_choice and not _is_among(lines, count, line):
            other = below(state.rng, count + 1)
            lines[count] = lines[other]
            lines[other], count = line, count + 1
        luck = uniform(state.rng)
        if luck > weights.run_goes_on:
            break
        at += direction
        if luck < 0.1 * weights.run_goes_on or not 0 < at < tour[TOTALS, SIZE] - 1:
            at = 1 + below(state.rng, tour[TOTALS, SIZE] - 2)
    return count


@inlined
def _rival_of(tables: Tables, state: RelocationState, line: Any) -> int:
    """Find a line that stands between this one and one of its options, or return -1."""
    rivals, wanted = (
        line.end_rival - line.first_rival,
        tables.options[line.first_option + below(state.rng, line.end_option - line.first_option)],
    )
    if rivals == 1 or available(state.left, wanted) >= line.amount:
        return -1
    limit = (
        wanted.bin
        if state.left[wanted.bin] < line.amount
        else wanted.lot
        if state.left[wanted.lot] < line.amount
        else wanted.quota
    )
    first = below(state.rng, rivals)
    for turn in range(first, first + min(rivals, _RIVALS_LOOKED_AT)):
        number = tables.rivals[line.first_rival + turn - rivals * (turn >= rivals)]
        rival = tables.lines[number]
        for slot in state.slots[rival.first_slot : rival.end_slot]:
            if slot.option != UNUSED and rival.has_choice:
                held = tables.options[slot.option]
                if (held.bin == limit) | (held.lot == limit) | (held.quota == limit):
                    return number
    return -1


@inlined
def _take_out(legs: Legs, tables: Tables, state: RelocationState, weights: Weights, line: Any, cart: int) -> float:
    """Take a line's steps out of its tour and give their stock back. Return what that saves."""
    tour, steps_in = state.tours[cart], state.steps_in[cart]
    saved = float(tour[TOTALS, LENGTH])
    remove(legs, tour, line.first_slot, line.end_slot)
    for slot in state.slots[line.first_slot : line.end_slot]:
        slot.former_option, slot.former_amount = slot.option, slot.amount
        if slot.option != UNUSED:
            option, slot.option = tables.options[slot.option], UNUSED
            draw(state.left, option, -slot.amount)
            steps_in[option.stretch] -= 1
            saved += weights.step + weights.pull * pull_of(tables.stretch_length, tables.pull, steps_in, option.stretch)
    return saved - tour[TOTALS, LENGTH]


@inlined
def _serve(
    legs: Legs, tables: Tables, state: RelocationState, weights: Weights, line: Any, barred: int, spare: float
) -> float:
    """Take the bins that add least for what they give, until the line has enough. Return what is left to spend."""
    cart, missing = state.orders[line.order].cart, line.amount
    tour, steps_in, weight = state.tours[cart], state.steps_in[cart], state.by_cart[WEIGHT, cart]
    for number in range(line.first_slot, line.end_slot):
        first, last = some_options(state.rng, line, tuning.OPTIONS_IN_A_REDRAW)
        slot, least, cost, after = state.slots[number], np.inf, np.inf, 0
        for candidate in range(first, last):
            option = tables.options[candidate]
            given = min(available(state.left, option), missing)
            if candidate == barred or not given or (given < missing and number + 1 == line.end_slot):
                continue
            added, at = cheapest_insertion(legs, tour, option.stop)
            own_cost = (
                added
                + weights.step
                + weights.pull * pull_of(tables.stretch_length, tables.pull, steps_in, option.stretch)
            )
            luck = tables.noise[below(state.rng, len(tables.noise))]
            # A part of the line is priced as if the rest cost as much again, which luck may belie.
            guess = own_cost * (1 + (missing / given - 1) * uniform(state.rng) * 2) if given < missing else own_cost
            guess -= weights.bins_temperature * luck
            if guess < least and _is_open(legs, tour, at, option.stop):
                slot.option, slot.amount, least, cost, after = candidate, given, guess, own_cost, at
        spare -= weight * cost
        if spare < 0 or tour[TOTALS, SIZE] + 1 >= tour.shape[1]:
            slot.option = UNUSED
            break
        option, missing = tables.options[slot.option], missing - slot.amount
        draw(state.left, option, slot.amount)
        steps_in[option.stretch] += 1
        insert(legs, tour, after, option.stop, number)
        if not missing:
            return spare
    return -1.0


@inlined
def _is_open(legs: Legs, tour: Tour, after: int, stop: int) -> bool:
    return max(legs.backward[stop, tour[STOP, after]], legs.onward[stop, tour[STOP, after + 1]]) < BLOCKED


@inlined
def _restore(tables: Tables, state: RelocationState, line: Any) -> None:
    """Give a line its former takes back. Its tour is restored elsewhere."""
    steps_in = state.steps_in[state.orders[line.order].cart]
    for slot in state.slots[line.first_slot : line.end_slot]:
        if slot.option != UNUSED:
            draw(state.left, tables.options[slot.option], -slot.amount)
            steps_in[tables.options[slot.option].stretch] -= 1
        slot.option, slot.amount = slot.former_option, slot.former_amount
        if slot.option != UNUSED:
            draw(state.left, tables.options[slot.option], slot.amount)
            steps_in[tables.options[slot.option].stretch] += 1
