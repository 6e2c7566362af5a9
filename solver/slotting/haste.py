"""What makes the first steps count, for someone who stops early.

The most picked contents move first. So their steps are kept to a swap, and they are drawn to the depot and to empty
bins more than the finished plan alone would ask: an empty bin takes one move where a swap takes two.
"""

from typing import NamedTuple

import numpy as np

from ..jit import Floats, Ints
from .bins import Offer
from .steps import MOST_IN_A_STEP, SWAP

LEADERS = 20  # The most picked contents, whose steps are swaps at most.
PULL, FIRST_FEW = 0.5, 6  # Their walks from the depot count so many times more; beyond the first few, ever less.
SECOND_MOVE = 0.25  # What a swap costs them beyond a move to an empty bin, as a share of a move's usual gain.


class Haste(NamedTuple):
    longest_step: Ints  # By content: the most moves in a step that moves it.
    pull: Floats  # By content: the weight, for each of its picks, of its bin's walk and toll.
    toll: Floats  # By bin: a length, for a content that is moved there.


def haste_for(offer: Offer, picks: Ints) -> Haste:
    rank = np.argsort(-picks, kind="stable").argsort()
    leads = (rank < LEADERS) & (picks > 0)
    walk = offer.walk[np.isfinite(offer.walk)]
    usual_gain = float(walk.mean() - walk.min()) if len(walk) else 0.0
    return Haste(
        longest_step=np.where(leads, SWAP, MOST_IN_A_STEP),
        pull=leads * PULL * FIRST_FEW / np.maximum(rank + 1, FIRST_FEW),
        toll=np.where(offer.is_empty, 0.0, SECOND_MOVE * usual_gain),
    )


def no_haste(offer: Offer) -> Haste:
    count = len(offer.kind)
    return Haste(np.full(count, MOST_IN_A_STEP), np.zeros(count), np.zeros(count))
