"""A floor as a drawing needs it."""

from typing import NamedTuple

import numpy as np

from ..jit import Floats, Ints
from .floor import Floor


class Way(NamedTuple):
    """An aisle, a cross-aisle or a passage."""

    name: str  # Empty for a cross-aisle.
    corners: Floats  # Rows of x and y.
    direction: int  # 1 or -1 where it is one-way, along or against its corners.
    racked: bool
    zone: str
    pieces: list[Floats]  # The corners of each run that can be walked.
    storey: int | None  # None where it leads from one to another.


def with_storeys_apart(floor: Floor) -> Floor:
    """The same floor with its storeys side by side, the lowest on the left."""
    return floor.memo(_storeys_apart) if len(set(floor.storeys.tolist())) > 1 else floor


def _storeys_apart(floor: Floor) -> Floor:
    xy, storey, edge = floor.lanes.xy.copy(), _storeys(floor), None
    gap = float(np.ptp(xy, axis=0).max()) / 5
    for each in np.unique(storey).tolist():
        own = storey == each
        xy[own, 0] += 0 if edge is None else edge + gap - xy[own, 0].min()
        edge = xy[own, 0].max()
    return floor.with_junctions_at(xy)


def _storeys(floor: Floor) -> Ints:
    """Each junction's storey. One that a closure has added is on the storey of the junction before it."""
    storey = np.zeros(len(floor.lanes.xy), np.int64)
    storey[: len(floor.storeys)] = floor.storeys
    for mark in np.flatnonzero(floor.lanes.junction >= len(floor.storeys)).tolist() if len(floor.storeys) else ():
        storey[floor.lanes.junction[mark]] = storey[floor.lanes.junction[mark - 1]]
    return storey


class FloorPlan:
    def __init__(self, floor: Floor) -> None:
        floor = with_storeys_apart(floor)
        self._lanes = lanes = floor.lanes
        self.parallel = floor.grid is not None
        self.unit = floor.unit
        self.junctions = lanes.xy
        self.depot, self.end = (floor.depot.x, floor.depot.y), (floor.end.x, floor.end.y)
        self.closed = [self._corners(*stretch) for stretch in floor.closures]
        names, self._bins, storeys = dict(enumerate(floor.places.names)), bins_by_lane(floor), _storeys(floor)
        racked = _racked_lanes(floor, set(self._bins))
        self.ways = []
        for lane, direction in enumerate(lanes.way.tolist()):
            own = set(storeys[lanes.junction[lanes.marks(lane)]].tolist())
            storey, zone, pieces = own.pop() if len(own) == 1 else None, floor.zones.get(lane, ""), self._pieces(lane)
            self.ways.append(
                Way(names.get(lane, ""), self._corners(lane), direction, lane in racked, zone, pieces, storey)
            )
        self.aisles = [way for way in self.ways if way.racked]
        self.racks = [run for lane in sorted(racked) for run in self._racks(lane)]

    def point(self, lane: int, position: float) -> tuple[float, float]:
        """The x and y of a place."""
        return self._lanes.point(lane, position)

    def _corners(self, lane: int, low: float = -np.inf, high: float = np.inf) -> Floats:
        marks = self._lanes.marks(lane)
        position = self._lanes.position[marks]
        return self._lanes.xy[self._lanes.junction[marks][(low <= position) & (position <= high)]]

    def _pieces(self, lane: int) -> list[Floats]:
        breaks = np.flatnonzero(np.isinf(self._lanes.onward[self._lanes.marks(lane)]))[:-1] + 1
        corners = self._corners(lane)
        return [piece for piece in np.split(corners, breaks) if len(piece) > 1] if len(breaks) else [corners]

    def _racks(self, lane: int) -> list[Floats]:
        """The runs of an aisle that racks line: all but a stretch that the layout closes and that has no bin."""
        marks, bins = self._lanes.marks(lane), self._bins.get(lane)
        corners, position = self._corners(lane), self._lanes.position[marks]
        closed = np.isinf(self._lanes.onward[marks])[:-1]
        if bins is None or not closed.any():
            return [corners]
        empty = closed & (np.diff(np.searchsorted(bins, position)) == 0) & (np.diff(position) > np.ptp(position) / 20)
        return [run for run in np.split(corners, np.flatnonzero(empty) + 1) if len(run) > 1]


def bins_by_lane(floor: Floor) -> dict[int, Floats]:
    """The positions at which the layout knows of a bin, in rising order."""
    positions: dict[int, set[float]] = {}
    for lane, y in floor.places.table.values():
        positions.setdefault(lane, set()).add(y)
    shared: dict[int, Floats] = {}  # Thousands of aisles may have the same bays.
    bins = {lane: np.array(sorted(own)) for lane, own in positions.items()}
    for lane, bays in floor.places.rule.bays.items() if floor.places.rule else ():
        if id(bays) not in shared:
            every = np.unique(list(bays.values()))
            shared[id(bays)] = every[np.unique(np.linspace(0, len(every) - 1, 200).astype(int))]
        bins[lane] = np.union1d(bins[lane], shared[id(bays)]) if lane in bins else shared[id(bays)]
    return bins


def _racked_lanes(floor: Floor, with_bins: set[int]) -> set[int]:
    """The lanes that are drawn with racks.

    On a free form, racks line the passages with codes or, failing that, those with no side turning.
    """
    if floor.grid:
        every = set(range(len(floor.places.names)))
        # A few listed exceptions say nothing of the other aisles.
        return with_bins if 2 * len(with_bins) > len(every) and floor.closures else every
    return with_bins or set(np.flatnonzero(np.diff(floor.lanes.first) == 2).tolist())
