"""From trips to moves: the simple plan, the search that starts from it, and the order of the steps."""

import numpy as np

from ...schemas import Move
from ..effort import Effort
from ..floors.floor import Floor
from ..lines.unreachable import unreachable
from .bins import Offer
from .demand import likely_trips
from .haste import haste_for, no_haste
from .search import searched_bins
from .sorting import sorted_bins
from .steps import best_first, busiest_first, worthwhile
from .trips import Trips

_SEARCHING_SHARE = 0.85  # Of the time. The rest is for judging the steps.
_FEW_TRIPS = 100  # So few say little of later days, and are taken as they are.


def moves_for(floor: Floor, offer: Offer, trips: Trips, has_carts: bool, most_moves: int, effort: Effort) -> list[Move]:
    """Return the moves in short steps, the best first. With no time left, they are those of the simple plan."""
    picks, is_long = trips.visits(len(offer.kind)), len(trips.wave) > _FEW_TRIPS
    haste = haste_for(picks) if is_long else no_haste(len(picks))
    bin_of = sorted_bins(offer, picks, haste.longest_step, most_moves)
    if unreachable(floor, trips.at(offer, bin_of, np.arange(len(trips.wave))), str, effort, needs_one=False):
        bin_of = np.arange(len(bin_of))  # One-way aisles let no walk take in some trip's picks after that plan.
    if effort.left() > 0:
        trips = likely_trips(floor, trips, picks, most_moves, effort) if is_long else trips
        searching = effort.part(_SEARCHING_SHARE * effort.left(), effort.work)
        bin_of = searched_bins(floor, offer, trips, bin_of, haste, most_moves, searching)
    is_by_picks = has_carts and is_long
    steps = worthwhile(floor, offer, trips, bin_of, effort.part(effort.left() / (1 if is_by_picks else 2)))
    steps = busiest_first(offer, picks, steps, bin_of)
    if not is_by_picks:
        steps = best_first(floor, offer, trips, steps, bin_of, effort.part(effort.left()))
    names = offer.locations
    return [Move(names[each], names[bin_of[each]], number) for number, step in enumerate(steps, 1) for each in step]
