"""The pickers' queues of jobs, as the searches for a schedule change them."""

from typing import NamedTuple

import numpy as np

from ...jit import Floats, Ints, inner
from ...model.times import Schedule
from .jobs import Jobs


class Queues(NamedTuple):
    """A ring for each picker, of a head and then the jobs in turn. The heads are numbered after the jobs."""

    following: Ints
    previous: Ints
    head: Ints
    begins: Floats


def empty_queues(jobs: Jobs) -> Queues:
    nodes = len(jobs.duration) + len(jobs.shifts.available)
    return Queues(np.arange(nodes), np.arange(nodes), np.arange(nodes), np.empty(len(jobs.duration)))


def schedule_of(jobs: Jobs, queues: Queues) -> Schedule:
    """Return the queues as a schedule, with its jobs in the order in which they begin."""
    count = len(jobs.duration)
    return Schedule(np.lexsort((~jobs.rush, jobs.duration > 0, queues.begins)), queues.head[:count] - count)


@inner
def line_up(queues: Queues, schedule: Schedule) -> None:
    for job in schedule.sequence:
        put_after(queues, job, queues.previous[len(schedule.sequence) + schedule.picker[job]])


@inner
def put_after(queues: Queues, job: int, after: int) -> None:
    following, previous = queues.following, queues.previous
    following[previous[job]], previous[following[job]] = following[job], previous[job]
    following[job], previous[job], queues.head[job] = following[after], after, queues.head[after]
    previous[following[after]] = job
    following[after] = job
