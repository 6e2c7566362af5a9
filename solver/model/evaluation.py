"""The one place that turns carts, routes and a schedule into times and a score. Searches may estimate; this decides."""

from typing import NamedTuple

import numpy as np

from ..jit import Flags, Floats, Ints
from .problem import Problem
from .times import ON_TIME, Schedule, duration_of, durations_of, timetable

_TIME_DECIMALS, _DISTANCE_DECIMALS = 4, 6  # Scores are rounded, so that what differs only by rounding ties.


class Score(NamedTuple):
    """How good a plan is. The fields are compared in order, and less is better."""

    unassigned: int  # The orders that fit no one's shift.
    lateness: float  # The seconds by which orders are late, in all.
    rush_carts: int  # The carts that hold a rush order.
    rush_overtaken: int  # How often a rush cart waits while another cart begins, or for an order that is not rush.
    work: float  # The picking time, or the distance where there is no pace.
    finish: float  # When the last picker is back.

    def rounded(self) -> "Score":
        """Round the times."""
        lateness, work, finish = (round(each, _TIME_DECIMALS) for each in (self.lateness, self.work, self.finish))
        return Score(self.unassigned, lateness, self.rush_carts, self.rush_overtaken, work, finish)

    @property
    def misses_a_deadline(self) -> bool:
        """Whether an order is late, or fits no shift."""
        return bool(self.unassigned or self.lateness)

    @property
    def is_behind(self) -> bool:
        """Whether a better schedule could mend more than the finish."""
        return self.misses_a_deadline or self.rush_overtaken > 0


class Carts(NamedTuple):
    """What the evaluation needs to know of a plan's carts. None is empty."""

    cart_of: Ints  # By order.
    distance: Floats  # By cart.
    steps: Ints


class Evaluation(NamedTuple):
    score: Score
    duration: Floats  # By cart; empty without a pace.
    begins: Floats  # By cart; empty without pickers, as the rest are. Infinite for a cart that is unassigned.
    ends: Floats
    lateness: Floats  # By order. Of one that is split, only the part that is back last is late.


def evaluate(problem: Problem, carts: Carts, schedule: Schedule | None) -> Evaluation:
    """Time and score a plan. It has a schedule if the problem has pickers."""
    has_rush, nothing = rush_flags(problem, carts), np.zeros(0)
    rush_carts = int(np.count_nonzero(has_rush))
    if problem.pace is None:
        score = Score(0, 0.0, rush_carts, 0, round(float(carts.distance.sum()), _DISTANCE_DECIMALS), 0.0)
        return Evaluation(score, nothing, nothing, nothing, nothing)
    duration = durations_of(problem.pace, carts.distance, carts.steps)
    time = float(duration_of(problem.pace, carts.distance, carts.steps).sum())
    if problem.crew is None or schedule is None:
        return Evaluation(Score(0, 0.0, rush_carts, 0, time, 0.0).rounded(), duration, nothing, nothing, nothing)
    release = releases_of(problem, carts)
    begins, ends = timetable(problem.crew.shifts, schedule, release, duration)
    lateness, is_unassigned = _lateness(problem, ends[carts.cart_of]), np.isinf(ends)
    unassigned = len(np.unique(problem.orders.whole[is_unassigned[carts.cart_of]])) if is_unassigned.any() else 0
    overtaken = 0
    if rush_carts:
        others, ready = np.sort(begins[~has_rush]), releases_of(problem, carts, problem.orders.rush)[has_rush]
        before_ready, before_start = np.searchsorted(others, [ready - ON_TIME, begins[has_rush] - ON_TIME])
        overtaken = int((before_start - before_ready + (release[has_rush] > ready)).sum())
    finish = float(ends.max(initial=0.0, where=~is_unassigned))
    score = Score(unassigned, float(lateness.sum()), rush_carts, overtaken, time, finish).rounded()
    return Evaluation(score, duration, begins, ends, lateness)


def releases_of(problem: Problem, carts: Carts, counted: Flags | slice = slice(None)) -> Floats:
    """Return when the last of each cart's orders is released, of all or of those that are `counted`."""
    release = np.zeros(len(carts.distance))
    if problem.has_releases:
        np.maximum.at(release, carts.cart_of[counted], problem.orders.release[counted])
    return release


def rush_flags(problem: Problem, carts: Carts) -> Flags:
    """Return whether each cart holds a rush order."""
    return np.bincount(carts.cart_of[problem.orders.rush], minlength=len(carts.distance)) > 0


def _lateness(problem: Problem, done: Floats) -> Floats:
    lateness = np.where(done < np.inf, done, -np.inf) - problem.orders.due
    lateness[lateness <= ON_TIME] = 0.0
    if problem.has_split_orders:
        whole = problem.orders.whole
        in_turn = np.lexsort((done, whole))
        lateness[in_turn[:-1][np.diff(whole[in_turn]) == 0]] = 0.0
    return lateness
