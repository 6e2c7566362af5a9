"""The shortest walk that passes enough stock, on parallel two-way aisles: from places to the arrays of the search."""

import functools
from typing import NamedTuple

import numpy as np

from ...effort import Effort
from ...floors.floor import Floor
from ...jit import Flags, Floats, Ints, kernel, loading
from ...wave import Lists, Wave, bounds_of, same_place
from ..sorting import StopBuffer, allocate_stops, sort_stops
from .branching import DEPTH, FREE, PASSED, WALKS, BinShares, Tree, branch
from .engine import cost_data, gather
from .prizes import Arcs, Course, PrizeWorkspace, arcs_of
from .states import MOVES, transitions
from .stretches import (
    START,
    Geometry,
    StepCosts,
    allocate_step_costs,
    is_closed,
    keep_columns,
    keep_rows,
    place_steps,
    stretch_of,
)

_MOST_ROWS, _MOST_PLACES, _MOST_CELLS = 6, 3000, 2_000_000
_SECONDS_A_CELL, _SECONDS_A_PLACE, _SECONDS_IN_A_SLICE = 6e-9, 2e-8, 0.005


class Demand(NamedTuple):
    """A list's items, and the bins that hold them. A pick with a place of its own is an item with one bin."""

    places: Wave  # One list, of distinct places.
    place: Ints  # By bin. An item has one bin at a place at most.
    item: Ints
    share: Floats  # Of the item's demand.


@functools.cache
def _arcs(rows: int, is_open: bool) -> tuple[Arcs, int]:
    with loading():
        return arcs_of(transitions(rows, is_open)), transitions(rows, is_open).states


def covering(floor: Floor, demand: Demand, to_beat: float) -> "Covering | None":
    """Begin a search for a walk that covers the demand and is shorter than `to_beat`.

    Returns None where the floor or the list is too large for the program.
    """
    wave = demand.places
    if not (floor.grid and floor.two_way) or len(wave.lane) > _MOST_PLACES:
        return None
    geometry, is_open = floor.memo(cost_data), not same_place(wave.start, wave.end)[0]
    stops, (rows, aisles) = allocate_stops(len(wave.lane) + 2, len(floor.lanes.way)), geometry.walk.shape
    costs, sizes = allocate_step_costs(rows, aisles, aisles * (2 * min(rows, _MOST_ROWS) - 1)), np.zeros(3, np.int64)
    piece = np.empty(len(costs.phase) + len(wave.lane) + 2)
    _lay_out(geometry, wave.as_lists(), stops, costs, _MOST_ROWS - is_open, piece, sizes)
    count, rows, steps = sizes.tolist()
    if not steps or steps * _arcs(rows, is_open)[1] > _MOST_CELLS:
        return None
    label, piece = stops.label[:count], piece[: steps + count]
    first, last, is_turn = costs.first[:steps], costs.last[:steps], label <= START
    huge = 8 * (piece[np.isfinite(piece)].sum() + to_beat * (2 + demand.item.max()))
    turns, first_piece = bounds_of(is_turn), bounds_of(last - first + 1)
    ends = np.flatnonzero(label < 0)
    home = int(((first <= ends[0]) & (ends[0] < last)).argmax())
    below, above = np.split(piece[first_piece[home] : first_piece[home + 1]], [ends[0] - first[home] + 1])
    if not (below.any() and above.any()) and not is_open:
        home = -1  # The walk touches a junction.
    length_unit = _length_unit(piece) * (2 if floor.plain and not is_open else 1)
    course = Course(
        costs.phase[:steps],
        first,
        last,
        first_piece,
        np.minimum(piece, huge),
        is_turn,
        turns[last] > turns[first],
        home,
        huge,
    )
    return Covering(course, *_arcs(rows, is_open), label, demand, to_beat, length_unit)


def _length_unit(piece: Floats) -> float:
    """A length of which every piece is a multiple, or else 0."""
    steps = piece[np.isfinite(piece)] * 1e4
    return (
        float(np.gcd.reduce(steps.round().astype(np.int64))) / 1e4 if abs(steps - steps.round()).max() < 1e-6 else 0.0
    )


