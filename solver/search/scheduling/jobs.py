"""Carts as the scheduling sees them. A job is one route, with the due times of the orders on it."""

from typing import NamedTuple

import numpy as np

from ...jit import Flags, Floats, Ints, kernel
from ...model.evaluation import Carts, releases_of, rush_flags
from ...model.problem import Problem
from ...model.times import Schedule, Shifts, durations_of, route_times
from ...wave import bounds_of

TO_THE_FIRST_FREE = -1  # In place of a picker, in a schedule that a draft suggests.
_MOST_PICKERS_COMPARED = 1024  # For one job. A larger crew takes turns.


class Jobs(NamedTuple):
    duration: Floats
    release: Floats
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
        duration,
        releases_of(problem, carts),
        first,
        problem.orders.due[by_due_time[by_cart]],
        rush_flags(problem, carts),
        problem.crew.shifts,
    )


def handed_out(jobs: Jobs, sequence: Ints) -> Schedule:
    """Give each job in turn to the picker who would be back first. Without breaks, that is the first who is free."""
    schedule = Schedule(np.ascontiguousarray(sequence), np.zeros(len(sequence), np.int64))
    _hand_out(jobs, schedule, jobs.shifts.available.copy())
    return schedule


@kernel
def _hand_out(jobs: Jobs, schedule: Schedule, free: Floats) -> None:
    first = 0
    for job in schedule.sequence:
        soonest, chosen, last = np.inf, first, min(first + _MOST_PICKERS_COMPARED, len(free))
        for picker in range(first, last):
            ready = max(free[picker], jobs.release[job])
            # Of pickers who would wait for the job's release, the one who would wait least takes it.
            if ready + jobs.duration[job] <= soonest:
                ends = route_times(jobs.shifts, picker, ready, jobs.duration[job])[1]
                if ends < soonest or (ends == soonest < np.inf and free[picker] > free[chosen]):
                    soonest, chosen = ends, picker
        schedule.picker[job], first = chosen, last % len(free)
        if soonest < np.inf:
            free[chosen] = soonest


def by_release(jobs: Jobs) -> Ints:
    return np.lexsort((jobs.earliest_due, ~jobs.rush, jobs.release))


def most_orders_first(jobs: Jobs) -> Ints:
    """Sort the jobs for shifts that are too short for them all: the least time for an order first."""
    return np.argsort(jobs.duration / np.diff(jobs.first), kind="stable")


def by_due_time(jobs: Jobs) -> Ints:
    return np.lexsort((jobs.release, ~jobs.rush, jobs.earliest_due))


def rush_first(jobs: Jobs) -> Ints:
    """Sort the jobs: rush first, each kind by due time, and then the shortest rush job and the longest other."""
    return np.lexsort((np.where(jobs.rush, jobs.duration, -jobs.duration), jobs.earliest_due, ~jobs.rush))
