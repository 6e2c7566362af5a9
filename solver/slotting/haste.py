"""What makes the first steps count, for someone who stops early.

The most picked contents move first. So their steps are kept to a swap, and they are drawn to the depot more than the
finished plan alone would ask.
"""

from typing import NamedTuple

import numpy as np

from ..jit import Floats, Ints
from .steps import MOST_IN_A_STEP, SWAP

LEADERS = 20  # The most picked contents, whose steps are swaps at most.
PULL, FIRST_FEW = 1.0, 10  # Their walks from the depot count so many times more; beyond the first few, ever less.


class Haste(NamedTuple):
    longest_step: Ints  # By content: the most moves in a step that moves it.
    pull: Floats  # By content: the weight of its bin's walk from the depot, for each of its picks.


def haste_for(picks: Ints) -> Haste:
    rank = np.argsort(-picks, kind="stable").argsort()
    leads = (rank < LEADERS) & (picks > 0)
    return Haste(np.where(leads, SWAP, MOST_IN_A_STEP), leads * PULL * FIRST_FEW / np.maximum(rank + 1, FIRST_FEW))


def no_haste(contents: int) -> Haste:
    return Haste(np.full(contents, MOST_IN_A_STEP), np.zeros(contents))
