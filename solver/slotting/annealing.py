"""Annealing over swaps of two bins' contents. The tours that visit either are mended by cheapest insertion.

Each content that is away from its own bin costs a price, which follows the number of them to the limit.
"""

from typing import NamedTuple

import numpy as np

from ..jit import Flags, Floats, Ints, inlined, inner, kernel
from ..rng import RandomState, below, uniform
from ..search.insertion.legs import Legs
from ..search.insertion.tour import LABEL, LENGTH, SIZE, TOTALS, Tour, cheapest_insertion, copy, improve, insert, remove

_FIRST_SAMPLE, _DOUBT = 12, 2.5  # A swap is dropped if a sample of its tours puts it so many deviations past hope.
MOVED, PRICE, WORK = range(3)  # The cells of `State.totals`.


class Bins(NamedTuple):
    """Sorted by kind, and within a kind along the floor. A label is a content's number times `levels`, plus a rank."""

    stop: Ints  # By bin and rank.
    place: Ints  # By bin: its number along the floor, over all kinds.
    first_of_kind: Ints  # By bin: where its kind's bins begin,
    end_of_kind: Ints  # and end.
    nearest_first: Ints  # The bins of each kind, by their walk from the depot.
    is_empty: Flags  # By content.
    first_visit: Ints  # A content's visits are first_visit[content] to first_visit[content + 1], in a random order.
    tour: Ints  # By visit.
    label: Ints
    levels: int


class State(NamedTuple):
    tours: Tour
    bin_of: Ints  # By content.
    content_of: Ints  # By bin.
    away: Ints  # Contents that were away from their own bins of late.
    totals: Floats
    mark: Ints  # Work arrays. By tour: the last swap in which the first content had a visit there.
    trial: Tour
    rng: RandomState


class Cooling(NamedTuple):
    temperature: float
    most_moves: int
    overdraft: int  # So many more may be away for a while.
    least_price: float
    price_pace: float  # By how much the price changes for each unit of work.


@kernel
def anneal(legs: Legs, bins: Bins, state: State, cooling: Cooling, work: float) -> None:
    """Try swaps until so much work is done, counted in visits of tours."""
    totals, rng = state.totals, state.rng
    while totals[WORK] < work:
        before = totals[WORK]
        totals[WORK] += 20
        one = state.away[below(rng, len(state.away))]
        if state.bin_of[one] == one or uniform(rng) < 0.5:
            one = bins.label[below(rng, len(bins.label))] // bins.levels
        target, source = _target(bins, state, one), state.bin_of[one]
        other = state.content_of[target]
        more = _more_away(bins, one, source, target) + _more_away(bins, other, target, source)
        if one != other and (more <= 0 or totals[MOVED] + more <= cooling.most_moves + cooling.overdraft):
            allowance = -cooling.temperature * np.log(1 - uniform(rng)) - more * totals[PRICE]
            state.bin_of[one], state.bin_of[other] = target, source
            if _is_worth_it(legs, bins, state, one, other, allowance):
                _carry_out(legs, bins, state, one, other)
                totals[MOVED] += more
            else:
                state.bin_of[one], state.bin_of[other] = source, target
        change = 1 + min(cooling.price_pace * (totals[WORK] - before), 0.1)
        is_over = totals[MOVED] > cooling.most_moves
        totals[PRICE] = (
            min(totals[PRICE] * change, 1e12) if is_over else max(totals[PRICE] / change, cooling.least_price)
        )


@inner
def _more_away(bins: Bins, content: int, source: int, target: int) -> int:
    return 0 if bins.is_empty[content] else int(target != content) - int(source != content)


@inlined
def _target(bins: Bins, state: State, content: int) -> int:
    """Choose a bin of the content's kind: its own, one near the depot, or one near another content."""
    rng, first, end = state.rng, bins.first_of_kind[content], bins.end_of_kind[content]
    luck, reach = uniform(rng), int((end - first + 1) ** uniform(rng)) - 1
    if luck < 0.15 and state.bin_of[content] != content:
        return content
    if luck < 0.4:
        return bins.nearest_first[first + reach]
    beside, visits = content, bins.first_visit[content + 1] - bins.first_visit[content]
    if luck < 0.75 and visits:
        tour = state.tours[bins.tour[bins.first_visit[content] + below(rng, visits)]]
        beside = tour[LABEL, 1 + below(rng, tour[TOTALS, SIZE] - 2)] // bins.levels
    elif luck < 0.88:
        beside = state.away[below(rng, len(state.away))]
    place, low, high = bins.place[state.bin_of[beside if beside < len(state.bin_of) else content]], first, end - 1
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if bins.place[middle] < place else (low, middle)
    return first + (low - first + int(reach * uniform(rng) + 0.5) * (2 * below(rng, 2) - 1)) % (end - first)


