"""Routes each list over the shortest walks between its spots."""

from typing import NamedTuple

import numpy as np

from ...effort import Effort
from ...floors import walks
from ...floors.dijkstra import Table, anchors_of, leg
from ...floors.floor import Floor
from ...jit import Floats, Ints, Records, kernel
from ...wave import Tours, Wave, bounds_of
from .search import kick_and_descend, start_search
from .subsets import MOST_SPOTS, shortest_order

_ALWAYS_PROVEN = 11  # Up to here, the proof is quicker than a search.
_KICKS_PER_SPOT = 200
_SLICE_SECONDS = 0.01


class _Spots(NamedTuple):
    """The distinct places of each list."""

    picks: Ints  # Sorted by list and place.
    of_pick: Ints  # For each of those, its spot.
    lane: Ints
    position: Floats
    first: Ints  # By list.


def route(floor: Floor, wave: Wave, effort: Effort) -> Tours:
    tours, spots = Tours.empty(wave, "network", optimal=True), _spots(wave)
    sizes, order = np.diff(spots.first), np.arange(len(spots.lane))
    tours.optimal[:] = sizes <= _most_spots_in_time(sizes, effort)
    tours.stages[:] = sizes * tours.optimal

    most = int(tours.stages.max(initial=0))
    anchors = anchors_of(floor.lanes, spots.lane, spots.position)
    start, end = (
        anchors_of(floor.lanes, each["lane"].copy(), each["position"].copy()) for each in (wave.start, wave.end)
    )
    room = np.empty((most + 1, most + 1)), np.empty(most << most)
    for some in effort.in_slices(np.flatnonzero(tours.stages > 1), _seconds_to_prove(most)):
        _order_short_lists(floor.memo(walks.shortest_table), anchors, spots.first, start, end, some, *room, order)

    searched = np.flatnonzero(~tours.optimal)
    shares = sizes[searched] / sizes[searched].sum()
    for each, share in zip(searched.tolist(), shares.tolist(), strict=True):
        own = slice(spots.first[each], spots.first[each + 1])
        order[own] = own.start + _searched(floor, wave, each, spots.lane[own], spots.position[own], effort, share)

    tours.order[:] = spots.picks[np.argsort(np.argsort(order)[spots.of_pick], kind="stable")]
    tours.length[:] = walks.lengths(floor, wave, tours.order)
    return tours


def _seconds_to_prove(spots: int) -> float:
    return 1e-9 * spots**2 * (1 << spots)


def _most_spots_in_time(sizes: Ints, effort: Effort) -> int:
    """In a wave of very many lists, proving the longer ones would take the whole time limit."""
    most, lists = MOST_SPOTS, np.bincount(sizes, minlength=MOST_SPOTS + 1).tolist()
    allowed = max(effort.seconds * 0.6, 0.04)
    while most > _ALWAYS_PROVEN and sum(lists[size] * _seconds_to_prove(size) for size in range(most + 1)) > allowed:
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
    search = start_search(distance, effort.dice())
    # Several times what a kick takes on a small cloud machine.
    seconds_a_kick = 2e-5 + 4e-7 * len(lane)
    wanted = effort.work * share if effort.work else _KICKS_PER_SPOT * len(lane) * max(effort.seconds / 2, 1)
    kicks = int(min(wanted, effort.seconds * share / seconds_a_kick))
    while kicks and effort.left() > _SLICE_SECONDS:
        now = min(kicks, 1 + int(_SLICE_SECONDS / seconds_a_kick))
        kick_and_descend(search, now)
        kicks -= now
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
        for row in range(spots + 1):
            here = anchors[begin + row - 1] if row else start[each]
            for column in range(spots + 1):
                distance[row, column] = leg(table, here, anchors[begin + column - 1] if column else end[each])[0]
        shortest_order(distance, spots, best, order[begin:])
        for spot in range(begin, begin + spots):
            order[spot] += begin
