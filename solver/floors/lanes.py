"""Any floor as a network of lanes. A lane is an aisle, cross-aisle or passage; a place is a lane and a position."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..jit import Floats, Ints

DECIMALS = 9  # Sums of coordinates are rounded to this, so that 0.1 + 0.2 meets 0.3.
BOTH_WAYS, FORWARD, BACKWARD = 0, 1, -1

Place = tuple[int, float]
Stretch = tuple[int, float, float]  # A lane, and the lower and higher position.


class Lanes(NamedTuple):
    """Each lane is a row of marks, one at each junction on it, in rising position."""

    first: Ints  # A lane's marks are first[lane] to first[lane + 1].
    way: Ints  # By lane.
    position: Floats  # By mark.
    junction: Ints
    onward: Floats  # The walk to the lane's next mark; infinite where there is none, or the way is closed.
    xy: Floats  # By junction.

    def marks(self, lane: int) -> slice:
        return slice(self.first[lane], self.first[lane + 1])

    def span(self, lane: int) -> tuple[float, float]:
        return float(self.position[self.first[lane]]), float(self.position[self.first[lane + 1] - 1])

    def point(self, lane: int, position: float) -> tuple[float, float]:
        marks = self.marks(lane)
        x, y = (np.interp(position, self.position[marks], axis) for axis in self.xy[self.junction[marks]].T)
        return round(float(x), DECIMALS), round(float(y), DECIMALS)

    def closed(self, stretches: Sequence[Stretch]) -> "Lanes":
        """The same lanes with a junction at each end of each stretch, and no way between."""
        lanes = self
        for lane, *ends in stretches:
            for position in ends:
                lanes = lanes._with_mark(int(lane), position)
        onward = lanes.onward.copy()
        for lane, low, high in stretches:
            marks = lanes.marks(lane)
            onward[marks][(low <= lanes.position[marks]) & (lanes.position[marks] < high)] = np.inf
        return lanes._replace(onward=onward)

    def _with_mark(self, lane: int, position: float) -> "Lanes":
        at = self.first[lane] + np.searchsorted(self.position[self.marks(lane)], position)
        if self.position[at] == position:
            return self
        rest = self.onward[at - 1] * (self.position[at] - position) / (self.position[at] - self.position[at - 1])
        onward = np.insert(self.onward, at, rest)
        onward[at - 1] -= rest
        return self._replace(
            first=self.first + (np.arange(len(self.first)) > lane),
            position=np.insert(self.position, at, position),
            junction=np.insert(self.junction, at, len(self.xy)),
            onward=onward,
            xy=np.vstack([self.xy, self.point(lane, position)]),
        )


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
