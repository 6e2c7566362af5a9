"""The course of the search for moves: its tables, its cooling, and its fresh starts."""

from typing import NamedTuple

import numpy as np

from .. import engines
from ..effort import DEFAULT_SECONDS, Effort
from ..floors.floor import Floor
from ..jit import Ints
from ..rng import seeded
from ..search.insertion.legs import Legs, Stops, affordable_stops, legs_of
from ..search.insertion.loading import load_tours
from ..search.insertion.tour import LENGTH, SIZE, TOTALS, Tour, new_tours
from ..wave import Wave, bounds_of
from .annealing import (
    MOST_MOVERS,
    MOVED,
    PRICE,
    PULLED,
    WORK,
    Exchange,
    MovableBins,
    SlottingCooling,
    SlottingState,
    anneal,
)
from .bins import NOT_ON_OFFER, Offer
from .haste import Haste
from .trips import Trips

# The first and last temperature: in mean legs, for contents that are picked once; more by the root of their picks.
# Where every picked content may move, the start is the whole sort, which a hot search would only spoil.
WITH_FEW_MOVES, WITH_ENOUGH_MOVES = (0.4, 0.05), (0.25, 0.08)
FIRST_PRICE = 0.005  # Of a move, in mean legs for each pick of a content that moves.
PRICE_SWINGS = 40.0  # By how much the price's logarithm could change in one cooling.
OVERDRAFT, FILLING_FROM = 3, 0.9  # From this share of a cooling, the limit on moves is kept.
WORK_A_MOVE_AND_BIN, COOLINGS = 2000, 12  # For a visit of a mean tour. More gain nothing.
_WORK_A_SECOND, _WORK_A_UNIT, _WORK_IN_A_SLICE, _TEMPERATURE_STEPS = 1.5e8, 15, 400_000, 50
_MOST_LEVELS, _MOST_CELLS, _ROUTING_SHARE = 3, 20_000_000, 0.05


def searched_bins(
    floor: Floor, offer: Offer, trips: Trips, start: Ints, haste: Haste, most_moves: int, effort: Effort
) -> Ints:
    """Return each content's bin. The search begins with each at its bin in `start`."""
    # The search's numbers for the bins are by kind, and along the floor.
    in_turn, trips = np.lexsort((offer.position, offer.lane, offer.kind)), _affordable(trips)
    trips = trips._replace(wave=trips.at(offer, start, np.arange(len(trips.wave))))
    wave, label, places, levels = _labelled(offer, trips, in_turn)
    if not (label < len(start) * levels).any() or not (stops := affordable_stops(floor, places, effort)):
        return start
    legs, seconds = legs_of(floor, stops, effort), _ROUTING_SHARE * effort.seconds
    walked = engines.route(floor, wave, "auto", effort.part(seconds, 10 * len(label) + 1, seconds)).order
    bins = _bins_of(offer, in_turn, haste, legs, stops, (wave.list_of_pick(), label, levels), effort.seed)
    first_bins, stop_of = in_turn.argsort()[start[in_turn]], stops.of_pick.copy()
    stop_of[: bins.stop.size] = bins.stop[first_bins].ravel()
    tours = new_tours(len(wave), wave.longest)
    load_tours(legs, tours, wave.sizes, stop_of[label[walked]], label[walked], (stops.of_start, stops.of_end))
    search = _SlottingSearch(legs, bins, _Start(tours, first_bins, stop_of), min(most_moves, len(start)), effort.seed)
    found = search.run(effort.part(effort.left(), effort.work))
    bin_of = np.empty_like(found)
    bin_of[in_turn] = in_turn[found]
    return bin_of


