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

_KICKS_A_PICK, _ROUTING_SHARE, _PRUNING_SHARE, _LEAST_GAIN = 10, 0.05, 0.5, 1e-7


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


class Gains:
    """Prices steps on the trips that they change."""

    def __init__(self, floor: Floor, offer: Offer, trips: Trips, bin_of: Ints, effort: Effort) -> None:
        self._floor, self._offer, self._trips, self._target, self._effort = floor, offer, trips, bin_of, effort
        follows = np.flatnonzero(trips.content != NOT_ON_OFFER)
        self._trip_of_visit = trips.wave.list_of_pick()[follows[np.argsort(trips.content[follows], kind="stable")]]
        self._first_visit = bounds_of(np.bincount(trips.content[follows], minlength=len(bin_of)))

    def worthwhile_first(self) -> list[Step]:
        """Drop each step that the others do as well without, and sort the rest by what each adds to those before it."""
        steps = sorted(steps_of(self._offer, self._target), key=lambda step: len(self._trips_of(step)))
        bin_of, kept = self._target.copy(), []
        for step in steps:
            has_time = self._effort.left() > (1 - _PRUNING_SHARE) * self._effort.seconds
            if has_time and self._gain(bin_of, step) <= _LEAST_GAIN:
                bin_of[step] = step
            else:
                kept.append(step)
        return self._best_first(kept[::-1])

    def _best_first(self, steps: list[Step]) -> list[Step]:
        """A step is priced again only when it seems the best. With no time left, the most picked go first."""
        bin_of, in_turn = np.arange(len(self._target)), list[Step]()
        waiting = [(-np.inf, at, -1) for at in range(len(steps))]
        while waiting:
            _, at, priced_after = heapq.heappop(waiting)
            if priced_after == len(in_turn) or self._effort.left() <= 0:
                in_turn.append(steps[at])
                bin_of[steps[at]] = self._target[steps[at]]
            else:
                heapq.heappush(waiting, (-self._gain(bin_of, steps[at]), at, len(in_turn)))
        return in_turn

    def _trips_of(self, step: Step) -> Ints:
        first = self._first_visit[step]
        return np.unique(self._trip_of_visit[runs_from(first, self._first_visit[np.add(step, 1)] - first)])

    def _gain(self, bin_of: Ints, step: Step) -> float:
        """Return what a step saves, with all other contents at these bins."""
        trips, bin_of = self._trips_of(step), bin_of.copy()
        bin_of[step] = step
        without = self._lengths(bin_of, trips)
        bin_of[step] = self._target[step]
        return float(np.nan_to_num(without.sum() - self._lengths(bin_of, trips).sum(), nan=0.0, posinf=1e300))

    def _lengths(self, bin_of: Ints, trips: Ints) -> Floats:
        floor, wave, seconds = (
            self._floor,
            self._trips.at(self._offer, bin_of, trips),
            _ROUTING_SHARE * self._effort.seconds,
        )
        if len(wave) and unreachable(floor, wave, str, self._effort, needs_one=False):
            return np.array([np.inf])
        return engines.route(
            floor, wave, "auto", self._effort.part(seconds, _KICKS_A_PICK * len(wave.lane) + 1, seconds)
        ).length
