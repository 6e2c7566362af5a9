"""What the site most likely does today, and the other ways of picking that a plan is set against."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from msgspec.structs import replace

from ...files.headers.names import roles_of
from ...files.notes import InputError
from ...schemas import Request, Result
from ..routing.job import RoutingJob, work_of
from ..routing.routes import routes_of
from ..runners import Runner
from . import trips
from .ways import Measured, Picking, searched, to_search

_ARRIVAL, _SINGLY = "carts in arrival order", "one order at a time"

Answered = Sequence[tuple[Request, Result]]


@dataclass
class Comparison:
    """The ways of picking beside ours. They take the picks from where they are before any move."""

    today: Measured | None = None
    on_new_floor: Measured | None = None  # Today's trips, where `today` is on another floor.
    regrouped: Measured | None = None  # Today's trips on the shortest routes, where ours are other trips.
    others: list[Measured] = field(default_factory=list)
    on_larger_carts: Measured | None = None  # The best that the site would do alone, where our carts are larger.
    is_regrouped: bool = False  # Whether our trips are other than today's.
    most_orders: int = 0  # On one of our trips.
    most_orders_today: int | None = None  # On a trip, where the file has its own trips.

    @property
    def ways(self) -> list[Measured]:
        return [each for each in (self.today, self.on_new_floor, self.regrouped, *self.others) if each]


def comparison_of(job: RoutingJob, answered: Answered, runner: Runner) -> Comparison:
    """Measure the other ways to pick what these results routed."""
    if not answered:
        return Comparison()
    most_orders = max(len(route.orders or [route.id]) for _, result in answered for route in result.routes)
    comparison, alone = Comparison(most_orders=most_orders), [trips.singly(job, *pair) for pair in answered]
    if job.lines and job.lines.own_trips:
        own, comparison.most_orders_today = trips.own_trips(job, alone)
        kind = "carts" if "cart" in roles_of(job.lines.header("list")) else "pick lists"
        _set_today(comparison, Picking(job, f"the file's own {kind}", [own]), runner, is_regrouped=True)
    if any(result.batching for _, result in answered):
        carts = _in_arrival_order(job, answered)
        if comparison.today:
            comparison.others += carts.best_routed(runner)
        else:
            _set_today(comparison, carts, runner, is_regrouped=True)
        comparison.others += Picking(job, _SINGLY, alone).best_routed(runner)
    elif comparison.today:
        comparison.others += Picking(job, _name_of_lists(job), alone).as_today()
    else:
        lists = Picking(job, _name_of_lists(job), alone)
        _set_today(comparison, lists, runner, is_regrouped=False)
        comparison.others += lists.by_rules()
    if comparison.today and most_orders > (comparison.most_orders_today or math.inf):
        ways = [comparison.on_new_floor or comparison.today, *_on_larger_carts(job, answered, runner)]
        comparison.on_larger_carts = min(ways, key=lambda each: each.distance)
    return comparison


def _in_arrival_order(job: RoutingJob, answered: Answered) -> Picking:
    return Picking(job, _ARRIVAL, [trips.in_arrival_order(job, *pair) for pair in answered])


def _name_of_lists(job: RoutingJob) -> str:
    if job.lines is None:
        return "the same lists"
    roles = roles_of(job.lines.header("order"))
    if "cart" in roles or "list" in roles:
        return f"the file's own {'carts' if 'cart' in roles else 'pick lists'}"
    return _SINGLY if "order" in job.lines.columns else "the same list"


def _set_today(comparison: Comparison, todays: Picking, runner: Runner, is_regrouped: bool) -> None:
    """Make these trips the baseline for today."""
    usual, is_on_two_floors = todays.as_today(), todays.job.today_layout is not None
    best = todays.best_routed(runner) if is_regrouped or (is_on_two_floors and not usual) else []
    # One-way aisles may allow neither of the usual orders.
    comparison.today = next(iter(usual or best), None)
    comparison.regrouped = best[0] if best and usual else None
    comparison.others += usual[1:]
    comparison.is_regrouped = is_regrouped
    if is_on_two_floors and comparison.today:
        comparison.today, comparison.on_new_floor = _on_both_floors(todays, usual, best, runner)


def _on_both_floors(
    todays: Picking, usual: list[Measured], best: list[Measured], runner: Runner
) -> tuple[Measured, Measured]:
    """Measure today's trips on today's floor too. They are routed alike on both: as usual, if both floors allow it."""
    job = todays.job
    moved = Picking(job.today, todays.name, [x._replace(request=job.as_today(x.request)) for x in todays.groupings])
    before, after = moved.as_today() if usual else [], usual
    if not before:
        before, after = moved.best_routed(runner), best or todays.best_routed(runner)
    if not (before and after):
        raise InputError(
            f"the trips cannot be walked on today's floor{_first_fault(moved, runner)}", setting="today_layout"
        )
    return (
        before[0]._replace(name=f"{before[0].name}, on today's floor"),
        after[0]._replace(name=f"{after[0].name}, on the new floor"),
    )


def _first_fault(picking: Picking, runner: Runner) -> str:
    requests = [replace(to_search(request, lists), stock=request.stock) for request, lists, _ in picking.groupings]
    for result in searched(picking.job, requests, runner):
        if fault := result.error or next(iter(result.rejected), None):
            return f": {fault.message}"
    return ""


def _on_larger_carts(job: RoutingJob, answered: Answered, runner: Runner) -> list[Measured]:
    """Our carts, filled with no search: in the order of the file, and in the order of today's trips."""
    own_trips = job.lines.own_trips if job.lines else {}
    turn_of = {trip: turn for turn, trip in enumerate(dict.fromkeys([*own_trips.values(), ()]))}

    def by_trip(request: Request) -> Request:
        orders = sorted(request.orders or (), key=lambda order: turn_of[own_trips.get(order.picks[0].id, ())])
        return replace(request, orders=orders)

    resorted = [(by_trip(request), result) for request, result in answered if request.orders]
    fillings = [_in_arrival_order(job, each) for each in ([answered] if resorted == answered else [answered, resorted])]
    return [way for carts in fillings for way in carts.as_today() or carts.best_routed(runner)]


def cost_of_ranks(job: RoutingJob, answered: Answered, runner: Runner) -> float | None:
    """Return the distance that ranks add to the same picks on the same routes. None where there are no ranks."""
    ranked = [pair for pair in answered if any(pick.rank for each in work_of(pair[0]) for pick in each.picks)]
    if not ranked:
        return None
    runner.begin("Routing without the ranks")
    requests = []
    for request, result in ranked:
        lists = [each.in_order() for each in routes_of(job, request, result)]
        requests.append(
            to_search(request, [replace(x, picks=[replace(pick, rank=0) for pick in x.picks]) for x in lists])
        )
    added = [
        max(ours.distance - free.distance, 0)
        for (_, result), unranked in zip(ranked, searched(job, requests, runner), strict=True)
        for ours, free in zip(result.routes, unranked.routes, strict=False)
    ]
    return math.fsum(added) if added else None
