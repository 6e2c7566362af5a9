"""Giving work that waits to pickers who stand idle, wherever that leaves the score as it is.

The score sees only the last finish, so by itself it would let a cart wait for hours. A cart moves into a picker's idle
time if the carts then begin sooner in all, and none that it delays is late for that, or ends after the last finish.
"""

from typing import NamedTuple

import numpy as np

from ...effort import Effort
from ...jit import Floats, Ints, inlined, inner, kernel
from ...model.evaluation import releases_of
from ...model.plan import Plan, best_of
from ...model.problem import Problem
from ...model.times import ON_TIME, Schedule, route_times
from .jobs import Jobs, jobs_of
from .queues import Queues, empty_queues, line_up, put_after, schedule_of

_STEPS_A_SECOND, _LEAST_STEPS = 3_000_000, 200_000  # Of the time limit. A step takes some nanoseconds.


class _Bounds(NamedTuple):
    """What a move must keep to, by job."""

    latest_begin: Floats
    latest_end: Floats
    rush_ready: Floats  # From when the rush jobs wait, and until when, each sorted.
    rush_begins: Floats


class _Times(NamedTuple):
    ends: Floats  # By job, and then by picker when they are first free.
    change: Floats  # What the move under trial does to each of the following.
    steps_left: Ints


_BOUNDS_BROKEN, _UNASSIGNED, _OVERTAKINGS, _BEGINS = range(4)


def with_idle_time_filled(problem: Problem, plan: Plan, effort: Effort) -> Plan:
    """Begin each cart as early as the other aims allow."""
    if plan.schedule is None or problem.crew is None:
        return plan
    jobs, begins, ends = jobs_of(problem, plan.carts), plan.evaluation.begins, plan.evaluation.ends
    in_turn = np.lexsort((plan.schedule.sequence.argsort(), begins))
    if not (begins > jobs.release + ON_TIME).any():
        return plan
    bounds = _Bounds(
        latest_begin=np.where(jobs.rush, begins, np.inf),
        latest_end=np.maximum(ends, np.minimum(jobs.earliest_due, plan.score.finish)),
        rush_ready=np.sort(releases_of(problem, plan.carts, problem.orders.rush)[jobs.rush]) - ON_TIME,
        rush_begins=np.sort(begins[jobs.rush]) - ON_TIME,
    )
    steps = max(int(_STEPS_A_SECOND * effort.planned_seconds), _LEAST_STEPS)
    queues, times = empty_queues(jobs), _Times(np.append(ends, jobs.shifts.available), np.zeros(4), np.array([steps]))
    queues.begins[:] = begins
    _fill(jobs, bounds, Schedule(in_turn, plan.schedule.picker), np.empty_like(in_turn), queues, times)
    # Work that is cut short may have freed time for an unassigned cart, and not given it that time.
    if (queues.begins == begins).all() or (plan.score.unassigned and times.steps_left[0] <= 0):
        return plan
    return best_of(plan, plan.with_schedule(problem, schedule_of(jobs, queues)))


@kernel
def _fill(jobs: Jobs, bounds: _Bounds, start: Schedule, waiting: Ints, queues: Queues, times: _Times) -> None:
    """Go through each picker's idle times, again and again until no job moves."""
    line_up(queues, start)
    count, has_moved = len(jobs.duration), True
    while has_moved:
        has_moved, waits = False, 0
        for job in start.sequence:
            waiting[waits], waits = job, waits + (queues.begins[job] > jobs.release[job] + ON_TIME)
        for head in range(count, len(queues.head)):
            last = head
            while times.ends[last] < np.inf and times.steps_left[0] > 0:
                upcoming = queues.following[last]
                is_done = upcoming == head or times.ends[upcoming] == np.inf
                idle_until = np.inf if is_done else jobs.release[upcoming]
                if idle_until > times.ends[last]:
                    has_moved |= _take_one(jobs, bounds, waiting[:waits], queues, times, last, idle_until)
                last, times.steps_left[0] = queues.following[last], times.steps_left[0] - 1
                if last == head:
                    break


@inlined
def _take_one(
    jobs: Jobs, bounds: _Bounds, waiting: Ints, queues: Queues, times: _Times, last: int, idle_until: float
) -> bool:
    """Move the first job that gains by it into the idle time after `last`. Return whether any did."""
    change = times.change
    for job in waiting:
        times.steps_left[0] -= 1
        ready, was_after = max(times.ends[last], jobs.release[job]), queues.previous[job]
        if ready >= min(idle_until, queues.begins[job] - ON_TIME) or last in (job, was_after):
            continue
        change[_BOUNDS_BROKEN] = change[_UNASSIGNED] = change[_OVERTAKINGS] = change[_BEGINS] = 0.0
        _move(jobs, bounds, queues, times, job, last)
        is_sooner = change[_UNASSIGNED] == 0 and change[_OVERTAKINGS] <= 0 and change[_BEGINS] < -100 * ON_TIME
        if change[_BOUNDS_BROKEN] <= 0 and (is_sooner or change[_UNASSIGNED] < 0):
            return True
        _move(jobs, bounds, queues, times, job, was_after)
        if times.steps_left[0] <= 0:
            break
    return False


@inner
def _move(jobs: Jobs, bounds: _Bounds, queues: Queues, times: _Times, job: int, after: int) -> None:
    """Move a job, and time it anew, with the jobs behind its new place and its old one."""
    was_before = queues.following[job]
    put_after(queues, job, after)
    for each in (job, was_before):
        while each < len(jobs.duration):
            picker, free = queues.head[each] - len(jobs.duration), times.ends[queues.previous[each]]
            begins, ends = route_times(jobs.shifts, picker, max(free, jobs.release[each]), jobs.duration[each])
            if begins == queues.begins[each] and ends == times.ends[each] and each != job:
                break
            _note(jobs, bounds, times.change, each, begins, ends, 1.0)
            _note(jobs, bounds, times.change, each, queues.begins[each], times.ends[each], -1.0)
            queues.begins[each], times.ends[each] = begins, ends
            times.steps_left[0] -= 8 + jobs.shifts.first_break[picker + 1] - jobs.shifts.first_break[picker]
            each = queues.following[each]


@inner
def _note(jobs: Jobs, bounds: _Bounds, change: Floats, job: int, begins: float, ends: float, sign: float) -> None:
    """Add or take away what a job's times count for."""
    is_broken = begins > bounds.latest_begin[job] + ON_TIME or ends > bounds.latest_end[job] + ON_TIME
    change[_BOUNDS_BROKEN] += sign * is_broken
    if begins == np.inf:
        change[_UNASSIGNED] += sign * (jobs.first[job + 1] - jobs.first[job])
        return
    change[_BEGINS] += sign * begins
    if not jobs.rush[job]:
        change[_OVERTAKINGS] += sign * (_up_to(bounds.rush_ready, begins) - _up_to(bounds.rush_begins, begins))


@inner
def _up_to(times: Floats, time: float) -> int:
    """Count the sorted times that are no later than a time."""
    low, high = 0, len(times)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if times[middle] <= time else (low, middle)
    return low
