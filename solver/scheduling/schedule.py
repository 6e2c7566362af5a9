"""Jobs, and a schedule of them. A job is one route, with the due times of the orders on it."""

import heapq
from typing import NamedTuple

import numpy as np

from ..jit import Flags, Floats, Ints
from ..wave import bounds_of

ON_TIME = 2e-6  # Seconds. So little past a due time is rounding.

Merit = tuple[float, float, float, float]  # Total lateness; total time; the sum of the rush jobs' ends; the finish.


class Jobs(NamedTuple):
    duration: Floats
    first: Ints  # A job's due times are due[first[job]:first[job + 1]], the earliest first.
    due: Floats
    rush: Flags
    available: Floats  # By picker.


class Schedule(NamedTuple):
    sequence: Ints  # The jobs, by their beginning.
    picker: Ints  # By job.
    ends: Floats
    merit: Merit


def jobs_of(duration: Floats, job_of: Ints, due: Floats, rush: Flags, available: Floats) -> Jobs:
    """`job_of`, `due` and `rush` are by order. Each job has one at least."""
    first, has_rush = bounds_of(np.bincount(job_of)), np.bincount(job_of, rush) > 0
    return Jobs(duration, first, due[np.lexsort((due, job_of))], has_rush, available)


def merit_of(lateness: float, time: float, rush: float, finish: float) -> Merit:
    """Rounded, so that what differs only by rounding ties."""
    return round(lateness, 4), round(time, 4), round(rush, 4), round(finish, 4)


def schedule_of(jobs: Jobs, picker: Ints, ends: Floats) -> Schedule:
    lateness = np.maximum(np.repeat(ends, np.diff(jobs.first)) - jobs.due, 0).sum()
    merit = merit_of(*map(float, (lateness, jobs.duration.sum(), ends[jobs.rush].sum(), ends.max())))
    return Schedule(np.lexsort((ends, (ends - jobs.duration).round(7))), picker, ends, merit)


def in_turn(jobs: Jobs, sequence: Ints) -> Schedule:
    """Each job goes to the picker who is free first."""
    free = sorted((time, picker) for picker, time in enumerate(jobs.available.tolist()))
    picker, ends = np.empty(len(sequence), np.int64), np.empty(len(sequence))
    taken = [heapq.heapreplace(free, (free[0][0] + each, free[0][1])) for each in jobs.duration[sequence].tolist()]
    ends[sequence], picker[sequence] = zip(*taken, strict=True)
    return schedule_of(jobs, picker, ends + jobs.duration)


def by_due_time(jobs: Jobs) -> Ints:
    return np.lexsort((~jobs.rush, jobs.due[jobs.first[:-1]]))
