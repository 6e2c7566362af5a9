"""From a plan to the result that a caller reads."""

from itertools import pairwise

import numpy as np

from ..schemas import Late, Load, Request, Route, Take
from .effort import Effort
from .floors.lanes import DECIMALS
from .intake.allocation import quantity_of
from .lines.to_arrays import Lines
from .lines.to_routes import routes_of
from .model import times
from .model.plan import Plan
from .model.problem import Problem
from .model.stock import OWN_PLACE
from .wave import bounds_of

_ROUNDING = 1e-10  # A line that lacks only this share of its quantity is served in full.


def routes_for(request: Request, problem: Problem, plan: Plan, effort: Effort) -> list[Route]:
    """Write out the plan's routes: pick lists in the request's order, and carts in the order in which they go."""
    picks = [problem.lines.picks[each] for each in plan.takes.line.tolist()]
    takes = None if request.stock is None else _takes(request, problem, plan)
    lines = Lines(picks, [pick.id for pick in picks], plan.wave, [], takes)
    names = [""] * len(plan.wave) if problem.has_carts else [each.id for each in problem.orders.asked]
    tours = plan.tours._replace(optimal=plan.tours.optimal & plan.has_best_bins)
    routes, steps = routes_of(request, problem.floor, names, lines, tours, effort)
    _add_times(problem, plan, routes)
    if request.cart is None:
        return routes
    _add_totes(problem, plan, routes, problem.lines.order[plan.takes.line[steps]].tolist())
    routes = [routes[each] for each in _carts_in_turn(problem, plan)]
    for number, route in enumerate(routes, request.cart.first_number):
        route.id = f"cart-{number}"
    return routes


def late_orders(problem: Problem, plan: Plan) -> list[Late]:
    """List what is late, the latest first. A rush order that has no due time of its own never is."""
    lateness, asked = plan.evaluation.lateness.round(times.DECIMALS), problem.orders.asked
    latest_first = np.argsort(-lateness, kind="stable")[: np.count_nonzero(lateness)].tolist()
    return [Late(asked[each].id, float(lateness[each])) for each in latest_first if asked[each].due is not None]


def unassigned_orders(problem: Problem, plan: Plan) -> list[str]:
    """List the orders that are on a cart which fits no shift."""
    left_out = np.flatnonzero(np.isinf(plan.evaluation.ends)[plan.carts.cart_of]).tolist()
    return list(dict.fromkeys(problem.orders.asked[each].id for each in left_out))


def _takes(request: Request, problem: Problem, plan: Plan) -> list[Take]:
    takes, stock, lines, units = plan.takes, request.stock or [], problem.lines, problem.supply.units
    bins = problem.supply.options.stock[takes.option]
    quantity = np.array([quantity_of(lines.picks[each]) for each in takes.line.tolist()], np.float64)
    drawn = np.flatnonzero(bins != OWN_PLACE)
    line, asked, amount = takes.line[drawn], quantity[drawn], takes.amount[drawn]
    item, is_last = lines.item[line], np.diff(line, append=-1) != 0
    # A line that is served in full gets what it asked for: its last take makes up for any rounding.
    rounding = asked - units.quantity(item, lines.amount[line])
    is_in_full = abs(rounding) < np.maximum(_ROUNDING * asked, 1 / units.denominator[item])
    converted = units.quantity(item, amount) + rounding * (is_in_full & is_last)
    converted = np.where(is_in_full & (amount == lines.amount[line]), asked, converted)
    quantity[drawn] = np.minimum(converted, [stock[each].quantity for each in bins[drawn].tolist()])
    return list(map(Take, quantity.tolist(), [None if each == OWN_PLACE else each for each in bins.tolist()]))


def _add_times(problem: Problem, plan: Plan, routes: list[Route]) -> None:
    for route, duration in zip(routes, plan.evaluation.duration.tolist(), strict=False):
        route.duration = duration
    if problem.crew and plan.schedule:
        origin, names = problem.crew.origin, problem.crew.names
        by_cart = plan.schedule.picker.tolist(), plan.evaluation.begins.tolist(), plan.evaluation.ends.tolist()
        for route, picker, begins, ends in zip(routes, *by_cart, strict=True):
            if ends == np.inf:
                continue
            route.picker = names[picker]
            route.begins_at, route.ends_at = (
                round(origin + begins, times.DECIMALS),
                round(origin + ends, times.DECIMALS),
            )


def _add_totes(problem: Problem, plan: Plan, routes: list[Route], order_of_step: list[int]) -> None:
    members, first = np.argsort(plan.carts.cart_of, kind="stable"), bounds_of(np.bincount(plan.carts.cart_of))
    loads = np.add.reduceat(problem.orders.load[members], first[:-1]).round(DECIMALS).tolist()
    names, riding, first_step = [each.id for each in problem.orders.asked], members.tolist(), plan.wave.first.tolist()
    for cart, (route, (begin, end)) in enumerate(zip(routes, pairwise(first.tolist()), strict=True)):
        route.orders = list(dict.fromkeys([names[each] for each in riding[begin:end]]))
        route.totes = totes = {name: tote for tote, name in enumerate(route.orders, 1)}
        route.sequence_totes = [totes[names[each]] for each in order_of_step[first_step[cart] : first_step[cart + 1]]]
        route.load = Load(len(totes), int(loads[cart][1]), *loads[cart][2:])


def _carts_in_turn(problem: Problem, plan: Plan) -> list[int]:
    """Sort the carts by when they begin; then those with rush orders first; then by their earliest order."""
    urgency = np.full(len(plan.wave), 2 * len(problem))
    np.minimum.at(urgency, plan.carts.cart_of, np.arange(len(problem)) + len(problem) * ~problem.orders.rush)
    if plan.schedule is None:
        return np.argsort(urgency).tolist()
    begins, ends = plan.evaluation.begins.round(times.DECIMALS), plan.evaluation.ends
    return np.lexsort((urgency, ends, urgency >= len(problem), begins)).tolist()
