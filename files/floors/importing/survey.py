"""A survey is what both ways of importing find: straight lines along the two axes, their bins, and the depot."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ....schemas.names import label
from ...notes import Notes

X, Y = 0, 1


class CentreLine(NamedTuple):
    """A way's centre line. It runs along one axis from `low` to `high`, and lies `at` a position on the other."""

    along: int
    at: float
    low: float
    high: float


@dataclass
class Survey:
    lines: list[CentreLine]
    bins: dict[str, tuple[int, float]]  # By code: the index of its line, and its position along that.
    depot: tuple[float, float] | None
    guesses: Notes  # For the user to check.
    names: dict[str, str] = field(default_factory=dict)  # By code: its aisle's name, where the table gives one.
    codes_go_on: bool = False

    def nearest_to_depot(self) -> tuple[int, float, float]:
        """Find where the depot joins the lines.

        Returns a line, the position along it, and the walk from there. With no depot, the start of the first aisle.
        """
        if self.depot is None:
            first = min({line for line, _ in self.bins.values()}, key=self.lines.__getitem__)
            return first, self.lines[first].low, 0.0
        choices = []
        for index, line in enumerate(self.lines):
            along = min(max(self.depot[line.along], line.low), line.high)
            choices.append(
                (abs(along - self.depot[line.along]) + abs(line.at - self.depot[1 - line.along]), index, along)
            )
        away, index, along = min(choices)
        return index, along, round(away, 6)


def shared_beginning(codes: list[str]) -> str:
    first, last = min(codes), max(codes)
    return first[: next((at for at, letter in enumerate(first) if letter != last[at]), len(first))]


def aisle_names(groups: list[list[str]], given: dict[str, str]) -> list[str]:
    """Name each aisle as the table does, or by what its codes share, if that tells all apart; or else by a number."""
    names = []
    for codes in groups:
        shared = shared_beginning(codes)
        while shared and shared[-1].isdigit() and any(code[len(shared) : len(shared) + 1].isdigit() for code in codes):
            shared = shared[:-1]  # Half a number is no name.
        by_table = "/".join(sorted({given[code] for code in codes if given.get(code)}))
        names.append((by_table or shared).strip(" -_./")[:100])
    if all(names) and len(set(map(label, names))) == len(names):
        return names
    return [f"{number:02}" for number in range(1, len(groups) + 1)]
