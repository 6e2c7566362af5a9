"""Which engine routes which list, so that the most are proven and the time limit is kept."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...schemas.errors import too_large
from ..effort import SECONDS_BETWEEN_PAUSES, TOLERANCE_SECONDS, TOLERANCE_SHARE, Effort
from ..floors.floor import Floor
from ..jit import Floats, Ints
from ..wave import Tours, Wave
from .faults import in_spite_of_faults
from .frontier.by_zones import FrontierByZones
from .frontier.engine import Frontier
from .interface import Engine, unfit
from .network.engine import Network, check_searchable, searched
from .one_way.engine import OneWay
from .pricing import Pricer
from .ranks import Ranks
from .rules_of_thumb import RULES, RuleOfThumb
from .single_block.engine import SingleBlock

# In the order in which `auto` prefers them, where their costs are alike or too small to matter.
_AUTO: list[Engine] = [
    SingleBlock("rectangular"),
    SingleBlock("modified"),
    Frontier("frontier"),
    OneWay("one_way"),
    Network("network"),
    FrontierByZones("frontier"),
]
_ONLY_BY_NAME: list[Engine] = [SingleBlock("ratliff_rosenthal"), *map(RuleOfThumb, RULES)]
_ALL = _AUTO + _ONLY_BY_NAME
ENGINES = {engine.name: [each for each in _ALL if each.name == engine.name] for engine in _ALL}
_RANKS = Ranks(
    "ranks",
    lambda floor, wave: seconds_to_prove(floor, wave),
    lambda floor, wave, effort: route(floor, wave, "auto", effort.part(effort.left(), 1, effort.proving_seconds)),
)

_NEGLIGIBLE_SECONDS = 0.02
_SECONDS_A_PICK_TO_SEARCH = 1.5e-6  # At the very least. A proof that costs less is never given up for a search.
_SECONDS_TO_REFUSE = 2.0  # A request that will be refused in the end does not get longer proofs first.
_PROVING_SHARE = 0.6  # Of the time, where not all can be proven: the searches need the rest.


def route(floor: Floor, wave: Wave, algorithm: str, effort: Effort) -> Tours:
    """Order the picks of every list, by the named algorithm or by the best engine for each."""
    if not len(wave):
        return Tours.empty(wave, algorithm, optimal=True)
    engines = _AUTO if algorithm == "auto" else ENGINES[algorithm]

    def by_the_engines(lists: Wave, limits: Effort) -> Tours:
        if lists.rank is not None and algorithm not in RULES:
            return _with_ranks(floor, lists, algorithm, limits)
        return _among(floor, lists, engines, algorithm, limits)

    return in_spite_of_faults(floor, wave, by_the_engines, effort)


def _with_ranks(floor: Floor, wave: Wave, algorithm: str, effort: Effort) -> Tours:
    """Route a wave in which some lists have ranks.

    A rank's walk starts and ends anywhere, so a program that is named only has to fit the lists without ranks.
    """
    assert wave.rank is not None
    if algorithm not in ("auto", "network"):
        chosen, _ = _cheapest(floor, replace(wave, rank=None), ENGINES[algorithm])
        if (chosen < 0).any():
            raise unfit(f"`{algorithm}` needs {ENGINES[algorithm][0].needs}")
    owner, tours = wave.list_of_pick(), Tours.empty(wave, algorithm, optimal=True)
    is_ranked = np.bincount(owner, wave.rank != wave.rank[wave.first[owner]], len(wave)) > 0
    if not is_ranked.all():
        part, picks = wave.of_lists(np.flatnonzero(~is_ranked))
        share = len(picks) / max(len(owner), 1)
        limits = effort.part(share * effort.left(), effort.work, share * effort.proving_seconds)
        tours.fill(np.flatnonzero(~is_ranked), picks, route(floor, replace(part, rank=None), algorithm, limits))
    if is_ranked.any():
        part, picks = wave.of_lists(np.flatnonzero(is_ranked))
        engines = ENGINES["network"] + ([] if algorithm == "network" else [_RANKS])
        tours.fill(np.flatnonzero(is_ranked), picks, _among(floor, part, engines, "auto", effort))
    return tours


def _among(floor: Floor, wave: Wave, engines: Sequence[Engine], algorithm: str, effort: Effort) -> Tours:
    """Route each list by the cheapest of these engines, or by a search where no proof fits the time."""
    may_search = algorithm in ("auto", "network")
    for engine in engines:
        fitting = engine.fits(floor, wave)
        if fitting is True and engine.is_quick(floor, wave):
            return engine.route(floor, wave, effort)
        if fitting is not False:
            break
    chosen, seconds = _cheapest(floor, wave, engines)
    if not may_search:
        if (chosen < 0).any():
            raise unfit(f"`{algorithm}` needs {engines[0].needs}")
        _require_time(algorithm, float(seconds.sum()), effort)
        return _run(floor, wave, engines, chosen, seconds, effort, may_search=False)
    allowed = effort.left_to_prove()
    if seconds.sum() > allowed:
        allowed = max(_PROVING_SHARE * allowed, 0) + _NEGLIGIBLE_SECONDS
        by_cost = np.argsort(seconds, kind="stable")
        dropped = by_cost[np.cumsum(seconds[by_cost]) > allowed]
        chosen[dropped[seconds[dropped] > _SECONDS_A_PICK_TO_SEARCH * (wave.sizes[dropped] + 2)]] = -1
    if (chosen < 0).any() and seconds[chosen >= 0].sum() > _SECONDS_TO_REFUSE:
        check_searchable(floor, wave.of_lists(np.flatnonzero(chosen < 0))[0], effort)
    return _run(floor, wave, engines, chosen, seconds, effort, may_search=True)


def _cheapest(floor: Floor, wave: Wave, engines: Sequence[Engine]) -> tuple[Ints, Floats]:
    """For each list, its engine's index and the seconds that it takes; -1 and infinity where none fits."""
    chosen, seconds = np.full(len(wave), -1), np.full(len(wave), np.inf)
    for index, engine in enumerate(engines):
        unsettled = seconds > _SECONDS_A_PICK_TO_SEARCH * (wave.sizes + 2)
        if seconds.sum() < _NEGLIGIBLE_SECONDS or not unsettled.any():
            break
        fitting = engine.fits(floor, wave)
        if np.any(fitting):
            own = np.where(fitting, engine.seconds(floor, wave), np.inf)
            matters = seconds[chosen >= 0].sum() >= _NEGLIGIBLE_SECONDS
            better = (own < seconds / 2) & ((chosen < 0) | (unsettled & matters))
            chosen[better], seconds[better] = index, own[better]
    return chosen, seconds


