"""The states of the frontier program and the transitions between them, generated for each number of cross-aisles.

The frontier has one junction on each cross-aisle. A state gives each junction's component, 0 where the walk has not
touched it, and whether its degree is odd. A column of h junctions takes 2h - 1 steps: its h - 1 stretches of aisle,
then its h stretches of cross-aisle, each of which retires a junction in favour of the next column's.

Any other floor can be swept in the same two kinds of step, if it never needs more slots than that for its frontier.
"""

import functools
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...jit import Ints, inlined, inner, kernel
from ...wave import bounds_of

# A move is what one stretch adds: a degree at each of its ends, and whether it joins the two.
ZERO, ODD, EVEN = range(3)
JOINS = 9  # move = 3 * near end + far end, plus this where it joins them.
NOTHING = 0
ALONE = 2 * JOINS  # The whole walk stays inside the stretch.
MOVES = ALONE + 1

# Which moves leave a state as it is depends only on which ends of the stretch it touches, and whether it joins them.
KINDS = 5
HALF = 16  # Bits for a state's number.

RESTART = -1  # In place of a slot: one zone's walk is done, and the next zone's begins. This is phase 0.

EMPTY, DONE, _INVALID = 0, 1 << 60, -1
_BITS, _COMPONENT, _ODD = 5, 15, 16
_FRESH = 14  # Labels from here on are free in any canonical state.


class Transitions(NamedTuple):
    """The table that the frontier program steps through.

    States are numbered so that EMPTY is the first and DONE the last.

    Most moves leave most states as they are. Those are kept apart from the pairs, since one sweep serves them all.
    """

    states: int
    first: Ints  # The pairs for a step and move begin at first[step * MOVES + move], in rising order.
    pairs: NDArray[np.uint32]  # The target in the upper half, and the source in the lower.
    kind: NDArray[np.uint8]  # By step and state.
    staying_moves: Ints  # By step and kind: a bit for each move that leaves such a state as it is.


