"""Due times, as the searches for carts see them.

Between two slices of a search its carts are scheduled. Within a slice each cart keeps the turn that it got, and an
order pays for riding on a cart that ends after it is due, or that must begin before it is released. An unassigned
cart counts as ending after the last shift. That price rises while there is lateness, and else fades.
Rush carts go first unless lateness lasts at the highest price, and rush orders stay together unless they stay late.
"""

from typing import NamedTuple

import numpy as np

from ..jit import Flags, Floats, Ints
from ..model.evaluation import Carts, Evaluation, Score, evaluate, releases_of
from ..model.plan import Plan
from ..model.problem import Problem
from ..model.times import Schedule
from ..rng import seeded
from .completing import of_used_carts
from .scheduling.annealing import QueueCooling, annealed, seconds_a_move
from .scheduling.jobs import Jobs, by_due_time, handed_out, jobs_of

# A weight is the seconds of picking that one second of lateness is worth.
LEAST_WEIGHT, MOST_WEIGHT = 1e-4, 5.0
RISE, FALL = 1.15, 0.9  # After each slice, with and without lateness.
RUSH_FADING, RUSH_RETURNING, FIRM_HOLD = 0.8, 1.1, 0.1
REVIEWS_TO_GIVE_WAY = 12  # So many in a row must find lateness that nothing else cures, before rush carts wait.
MOVES_A_CART, LEAST_SECONDS_TO_SCHEDULE, SECONDS_TO_SCHEDULE_AN_ORDER = 40, 1e-3, 3e-7  # After each slice.
REVIEWS_BETWEEN_FRESH_STARTS = 4


class Leeway(NamedTuple):
    """By cart."""

    ready: Floats  # When its picker is.
    pause: Floats  # How long it stands for breaks.
    latest_begin: Floats  # Past this, it or a cart after it is later; or its rush orders wait.
    latest_end: Floats  # Past this, a cart after it is later, or the shift is over.


