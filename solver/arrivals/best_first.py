"""Which of the carts that may go are taken by the pickers who are free now."""

import numpy as np

from ..effort import Effort
from ..jit import Flags, Floats
from ..model.evaluation import evaluate
from ..model.plan import Plan
from ..model.problem import Problem
from ..model.times import Schedule
from ..search.scheduling.jobs import handed_out, jobs_of

_CARTS_TRIED_A_PICKER, _MOST_CARTS_TRIED = 8, 40
_OVERRUN = 0.02  # Of the time limit. The search before this may have used a little more than its share.


def with_the_best_first(cautious: Problem, plan: Plan, may_go: Flags, excess: Floats, effort: Effort) -> Schedule:
    """For each picker who is free now, bring forward the cart with the least excess that makes nothing later.

    So the awkward orders stay for better company.
    """
    assert plan.schedule and cautious.crew
    jobs, schedule, best_first = jobs_of(cautious, plan.carts), plan.schedule, np.argsort(excess, kind="stable")
    sequence = np.lexsort((plan.evaluation.begins, ~(jobs.rush & may_go)))
    going, free_now = int(np.count_nonzero(jobs.rush & may_go)), int(np.count_nonzero(jobs.shifts.available == 0))
    candidates = best_first[(may_go & ~jobs.rush)[best_first]]
    for cart in candidates[: min(_CARTS_TRIED_A_PICKER * free_now, _MOST_CARTS_TRIED)].tolist():
        if going >= free_now or effort.left() < -_OVERRUN * effort.seconds:
            break
        trial = np.insert(sequence[sequence != cart], going, cart)
        found = evaluate(cautious, plan.carts, tried := handed_out(jobs, trial))
        if found.begins[cart] == 0 and found.score[:2] <= plan.score[:2]:
            schedule, sequence, going = tried, trial, going + 1
    return schedule
