"""Which searches a problem gets, in which order, and what share of the time. The time is shared out nowhere else."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from ..effort import Effort
from ..model.plan import Draft, Plan
from ..model.problem import Problem
from ..model.stock import Takes
from .bins.choosing import with_best_bins
from .completing import completed, with_better_routes
from .exchange.pricer import quickest_price
from .exchange.search import exchanged
from .exhaustive.search import best_at_any_bins, best_at_the_same_bins
from .first_carts import in_arrival_order, with_like_orders_together
from .relocation.search import relocated
from .scheduling.search import with_better_schedule

_ROUTING_SHARE_BEFORE_SCHEDULING = 0.8  # For pick lists with pickers and no choice of bins.
_SCHEDULING_SHARE = 0.02  # Of the whole time, kept back where there are pickers.
_ROUTING_RESERVE, _WRITING_RESERVE = 1.1, 0.8  # As multiples of what the first plan took to route, and to prepare.
_SECONDS_A_LIST = 0.03  # Where the request names no limit, a long wave's bins may take the time that proofs have.
BINS_SHARE = 0.93

# Relocation suits so many orders, with so many to a cart; or with so many, if their loads differ.
_MANY_ORDERS, _MANY_ON_A_CART, _MANY_UNEVEN_SMALL_ORDERS, _MANY_UNEVEN_LARGE_ORDERS = 50, 3.5, 4.5, 7.5
_STEPS_OF_A_SMALL_ORDER = 4
# Exchanges can still gain after it where they get so many exact prices for each small order, or each large one.
_PRICES_A_SMALL_ORDER, _PRICES_A_LARGE_ORDER = 25_000, 3500


class Stage(NamedTuple):
    search: Callable[[Problem, Plan, Effort], Plan]
    share: float  # Of the time that is left when its turn comes, and of the work limit.
    routes_anew: bool = True  # Whether it ends by routing a plan, for which time is then kept back.


def first_plan(problem: Problem, takes: Takes, effort: Effort) -> Plan:
    """Fill the carts in arrival order, at the nearest bins."""
    routing = None
    if not (problem.has_carts or problem.has_choice_of_bins):  # These routes are the last, too.
        share = _ROUTING_SHARE_BEFORE_SCHEDULING if problem.crew else 1.0
        routing = effort.part(share * effort.left(), effort.work, share * effort.proving_seconds)
    return completed(problem, Draft(in_arrival_order(problem), takes), effort, routing)


def improved(problem: Problem, plan: Plan, effort: Effort, seconds_to_prepare: float) -> Plan:
    """Run the searches in turn, each from the best plan so far, until one proves its plan the best."""
    routing = _ROUTING_RESERVE * (effort.spent - seconds_to_prepare)
    writing = _WRITING_RESERVE * seconds_to_prepare
    scheduling = _SCHEDULING_SHARE * effort.seconds * bool(problem.crew)
    current = [plan]
    for stage in (_for_carts if problem.has_carts else _for_lists)(problem, lambda: current[0], effort):
        left = effort.left() - writing - (routing + scheduling) * stage.routes_anew
        if not problem.has_carts and effort.time_limit is None:
            left = _time_for_lists(problem, stage, left, effort)
        limits = effort.part(stage.share * left, effort.work and 1 + int(stage.share * effort.work))
        current[0] = stage.search(problem, current[0], limits)
        if current[0].is_optimal:
            break
    return current[0]


def _time_for_lists(problem: Problem, stage: Stage, left: float, effort: Effort) -> float:
    if stage.search is relocated:
        return left
    if stage.routes_anew:
        return max(left, min(_SECONDS_A_LIST * len(problem), effort.proving_seconds) - effort.spent)
    return max(left, effort.seconds / 10)


def _for_carts(problem: Problem, plan: Callable[[], Plan], effort: Effort) -> Iterator[Stage]:
    has_choice = problem.has_choice_of_bins
    yield Stage(best_at_any_bins if has_choice else best_at_the_same_bins, 0.5)
    if not plan().has_best_carts:
        yield Stage(with_like_orders_together, 1.0)
        has_many, has_time_for_exchanges = _size_up(problem, plan(), effort)
        needs_exchanges = has_time_for_exchanges or not has_many
        if has_choice:
            yield Stage(relocated, 0.6 if needs_exchanges else BINS_SHARE)
        elif has_many:
            yield Stage(relocated, 0.3 if needs_exchanges else 1.0)
        if needs_exchanges:
            yield Stage(exchanged, 0.8 if has_choice else 1.0)
    if has_choice:
        yield Stage(with_best_bins, 1.0)
        yield Stage(best_at_the_same_bins, 0.5)
    yield Stage(with_better_schedule, 0.7, routes_anew=False)
    yield Stage(with_better_routes, 0.5)


def _for_lists(problem: Problem, plan: Callable[[], Plan], effort: Effort) -> Iterator[Stage]:
    if problem.has_rivals:
        yield Stage(best_at_any_bins, 0.4)
    elif problem.has_choice_of_bins:
        yield Stage(partial(with_best_bins, briefly=True), 0.6)
    if not plan().has_best_bins.all():
        yield Stage(relocated, 0.7)
        yield Stage(with_best_bins, 0.9)
    if problem.has_choice_of_bins:
        yield Stage(with_better_routes, 0.8)
    if problem.crew:
        yield Stage(with_better_schedule, 0.6, routes_anew=False)
        yield Stage(best_at_the_same_bins, 1.0, routes_anew=False)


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
