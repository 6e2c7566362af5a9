"""How a partial tour hangs together, and what an aisle and a crossing make of that."""

from enum import IntEnum

import numpy as np


class Connection(IntEnum):
    """Which of the two junctions at its right edge a partial tour takes in."""

    JOINED = 0  # Both, in one piece.
    APART = 1  # Both, in two pieces.
    FRONT = 2
    BACK = 3
    NOT_BEGUN = 4
    CLOSED = 5


class AisleWalk(IntEnum):
    """Which of its ends the walks in an aisle touch. The first four are bits: 1 for the front, 2 for the back."""

    NONE = 0
    BOTTOM = 1
    TOP = 2
    GAP = 3
    THROUGH = 4
    ALONE = 5  # The whole walk lies inside this aisle.


NEVER = -1
JOINED, APART, FRONT, BACK, NOT_BEGUN, CLOSED = map(int, Connection)
# fmt: off
AFTER_AISLE = np.array([
    # none      bottom  top     gap     through alone
    [JOINED,    JOINED, JOINED, JOINED, JOINED, NEVER],   # JOINED
    [APART,     APART,  APART,  APART,  JOINED, NEVER],   # APART
    [FRONT,     FRONT,  APART,  APART,  JOINED, NEVER],   # FRONT
    [BACK,      APART,  BACK,   APART,  JOINED, NEVER],   # BACK
    [NOT_BEGUN, FRONT,  BACK,   APART,  JOINED, CLOSED],  # NOT_BEGUN
    [CLOSED,    NEVER,  NEVER,  NEVER,  NEVER,  NEVER],   # CLOSED
])
# By the cross-aisles that are walked to the next aisle.
AFTER_CROSSING = np.array([
    # neither   front  back   both
    [CLOSED,    FRONT, BACK,  JOINED],  # JOINED
    [NEVER,     NEVER, NEVER, APART],   # APART
    [CLOSED,    FRONT, NEVER, NEVER],   # FRONT
    [CLOSED,    NEVER, BACK,  NEVER],   # BACK
    [NOT_BEGUN, NEVER, NEVER, NEVER],   # NOT_BEGUN
    [CLOSED,    NEVER, NEVER, NEVER],   # CLOSED
])
# fmt: on
