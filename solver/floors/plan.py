"""A floor as a drawing needs it."""

from typing import NamedTuple

import numpy as np

from ..jit import Floats
from .floor import Floor


class Way(NamedTuple):
    """An aisle, a cross-aisle or a passage."""

    name: str  # Empty for a cross-aisle.
    corners: Floats  # Rows of x and y.
    direction: int  # 1 or -1 where it is one-way, along or against its corners.
    racked: bool


class FloorPlan:
    def __init__(self, floor: Floor) -> None:
        self._lanes = lanes = floor.lanes
        self.parallel = floor.grid is not None
        self.unit = floor.unit
        self.junctions = lanes.xy
        self.depot = floor.depot.x, floor.depot.y
        self.closed = [self._corners(*stretch) for stretch in floor.closures]
        names, racked = dict(enumerate(floor.places.names)), _racked_lanes(floor)
        self.ways = [
            Way(names.get(lane, ""), self._corners(lane), direction, lane in racked)
            for lane, direction in enumerate(lanes.way.tolist())
        ]
        self.aisles = [way for way in self.ways if way.racked]

    def point(self, lane: int, position: float) -> tuple[float, float]:
        """The x and y of a place."""
        return self._lanes.point(lane, position)

    def _corners(self, lane: int, low: float = -np.inf, high: float = np.inf) -> Floats:
        marks = self._lanes.marks(lane)
        position = self._lanes.position[marks]
        return self._lanes.xy[self._lanes.junction[marks][(low <= position) & (position <= high)]]


def _racked_lanes(floor: Floor) -> set[int]:
    """On a free form, racks line the passages with codes or, failing that, those with no side turning."""
    places = floor.places
    if floor.grid:
        return set(range(len(places.names)))
    coded = {lane for lane, _ in places.table.values()} | set(places.rule.bays if places.rule else ())
    return coded or set(np.flatnonzero(np.diff(floor.lanes.first) == 2).tolist())
