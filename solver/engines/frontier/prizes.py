"""The frontier program where most stops are optional, and a walk earns a prize for each that it passes.

A stop that must be passed has a huge prize, and one that must not has a huge penalty. A stretch is walked all through,
or but for one gap. The best gap is a run of pieces with the largest sum of lengths saved and prizes lost.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...jit import Flags, Floats, Ints, inlined, inner, variable
from ...wave import bounds_of
from .states import ALONE, EVEN, HALF, JOINS, MOVES, NOTHING, ODD, Transitions

FROM_NEAR, TO_FAR = 1, 2  # Bits of a gap's kind.
_BEGIN, _END = 0, 1


class Arcs(NamedTuple):
    """Every transition as a source, a target and a move."""

    first: Ints  # Of those for a phase and a move,
    by_move: NDArray[np.uint16]
    first_into: Ints  # and of those for a phase and a target.
    by_target: NDArray[np.uint16]


class Course(NamedTuple):
    """One list's steps. A step's stops are first[step] to last[step], and its pieces begin at first_piece[step]."""

    phase: Ints
    first: Ints
    last: Ints
    first_piece: Ints
    piece: Floats  # Lengths. A closed one is huge.
    is_turn: Flags  # By stop: whether it is the start or the end of an open walk.
    holds_turn: Flags  # By step.
    home: int  # The step within which the whole walk may stay, if any.
    huge: float


class PrizeWorkspace(NamedTuple):
    cost: Floats  # By step and move.
    gap: Ints  # By step and move: the first and last piece that is left out.
    shortest: Floats  # By step and state.
    onward: Floats  # Two such layers, on the way back.
    rest: Floats  # By move: the cost of the rest of the walk.
    by_end: Floats  # By piece: the cost of the whole walk, with a gap that ends there.
    is_passed: Flags  # By stop.
    bounds: Floats  # By stop: the cheapest walk that passes it, and that does not.


def arcs_of(table: Transitions) -> Arcs:
    rows = []
    for phase, move in np.ndindex(len(table.kind), MOVES):
        pairs = table.pairs[table.first[phase * MOVES + move] : table.first[phase * MOVES + move + 1]]
        staying = np.flatnonzero(table.staying_moves[phase][table.kind[phase]] >> move & 1)
        source, target = np.append(pairs & 0xFFFF, staying), np.append(pairs >> HALF, staying)
        rows.append(np.column_stack([source, target, np.full_like(source, move), np.full_like(source, phase)]))
    arcs = np.concatenate(rows)
    into = arcs[:, 3] * table.states + arcs[:, 1]
    first_into = bounds_of(np.bincount(into, minlength=len(table.kind) * table.states))
    short = arcs.astype(np.uint16)
    return Arcs(bounds_of(list(map(len, rows))), short, first_into, short[np.argsort(into, kind="stable")])


@inlined
def _move(kind: int, near: int, far: int) -> int:
    """The move for a stretch with a gap of this kind, and these parities at its ends."""
    return (0 if kind & FROM_NEAR else 3 * (EVEN - near)) + (0 if kind & TO_FAR else EVEN - far)


@inlined
def _offer(work: PrizeWorkspace, step: int, move: int, cost: float, begin: int, end: int) -> None:
    work.cost[step, move], work.gap[step, move, _BEGIN], work.gap[step, move, _END] = cost, begin, end


@inner
def price_stretch(course: Course, prize: Floats, work: PrizeWorkspace, step: int) -> None:
    """Write the cost and best gap of each move on one stretch.

    The prize of a stop that must be passed only bars gaps; it is not earned.
    """
    first, count, pieces = course.first[step], course.last[step] - course.first[step], course.first_piece[step]
    for near in range(2):
        parity, total, from_near, run, run_begin = near, 0.0, 0.0, -np.inf, 0
        best_near, near_end, best_inner, inner_begin, inner_end = -np.inf, 0, -np.inf, 0, 0
        for at in range(count + 1):
            length = course.piece[pieces + at]
            saved = -np.inf if parity else 2 * length
            total, from_near = total + (2 - parity) * length, from_near + saved
            if at and run <= 0:
                run, run_begin = 0.0, at
            run += saved
            if at == count:
                break
            if from_near > best_near:
                best_near, near_end = from_near, at
            if run > best_inner:
                best_inner, inner_begin, inner_end = run, run_begin, at
            lost = prize[first + at]
            total, from_near, run = total - (lost if lost < course.huge else 0.0), from_near - lost, run - lost
            parity ^= course.is_turn[first + at]
        _offer(work, step, JOINS + _move(0, near, parity), total, 0, -1)
        _offer(work, step, _move(0, near, parity), total - best_inner, inner_begin, inner_end)
        if not parity:
            _offer(work, step, _move(TO_FAR, near, parity), total - run, run_begin, count)
        if not near:
            _offer(work, step, NOTHING, total - from_near, 0, count)
            _offer(work, step, _move(FROM_NEAR, near, parity), total - best_near, 0, near_end)
            if step == course.home:
                _offer(work, step, ALONE, total - best_near - run, near_end, run_begin)


@inner
def cheapest_walk(arcs: Arcs, course: Course, prize: Floats, work: PrizeWorkspace) -> tuple[float, float]:
    """Find the cheapest walk, and note the stops that it passes. Returns its cost, and the prizes that it earns."""
    steps, states, shortest = len(course.phase), work.shortest.shape[1], work.shortest
    for step in range(steps):
        if course.first[step] < course.last[step]:
            price_stretch(course, prize, work, step)
        before, after, moves = shortest[step], shortest[step + 1], course.phase[step] * MOVES
        for state in range(states):
            after[state] = np.inf
        for move in range(MOVES):
            cost = work.cost[step, move]
            if cost < course.huge / 4:
                for arc in range(np.uint64(arcs.first[moves + move]), np.uint64(arcs.first[moves + move + 1])):
                    length, target = before[arcs.by_move[arc, 0]] + cost, arcs.by_move[arc, 1]
                    after[target] = length if length < after[target] else after[target]
    state, earned = states - 1, 0.0
    for step in range(steps - 1 if shortest[steps, state] < np.inf else -1, -1, -1):
        row, reached = arcs.first_into[course.phase[step] * states + state], shortest[step + 1, state]
        while shortest[step, arcs.by_target[row, 0]] + work.cost[step, arcs.by_target[row, 2]] != reached:
            row += 1
        state, move = variable(arcs.by_target[row, 0]), variable(arcs.by_target[row, 2])
        begin, end = work.gap[step, move, _BEGIN], work.gap[step, move, _END]
        for stop in range(course.first[step], course.last[step]):
            is_passed = (begin <= stop - course.first[step] < end) == (move == ALONE)
            work.is_passed[stop] = is_passed
            earned += prize[stop] if is_passed and prize[stop] < course.huge else 0.0
    return shortest[steps, states - 1], earned


@inner
def bound_stops(arcs: Arcs, course: Course, prize: Floats, work: PrizeWorkspace) -> None:
    """Bound the walks that pass each stop, and those that do not. `cheapest_walk` comes first."""
    states = work.shortest.shape[1]
    for state in range(states):
        work.onward[len(course.phase) & 1, state] = 0.0 if state == states - 1 else np.inf
    for step in range(len(course.phase) - 1, -1, -1):
        earlier, later, moves = work.onward[step & 1], work.onward[1 - (step & 1)], course.phase[step] * MOVES
        for state in range(states):
            earlier[state] = np.inf
        for move in range(MOVES):
            rest = np.inf
            for arc in range(arcs.first[moves + move], arcs.first[moves + move + 1]):
                source, onward = arcs.by_move[arc, 0], later[arcs.by_move[arc, 1]]
                rest = min(rest, work.shortest[step, source] + onward)
                earlier[source] = min(earlier[source], work.cost[step, move] + onward)
            work.rest[move] = rest
        _bound_stretch(course, prize, work, step)


@inlined
def _bound_stretch(course: Course, prize: Floats, work: PrizeWorkspace, step: int) -> None:
    """Bound one stretch's stops by trying every gap.

    A stretch that holds a turn, or may hold the whole walk, gets no bounds.
    """
    first, count, pieces = course.first[step], course.last[step] - course.first[step], course.first_piece[step]
    twice, once = JOINS + 4 * EVEN, JOINS + 4 * ODD
    through = min(work.cost[step, twice] + work.rest[twice], work.cost[step, once] + work.rest[once])
    is_plain = not course.holds_turn[step] and step != course.home
    for stop in range(first, first + count):
        work.bounds[stop, 0], work.bounds[stop, 1] = (through, np.inf) if is_plain else (-np.inf, -np.inf)
    for begin in range(count + 1 if is_plain else 0):
        cost, longer = work.cost[step, twice], np.inf
        for end in range(begin, count + 1):
            cost -= 2 * course.piece[pieces + end]
            whole = cost + work.rest[_move((begin == 0) * FROM_NEAR + (end == count) * TO_FAR, 0, 0)]
            work.by_end[end], longer = whole, min(longer, whole)
            cost += prize[first + end] if end < count else 0.0
        for at in range(begin):
            work.bounds[first + at, 0] = min(work.bounds[first + at, 0], longer)
        shorter, longer = np.inf, np.inf
        for at in range(begin, count):
            shorter, longer = min(shorter, work.by_end[at]), min(longer, work.by_end[count + begin - at])
            work.bounds[first + at, 0] = min(work.bounds[first + at, 0], shorter)
            mirrored = first + count + begin - at - 1
            work.bounds[mirrored, 1] = min(work.bounds[mirrored, 1], longer)