def _affordable(trips: Trips) -> Trips:
    """Leave out the longest trips, if giving every tour room for them would take too much memory."""
    return trips.only(np.flatnonzero(trips.wave.sizes <= max(_MOST_CELLS // len(trips.wave), 1)))


def _labelled(offer: Offer, trips: Trips, in_turn: Ints) -> tuple[Wave, Ints, Wave, int]:
    """Label each trip's distinct visits.

    Returns those visits, their labels, a wave with the first place of each label, and the number of ranks. A pick that
    follows no content is labelled as if its place were one more content.
    """
    wave, is_fixed = trips.wave, trips.content == NOT_ON_OFFER
    fixed, fixed_number = np.unique((wave.lane + 1j * wave.position)[is_fixed], return_inverse=True)
    content = in_turn.argsort()[trips.content]
    content[is_fixed] = len(in_turn) + fixed_number
    level = np.zeros_like(content) if wave.rank is None else np.unique(wave.rank, return_inverse=True)[1]
    levels = min(int(level.max(initial=0)) + 1, _MOST_LEVELS)
    label = content * levels + level * levels // (level.max(initial=0) + 1)
    is_kept = np.zeros(len(label), bool)
    is_kept[np.unique(wave.list_of_pick() * (label.max(initial=0) + 1) + label, return_index=True)[1]] = True
    lane = np.append(offer.lane[in_turn], fixed.real.astype(np.int64)).repeat(levels)
    position, rank = np.append(offer.position[in_turn], fixed.imag).repeat(levels), np.arange(len(lane)) % levels
    return (
        wave.of_picks(is_kept),
        label[is_kept],
        Wave(lane, position, bounds_of([len(lane)]), wave.start, wave.end, rank),
        levels,
    )


def _bins_of(
    offer: Offer, in_turn: Ints, haste: Haste, legs: Legs, stops: Stops, visits: tuple[Ints, Ints, int], seed: int
) -> MovableBins:
    (tour, label, levels), count, kind = visits, len(in_turn), offer.kind[in_turn]
    stop = stops.of_pick[: count * levels].reshape(count, levels)
    shuffled = np.random.default_rng(seed).permutation(np.flatnonzero(label < count * levels))
    by_content = shuffled[np.argsort(label[shuffled] // levels, kind="stable")]
    picks = np.bincount(label[by_content] // levels, minlength=count)
    return MovableBins(
        stop,
        place=np.lexsort((offer.position[in_turn], offer.lane[in_turn])).argsort(),
        first_of_kind=np.searchsorted(kind, kind, "left"),
        end_of_kind=np.searchsorted(kind, kind, "right"),
        nearest_first=np.lexsort((offer.walk[in_turn], kind)),
        is_empty=offer.is_empty[in_turn],
        longest_step=haste.longest_step[in_turn],
        pull=haste.pull[in_turn] * picks / legs.unit,
        walk=np.nan_to_num(offer.walk[in_turn], posinf=0.0),
        first_visit=bounds_of(picks),
        tour=tour[by_content],
        label=label[by_content],
        levels=levels,
    )


class _Start(NamedTuple):
    tours: Tour
    bin_of: Ints  # By content.
    stop_of: Ints  # By label.


class _SlottingSearch:
    def __init__(self, legs: Legs, bins: MovableBins, start: _Start, most_moves: int, seed: int) -> None:
        self._legs, self._bins, self._start, self._most_moves, self._rng = legs, bins, start, most_moves, seeded(seed)
        tours = start.tours
        totals = tours[:, TOTALS, :2].sum(axis=0)
        # The most picked contents are the ones that will move.
        visits = max(float(np.sort(np.diff(bins.first_visit))[-most_moves:].mean()), 1.0)
        self._leg = max(float(totals[LENGTH]), 1.0) / float(totals[SIZE] - len(tours))
        self._heat, self._first_price = self._leg * visits**0.5, self._leg * visits * FIRST_PRICE
        has_enough = most_moves >= np.count_nonzero(np.diff(bins.first_visit))
        self._hot, self._cold = WITH_ENOUGH_MOVES if has_enough else WITH_FEW_MOVES
        self._enough = WORK_A_MOVE_AND_BIN * most_moves * len(bins.stop) * visits * totals[SIZE] / len(tours)

    def run(self, effort: Effort) -> Ints:
        """Cool as often as the effort allows, each time from the start, and return the best bins that were found."""
        available = _WORK_A_UNIT * effort.work if effort.work else _WORK_A_SECOND * effort.seconds
        coolings = int(
            min(max(available / self._enough, 1), COOLINGS * max(effort.planned_seconds / DEFAULT_SECONDS, 1))
        )
        work = min(available / coolings, self._enough) if effort.work else self._enough
        best, least = self._start.bin_of, _cost(self._first_state())
        for turn in range(coolings):
            state = self._cooled(effort.part(effort.left() / (coolings - turn)), work, min(work, available / coolings))
            if _cost(state) < least and state.totals[MOVED] <= self._most_moves:
                best, least = state.bin_of, _cost(state)
        return best

    def _first_state(self) -> SlottingState:
        tours, bin_of, stop_of = self._start.tours.copy(), self._start.bin_of.copy(), self._start.stop_of.copy()
        moved = np.flatnonzero((bin_of != np.arange(len(bin_of))) & ~self._bins.is_empty)
        away, totals = np.resize(moved, 2 * self._most_moves), np.array([len(moved), self._first_price, 0.0, 0.0])
        exchange = Exchange(
            content=np.zeros(MOST_MOVERS, np.int64),
            source=np.zeros(MOST_MOVERS, np.int64),
            total=np.zeros(MOST_MOVERS),
            squares=np.zeros(MOST_MOVERS),
            mark=np.full(len(tours), -1),
            labels=np.zeros(MOST_MOVERS * self._bins.levels, np.int64),
            trial=tours[0].copy(),
        )
        return SlottingState(tours, bin_of, bin_of.argsort(), stop_of, away, totals, exchange, self._rng)

    def _cooled(self, effort: Effort, work: float, expected_work: float) -> SlottingState:
        state = self._first_state()
        totals = state.totals
        in_a_slice = min(_WORK_IN_A_SLICE, expected_work / _TEMPERATURE_STEPS)
        while totals[WORK] < work and (left := effort.left()) > 0:
            progress = max(totals[WORK] / work, 1 - left / effort.seconds if effort.by_the_clock else 0)
            self._anneal(state, min(progress, 1.0), PRICE_SWINGS / expected_work, in_a_slice)
        for _ in range(_TEMPERATURE_STEPS):
            if totals[MOVED] > self._most_moves:
                totals[PRICE] *= 1.5
                self._anneal(state, 1.0, 0.0, in_a_slice)
        return state

    def _anneal(self, state: SlottingState, progress: float, price_pace: float, work: float) -> None:
        filling = max(progress - FILLING_FROM, 0) / (1 - FILLING_FROM)
        temperature = self._heat * self._hot * (self._cold / self._hot) ** progress * (1 - filling)
        # A gain of two steps of the legs may be rounding.
        cooling = SlottingCooling(temperature, self._most_moves, 0 if filling else OVERDRAFT, 2.0, price_pace)
        anneal(self._legs, self._bins, state, cooling, float(state.totals[WORK] + work))


def _cost(state: SlottingState) -> tuple[float, float]:
    """Of two equally short plans, that with fewer moves is better."""
    return state.tours[:, TOTALS, LENGTH].sum() + state.totals[PULLED], state.totals[MOVED]
