"""Centre lines through the floor cells of a grid. A line may lie between two cells, so positions may be halves."""

import math
from bisect import bisect
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from itertools import pairwise, product

import numpy as np

from .survey import CentreLine, Mask, X, Y

Cell = tuple[int, int]
Track = tuple[int, float]  # An axis, and a position on the other.

_WIDE = 2  # Floor that is over so many times the usual aisle's width is open space, and no aisle.


class Corridors:
    """The centre lines of a grid's aisles and cross-aisles.

    Lines are laid on tracks: straight paths across the whole grid. Each line runs as far as its cells are free,
    and is later cut back to what is of use.
    """

    def __init__(self, free: Mask) -> None:
        self._free = free
        self._runs: dict[Track, list[tuple[int, int]]] = {}
        self._laid: dict[CentreLine, set[float]] = {}  # With the positions that it must reach.
        self._usual = 1

    def _runs_of(self, axis: int, at: float) -> list[tuple[int, int]]:
        """Return the first and last cell of each run of free cells on a track."""
        if (axis, at) not in self._runs:
            cells = self._free if axis == Y else self._free.T
            is_free = cells[math.floor(at)] & cells[math.ceil(at)]
            edges = np.flatnonzero(np.diff(is_free, prepend=False, append=False)).tolist()
            self._runs[axis, at] = [(low, high - 1) for low, high in zip(edges[::2], edges[1::2], strict=True)]
        return self._runs[axis, at]

    def _line_at(self, track: Track, position: float) -> CentreLine | None:
        """Return the line on a track that takes in a position, as far as its cells are free."""
        runs = self._runs_of(*track)
        at = bisect(runs, (position, math.inf)) - 1
        return CentreLine(*track, *runs[at]) if at >= 0 and position <= runs[at][1] else None

    def _lay(self, track: Track, position: float, must_reach: bool) -> CentreLine | None:
        if line := self._line_at(track, position):
            self._laid.setdefault(line, set()).update([position] * must_reach)
        return line

    def _width(self, cell: Cell, axis: int, side: int) -> int:
        """Return the width of the floor that an obstacle's cell looks out on."""
        across = self._line_at((1 - axis, cell[axis]), cell[1 - axis] + side)
        return int(across.high - across.low) + 1 if across else 0

    def _track_before(self, cell: Cell, axis: int, side: int) -> Track:
        width = self._width(cell, axis, side)
        return axis, cell[1 - axis] + side * (1 + (width if width <= _WIDE * self._usual + 1 else self._usual)) / 2

    def add_aisles(self, faces: dict[Cell, tuple[int, int]]) -> dict[Cell, CentreLine]:
        """Lay the aisles and return each bay's line. A pillar or short rack opposite does not bend an aisle."""
        self._usual = Counter(self._width(cell, *face) for cell, face in faces.items()).most_common(1)[0][0]
        own = {cell: self._track_before(cell, *face) for cell, face in faces.items()}
        votes, lines = Counter(own.values()), {}
        by_face: dict[tuple[int, int, int], set[Track]] = {}
        for cell, (axis, side) in faces.items():
            by_face.setdefault((axis, side, cell[1 - axis]), set()).add(own[cell])
        for cell, (axis, side) in faces.items():
            width = self._width(cell, axis, side)
            choices = [each for each in by_face[axis, side, cell[1 - axis]] if abs(each[1] - cell[1 - axis]) <= width]
            track = max(choices, key=lambda each: (votes[each], -each[1]))
            if line := self._lay(track, cell[axis], must_reach=True):
                lines[cell] = line
        self._add_ways_round(faces)
        return lines

    def _add_ways_round(self, faces: dict[Cell, tuple[int, int]]) -> None:
        """Lay the cross-aisles: a line past each end of each rack."""
        for cell, (axis, _) in faces.items():
            for side in (-1, 1):
                if self._width(cell, 1 - axis, side):
                    self._lay(self._shared(cell, 1 - axis, side), cell[1 - axis], must_reach=False)

    def _shared(self, cell: Cell, axis: int, side: int) -> Track:
        """Choose a track past an obstacle. One that is laid already in the same gap will do."""
        own, reach = self._track_before(cell, axis, side), self._width(cell, axis, side)
        halves = range(2, 2 * min(reach, _WIDE * self._usual + 1) + 1)
        for at in sorted((cell[1 - axis] + side * each / 2 for each in halves), key=lambda at: abs(at - own[1])):
            if self._line_at((axis, at), cell[axis]) in self._laid:
                return axis, at
        return own

    def connect(self, depots: list[Cell]) -> None:
        """Lay lines through doors, past pillars and to the depot, and then between any parts that are still apart."""
        for axis in (X, Y):
            for door in self._through_doors(axis):
                self._laid.setdefault(door, set())
        for depot in depots:
            if not self._joins_a_line(depot):
                for axis in (X, Y):
                    self._lay((axis, depot[1 - axis]), depot[axis], must_reach=True)
        while self._join_parts():
            pass

    def _through_doors(self, axis: int) -> Iterator[CentreLine]:
        """Yield a line along this axis through the middle of each narrow place that no line passes."""
        laid = sorted(line for line in self._laid if line.along == axis)
        for position in range(1, self._free.shape[axis] - 1):
            passing = [line.at for line in laid if line.low <= position <= line.high]
            for low, high in self._runs_of(1 - axis, position):
                at = bisect(passing, low - 0.25)
                if high - low <= _WIDE * self._usual and not (at < len(passing) and passing[at] <= high):
                    line = self._line_at((axis, (low + high) / 2), position)
                    if line and line.low < position < line.high:
                        yield line

    def _joins_a_line(self, cell: Cell) -> bool:
        """Make a line reach the cell, if one passes within half an aisle of it. At a crossing none need be longer."""
        passing = [line for line in self._laid if self._passes(line, cell)]
        if len({line.along for line in passing}) == 1:
            self._laid[passing[0]].add(cell[passing[0].along])
        return bool(passing)

    def _passes(self, line: CentreLine, cell: Cell) -> bool:
        ahead, aside = cell[line.along], cell[1 - line.along]
        across = self._line_at((1 - line.along, ahead), aside)
        is_near = line.low <= ahead <= line.high and abs(line.at - aside) <= self._usual / 2
        return is_near and across is not None and across.low <= line.at <= across.high

    def _crossings(self) -> dict[CentreLine, list[CentreLine]]:
        found: dict[CentreLine, list[CentreLine]] = {line: [] for line in self._laid}
        for one, other in product(*([line for line in found if line.along == axis] for axis in (X, Y))):
            if one.low <= other.at <= one.high and other.low <= one.at <= other.high:
                found[one].append(other)
                found[other].append(one)
        return found

    def _join_parts(self) -> bool:
        """Join the first line's part to the nearest other part that has a bay. Return whether that laid a line."""
        crossings = self._crossings()
        part, pending = {next(iter(crossings))}, [next(iter(crossings))]
        while pending:
            fresh = set(crossings[pending.pop()]) - part
            part |= fresh
            pending += fresh
        goals = set(_cells_of(line for line in crossings.keys() - part if self._laid[line]))
        path = self._shortest_way(_cells_of(sorted(part)), goals) if goals else []
        steps = [(one, Y if one[X] == other[X] else X) for one, other in pairwise(path)]
        for cell, axis in [*steps, *product(path[:1] + path[-1:], (X, Y))]:
            self._lay((axis, cell[1 - axis]), cell[axis], must_reach=False)
        return len(self._laid) > len(crossings)

    def _shortest_way(self, starts: Iterable[Cell], goals: set[Cell]) -> list[Cell]:
        """Return the cells from the nearest goal back to a start, or none if the floor does not join them."""
        came_from: dict[Cell, Cell | None] = dict.fromkeys(starts)
        queue, (width, depth) = deque(came_from), self._free.shape
        while queue:
            x, y = here = queue.popleft()
            if here in goals:
                path = [here]
                while previous := came_from[path[-1]]:
                    path.append(previous)
                return path
            for there in ((x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)):
                if there not in came_from and 0 <= there[X] < width and 0 <= there[Y] < depth and self._free[there]:
                    came_from[there] = here
                    queue.append(there)
        return []

    def cut_back(self) -> dict[CentreLine, CentreLine]:
        """Map each line to its part between its outermost bays and crossings. Dead ends with no bay are dropped."""
        crossings = self._crossings()
        while idle := [line for line, others in crossings.items() if not self._laid[line] and len(others) < 2]:
            for line in idle:
                for other in crossings.pop(line):
                    crossings[other].remove(line)
        lines = {}
        for line in sorted(crossings):
            reached = [*self._laid[line], *(other.at for other in crossings[line])]
            low, high = min(reached), max(reached)
            lines[line] = line._replace(low=low, high=high if high > low else high + 0.25)
        return lines


def _cells_of(lines: Iterable[CentreLine]) -> Iterator[Cell]:
    for line in lines:
        for position in range(int(line.low), int(line.high) + 1):
            yield (position, math.floor(line.at)) if line.along == X else (math.floor(line.at), position)
