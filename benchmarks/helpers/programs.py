"""The dynamic programs by themselves, forward and back, without the sorting and the sequence that all share."""

import numba

from pickroute.solver import Floor
from pickroute.solver.engines.single_block.costs import BlockCosts, Stages, allocate_stages, price_moves
from pickroute.solver.engines.single_block.engine import cost_data, gather_stops
from pickroute.solver.engines.single_block.program import (
    modified_length,
    modified_moves,
    original_length,
    original_moves,
)
from pickroute.solver.engines.sorting import StopBuffer, allocate_stops
from pickroute.solver.wave import Wave

from .harness import side_by_side

LISTS, REPEATS = 50, 200


@numba.njit(_nrt=False)
def _priced(block: BlockCosts, wave: tuple, each: int, program: int, stops: StopBuffer, stages: Stages) -> int:
    lane, position, first = wave
    gather_stops(block, lane, position, first[each], first[each + 1], stops)
    return price_moves(block, stops, first[each + 1] - first[each] + 1, program == 0, stages)


@numba.njit(_nrt=False)
def _repeated(stages: Stages, count: int, program: int) -> None:
    for _ in range(REPEATS):
        if program == 2:
            original_length(stages, count)
            original_moves(stages, count)
        else:
            modified_length(stages, count, program == 0)
            modified_moves(stages, count, program == 0)


def program_seconds(floor: Floor, wave: Wave) -> list[float]:
    """For one list, in the order of `engine.PROGRAMS`."""
    block, arrays = floor.memo(cost_data), (wave.lane, wave.position, wave.first)
    stops, cases = allocate_stops(wave.longest + 1, len(block.back_y)), []
    for each in range(LISTS):
        spaces = [allocate_stages(len(block.back_y)) for _ in range(3)]
        cases.append([(work, _priced(block, arrays, each, n, stops, work), n) for n, work in enumerate(spaces)])
    ways = [lambda case, program=program: _repeated(*case[program]) for program in range(3)]
    return [seconds / REPEATS for seconds in side_by_side(cases, *ways)]
