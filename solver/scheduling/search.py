"""The best schedule that the time allows, for routes that are given."""

import numpy as np

from ...schemas import PickList, Route
from ..effort import Effort
from ..rng import seeded
from .annealing import annealed
from .exhaustive import Planner
from .schedule import Jobs, Schedule, by_due_time, in_turn, jobs_of
from .timing import Timing

_EXHAUSTIVE_LISTS = 9
_HOT = 0.15  # Of a mean job's duration.
_MOVES_A_JOB, _LEAST_MOVES, _ROUNDS = 1500, 30_000, 6
_SECONDS_A_MOVE, _SECONDS_A_JOB_IN_A_QUEUE, _SECONDS_IN_A_SLICE = 8e-8, 1.2e-8, 0.02
_SHARE_FOR_HEAT = 0.15


def seconds_a_move(jobs: Jobs) -> float:
    return _SECONDS_A_MOVE + _SECONDS_A_JOB_IN_A_QUEUE * len(jobs.due) / len(jobs.available) / 2


def first_schedule(jobs: Jobs) -> Schedule:
    """The better of two rules: by due time; and rush first, and then the longest."""
    rules = by_due_time(jobs), np.lexsort((np.where(jobs.rush, jobs.duration, -jobs.duration), ~jobs.rush))
    return min((in_turn(jobs, sequence) for sequence in rules), key=lambda each: each.merit)


def best_schedule(jobs: Jobs, effort: Effort, known: Schedule | None = None) -> Schedule:
    """Rounds of annealing, each from the best so far. Where they would be too short, it only descends."""
    best = min(filter(None, (first_schedule(jobs), known)), key=lambda each: each.merit)
    rng, hot = seeded(effort.seed), _HOT * float(jobs.duration.mean())
    wanted = max(_MOVES_A_JOB * len(jobs.duration), _LEAST_MOVES) if len(jobs.duration) > 1 else 0
    moves = min(wanted, int(_SECONDS_IN_A_SLICE / seconds_a_move(jobs)) + 1)
    is_ample = moves >= _SHARE_FOR_HEAT * wanted
    for turn in range(_ROUNDS * -(-wanted // max(moves, 1))):
        if effort.left() < moves * seconds_a_move(jobs) + 2e-7 * len(jobs.due) and (turn or effort.left() < -0.01):
            break
        warmed = annealed(jobs, best, moves, hot, 0.0, rng) if is_ample and turn else best
        best = min(
            best,
            annealed(jobs, warmed, moves // 2 if warmed is best else moves // 8, 0.0, 0.0, rng),
            key=lambda each: each.merit,
        )
    return best


def schedule_lists(timing: Timing, lists: list[PickList], routes: list[Route], effort: Effort) -> None:
    if not routes:
        return
    duration = np.array([timing.seconds(route.distance, len(route.sequence)) for route in routes], np.float64)
    due, count = timing.due(lists), len(lists)
    jobs = jobs_of(duration, np.arange(count), due, np.zeros(count, bool), timing.available)
    best = best_schedule(jobs, effort)
    if count <= _EXHAUSTIVE_LISTS:
        planner = Planner({1 << job: seconds for job, seconds in enumerate(duration.tolist())}, due.tolist(), 0, 0)
        planner.search(timing.available.tolist(), best.merit, effort)
        if planner.plan:
            best = in_turn(jobs, np.array([each.bit_length() - 1 for each in planner.plan]))
    timing.assign(routes, best)
