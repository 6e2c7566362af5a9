"""Carts as the scheduling sees them. A job is one route, with the due times of the orders on it."""

import heapq
from typing import NamedTuple

import numpy as np

from ...jit import Flags, Floats, Ints
from ...model.evaluation import Carts, rush_flags
from ...model.problem import Problem
from ...model.times import Schedule, Shifts, durations_of
from ...wave import bounds_of

TO_THE_FIRST_FREE = -1  # In place of a picker, in a schedule that a draft suggests.


class Jobs(NamedTuple):
    duration: Floats
    first: Ints  # A job's due times are due[first[job]:first[job + 1]], the earliest first.
    due: Floats
    rush: Flags
    shifts: Shifts

    @property
    def earliest_due(self) -> Floats:
        return self.due[self.first[:-1]]


def jobs_of(problem: Problem, carts: Carts) -> Jobs:
    assert problem.pace and problem.crew
    by_due_time = problem.by_due_time
    by_cart = np.sort(carts.cart_of[by_due_time] * len(problem) + np.arange(len(problem))) % len(problem)
    duration, first = durations_of(problem.pace, carts.distance, carts.steps), bounds_of(np.bincount(carts.cart_of))
    return Jobs(
        duration, first, problem.orders.due[by_due_time[by_cart]], rush_flags(problem, carts), problem.crew.shifts
    )


def handed_out(jobs: Jobs, sequence: Ints) -> Schedule:
    """Give each job in turn to the picker who is free first."""
    free = sorted((time, picker) for picker, time in enumerate(jobs.shifts.available.tolist()))
    picker = np.empty(len(sequence), np.int64)
    picker[sequence] = [
        heapq.heapreplace(free, (free[0][0] + x, free[0][1]))[1] for x in jobs.duration[sequence].tolist()
    ]
    return Schedule(sequence, picker)


def by_due_time(jobs: Jobs) -> Ints:
    return np.lexsort((~jobs.rush, jobs.earliest_due))


def rush_first(jobs: Jobs) -> Ints:
    """Sort the jobs: rush first, each kind by due time, and then the shortest rush job and the longest other."""
    return np.lexsort((np.where(jobs.rush, jobs.duration, -jobs.duration), jobs.earliest_due, ~jobs.rush))
