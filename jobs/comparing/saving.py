"""The outcome of a comparison: what a plan saves in walking, hours and money."""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from ...schemas import Cart, Pace
from ..outcome import Outcome
from ..routing.job import RoutingJob
from ..routing.limits import is_limited_by_work
from ..routing.period import STRAY_DATES, Period, period_of, stray_warnings
from ..routing.plan import ROUTES_IN_A_SUMMARY, PickPlan, with_routes
from ..routing.retracing import walked_as_today
from ..routing.routes import routes_of
from ..runners import Runner
from ..walks import saved
from .baselines import Answered, Comparison, comparison_of, cost_of_ranks
from .typical_trips import TypicalTrips, typical_trips
from .ways import Measured


@dataclass(frozen=True)
class Baseline:
    """Another way to pick the same lines."""

    name: str
    distance: float
    hours: float | None
    share_saved: float
    """The share of its distance that the plan saves."""


@dataclass(frozen=True)
class Cause:
    """The part of a saving that comes from "the new floor", from "larger carts" or from "pickroute"."""

    name: str
    distance_saved: float
    hours_saved: float | None
    share_saved: float
    """Of today's distance."""


class Basis(NamedTuple):
    """What a saving rests on, for reports."""

    ways: list[Baseline]  # All, today's first.
    regrouped: Baseline | None  # Today's trips on the shortest routes, where ours are other trips.
    beyond_routing: Cause | None  # The saving against those, where they are shorter than today's.
    is_regrouped: bool
    is_on_two_floors: bool
    has_stock: bool
    is_repeatable: bool
    most_orders: int  # On one of our trips.
    most_orders_today: int | None  # Where the file has its own trips.
    trip_header: str  # Of the column that gives those.
    cost_of_ranks: float | None
    carts: list[Cart]  # The requests'.
    paces: list[Pace]
    by_wave: dict[str, tuple[float, float]]  # Today's distance and ours.
    first_routes_today: list[float | None]  # For each of the plan's first routes, unless they are carts'.
    period: Period | None
    hourly_cost: float | None
    hours_saved_a_year: float | None
    typical: TypicalTrips | None


@dataclass(frozen=True, kw_only=True)
class Saving(Outcome):
    """A plan beside today's way of picking. A loss is a saving below zero. Its `rows` are the plan's."""

    plan: PickPlan = field(repr=False)
    today: str | None
    """What the site is taken to do today. None where no usual way can be walked; then no saving is known."""
    distance: float
    today_distance: float | None
    unit: str | None
    hours: float | None
    """Where there is a pace."""
    today_hours: float | None
    hours_saved: float | None
    share_saved: float | None
    """Of today's distance."""
    money_saved: float | None
    """On the file's lines, where there is an hourly cost."""
    money_saved_a_year: float | None
    """Where the file has days, too."""
    causes: list[Cause]
    """They add up to the saving. pickroute comes last, and gets only what the site could not have without it."""
    baselines: list[Baseline]
    """The ways of picking other than today's."""

    _basis: Basis = field(repr=False, compare=False)


def compared(job: RoutingJob, plan: PickPlan, runner: Runner) -> Saving:
    """Set a job's plan against today's way of picking. If the plan was made for a report, so is the saving."""
    runner.begin("Comparing")
    with runner.watching_the_compiler():
        comparison = comparison_of(job, with_routes(job.as_asked(plan.results)), runner)
        basis = _basis(job, plan, comparison, runner)
    today = basis.ways[0] if comparison.today else None
    hours_saved, cost = _hours_saved(plan, comparison.today), job.settings.hourly_cost
    return Saving(
        title=plan.title,
        # The plan's stray dates were found before it was known which lines can be routed.
        notes=[*(each for each in plan.notes if each.code != STRAY_DATES), *stray_warnings(job, basis.period)],
        plan=plan,
        today=today.name if today else None,
        distance=plan.distance,
        today_distance=today.distance if today else None,
        unit=plan.unit,
        hours=plan.hours,
        today_hours=today.hours if today else None,
        hours_saved=hours_saved,
        share_saved=today.share_saved if today else None,
        money_saved=_times(hours_saved, cost),
        money_saved_a_year=_times(basis.hours_saved_a_year, cost),
        causes=_causes(plan, comparison),
        baselines=basis.ways[1:] if today else basis.ways,
        _table=plan._table,
        _files_read=plan._files_read,
        _basis=basis,
    )


