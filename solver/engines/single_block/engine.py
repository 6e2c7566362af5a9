"""Exact routes on a single block, a whole wave in one call."""

from typing import NamedTuple

import numpy as np

from ...floors.floor import Floor
from ...floors.lanes import TERMINAL
from ...jit import Flags, Floats, Ints, inner, kernel
from ...wave import Tours, Wave, same_place
from ..sorting import Stops, room_for_stops, sort_stops
from .costs import Block, Stages, block_of, price_moves, room_for_stages
from .program import modified_length, modified_moves, original_length, original_moves
from .tour import DEPOT, Circuit, room_for_circuit, write_sequence

PROGRAMS = ("rectangular", "modified", "ratliff_rosenthal")
_USUAL_PICKS = 200
_RECTANGULAR, _MODIFIED, _ORIGINAL = range(3)


class _Room(NamedTuple):
    stops: Stops
    stages: Stages
    circuit: Circuit


def cost_data(floor: Floor) -> Block:
    assert floor.grid is not None
    return block_of(floor.grid, floor.depot.lane, floor.depot.position)


def _room(block: Block, picks: int) -> _Room:
    stops, columns = picks + 1, len(block.back_y)
    return _Room(room_for_stops(stops, columns), room_for_stages(columns), room_for_circuit(stops, columns))


def _usual_room(floor: Floor) -> _Room:
    """Making the arrays takes longer than routing a short list. Kernels hold the GIL, so threads can share them."""
    return _room(floor.memo(cost_data), _USUAL_PICKS)


def fits(floor: Floor, wave: Wave, algorithm: str) -> Flags:
    if not (floor.grid and floor.one_open_block and (floor.grid.rectangular or algorithm != "rectangular")):
        return np.zeros(len(wave), bool)
    return same_place(wave.start, wave.end) & same_place(wave.start, np.array([floor.depot], TERMINAL))


def route(floor: Floor, wave: Wave, algorithm: str) -> Tours:
    block = floor.memo(cost_data)
    room = floor.memo(_usual_room) if (longest := wave.longest) <= _USUAL_PICKS else _room(block, longest)
    tours = Tours.empty(wave, algorithm, optimal=True)
    program = PROGRAMS.index(algorithm)
    _route_wave(block, program, wave.lane, wave.position, wave.first, room, tours.order, tours.length, tours.stages)
    return tours


@kernel
def _route_wave(
    block: Block,
    program: int,
    aisle: Ints,
    y: Floats,
    first: Ints,
    room: _Room,
    order: Ints,
    length: Floats,
    stages_run: Ints,
) -> None:
    stops, stages = room.stops, room.stages
    for each in range(len(first) - 1):
        begin, end = first[each], first[each + 1]
        if begin == end:
            continue
        gather_stops(block, aisle, y, begin, end, stops)
        count = price_moves(block, stops, end - begin + 1, program == _RECTANGULAR, stages)
        if program == _ORIGINAL:
            length[each], stages_run[each] = original_length(stages, count), 2 * count - 1
            original_moves(stages, count)
        else:
            length[each], stages_run[each] = modified_length(stages, count, program == _RECTANGULAR), count
            modified_moves(stages, count, program == _RECTANGULAR)
        write_sequence(stops, stages, count, room.circuit, order[begin:end])


@inner
def gather_stops(block: Block, aisle: Ints, y: Floats, begin: int, end: int, stops: Stops) -> None:
    # The depot counts as a pick at its aisle's end; otherwise the tour may never reach it.
    stops.column[0], stops.y[0], stops.label[0] = block.depot_column, block.depot_y, DEPOT
    for pick in range(begin, end):
        stop = pick - begin + 1
        stops.column[stop], stops.y[stop], stops.label[stop] = (
            block.column_of_aisle[aisle[pick]],
            y[pick],
            pick,
        )
    sort_stops(stops, end - begin + 1)
