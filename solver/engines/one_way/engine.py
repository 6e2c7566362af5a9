"""Runs the one-way program over a wave."""

import numpy as np

from ...effort import Effort
from ...floors.floor import Floor
from ...jit import Flags, Floats, Ints, Records, free_kernel
from ...wave import Lists, Tours, Wave
from ..interface import Engine
from ..sorting import StopBuffer, allocate_stops
from .columns import COLUMN, MOST_OPTIONS, OPTION, OneWayBlock, lay_out
from .program import NARROW, FlowLayers, shortest_tour, states_up_to
from .trail import LEFT, DirectedTrail, write_sequence

_MOST_CELLS = 4_000_000  # Columns times states. Each takes 8 bytes for the way back, and 16 for the trail.
_SECONDS_A_PICK, _SECONDS_A_COLUMN, _SECONDS_A_CELL = 6e-8, 1e-7, 1e-8


def cost_data(floor: Floor) -> OneWayBlock:
    grid = floor.grid
    assert grid is not None
    return OneWayBlock(grid.x, grid.way, float(grid.cross[0]), grid.back, grid.walk)


def _most_flow(floor: Floor, picks: Ints) -> Ints:
    return np.minimum(picks, len(floor.places.names)) + 4


def _cells(floor: Floor, picks: Ints) -> Ints:
    return (len(floor.places.names) + 2) * (NARROW + 2 * _most_flow(floor, picks) + 1)


class OneWay(Engine):
    @property
    def needs(self) -> str:
        return "one block with a one-way aisle, up to about 1,400 aisles in use, and nothing closed"

    def fits(self, floor: Floor, wave: Wave) -> Flags | bool:
        if floor.grid is None or len(floor.grid.cross) > 2 or floor.closures or floor.two_way:
            return False
        fitting = _cells(floor, wave.sizes) <= _MOST_CELLS
        return bool(fitting.all()) or fitting

    def seconds(self, floor: Floor, wave: Wave) -> Floats:
        columns = _SECONDS_A_COLUMN * len(floor.places.names)
        return _SECONDS_A_PICK * wave.sizes + columns + _SECONDS_A_CELL * _cells(floor, wave.sizes)

    def route(self, floor: Floor, wave: Wave, effort: Effort) -> Tours:
        block, tours = floor.memo(cost_data), Tours.empty(wave, self.name, optimal=True)
        count, stops, most = len(block.x) + 2, wave.longest + 2, int(_most_flow(floor, np.array(wave.longest)))
        flow, kind = states_up_to(most)
        came_from, options = np.empty((count, 2, len(flow)), np.int32), np.empty((count, MOST_OPTIONS), OPTION)
        nodes = stops + 2 * count
        walks, leads_to = np.empty((2, nodes, LEFT + 1), np.int64)
        stack, trail = np.empty((2, 3 * nodes + count * (4 * most + 8)), np.int64)
        _route_wave(
            block,
            wave.as_lists(),
            allocate_stops(stops, 3 * count),
            np.empty(count, COLUMN),
            FlowLayers(np.empty((2, len(flow))), flow, kind, came_from, options),
            DirectedTrail(walks, leads_to, np.empty(nodes, np.int64), stack, trail),
            *tours[:3],
        )
        return tours


@free_kernel
def _route_wave(
    block: OneWayBlock,
    lists: Lists,
    stops: StopBuffer,
    columns: Records,
    layers: FlowLayers,
    trail: DirectedTrail,
    order: Ints,
    length: Floats,
    stages: Ints,
) -> None:
    for each in range(len(length)):
        begin, end = lists.first[each], lists.first[each + 1]
        if begin < end:
            stages[each] = lay_out(block, lists, each, stops, columns)
            length[each] = shortest_tour(stops, columns[: stages[each]], layers)
            if length[each] < np.inf:
                write_sequence(stops, columns[: stages[each]], layers.options, trail, order[begin:end])
