"""Carts that need no search: filled as the orders arrived, by due time, or with like orders."""

from itertools import product

import numpy as np

from ..effort import TOLERANCE_SECONDS, Effort
from ..jit import Floats, Ints
from ..model.packing import filled_in_turn
from ..model.plan import Draft, Plan, best_of
from ..model.problem import Problem
from ..model.times import Schedule
from ..wave import Wave
from .completing import completed, routing_limits
from .scheduling.jobs import TO_THE_FIRST_FREE

_CARE = 0.2  # For routing plans that a search is to start from.
_MOST_ORDERS_TO_FILL_BY_DUE_TIME = 3000
_ROUNDS_DUE_TOGETHER = 2  # Orders count as due together if all pickers need about so many routes each for them.


def in_arrival_order(problem: Problem) -> Ints:
    """Return each order's cart where, in each group, the rush orders and then the rest fill carts in turn."""
    orders = problem.orders
    if not problem.has_carts:
        return np.arange(len(problem))
    return filled_in_turn(orders.share, np.lexsort((~orders.rush, orders.group)), orders.group)


def with_like_orders_together(problem: Problem, plan: Plan, effort: Effort) -> Plan:
    """Fill carts with orders that lie, and are due, close together; or strictly by due time if that is better."""
    if effort.left() < -TOLERANCE_SECONDS:
        return plan
    ordering = orderings(problem, problem.orders_as_wave(plan.takes))[0]
    drafts = [Draft(filled_along(problem, ordering), plan.takes)]
    if problem.has_due_times and len(problem) <= _MOST_ORDERS_TO_FILL_BY_DUE_TIME:
        drafts.append(_filled_by_due_time(problem, plan, keeps_cut_offs_apart=False, by_release=False))
    return best_of(*reversed(_roughly_routed(problem, drafts, effort)), plan)


def plans_by_due_time(problem: Problem, plan: Plan, effort: Effort) -> list[Plan]:
    """Fill carts by due time in each of the ways that a site might, at the plan's bins. The least late comes first."""
    ways = product((True, False), {False, problem.has_releases})
    drafts = {(draft := _filled_by_due_time(problem, plan, *way)).cart_of.tobytes(): draft for way in ways}
    return sorted(_roughly_routed(problem, [*drafts.values()], effort), key=lambda each: each.score)


def _filled_by_due_time(problem: Problem, plan: Plan, keeps_cut_offs_apart: bool, by_release: bool) -> Draft:
    orders = problem.orders
    section = orders.group * len(problem) + keeps_cut_offs_apart * np.unique(orders.due, return_inverse=True)[1]
    cart_of = filled_in_turn(orders.share, np.lexsort((by_release * orders.release, orders.due, orders.group)), section)
    due, release = np.full(cart_of.max() + 1, np.inf), np.zeros(cart_of.max() + 1)
    np.minimum.at(due, cart_of, orders.due)
    np.maximum.at(release, cart_of, orders.release)
    return Draft(
        cart_of, plan.takes, schedule=Schedule(np.lexsort((release, due)), np.full(len(due), TO_THE_FIRST_FREE))
    )


def _roughly_routed(problem: Problem, drafts: list[Draft], effort: Effort) -> list[Plan]:
    return [completed(problem, each, effort, routing_limits(problem, effort, _CARE)) for each in drafts]


def filled_along(problem: Problem, ordering: Ints) -> Ints:
    """Return each order's cart where the rush orders go on their fewest carts, and the rest follow in this order."""
    orders, rush_cart = problem.orders, problem.orders.rush_cart
    last_rush_cart = np.full(orders.group.max() + 1, -1)
    np.maximum.at(last_rush_cart, orders.group, rush_cart)
    section = np.where(orders.rush, rush_cart, last_rush_cart[orders.group])
    section = np.where(section >= 0, section, -1 - orders.group)
    keys = (
        _close_together(problem, orders.release),
        _close_together(problem, orders.due),
        ~orders.rush,
        section,
        orders.group,
    )
    return filled_in_turn(orders.share, ordering[np.lexsort([each[ordering] for each in keys])], section)


def _close_together(problem: Problem, times: Floats) -> Ints:
    """Number the orders by a time, with one number for those whose times are close together."""
    if not (problem.crew and problem.is_timed):
        return np.zeros(len(problem), np.int64)
    at_once = _ROUNDS_DUE_TOGETHER * len(problem.crew.names) * len(problem) / problem.fewest_carts
    distinct, number, counts = np.unique(times, return_inverse=True, return_counts=True)
    few = max(len(problem) / at_once, 4)
    return (
        number if len(distinct) <= few else ((counts.cumsum() - counts)[number] * few / len(problem)).astype(np.int64)
    )


def orderings(problem: Problem, orders: Wave) -> Ints:
    """Sort each group's orders by the last aisle that they need, and again by the first. The far side leads."""
    floor, count, owner = problem.floor, len(problem), orders.list_of_pick()
    by_place = np.lexsort((orders.position, orders.lane))
    low, high, place = np.full(count, len(by_place)), np.zeros(count, np.int64), by_place.argsort()
    np.minimum.at(low, owner, place)
    np.maximum.at(high, owner, place)
    lane, group = np.append(orders.lane[by_place], 0), problem.orders.group
    both = np.array([np.lexsort((high, low, lane[high], group)), np.lexsort((low, high, lane[low], group))])
    depot_is_left = 2 * floor.depot.x <= floor.lanes.xy[:, 0].min() + floor.lanes.xy[:, 0].max()
    return both[:, ::-1].copy() if depot_is_left else both
