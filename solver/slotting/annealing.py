"""Annealing over exchanges of bins' contents. The tours that visit them are mended by cheapest insertion.

Each content that is away from its own bin costs a price, which follows the number of them to the limit. No exchange
may make a step too long.
"""

from typing import NamedTuple

import numpy as np

from ..jit import Flags, Floats, Ints, inlined, inner, kernel
from ..rng import RandomState, below, uniform
from ..search.insertion.legs import Legs
from ..search.insertion.tour import (
    LABEL,
    LENGTH,
    SIZE,
    STOP,
    TOTALS,
    Tour,
    cheapest_insertion,
    copy,
    improve,
    insert,
    remove,
)

_FIRST_SAMPLE, _DOUBT = 8, 2.5  # An exchange is dropped if a sample of its tours puts it so many deviations past hope.
_PAIRING_SHARE = 0.3  # Of the swaps that leave every step short enough, so many are made plain swaps all the same.
MOST_MOVERS = 4  # In one exchange.
MOVED, PRICE, WORK, PULLED = range(4)  # The cells of `SlottingState.totals`. The last counts from the start.


class MovableBins(NamedTuple):
    """Sorted by kind, and within a kind along the floor. A label is a content's number times `levels`, plus a rank."""

    stop: Ints  # By bin and rank.
    place: Ints  # By bin: its number along the floor, over all kinds.
    first_of_kind: Ints  # By bin: where its kind's bins begin,
    end_of_kind: Ints  # and end.
    nearest_first: Ints  # The bins of each kind, by their walk from the depot.
    is_empty: Flags  # By content.
    longest_step: Ints  # By content: the most moves in a step that moves it.
    pull: Floats  # By content: the weight of its bin's walk from the depot.
    walk: Floats  # By bin.
    first_visit: Ints  # A content's visits are first_visit[content] to first_visit[content + 1], in a random order.
    tour: Ints  # By visit.
    label: Ints
    levels: int


class Exchange(NamedTuple):
    """The change that is being tried, and its work arrays."""

    content: Ints  # By mover.
    source: Ints  # The bin that it was in.
    total: Floats  # Of the changes to those of its tours that were tried,
    squares: Floats  # and of their squares.
    mark: Ints  # By tour: the last exchange that tried it.
    labels: Ints
    trial: Tour


class SlottingState(NamedTuple):
    tours: Tour
    bin_of: Ints  # By content.
    content_of: Ints  # By bin.
    stop_of: Ints  # By label.
    away: Ints  # Contents that were away from their own bins of late.
    totals: Floats
    exchange: Exchange
    rng: RandomState


class SlottingCooling(NamedTuple):
    temperature: float
    most_moves: int
    overdraft: int  # So many more may be away for a while.
    least_price: float
    price_pace: float  # By how much the price changes for each unit of work.


@kernel
def anneal(legs: Legs, bins: MovableBins, state: SlottingState, cooling: SlottingCooling, work: float) -> None:
    """Try exchanges until so much work is done, counted in visits of tours."""
    totals, rng = state.totals, state.rng
    while totals[WORK] < work:
        before = totals[WORK]
        totals[WORK] += 20
        movers = _propose(bins, state)
        more, pulled = _more_away(bins, state, movers), _more_pulled(bins, state, movers)
        allowance = -cooling.temperature * np.log(1 - uniform(rng)) - more * totals[PRICE] - pulled
        if (
            (more <= 0 or totals[MOVED] + more <= cooling.most_moves + cooling.overdraft)
            and _has_short_steps(bins, state, movers)
            and _is_worth_it(legs, bins, state, movers, allowance)
        ):
            _carry_out(legs, bins, state, movers)
            totals[MOVED] += more
            totals[PULLED] += pulled
        else:
            for mover in range(movers):
                _put(bins, state, state.exchange.content[mover], state.exchange.source[mover])
        change = 1 + min(cooling.price_pace * (totals[WORK] - before), 0.1)
        is_over = totals[MOVED] > cooling.most_moves
        totals[PRICE] = (
            min(totals[PRICE] * change, 1e12) if is_over else max(totals[PRICE] / change, cooling.least_price)
        )


@inlined
def _propose(bins: MovableBins, state: SlottingState) -> int:
    """Send a content to another bin, and return the number of contents that this moves.

    A swap joins the steps of its two contents. A second swap can part them again: the target's own content goes to
    the bin that the first content came from at the outset, and these two are then a step by themselves.
    """
    rng = state.rng
    one = state.away[below(rng, len(state.away))]
    if state.bin_of[one] == one or uniform(rng) < 0.5:
        one = bins.label[below(rng, len(bins.label))] // bins.levels
    target = _target(bins, state, one)
    movers = _swap(bins, state, 0, one, target)
    if uniform(rng) < _PAIRING_SHARE or not _has_short_steps(bins, state, movers):
        movers = _swap(bins, state, movers, target, one)
    return movers


@inner
def _swap(bins: MovableBins, state: SlottingState, movers: int, content: int, target: int) -> int:
    """Let a content change places with what is in a bin. Return the number of movers, with these two among them."""
    other, source, exchange = state.content_of[target], state.bin_of[content], state.exchange
    for each, its_target in ((content, target), (other, source)):
        mover = 0
        while mover < movers and exchange.content[mover] != each:
            mover += 1
        if mover == movers and source != target:
            exchange.content[mover], exchange.source[mover], movers = each, state.bin_of[each], movers + 1
        _put(bins, state, each, its_target)
    return movers


