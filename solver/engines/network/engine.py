"""Routes each list over the shortest walks between its spots."""

from itertools import accumulate
from typing import NamedTuple

import numpy as np

from ...effort import DEFAULT_SECONDS, Effort
from ...floors import walks
from ...floors.dijkstra import Table, anchors_of, leg
from ...floors.floor import Floor
from ...jit import Flags, Floats, Ints, Records, kernel
from ...rng import seeded
from ...wave import TIE_BREAK, Tours, Wave, bounds_of
from ..interface import Engine
from ..pricing import DistinctSpots, Pricer
from . import tuning
from .passing import pick_when_passing, tidy
from .pricer import insertion_pricer
from .search import kick_and_descend, start_search
from .subsets import MOST_SPOTS, shortest_order


class _Spots(NamedTuple):
    """The distinct places of each list."""

    picks: Ints  # Sorted by list and place.
    of_pick: Ints  # For each of those, its spot.
    lane: Ints
    position: Floats
    first: Ints  # By list.


class Network(Engine):
    def fits(self, floor: Floor, wave: Wave) -> Flags | bool:
        return True

    def route(self, floor: Floor, wave: Wave, effort: Effort) -> Tours:
        return _route(floor, wave, effort)

    def pricer(self, floor: Floor, orders: Wave) -> Pricer | None:
        return insertion_pricer(floor, DistinctSpots(floor, orders))


def _route(floor: Floor, wave: Wave, effort: Effort) -> Tours:
    tours, spots = Tours.empty(wave, "network", optimal=True), _spots(wave)
    sizes, order = np.diff(spots.first), np.arange(len(spots.lane))
    tours.optimal[:] = sizes <= _most_spots_in_time(sizes, effort)
    tours.stages[:] = sizes * tours.optimal

    most = int(tours.stages.max(initial=0))
    anchors = anchors_of(floor.lanes, spots.lane, spots.position)
    start, end = (
        anchors_of(floor.lanes, each["lane"].copy(), each["position"].copy()) for each in (wave.start, wave.end)
    )
    work = np.empty((most + 1, most + 1)), np.empty(most << most)
    for some in effort.in_slices(np.flatnonzero(tours.stages > 1), _seconds_to_prove(most)):
        _order_short_lists(floor.memo(walks.shortest_table), anchors, spots.first, start, end, some, *work, order)

    searched = np.flatnonzero(~tours.optimal)
    shares = sizes[searched] / sizes[searched].sum()
    for each, share in zip(searched.tolist(), shares.tolist(), strict=True):
        own = slice(spots.first[each], spots.first[each + 1])
        order[own] = own.start + _searched(floor, wave, each, spots.lane[own], spots.position[own], effort, share)

    tours.order[:] = spots.picks[np.argsort(np.argsort(order)[spots.of_pick], kind="stable")]
    tours.length[:] = walks.lengths(floor, wave, tours.order)
    return tours


def _seconds_to_prove(spots: int) -> float:
    return tuning.SECONDS_A_PROOF_STEP * spots**2 * (1 << spots)


def _most_spots_in_time(sizes: Ints, effort: Effort) -> int:
    """In a wave of very many lists, proving the longer ones would take the whole time limit."""
    most, lists = MOST_SPOTS, np.bincount(sizes, minlength=MOST_SPOTS + 1).tolist()
    allowed = max(effort.seconds * tuning.PROVING_SHARE, tuning.LEAST_PROVING_SECONDS)
    seconds_up_to = list(accumulate(lists[size] * _seconds_to_prove(size) for size in range(most + 1)))
    while most > tuning.ALWAYS_PROVEN and seconds_up_to[most] > allowed:
        most -= 1
    return most


def _spots(wave: Wave) -> _Spots:
    owner = wave.list_of_pick()
    picks = np.lexsort((wave.position, wave.lane, owner))
    lane, position = wave.lane[picks], wave.position[picks]
    is_new = np.any([np.diff(each, prepend=-np.inf) != 0 for each in (owner, lane, position)], axis=0)
    counted = bounds_of(is_new)
    return _Spots(picks, counted[1:] - 1, lane[is_new], position[is_new], counted[wave.first])


def _searched(floor: Floor, wave: Wave, each: int, lane: Ints, position: Floats, effort: Effort, share: float) -> Ints:
    """The number of kicks follows from the request alone, so a run repeats unless the clock cuts it short."""
    start, end = wave.start[each], wave.end[each]
    sources = np.append(start["lane"], lane), np.append(start["position"], position)
    distance = walks.matrix(floor, *sources, first_target=(end["lane"], end["position"]))
    search = start_search(distance, seeded(effort.seed))
    seconds_a_kick = tuning.SECONDS_A_KICK + tuning.SECONDS_A_KICK_AND_SPOT * len(lane)
    if effort.work:
        wanted = effort.work * share
    else:
        wanted = tuning.KICKS_PER_SPOT * len(lane) * max(effort.seconds / DEFAULT_SECONDS, 1)
    kicks = int(min(wanted, effort.seconds * share / seconds_a_kick))
    while kicks and effort.left() > tuning.SLICE_SECONDS:
        now = min(kicks, 1 + int(tuning.SLICE_SECONDS / seconds_a_kick))
        kick_and_descend(search, now)
        kicks -= now
    tidy(distance, search.best[1:-1])
    return search.best[1:-1] - 1


@kernel
def _order_short_lists(
    table: Table,
    anchors: Records,
    first: Ints,
    start: Records,
    end: Records,
    chosen: Ints,
    distance: Floats,
    best: Floats,
    order: Ints,
) -> None:
    for each in chosen:
        begin, spots = first[each], first[each + 1] - first[each]
        tie_break = TIE_BREAK * leg(table, start[each], anchors[begin + spots - 1])[0]
        for row in range(spots + 1):
            here = anchors[begin + row - 1] if row else start[each]
            for column in range(spots + 1):
                there = anchors[begin + column - 1] if column else end[each]
                distance[row, column] = leg(table, here, there)[0]
                if row and column and here["mark"] != there["mark"]:
                    distance[row, column] += tie_break
        nodes = order[begin : begin + spots]
        shortest_order(distance, spots, best, nodes)
        pick_when_passing(distance, nodes, 100 * TIE_BREAK)
        for spot in range(spots):
            nodes[spot] += begin - 1
