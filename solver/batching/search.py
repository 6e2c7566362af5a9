"""Which search chooses the carts, and where it starts."""

import math
from dataclasses import replace

import numpy as np

from ..effort import DEFAULT_SECONDS, Effort
from ..engines import Pricer, pricer_for
from ..floors.floor import Floor
from ..floors.matrix import SECONDS_A_CELL
from ..insertion.legs import Stops, stops_of
from ..jit import Ints
from . import tuning
from .exchange.pricer import insertion_pricer, seconds_to_insert
from .exchange.search import exchanged
from .problem import Problem
from .relocation.search import Relocation


def searched_carts(floor: Floor, problem: Problem, effort: Effort) -> Ints:
    """Each order's cart. With no time for a search, like orders fill the carts in turn."""
    orderings = _orderings(floor, problem)
    ordering = orderings[0][np.argsort(problem.due[orderings[0]], kind="stable")] if len(problem.due) else orderings[0]
    cart_of = problem.filled_along(ordering)
    if effort.left() < tuning.SECONDS_TO_START_AN_ORDER * len(cart_of) or not len(problem.wave.lane):
        return cart_of
    pricer, seconds = _quickest_price(floor, problem, effort)
    if _suits_relocation(problem, seconds, effort):
        return _relocated(floor, replace(problem), cart_of, effort)
    if seconds > tuning.MOST_SECONDS_A_PRICE or seconds * problem.fewest_carts > tuning.STARTING_SHARE * effort.left():
        return cart_of
    if pricer is None and (stops := _affordable_stops(floor, problem, effort)):
        pricer = insertion_pricer(floor, problem.wave, stops, effort)
    return (
        exchanged(problem, pricer, orderings, cart_of, effort)
        if pricer
        else _relocated(floor, replace(problem), cart_of, effort)
    )


def _planned_seconds(effort: Effort) -> float:
    """Where only the work is limited, the plan must not depend on the clock."""
    return effort.seconds if effort.by_the_clock else DEFAULT_SECONDS


def _quickest_price(floor: Floor, problem: Problem, effort: Effort) -> tuple[Pricer | None, float]:
    """An exact pricer, unless it is too slow beside insertion; and the seconds that a price then takes."""
    pricer, visits = pricer_for(floor, problem.wave), len(problem.wave.lane) / problem.fewest_carts
    rough = seconds_to_insert(min(visits, tuning.MOST_STOPS))
    exact = pricer.seconds(min(visits, pricer.spots)) if pricer else math.inf
    ample = _planned_seconds(effort) / (tuning.EXACT_PRICES_A_PAIR * len(problem.orders) ** 2)
    return (pricer, exact) if exact < max(tuning.EXACT_PRICE_WORTH * rough, ample) else (None, rough)


def _suits_relocation(problem: Problem, seconds_a_price: float, effort: Effort) -> bool:
    count, picks, carts = len(problem.orders), len(problem.wave.lane), problem.fewest_carts
    are_small = picks <= tuning.SMALL_ORDER_PICKS * count
    on_a_cart = tuning.RELOCATING_ORDERS_A_CART
    if np.ptp(problem.share, axis=0).any():
        on_a_cart = tuning.RELOCATING_UNEVEN_SMALL_ORDERS if are_small else tuning.RELOCATING_UNEVEN_LARGE_ORDERS
    has_many = count >= max(tuning.RELOCATING_ORDERS, on_a_cart * carts)
    enough = count * (tuning.PRICES_A_SMALL_ORDER if are_small else tuning.PRICES_A_LARGE_ORDER)
    is_short_of_time = _planned_seconds(effort) < enough * seconds_a_price
    return has_many and is_short_of_time and picks <= tuning.RELOCATING_PICKS_A_CART * carts


def _affordable_stops(floor: Floor, problem: Problem, effort: Effort) -> Stops | None:
    seconds = _planned_seconds(effort)
    most = int(math.sqrt(tuning.LEGS_SHARE * max(seconds, 0) / SECONDS_A_CELL))
    stops = stops_of(floor, problem.wave, min(max(most, tuning.LEAST_STOPS), tuning.MOST_STOPS))
    return stops if stops.seconds(floor) < tuning.MOST_LEGS_SHARE * seconds else None


def _relocated(floor: Floor, problem: Problem, cart_of: Ints, effort: Effort) -> Ints:
    """A wave that is too large for one search is cut into groups of carts, each with its share of the time.

    The problem's pickers are then no longer free from the start, but from the end of these carts.
    """
    carts, count = int(cart_of.max()) + 1, len(cart_of)
    groups = max(-(-carts // tuning.GROUP_CARTS), -(-count // tuning.GROUP_ORDERS))
    if groups == 1 and (stops := _affordable_stops(floor, problem, effort)):
        search = Relocation(floor, problem, stops, cart_of, effort)
        found = search.run(effort.part(effort.left(), effort.work))
        if search.deadlines and problem.timing:
            problem.timing = replace(problem.timing, available=search.deadlines.free_after)
        return found
    if carts < 2 * tuning.LEAST_GROUP_CARTS or effort.left() < tuning.LEAST_GROUP_SECONDS:
        return cart_of
    groups, found, taken = min(max(groups, 2), carts), cart_of.copy(), 0
    for group in range(groups):
        own = np.flatnonzero(cart_of * groups // carts == group)
        numbers = cart_of[own] - cart_of[own].min()
        part = problem.of_orders(own, len(np.unique(numbers[problem.rush[own]])))
        work = effort.work and 1 + effort.work // groups
        limits = effort.part(effort.left() / (groups - group), work)
        if limits.seconds > tuning.LEAST_GROUP_SECONDS and len(part.wave.lane):
            numbers, problem.timing = _relocated(floor, part, numbers, limits), part.timing
        found[own] = taken + numbers
        taken += int(numbers.max()) + 1
    return found


def _orderings(floor: Floor, problem: Problem) -> Ints:
    """The orders sorted by the last aisle that they need, and by the first. The far side of the floor leads."""
    wave, count = problem.wave, len(problem.orders)
    by_place = np.lexsort((wave.position, wave.lane))
    low, high = np.full(count, len(by_place)), np.zeros(count, np.int64)
    np.minimum.at(low, wave.list_of_pick(), by_place.argsort())
    np.maximum.at(high, wave.list_of_pick(), by_place.argsort())
    lane = np.append(wave.lane[by_place], 0)
    orderings = np.array([np.lexsort((high, low, lane[high])), np.lexsort((low, high, lane[low]))])
    depot_is_left = 2 * floor.depot.x <= floor.lanes.xy[:, 0].min() + floor.lanes.xy[:, 0].max()
    return orderings[:, ::-1].copy() if depot_is_left else orderings