class Deadlines:
    """Its arrays are by cart, with the search's own numbers, empty carts included."""

    def __init__(self, problem: Problem, carts: int, seed: int, weight: float = LEAST_WEIGHT) -> None:
        assert problem.crew and problem.pace
        self._problem, self._available = problem, problem.crew.shifts.available
        self._has_end = np.isfinite(problem.crew.shifts.until)
        self._rng, self._random, self._reviews = seeded(seed), np.random.default_rng(seed), 0
        self._picker, self._is_used = np.zeros(carts, np.int64), np.zeros(carts, bool)
        self.begins, self.ends = np.zeros(carts), np.zeros(carts)
        self.weight, self.most_weight, self.late_orders = weight, MOST_WEIGHT, 0
        self._stuck = 0  # About how many reviews in a row found lateness at the highest price.
        self.rush_hold = 1.0  # From 1, where rush orders must stay on their fewest carts, down to nearly 0.

    def follow(self, plan: Plan, numbers: Ints) -> None:
        """Start from a plan's schedule. `numbers` are those that the search gives its carts."""
        assert plan.schedule
        self.begins[numbers], self._picker[numbers] = plan.evaluation.begins, plan.schedule.picker

    @property
    def schedule(self) -> Schedule:
        """The last review's."""
        return Schedule(np.lexsort((self.ends, self.begins)), self._picker.copy())

    def review(self, carts: Carts, is_used: Flags, tolerated: float = 0.0) -> Score:
        """Schedule the carts that are in use, score them, and raise the prices if more are late than tolerated."""
        self._jobs, self._is_used, self._reviews = jobs_of(self._problem, carts), is_used, self._reviews + 1
        schedule, found = self._scheduled(carts, self._jobs)
        self._schedule, self._carts, self._lateness = schedule, carts, found.lateness
        is_unassigned, usual = np.isinf(found.ends), float(found.duration.mean())
        past_the_shifts = max(self._jobs.shifts.until.max(initial=0.0, where=self._has_end), found.score.finish)
        begins = np.where(is_unassigned, past_the_shifts + usual, found.begins)
        ends = np.where(is_unassigned, begins + found.duration, found.ends)
        # A cart that is empty could be given any turn.
        after = self._random.integers(len(ends) + len(self._available), size=len(is_used))
        self.begins[:] = np.append(ends, self._available)[after] - 1e-3
        self._picker[:] = np.append(schedule.picker, np.arange(len(self._available)))[after]
        self.ends[:] = self.begins + found.duration.min()
        self.begins[is_used], self.ends[is_used], self._picker[is_used] = begins, ends, schedule.picker
        self._late_on_cart = np.bincount(carts.cart_of, (found.lateness > 0) | is_unassigned[carts.cart_of])
        self.late_orders = int(self._late_on_cart.sum())
        holds_rush_back = self._problem.has_releases and found.score.rush_overtaken > 0
        self._adjust_prices(found, is_late=self.late_orders > tolerated or holds_rush_back)
        return found.score

    def _adjust_prices(self, found: Evaluation, is_late: bool) -> None:
        is_stuck = is_late and self.weight * RISE >= self.most_weight
        self._stuck = min(max(self._stuck + is_stuck - (not is_late), 0), 2 * REVIEWS_TO_GIVE_WAY)
        rush_is_late = bool(found.lateness[self._problem.orders.rush].any())
        if is_stuck or not rush_is_late:
            self.rush_hold = min(max(self.rush_hold * (RUSH_FADING if rush_is_late else RUSH_RETURNING), 1e-5), 1.0)
        self.weight = min(max(self.weight * (RISE if is_late else FALL), LEAST_WEIGHT), self.most_weight)

    def _scheduled(self, carts: Carts, jobs: Jobs) -> tuple[Schedule, Evaluation]:
        keeps_rush_first = self._stuck < REVIEWS_TO_GIVE_WAY and bool(jobs.rush.any())

        def tried(sequence: Ints) -> tuple[Schedule, Evaluation]:
            if keeps_rush_first:
                sequence = sequence[np.argsort(~(jobs.rush & (jobs.release == 0))[sequence], kind="stable")]
            schedule = handed_out(jobs, sequence)
            return schedule, evaluate(self._problem, carts, schedule)

        schedule, found = tried(np.argsort(self.begins[self._is_used], kind="stable"))
        if found.score.is_behind and (self._problem.has_releases or not jobs.shifts.are_endless):
            # Handing out anew need not find the last schedule again.
            last = of_used_carts(self.schedule, self._is_used)
            as_before = last, evaluate(self._problem, carts, last)
            schedule, found = min((schedule, found), as_before, key=lambda each: each[1].score)
        if (found.score.lateness or found.score.unassigned) and self._reviews % REVIEWS_BETWEEN_FRESH_STARTS == 1:
            schedule, found = min((schedule, found), tried(by_due_time(jobs)), key=lambda each: each[1].score)
        if found.score.is_behind:
            seconds = max(LEAST_SECONDS_TO_SCHEDULE, SECONDS_TO_SCHEDULE_AN_ORDER * len(self._problem))
            moves = min(MOVES_A_CART * (len(jobs.duration) + 5), seconds / seconds_a_move(jobs))
            schedule = annealed(
                jobs, schedule, QueueCooling(int(moves), 0.0, keeps_rush_first, only_mends=True), self._rng
            )
            found = evaluate(self._problem, carts, schedule)
        return schedule, found

    def leeway(self) -> Leeway:
        """Work out how far each cart can move in time, while the others keep their turns."""
        jobs, used, count = self._jobs, np.flatnonzero(self._is_used), len(self.ends)
        begins, ends, picker = self.begins[used].tolist(), self.ends[used].tolist(), self._schedule.picker.tolist()
        in_turn, due, release = (
            np.argsort(begins, kind="stable").tolist(),
            jobs.earliest_due.tolist(),
            jobs.release.tolist(),
        )
        free, ready = self._available.tolist(), [0.0] * len(used)
        for job in in_turn:
            # A wait for a break, or for the next shift, stays whatever the cart holds.
            ready[job], free[picker[job]] = free[picker[job]] if begins[job] <= release[job] else begins[job], ends[job]
        next_begins, latest_end, latest_begin = jobs.shifts.until.tolist(), [0.0] * len(used), [0.0] * len(used)
        for job in reversed(in_turn):
            latest_end[job], takes = max(next_begins[picker[job]], ready[job]), ends[job] - begins[job]
            latest_begin[job] = max(min(latest_end[job], due[job]) - takes, ready[job])
            next_begins[picker[job]] = max(latest_begin[job], begins[job])
        leeway = Leeway(self.begins.copy(), np.zeros(count), np.full(count, np.inf), np.full(count, np.inf))
        leeway.ready[used], leeway.latest_begin[used], leeway.latest_end[used] = ready, latest_begin, latest_end
        leeway.pause[used] = self.ends[used] - self.begins[used] - jobs.duration
        if self._problem.has_releases and jobs.rush.any():
            leeway.latest_begin[used[jobs.rush]] = releases_of(self._problem, self._carts, self._problem.orders.rush)[
                jobs.rush
            ]
        return leeway

    def orders_delayed(self, own_share: float) -> Floats:
        """Estimate how many late orders get later if a cart takes longer.

        That is those from the cart on in its picker's queue; but the carts may be handed out anew, so it is blended
        with one picker's share of all that begin no sooner.
        """
        begins, late, picker = self.begins[self._is_used], self._late_on_cart, self._schedule.picker
        in_turn = np.argsort(begins)
        from_here_on = np.append(late[in_turn][::-1].cumsum()[::-1], 0)
        delayed = from_here_on[np.searchsorted(begins[in_turn], self.begins)] / min(len(self._available), len(begins))
        last_first = np.lexsort((begins, picker))[::-1]
        so_far, begins_queue = late[last_first].cumsum(), np.diff(picker[last_first], prepend=-1) != 0
        in_own_queue = so_far - (so_far - late[last_first])[begins_queue][begins_queue.cumsum() - 1]
        carts = np.flatnonzero(self._is_used)[last_first]
        delayed[carts] += own_share * (in_own_queue - delayed[carts])
        return delayed
