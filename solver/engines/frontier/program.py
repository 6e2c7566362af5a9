"""The frontier program: forward through the steps, then the way back."""

import math
from typing import NamedTuple

import numpy as np

from ...jit import Floats, inlined, inner, variable
from .states import HALF, MOVES, Transitions
from .stretches import StepCosts

CELLS = 4 * 2**20


class Layers(NamedTuple):
    """The shortest partial walk in each state, before each step.

    A long floor does not fit, so it is run in spans. Only each span's first layer is kept, and the way back runs a
    span again when it gets there.
    """

    span: Floats
    kept: Floats


def allocate_layers(table: Transitions, steps: int) -> Layers:
    span = min(steps, max(CELLS // table.states - 1, math.isqrt(steps)))
    return Layers(np.empty((span + 1, table.states)), np.empty((steps // span + 2, table.states)))


@inner
def forward(table: Transitions, costs: StepCosts, begin: int, steps: int, layers: Layers) -> float:
    """Run the span from `begin`, and return the shortest whole walk so far."""
    span = len(layers.span) - 1
    if begin == 0:
        layers.kept[0, :] = np.inf
        layers.kept[0, 0] = 0.0
    end = min(begin + span, steps)
    _run_span(table, costs, begin, end, layers)
    _copy(layers.span[end - begin], layers.kept[begin // span + 1])
    return layers.span[end - begin, table.states - 1]


@inner
def backward(table: Transitions, costs: StepCosts, begin: int, steps: int, layers: Layers, state: int) -> int:
    """Choose the options that lead through the span from `begin` to `state`, and return the state before them."""
    end = min(begin + len(layers.span) - 1, steps)
    if end < steps:
        _run_span(table, costs, begin, end, layers)
    for step in range(end - 1, begin - 1, -1):
        layer = step - begin
        state = _retreat(table, costs, step, layers.span[layer], layers.span[layer + 1, state], state)
    return state


@inlined
def _copy(source: Floats, target: Floats) -> None:
    for state in range(len(source)):
        target[state] = source[state]


@inner
def _run_span(table: Transitions, costs: StepCosts, begin: int, end: int, layers: Layers) -> None:
    _copy(layers.kept[begin // (len(layers.span) - 1)], layers.span[0])
    for step in range(begin, end):
        before, after = layers.span[step - begin], layers.span[step - begin + 1]
        phase = costs.phase[step]
        _stay(table, costs, step, phase, before, after)
        for option in range(costs.options[step]):
            cost, pairs = costs.cost[step, option], phase * MOVES + costs.move[step, option]
            # Unsigned indices spare the test for negative ones.
            for pair in range(np.uint64(table.first[pairs]), np.uint64(table.first[pairs + 1])):
                length, target = before[np.uint16(table.pairs[pair])] + cost, np.uint16(table.pairs[pair] >> HALF)
                after[target] = length if length < after[target] else after[target]


@inlined
def _stay(table: Transitions, costs: StepCosts, step: int, phase: int, before: Floats, after: Floats) -> None:
    """Carry each state over by the cheapest option that leaves it as it is."""
    moves, kinds = table.staying_moves[phase], table.kind[phase]
    a, b, c = _cheapest(costs, step, moves[0]), _cheapest(costs, step, moves[1]), _cheapest(costs, step, moves[2])
    d, e = _cheapest(costs, step, moves[3]), _cheapest(costs, step, moves[4])
    for state in range(len(after)):
        # Unlike a look-up in an array, a choice among the five kinds compiles to vector instructions.
        kind = kinds[state]
        after[state] = before[state] + (e if kind & 4 else (d if kind & 1 else c) if kind & 2 else b if kind & 1 else a)


@inlined
def _cheapest(costs: StepCosts, step: int, moves: int) -> float:
    cheapest = np.inf
    for option in range(costs.options[step]):
        cheapest = min(cheapest, costs.cost[step, option] if moves >> costs.move[step, option] & 1 else np.inf)
    return cheapest


@inlined
def _retreat(table: Transitions, costs: StepCosts, step: int, before: Floats, length: float, target: int) -> int:
    """Note the option that led to `target`, and return the state before it. The first wins a tie."""
    phase = costs.phase[step]
    for option in range(costs.options[step]):
        costs.chosen[step] = option
        stays = table.staying_moves[phase, table.kind[phase, target]] >> costs.move[step, option] & 1
        if stays and before[target] + costs.cost[step, option] == length:
            return target
        pairs = phase * MOVES + costs.move[step, option]
        pair, end = table.first[pairs], table.first[pairs + 1]
        beyond = end
        while pair < beyond:
            middle = (pair + beyond) // 2
            pair, beyond = (middle + 1, beyond) if table.pairs[middle] >> HALF < target else (pair, middle)
        while pair < end and table.pairs[pair] >> HALF == target:
            if before[np.uint16(table.pairs[pair])] + costs.cost[step, option] == length:
                return variable(np.uint16(table.pairs[pair]))
            pair += 1
    raise AssertionError