def seconds_to_prove(floor: Floor, wave: Wave) -> Floats:
    """Forecast the seconds to prove each list's route; infinite where no engine can."""
    return _cheapest(floor, wave, _AUTO if wave.rank is None else [*ENGINES["network"], _RANKS])[1]


def _require_time(algorithm: str, seconds: float, effort: Effort) -> None:
    if seconds > (1 + TOLERANCE_SHARE) * effort.proving_seconds + TOLERANCE_SECONDS:
        raise too_large(f"`{algorithm}` would take about {seconds:.2g} s", "raise `time_limit`, or use `auto`")


def _run(
    floor: Floor, wave: Wave, engines: Sequence[Engine], chosen: Ints, seconds: Floats, effort: Effort, may_search: bool
) -> Tours:
    """Run the proofs in slices, and then search for the lists that have no engine, or for which time ran out."""
    if chosen[0] >= 0 and (chosen == chosen[0]).all() and seconds.sum() < SECONDS_BETWEEN_PAUSES:
        return engines[chosen[0]].route(floor, wave, effort)
    tours, left = Tours.empty(wave, "", optimal=False), np.ones(len(wave), bool)
    for index, engine in enumerate(engines):
        lists = np.flatnonzero(chosen == index)
        slice_of = np.cumsum(seconds[lists]) // (SECONDS_BETWEEN_PAUSES / 2)
        for some in np.split(lists, np.flatnonzero(np.diff(slice_of)) + 1) if len(lists) else ():
            part, picks = wave.of_lists(some)
            proving = float(seconds[some].sum())
            worth_a_search = proving > _SECONDS_A_PICK_TO_SEARCH * (len(picks) + 2 * len(some))
            if may_search and worth_a_search and proving > effort.left_to_prove() + _NEGLIGIBLE_SECONDS:
                continue
            tours.fill(some, picks, engine.route(floor, part, effort))
            left[some] = False
            effort.give_way()
    if left.any():
        part, picks = wave.of_lists(np.flatnonzero(left))
        # Where proofs may take longer than searches, they leave those half of their time at least.
        seconds_left = max(effort.left(), effort.seconds / 2 if effort.proving_seconds > effort.seconds else 0)
        tours.fill(np.flatnonzero(left), picks, searched(floor, part, effort.part(seconds_left, effort.work)))
    return tours


def pricer_for(floor: Floor, orders: Wave) -> Pricer | None:
    """Exact prices for carts, if an engine has quick ones. `orders` has a list for each order."""
    offers = (engine.pricer(floor, orders) for engine in _AUTO if orders.rank is None)
    return next((offer for offer in offers if offer is not None), None)
