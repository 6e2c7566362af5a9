"""The best schedule that the time allows, for routes that are given."""

import numpy as np

from ...effort import Effort
from ...model.evaluation import Carts, Score, evaluate
from ...model.plan import Plan
from ...model.problem import Problem
from ...model.times import Schedule
from ...rng import seeded
from .annealing import QueueCooling, annealed, seconds_a_move
from .jobs import TO_THE_FIRST_FREE, Jobs, by_due_time, by_release, handed_out, jobs_of, most_orders_first, rush_first

_HOT = 0.15  # Of a mean job's duration.
_MOVES_A_JOB, _LEAST_MOVES, _ROUNDS = 1500, 30_000, 6
_SECONDS_IN_A_SLICE, _SECONDS_AN_ORDER = 0.02, 2e-7
_SHARE_FOR_HEAT = 0.15  # With fewer of the moves that it wants, a round only descends.
_FIRST_MOVES_A_JOB, _FIRST_DESCENT_SHARE = 200, 0.004


def first_schedule(problem: Problem, carts: Carts, suggested: Schedule | None, effort: Effort) -> Schedule:
    """Take the best of a few rules and a search's suggestion. If it is behind, mend it briefly."""
    jobs = jobs_of(problem, carts)
    rules = [rush_first, by_due_time] + [by_release] * problem.has_releases
    rules += [most_orders_first] * (not jobs.shifts.are_endless)
    schedules = [handed_out(jobs, rule(jobs)) for rule in rules]
    if suggested:
        is_open = TO_THE_FIRST_FREE in suggested.picker
        schedules.append(handed_out(jobs, suggested.sequence) if is_open else suggested)
    score, best = _best(problem, carts, schedules)
    if score.is_behind:
        seconds = _FIRST_DESCENT_SHARE * (effort.whole_seconds if effort.by_the_clock else effort.planned_seconds)
        moves = min(_FIRST_MOVES_A_JOB * len(jobs.duration), int(seconds / seconds_a_move(jobs)))
        mended = annealed(jobs, best, QueueCooling(moves, only_mends=True), seeded(effort.seed))
        best = _best(problem, carts, [best, *_tidied(jobs, mended)])[1]
    return best


def with_better_schedule(problem: Problem, plan: Plan, effort: Effort) -> Plan:
    """Anneal the schedule in rounds, each from the best so far."""
    if plan.schedule is None or not problem.crew or len(plan.wave) * len(problem.crew.names) < 2:
        return plan
    jobs, best, rng = jobs_of(problem, plan.carts), plan.schedule, seeded(effort.seed)
    wanted = max(_MOVES_A_JOB * len(jobs.duration), _LEAST_MOVES)
    seconds = min(_SECONDS_IN_A_SLICE, max(effort.planned_seconds, 0) / 2)
    moves = min(wanted, int(seconds / seconds_a_move(jobs)) + 1)
    for turn in range(_ROUNDS * -(-wanted // moves)):
        if effort.left() < moves * seconds_a_move(jobs) + _SECONDS_AN_ORDER * len(problem):
            break
        if turn and moves >= _SHARE_FOR_HEAT * wanted:
            warmed = annealed(jobs, best, QueueCooling(moves, _HOT * float(jobs.duration.mean())), rng)
            found = annealed(jobs, warmed, QueueCooling(moves // 8), rng)
        else:
            found = annealed(jobs, best, QueueCooling(moves // 2), rng)
        best = _best(problem, plan.carts, [best, *_tidied(jobs, found)])[1]
        if not effort.by_the_clock and turn >= _ROUNDS:
            break
    return plan.with_schedule(problem, best)


def _tidied(jobs: Jobs, schedule: Schedule) -> list[Schedule]:
    """Offer a schedule handed out anew in its order, the same with its rush jobs first, and itself."""
    sequences = [schedule.sequence]
    if jobs.rush.any():
        sequences.append(schedule.sequence[np.argsort(~jobs.rush[schedule.sequence], kind="stable")])
    return [*(handed_out(jobs, each) for each in sequences), schedule]


def _best(problem: Problem, carts: Carts, schedules: list[Schedule]) -> tuple[Score, Schedule]:
    return min(((evaluate(problem, carts, each).score, each) for each in schedules), key=lambda each: each[0])
