"""A survey is what both ways of importing find: straight lines along the two axes, their bins, and the depot."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...notes import Notes

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]

X, Y, Z = 0, 1, 2


class CentreLine(NamedTuple):
    """A way's centre line. It runs along one axis from `low` to `high`, and lies `at` a position on the other."""

    along: int
    at: float
    low: float
    high: float


@dataclass
class Survey:
    lines: list[CentreLine]
    bins: dict[str, tuple[CentreLine, float]]  # By code: its line, and its position along that.
    depot: tuple[float, float] | None
    guesses: Notes  # For the user to check.
    names: dict[str, str] = field(default_factory=dict)  # By code: its aisle's name, where the table gives one.
    codes_go_on: bool = False

    def nearest_to_depot(self) -> tuple[CentreLine, float, float]:
        """Find where the depot joins the lines.

        Returns a line, the position along it, and the walk from there. With no depot, the start of the first aisle.
        """
        if self.depot is None:
            first = min(line for line, _ in self.bins.values())
            return first, first.low, 0.0
        choices = []
        for line in self.lines:
            ahead, aside = self.depot[line.along], self.depot[1 - line.along]
            position = min(max(ahead, line.low), line.high)
            choices.append((line, position, abs(position - ahead) + abs(line.at - aside)))
        line, position, away = min(choices, key=lambda choice: choice[2])
        return line, position, round(away, 6)


def shared_beginning(codes: list[str]) -> str:
    first, last = min(codes), max(codes)
    return first[: next((at for at, letter in enumerate(first) if letter != last[at]), len(first))]
