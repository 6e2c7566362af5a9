"""Trips such as later days may bring: the history's own, with what came together by chance dealt out anew."""

import numpy as np

from ..effort import WORK_A_SECOND, Effort
from ..floors.floor import Floor
from ..jit import Ints
from ..lines.unreachable import unreachable
from ..wave import bounds_of, runs_from
from .bins import NOT_ON_OFFER
from .steps import SWAP
from .trips import MOST_LINES, Trips

SURPRISE = 4.0  # Items sell together if chance would bring them together so often only once in e to this power.
# The first deal is the history as it was. More are made until even the contents that move last have so many visits.
MOST_DEALS, ENOUGH_VISITS = 10, 24
WORK_A_LINE = 1000  # That the search needs, for each line that is dealt.
_MOST_PAIRS = 3_000_000


def likely_trips(floor: Floor, trips: Trips, picks: Ints, most_moves: int, effort: Effort) -> Trips:
    """Add trips with the same items, of which only those that sell together stay together.

    A search of the history alone would put two items side by side because they once met in an order.
    """
    deals = min(_deals_needed(picks, most_moves), _deals_affordable(len(trips.content), effort))
    if deals < 2 or (trips.wave.sizes**2).sum() > 2 * _MOST_PAIRS:
        return trips
    rng, bundle = np.random.default_rng(effort.seed), _bundles(trips)
    trip_of_bundle = np.zeros(bundle.max() + 1, np.int64)
    trip_of_bundle[bundle] = trips.wave.list_of_pick()
    dealt = [trip_of_bundle, *(rng.permutation(trip_of_bundle) for _ in range(deals - 1))]
    trip = np.concatenate([each[bundle] + turn * len(trips.wave) for turn, each in enumerate(dealt)])
    lines = np.argsort(trip, kind="stable") % len(bundle)
    start = np.tile(trips.wave.start, deals)
    end = start if trips.wave.at_depot else np.tile(trips.wave.end, deals)
    first = bounds_of(np.bincount(trip, minlength=len(start)))
    return _walkable(floor, Trips(trips.wave.regrouped(lines, first, start, end), trips.content[lines]), effort)


def _deals_needed(picks: Ints, most_moves: int) -> int:
    """The fewer picks the moved contents have, the more of their meetings are chance."""
    fewest_picks = int(np.sort(picks)[-max(most_moves // SWAP, 1) :][0])
    return min(ENOUGH_VISITS // max(fewest_picks, 1), MOST_DEALS)


def _deals_affordable(lines: int, effort: Effort) -> int:
    """Each deal slows the search, which must still have time to try every content at many bins."""
    work = effort.work or effort.seconds * WORK_A_SECOND
    return min(max(int(work / (WORK_A_LINE * lines)), 2), MOST_LINES // lines)


def _walkable(floor: Floor, trips: Trips, effort: Effort) -> Trips:
    """Leave out the trips that were dealt picks which no one walk can take in, as one-way aisles may bring about."""
    blocked = trips.wave.list_of_pick()[[*unreachable(floor, trips.wave, str, effort, needs_one=False)]]
    return trips.only(np.setdiff1d(np.arange(len(trips.wave)), blocked))


def _bundles(trips: Trips) -> Ints:
    """Number the picks, with one number for those of a trip whose items sell together."""
    one, other = _selling_together(trips)
    bundle = np.arange(len(trips.content))
    while (bundle[one] != bundle[other]).any():
        np.minimum.at(bundle, one, bundle[other])
        np.minimum.at(bundle, other, bundle[one])
    return np.unique(bundle, return_inverse=True)[1]


def _selling_together(trips: Trips) -> tuple[Ints, Ints]:
    """Find the pairs of picks on one trip whose contents meet more often than chance explains."""
    picks, content = np.arange(len(trips.content)), trips.content - NOT_ON_OFFER
    later = trips.wave.first[1:][trips.wave.list_of_pick()] - picks - 1
    one, other = picks.repeat(later), runs_from(picks + 1, later)
    low, high = np.minimum(content[one], content[other]), np.maximum(content[one], content[other])
    _, pair, counts = np.unique(low * (content.max() + 1) + high, return_inverse=True, return_counts=True)
    share, met = np.bincount(content) / len(content), counts[pair]
    by_chance = 2 * len(one) * share[low] * share[high]
    # One of the meetings is the very one that is being judged.
    again = np.maximum(met - 1, by_chance)
    is_linked = (again * np.log(again / by_chance) - again + by_chance > SURPRISE) | (low == high)
    return one[is_linked], other[is_linked]
