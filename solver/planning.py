"""The way of a request with carts, stock or pickers: request -> problem -> search -> plan -> result."""

from msgspec.structs import replace

from ..schemas import Batching, Notice, Order, PickList, Request, Result
from .arrivals.dispatching import dispatched
from .effort import Effort
from .floors.floor import Floor
from .intake.problems import take_in
from .lines.to_routes import total_of
from .results import late_orders, routes_for, unassigned_orders
from .search.first_carts import in_arrival_order
from .search.strategy import Overheads, first_plan, had_far_too_little_time, improved


def planned(request: Request, floor: Floor, effort: Effort) -> Result:
    """Choose bins, carts, pickers and times as one plan. The totals of the result are left to the caller."""
    problem, takes, rejected, short, warnings = take_in(request, floor, effort)
    result = Result(request.id, "ok", 0.0, [], rejected, warnings=warnings, short=short)
    result.batching = Batching(0.0, optimal=True) if problem.has_carts else None
    result.late = [] if problem.crew else None
    if not len(problem):
        return result

    seconds_to_prepare = effort.spent
    first = first_plan(problem, takes, effort)
    overheads = Overheads(seconds_to_prepare, effort.spent - seconds_to_prepare)
    if request.arrivals and problem.has_carts:
        problem, plan = dispatched(problem, first, request.arrivals, effort, overheads)
    else:
        plan = improved(problem, first, effort, overheads)

    result.routes = routes_for(request, problem, plan, effort)
    if problem.has_carts:
        result.batching = Batching(total_of(first.carts.distance.tolist()), plan.is_optimal)
    if problem.crew:
        result.late, result.unassigned = late_orders(problem, plan), unassigned_orders(problem, plan)
    if had_far_too_little_time(problem, plan, effort):
        cause = f"{effort.seconds:g} s is far too little to search {len(problem):,} orders or lists"
        result.warnings.append(Notice("short_of_time", f"{cause}; raise `time_limit` for a better plan"))
    return result


def carts_in_arrival_order(floor: Floor, request: Request) -> list[list[Order | PickList]]:
    """Return the carts that `arrival_order_distance` speaks of. A part of an order has only its own lines."""
    problem = take_in(request, floor, Effort(request, None)).problem
    first_line, picks = problem.orders.first_line.tolist(), problem.lines.picks
    carts: dict[int, list[Order | PickList]] = {}
    for at, number in enumerate(in_arrival_order(problem).tolist()):
        carts.setdefault(number, []).append(
            replace(problem.orders.asked[at], picks=picks[first_line[at] : first_line[at + 1]])
        )
    return list(carts.values())