def _basis(job: RoutingJob, plan: PickPlan, comparison: Comparison, runner: Runner) -> Basis:
    today, best, answered = comparison.today, comparison.regrouped, list(job.answered(plan.results))
    is_for_a_report, period = plan._sheets is not None, None
    if is_for_a_report or job.settings.hourly_cost is not None:
        period = period_of(job, {name for route in plan._routes for name in route.sequence})
    beyond = _cause("pickroute", plan, today, best) if today and best and best.distance < today.distance else None
    return Basis(
        ways=[_baseline(plan, each) for each in comparison.ways],
        regrouped=_baseline(plan, best) if best else None,
        beyond_routing=beyond,
        is_regrouped=comparison.is_regrouped,
        is_on_two_floors=comparison.on_new_floor is not None,
        has_stock=any(take.stock is not None for route in plan._routes for take in route.takes or ()),
        is_repeatable=all(is_limited_by_work(request) for request, _ in answered),
        most_orders=comparison.most_orders,
        most_orders_today=comparison.most_orders_today,
        trip_header=job.lines.header("list") if job.lines else "",
        cost_of_ranks=cost_of_ranks(job, with_routes(answered), runner),
        carts=[request.cart for request, _ in answered if request.cart],
        paces=[pace for request, _ in answered if (pace := job.pace_of(request))],
        by_wave=_by_wave(job, with_routes(answered), today),
        first_routes_today=[] if plan._is_of_carts else _first_routes_today(job, answered),
        period=period,
        hourly_cost=job.settings.hourly_cost,
        hours_saved_a_year=_times(_hours_saved(plan, today), period.times_a_year if period else None),
        typical=typical_trips(job, plan.results, today, comparison.is_regrouped) if today and is_for_a_report else None,
    )


def _times(figure: float | None, factor: float | None) -> float | None:
    return None if figure is None or factor is None else figure * factor


def _hours_saved(plan: PickPlan, before: Measured | None) -> float | None:
    return None if before is None or plan.hours is None else before.hours - plan.hours


def _baseline(plan: PickPlan, way: Measured) -> Baseline:
    hours = None if plan.hours is None else way.hours
    return Baseline(way.name, way.distance, hours, saved(plan.distance, way.distance))


def _causes(plan: PickPlan, comparison: Comparison) -> list[Cause]:
    """Make the changes one after another: first the floor, then larger carts, and then our plan."""
    if (today := comparison.today) is None:
        return []
    causes, before = [], today
    for name, after in (("the new floor", comparison.on_new_floor), ("larger carts", comparison.on_larger_carts)):
        if after:
            causes.append(_cause(name, plan, today, before, after))
            before = after
    return [*causes, _cause("pickroute", plan, today, before)]


def _cause(name: str, plan: PickPlan, today: Measured, before: Measured, after: Measured | None = None) -> Cause:
    """Return what is saved from one way of picking to another, or else to the plan."""
    distance, hours = (after.distance, after.hours) if after else (plan.distance, plan.hours or 0)
    hours_saved = None if plan.hours is None else before.hours - hours
    return Cause(name, before.distance - distance, hours_saved, (before.distance - distance) / (today.distance or 1))


def _by_wave(job: RoutingJob, answered: Answered, today: Measured | None) -> dict[str, tuple[float, float]]:
    ours: dict[str, float] = defaultdict(float)
    for request, result in answered:
        for route in result.routes:
            ours[job.wave_of(request, route.orders[0] if route.orders else route.id)] += route.distance
    return {wave: (today.by_wave.get(wave, 0) if today else 0, distance) for wave, distance in ours.items()}


def _first_routes_today(job: RoutingJob, answered: Answered) -> list[float | None]:
    distances: list[float | None] = []
    for request, result in answered:
        if len(distances) == ROUTES_IN_A_SUMMARY:
            break
        routes = list(islice(routes_of(job, request, result), ROUTES_IN_A_SUMMARY - len(distances)))
        todays = walked_as_today(job.today, job.as_today(request), result, routes)
        distances += [each.route.distance if each else None for each in todays]
    return distances