@inlined
def _put(bins: MovableBins, state: SlottingState, content: int, target: int) -> None:
    state.bin_of[content], state.content_of[target] = target, content
    for rank in range(bins.levels):
        state.stop_of[content * bins.levels + rank] = bins.stop[target, rank]


@inlined
def _more_away(bins: MovableBins, state: SlottingState, movers: int) -> int:
    more = 0
    for mover in range(movers):
        content = state.exchange.content[mover]
        if not bins.is_empty[content]:
            more += int(state.bin_of[content] != content) - int(state.exchange.source[mover] != content)
    return more


@inlined
def _more_pulled(bins: MovableBins, state: SlottingState, movers: int) -> float:
    more = 0.0
    for mover in range(movers):
        content, source = state.exchange.content[mover], state.exchange.source[mover]
        more += bins.pull[content] * (bins.walk[state.bin_of[content]] - bins.walk[source])
    return more


@inner
def _has_short_steps(bins: MovableBins, state: SlottingState, movers: int) -> bool:
    """Check each mover's step: a cycle, or a chain from a bin that is left empty to one that was."""
    for mover in range(movers):
        content = state.exchange.content[mover]
        if bins.is_empty[content]:
            continue
        moves, longest, each = 1, bins.longest_step[content], state.bin_of[content]
        while each != content and not bins.is_empty[each]:
            moves, longest, each = moves + 1, min(longest, bins.longest_step[each]), state.bin_of[each]
        if each != content:
            each = state.content_of[content]
            while not bins.is_empty[each]:
                moves, longest, each = moves + 1, min(longest, bins.longest_step[each]), state.content_of[each]
        if moves > longest:
            return False
    return True


@inlined
def _target(bins: MovableBins, state: SlottingState, content: int) -> int:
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
def _is_worth_it(legs: Legs, bins: MovableBins, state: SlottingState, movers: int, allowance: float) -> bool:
    """Return whether the tours grow by less than the allowance. Ever larger samples of each mover's tours are tried."""
    exchange, number, tried, sample = state.exchange, int(state.totals[WORK]), 0, _FIRST_SAMPLE
    for mover in range(movers):
        exchange.total[mover] = exchange.squares[mover] = 0.0
    while True:
        change, variance, untried = 0.0, 0.0, 0
        for mover in range(movers):
            first, end = bins.first_visit[exchange.content[mover]], bins.first_visit[exchange.content[mover] + 1]
            for visit in range(first + tried, min(first + sample, end)):
                if exchange.mark[bins.tour[visit]] != number:
                    exchange.mark[bins.tour[visit]] = number
                    own = _change(legs, state, bins.tour[visit])
                    exchange.total[mover] += own
                    exchange.squares[mover] += own * own
            left, mean = max(end - first - sample, 0), exchange.total[mover] / sample
            change, untried = change + exchange.total[mover] + left * mean, untried + left
            variance += left * (left + sample) * max(exchange.squares[mover] / sample - mean * mean, 0.0) / sample
        if change - _DOUBT * np.sqrt(variance) >= allowance:
            return False
        if not untried:
            return True
        tried, sample = sample, 2 * sample


@inner
def _change(legs: Legs, state: SlottingState, number: int) -> float:
    trial = state.exchange.trial
    copy(state.tours[number], trial)
    _mend(legs, state, trial)
    return float(trial[TOTALS, LENGTH] - state.tours[number, TOTALS, LENGTH])


@inner
def _mend(legs: Legs, state: SlottingState, tour: Tour) -> None:
    """Take the visits whose contents have moved out of a tour, and put them back where their bins are now."""
    state.totals[WORK] += 8 + tour[TOTALS, SIZE]
    labels, count = state.exchange.labels, 0
    for at in range(1, tour[TOTALS, SIZE] - 1):
        if tour[STOP, at] != state.stop_of[np.uint32(tour[LABEL, at])]:
            labels[count], count = tour[LABEL, at], count + 1
    for at in range(count):
        remove(legs, tour, labels[at], labels[at] + 1)
    # The order of insertion matters, so an exchange that can come about in two ways is mended in two.
    is_backward = state.exchange.content[0] > state.exchange.content[1]
    for at in range(count):
        label = labels[count - 1 - at if is_backward else at]
        insert(legs, tour, cheapest_insertion(legs, tour, state.stop_of[label])[1], state.stop_of[label], label)


@inlined
def _carry_out(legs: Legs, bins: MovableBins, state: SlottingState, movers: int) -> None:
    for mover in range(movers):
        content = state.exchange.content[mover]
        for _ in range(3 if state.bin_of[content] != content and not bins.is_empty[content] else 0):
            # It takes the place of one that has gone home, if it finds one; and else of any.
            at = below(state.rng, len(state.away))
            if state.bin_of[state.away[at]] == state.away[at] or uniform(state.rng) < 0.1:
                state.away[at] = content
                break
        for visit in range(bins.first_visit[content], bins.first_visit[content + 1]):
            tour = state.tours[bins.tour[visit]]
            _mend(legs, state, tour)
            for _ in range(2 if tour[TOTALS, SIZE] > 4 else 0):
                improve(legs, tour, below(state.rng, tour[TOTALS, SIZE] - 1))