@inlined
def _is_worth_it(legs: Legs, bins: Bins, state: State, one: int, other: int, allowance: float) -> bool:
    """Return whether the tours grow by less than the allowance, with the two contents at their new bins."""
    if bins.first_visit[one + 1] - bins.first_visit[one] > bins.first_visit[other + 1] - bins.first_visit[other]:
        one, other = other, one
    swap, change = int(state.totals[WORK]), 0.0
    for visit in range(bins.first_visit[one], bins.first_visit[one + 1]):
        if state.mark[bins.tour[visit]] != swap:
            state.mark[bins.tour[visit]] = swap
            change += _change(legs, bins, state, bins.tour[visit], one, other)
    first, visits = bins.first_visit[other], bins.first_visit[other + 1] - bins.first_visit[other]
    total, squares, look_at = 0.0, 0.0, _FIRST_SAMPLE
    for turn in range(visits):
        if state.mark[bins.tour[first + turn]] != swap:
            state.mark[bins.tour[first + turn]] = swap
            own = _change(legs, bins, state, bins.tour[first + turn], one, other)
            total, squares = total + own, squares + own * own
        if turn + 1 == look_at:
            mean, look_at = total / look_at, 2 * look_at
            error = np.sqrt(max(squares / (turn + 1) - mean * mean, 0.0) / (turn + 1))
            if change + total + (visits - turn - 1) * (mean - _DOUBT * error) > allowance:
                return False
    return change + total < allowance


@inner
def _change(legs: Legs, bins: Bins, state: State, number: int, one: int, other: int) -> float:
    copy(state.tours[number], state.trial)
    _mend(legs, bins, state, state.trial, one, other)
    return float(state.trial[TOTALS, LENGTH] - state.tours[number, TOTALS, LENGTH])


@inner
def _mend(legs: Legs, bins: Bins, state: State, tour: Tour, one: int, other: int) -> None:
    """Take two contents' visits out of a tour, and put them back where their bins are now."""
    state.totals[WORK] += 8 + tour[TOTALS, SIZE]
    ones, others = 0, 0  # A bit for each rank at which the content is picked.
    for at in range(1, tour[TOTALS, SIZE] - 1):
        mine, theirs = tour[LABEL, at] - one * bins.levels, tour[LABEL, at] - other * bins.levels
        ones |= 1 << mine if 0 <= mine < bins.levels else 0
        others |= 1 << theirs if 0 <= theirs < bins.levels else 0
    for content, ranks in ((one, ones), (other, others)):
        if ranks:
            remove(legs, tour, content * bins.levels, (content + 1) * bins.levels)
    for content, ranks in ((one, ones), (other, others)):
        for rank in range(bins.levels):
            if ranks >> rank & 1:
                stop = bins.stop[state.bin_of[content], rank]
                insert(legs, tour, cheapest_insertion(legs, tour, stop)[1], stop, content * bins.levels + rank)


@inlined
def _carry_out(legs: Legs, bins: Bins, state: State, one: int, other: int) -> None:
    for content in (one, other):
        state.content_of[state.bin_of[content]] = content
        for _ in range(3 if state.bin_of[content] != content and not bins.is_empty[content] else 0):
            # It takes the place of one that has gone home, if it finds one; and else of any.
            at = below(state.rng, len(state.away))
            if state.bin_of[state.away[at]] == state.away[at] or uniform(state.rng) < 0.1:
                state.away[at] = content
                break
        for visit in range(bins.first_visit[content], bins.first_visit[content + 1]):
            tour = state.tours[bins.tour[visit]]
            _mend(legs, bins, state, tour, one, other)
            for _ in range(2 if tour[TOTALS, SIZE] > 4 else 0):
                improve(legs, tour, below(state.rng, tour[TOTALS, SIZE] - 1))
