"""From the chosen options to the order of the stops: an Euler trail from the start to the end.

The nodes are the stops, and after them the junctions.
"""

from typing import NamedTuple

import numpy as np

from ...jit import Ints, inlined, inner
from ..sorting import StopBuffer
from .stretches import BOTH_END_GAPS, DOOR, END, HOME, LAST_DOOR, START, StepCosts


class Trail(NamedTuple):
    """Work arrays for one list. Half-edges 2e and 2e + 1 are the two directions of edge e."""

    head: Ints  # By node: its latest half-edge, or -1.
    earlier: Ints  # By half-edge: the one before it at the same node.
    leads_to: Ints  # By half-edge; -1 once it is walked.
    stack: Ints
    picked: Ints  # By stop.


def allocate_trail(stops: int, steps: int) -> Trail:
    return Trail(*np.empty((5, 4 * (stops + steps) + 1), np.int64))


@inner
def write_sequence(stops: StopBuffer, count: int, costs: StepCosts, steps: int, trail: Trail, sequence: Ints) -> None:
    _lay_edges(stops, count, costs, steps, trail)
    # Hierholzer's algorithm gives its nodes in reverse, so it sets out from the end.
    for stop in range(count):
        trail.picked[stop] = 0
        if stops.label[stop] == HOME or stops.label[stop] == END:
            trail.stack[0] = stop
    depth = written = 0
    while depth >= 0:
        here = trail.stack[depth]
        half = trail.head[here]
        if half < 0:
            depth -= 1
            if here < count and not trail.picked[here]:
                written = _pick_spot(stops, count, here, trail, sequence, written)
            continue
        trail.head[here] = trail.earlier[half]
        if trail.leads_to[half] >= 0:
            depth += 1
            trail.stack[depth], trail.leads_to[half ^ 1] = trail.leads_to[half], -1


@inlined
def _pick_spot(stops: StopBuffer, count: int, stop: int, trail: Trail, sequence: Ints, written: int) -> int:
    """Take every line at this spot, the first time that the walk is there."""
    column, y = stops.column[stop], stops.y[stop]
    while stop and stops.y[stop - 1] == y and stops.column[stop - 1] == column:
        stop -= 1
    while stop < count and stops.y[stop] == y and stops.column[stop] == column:
        trail.picked[stop] = 1
        if stops.label[stop] >= 0:
            sequence[written] = stops.label[stop]
            written += 1
        stop += 1
    return written


@inner
def _lay_edges(stops: StopBuffer, count: int, costs: StepCosts, steps: int, trail: Trail) -> None:
    trail.head[:count] = -1
    for step in range(steps):
        trail.head[count + costs.near[step]] = trail.head[count + costs.far[step]] = -1
    halves = 0
    for step in range(steps):
        here, near, far = count + costs.near[step], count + costs.near[step], count + costs.far[step]
        parity, gap = costs.parity[step, costs.chosen[step]], costs.gap[step, costs.chosen[step]]
        last_piece = costs.last[step] - costs.first[step]
        for piece in range(last_piece + 1):
            stop = costs.first[step] + piece
            there = stop if piece < last_piece else far
            if piece < last_piece and stops.label[stop] in (DOOR, LAST_DOOR):
                there = far if stops.y[stop] else near  # It is its junction, where the zones' walks meet.
            if not (piece == gap or (gap == BOTH_END_GAPS and (piece == 0 or piece == last_piece))):
                for _ in range(2 - parity):
                    halves = _link(trail, _link(trail, halves, here, there), there, here)
            if piece < last_piece:
                here, parity = there, parity ^ (stops.label[stop] <= START)


@inlined
def _link(trail: Trail, half: int, here: int, there: int) -> int:
    trail.earlier[half], trail.leads_to[half], trail.head[here] = trail.head[here], there, half
    return half + 1
