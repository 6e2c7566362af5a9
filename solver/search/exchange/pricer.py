"""A cart's price: an engine's exact one where that is quick, or else a tour by cheapest insertion, improved once."""

import math
from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from ...effort import Effort
from ...engines import Pricer, bind, pricer_for
from ...floors.floor import Floor
from ...jit import Ints, inner, kernel
from ...model.problem import Problem
from ...wave import Wave
from ..insertion.legs import START, Legs, Stops, affordable_stops, legs_of
from ..insertion.tour import LENGTH, SIZE, STOP, TOTALS, Tour, cheapest_insertion, clear, improve, insert, new_tours
from . import tuning


class InsertionPricer(NamedTuple):
    """A cart's stops are found, the farthest first, by setting and reading bits."""

    legs: Legs
    first: Ints
    bit_of_pick: Ints
    stop_of_bit: Ints
    bits: Ints
    extra: float
    tour: Tour


def affordable_pricer(problem: Problem, orders: Wave, effort: Effort) -> Pricer | None:
    """Return the pricer to search with, unless there is no time for a search."""
    pricer, seconds = quickest_price(problem, orders, effort)
    to_start = max(
        tuning.SECONDS_TO_START_AN_ORDER * len(problem), seconds * problem.fewest_carts / tuning.STARTING_SHARE
    )
    if not len(orders.lane) or seconds > tuning.MOST_SECONDS_A_PRICE:
        return None
    if pricer is None and to_start < effort.left() and (stops := affordable_stops(problem.floor, orders, effort)):
        pricer = insertion_pricer(problem.floor, orders, stops, effort)
    return pricer if to_start <= effort.left() else None


def quickest_price(problem: Problem, orders: Wave, effort: Effort) -> tuple[Pricer | None, float]:
    """Return an exact pricer, unless it is too slow beside insertion; and the seconds that a price then takes."""
    pricer, visits = pricer_for(problem.floor, orders), len(orders.lane) / problem.fewest_carts
    rough = seconds_to_insert(visits)
    exact = pricer.seconds(min(visits, pricer.spots)) if pricer else math.inf
    ample = effort.planned_seconds / (tuning.EXACT_PRICES_A_PAIR * len(problem) ** 2)
    return (pricer, exact) if exact < max(tuning.EXACT_PRICE_WORTH * rough, ample) else (None, rough)


def seconds_to_insert(visits: float) -> float:
    return 3e-9 * visits**2 + 3e-8 * visits


def insertion_pricer(floor: Floor, orders: Wave, stops: Stops, effort: Effort) -> Pricer:
    legs, count = legs_of(floor, stops, effort), len(stops.lane)
    by_distance = np.argsort(-legs.onward[START], kind="stable")
    bits, extra = np.zeros(count // 64 + 1, np.int64), floor.depot.extra + floor.end.extra
    bit_of_pick, tour = by_distance.argsort()[stops.of_pick], new_tours(1, count)[0]
    data = InsertionPricer(legs, orders.first, bit_of_pick, by_distance, bits, extra, tour)
    return Pricer(data, _connect, count, seconds_to_insert)


@kernel
def _connect(binding: Ints, data: InsertionPricer) -> None:
    bind(binding, _price, data)


@inner
def _price(data: InsertionPricer, members: Ints, count: int) -> tuple[float, int]:
    legs, tour = data.legs, data.tour
    for order in members[:count]:
        for bit in data.bit_of_pick[data.first[order] : data.first[order + 1]]:
            data.bits[bit >> 6] |= 1 << (bit & 63)
    clear(legs, tour)
    for word in range(len(data.bits)):
        while data.bits[word]:
            stop = data.stop_of_bit[64 * word + trailing_zeros(data.bits[word])]
            data.bits[word] &= data.bits[word] - 1
            insert(legs, tour, cheapest_insertion(legs, tour, stop)[1], stop, stop)
    size = tour[TOTALS, SIZE]
    for at in range(size - 1):
        if legs.stretch[tour[STOP, at]] != legs.stretch[tour[STOP, at + 1]]:
            improve(legs, tour, at)
    return (legs.unit * tour[TOTALS, LENGTH] + data.extra if size > 2 else 0.0), 3 * size * size
