"""Branch and bound on which stops a walk passes, with Lagrangian bounds.

Each item has a price, which a walk earns for the share of the item's demand that it passes. The cheapest walk, with the
prices added back, bounds every walk that covers the demand. Subgradient steps raise that bound.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...jit import Flags, Floats, Ints, inlined, inner, kernel
from .prizes import Arcs, Course, PrizeWorkspace, bound_stops, cheapest_walk, price_stretch

FREE, PASSED, AVOIDED = range(3)
DEPTH, WALKS = range(2)  # The cells of `Tree.counts`.
_COVERED = 1e-9
_STEPS_AT_THE_ROOT, _STEPS_AT_A_NODE = 120, 12
_STEP_SHARE, _PATIENCE, _SLOWING = (
    0.6,
    3,
    0.7,
)  # A step's share of the gap, which shrinks after so many steps with no gain.
_NEWEST_SUBGRADIENT, _NEWEST_WALK = 0.3, 0.15  # Their weights in the running means.


class BinShares(NamedTuple):
    stop: Ints
    item: Ints
    share: Floats  # Of the item's demand.


class Tree(NamedTuple):
    """The state of the branch and bound. Its open nodes are a stack."""

    status: NDArray[np.int8]  # By node and stop.
    price: Floats  # By node and item.
    bound: Floats
    counts: Ints
    best: Flags  # The stops that the best walk passes,
    best_length: Floats  # and its length.
    length_unit: float  # Two walks that differ in length do so by this at least.
    prize: Floats  # Work arrays: by stop,
    passing: Floats
    credit: Floats  # by bin,
    missing: Floats  # and by item.
    shortfall: Floats
    direction: Floats
    trial: Floats


@kernel
def branch(arcs: Arcs, course: Course, bins: BinShares, tree: Tree, work: PrizeWorkspace, walks: int) -> None:
    """Search on for about so many walks. The search is over when the stack is empty."""
    if not tree.counts[WALKS]:
        for step in range(len(course.phase)):
            price_stretch(course, tree.prize, work, step)
    until = tree.counts[WALKS] + walks
    while tree.counts[DEPTH] and tree.counts[WALKS] < until:
        node, stop = tree.counts[DEPTH] - 1, -1
        if _may_win(tree, tree.bound[node]) and _settle_demand(bins, tree, node):
            steps = _STEPS_AT_A_NODE if tree.counts[WALKS] else _STEPS_AT_THE_ROOT
            _raise_bound(arcs, course, bins, tree, work, node, steps)
            if _may_win(tree, tree.bound[node]):
                stop = _fix_stops(arcs, course, bins, tree, work, node)
        if stop == -1:
            tree.counts[DEPTH] = node
        elif stop >= 0:
            _split(tree, node, stop)


@inlined
def _may_win(tree: Tree, bound: float) -> bool:
    return bound < tree.best_length[0] * (1 - 1e-9) - 0.999 * tree.length_unit


@inlined
def _split(tree: Tree, node: int, stop: int) -> None:
    for each in range(tree.status.shape[1]):
        tree.status[node + 1, each] = tree.status[node, each]
    for item in range(tree.price.shape[1]):
        tree.price[node + 1, item] = tree.price[node, item]
    tree.status[node, stop], tree.status[node + 1, stop] = AVOIDED, PASSED
    tree.bound[node + 1], tree.counts[DEPTH] = tree.bound[node], node + 2


@inner
def _settle_demand(bins: BinShares, tree: Tree, node: int) -> bool:
    """Pass the stops that an item cannot do without, and credit the rest. False where an item cannot be covered."""
    status, spare = tree.status[node], tree.shortfall
    for item in range(len(spare)):
        spare[item], tree.missing[item] = _COVERED - 1, 1.0
    for each in range(len(bins.stop)):
        spare[bins.item[each]] += bins.share[each] * (status[bins.stop[each]] != AVOIDED)
    for each in range(len(bins.stop)):
        if status[bins.stop[each]] == FREE and bins.share[each] > spare[bins.item[each]]:
            status[bins.stop[each]] = PASSED
    for each in range(len(bins.stop)):
        tree.missing[bins.item[each]] -= bins.share[each] * (status[bins.stop[each]] == PASSED)
    for each in range(len(bins.stop)):
        missing = tree.missing[bins.item[each]]
        is_of_use = status[bins.stop[each]] == FREE and missing > _COVERED
        tree.credit[each] = min(bins.share[each] / missing, 1.0) if is_of_use else 0.0
    is_possible = True
    for item in range(len(spare)):
        is_possible &= spare[item] >= 0
    return is_possible


@inner
def _bound_at(arcs: Arcs, course: Course, bins: BinShares, tree: Tree, work: PrizeWorkspace, node: int) -> float:
    """A node's lower bound at the trial prices.

    Notes each item's shortfall, and the walk if it covers them all and is the best so far.
    """
    for stop in range(len(tree.prize)):
        status = tree.status[node, stop]
        tree.prize[stop] = 0.0 if status == FREE else course.huge if status == PASSED else -course.huge
    prices = 0.0
    for item in range(len(tree.trial)):
        tree.shortfall[item] = tree.missing[item] > _COVERED
        prices += tree.trial[item] * tree.shortfall[item]
    for each in range(len(bins.stop)):
        tree.prize[np.uint64(bins.stop[each])] += tree.credit[each] * tree.trial[np.uint64(bins.item[each])]
    cost, earned = cheapest_walk(arcs, course, tree.prize, work)
    tree.counts[WALKS] += 1
    for each in range(len(bins.stop)):
        tree.shortfall[np.uint64(bins.item[each])] -= tree.credit[each] * work.is_passed[np.uint64(bins.stop[each])]
    covers = cost + earned < tree.best_length[0] * (1 - 1e-9)
    for item in range(len(tree.trial)):
        covers &= tree.shortfall[item] <= _COVERED
    if covers:
        tree.best_length[0] = cost + earned
        for stop in range(len(tree.best)):
            tree.best[stop] = work.is_passed[stop]
    return cost + prices


@inlined
def _raise_bound(
    arcs: Arcs, course: Course, bins: BinShares, tree: Tree, work: PrizeWorkspace, node: int, steps: int
) -> None:
    """Raise a node's bound by steps along a running mean of the subgradients.

    `passing` becomes a running mean of the walks.
    """
    price, best, step_share, misses = tree.price[node], -np.inf, _STEP_SHARE, 0
    for item in range(len(price)):
        tree.trial[item] = price[item]
    for step in range(steps):
        bound, weight = _bound_at(arcs, course, bins, tree, work, node), max(_NEWEST_SUBGRADIENT, 1 / (step + 1))
        misses += 1
        if bound > best:
            best, misses, tree.bound[node] = bound, 0, max(tree.bound[node], bound)
            for item in range(len(price)):
                price[item] = tree.trial[item]
        if not _may_win(tree, best):
            return
        if misses >= _PATIENCE:
            step_share, misses = step_share * _SLOWING, 0
        mean = max(_NEWEST_WALK, 1 / (step + 1))
        for stop in range(len(tree.passing)):
            tree.passing[stop] += mean * (work.is_passed[stop] - tree.passing[stop])
        norm = 0.0
        for item in range(len(price)):
            tree.direction[item] += weight * (tree.shortfall[item] - tree.direction[item])
            norm += tree.direction[item] ** 2 if tree.trial[item] > 0 or tree.direction[item] > 0 else 0.0
        stride = step_share * (tree.best_length[0] - bound) / max(norm, 1.0)
        for item in range(len(price)):
            tree.trial[item] = min(max(tree.trial[item] + stride * tree.direction[item], 0.0), tree.best_length[0])


@inlined
def _fix_stops(arcs: Arcs, course: Course, bins: BinShares, tree: Tree, work: PrizeWorkspace, node: int) -> int:
    """Fix the stops that can go only one way. Returns one to branch on; -1 if the node is done, or -2 to go on."""
    for item in range(len(tree.trial)):
        tree.trial[item] = tree.price[node, item]
    _bound_at(arcs, course, bins, tree, work, node)
    bound_stops(arcs, course, tree.prize, work)
    prices, status, chosen, best_score = 0.0, tree.status[node], -1, -1.0
    for item in range(len(tree.trial)):
        prices += tree.trial[item] * (tree.missing[item] > _COVERED)
    for each in range(len(bins.stop)):
        stop = bins.stop[each]
        if status[stop] != FREE or not tree.credit[each]:
            continue
        may_pass, may_avoid = (
            _may_win(tree, work.bounds[stop, 0] + prices),
            _may_win(tree, work.bounds[stop, 1] + prices),
        )
        if not (may_pass or may_avoid):
            return -1
        if may_pass != may_avoid:
            status[stop], chosen = PASSED if may_pass else AVOIDED, -2 if chosen == -1 else chosen
            continue
        score = (tree.passing[stop] * (1 - tree.passing[stop]) + 1e-3) * (tree.prize[stop] + 1e-6)
        if score > best_score:
            chosen, best_score = stop, score
    return chosen
