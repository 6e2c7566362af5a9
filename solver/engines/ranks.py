"""Exact routes that keep ranks, from any engines that prove walks between a given start and end.

A rank's walk starts at the last pick of the rank before and ends at its own last pick, so the route is a shortest path
through those last picks. Most of its edges are never routed: two walks through the same picks differ by no more than
the way between their starts and between their ends, so each one that is routed bounds all the others.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..effort import Effort
from ..floors import walks
from ..floors.floor import Floor
from ..floors.lanes import TERMINAL
from ..floors.matrix import seconds_to_fill, walk_matrix
from ..jit import Flags, Floats, Ints, Records
from ..wave import Tours, Wave, bounds_of
from .interface import Engine

_MOST_PLACES = 3000
_MOST_CELLS_AT_ONCE = 2_000_000
_WALKS_A_ROUND = 24  # For each rank.
_WALKS_A_PLACE = 2.5  # About so many are routed in all.
_SECONDS_A_LIST, _SECONDS_A_RANK, _SECONDS_A_CELL = 1e-3, 4e-4, 1e-9
_PRECISION = 1e-9
_START, _END = 0, 1  # The first two places.


@dataclass(frozen=True)
class Ranks(Engine):
    """Proves routes with ranks, by routing each rank's walks with other engines.

    Its routes take the name of the engine that proves most of their parts.
    """

    seconds_without: Callable[[Floor, Wave], Floats]  # For lists with no ranks; infinite where there is no proof.
    route_without: Callable[[Floor, Wave, Effort], Tours]

    def fits(self, floor: Floor, wave: Wave) -> Flags | bool:
        return wave.sizes <= _MOST_PLACES

    def seconds(self, floor: Floor, wave: Wave) -> Floats:
        assert wave.rank is not None
        order, owner = wave.by_rank(np.arange(len(wave.lane))), wave.list_of_pick()
        heads = np.flatnonzero((np.diff(owner, prepend=-1) != 0) | (np.diff(wave.rank[order], prepend=0) != 0))
        start, end = wave.start[owner[heads]], wave.end[owner[heads]]
        end["lane"], end["position"] = wave.lane[order[heads]], wave.position[order[heads]]
        parts = replace(wave.regrouped(order, np.append(heads, len(order)), start, end), rank=None)
        sizes = parts.sizes.astype(np.float64)
        walking = _WALKS_A_PLACE * sizes * (self.seconds_without(floor, parts) + _SECONDS_A_CELL * sizes**2)
        by_rank = np.bincount(owner[heads], _SECONDS_A_RANK + np.where(sizes > 1, walking, 0), len(wave))
        return _SECONDS_A_LIST + by_rank + seconds_to_fill(floor, wave.sizes.astype(np.float64) + 2)

    def route(self, floor: Floor, wave: Wave, effort: Effort) -> Tours:
        tours = Tours.empty(wave, "network", optimal=True)
        for each in np.flatnonzero(wave.sizes).tolist():
            part, picks = wave.of_lists(np.array([each]))
            path = _Path(floor, part, effort)
            tours.optimal[each] = path.settle(lambda trials: self.route_without(floor, trials, effort), effort)
            tours.order[picks], tours.stages[each], tours.algorithm[each] = picks[path.order()], path.stages, path.name
        tours.length[:] = walks.lengths(floor, wave, tours.order, effort)
        return tours


class _Rank:
    """What is known of one rank's walks, from each place where the rank before may end to each of its own."""

    def __init__(self, picks: Ints, place: Ints, sources: Ints, targets: Ints, between: Floats) -> None:
        self.picks, self._place, self.sources, self.targets, self._between = picks, place, sources, targets, between
        sample = np.unique(place[picks])
        sample = sample[:: 1 + len(sample) * len(sources) * len(targets) // _MOST_CELLS_AT_ONCE]
        self.least = (between[np.ix_(sources, sample)].T[:, :, None] + between[np.ix_(sample, targets)][:, None]).max(0)
        self.orders = [picks]
        self.most = self._walked(picks[None])[0]
        self.best_order = np.zeros(self.most.shape, np.int64)

    def _walked(self, orders: Ints) -> Floats:
        places = self._place[orders]
        within = self._between[places[:, :-1], places[:, 1:]].sum(axis=1)
        before = self._between[self.sources, places[:, :1]] + within[:, None]
        return before[:, :, None] + self._between[places[:, -1:], self.targets][:, None]

    def learn(self, rows: Ints, columns: Ints, lengths: Floats, orders: Ints) -> None:
        """Tighten the bounds with the shortest walks between some sources and targets."""
        walked = self._walked(orders)
        shortest = walked.min(axis=0)
        self.best_order = np.where(shortest < self.most, len(self.orders) + walked.argmin(axis=0), self.best_order)
        self.most = np.minimum(self.most, shortest)
        self.orders += list(orders)
        possible = (
            np.where(lengths < np.inf, lengths, 0)[:, None] - self._between[self.sources[rows, None], self.sources]
        )
        bounds = possible[:, :, None] - self._between[self.targets, self.targets[columns, None]][:, None]
        self.least = np.maximum(self.least, bounds.max(axis=0))
        self.least[rows, columns] = self.most[rows, columns]

    def keep(self, rows: Flags, columns: Flags) -> None:
        if not (rows.all() and columns.all()):
            self.sources, self.targets, cells = self.sources[rows], self.targets[columns], np.ix_(rows, columns)
            self.least, self.most, self.best_order = self.least[cells], self.most[cells], self.best_order[cells]


class _Path:
    """The search for one list's shortest path through the last picks of its ranks."""

    def __init__(self, floor: Floor, wave: Wave, effort: Effort) -> None:
        assert wave.rank is not None
        places, place = np.unique(wave.lane + 1j * wave.position, return_inverse=True)
        self._wave, self._terminals = replace(wave, rank=None), np.zeros(len(places) + 2, TERMINAL)
        self._terminals[_START], self._terminals[_END] = wave.start[0], wave.end[0]
        self._terminals["lane"][2:], self._terminals["position"][2:] = places.real, places.imag
        between = walk_matrix(floor, self._terminals["lane"].copy(), self._terminals["position"].copy(), effort)
        # Each rank starts from an order that can be walked: a pick comes before those that it alone leads to.
        by_rank = np.lexsort((place, -np.isfinite(between).sum(axis=1)[place + 2], wave.rank))
        groups = np.split(by_rank, np.flatnonzero(np.diff(wave.rank[by_rank])) + 1)
        ends = [np.array([_START]), *(np.unique(place[picks]) + 2 for picks in groups[:-1]), np.array([_END])]
        self._ranks = [_Rank(picks, place + 2, ends[at], ends[at + 1], between) for at, picks in enumerate(groups)]
        self.stages, self.name = 0, "network"

    def settle(self, route: Callable[[Wave], Tours], effort: Effort) -> bool:
        """Route walks until none that is left could shorten the path. Returns whether that was reached in time."""
        is_proven = True
        while trials := self._open_walks():
            tours = route(self._as_wave(trials))
            self.stages, self.name = int(tours.stages.sum()) // len(tours.stages) * len(self._ranks), tours.algorithm[0]
            lists = picks = 0
            for rank, rows, columns in trials:
                size = len(rows) * len(rank.picks)
                orders = (tours.order[picks : picks + size] - picks).reshape(len(rows), -1) % len(rank.picks)
                rank.learn(rows, columns, tours.length[lists : lists + len(rows)], rank.picks[orders])
                lists, picks = lists + len(rows), picks + size
            effort.give_way()
            is_proven &= bool(tours.optimal.all())
            if not is_proven or effort.left_to_prove() < 0:
                return is_proven and not self._open_walks()
        return True

    def _open_walks(self) -> list[tuple[_Rank, Ints, Ints]]:
        """For each rank, some of the walks that may still lie on a shorter path. Places on no such path are dropped."""
        to_beat = _forward([rank.most for rank in self._ranks])[-1][0]
        before = _forward([rank.least for rank in self._ranks])
        after = _forward([rank.least.T for rank in reversed(self._ranks)])[::-1]
        is_kept = [there + on <= to_beat * (1 + _PRECISION) for there, on in zip(before, after, strict=True)]
        trials = []
        for at, rank in enumerate(self._ranks):
            rank.keep(is_kept[at], is_kept[at + 1])
            through = before[at][is_kept[at], None] + rank.least + after[at + 1][is_kept[at + 1]]
            through[rank.least >= rank.most * (1 - _PRECISION / 10)] = np.inf
            # The best of each row, or of each column: the very best lie close together, and tell much the same.
            rows, columns = np.arange(len(through)), through.argmin(axis=1)
            if len(rank.targets) > len(rank.sources):
                rows, columns = through.argmin(axis=0), np.arange(len(rank.targets))
            chosen = np.flatnonzero(through[rows, columns] < to_beat * (1 - _PRECISION))
            most = max(min(_WALKS_A_ROUND, _MOST_CELLS_AT_ONCE // through.size), 1)
            chosen = chosen[:: 1 + (len(chosen) - 1) // most] if len(chosen) else chosen
            if len(chosen):
                trials.append((rank, rows[chosen], columns[chosen]))
        return trials

    def _as_wave(self, trials: list[tuple[_Rank, Ints, Ints]]) -> Wave:
        picks = np.concatenate([np.tile(rank.picks, len(rows)) for rank, rows, _ in trials])
        first = bounds_of([len(rank.picks) for rank, rows, _ in trials for _ in rows])
        start: Records = self._terminals[np.concatenate([rank.sources[rows] for rank, rows, _ in trials])]
        end: Records = self._terminals[np.concatenate([rank.targets[columns] for rank, _, columns in trials])]
        return self._wave.regrouped(picks, first, start, end)

    def order(self) -> Ints:
        """The picks along the shortest path that is known."""
        before, column, orders = _forward([rank.most for rank in self._ranks]), 0, []
        for rank, there in zip(self._ranks[::-1], before[-2::-1], strict=True):
            row = int((there + rank.most[:, column]).argmin())
            orders.append(rank.orders[rank.best_order[row, column]])
            column = row
        return np.concatenate(orders[::-1])


def _forward(steps: list[Floats]) -> list[Floats]:
    """The shortest path to each node of each layer."""
    shortest = [np.zeros(1)]
    for step in steps:
        shortest.append((shortest[-1][:, None] + step).min(axis=0))
    return shortest
