"""The transition tables of Dunn, Charkhgard, Eshragh and Stojanovski, with the corrections marked.

A class gives the degree of the back junction, then of the front junction (0, Even or Uneven), then the number
of components. docs/algorithms.md explains each correction.
"""

from enum import IntEnum

import numpy as np

from ...jit import Ints


class Class(IntEnum):
    UU1C = 0
    E01C = 1
    OE1C = 2  # 0E1C: a name cannot start with a zero.
    EE1C = 3
    EE2C = 4
    OO0C = 5  # 000C: the tour has not begun.
    OO1C = 6  # 001C: the tour is closed.


class AisleMove(IntEnum):
    ONE_PASS = 0
    TOP = 1
    BOTTOM = 2
    GAP = 3
    TWO_PASS = 4
    NONE = 5


class CrossMove(IntEnum):
    ONE_EACH = 0  # 11
    TWO_BACK = 1  # 20
    TWO_FRONT = 2  # 02
    TWO_EACH = 3  # 22, and 22* where the aisle move is 2pass
    NEITHER = 4  # 00


Table = dict[Class, list[tuple[CrossMove | None, AisleMove | None, Class]]]

# The paper's combined table. From each class: (cross-aisle move, the aisle move it forces, the next class).
MODIFIED: Table = {
    Class.UU1C: [
        (CrossMove.ONE_EACH, AisleMove.GAP, Class.UU1C),
        (CrossMove.TWO_BACK, AisleMove.ONE_PASS, Class.E01C),
        (CrossMove.TWO_FRONT, AisleMove.ONE_PASS, Class.OE1C),
        (CrossMove.TWO_EACH, AisleMove.ONE_PASS, Class.EE1C),
        (CrossMove.NEITHER, AisleMove.ONE_PASS, Class.OO1C),
    ],
    Class.E01C: [
        (CrossMove.ONE_EACH, AisleMove.ONE_PASS, Class.UU1C),
        (CrossMove.TWO_BACK, AisleMove.TOP, Class.E01C),
        (CrossMove.TWO_FRONT, AisleMove.TWO_PASS, Class.OE1C),
        (CrossMove.TWO_EACH, AisleMove.GAP, Class.EE2C),
        (CrossMove.TWO_EACH, AisleMove.TWO_PASS, Class.EE1C),
        (CrossMove.NEITHER, AisleMove.TOP, Class.OO1C),
    ],
    Class.OE1C: [
        (CrossMove.ONE_EACH, AisleMove.ONE_PASS, Class.UU1C),
        (CrossMove.TWO_BACK, AisleMove.TWO_PASS, Class.E01C),
        (CrossMove.TWO_FRONT, AisleMove.BOTTOM, Class.OE1C),
        (CrossMove.TWO_EACH, AisleMove.GAP, Class.EE2C),
        (CrossMove.TWO_EACH, AisleMove.TWO_PASS, Class.EE1C),
        (CrossMove.NEITHER, AisleMove.BOTTOM, Class.OO1C),
    ],
    Class.EE1C: [
        (CrossMove.ONE_EACH, AisleMove.ONE_PASS, Class.UU1C),
        (CrossMove.TWO_BACK, AisleMove.GAP, Class.E01C),
        (CrossMove.TWO_FRONT, AisleMove.GAP, Class.OE1C),
        (CrossMove.TWO_EACH, AisleMove.GAP, Class.EE1C),
        (CrossMove.NEITHER, AisleMove.GAP, Class.OO1C),
    ],
    Class.EE2C: [
        (CrossMove.ONE_EACH, AisleMove.ONE_PASS, Class.UU1C),
        (CrossMove.TWO_BACK, AisleMove.TWO_PASS, Class.E01C),
        (CrossMove.TWO_FRONT, AisleMove.TWO_PASS, Class.OE1C),
        (CrossMove.TWO_EACH, AisleMove.GAP, Class.EE2C),
        (CrossMove.TWO_EACH, AisleMove.TWO_PASS, Class.EE1C),
        (CrossMove.NEITHER, AisleMove.TWO_PASS, Class.OO1C),
    ],
    Class.OO0C: [
        (CrossMove.ONE_EACH, AisleMove.ONE_PASS, Class.UU1C),
        (CrossMove.TWO_BACK, AisleMove.TOP, Class.E01C),
        (CrossMove.TWO_FRONT, AisleMove.BOTTOM, Class.OE1C),
        (CrossMove.TWO_EACH, AisleMove.GAP, Class.EE2C),
        (CrossMove.TWO_EACH, AisleMove.TWO_PASS, Class.EE1C),
        (CrossMove.NEITHER, AisleMove.BOTTOM, Class.OO1C),
        (CrossMove.NEITHER, AisleMove.TOP, Class.OO1C),  # Added: the depot may be at the back.
        (CrossMove.NEITHER, AisleMove.NONE, Class.OO0C),  # Added: the tour may begin further right.
    ],
    Class.OO1C: [
        (CrossMove.NEITHER, AisleMove.NONE, Class.OO1C),  # Printed as 000C.
    ],
}

# On a rectangular block some shortest tour walks no aisle twice from end to end.
RECTANGULAR: Table = {
    source: [row for row in rows if row[1] is not AisleMove.TWO_PASS] for source, rows in MODIFIED.items()
}

# The appendix: Ratliff and Rosenthal's two tables, with the moves as columns.
UU1C, E01C, OE1C, EE1C, EE2C, OO0C, OO1C = Class
# fmt: off
_AFTER_AISLE = {
    #      1pass top   bottom gap  2pass none
    UU1C: (EE1C, UU1C, UU1C, UU1C, UU1C, UU1C),
    E01C: (UU1C, E01C, EE2C, EE2C, EE1C, E01C),
    OE1C: (UU1C, EE2C, OE1C, EE2C, EE1C, OE1C),
    EE1C: (UU1C, EE1C, EE1C, EE1C, EE1C, EE1C),
    EE2C: (UU1C, EE2C, EE2C, EE2C, EE1C, EE2C),  # The last is printed as EE1C.
    OO0C: (UU1C, E01C, OE1C, EE2C, EE1C, OO0C),
    OO1C: (None, None, None, None, None, OO1C),
}
_AFTER_CROSS = {
    #      11    20    02    22    00
    UU1C: (UU1C, None, None, None, None),
    E01C: (None, E01C, None, EE2C, OO1C),
    OE1C: (None, None, OE1C, EE2C, OO1C),
    EE1C: (None, E01C, OE1C, EE1C, OO1C),
    EE2C: (None, None, None, EE2C, None),
    OO0C: (None, None, None, None, OO0C),  # Printed as 001C.
    OO1C: (None, None, None, None, OO1C),
}
# fmt: on
ORIGINAL_AISLE: Table = {
    source: [(None, move, to) for move, to in zip(AisleMove, row, strict=True) if to is not None]
    for source, row in _AFTER_AISLE.items()
}
ORIGINAL_CROSS: Table = {
    source: [(move, None, to) for move, to in zip(CrossMove, row, strict=True) if to is not None]
    for source, row in _AFTER_CROSS.items()
}

ABSENT = -1
MOST_WAYS_IN = 10


def ways_into(table: Table) -> Ints:
    """A table as the kernels read it: for each class, the (source, cross, aisle) rows that lead to it."""
    ways = np.full((len(Class), MOST_WAYS_IN, 3), ABSENT)
    for target in Class:
        rows = [
            (source, ABSENT if cross is None else cross, ABSENT if aisle is None else aisle)
            for source, moves in table.items()
            for cross, aisle, to in moves
            if to is target
        ]
        ways[target, : len(rows)] = rows
    return ways
