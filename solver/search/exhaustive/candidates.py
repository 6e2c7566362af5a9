"""Every cart that a few orders could form, with its cost. A set of orders is a number, with a bit for each."""

import functools
from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...effort import Effort
from ...jit import Flags, Floats, Ints
from ...model.packing import FULL
from ...model.plan import Plan
from ...model.problem import Problem
from ...model.times import durations_of
from ...wave import bounds_of, runs_from
from ..bins.ways import MOST_OPTIONS, NOTHING, Row, TooManyWays, Ways, WayToServe, distances_of_ways, shortest_distances

_MOST_PICKS = 2_000_000  # Over all the carts that fit.
_MOST_LINES_WITH_A_CHOICE = 40
_WAYS_A_SECOND, _MOST_WAYS = 200_000, 300_000


class Candidate(NamedTuple):
    cost: float  # Its duration, or its distance where there is no pace.
    orders: int
    usage: int = 0  # Of the stock that is contested.
    takes: tuple[Row, ...] | None = None  # None where its lines keep the bins that they have.


class Candidates(NamedTuple):
    carts: list[Candidate]
    is_exact: bool  # Whether every cost is proven.
    fits: Callable[[int], bool] = lambda _: True  # Whether the stock allows a sum of usages.


def at_the_same_bins(problem: Problem, plan: Plan, effort: Effort) -> Candidates | None:
    """Route every set of orders that fits a cart; or return None where that would take too long."""
    if not problem.has_carts:
        costs = _costs(problem, plan.carts.distance, plan.carts.steps)
        return Candidates([Candidate(cost, 1 << at) for at, cost in enumerate(costs)], bool(plan.tours.optimal.all()))
    orders, (sets, holds) = problem.orders_as_wave(plan.takes), _fitting_sets(problem)
    steps, members = holds @ orders.sizes, np.nonzero(holds)[1]
    if steps.sum() > _MOST_PICKS:
        return None
    start = orders.start[:1].repeat(len(sets))
    end = start if orders.at_depot else orders.end[:1].repeat(len(sets))
    wave = orders.regrouped(runs_from(orders.first[members], orders.sizes[members]), bounds_of(steps), start, end)
    routed = shortest_distances(problem, wave, effort)
    return routed and Candidates(list(map(Candidate, _costs(problem, routed[0], steps), sets.tolist())), routed[1])


def at_any_bins(problem: Problem, effort: Effort) -> Candidates | None:
    """Route every set of orders that fits a cart, in every way that it can be served; or return None if too many."""
    options = (problem.lines.end_option - problem.lines.first_option).sum()
    if np.count_nonzero(problem.line_has_choice) > _MOST_LINES_WITH_A_CHOICE or options > MOST_OPTIONS:
        return None
    allowance = min(int(_WAYS_A_SECOND * effort.planned_seconds), _MOST_WAYS)
    contested, first_line = np.flatnonzero(problem.is_contested).tolist(), problem.orders.first_line.tolist()
    listing = Ways(problem, problem.supply.capacity.tolist(), contested, allowance)
    ways_of: dict[int, list[WayToServe]] = {}
    try:
        for orders in _fitting_sets(problem)[0].tolist():
            last = orders.bit_length() - 1
            if orders == 1 << last:
                lines = range(first_line[last], first_line[last + 1])
                by_line = [listing.to_serve(line, int(problem.lines.amount[line])) for line in lines]
                ways_of[orders] = functools.reduce(listing.combined, sorted(by_line, key=len), [NOTHING])
            else:
                ways_of[orders] = listing.combined(ways_of[orders ^ 1 << last], ways_of[1 << last])
            effort.give_way()
    except TooManyWays:
        return None
    sets, ways = zip(*((orders, way) for orders, own in ways_of.items() for way in own), strict=True)
    if not (routed := distances_of_ways(problem, [*ways], [each.bit_length() - 1 for each in sets], effort)):
        return None
    costs, steps = _costs(problem, routed[0], np.array([len(way.takes) for way in ways])), [len(x.takes) for x in ways]
    # A way is of no use if one that costs no more draws no more. Of equals, that with the fewest stops comes first.
    kept: dict[int, list[Candidate]] = defaultdict(list)
    for at in np.lexsort(np.array([steps, [way.stops.bit_count() for way in ways], np.round(costs, 7)])).tolist():
        way, own = ways[at], kept[sets[at]]
        if costs[at] < np.inf and not any(listing.is_within(each.usage, way.usage) for each in own):
            own.append(Candidate(costs[at], sets[at], way.usage, way.takes))
        if not at % 256 and effort.left() < 0:
            return None
    return Candidates([each for own in kept.values() for each in own], routed[1], listing.fits)


def _fitting_sets(problem: Problem) -> tuple[Ints, Flags]:
    """Return the sets of orders that can share a cart, in rising order, and which orders each holds."""
    count, group = len(problem), problem.orders.group
    holds = (np.arange(1 << count)[:, None] >> np.arange(count) & 1).astype(bool)
    is_one_group = (holds @ (group[:, None] == np.unique(group))).sum(axis=1) == 1
    sets = np.flatnonzero(is_one_group & (holds @ problem.orders.share <= FULL).all(axis=1))
    return sets, holds[sets]


def _costs(problem: Problem, distance: Floats, steps: Ints) -> list[float]:
    return (durations_of(problem.pace, distance, steps) if problem.pace else distance).tolist()
