"""Improving a schedule: a job moves to another place in some picker's queue, or two change places."""

from typing import NamedTuple

import numpy as np

from ..jit import Floats, Ints, inlined, inner, kernel
from ..rng import RandomState, below, uniform
from .schedule import ON_TIME, Jobs, Schedule, schedule_of


class Queues(NamedTuple):
    """A ring for each picker, of a head and then the jobs in turn. The heads are numbered after the jobs."""

    following: Ints
    previous: Ints
    head: Ints
    ends: Floats
    costs: Floats  # By picker: the lateness, the sum of the rush jobs' ends, and the end.


def annealed(jobs: Jobs, start: Schedule, moves: int, hot: float, cold: float, rng: RandomState) -> Schedule:
    """The temperatures are in seconds."""
    count, pickers = len(jobs.duration), len(jobs.available)
    nodes = count + pickers
    queues = Queues(np.arange(nodes), np.arange(nodes), np.arange(nodes), np.empty(nodes), np.empty((pickers, 3)))
    _anneal(jobs, queues, start.sequence, start.picker, moves, hot, cold, rng)
    return schedule_of(jobs, queues.head[:count] - count, queues.ends[:count])


@kernel
def _anneal(
    jobs: Jobs, queues: Queues, sequence: Ints, picker: Ints, moves: int, hot: float, cold: float, rng: RandomState
) -> None:
    count, costs = len(sequence), queues.costs
    for job in sequence:
        _move(queues, job, queues.previous[count + picker[job]])
    for each in range(len(costs)):
        costs[each, 0], costs[each, 1], costs[each, 2] = _costs(jobs, queues, each)
    for move in range(moves):
        one, other = below(rng, count), below(rng, len(queues.head))
        was_after, a, b = queues.previous[one], queues.head[one] - count, queues.head[other] - count
        if other in (one, was_after):
            continue
        swaps, other_was_after = other < count and move & 1 == 1, queues.previous[other]
        _move(queues, one, other)
        if swaps:
            _move(queues, other, was_after)
        new_a, new_b = _costs(jobs, queues, a), _costs(jobs, queues, b)
        heat = -(hot + (cold - hot) * move / moves) * np.log(1 - uniform(rng))
        if _is_taken(costs[a], costs[b], new_a, new_b, heat):
            costs[a, 0], costs[a, 1], costs[a, 2] = new_a
            costs[b, 0], costs[b, 1], costs[b, 2] = new_b
            continue
        _move(queues, one, was_after)
        if swaps:
            _move(queues, other, other_was_after)
    for each in range(len(costs)):
        _costs(jobs, queues, each)


@inlined
def _is_taken(a: Floats, b: Floats, new_a: tuple[float, ...], new_b: tuple[float, ...], heat: float) -> bool:
    """By the first cost that changes. Heat lets lateness grow only where there is some already."""
    for kind in range(2):
        change = new_a[kind] + new_b[kind] - a[kind] - b[kind]
        if abs(change) > ON_TIME:
            return change < (heat if a[kind] + b[kind] > 0 else 0.0)
    return max(new_a[2], new_b[2]) <= max(a[2], b[2]) + heat


@inner
def _move(queues: Queues, job: int, after: int) -> None:
    following, previous = queues.following, queues.previous
    following[previous[job]], previous[following[job]] = following[job], previous[job]
    following[job], previous[job], queues.head[job] = following[after], after, queues.head[after]
    previous[following[after]] = job
    following[after] = job


@inner
def _costs(jobs: Jobs, queues: Queues, picker: int) -> tuple[float, float, float]:
    """Notes each job's end, too."""
    time, lateness, rush, job = jobs.available[picker], 0.0, 0.0, queues.following[len(jobs.duration) + picker]
    while job < len(jobs.duration):
        time += jobs.duration[job]
        queues.ends[job], rush, order = time, rush + time * jobs.rush[job], jobs.first[job]
        while order < jobs.first[job + 1] and jobs.due[order] < time:
            lateness, order = lateness + time - jobs.due[order], order + 1
        job = queues.following[job]
    return lateness, rush, time
