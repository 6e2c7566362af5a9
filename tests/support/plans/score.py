"""What makes one plan better than another."""

from typing import NamedTuple

TOLERANCE = 1e-4


class Score(NamedTuple):
    """The fields are compared in order, and less is better."""

    lateness: float
    rush_carts: int
    overtakings: int  # Pairs of a cart with no rush order and a cart with one, in which the former begins earlier.
    cost: float  # The total duration, or the distance where there is no pace.
    finish: float

    def is_no_worse_than(self, other):
        for own, others in zip(self, other, strict=True):
            if abs(own - others) > TOLERANCE:
                return own < others
        return True
