"""One list's floor, cut down to what can matter, and the ways to walk each stretch of it with their costs."""

from typing import NamedTuple

import numpy as np

from ...jit import Floats, Ints, inlined, inner
from ...wave import TIE_BREAK
from ..sorting import StopBuffer
from .states import ALONE, EVEN, JOINS, NOTHING, ODD, ZERO

# Labels of the stops that are not picks. A walk that ends where it starts has only HOME.
# A door is where the walk leaves a zone: to come back through it, or for good.
HOME, DOOR, START, END, LAST_DOOR = -1, -2, -3, -4, -5
NO_GAP, BOTH_END_GAPS = -1, -2
_MOST_OPTIONS = 9


class Geometry(NamedTuple):
    """A layout's cost data."""

    x: Floats
    cross: Floats
    back: Floats
    walk: Floats
    closures: Floats  # Rows of lane, low and high,
    first_closure: Ints  # and where those of each lane begin.
    may_skip: bool


class StepCosts(NamedTuple):
    """One list's steps, each with the ways to walk its stretch, their costs, and the one that is chosen."""

    rows: Ints  # The cross-aisles and aisles that are kept.
    columns: Ints
    first: Ints  # A step's stops are first[step] to last[step].
    last: Ints
    phase: Ints
    near: Ints  # The junctions at the ends of its stretch.
    far: Ints
    options: Ints  # How many of the following the step has.
    move: Ints
    cost: Floats
    parity: Ints  # 1 where the piece before the first stop is walked once; 0 where twice or not at all.
    gap: Ints  # The piece that is not walked, counted from the near end.
    chosen: Ints
    surcharge: Floats  # What a gap between two stops costs more, only to break ties.


def allocate_step_costs(rows: int, columns: int, steps: int) -> StepCosts:
    first, last, phase, near, far, options, chosen = np.empty((7, steps), np.int64)
    move, parity, gap = np.empty((3, steps, _MOST_OPTIONS), np.int64)
    kept_rows, kept_columns = np.empty(rows, np.int64), np.empty(columns, np.int64)
    return StepCosts(
        kept_rows,
        kept_columns,
        first,
        last,
        phase,
        near,
        far,
        options,
        move,
        np.empty(move.shape),
        parity,
        gap,
        chosen,
        np.empty(steps),
    )


@inner
def keep_rows(geometry: Geometry, stops: StopBuffer, count: int, rows: Ints) -> int:
    """Write the cross-aisles that can matter, and count them.

    A cross-aisle with no stop on it or in the block on either side can slide onto one that has, at no cost.
    """
    aisles = len(geometry.x)
    rows[:] = not geometry.may_skip
    for stop in range(count):
        if stops.column[stop] >= aisles:
            rows[stops.column[stop] - aisles] = 1
        else:
            block = 0
            for row in range(1, len(rows) - 1):
                block += geometry.cross[row] < stops.y[stop]
            rows[block] = rows[block + 1] = 1
    return _marked(rows)


@inner
def keep_columns(geometry: Geometry, stops: StopBuffer, count: int, columns: Ints) -> int:
    """Write the aisles that can matter, and count them.

    An aisle with no stop is dropped, unless it is next to a start or end between the aisles.
    """
    columns[:] = not geometry.may_skip
    for stop in range(count):
        if stops.column[stop] < len(columns):
            columns[stops.column[stop]] = 1
        else:
            right = 1
            while geometry.x[right] < stops.y[stop]:
                right += 1
            columns[right - 1] = columns[right] = 1
    return _marked(columns)


@inlined
def _marked(marks: Ints) -> int:
    """Replace marks by their indices, and count them."""
    count = 0
    for index in range(len(marks)):
        is_marked = marks[index]
        marks[count] = index
        count += is_marked
    return count


@inner
def price_steps(geometry: Geometry, stops: StopBuffer, count: int, rows: int, columns: int, costs: StepCosts) -> None:
    place_steps(geometry, stops, count, rows, columns, costs)
    for column in range(columns):
        for phase in range(2 * rows - 1):
            step = column * (2 * rows - 1) + phase
            lane, low, high, scale = stretch_of(geometry, costs, rows, columns, column, phase)
            if scale:
                closures = geometry.closures[geometry.first_closure[lane] : geometry.first_closure[lane + 1]]
                price_stretch(closures, stops, low, high, scale, costs, step)
            else:
                offer_nothing(costs, step)


