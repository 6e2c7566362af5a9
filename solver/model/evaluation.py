"""The one place that turns carts, routes and a schedule into times and a score. Searches may estimate; this decides."""

from typing import NamedTuple

import numpy as np

from ..jit import Flags, Floats, Ints
from .problem import Problem
from .times import ON_TIME, Schedule, duration_of, durations_of, timetable

_TIME_DECIMALS, _DISTANCE_DECIMALS = 4, 6  # Scores are rounded, so that what differs only by rounding ties.


class Score(NamedTuple):
    """How good a plan is. The fields are compared in order, and less is better."""

    lateness: float  # The seconds by which orders are late, in all.
    rush_carts: int  # The carts that hold a rush order.
    rush_overtaken: int  # How often a cart with no rush order begins before one that has one.
    work: float  # The picking time, or the distance where there is no pace.
    finish: float  # When the last picker is back.

    @classmethod
    def rounded(cls, lateness: float, rush_carts: int, rush_overtaken: int, time: float, finish: float) -> "Score":
        lateness, time, finish = (round(each, _TIME_DECIMALS) for each in (lateness, time, finish))
        return cls(lateness, rush_carts, rush_overtaken, time, finish)


class Carts(NamedTuple):
    """What the evaluation needs to know of a plan's carts. None is empty."""

    cart_of: Ints  # By order.
    distance: Floats  # By cart.
    steps: Ints


class Evaluation(NamedTuple):
    score: Score
    duration: Floats  # By cart; empty without a pace.
    begins: Floats  # By cart; empty without pickers, as the rest are.
    ends: Floats
    lateness: Floats  # By order. Of one that is split, only the part that is back last is late.


def evaluate(problem: Problem, carts: Carts, schedule: Schedule | None) -> Evaluation:
    """Time and score a plan. It has a schedule if the problem has pickers."""
    has_rush, nothing = rush_flags(problem, carts), np.zeros(0)
    rush_carts = int(np.count_nonzero(has_rush))
    if problem.pace is None:
        score = Score(0.0, rush_carts, 0, round(float(carts.distance.sum()), _DISTANCE_DECIMALS), 0.0)
        return Evaluation(score, nothing, nothing, nothing, nothing)
    duration = durations_of(problem.pace, carts.distance, carts.steps)
    time = float(duration_of(problem.pace, carts.distance, carts.steps).sum())
    if problem.crew is None or schedule is None:
        return Evaluation(Score.rounded(0.0, rush_carts, 0, time, 0.0), duration, nothing, nothing, nothing)
    begins, ends = timetable(problem.crew.shifts, schedule, duration)
    lateness = _lateness(problem, ends[carts.cart_of])
    overtaken = int(np.searchsorted(np.sort(begins[~has_rush]), begins[has_rush] - ON_TIME).sum()) if rush_carts else 0
    score = Score.rounded(float(lateness.sum()), rush_carts, overtaken, time, float(ends.max()))
    return Evaluation(score, duration, begins, ends, lateness)


def rush_flags(problem: Problem, carts: Carts) -> Flags:
    """Return whether each cart holds a rush order."""
    return np.bincount(carts.cart_of[problem.orders.rush], minlength=len(carts.distance)) > 0


def _lateness(problem: Problem, done: Floats) -> Floats:
    lateness = done - problem.orders.due
    lateness[lateness <= ON_TIME] = 0.0
    if problem.has_split_orders:
        whole = problem.orders.whole
        in_turn = np.lexsort((done, whole))
        lateness[in_turn[:-1][np.diff(whole[in_turn]) == 0]] = 0.0
    return lateness
