"""Which searches a problem gets, in which order, and with what share of the time."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from ..effort import Effort
from ..model.plan import Draft, Plan
from ..model.problem import Problem
from ..model.stock import Takes
from .bins.choosing import can_branch, with_best_bins
from .completing import completed, with_better_routes
from .exchange.pricer import quickest_price
from .exchange.search import exchanged
from .exhaustive.search import best_at_any_bins, best_at_the_same_bins
from .first_carts import in_arrival_order, with_like_orders_together
from .relocation.search import relocated, relocated_for_better_or_worse
from .scheduling.idle_time import with_idle_time_filled
from .scheduling.search import with_better_schedule
from .turns.search import with_better_turns

Search = Callable[[Problem, Plan, Effort], Plan]

_ROUTING_SHARE_BEFORE_SCHEDULING = 0.8  # For pick lists with pickers and no choice of bins.
_SCHEDULING_SHARE = 0.02  # Of the whole time, kept back where there are pickers.
_ROUTING_RESERVE, _WRITING_RESERVE = 1.1, 0.8  # As multiples of what the first plan took to route, and to prepare.
_SECONDS_A_LIST = 0.03  # Where the request names no limit, a long wave's bins may take the time that proofs have.
_SECONDS_AN_OPTION_BEFORE_A_PROOF = 5e-5
_FAR_TOO_LITTLE_A_STEP, _FAR_TOO_LITTLE_A_STEP_WITH_A_CHOICE = 2e-5, 1e-4  # Seconds.

# Relocation suits so many orders, with so many to a cart; or with so many, if their loads differ.
_MANY_ORDERS, _MANY_ON_A_CART, _MANY_UNEVEN_SMALL_ORDERS, _MANY_UNEVEN_LARGE_ORDERS = 50, 3.5, 4.5, 7.5
_STEPS_OF_A_SMALL_ORDER = 4
_MANY_ORDERS_WITH_TIME = 120  # With fewer, exchanges do better with all of the time, if that is ample.
# Exchanges can still gain after it where they get so many exact prices for each small order, or each large one.
_PRICES_A_SMALL_ORDER, _PRICES_A_LARGE_ORDER = 25_000, 3500
# In a tight wave, relocation and exchanges get only these shares of their time, and the search over turns the rest.
_MOST_ORDERS_FOR_TURNS, _SHARES_IF_TIGHT = 600, (0.6, 0.2)


class Overheads(NamedTuple):
    """The seconds that the problem took to prepare, and the first plan to route. They tell how much to keep back."""

    preparing: float
    routing: float


def first_plan(problem: Problem, takes: Takes, effort: Effort) -> Plan:
    """Fill the carts in arrival order, at the nearest bins."""
    routing = None
    if not (problem.has_carts or problem.has_choice_of_bins):  # These routes are the last, too.
        share = _ROUTING_SHARE_BEFORE_SCHEDULING if problem.crew else 1.0
        routing = effort.part(share * effort.left(), effort.work, share * effort.proving_seconds)
    return completed(problem, Draft(in_arrival_order(problem), takes), effort, routing)


def improved(problem: Problem, plan: Plan, effort: Effort, overheads: Overheads) -> Plan:
    """Run the searches in turn, each from the best plan so far."""
    budget = _Budget(problem, effort, overheads)
    plan = _search_carts(problem, plan, budget) if problem.has_carts else _search_lists(problem, plan, budget)
    return with_idle_time_filled(problem, plan, effort)


def had_far_too_little_time(problem: Problem, plan: Plan, effort: Effort) -> bool:
    """Tell from the request's size whether a longer limit would give a much better plan."""
    seconds = _FAR_TOO_LITTLE_A_STEP_WITH_A_CHOICE if problem.has_choice_of_bins else _FAR_TOO_LITTLE_A_STEP
    is_open = not plan.has_best_carts if problem.has_carts else not plan.has_best_bins.all()
    return is_open and not plan.is_optimal and effort.by_the_clock and effort.seconds < seconds * len(plan.wave.lane)


class _Budget:
    """Shares out the time. Each search gets a share of what is left, so what one does not use goes to the next."""

    def __init__(self, problem: Problem, effort: Effort, overheads: Overheads) -> None:
        self._problem, self.effort = problem, effort
        self._to_write = _WRITING_RESERVE * overheads.preparing
        self._to_route = _ROUTING_RESERVE * overheads.routing
        self._to_schedule = _SCHEDULING_SHARE * effort.seconds * bool(problem.crew)
        self._may_overrun = not problem.has_carts and effort.time_limit is None

    def choose(self, search: Search, plan: Plan, share: float, *, is_a_proof: bool = False) -> Plan:
        """Run a search for carts or bins, keeping time back to route and schedule what it finds.

        With no time limit, the proofs for many pick lists may take longer than searches do.
        """
        left = self.effort.left() - self._to_write - self._to_route - self._to_schedule
        if not (is_a_proof and self._may_overrun):
            return self._run(search, plan, share, left)
        for_many_lists = min(_SECONDS_A_LIST * len(self._problem), self.effort.proving_seconds)
        return self._run(search, plan, share, max(left, for_many_lists - self.effort.spent), for_many_lists)

    def schedule(self, search: Search, plan: Plan, share: float) -> Plan:
        """Run a search that leaves the routes as they are."""
        left = self.effort.left() - self._to_write
        return self._run(search, plan, share, max(left, self.effort.seconds / 10) if self._may_overrun else left)

    def _run(self, search: Search, plan: Plan, share: float, seconds: float, least_to_prove: float = 0.0) -> Plan:
        if plan.is_optimal:
            return plan
        work = self.effort.work and 1 + int(share * self.effort.work)
        proving = min(seconds, max(self.effort.worth_of_work, least_to_prove))
        return search(self._problem, plan, self.effort.part(share * seconds, work, share * proving))


