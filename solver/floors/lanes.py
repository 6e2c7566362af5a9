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
    """A floor's lanes. Each is a row of marks, one at each junction on it, in rising position."""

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
        ends = {(int(lane), position) for lane, *both in stretches for position in both}
        fresh = sorted((lane, position) for lane, position in ends if position not in self.position[self.marks(lane)])
        lanes = self._with_marks(fresh) if fresh else self
        onward = lanes.onward.copy()
        for lane, low, high in stretches:
            marks = lanes.marks(lane)
            onward[marks][(low <= lanes.position[marks]) & (lanes.position[marks] < high)] = np.inf
        return lanes._replace(onward=onward)

    def _with_marks(self, places: list[Place]) -> "Lanes":
        """The same lanes with a mark at each place. The places are sorted, and none has a mark yet."""
        at = np.array([self.first[lane] + np.searchsorted(self.position[self.marks(lane)], y) for lane, y in places])
        position = np.insert(self.position, at, [y for _, y in places])
        # Each piece of a stretch that is cut gets its share of the walk.
        onward, old = np.insert(self.onward, at, 0), np.insert(np.arange(len(self.position)), at, at - 1)
        cut = np.flatnonzero(np.isin(old, at - 1))
        onward[cut] = self.onward[old[cut]] * np.diff(position)[cut] / np.diff(self.position)[old[cut]]
        return self._replace(
            first=self.first + np.searchsorted([lane for lane, _ in places], np.arange(len(self.first))),
            position=position,
            junction=np.insert(self.junction, at, len(self.xy) + np.arange(len(at))),
            onward=onward,
            xy=np.vstack([self.xy, [self.point(*place) for place in places]]),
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
