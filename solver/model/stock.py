"""The bins that can serve a line, what may be drawn from them, and what a plan does draw.

Amounts are whole numbers of a unit that each item has for itself, so that 0.1 and 0.2 use up exactly 0.3.
"""

from typing import NamedTuple

import numpy as np

from ..jit import Flags, Floats, Ints

OWN_PLACE = -1  # In place of a bin or an item, for a line that names its own place.

# A take counts against three limits: its bin, its lot, and the quota that the whole request draws from its rank.
BIN, LOT, QUOTA = range(3)
NO_LIMIT = 0  # The number of a limit that never binds.


class Options(NamedTuple):
    """The places at which lines can be picked. Lines that the same bins serve share one run of options."""

    lane: Ints
    position: Floats
    stock: Ints  # The bin's index in the request's stock, or OWN_PLACE.
    limits: Ints  # By option, and BIN, LOT or QUOTA: the number of that limit.


class Takes(NamedTuple):
    """Where lines are picked, and how much at each place. A take is one step of a route."""

    line: Ints
    option: Ints
    amount: Ints

    def select(self, chosen: Ints | Flags | slice) -> "Takes":
        return Takes(self.line[chosen], self.option[chosen], self.amount[chosen])

    @classmethod
    def from_rows(cls, rows: list[tuple[int, int, int]]) -> "Takes":
        return cls(*np.array(rows, np.int64).reshape(-1, 3).T.copy())

    def rows(self) -> list[tuple[int, int, int]]:
        return list(zip(self.line.tolist(), self.option.tolist(), self.amount.tolist(), strict=True))


class Units(NamedTuple):
    """The size of each item's unit, as a fraction whose denominator is a power of ten."""

    numerator: Ints
    denominator: Floats

    def quantity(self, item: Ints | int, amount: Ints | int) -> Floats:
        """Convert amounts to the quantities that messages give."""
        return amount * self.numerator[item] / self.denominator[item]


class Supply(NamedTuple):
    options: Options
    capacity: Ints  # By limit.
    units: Units

    def left_after(self, takes: Takes) -> Ints:
        """Return what each limit still allows once these takes are drawn."""
        left = self.capacity.copy()
        np.subtract.at(left, self.options.limits[takes.option].ravel(), takes.amount.repeat(3))
        return left
