"""From the chosen moves to the order of the stops: an Euler circuit of the tour subgraph.

Junction 2s is the front of stage s's aisle, and 2s + 1 its back.
"""

from typing import NamedTuple

import numpy as np

from ...jit import Ints, inlined, inner
from ..sorting import StopBuffer
from .costs import Stages
from .tables import AisleMove

DEPOT = -1  # The depot's label among the stops.

_PASSES = np.array([1, 0, 0, 0, 2, 0])  # By `AisleMove`.
_EDGES = np.array([[1, 1], [0, 2], [2, 0], [2, 2], [0, 0]])  # By `CrossMove`: at the front, at the back.


class Circuit(NamedTuple):
    """Work arrays for one list."""

    passes: Ints  # By stage: edges along the aisle that are still to be walked.
    onward: Ints  # By junction: the same, to the next stage.
    unpicked: Ints  # By junction: how many stops are still to be picked on coming there.
    stack: Ints
    visits: Ints  # The stops, in the circuit's order,
    return_visits: Ints  # and the same for walking it backwards: a dead end is picked on the way in, either way.


def allocate_circuit(stops: int, columns: int) -> Circuit:
    passes, onward, unpicked, stack = np.empty((4, 6 * columns + 1), np.int64)
    return Circuit(passes, onward, unpicked, stack, *np.empty((2, stops), np.int64))


@inner
def write_sequence(stops: StopBuffer, stages: Stages, count: int, circuit: Circuit, sequence: Ints) -> None:
    """Write the picks' labels in walking order, from the depot and from left to right."""
    _walk(stages, circuit, _lay_edges(stages, count, circuit))
    visits, total = circuit.visits, len(sequence) + 1
    at, step = _depot_among(visits, stops), 1
    backwards_at = _depot_among(circuit.return_visits, stops)
    if circuit.return_visits[(backwards_at + total - 1) % total] < visits[(at + 1) % total]:
        visits, at, step = circuit.return_visits, backwards_at, total - 1
    for i in range(len(sequence)):
        at += step
        at -= total if at >= total else 0
        sequence[i] = stops.label[visits[at]]


@inlined
def _depot_among(visits: Ints, stops: StopBuffer) -> int:
    at = 0
    while stops.label[visits[at]] != DEPOT:
        at += 1
    return at


@inner
def _lay_edges(stages: Stages, count: int, circuit: Circuit) -> int:
    """Turn the moves into edges and a split of each aisle's stops. Return a junction of the tour."""
    start = -1
    for stage in range(count):
        first, last = stages.first[stage], stages.first[stage + 1]
        move = stages.aisle_move[stage]
        circuit.passes[stage] = _PASSES[move]
        circuit.onward[2 * stage] = _EDGES[stages.cross_move[stage], 0]
        circuit.onward[2 * stage + 1] = _EDGES[stages.cross_move[stage], 1]
        split = (
            first if move == AisleMove.TOP.value else last if move == AisleMove.BOTTOM.value else stages.split[stage]
        )
        circuit.unpicked[2 * stage] = (last if _PASSES[move] else split) - first
        circuit.unpicked[2 * stage + 1] = last - (first if _PASSES[move] else split)
        if start < 0 and first < last:
            start = 2 * stage + (split == first)
    return start


@inner
def _walk(stages: Stages, circuit: Circuit, start: int) -> None:
    """Write the stops in the order of an Euler circuit, by Hierholzer's algorithm."""
    stack, depth, picked, previous = circuit.stack, 0, 0, -2
    stack[0] = start
    while depth >= 0:
        here = stack[depth]
        following = _take_edge(circuit, here)
        if following >= 0:
            depth += 1
            stack[depth] = following
            continue
        depth -= 1
        picked = _pick_at(stages, circuit, here, previous == here ^ 1, picked)
        previous = here


@inlined
def _take_edge(circuit: Circuit, here: int) -> int:
    """Use up an edge at this junction and return its far end, or -1 if none is left."""
    if circuit.passes[here >> 1]:
        circuit.passes[here >> 1] -= 1
        return here ^ 1
    if circuit.onward[here]:
        circuit.onward[here] -= 1
        return here + 2
    if here >= 2 and circuit.onward[here - 2]:
        circuit.onward[here - 2] -= 1
        return here - 2
    return -1


@inlined
def _pick_at(stages: Stages, circuit: Circuit, here: int, went_through: bool, picked: int) -> int:
    """Note the stops of the aisle that was just walked through, or else of the dead end at this junction."""
    stage, upwards = here >> 1, (here & 1) == went_through
    count = circuit.unpicked[here] * (_PASSES[stages.aisle_move[stage]] == 0 or went_through)
    circuit.unpicked[here] -= count
    circuit.unpicked[here ^ 1] -= count * went_through
    stop, step = (stages.first[stage], 1) if upwards else (stages.first[stage + 1] - 1, -1)
    return_stop, return_step = (stop, step) if went_through else (stop + step * (count - 1), -step)
    for visit in range(np.uint64(picked), np.uint64(picked + count)):
        circuit.visits[visit], circuit.return_visits[visit] = stop, return_stop
        stop, return_stop = stop + step, return_stop + return_step
    return picked + count
