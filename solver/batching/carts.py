"""From orders to routed carts."""

import numpy as np

from ...schemas import Batching, Order, Rejection, Request, Route
from .. import engines
from ..effort import Effort
from ..floors.floor import Floor
from ..jit import Floats, Ints
from ..scheduling.schedule import in_turn
from ..scheduling.search import best_schedule
from ..scheduling.timing import Timing
from ..stock.drawing import Drawing, drawing_of
from ..stock.visits import OWN_PLACE
from . import tuning
from .admission import admit
from .exhaustive import best_carts, every_length, planner_for
from .plans import Plan, routed, routes_for, with_better_bins
from .problem import Problem
from .search import searched_carts


def batch(
    request: Request, floor: Floor, drawing: Drawing | None, timing: Timing | None, effort: Effort
) -> tuple[list[Route], list[Rejection], Batching]:
    assert request.orders is not None and request.cart is not None
    admitted = admit(floor, request.orders, request.cart, drawing, timing, effort)
    problem, algorithm, preparing = admitted.problem, request.algorithm, effort.spent
    if not problem.orders:
        return [], admitted.rejected, Batching(0.0, optimal=True)
    plans = [routed(algorithm, floor, problem, problem.in_arrival_order(), effort)]
    routing = effort.spent - preparing
    if len(problem.due):
        by_due_time = problem.filled_in_turn(np.argsort(problem.due, kind="stable"))
        plans.append(_handed_out_in_turn(algorithm, floor, problem, by_due_time, effort))

    # The chosen carts have to be routed and written out too, which takes about as long as all the above.
    reserve = tuning.FINAL_ROUTING_RESERVE * routing + preparing
    scheduling = tuning.FINAL_SCHEDULING_SHARE * effort.seconds * bool(timing and timing.pickers)
    has_choice = algorithm not in engines.RULES and any(each.bin != OWN_PLACE for each in admitted.visits or ())
    seconds = (effort.left() - reserve - scheduling) * (1 - tuning.BIN_CHOOSING_SHARE * has_choice)
    searching = effort.part(seconds - routing * has_choice, effort.work)
    is_proven = _search(algorithm, floor, plans, tuning.LEAST_TO_SEARCH * routing, searching, effort)
    best = min(reversed(plans), key=lambda each: each.merit)
    if drawing and has_choice:
        choosing = effort.part(effort.left() - reserve - scheduling, effort.work)
        better = with_better_bins(algorithm, floor, best, admitted.visits or [], drawing, choosing, effort)
        best = _keeping_schedule(best, better)
    if best.schedule:
        best.schedule = best_schedule(best.jobs(), effort.part(effort.left() - preparing), best.schedule)
    is_whole = len({order.id for order in problem.orders}) == len(problem.orders)
    batching = Batching(plans[0].distance, is_proven and is_whole and not has_choice and bool(best.tours.optimal.all()))
    return routes_for(request, floor, admitted, best, effort), admitted.rejected, batching


def _handed_out_in_turn(algorithm: str, floor: Floor, problem: Problem, cart_of: Ints, effort: Effort) -> Plan:
    """Routed, and scheduled no worse than in the order of the carts' numbers."""
    plan = routed(algorithm, floor, problem, cart_of, effort)
    _offer_sequence(plan, np.argsort(cart_of[plan.members[plan.first[:-1]]]))
    return plan


def _offer_sequence(plan: Plan, sequence: Ints) -> None:
    assert plan.schedule is not None
    plan.schedule = min(plan.schedule, in_turn(plan.jobs(), sequence), key=lambda each: each.merit)


def _keeping_schedule(plan: Plan, quicker: Plan) -> Plan:
    if plan.schedule:
        _offer_sequence(quicker, plan.schedule.sequence)
    return quicker


def _search(
    algorithm: str, floor: Floor, plans: list[Plan], least_seconds: float, searching: Effort, effort: Effort
) -> bool:
    """Add what the searches find to the plans. Returns whether the best is among them for certain."""
    problem = plans[0].problem
    exhaustive = every_length(
        floor, problem, searching.part(max(tuning.EXHAUSTIVE_SHARE * searching.seconds, 0), effort.work)
    )
    if exhaustive:
        length, is_exact = exhaustive
        plans.append(routed(algorithm, floor, problem, best_carts(problem, length), effort))
        if plans[-1].schedule is None or _planned(algorithm, floor, plans, length, searching, effort):
            return is_exact
    if effort.left() > least_seconds:
        cart_of = searched_carts(floor, problem, searching.part(searching.left(), effort.work))
        plan = routed(algorithm, floor, problem, cart_of, effort)
        if plan.schedule and plan.schedule.merit[0]:
            seconds = tuning.FINAL_SCHEDULING_SHARE * effort.seconds / 2
            plan.schedule = best_schedule(plan.jobs(), effort.part(seconds), plan.schedule)
        plans.append(plan)
    return False


def _planned(
    algorithm: str, floor: Floor, plans: list[Plan], length: Floats, searching: Effort, effort: Effort
) -> bool:
    """The last plan has the quickest carts. Returns whether no plan can be less late, or as late and quicker."""
    quickest, problem = plans[-1], plans[-1].problem
    assert problem.timing is not None
    quickest.schedule = best_schedule(quickest.jobs(), searching, quickest.schedule)
    planner, to_beat = planner_for(problem, length), min(each.schedule.merit for each in plans if each.schedule)
    is_done = planner.search(
        problem.timing.available.tolist(), to_beat, searching.part(tuning.PLANNING_SHARE * effort.seconds)
    )
    if planner.plan:
        cart_of = (np.array(planner.plan)[:, None] >> np.arange(len(problem.orders)) & 1).argmax(axis=0)
        plans.append(_handed_out_in_turn(algorithm, floor, problem, cart_of, effort))
    return is_done or not quickest.schedule.merit[0]


def carts_in_arrival_order(floor: Floor, request: Request) -> list[list[Order]]:
    """The carts that `arrival_order_distance` speaks of."""
    assert request.orders is not None and request.cart is not None
    effort = Effort(request, None)
    problem = admit(floor, request.orders, request.cart, drawing_of(request, floor, effort), None, effort).problem
    carts: dict[int, list[Order]] = {}
    for order, number in zip(problem.orders, problem.in_arrival_order().tolist(), strict=True):
        carts.setdefault(number, []).append(order)
    return list(carts.values())
