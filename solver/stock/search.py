"""Choosing bins on any floor, by ruin and recreate: some needs leave the tour, and come back at their cheapest bins."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..effort import Effort
from ..floors.floor import Floor
from ..insertion.legs import Legs, legs_of, stops_of
from ..insertion.tour import (
    LABEL,
    LENGTH,
    SIZE,
    STOP,
    TOTALS,
    Tour,
    cheapest_insertion,
    clear,
    improve,
    insert,
    new_tours,
    remove,
)
from ..jit import Floats, Ints, Records, inlined, inner, kernel
from ..rng import RandomState, below, seeded, uniform
from ..wave import Wave, bounds_of
from .inventory import Inventory
from .needs import Choice, Needs

_MOST_RUINED = 12
_SKIPPED = 0.05  # The chance that a bin is passed over.
_HOT, _COLD = 0.6, 0.03  # Temperatures, in mean legs.
_ROUNDS_AN_OPTION, _TEMPERATURE_STEPS = 150, 30
_SECONDS_A_LEG, _SECONDS_IN_A_SLICE = 2e-9, 0.003
_MOST_STOPS, _MOST_LEGS_SHARE = 1500, 0.4
_ENOUGH = 1e-10
_CURRENT, _TRIAL, _BEST = range(3)


class _Options(NamedTuple):
    """An option is one bin for one need. A need's are first[need] to first[need + 1]."""

    first: Ints
    need: Ints
    stop: Ints
    bin: Ints
    quantity: Floats  # By need.
    held: Floats  # By bin.


class _State(NamedTuple):
    tours: Tour  # The current one, the trial and the best. A visit's label is its option.
    taken: Floats  # For the same three, by option.
    left: Floats  # Work arrays.
    ruined: Ints
    rng: RandomState


def searched_bins(
    floor: Floor, inventory: Inventory, needs: Needs, start: Records, end: Records, effort: Effort
) -> tuple[Choice, list[tuple[int, float, int]]] | None:
    """The bins, and the places and ranks along their tour; or None where there is no time."""
    fixed = list(dict.fromkeys((each.lane, each.position, each.pick.rank) for each in needs.fixed))
    places = [(*inventory.place[x], need.lines[0][0].rank) for need in needs.all for x in need.bins] + fixed
    lane, position, rank = (np.array(each) for each in zip(*places, strict=True))
    wave = Wave(lane, position.astype(np.float64), np.array([0, len(lane)]), start, end, rank)
    stops = stops_of(floor, wave, _MOST_STOPS)
    first_tour = _SECONDS_A_LEG * len(lane) * (len(needs.all) + len(fixed))
    if stops.seconds(floor) + first_tour > _MOST_LEGS_SHARE * effort.seconds:
        return None
    listed = [each for need in needs.all for each in need.bins]
    distinct, bins = np.unique(listed, return_inverse=True)
    sizes = [len(need.bins) for need in needs.all] + [1] * len(fixed)
    options = _Options(
        bounds_of(sizes),
        np.repeat(np.arange(len(sizes)), sizes),
        stops.of_pick,
        np.append(bins, len(distinct) + np.arange(len(fixed))),
        np.array([float(need.quantity) for need in needs.all] + [1.0] * len(fixed)),
        np.array([float(inventory.left[each]) for each in distinct.tolist()] + [1.0] * len(fixed)),
    )
    state = _State(
        new_tours(3, len(lane)),
        np.zeros((3, len(lane))),
        options.held.copy(),
        np.arange(len(sizes)),
        seeded(effort.seed),
    )
    _cool(legs_of(floor, stops, effort), options, state, effort)
    tour, taken = state.tours[_BEST], state.taken[_BEST].tolist()
    if not tour[TOTALS, SIZE]:
        return None
    choice = [
        [listed[at] for at in range(a, b) if taken[at]]
        for a, b in pairwise(options.first[: len(needs.all) + 1].tolist())
    ]
    return choice, [places[each] for each in tour[LABEL, 1 : tour[TOTALS, SIZE] - 1].tolist()]