@inlined
def place_steps(geometry: Geometry, stops: StopBuffer, count: int, rows: int, columns: int, costs: StepCosts) -> None:
    """Each step's junctions and stops. The stops are sorted, so those on cross-aisles come last."""
    step, stop, in_aisles = 0, 0, count
    while stops.column[in_aisles - 1] >= len(geometry.x):
        in_aisles -= 1
    for column in range(columns):
        for phase in range(2 * rows - 1):
            lane, low, high, _ = stretch_of(geometry, costs, rows, columns, column, phase)
            costs.phase[step], costs.near[step] = (
                phase,
                column * rows + (phase if phase < rows - 1 else phase - rows + 1),
            )
            costs.far[step], costs.first[step] = costs.near[step] + (1 if phase < rows - 1 else rows), stop
            while stop < in_aisles and stops.column[stop] == lane and stops.y[stop] <= high:
                stop += 1
            costs.last[step] = stop
            for each in range(in_aisles, count):
                if stops.column[each] == lane and low < stops.y[each] < high:
                    costs.first[step] = costs.first[step] if costs.last[step] > stop else each
                    costs.last[step] = each + 1
            step += 1


@inlined
def stretch_of(
    geometry: Geometry, costs: StepCosts, rows: int, columns: int, column: int, phase: int
) -> tuple[int, float, float, float]:
    """A step's lane, its two ends, and its walk for each unit between them, which is 0 past the last aisle."""
    aisle = costs.columns[column]
    if phase < rows - 1:
        above = costs.rows[phase + 1]
        high = geometry.back[aisle] if above == len(geometry.cross) - 1 else geometry.cross[above]
        return aisle, geometry.cross[costs.rows[phase]], high, 1.0
    row, following = costs.rows[phase - rows + 1], costs.columns[min(column + 1, columns - 1)]
    low, high = geometry.x[aisle], geometry.x[following]
    scale = (geometry.walk[row, following] - geometry.walk[row, aisle]) / (high - low) if high > low else 0.0
    return len(geometry.x) + row, low, high, scale


@inlined
def surcharges(costs: StepCosts, steps: int) -> float:
    """What breaking ties added to the chosen options."""
    total = 0.0
    for step in range(steps):
        if 0 < costs.gap[step, costs.chosen[step]] < costs.last[step] - costs.first[step]:
            total += costs.surcharge[step]
    return total


@inlined
def _offer(costs: StepCosts, step: int, move: int, cost: float, parity: int, gap: int) -> None:
    option = costs.options[step]
    costs.move[step, option], costs.cost[step, option] = move, cost
    costs.parity[step, option], costs.gap[step, option] = parity, gap
    costs.options[step] = option + 1


@inlined
def offer_nothing(costs: StepCosts, step: int) -> None:
    costs.options[step] = 0
    _offer(costs, step, NOTHING, 0.0, 0, 0)


@inlined
def is_closed(closures: Floats, low: float, high: float) -> bool:
    each = 0
    while each < len(closures) and max(low, closures[each, 1]) >= min(high, closures[each, 2]):
        each += 1
    return each < len(closures)


@inlined
def price_stretch(
    closures: Floats, stops: StopBuffer, low: float, high: float, scale: float, costs: StepCosts, step: int
) -> None:
    """Write the options for walking one stretch, with their costs.

    The stops cut a stretch into pieces. Each is walked once or twice, in turn at a start or an end.

    One piece that would be walked twice may be left out, and a closed piece must be.
    """
    first, last_piece = costs.first[step], costs.last[step] - costs.first[step]
    costs.options[step], costs.surcharge[step] = 0, TIE_BREAK * (high - low)
    for near_parity in range(2):
        parity, here, total = near_parity, low, 0.0
        # What leaving out a piece saves, where that is allowed.
        near_saving = far_saving = inner_saving = -1.0
        inner_gap = closed = closed_ends = 0
        for piece in range(last_piece + 1):
            there = stops.y[first + piece] if piece < last_piece else high
            length = (there - here) * scale
            total += length * (2 - parity)
            saving = -1.0 if parity else 2 * length
            if is_closed(closures, here, there):
                closed, closed_ends = closed + 1, closed_ends + (piece == 0 or piece == last_piece)
                near_saving = inner_saving = -1.0
            elif closed:
                saving = -1.0
            if piece == last_piece:
                far_saving = saving
            elif piece == 0:
                near_saving = saving
            elif saving > inner_saving:
                inner_saving, inner_gap = saving, piece
            if piece < last_piece:
                here, parity = there, parity ^ (stops.label[first + piece] <= START)

        near, far = ODD if near_parity else EVEN, ODD if parity else EVEN
        if not closed:
            _offer(costs, step, 3 * near + far + JOINS, total, near_parity, NO_GAP)
        if closed <= 1 and far_saving >= 0:
            _offer(costs, step, 3 * near + ZERO if last_piece else NOTHING, total - far_saving, near_parity, last_piece)
        if closed <= 1 and near_saving >= 0:
            _offer(costs, step, 3 * ZERO + far, total - near_saving, near_parity, 0)
        if closed <= 1 and inner_saving >= 0:
            _offer(costs, step, 3 * near + far, total - inner_saving + costs.surcharge[step], near_parity, inner_gap)
        if last_piece and near == far == EVEN and closed == closed_ends:
            ends = stops.y[first] - low + high - stops.y[first + last_piece - 1]
            _offer(costs, step, ALONE, total - 2 * scale * ends, near_parity, BOTH_END_GAPS)
