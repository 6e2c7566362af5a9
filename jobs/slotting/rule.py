"""The rule of thumb that our moves are set against: the most picked nearest the depot."""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ...schemas import Bin, Move

_Exchange = tuple[float, str, str, bool]  # Minus the gain for each move, the far bin, the near bin, and if it is empty.


def by_the_rule(bins: Sequence[Bin], picks: Mapping[str, int], distance: Mapping[str, float], most: int) -> list[Move]:
    """Return the swaps, and moves to empty bins, that most lower picks times distance from the depot. Best first."""
    kinds = defaultdict(list)
    for each in sorted((x for x in bins if x.location in distance), key=lambda x: distance[x.location]):
        kinds[each.kind].append(each)
    moves: list[Move] = []
    for _, far, near, is_empty in heapq.merge(*(_exchanges(own, picks, distance) for own in kinds.values())):
        step = moves[-1].step + 1 if moves else 1
        own = [Move(far, near, step)] if is_empty else [Move(far, near, step), Move(near, far, step)]
        if len(moves) + len(own) > most:
            break
        moves += own
    return moves


def _exchanges(bins: list[Bin], picks: Mapping[str, int], distance: Mapping[str, float]) -> Iterator[_Exchange]:
    """Yield the best exchange among bins of one kind, again and again. The bins come nearest first."""
    count = np.array([picks.get(each.location, 0) for each in bins], float)
    away = np.array([distance[each.location] for each in bins])
    is_empty, is_free = np.array([each.empty for each in bins]), np.ones(len(bins), bool)
    while len(left := np.flatnonzero(is_free)) > 1:
        # Only a bin that is busier than all beyond it can be the best source; likewise for the targets.
        sources = left[::-1][_records(count[left[::-1]])]
        full = left[~is_empty[left]]
        targets = np.concatenate([full[_records(-count[full])], left[is_empty[left]][:1]])
        busier = np.maximum(count[sources, None] - count[targets], 0)
        gains = busier * (away[sources, None] - away[targets]) / (2 - is_empty[targets])
        source, target = np.unravel_index(gains.argmax(), gains.shape)
        if gains[source, target] <= 1e-9:
            return
        far, near = sources[source], targets[target]
        is_free[[far, near]] = False
        yield -gains[source, target], bins[far].location, bins[near].location, bins[near].empty


def _records(values: np.ndarray) -> np.ndarray:
    """Find the values that are greater than all before them."""
    return np.flatnonzero(np.diff(np.maximum.accumulate(values), prepend=-np.inf) > 0)