@functools.cache
def transitions(rows: int, open_walk: bool, any_order: bool = False) -> Transitions:
    """Generate the table for so many cross-aisles.

    An open walk has an odd degree at its start and at its end, so up to two components may be odd.

    The phases are the steps of a column, in turn. With `any_order`, they are those that `phase_of` numbers.
    """
    phases = [(row, row + 1) for row in range(rows - 1)] + [(row, rows) for row in range(rows)]
    if any_order:
        phases = [(RESTART, RESTART)] + [
            (near, far if near < far else rows) for far in range(rows) for near in range(far + 1)
        ]
    steps, moves = len(phases), [move for move in range(MOVES) if _is_possible(move, open_walk)]

    def after(codes: Ints, step: int, move: int) -> Ints:
        following = np.empty_like(codes)
        _advance_all(codes, rows, *phases[step], move, following)
        return following

    # The states that each phase may meet. In any order, that is all of them.
    turns = [range(steps)] if any_order else [range(step, step + 1) for step in range(steps)]
    before = [np.empty(0, np.int64)] * len(turns)
    fresh, turn = np.array([EMPTY]), 0
    while len(fresh):
        before[turn] = np.union1d(before[turn], fresh)
        reached = np.unique(np.concatenate([after(fresh, step, move) for step in turns[turn] for move in moves]))
        turn = (turn + 1) % len(turns)
        fresh = np.setdiff1d(reached[reached != _INVALID], before[turn], assume_unique=True)
    codes, before = np.unique(np.concatenate(before)), before * (steps // len(turns))

    pairs, stays = [], np.zeros((steps, len(codes)), np.int64)
    for step, move in np.ndindex(steps, MOVES):
        sources = before[step] if move in moves else before[step][:0]
        targets = after(sources, step, move)
        stays[step, np.searchsorted(codes, sources[targets == sources])] |= 1 << move
        changed = (targets != _INVALID) & (targets != sources)
        source, target = np.searchsorted(codes, [sources[changed], targets[changed]])
        pairs.append(np.sort(target << HALF | source).astype(np.uint32))
    kind, staying_moves = np.empty(stays.shape, np.uint8), np.zeros((steps, KINDS), np.int64)
    for step in range(steps):
        distinct, kind[step] = np.unique(stays[step], return_inverse=True)
        staying_moves[step, range(len(distinct))] = distinct
    return Transitions(len(codes), bounds_of(list(map(len, pairs))), np.concatenate(pairs), kind, staying_moves)


def phase_of(near: int, far: int) -> int:
    """The phase of a step between two slots, the lower first.

    With both the same, the step retires the slot's junction.
    """
    return 1 + far * (far + 1) // 2 + near


def _is_possible(move: int, open_walk: bool) -> bool:
    joins, near, far = move // JOINS, move % JOINS // 3, move % 3
    if move == ALONE or (joins and ZERO in (near, far)):
        return move == ALONE
    return open_walk or ODD not in (near, far) or bool(joins and near == far)


@kernel
def _advance_all(codes: Ints, rows: int, near: int, far: int, move: int, following: Ints) -> None:
    for i in range(len(codes)):
        following[i] = _advance(codes[i], rows, near, far, move)


@inner
def _advance(code: int, rows: int, near: int, far: int, move: int) -> int:
    """The state after a move, or `_INVALID`."""
    if near == RESTART:
        return EMPTY if code == DONE and move == NOTHING else _INVALID
    if move == ALONE:
        return DONE if code == EMPTY else _INVALID
    if code == DONE:
        return DONE if move == NOTHING else _INVALID
    # A stretch of cross-aisle leads to a new junction, which waits in the spare slot above the frontier.
    along_aisle = far < rows
    if move >= JOINS and not along_aisle and not _slot(code, near):
        return _INVALID  # A dead end: nothing more will reach this junction, so the walk need not go there.
    code = _touched(code, near, move % JOINS // 3, _FRESH)
    code = _touched(code, far, move % 3, _FRESH + 1)
    if move >= JOINS:
        kept, merged = _slot(code, near) & _COMPONENT, _slot(code, far) & _COMPONENT
        for row in range(rows + 1):
            if _slot(code, row) & _COMPONENT == merged:
                code = _with_slot(code, row, _slot(code, row) & _ODD | kept)
    if along_aisle:
        return _canonical(code, rows)

    retired = _slot(code, near)
    code = _with_slot(_with_slot(code, near, _slot(code, far)), far, 0)
    if retired & _ODD:
        return _INVALID
    for row in range(rows):
        if not retired or _slot(code, row) & _COMPONENT == retired:
            return _canonical(code, rows)
    # Its component can grow no more, so it has to be the whole walk.
    return DONE if code == EMPTY else _INVALID


@inlined
def _slot(code: int, row: int) -> int:
    return code >> (_BITS * row) & (_ODD | _COMPONENT)


@inlined
def _with_slot(code: int, row: int, value: int) -> int:
    return code ^ (_slot(code, row) ^ value) << (_BITS * row)


@inlined
def _touched(code: int, row: int, degree: int, fresh: int) -> int:
    if degree == ZERO:
        return code
    return _with_slot(code, row, (_slot(code, row) or fresh) ^ (_ODD if degree == ODD else 0))


@inner
def _canonical(code: int, rows: int) -> int:
    """Number the components from the front, and refuse more than two odd ones."""
    renamed = components = odd = result = 0  # `renamed` holds four bits for each old label.
    for row in range(rows):
        value = _slot(code, row)
        old = value & _COMPONENT
        if old:
            if not renamed >> (4 * old) & _COMPONENT:
                components += 1
                renamed |= components << (4 * old)
            new = renamed >> (4 * old) & _COMPONENT
            odd ^= (value >> 4) << new
            result |= (value & _ODD | new) << (_BITS * row)
    odd &= odd - 1
    return _INVALID if odd & (odd - 1) else result
