"""Exact routes on a single block, a whole wave in one call."""

import threading
from typing import NamedTuple

import numpy as np

from ...effort import Effort
from ...floors.floor import Floor
from ...floors.lanes import TERMINAL
from ...jit import Flags, Floats, Ints, free_kernel, inner
from ...wave import Tours, Wave, same_place
from ..interface import Engine
from ..pricing import DistinctSpots, Pricer
from ..sorting import StopBuffer, allocate_stops, sort_stops
from .costs import BlockCosts, Stages, allocate_stages, block_of, price_moves, surcharges
from .pricer import block_pricer
from .program import modified_length, modified_moves, original_length, original_moves
from .tour import DEPOT, Circuit, allocate_circuit, write_sequence

PROGRAMS = ("rectangular", "modified", "ratliff_rosenthal")
_USUAL_PICKS = 200
_SECONDS_A_PICK, _SECONDS_A_STAGE = 5e-8, 2.5e-8
_QUICK_PICKS = _QUICK_STAGES = 4_000_000
_RECTANGULAR, _MODIFIED, _ORIGINAL = range(3)


class _BlockWorkspace(NamedTuple):
    stops: StopBuffer
    stages: Stages
    circuit: Circuit


def cost_data(floor: Floor) -> BlockCosts:
    assert floor.grid is not None
    return block_of(floor.grid, floor.depot.lane, floor.depot.position)


def _allocate(block: BlockCosts, picks: int) -> _BlockWorkspace:
    stops, columns = picks + 1, len(block.back_y)
    return _BlockWorkspace(allocate_stops(stops, columns), allocate_stages(columns), allocate_circuit(stops, columns))


def _usual_workspace(floor: Floor) -> _BlockWorkspace:
    """This thread's work arrays for short lists.

    Making the arrays takes longer than routing a short list, so each thread keeps its own.
    """
    own = floor.memo(_by_thread)
    if not hasattr(own, "work"):
        own.work = _allocate(floor.memo(cost_data), _USUAL_PICKS)
    return own.work


def _by_thread(_: Floor) -> threading.local:
    return threading.local()


class SingleBlock(Engine):
    """Proves routes on one block, by the program that is its name, one of `PROGRAMS`."""

    @property
    def needs(self) -> str:
        block = (
            "one block of two-way aisles with nothing closed, and walks that start and end at a depot on a cross-aisle"
        )
        if self.name == "rectangular":
            return f"aisles of one length, equal walks at the front and back, {block}"
        return block

    def _suits(self, floor: Floor) -> bool:
        if floor.grid is None or not floor.one_open_block or floor.depot_is_inside_aisle:
            return False
        return floor.grid.rectangular or self.name != "rectangular"

    def fits(self, floor: Floor, wave: Wave) -> Flags | bool:
        if not self._suits(floor):
            return False
        if wave.at_depot:
            return True
        return same_place(wave.start, wave.end) & same_place(wave.start, np.array([floor.depot], TERMINAL))

    def route(self, floor: Floor, wave: Wave, effort: Effort) -> Tours:
        block, longest = floor.memo(cost_data), wave.longest
        work = _usual_workspace(floor) if longest <= _USUAL_PICKS else _allocate(block, longest)
        tours = Tours.empty(wave, self.name, optimal=True)
        program = PROGRAMS.index(self.name)
        order = tours.order if wave.needs_order else tours.order[:0]
        _route_wave(block, program, wave.lane, wave.position, wave.first, work, order, tours.length, tours.stages)
        return tours

    def seconds(self, floor: Floor, wave: Wave) -> Floats:
        return _SECONDS_A_PICK * wave.sizes + _SECONDS_A_STAGE * self._stages(floor, wave.sizes)

    def is_quick(self, floor: Floor, wave: Wave) -> bool:
        aisles = len(floor.places.names)
        return len(wave.lane) < _QUICK_PICKS and len(wave) * aisles < _QUICK_STAGES

    def _stages(self, floor: Floor, sizes: Ints) -> Ints:
        aisles = len(floor.places.names)
        if self.name == "rectangular":
            return np.minimum(sizes + 1, aisles)
        return (sizes > 0) * aisles * (1 if self.name == "modified" else 2)

    def pricer(self, floor: Floor, orders: Wave) -> Pricer | None:
        if not self._suits(floor) or floor.end[:2] != floor.depot[:2]:
            return None
        return block_pricer(floor.memo(cost_data), DistinctSpots(floor, orders), self.name == "rectangular")


@free_kernel
def _route_wave(
    block: BlockCosts,
    program: int,
    aisle: Ints,
    y: Floats,
    first: Ints,
    work: _BlockWorkspace,
    order: Ints,
    length: Floats,
    stages_run: Ints,
) -> None:
    """Find each list's shortest tour, and write its order unless `order` is empty."""
    stops, stages = work.stops, work.stages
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
        length[each] -= surcharges(stages, count)
        if len(order):
            write_sequence(stops, stages, count, work.circuit, order[begin:end])


@inner
def gather_stops(block: BlockCosts, aisle: Ints, y: Floats, begin: int, end: int, stops: StopBuffer) -> None:
    """Sort the depot and one list's picks into `stops`."""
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
