"""Every plan of a tiny request: each choice of bins, with each choice of carts, with each schedule.

No plan has a needless step or a needless detour, and no picker waits but for a release or a break. Any of those could
only serve to hold a cart back until a rush cart has begun.
"""

from functools import cache
from itertools import chain, combinations, combinations_with_replacement, permutations, product

import numpy as np

from support.plans.score import TOLERANCE, Score
from support.plans.stock import draws_on_stock, is_rush
from support.plans.times import SAME_TIME, is_in_shift, overtakings, released_at, walk
from support.plans.wave import Wave


def best_score(request):
    """The best score of any plan, for up to about five orders and seven lines."""
    return Score(*_best_of(np.concatenate([_best_of(scores) for scores in _all_scores(Wave(request))]))[0].tolist())


def least_cost(request, score):
    """The least total duration, or distance, of the plans with no more unassigned orders or lateness than the score."""
    scores = Score(*np.concatenate(list(_all_scores(Wave(request)))).T)
    return scores.cost[(scores.unassigned <= score.unassigned) & (scores.lateness <= score.lateness + TOLERANCE)].min()


def _best_of(scores):
    for field in range(len(Score._fields)):
        scores = scores[scores[:, field] <= scores[:, field].min() + SAME_TIME]
    return scores[:1]


def _all_scores(wave):
    """For each choice of carts, an array with a row for each plan and a column for each field of the score."""
    if not wave.orders:
        yield np.array([Score(0, 0, 0, 0, 0, wave.now)])
        return
    allocations, route_cost = list(_allocations(wave)), _route_costs(wave)

    @cache
    def costs_of(names):
        return [route_cost(names[0], tuple(step for name in names for step in steps[name])) for steps in allocations]

    for carts in _partitions(wave, list(wave.orders.values())):
        costs = np.array([costs_of(tuple(order["id"] for order in cart)) for cart in carts]).T
        yield _scores(wave, carts, np.unique(costs, axis=0))


def _subsets(members):
    return [subset for size in range(1, len(members) + 1) for subset in combinations(members, size)]


def _allocations(wave):
    """Each choice of bins for all the lines, as each order's steps. A step is a pick's rank and a node."""
    own_places = [(line, line.pick) for line in wave.admission.lines if not draws_on_stock(line.pick)]

    def as_steps(takes):
        return [(line.order, (line.pick.get("rank", 0), wave.node(place))) for line, place in takes]

    for ways in product(*(map(as_steps, _ways_to_serve(item)) for item in wave.items.values()), [as_steps(own_places)]):
        steps = {name: [] for name in wave.orders}
        for name, step in chain(*ways):
            steps[name].append(step)
        yield steps


def _ways_to_serve(item):
    """Each set of (line, bin) takes that serves all of an item's lines, and has no take to spare."""
    choices = product(*(_subsets(item.allowed[line.pick.get("lot")]) for line in item.lines))
    ways = (frozenset((line, index) for line, own in enumerate(choice) for index in own) for choice in choices)
    enough = {way for way in ways if _can_serve(item, way)}
    for way in enough:
        if not any(way - {take} in enough for take in way):
            yield [(item.lines[line], item.bins[index]) for line, index in way]


def _can_serve(item, takes):
    """Whether quantities exist for the takes that fill every line and empty the bins that must be used up.

    Hall's condition settles each of the two, and by Mendelsohn and Dulmage's theorem both can then hold at once.
    """

    def wanted(lines):
        return sum(item.lines[line].quantity for line in lines)

    def held(bins):
        return sum(item.holds[index] for index in bins)

    return all(
        wanted(lines) <= held({index for line, index in takes if line in lines})
        for lines in _subsets(range(len(item.lines)))
    ) and all(held(bins) <= wanted({line for line, index in takes if index in bins}) for bins in _subsets(item.emptied))


def _route_costs(wave):
    """A function from an order on the route, and the route's steps, to the cost of the shortest walk."""

    @cache
    def onward(here, stops, end):
        if not stops:
            return wave.distance[here][end]
        lowest = min(rank for rank, _ in stops)
        following = (node for rank, node in stops if rank == lowest)
        return min(wave.distance[here][node] + onward(node, stops - {(lowest, node)}, end) for node in following)

    @cache
    def route_cost(name, steps):
        start, end = wave.ends(wave.orders[name])
        offsets = start.get("offset", 0) + end.get("offset", 0)
        return wave.cost(
            offsets + onward(wave.node(start), frozenset(steps), wave.node(end)) if steps else 0, len(steps)
        )

    return route_cost


def _partitions(wave, orders):
    """Each way to put the orders on carts that they fit."""
    if not orders:
        yield []
        return
    for carts in _partitions(wave, orders[1:]):
        yield [[orders[0]], *carts]
        for at, cart in enumerate(carts):
            if wave.fits([orders[0], *cart]):
                yield [*carts[:at], [orders[0], *cart], *carts[at + 1 :]]


@cache
def _schedules(carts, pickers, may_leave_carts):
    """Each schedule as a sequence of the carts, and the picker of each of its turns. Picker -1 is nobody."""
    queues = combinations_with_replacement(range(-may_leave_carts, pickers), carts)
    schedules = [
        (sequence, turns)
        for sequence, turns in product(permutations(range(carts)), queues)
        if sorted(left := sequence[: turns.count(-1)]) == list(left)
    ]
    return tuple(map(np.array, zip(*schedules, strict=True)))


def _times(wave, carts, durations):
    """When each cart begins and ends: never, if it is unassigned. Also whether the plan keeps to the shifts.

    The axes are the cart, the row of `durations` and the schedule.
    """
    sequences, pickers = _schedules(len(carts), len(wave.pickers), any("until" in each for each in wave.pickers))
    releases = np.array([released_at(cart) for cart in carts])
    begins, ends = np.full((2, len(carts), len(durations), len(sequences)), np.inf)
    is_valid = np.ones(begins.shape[1:], bool)
    for number, picker in enumerate(wave.pickers):
        free_at = np.full(is_valid.shape, float(picker.get("available_at", 0)))
        for turn in range(len(carts)):
            own = np.flatnonzero(pickers[:, turn] == number)
            cart = sequences[own, turn]
            begin, end = walk(picker, np.maximum(free_at[:, own], releases[cart]), durations[:, cart])
            begins[cart, :, own], ends[cart, :, own], free_at[:, own] = begin.T, end.T, end
            is_valid[:, own] &= is_in_shift(picker, end)
    return begins, ends, is_valid


def _scores(wave, carts, costs):
    """The scores of these carts in every schedule, for each row of their costs."""
    score = Score(0, 0, sum(any(map(is_rush, cart)) for cart in carts), 0, costs.sum(axis=1, keepdims=True), 0)
    if not wave.pickers:
        return np.stack(np.broadcast_arrays(*score), axis=-1)[:, 0]
    begins, ends, is_valid = _times(wave, carts, costs)
    done = np.where(np.isinf(ends), -np.inf, ends)
    dues = [(at, wave.planned_due(order)) for at, cart in enumerate(carts) for order in cart]
    score = score._replace(
        unassigned=sum(np.isinf(ends[at]) for at, _ in dues),
        lateness=sum(np.maximum(0, done[at] - due) for at, due in dues),
        overtakings=overtakings(wave.now, carts, begins),
        finish=done.max(axis=0, initial=wave.now),
    )
    return np.stack(np.broadcast_arrays(*score), axis=-1)[is_valid]
