"""Moves as steps that can each be made by themselves, judged by the engines' routes, the best first."""

import heapq

import numpy as np

from .. import engines
from ..effort import Effort
from ..floors.floor import Floor
from ..jit import Floats, Ints
from ..lines.unreachable import unreachable
from ..wave import bounds_of, runs_from
from .bins import NOT_ON_OFFER, Offer
from .trips import Trips

Step = list[int]  # The contents that move, in the order in which they can.

SWAP, MOST_IN_A_STEP = 2, 6  # Moves.
_OFTEN_PRICED = 64
_KICKS_A_PICK, _ROUTING_SHARE, _LEAST_GAIN = 10, 0.05, 1e-7


def steps_of(offer: Offer, bin_of: Ints) -> list[Step]:
    """Split the moves into chains that end in an empty bin, and cycles. Each move clears the next one's target."""
    moving = np.flatnonzero((bin_of != np.arange(len(bin_of))) & ~offer.is_empty).tolist()
    coming_to, steps = {int(bin_of[content]): content for content in moving}, []
    for target in sorted(coming_to, key=lambda each: not offer.is_empty[each]):
        step = []
        while target in coming_to:
            step.append(target := coming_to.pop(target))
        steps += [step] * bool(step)
    return steps


def worthwhile(floor: Floor, offer: Offer, trips: Trips, bin_of: Ints, effort: Effort) -> list[Step]:
    """Split a plan into steps, and drop each that the others do as well without. With no time left, the rest stay."""
    walks, kept = _Walks(floor, offer, trips, bin_of, effort), []
    for step in sorted(steps_of(offer, bin_of), key=lambda step: len(walks.trips_of(step))):
        if effort.left() > 0 and walks.gain(step, np.array(step)) >= -_LEAST_GAIN:
            walks.move(step, np.array(step))
        else:
            kept.append(step)
    return kept


def busiest_first(offer: Offer, picks: Ints, steps: list[Step], bin_of: Ints) -> list[Step]:
    """Sort steps by the picks that they bring nearer the depot, for each move.

    How much nearer counts for little: once carts are chosen anew, what matters is how many orders need no far aisle.
    """
    walk = np.nan_to_num(offer.walk, posinf=0.0)
    worth = (picks * np.cbrt(walk - walk[bin_of])).tolist()
    return sorted(steps, key=lambda step: -sum(worth[each] for each in step) / len(step))


def best_first(floor: Floor, offer: Offer, trips: Trips, steps: list[Step], bin_of: Ints, effort: Effort) -> list[Step]:
    """Sort steps by what each adds to those before it, for each of its moves.

    A step is priced again when it seems the best. It may also gain by those before it, as when they leave its content
    alone in an aisle, so the leading steps are all priced again after 1, 2, 4, ... steps. With no time left, the rest
    stay in the order in which they come.
    """
    walks, in_turn = _Walks(floor, offer, trips, np.arange(len(bin_of)), effort), list[Step]()
    waiting = [(-np.inf, at, -1) for at in range(len(steps))]
    while waiting and effort.left() > 0:
        _, at, priced_after = heapq.heappop(waiting)
        step = steps[at]
        if priced_after == len(in_turn):
            in_turn.append(step)
            walks.move(step, bin_of[step])
            if len(in_turn).bit_count() == 1:
                waiting = sorted((-np.inf if at < _OFTEN_PRICED else loss, at, when) for loss, at, when in waiting)
        else:
            heapq.heappush(waiting, (-walks.gain(step, bin_of[step]) / len(step), at, len(in_turn)))
    return in_turn + [steps[at] for at in sorted(at for _, at, _ in waiting)]


class _Walks:
    """The trips' lengths, as contents move. A trip is routed only when its length is asked for."""

    def __init__(self, floor: Floor, offer: Offer, trips: Trips, bin_of: Ints, effort: Effort) -> None:
        self._floor, self._offer, self._trips, self._bin_of, self._effort = floor, offer, trips, bin_of.copy(), effort
        follows = np.flatnonzero(trips.content != NOT_ON_OFFER)
        self._trip_of_visit = trips.wave.list_of_pick()[follows[np.argsort(trips.content[follows], kind="stable")]]
        self._first_visit = bounds_of(np.bincount(trips.content[follows], minlength=len(bin_of)))
        self._length = np.full(len(trips.wave), np.nan)

    def trips_of(self, step: Step) -> Ints:
        first = self._first_visit[step]
        return np.unique(self._trip_of_visit[runs_from(first, self._first_visit[np.add(step, 1)] - first)])

    def move(self, step: Step, targets: Ints) -> None:
        self._bin_of[step], self._length[self.trips_of(step)] = targets, np.nan

    def gain(self, step: Step, targets: Ints) -> float:
        """Return what it would save to move a step's contents to these bins."""
        trips, sources = self.trips_of(step), self._bin_of[step]
        unknown = trips[~np.isfinite(self._length[trips])]
        self._length[unknown] = self._routed(unknown)
        self._bin_of[step] = targets
        after = float(self._routed(trips).sum())
        self._bin_of[step] = sources
        return float(self._length[trips].sum()) - after if after < np.inf else -np.inf

    def _routed(self, trips: Ints) -> Floats:
        if not len(trips):
            return np.zeros(0)
        wave, seconds = self._trips.at(self._offer, self._bin_of, trips), _ROUTING_SHARE * self._effort.seconds
        if unreachable(self._floor, wave, str, self._effort, needs_one=False):
            return np.full(len(trips), np.inf)
        limits = self._effort.part(seconds, _KICKS_A_PICK * len(wave.lane) + 1, seconds)
        return engines.route(self._floor, wave, "auto", limits).length
