"""Any floor as a network of lanes. A lane is an aisle or a cross-aisle, and a place is a lane and a position."""

from typing import NamedTuple

import numpy as np

from .jit import Floats, Ints

DECIMALS = 9  # Sums of coordinates are rounded to this, so that 0.1 + 0.2 meets 0.3.
BOTH_WAYS, FORWARD, BACKWARD = 0, 1, -1

Place = tuple[int, float]


class Lanes(NamedTuple):
    """Each lane is a row of marks, one at each junction on it, in rising position."""

    first: Ints  # A lane's marks are first[lane] to first[lane + 1].
    way: Ints  # By lane.
    position: Floats  # By mark.
    junction: Ints
    onward: Floats  # The walk to the lane's next mark; infinite where there is none.
    xy: Floats  # By junction.

    def marks(self, lane: int) -> slice:
        return slice(self.first[lane], self.first[lane + 1])

    def point(self, lane: int, position: float) -> tuple[float, float]:
        marks = self.marks(lane)
        x, y = (np.interp(position, self.position[marks], axis) for axis in self.xy[self.junction[marks]].T)
        return round(float(x), DECIMALS), round(float(y), DECIMALS)


class Terminal(NamedTuple):
    """Where a walk starts or ends. `extra` is its offset, plus the way to it where it lies beside the aisles."""

    lane: int
    position: float
    extra: float
    x: float
    y: float


TERMINAL = np.dtype([("lane", "i8"), ("position", "f8"), ("extra", "f8"), ("x", "f8"), ("y", "f8")])


class Misplaced(Exception):
    """A point that is not on the floor. The text says why."""
