"""Routes each list over the shortest walks between its stops: a proof for short lists, and a search for the rest."""

import numpy as np

from ....schemas.errors import too_large
from ....schemas.limits import MAX_PLACES_TO_SEARCH
from ...effort import DEFAULT_SECONDS, Effort
from ...floors import walks
from ...floors.anchors import anchors_of
from ...floors.floor import Floor
from ...floors.graph import graph_of
from ...floors.matrix import seconds_to_fill
from ...jit import Flags, Floats, Ints
from ...wave import Tours, Wave
from ..interface import Engine
from . import subsets, tuning
from .moves import STEPS
from .search import BEGAN, LIST, Allowance, advance, new_search
from .stops import MergedStops, stops_of


class Network(Engine):
    """Proves the routes of short lists on any floor. What does not fit goes to `searched`."""

    def fits(self, floor: Floor, wave: Wave) -> Flags | bool:
        return np.isfinite(_work(floor, wave)[1])

    def seconds(self, floor: Floor, wave: Wave) -> Floats:
        stops, steps = _work(floor, wave)
        matrix = seconds_to_fill(floor, np.where((stops > 1) & np.isfinite(steps), stops + 1.0, 0))
        return tuning.SECONDS_A_PICK * wave.sizes + matrix + tuning.SECONDS_A_SUBSET_AND_STOP * steps

    def route(self, floor: Floor, wave: Wave, effort: Effort) -> Tours:
        tours, stops = Tours.empty(wave, self.name, optimal=True), stops_of(floor, wave)
        tours.stages[:], order = np.diff(stops.first), np.arange(len(stops.level))
        most = int(tours.stages.max())
        distance = np.zeros((most + 1, most + 1 + subsets.LANES))
        best = np.empty((1 << min(most, subsets.MOST_STOPS), subsets.LANES))
        subsets.prove(floor.memo(graph_of), stops, distance, best, np.empty(most), order)
        return _measured(floor, wave, tours, stops.pick_order(order), effort)


def _work(floor: Floor, wave: Wave) -> tuple[Ints, Floats]:
    """By list: its stops, and the steps of its proof; infinite where it has too many."""

    def steps(stops: Ints) -> Floats:
        return np.where(stops <= subsets.MOST_STOPS, stops * 2.0 ** np.minimum(stops, subsets.MOST_STOPS), np.inf)

    if wave.rank is None or wave.longest <= 3:
        counts = _stop_counts(floor, wave)
        return counts, steps(counts)
    stops = stops_of(floor, wave)
    counts = np.diff(stops.first)
    owner = np.repeat(np.arange(len(wave)), counts)
    heads = np.flatnonzero((np.diff(owner, prepend=-1) != 0) | (np.diff(stops.rank, prepend=-1) != 0))
    both_ways = 2 * np.bincount(owner[heads], steps(np.diff(heads, append=len(owner))), len(wave))
    return counts, np.where(counts <= subsets.MOST_STOPS_WITH_RANKS, both_ways, np.inf)


def _stop_counts(floor: Floor, wave: Wave) -> Ints:
    if wave.longest <= 3:
        return wave.sizes  # Near enough, and sorting the picks would cost as much as the proofs.
    # A list has a stop for each of its aisles at least, which is quicker to count.
    lanes = len(floor.lanes.way)
    least = np.bincount(np.unique(wave.list_of_pick() * lanes + wave.lane) // lanes, minlength=len(wave))
    return least if least.min() > subsets.MOST_STOPS and floor.grid else np.diff(stops_of(floor, wave).first)


def _measured(floor: Floor, wave: Wave, tours: Tours, order: Ints, effort: Effort) -> Tours:
    tours.order[:], tours.length[:] = order, walks.lengths(floor, wave, order, effort)
    return tours


def searched(floor: Floor, wave: Wave, effort: Effort) -> Tours:
    """Route lists by local search, with no proof.

    A list for which time runs out keeps the order of one sweep over the floor.
    """
    tours, stops = Tours.empty(wave, "network", optimal=False), stops_of(floor, wave)
    sizes, order = np.diff(stops.first), np.arange(len(stops.level))
    tours.optimal[:] = sizes < 2
    reserve = tuning.SECONDS_A_PICK * len(wave.lane) + _forecast(floor, wave, stops, effort)
    _search(floor, stops, order, effort.part(effort.left() - reserve, effort.work))
    return _measured(floor, wave, tours, stops.pick_order(order), effort)


def check_searchable(floor: Floor, wave: Wave, effort: Effort) -> None:
    """Raise now what `searched` would raise."""
    _forecast(floor, wave, stops_of(floor, wave), effort)


def _forecast(floor: Floor, wave: Wave, stops: MergedStops, effort: Effort) -> float:
    """The seconds to measure the routes. The sweep stands in for them, though its legs are longer."""
    most = int(np.diff(stops.first).max())
    if most > MAX_PLACES_TO_SEARCH:
        raise too_large(
            f"on this floor a list may have {MAX_PLACES_TO_SEARCH:,} places, and one has {most:,}", "split it"
        )
    if floor.has_formula:
        return 0.0
    route = walks.itinerary(wave, stops.picks)
    anchors = anchors_of(floor.lanes, route.lane, route.position)
    seconds = walks.seconds_to_measure(floor, anchors, np.flatnonzero(route.goes_on))
    effort.require(seconds, "measuring the routes", within_limit=False)
    return seconds


def _search(floor: Floor, stops: MergedStops, order: Ints, effort: Effort) -> None:
    """Improve the order of each list's stops, for as long as the effort allows.

    The kicks follow from the request alone, so a run repeats unless the clock cuts it short.
    """
    sizes, total = np.diff(stops.first), len(stops.level)
    if not total or effort.left() <= 0:
        return
    exact = bool(seconds_to_fill(floor, sizes + 1.0).sum() <= tuning.MATRIX_SHARE * effort.seconds or floor.has_formula)
    kicks = effort.work / total if effort.work else tuning.KICKS_PER_STOP * max(effort.seconds / DEFAULT_SECONDS, 1)
    search, seconds_a_step = (
        new_search(int(sizes.max()), floor.two_way and not len(stops.rank), effort.seed),
        tuning.SECONDS_A_STEP,
    )
    counts, cursor, began = search.tour.counts, search.cursor, effort.spent
    while cursor[LIST] < len(sizes):
        steps_left = effort.left() / seconds_a_step
        if steps_left <= 0:
            return
        # All lists get the same share of the time for each stop, first and last alike.
        steps_a_stop = (steps_left + counts[STEPS] - cursor[BEGAN]) / max(total - stops.first[cursor[LIST]], 1)
        allowance = Allowance(exact, float(kicks), 0.98 * steps_a_stop if effort.by_the_clock else np.inf)
        advance(
            floor.memo(graph_of), stops, search, allowance, int(min(steps_left + 1, tuning.STEPS_IN_A_SLICE)), order
        )
        seconds_a_step = max(effort.spent - began, 1e-9) / max(counts[STEPS], 1)