def _search_carts(problem: Problem, plan: Plan, budget: _Budget) -> Plan:
    has_choice = problem.has_choice_of_bins
    plan = budget.choose(best_at_any_bins if has_choice else best_at_the_same_bins, plan, 0.5)
    if not plan.has_best_carts:
        plan = budget.choose(with_like_orders_together, plan, 1.0)
        if _is_tight(problem, plan):
            quick = _search_for_the_least_work(problem, plan, budget, relocated_for_better_or_worse, _SHARES_IF_TIGHT)
            plan = budget.choose(partial(with_better_turns, to_beat=plan), quick, 0.9 if has_choice else 1.0)
        else:
            plan = _search_for_the_least_work(problem, plan, budget, relocated, (1.0, 1.0))
    if has_choice:
        plan = budget.choose(with_best_bins, plan, 1.0)
        plan = budget.choose(best_at_the_same_bins, plan, 0.5)
    plan = budget.schedule(with_better_schedule, plan, 0.7)
    return budget.choose(with_better_routes, plan, 0.5)


def _is_tight(problem: Problem, simple: Plan) -> bool:
    """Whether the earlier aims may overrule the quickest carts, in a wave that suits the search over turns."""
    rush_may_wait = problem.has_releases and problem.rush_carts > 0
    return (simple.score.misses_a_deadline or rush_may_wait) and len(problem) <= _MOST_ORDERS_FOR_TURNS


def _search_for_the_least_work(
    problem: Problem, plan: Plan, budget: _Budget, relocation: Search, shares: tuple[float, float]
) -> Plan:
    """Run relocation, exchanges or both, with these shares of what each would get if nothing followed."""
    has_choice, (relocating, exchanging) = problem.has_choice_of_bins, shares
    has_many, has_time_for_exchanges = _size_up(problem, plan, budget.effort)
    needs_exchanges = has_time_for_exchanges or not has_many
    has_many &= not has_time_for_exchanges or len(problem) >= _MANY_ORDERS_WITH_TIME
    if has_choice:
        plan = budget.choose(relocation, plan, relocating * (0.7 if needs_exchanges else 0.96))
    elif has_many:
        plan = budget.choose(relocation, plan, relocating * (0.4 if needs_exchanges else 1.0))
    return budget.choose(exchanged, plan, exchanging * (0.8 if has_choice else 1.0)) if needs_exchanges else plan


def _search_lists(problem: Problem, plan: Plan, budget: _Budget) -> Plan:
    if problem.has_rivals:
        plan = budget.choose(best_at_any_bins, plan, 0.4)
    elif problem.has_choice_of_bins:
        plan = budget.choose(partial(with_best_bins, briefly=True), plan, 0.7, is_a_proof=True)
    if not (plan.has_best_bins.all() or problem.has_rivals) and can_branch(problem):
        # A good walk to beat shortens a hard proof.
        share = _SECONDS_AN_OPTION_BEFORE_A_PROOF * len(problem.supply.options.lane) / budget.effort.planned_seconds
        plan = budget.choose(relocated, plan, min(share, 0.3))
        plan = budget.choose(with_best_bins, plan, 0.75, is_a_proof=True)
    if not plan.has_best_bins.all():
        plan = budget.choose(relocated, plan, 0.75)
        plan = budget.choose(with_best_bins, plan, 0.9, is_a_proof=True)
    if problem.has_choice_of_bins:
        plan = budget.choose(with_better_routes, plan, 0.8, is_a_proof=True)
    if problem.crew:
        plan = budget.schedule(with_better_schedule, plan, 0.6)
        plan = budget.schedule(best_at_the_same_bins, plan, 1.0)
    return plan


def _size_up(problem: Problem, plan: Plan, effort: Effort) -> tuple[bool, bool]:
    """Return whether a cart has orders enough for relocation, and whether there is time for many exact prices."""
    count, orders = len(problem), problem.orders_as_wave(plan.takes)
    are_small, on_a_cart = len(orders.lane) <= _STEPS_OF_A_SMALL_ORDER * count, _MANY_ON_A_CART
    if np.ptp(problem.orders.share, axis=0).any():
        on_a_cart = _MANY_UNEVEN_SMALL_ORDERS if are_small else _MANY_UNEVEN_LARGE_ORDERS
    enough = count * (_PRICES_A_SMALL_ORDER if are_small else _PRICES_A_LARGE_ORDER)
    pricer, seconds = quickest_price(problem, orders, effort)
    has_time = pricer is not None and not problem.has_choice_of_bins and effort.planned_seconds >= enough * seconds
    return count >= max(_MANY_ORDERS, on_a_cart * problem.fewest_carts), has_time
