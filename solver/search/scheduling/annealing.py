"""Improving a schedule: a job moves to another place in some picker's queue, or two change places."""

from typing import NamedTuple

import numpy as np

from ...jit import Floats, inlined, inner, kernel, variable
from ...model.times import ON_TIME, Schedule, route_times
from ...rng import RandomState, below, uniform
from .jobs import Jobs
from .queues import Queues, empty_queues, line_up, put_after, schedule_of

_SECONDS_A_MOVE, _SECONDS_A_JOB_IN_A_QUEUE = 8e-8, 6e-9
_LONGEST_WAIT = 1e6  # What an unassigned rush job counts as.
_UNASSIGNED, _LATENESS, _RUSH_WAITING, _END = range(4)  # A queue's costs.


class QueueCooling(NamedTuple):
    moves: int
    hot: float = 0.0  # The first temperature, in seconds. The last is 0.
    keeps_rush_first: bool = False  # Even where that makes an order late.
    only_mends: bool = False  # Whether to leave a queue alone in which nothing is amiss, and no rush job waits.


def seconds_a_move(jobs: Jobs) -> float:
    return _SECONDS_A_MOVE + _SECONDS_A_JOB_IN_A_QUEUE * len(jobs.due) / len(jobs.shifts.available)


def annealed(jobs: Jobs, start: Schedule, cooling: QueueCooling, rng: RandomState) -> Schedule:
    """Return the schedule at which the cooling ends, with its jobs in the order in which they begin."""
    queues = empty_queues(jobs)
    _anneal(jobs, queues, np.empty((len(jobs.shifts.available), 4)), start, cooling, rng)
    return schedule_of(jobs, queues)


@kernel
def _anneal(
    jobs: Jobs, queues: Queues, costs: Floats, start: Schedule, cooling: QueueCooling, rng: RandomState
) -> None:
    count = len(start.sequence)
    line_up(queues, start)
    for each in range(len(costs)):
        _note(costs[each], _costs(jobs, queues, each))
    for move in range(cooling.moves):
        one, other = below(rng, count), below(rng, len(queues.head))
        was_after, a, b = queues.previous[one], queues.head[one] - count, queues.head[other] - count
        if other in (one, was_after):
            continue
        if cooling.only_mends and not costs[a, _UNASSIGNED] + costs[a, _LATENESS] + costs[a, _RUSH_WAITING]:
            continue
        swaps, other_was_after = other < count and move & 1 == 1, queues.previous[other]
        put_after(queues, one, other)
        if swaps:
            put_after(queues, other, was_after)
        new_a, new_b = _costs(jobs, queues, a), _costs(jobs, queues, b)
        heat = -cooling.hot * (1 - move / cooling.moves) * np.log(1 - uniform(rng))
        if _is_taken(costs[a], costs[b], new_a, new_b, heat, cooling.keeps_rush_first):
            _note(costs[a], new_a)
            _note(costs[b], new_b)
            continue
        put_after(queues, one, was_after)
        if swaps:
            put_after(queues, other, other_was_after)
    for each in range(len(costs)):
        _costs(jobs, queues, each)


@inlined
def _note(costs: Floats, new: tuple[float, ...]) -> None:
    costs[_UNASSIGNED], costs[_LATENESS], costs[_RUSH_WAITING], costs[_END] = new


@inlined
def _is_taken(
    a: Floats, b: Floats, new_a: tuple[float, ...], new_b: tuple[float, ...], heat: float, keeps_rush_first: bool
) -> bool:
    """Judge a move by the first cost that it changes. Heat lets a cost grow only where there is some already."""
    for turn in range(_END):
        kind = variable(_LATENESS + _RUSH_WAITING - turn if turn and keeps_rush_first else turn)
        change = new_a[kind] + new_b[kind] - a[kind] - b[kind]
        if abs(change) > ON_TIME:
            return change < (heat if turn and a[kind] + b[kind] > 0 else 0.0)
    return max(new_a[_END], new_b[_END]) <= max(a[_END], b[_END]) + heat


@inner
def _costs(jobs: Jobs, queues: Queues, picker: int) -> tuple[float, float, float, float]:
    """Work out a queue's unassigned orders, lateness, waiting of rush jobs, and end. Note when each job begins."""
    free, unassigned, lateness, waiting = jobs.shifts.available[picker], 0.0, 0.0, 0.0
    job = queues.following[len(jobs.duration) + picker]
    while job < len(jobs.duration):
        begins, ends = route_times(jobs.shifts, picker, max(free, jobs.release[job]), jobs.duration[job])
        queues.begins[job], order = begins, jobs.first[job]
        waiting += min(begins - jobs.release[job], _LONGEST_WAIT) if jobs.rush[job] else 0.0
        if ends == np.inf:
            unassigned += jobs.first[job + 1] - order
        else:
            free = ends
            while order < jobs.first[job + 1] and jobs.due[order] < ends:
                lateness, order = lateness + ends - jobs.due[order], order + 1
        job = queues.following[job]
    return unassigned, lateness, waiting, free
