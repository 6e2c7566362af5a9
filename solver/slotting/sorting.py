"""The simple plan that the search must beat: the most picked contents nearest the depot, in short steps.

A plain sort moves the contents round in a few very long cycles. So each step here follows the sort only roughly, by way
of bins whose contents soon lead back to where the step began.
"""

from typing import NamedTuple

import numpy as np

from ..jit import Flags, Floats, Ints, inlined, kernel
from .bins import Offer
from .steps import MOST_IN_A_STEP, SWAP, steps_of

_UNSEEN_PICKS = 0.3  # Added to every content's picks: one that the history lacks is still picked now and then.
_CHOICES, _FARTHEST = 200, 2000  # So many free bins are tried for a content, up to so many from its place in the sort.
_LEAST_GAIN = 1e-9


class _Shelves(NamedTuple):
    """The bins that can be reached, by kind and then nearest first. A content has its own bin's number."""

    kind: Ints
    walk: Floats
    picks: Floats  # Zero only for an empty bin.
    longest_step: Ints
    place: Ints  # By content: its bin in the plain sort.
    rent: Floats  # By bin. With these added, every content finds its place in the sort the cheapest.
    is_free: Flags  # By bin: whether it is in no step yet.


def sorted_bins(offer: Offer, picks: Ints, longest_step: Ints, most_moves: int) -> Ints:
    """Return each content's bin. Plain swaps make the most of few moves, and longer steps of many."""
    expected = np.where(offer.is_empty, 0.0, picks + _UNSEEN_PICKS)
    plans = [
        _best_steps(offer, expected, _all_steps(offer, expected, longest), most_moves)
        for longest in (np.minimum(longest_step, SWAP), longest_step)
    ]
    walk = np.nan_to_num(offer.walk, posinf=0.0)
    return min(plans, key=lambda bin_of: float(expected @ walk[bin_of]))


def _all_steps(offer: Offer, picks: Floats, longest_step: Ints) -> Ints:
    """Return each content's bin where any number of moves may be made."""
    reached = np.flatnonzero(np.isfinite(offer.walk))
    bins = reached[np.lexsort((offer.walk[reached], offer.kind[reached]))]
    kind, walk, picks = offer.kind[bins], offer.walk[bins], picks[bins]
    busiest_first = np.lexsort((-picks, kind))
    rent = -np.cumsum(picks[busiest_first] * np.diff(walk, prepend=0.0))
    shelves = _Shelves(kind, walk, picks, longest_step[bins], busiest_first.argsort(), rent, np.ones(len(bins), bool))
    target, bin_of = np.arange(len(bins)), np.arange(len(offer.kind))
    _make_steps(shelves, busiest_first, np.zeros(MOST_IN_A_STEP, np.int64), target)
    bin_of[bins] = bins[target]
    return bin_of


def _best_steps(offer: Offer, picks: Floats, bin_of: Ints, most_moves: int) -> Ints:
    """Keep the steps that lower picks times walks the most for each move, as far as the moves go."""
    walk, kept = np.nan_to_num(offer.walk, posinf=0.0), np.arange(len(bin_of))
    gain = (picks * (walk - walk[bin_of])).tolist()
    priced = [(sum(gain[each] for each in step) / len(step), step) for step in steps_of(offer, bin_of)]
    for gain_a_move, step in sorted(priced, reverse=True):
        if gain_a_move > _LEAST_GAIN and len(step) <= most_moves:
            most_moves -= len(step)
            kept[bin_of[step[0]]] = step[-1]  # What an empty bin holds goes to the bin that is left empty.
            kept[step] = bin_of[step]
    return kept


@kernel
def _make_steps(shelves: _Shelves, busiest_first: Ints, step: Ints, target: Ints) -> None:
    """Give each content that is in no step yet the step with the least loss against the plain sort."""
    for first in busiest_first:
        if shelves.is_free[first]:
            step[0], shelves.is_free[first] = first, False
            length = _extend(shelves, step)
            for at in range(length):
                target[step[at]] = step[(at + 1) % length]


@inlined
def _extend(shelves: _Shelves, step: Ints) -> int:
    """Add bins to a step, each for the content of the one before. Return the length at which it is best closed."""
    first, length, longest, so_far = step[0], 1, shelves.longest_step[step[0]], 0.0
    least, best = _loss(shelves, first, first), 1
    while length < longest and shelves.picks[step[length - 1]] > 0:
        bin_ = _next_bin(shelves, step, length)
        if bin_ < 0:
            break
        so_far += _loss(shelves, step[length - 1], bin_)
        step[length], shelves.is_free[bin_] = bin_, False
        length, longest = length + 1, min(longest, shelves.longest_step[bin_])
        loss_a_move = (so_far + _loss(shelves, bin_, first)) / length
        if loss_a_move < least - _LEAST_GAIN:
            least, best = loss_a_move, length
    for at in range(best, length):
        shelves.is_free[step[at]] = True
    return best


@inlined
def _next_bin(shelves: _Shelves, step: Ints, length: int) -> int:
    """Choose a bin that suits the step's last content, and whose own content suits the first bin; or else -1."""
    content, least, best, tried = step[length - 1], np.inf, -1, 0
    for turn in range(1, 2 * min(_FARTHEST, len(shelves.kind))):
        bin_ = shelves.place[content] + (turn // 2 if turn % 2 else -(turn // 2))
        if not 0 <= bin_ < len(shelves.kind) or shelves.kind[bin_] != shelves.kind[content]:
            continue
        if shelves.is_free[bin_] and shelves.longest_step[bin_] > length:
            loss = _loss(shelves, content, bin_) + _loss(shelves, bin_, step[0])
            if loss < least:
                least, best = loss, bin_
            tried += 1
            if tried == _CHOICES:
                break
    return best


@inlined
def _loss(shelves: _Shelves, content: int, bin_: int) -> float:
    """Return by how much a content at this bin makes the whole worse than the plain sort."""
    place = shelves.place[content]
    farther = shelves.walk[bin_] - shelves.walk[place]
    return float(shelves.picks[content] * farther + shelves.rent[bin_] - shelves.rent[place])
