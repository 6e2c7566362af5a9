"""The three dynamic programs: forward through the stages, then the way back."""

import numpy as np

from ...jit import Ints, inlined, inner, variable
from .costs import Stages
from .tables import (
    ABSENT,
    MODIFIED,
    MOST_WAYS_IN,
    ORIGINAL_AISLE,
    ORIGINAL_CROSS,
    RECTANGULAR,
    Class,
    CrossMove,
    ways_into,
)

# Numba freezes these into the machine code, where the loops over them unroll to plain sums and minima.
_MODIFIED = ways_into(MODIFIED)
_RECTANGULAR = ways_into(RECTANGULAR)
_ORIGINAL_AISLE = ways_into(ORIGINAL_AISLE)
_ORIGINAL_CROSS = ways_into(ORIGINAL_CROSS)
_CLASSES = len(Class)


@inlined
def modified_length(stages: Stages, count: int, rectangular: bool) -> float:
    """The paper's Algorithm 1: one stage for each aisle."""
    _begin(stages)
    for stage in range(count):
        if rectangular:
            _advance(_RECTANGULAR, stages, stage, stage)
        else:
            _advance(_MODIFIED, stages, stage, stage)
    return stages.shortest[count, Class.OO1C.value]


@inner
def modified_moves(stages: Stages, count: int, rectangular: bool) -> None:
    ways = _RECTANGULAR if rectangular else _MODIFIED
    reached = variable(Class.OO1C.value)
    for stage in range(count - 1, -1, -1):
        reached = _retreat(ways, stages, stage, stage, reached)


@inner
def original_length(stages: Stages, count: int) -> float:
    """Ratliff and Rosenthal's program: a stage for each aisle, and one for each crossing to the next."""
    _begin(stages)
    for stage in range(count):
        _advance(_ORIGINAL_AISLE, stages, stage, 2 * stage)
        if stage < count - 1:
            _advance(_ORIGINAL_CROSS, stages, stage, 2 * stage + 1)
    return stages.shortest[2 * count - 1, _best_ending(stages, count)]


@inner
def original_moves(stages: Stages, count: int) -> None:
    reached = _best_ending(stages, count)
    stages.cross_move[count - 1] = CrossMove.NEITHER.value
    for stage in range(count - 1, -1, -1):
        if stage < count - 1:
            reached = _retreat(_ORIGINAL_CROSS, stages, stage, 2 * stage + 1, reached)
        reached = _retreat(_ORIGINAL_AISLE, stages, stage, 2 * stage, reached)


@inner
def _best_ending(stages: Stages, count: int) -> int:
    last = stages.shortest[2 * count - 1]
    best = Class.OO1C.value
    for ending in (Class.E01C.value, Class.OE1C.value, Class.EE1C.value):
        if last[ending] < last[best]:
            best = ending
    return best


@inlined
def _begin(stages: Stages) -> None:
    for each in range(_CLASSES):
        stages.shortest[0, each] = 0.0 if each == Class.OO0C.value else np.inf


@inlined
def _length_by(ways: Ints, target: int, way: int, stages: Stages, stage: int, layer: int) -> float:
    """The shortest partial tour that enters class `target` by one row of the table."""
    source, cross, aisle = ways[target, way, 0], ways[target, way, 1], ways[target, way, 2]
    if source == ABSENT:
        return np.inf
    if aisle == ABSENT or cross == ABSENT:
        cost = stages.cross_cost[stage, cross] if aisle == ABSENT else stages.aisle_cost[stage, aisle]
    else:
        cost = stages.aisle_cost[stage, aisle] + stages.cross_cost[stage, cross]
    return stages.shortest[layer, source] + cost


@inlined
def _shortest_into(ways: Ints, target: int, stages: Stages, stage: int, layer: int) -> float:
    best = _length_by(ways, target, 0, stages, stage, layer)
    for way in range(1, MOST_WAYS_IN):
        length = _length_by(ways, target, way, stages, stage, layer)
        best = length if length < best else best
    return best


@inlined
def _advance(ways: Ints, stages: Stages, stage: int, layer: int) -> None:
    # All seven are found before any is stored, which lets the compiler load each cost only once.
    lengths = (
        _shortest_into(ways, Class.UU1C.value, stages, stage, layer),
        _shortest_into(ways, Class.E01C.value, stages, stage, layer),
        _shortest_into(ways, Class.OE1C.value, stages, stage, layer),
        _shortest_into(ways, Class.EE1C.value, stages, stage, layer),
        _shortest_into(ways, Class.EE2C.value, stages, stage, layer),
        _shortest_into(ways, Class.OO0C.value, stages, stage, layer),
        _shortest_into(ways, Class.OO1C.value, stages, stage, layer),
    )
    for target in range(_CLASSES):
        stages.shortest[layer + 1, target] = lengths[target]


@inner
def _retreat(ways: Ints, stages: Stages, stage: int, layer: int, target: int) -> int:
    """Note the moves that led to `target`, and return the class before them. The first row wins a tie."""
    way = 0
    while _length_by(ways, target, way, stages, stage, layer) > stages.shortest[layer + 1, target]:
        way += 1
    if ways[target, way, 1] != ABSENT:
        stages.cross_move[stage] = ways[target, way, 1]
    if ways[target, way, 2] != ABSENT:
        stages.aisle_move[stage] = ways[target, way, 2]
    return ways[target, way, 0]
