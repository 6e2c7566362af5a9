"""From the choices to the order of the picks: an Euler trail of the directed tour, by Hierholzer's algorithm.

The nodes run column by column: its front junction, its stops, its back junction.
"""

from typing import Any, NamedTuple

from ...jit import Ints, Records, inlined, inner
from ..sorting import StopBuffer
from .columns import BOTH_END_GAPS, END, supply_of

UP, DOWN, THROUGH, RIGHT, LEFT = range(5)


class DirectedTrail(NamedTuple):
    """Work arrays for one list."""

    walks: Ints  # By node and direction: how many are left to walk,
    leads_to: Ints  # and where to.
    label: Ints
    stack: Ints
    trail: Ints


@inner
def write_sequence(stops: StopBuffer, columns: Records, options: Records, trail: DirectedTrail, sequence: Ints) -> None:
    start = _lay_edges(stops, columns, options, trail)
    depth, length, heading = 0, 0, UP
    trail.stack[0] = start
    while depth >= 0:
        here = trail.stack[depth]
        if not trail.walks[here, heading]:
            heading = UP
            while heading < LEFT and not trail.walks[here, heading]:
                heading += 1
        if trail.walks[here, heading]:
            trail.walks[here, heading] -= 1
            trail.stack[depth + 1], depth = trail.leads_to[here, heading], depth + 1
            heading = heading if heading == DOWN else UP  # An aisle comes before a cross-aisle.
        else:
            trail.trail[length], length, depth = here, length + 1, depth - 1
    count = 0
    for step in range(length - 1, -1, -1):
        node = trail.trail[step]
        if trail.label[node] >= 0:
            sequence[count], count, trail.label[node] = trail.label[node], count + 1, END


@inner
def _link(trail: DirectedTrail, low: int, high: int, upwards: int, downwards: int, net: int) -> None:
    """Add the walks between two nodes: `net` in one direction, or one each way if that is zero."""
    trail.walks[low, upwards], trail.walks[high, downwards] = max(net, net == 0), max(-net, net == 0)
    trail.leads_to[low, upwards], trail.leads_to[high, downwards] = high, low


@inlined
def _lay_edges(stops: StopBuffer, columns: Records, options: Records, trail: DirectedTrail) -> int:
    """Turn the choices into edges, and return the start's node."""
    for node in range(columns[-1]["last"] + 2 * len(columns)):
        trail.label[node] = END
        for heading in range(LEFT + 1):
            trail.walks[node, heading] = 0
    start = 0
    for at in range(len(columns)):
        column: Any = columns[at]
        option: Any = options[at, column["option"]]
        front, back, flow = column["first"] + 2 * at, column["last"] + 2 * at + 1, option["net"]
        for node in range(front, back):
            is_left_out = option["gap"] == BOTH_END_GAPS and node in (front, back - 1)
            if option["gap"] != node - front and not is_left_out:
                _link(trail, node, node + 1, UP, DOWN, flow)
            if node + 1 < back:
                label = trail.label[node + 1] = stops.label[node - 2 * at]
                flow, start = flow + supply_of(label), node + 1 if END < label < 0 else start
        if column["passes"]:
            _link(trail, front, back, THROUGH, THROUGH, column["passes"])
        if column["crossing"] & 1:
            _link(trail, front, back + 1, RIGHT, LEFT, column["flow"])
        if column["crossing"] & 2:
            _link(trail, back, columns[at + 1]["last"] + 2 * at + 3, RIGHT, LEFT, column["supply"] - column["flow"])
    return start
