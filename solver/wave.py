"""What every engine takes and gives: a wave of placed picks in, and their order out."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .jit import Flags, Floats, Ints, Records

# Of two equally short walks, the one that enters an aisle once is easier to follow. Entering twice therefore costs this
# share of the aisle's length more, which is above rounding, below the precision of a result, and not reported.
TIE_BREAK = 1e-10


class Lists(NamedTuple):
    """A wave, as kernels take it."""

    lane: Ints
    position: Floats
    first: Ints
    start: Records
    end: Records


@dataclass(slots=True)
class Wave:
    """Pick lists as arrays."""

    lane: Ints  # By pick.
    position: Floats
    first: Ints  # A list's picks are first[list] to first[list + 1].
    start: Records  # By list, as `TERMINAL`.
    end: Records  # The very same array where all start and end at the depot.
    rank: Ints | None = None  # By pick, where they differ.
    needs_order: bool = True  # Otherwise an engine may give the lengths alone.

    def __len__(self) -> int:
        return len(self.first) - 1

    @property
    def at_depot(self) -> bool:
        """True only where every list starts and ends at the depot."""
        return self.start is self.end

    @property
    def sizes(self) -> Ints:
        return self.first[1:] - self.first[:-1]

    @property
    def longest(self) -> int:
        return len(self.lane) if len(self.first) < 3 else int(self.sizes.max())

    def as_lists(self) -> Lists:
        return Lists(self.lane, self.position, self.first, self.start, self.end)

    def list_of_pick(self) -> Ints:
        return np.repeat(np.arange(len(self)), self.sizes)

    def by_rank(self, order: Ints) -> Ints:
        """Sort an order by rank within each list, and keep it as it is within each rank."""
        return order if self.rank is None else order[np.lexsort((self.rank[order], self.list_of_pick()))]

    def of_lists(self, lists: Ints) -> tuple["Wave", Ints]:
        """Some of the lists as a wave, and the numbers that its picks have in this one."""
        sizes = self.first[lists + 1] - self.first[lists]
        first = bounds_of(sizes)
        picks = runs_from(self.first[lists], sizes)
        start = self.start[lists]
        return self.regrouped(picks, first, start, start if self.at_depot else self.end[lists]), picks

    def of_picks(self, kept: Flags) -> "Wave":
        """The wave with only the flagged picks."""
        return self.regrouped(kept, bounds_of(kept)[self.first], self.start, self.end)

    def regrouped(self, picks: Ints | Flags, first: Ints, start: Records, end: Records) -> "Wave":
        """A wave of these picks, split into lists at `first`."""
        rank = None if self.rank is None else self.rank[picks]
        return Wave(self.lane[picks], self.position[picks], first, start, end, rank, self.needs_order)


class Tours(NamedTuple):
    """A wave's routes. `order` holds pick numbers, and is split into lists as the wave is."""

    order: Ints
    length: Floats  # By list, without the terminals' `extra`.
    stages: Ints
    optimal: Flags
    algorithm: list[str]

    @classmethod
    def empty(cls, wave: Wave, algorithm: str, optimal: bool) -> "Tours":
        lists = len(wave)
        order, flags = np.arange(len(wave.lane)), np.zeros(lists, bool)
        flags.fill(optimal)
        return cls(order, np.zeros(lists), np.zeros(lists, np.int64), flags, [algorithm] * lists)

    def fill(self, lists: Ints, picks: Ints, part: "Tours") -> None:
        """Take over the tours of a wave that `Wave.of_lists` gave. The lists are in rising order."""
        self.order[picks] = picks[part.order]
        self.length[lists], self.stages[lists], self.optimal[lists] = part.length, part.stages, part.optimal
        if len(lists) and lists[-1] - lists[0] == len(lists) - 1:
            self.algorithm[lists[0] : lists[-1] + 1] = part.algorithm
            return
        for each, name in zip(lists.tolist(), part.algorithm, strict=True):
            self.algorithm[each] = name


def same_place(these: Records, those: Records) -> Flags:
    """Whether each pair of terminals lies at one place."""
    return (these["lane"] == those["lane"]) & (these["position"] == those["position"])


def bounds_of(sizes: Ints | Flags | list[int]) -> Ints:
    """The index at which each list begins, from the lists' sizes, and then the index at which the last ends."""
    first = np.zeros(len(sizes) + 1, np.int64)
    np.add.accumulate(sizes, out=first[1:], dtype=np.int64)
    return first


def runs_from(beginnings: Ints, sizes: Ints) -> Ints:
    """Consecutive numbers from each beginning, as many as its size, one run after another."""
    first = bounds_of(sizes)
    return np.arange(first[-1]) + np.repeat(beginnings - first[:-1], sizes)