class Covering:
    """A search for the shortest walk that covers a demand. It can be stopped and taken up again."""

    def __init__(
        self, course: Course, arcs: Arcs, states: int, label: Ints, demand: Demand, to_beat: float, length_unit: float
    ) -> None:
        steps, stops, items = len(course.phase), len(label), int(demand.item.max()) + 1
        self._course, self._arcs, self._label = course, arcs, label
        self._bins = BinShares(np.argsort(label)[(label < 0).sum() :][demand.place], demand.item, demand.share)
        status, price = np.empty((stops + 2, stops), np.int8), np.empty((stops + 2, items))
        status[0], price[0] = np.where(label < 0, PASSED, FREE), 0.5 * to_beat / items
        self._tree = Tree(
            status,
            price,
            np.zeros(stops + 2),
            np.array([1, 0]),
            np.zeros(stops, bool),
            np.array([to_beat * (1 + 1e-7) + length_unit + 1e-7]),
            length_unit,
            *map(np.zeros, (stops, stops, len(demand.item), items, items, items, items)),
        )
        shortest = np.full((steps + 1, states), np.inf)
        shortest[0, 0] = 0
        self._work = PrizeWorkspace(
            np.full((steps, MOVES), np.inf),
            np.zeros((steps, MOVES, 2), np.int64),
            shortest,
            np.empty((2, states)),
            np.empty(MOVES),
            np.empty(stops + 1),
            np.zeros(stops, bool),
            np.empty((stops, 2)),
        )
        self.seconds_a_walk = _SECONDS_A_CELL * steps * states + _SECONDS_A_PLACE * (stops + len(demand.item))

    @property
    def is_done(self) -> bool:
        return not self._tree.counts[DEPTH]

    @property
    def length(self) -> float:
        """The length of the best walk so far."""
        return float(self._tree.best_length[0])

    @property
    def seconds(self) -> float:
        """About how long the search has taken, by its count of walks."""
        return self.seconds_a_walk * int(self._tree.counts[WALKS])

    def run(self, walks: float, to_beat: float, effort: Effort) -> Flags | None:
        """Search on for so many walks. Returns the places on a walk that is shorter than `to_beat`, if it finds one."""
        tree, until = self._tree, self._tree.counts[WALKS] + walks
        tree.best_length[0] = to_beat = min(to_beat, tree.best_length[0])
        while not self.is_done and tree.counts[WALKS] < until and effort.left() > 0:
            some = min(1 + _SECONDS_IN_A_SLICE / self.seconds_a_walk, 1 + until - tree.counts[WALKS])
            branch(self._arcs, self._course, self._bins, tree, self._work, int(some))
        if tree.best_length[0] == to_beat:
            return None
        is_passed = np.empty(len(self._label) - (self._label < 0).sum(), bool)
        is_passed[self._label[self._label >= 0]] = tree.best[self._label >= 0]
        return is_passed


@kernel
def _lay_out(
    geometry: Geometry, lists: Lists, stops: StopBuffer, costs: StepCosts, most_rows: int, piece: Floats, sizes: Ints
) -> None:
    """Write one list's steps and the length of each piece. `sizes` gets the numbers of stops, rows and steps."""
    count = gather(lists, 0, stops)
    sort_stops(stops, count)
    rows, columns = keep_rows(geometry, stops, count, costs.rows), keep_columns(geometry, stops, count, costs.columns)
    if rows > most_rows:
        return
    sizes[0], sizes[1], sizes[2], at = count, rows, columns * (2 * rows - 1), 0
    place_steps(geometry, stops, count, rows, columns, costs)
    for step in range(sizes[2]):
        lane, here, high, scale = stretch_of(geometry, costs, rows, columns, step // (2 * rows - 1), costs.phase[step])
        closures = geometry.closures[geometry.first_closure[lane] : geometry.first_closure[lane + 1]]
        for stop in range(costs.first[step], costs.last[step] + 1):
            there = stops.y[stop] if stop < costs.last[step] else high
            is_open = scale > 0 and not is_closed(closures, here, there)
            piece[at], at, here = (there - here) * scale if is_open else np.inf, at + 1, there