def _cool(legs: Legs, options: _Options, state: _State, effort: Effort) -> None:
    rounds, done = effort.work or _ROUNDS_AN_OPTION * len(options.need), 0
    seconds_a_round = _SECONDS_A_LEG * _MOST_RUINED * (len(options.need) + 100)
    most = 1 + min(int(_SECONDS_IN_A_SLICE / seconds_a_round), rounds // _TEMPERATURE_STEPS)
    while done < rounds and (left := effort.left()) > 0:
        progress = max(done / rounds, 1 - left / effort.seconds if effort.by_the_clock else 0)
        _search(legs, options, state, most, _HOT * (_COLD / _HOT) ** progress)
        done += most


@kernel
def _search(legs: Legs, options: _Options, state: _State, rounds: int, heat: float) -> None:
    current, trial, best = state.tours[_CURRENT], state.tours[_TRIAL], state.tours[_BEST]
    for _ in range(rounds):
        is_first, count = not current[TOTALS, SIZE], len(state.ruined)
        _copy(state, _CURRENT, _TRIAL)
        if is_first:
            clear(legs, trial)
        else:
            count = _ruin(legs, options, state)
        if not _recreate(legs, options, state, count):
            continue
        for _ in range(3):
            improve(legs, trial, below(state.rng, trial[TOTALS, SIZE] - 1))
        slack = -heat * np.log(1 - uniform(state.rng)) * trial[TOTALS, LENGTH] / trial[TOTALS, SIZE]
        if is_first or _cost(trial) < _cost(current) + slack:
            _copy(state, _TRIAL, _CURRENT)
        if is_first or _cost(trial) < _cost(best):
            _copy(state, _TRIAL, _BEST)


@inner
def _cost(tour: Tour) -> int:
    """A stop counts as one step of length, so that of equal walks that with fewer wins."""
    cost = tour[TOTALS, LENGTH]
    for at in range(1, tour[TOTALS, SIZE]):
        cost += tour[STOP, at] != tour[STOP, at - 1]
    return cost


@inner
def _copy(state: _State, source: int, target: int) -> None:
    for row in range(TOTALS + 1):
        for at in range(max(state.tours[source, TOTALS, SIZE], 2)):
            state.tours[target, row, at] = state.tours[source, row, at]
    for option in range(state.taken.shape[1]):
        state.taken[target, option] = state.taken[source, option]


@inlined
def _ruin(legs: Legs, options: _Options, state: _State) -> int:
    """Take out the needs of a run of visits, and of a few others. Returns how many, which are then in `ruined`."""
    tour, count = state.tours[_TRIAL], 0
    at, in_a_run = 1 + below(state.rng, tour[TOTALS, SIZE] - 2), 1 + below(state.rng, _MOST_RUINED)
    for turn in range(in_a_run + below(state.rng, _MOST_RUINED // 2)):
        if tour[TOTALS, SIZE] == 2:
            break
        at = min(at, tour[TOTALS, SIZE] - 2) if turn < in_a_run else 1 + below(state.rng, tour[TOTALS, SIZE] - 2)
        need = options.need[tour[LABEL, at]]
        remove(legs, tour, options.first[need], options.first[need + 1])
        for option in range(options.first[need], options.first[need + 1]):
            state.taken[_TRIAL, option] = 0.0
        other = below(state.rng, count + 1)
        state.ruined[count] = state.ruined[other]
        state.ruined[other], count = need, count + 1
    return count


@inlined
def _recreate(legs: Legs, options: _Options, state: _State, count: int) -> bool:
    """Each need takes the bin that adds least for what it gives, until it has enough. The first may take any."""
    tour, taken, left = state.tours[_TRIAL], state.taken[_TRIAL], state.left
    for each in range(len(left)):
        left[each] = options.held[each]
    for option in tour[LABEL, 1 : tour[TOTALS, SIZE] - 1]:
        left[options.bin[option]] -= taken[option]
    is_blind = uniform(state.rng) < 0.5
    for need in state.ruined[:count]:
        missing = options.quantity[need]
        while missing > _ENOUGH * options.quantity[need]:
            chosen, after, least = -1, 0, np.inf
            for option in range(options.first[need], options.first[need + 1]):
                given = min(left[options.bin[option]], missing)
                if given > _ENOUGH * missing and not taken[option]:
                    added, at = cheapest_insertion(legs, tour, options.stop[option])
                    luck = uniform(state.rng)
                    cost = luck if is_blind else (added + 2 + luck) / given * (1e6 if luck < _SKIPPED else 1.0)
                    if cost < least:
                        chosen, after, least = option, at, cost
            if chosen < 0:
                return False
            taken[chosen], is_blind = min(left[options.bin[chosen]], missing), False
            missing, left[options.bin[chosen]] = missing - taken[chosen], left[options.bin[chosen]] - taken[chosen]
            insert(legs, tour, after, options.stop[chosen], chosen)
    return True
