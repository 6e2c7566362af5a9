"""Due times, as the searches for carts see them.

Between two slices of a search its carts are scheduled. Within a slice each cart keeps the turn that it got, and an
order pays for riding on a cart that ends after it is due. That price rises while there is lateness, and else fades.
Rush carts go first unless lateness lasts at the highest price, and rush orders stay together unless they stay late.
"""

import numpy as np

from ..jit import Flags, Floats, Ints
from ..model.evaluation import Carts, Evaluation, Score, evaluate
from ..model.plan import Plan
from ..model.problem import Problem
from ..model.times import Schedule
from ..rng import seeded
from .scheduling.annealing import Cooling, annealed, seconds_a_move
from .scheduling.jobs import Jobs, by_due_time, handed_out, jobs_of

# A weight is the seconds of picking that one second of lateness is worth.
LEAST_WEIGHT, MOST_WEIGHT = 1e-4, 5.0
RISE, FALL = 1.15, 0.9  # After each slice, with and without lateness.
RUSH_FADING, RUSH_RETURNING, FIRM_HOLD = 0.8, 1.1, 0.1
REVIEWS_TO_GIVE_WAY = 12  # So many in a row must find lateness that nothing else cures, before rush carts wait.
MOVES_A_CART, LEAST_SECONDS_TO_SCHEDULE, SECONDS_TO_SCHEDULE_AN_ORDER = 40, 1e-3, 3e-7  # After each slice.
REVIEWS_BETWEEN_FRESH_STARTS = 4


class Deadlines:
    """Its arrays are by cart, with the search's own numbers, empty carts included."""

    def __init__(self, problem: Problem, carts: int, seed: int, weight: float = LEAST_WEIGHT) -> None:
        assert problem.crew and problem.pace
        self._problem, self._available, self._speed = problem, problem.crew.shifts.available, problem.pace.speed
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
        self._schedule, self._lateness = schedule, found.lateness
        # A cart that is empty could be given any turn.
        after = self._random.integers(len(found.ends) + len(self._available), size=len(is_used))
        self.begins[:] = np.append(found.ends, self._available)[after] - 1e-3
        self._picker[:] = np.append(schedule.picker, np.arange(len(self._available)))[after]
        self.ends[:] = self.begins + found.duration.min()
        self.begins[is_used], self.ends[is_used], self._picker[is_used] = found.begins, found.ends, schedule.picker
        self._late_on_cart = np.bincount(carts.cart_of, found.lateness > 0)
        self.late_orders = int(self._late_on_cart.sum())
        self._adjust_prices(found, is_late=self.late_orders > tolerated)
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
                sequence = sequence[np.argsort(~jobs.rush[sequence], kind="stable")]
            schedule = handed_out(jobs, sequence)
            return schedule, evaluate(self._problem, carts, schedule)

        schedule, found = tried(np.argsort(self.begins[self._is_used], kind="stable"))
        if found.score.lateness and self._reviews % REVIEWS_BETWEEN_FRESH_STARTS == 1:
            schedule, found = min((schedule, found), tried(by_due_time(jobs)), key=lambda each: each[1].score)
        if found.score.lateness or found.score.rush_overtaken:
            seconds = max(LEAST_SECONDS_TO_SCHEDULE, SECONDS_TO_SCHEDULE_AN_ORDER * len(self._problem))
            moves = min(MOVES_A_CART * (len(jobs.duration) + 5), seconds / seconds_a_move(jobs))
            schedule = annealed(jobs, schedule, Cooling(int(moves), 0.0, keeps_rush_first, only_mends=True), self._rng)
            found = evaluate(self._problem, carts, schedule)
        return schedule, found

    def latest_ends(self) -> Floats:
        """Return how late each cart can end without making one after it later."""
        ends, picker = self.ends[self._is_used], self._schedule.picker.tolist()
        own = np.maximum(self._jobs.earliest_due - ends, 0).tolist()
        slack, least = np.empty(len(own)), [np.inf] * len(self._available)
        for job in self._schedule.sequence[::-1].tolist():
            slack[job], least[picker[job]] = least[picker[job]], min(least[picker[job]], own[job])
        latest = np.full(len(self.ends), np.inf)
        latest[self._is_used] = ends + slack
        return latest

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
