"""What every engine takes and gives: a wave of placed picks in, and their order out."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .jit import Flags, Floats, Ints, Records


@dataclass(slots=True)
class Wave:
    """Pick lists as arrays."""

    lane: Ints  # By pick.
    position: Floats
    first: Ints  # A list's picks are first[list] to first[list + 1].
    start: Records  # By list, as `TERMINAL`.
    end: Records

    def __len__(self) -> int:
        return len(self.first) - 1

    @property
    def sizes(self) -> Ints:
        return self.first[1:] - self.first[:-1]

    @property
    def longest(self) -> int:
        return int(self.sizes.max(initial=0))

    def list_of_pick(self) -> Ints:
        return np.repeat(np.arange(len(self)), self.sizes)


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
        order = np.arange(len(wave.lane))
        return cls(order, np.zeros(lists), np.zeros(lists, np.int64), np.full(lists, optimal), [algorithm] * lists)


def bounds_of(sizes: Ints | list[int]) -> Ints:
    """Where each of a row of lists begins, and the last one ends."""
    first = np.zeros(len(sizes) + 1, np.int64)
    np.cumsum(sizes, out=first[1:])
    return first
