"""Due times, as the searches for carts see them.

Between two slices of a search its carts are scheduled. Within a slice each cart keeps the turn that it got, and an
order pays for riding on a cart that ends after it is due. That price rises while there is lateness, and else fades.
"""

import math

import numpy as np

from ..jit import Floats, Ints
from ..rng import seeded
from ..scheduling.annealing import annealed
from ..scheduling.schedule import Jobs, Schedule, by_due_time, in_turn, jobs_of
from ..scheduling.search import seconds_a_move
from . import tuning
from .problem import Problem

# The rows of the times, which have a column for each cart. Past its latest end, a cart makes one after it later.
BEGINS, ENDS, LATEST = range(3)


class Deadlines:
    def __init__(self, problem: Problem, times: Floats, seed: int) -> None:
        """`times` is the search's own array, which is kept up to date."""
        assert problem.timing is not None
        self._problem, self._timing, self._times = problem, problem.timing, times
        self._steps, self._rng, self._random = problem.wave.sizes, seeded(seed), np.random.default_rng(seed)
        self._weight = tuning.LEAST_LATENESS_WEIGHT
        self.best: Ints | None = None
        self.merit, self.free_after = (math.inf, math.inf), self._timing.available

    @property
    def price(self) -> float:
        """Of a second's lateness, as a length."""
        return self._weight * self._timing.pace.speed

    def review(self, cart_of: Ints, lengths: Floats, is_feasible: bool) -> None:
        """`lengths` are by cart, and include the setting up."""
        problem, available = self._problem, self._timing.available
        is_used = np.bincount(cart_of, minlength=len(lengths)) > 0
        job_of = (is_used.cumsum() - 1)[cart_of]
        duration = self._timing.seconds(lengths[is_used] - problem.setting_up, np.bincount(job_of, self._steps))
        jobs = jobs_of(duration, job_of, problem.due, problem.rush, available)
        schedule = in_turn(jobs, by_due_time(jobs))
        if schedule.merit[0]:
            moves = min(
                tuning.SCHEDULING_MOVES_A_CART * (len(duration) + 5), tuning.SCHEDULING_SECONDS / seconds_a_move(jobs)
            )
            schedule = annealed(jobs, schedule, int(moves), 0.0, 0.0, self._rng)
        # A cart that is empty could be given any turn.
        self._times[BEGINS] = self._random.choice(np.append(schedule.ends, available), len(lengths))
        self._times[ENDS], self._times[LATEST] = self._times[BEGINS] + duration.min(), np.inf
        self._times[:, is_used] = schedule.ends - duration, schedule.ends, schedule.ends + _slack(jobs, schedule)
        if is_feasible and schedule.merit[:2] < self.merit:
            self.best, self.merit, self.free_after = cart_of.copy(), schedule.merit[:2], available.copy()
            np.maximum.at(self.free_after, schedule.picker, schedule.ends)
        # Where many orders are late, a second more on one cart delays many, so time weighs more beside one's lateness.
        late = np.count_nonzero(schedule.ends[job_of] > problem.due)
        most = 1 / (late / (2 * len(available)) + 1 / tuning.MOST_LATENESS_WEIGHT)
        weight = self._weight * (tuning.LATENESS_RISE if late else tuning.LATENESS_FALL)
        self._weight = min(max(weight, tuning.LEAST_LATENESS_WEIGHT), most)


def _slack(jobs: Jobs, schedule: Schedule) -> Floats:
    """By job: how long those after it in its picker's queue can wait."""
    own, picker = np.maximum(jobs.due[jobs.first[:-1]] - schedule.ends, 0).tolist(), schedule.picker.tolist()
    slack, least = np.empty(len(own)), [math.inf] * len(jobs.available)
    for job in schedule.sequence[::-1].tolist():
        slack[job], least[picker[job]] = least[picker[job]], min(least[picker[job]], own[job])
    return slack
