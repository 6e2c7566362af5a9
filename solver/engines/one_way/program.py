"""The dynamic program. A state is a class, and the net number of walks to the right along the front.

The back carries the rest of the supply. Two or more walks along the front cannot balance unless the tour is in one
piece, so only the flows -1, 0 and 1 need every class.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...jit import Floats, Ints, Records, inlined, inner
from ..sorting import StopBuffer
from .columns import price_column, surcharge, walk_cost
from .tables import AFTER_AISLE, AFTER_CROSSING, CLOSED, JOINED, NEVER, NOT_BEGUN, AisleWalk

NARROW = 15  # The states that are not joined come first.
_ONE_MORE_PASS = 31  # In place of an option.


class FlowLayers(NamedTuple):
    shortest: Floats  # By state: before a column's aisle, and after it.
    flow: Ints  # By state.
    kind: Ints
    came_from: NDArray[np.int32]  # By column, for its aisle and for the crossing, and by state: 32 * state + choice.
    options: Records  # By column.


def states_up_to(most_flow: int) -> tuple[Ints, Ints]:
    """Each state's flow and class. The joined ones go 0, 1, -1, 2, -2 and so on, so that any beginning is of use."""
    joined = np.arange(2 * most_flow + 1)
    flow = np.append(np.tile([-1, 0, 1], 5), (joined + 1) // 2 * np.where(joined % 2, 1, -1))
    return flow, np.append(np.arange(1, 6).repeat(3), np.full(len(joined), JOINED))


@inlined
def _state(flow: int, kind: int) -> int:
    if kind == JOINED:
        return NARROW + 2 * abs(flow) - (flow > 0)
    return 3 * kind + flow - 2 if kind != NEVER and abs(flow) <= 1 else NEVER


@inlined
def _relax(shortest: Floats, came_from: Any, target: int, length: float, origin: int) -> None:
    if 0 <= target < len(shortest) and length < shortest[target]:
        shortest[target], came_from[target] = length, origin


@inner
def shortest_tour(stops: StopBuffer, columns: Records, layers: FlowLayers) -> float:
    """Find the shortest tour's length, and note its choices in the columns.

    Each net walk past the second is the only pass of some aisle with a stop.
    """
    most = 2
    for column in columns:
        most += column["first"] < column["last"]
    states = NARROW + 2 * most + 1
    before, after = layers.shortest[0, :states], layers.shortest[1, :states]
    for state in range(states):
        before[state] = 0.0 if state == _state(0, NOT_BEGUN) else np.inf
    for at in range(len(columns)):
        _walk_aisle(stops, columns[at], layers, at, before, after)
        _pass_again(columns[at], most, after, layers.came_from[at, 0])
        _cross(columns[at], columns[min(at + 1, len(columns) - 1)], layers, at, after, before)
    state = _state(0, CLOSED)
    length = before[state]
    for at in range(len(columns) - 1 if length < np.inf else -1, -1, -1):
        chosen: Any = columns[at]
        state, chosen["crossing"] = divmod(layers.came_from[at, 1, state], 32)
        chosen["flow"], chosen["passes"] = layers.flow[state], 0
        while layers.came_from[at, 0, state] & 31 == _ONE_MORE_PASS:
            source = layers.came_from[at, 0, state] >> 5
            state, chosen["passes"] = source, chosen["passes"] + layers.flow[source] - layers.flow[state]
        state, chosen["option"] = divmod(layers.came_from[at, 0, state], 32)
        length -= surcharge(chosen) if layers.options[at, chosen["option"]]["kind"] == AisleWalk.GAP.value else 0.0
    return length


@inlined
def _walk_aisle(stops: StopBuffer, column: Any, layers: FlowLayers, at: int, before: Floats, after: Floats) -> None:
    options, came_from = layers.options[at], layers.came_from[at, 0]
    for state in range(len(after)):
        after[state] = np.inf
    for number in range(price_column(stops, column, options)):
        option: Any = options[number]
        for state in range(len(before)):
            if before[state] < np.inf:
                target = _state(layers.flow[state] - option["net"], AFTER_AISLE[layers.kind[state], option["kind"]])
                _relax(after, came_from, target, before[state] + option["cost"], 32 * state + number)


@inlined
def _pass_again(column: Any, most: int, after: Floats, came_from: Any) -> None:
    for net in (1, -1):
        cost = walk_cost(column["way"], net, column["back"] - column["front"])
        for step in range(2 * most if cost < np.inf else 0):
            flow = net * (most - step)
            state = _state(flow, JOINED)
            _relax(after, came_from, _state(flow - net, JOINED), after[state] + cost, 32 * state + _ONE_MORE_PASS)


@inlined
def _cross(column: Any, following: Any, layers: FlowLayers, at: int, before: Floats, after: Floats) -> None:
    """Advance every state to the next column.

    A cross-aisle with no net walk is walked there and back, or not at all.
    """
    front, back = following["front_walk"] - column["front_walk"], following["back_walk"] - column["back_walk"]
    came_from = layers.came_from[at, 1]
    for state in range(len(after)):
        after[state] = np.inf
    for state in range(len(before)):
        if before[state] == np.inf:
            continue
        flow, back_flow = layers.flow[state], column["supply"] - layers.flow[state]
        needed = (flow != 0) + 2 * (back_flow != 0)
        for used in range(needed, 4):
            if used & needed == needed:
                cost = walk_cost(0, flow, front) * (used & 1) + walk_cost(0, back_flow, back) * (used >> 1)
                target = _state(flow, AFTER_CROSSING[layers.kind[state], used])
                _relax(after, came_from, target, before[state] + cost, 32 * state + used)
