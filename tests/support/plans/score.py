"""What makes one plan better than another."""

from typing import NamedTuple

TOLERANCE = 1e-4


class Score(NamedTuple):
    """The fields are compared in order, and less is better."""

    unassigned: int  # Orders.
    lateness: float
    rush_carts: int
    overtakings: int  # See `times.overtakings`.
    cost: float  # The total duration, or the distance where there is no pace.
    finish: float  # The last end of an assigned route, or now if there is none.

    def is_no_worse_than(self, other):
        for own, others in zip(self, other, strict=True):
            if abs(own - others) > TOLERANCE:
                return own < others
        return True
