"""Centre lines through the floor cells of a grid. A line may lie between two cells, so positions may be halves."""

import math
from bisect import bisect
from collections import Counter, deque
from collections.abc import Callable
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from .survey import CentreLine, X, Y

Cell = tuple[int, int]
Track = tuple[int, float]  # An axis, and a position on the other.
Key = tuple[Track, tuple[int, int]]  # A line: its track, and its first and last cell.

_WIDE = 2  # Floor that is over so many times the usual aisle's width is open space, and no aisle.


class Corridors:
    """The centre lines of a grid's aisles and cross-aisles.

    Lines are laid on tracks: straight paths across the whole grid. Each line runs as far as its cells are free,
    and is later cut back to what is of use.
    """

    def __init__(self, free: NDArray[np.bool_]) -> None:
        self._free = free
        self._runs: dict[Track, list[tuple[int, int]]] = {}
        self._laid: dict[Key, set[float]] = {}  # With the positions that it must reach.
        self._usual = 1

    def _line_of_cells(self, axis: int, at: float) -> NDArray[np.bool_]:
        cells = self._free if axis == Y else self._free.T
        return cells[math.floor(at)] & cells[math.ceil(at)]

    def _run_at(self, track: Track, position: float) -> tuple[int, int] | None:
        """The first and last free cell of the run that takes in a position."""
        if track not in self._runs:
            edges = np.flatnonzero(np.diff(self._line_of_cells(*track), prepend=False, append=False)).tolist()
            self._runs[track] = [(low, high - 1) for low, high in zip(edges[::2], edges[1::2], strict=True)]
        runs = self._runs[track]
        at = bisect(runs, (position, math.inf)) - 1
        return runs[at] if at >= 0 and position <= runs[at][1] else None

    def _lay(self, track: Track, position: float, must_reach: bool) -> None:
        if run := self._run_at(track, position):
            self._laid.setdefault((track, run), set()).update([position] * must_reach)

    def _width(self, cell: Cell, axis: int, side: int) -> int:
        """Return the width of the floor that an obstacle's cell looks out on."""
        run = self._run_at((1 - axis, cell[axis]), cell[1 - axis] + side)
        return run[1] - run[0] + 1 if run else 0

    def _track_before(self, cell: Cell, axis: int, side: int) -> Track:
        width = self._width(cell, axis, side)
        return axis, cell[1 - axis] + side * (1 + (width if width <= _WIDE * self._usual + 1 else self._usual)) / 2

    def add_aisles(self, faces: dict[Cell, tuple[int, int]]) -> dict[Cell, Track]:
        """Lay the aisles and return each bay's track. A pillar or short rack opposite does not bend an aisle."""
        self._usual = Counter(self._width(cell, *face) for cell, face in faces.items()).most_common(1)[0][0]
        own = {cell: self._track_before(cell, *face) for cell, face in faces.items()}
        votes, tracks = Counter(own.values()), {}
        by_face: dict[tuple[int, int, int], set[Track]] = {}
        for cell, (axis, side) in faces.items():
            by_face.setdefault((axis, side, cell[1 - axis]), set()).add(own[cell])
        for cell, (axis, side) in faces.items():
            width = self._width(cell, axis, side)
            choices = [each for each in by_face[axis, side, cell[1 - axis]] if abs(each[1] - cell[1 - axis]) <= width]
            tracks[cell] = max(choices, key=lambda each: (votes[each], -each[1]))
            self._lay(tracks[cell], cell[axis], must_reach=True)
        self._add_ways_round(faces)
        return tracks

    def _add_ways_round(self, faces: dict[Cell, tuple[int, int]]) -> None:
        """Lay the cross-aisles: a line past each end of each rack."""
        for cell, (axis, _) in faces.items():
            for side in (-1, 1):
                if self._width(cell, 1 - axis, side):
                    self._lay(self._shared(cell, 1 - axis, side), cell[1 - axis], must_reach=False)

    def _shared(self, cell: Cell, axis: int, side: int) -> Track:
        """Choose a track past an obstacle. One that is laid already in the same gap will do."""
        own, reach = self._track_before(cell, axis, side), self._width(cell, axis, side)
        for halves in sorted(
            range(2, 2 * min(reach, _WIDE * self._usual + 1) + 1),
            key=lambda each: abs(cell[1 - axis] + side * each / 2 - own[1]),
        ):
            track = axis, cell[1 - axis] + side * halves / 2
            if (track, self._run_at(track, cell[axis])) in self._laid:
                return track
        return own

    def connect(self, depots: list[Cell]) -> None:
        """Lay lines through doors, past pillars and to the depot, and then between any parts that are still apart."""
        for door, axis in self._doors():
            self._lay((axis, door[1 - axis]), door[axis], must_reach=False)
        for depot in depots:
            if not self._joins_a_line(depot):
                for axis in (X, Y):
                    self._lay((axis, depot[1 - axis]), depot[axis], must_reach=True)
        while self._join_parts():
            pass

    def _doors(self) -> list[tuple[tuple[float, float], int]]:
        """The middle of each narrow place that no line passes, with the axis that leads through it."""
        doors: list[tuple[tuple[float, float], int]] = []
        for axis in (X, Y):
            laid = sorted((track[1], run) for track, run in self._laid if track[0] == axis)
            for position in range(1, self._free.shape[axis] - 1):
                self._run_at((1 - axis, position), 0)
                passing = [at for at, run in laid if run[0] <= position <= run[1]]
                for low, high in self._runs[1 - axis, position]:
                    at = bisect(passing, low - 0.25)
                    if high - low <= _WIDE * self._usual and not (at < len(passing) and passing[at] <= high):
                        middle = (low + high) / 2
                        run = self._run_at((axis, middle), position)
                        if run and run[0] < position < run[1]:
                            doors.append(((position, middle) if axis == X else (middle, position), axis))
        return doors

    def _joins_a_line(self, cell: Cell) -> bool:
        """Make a line reach the cell, if one passes within half an aisle of it. At a crossing none need be longer."""
        passing = [key for key in self._laid if self._passes(key, cell)]
        if len({axis for (axis, _), _ in passing}) == 1:
            self._laid[passing[0]].add(cell[passing[0][0][0]])
        return bool(passing)

    def _passes(self, key: Key, cell: Cell) -> bool:
        (axis, at), (low, high) = key
        across = self._run_at((1 - axis, cell[axis]), cell[1 - axis])
        is_near = low <= cell[axis] <= high and abs(at - cell[1 - axis]) <= self._usual / 2
        return is_near and across is not None and across[0] <= at <= across[1]

    def _cells_of(self, key: Key) -> list[Cell]:
        (axis, at), (low, high) = key
        return [(each, math.floor(at)) if axis == X else (math.floor(at), each) for each in range(low, high + 1)]

    def _crossings(self) -> dict[Key, list[Key]]:
        keys = list(self._laid)
        found: dict[Key, list[Key]] = {key: [] for key in keys}
        for one in (key for key in keys if key[0][0] == X):
            for other in (key for key in keys if key[0][0] == Y):
                if one[1][0] <= other[0][1] <= one[1][1] and other[1][0] <= one[0][1] <= other[1][1]:
                    found[one].append(other)
                    found[other].append(one)
        return found

    def _join_parts(self) -> bool:
        """Join the first line's part to the nearest other part that has a bay, by the shortest way over the floor."""
        crossings = self._crossings()
        part, pending = {next(iter(crossings))}, [next(iter(crossings))]
        while pending:
            fresh = set(crossings[pending.pop()]) - part
            part |= fresh
            pending += fresh
        goals = {cell for key in crossings.keys() - part if self._laid[key] for cell in self._cells_of(key)}
        came_from: dict[Cell, Cell | None] = {cell: None for key in sorted(part) for cell in self._cells_of(key)}
        queue = deque(came_from if goals else ())
        while queue:
            here = queue.popleft()
            if here in goals:
                before = len(self._laid)
                path = [here]
                while previous := came_from[path[-1]]:
                    path.append(previous)
                axes = [int(one[X] == other[X]) for one, other in pairwise(path)]
                for cell, axis in [
                    *zip(path, axes, strict=False),
                    *((end, axis) for end in (path[0], path[-1]) for axis in (X, Y)),
                ]:
                    self._lay((axis, cell[1 - axis]), cell[axis], must_reach=False)
                return len(self._laid) > before
            for there in ((here[X] + dx, here[Y] + dy) for dx, dy in ((1, 0), (-1, 0), (0, 1), (0, -1))):
                if (
                    there not in came_from
                    and 0 <= there[X] < self._free.shape[X]
                    and 0 <= there[Y] < self._free.shape[Y]
                    and self._free[there]
                ):
                    came_from[there] = here
                    queue.append(there)
        return False

    def lines(self) -> tuple[list[CentreLine], Callable[[int, float, float], int]]:
        """Return the finished lines, and a function that finds a bay's line.

        They are cut back to their bays and crossings, and those that lead nowhere are dropped.
        """
        crossings = self._crossings()
        while idle := [key for key, others in crossings.items() if not self._laid[key] and len(others) < 2]:
            crossings = {
                key: [each for each in others if each not in idle]
                for key, others in crossings.items()
                if key not in idle
            }
        lines: list[CentreLine] = []
        index = {}
        for key in sorted(crossings):
            reached = [*self._laid[key], *(track[1] for track, _ in crossings[key])]
            low, high = min(reached), max(reached)
            index[key] = len(lines)
            lines.append(CentreLine(*key[0], low, high if high > low else high + 0.25))
        return lines, lambda axis, at, position: index[(axis, at), self._run_at((axis, at), position) or (0, 0)]
