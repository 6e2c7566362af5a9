"""Which engine routes which list."""

import numpy as np

from ..effort import Effort
from ..floors.floor import Floor
from ..wave import Tours, Wave
from .frontier.engine import Frontier
from .interface import Engine, unfit
from .network.engine import Network
from .pricing import Pricer
from .rules_of_thumb import RULES, RuleOfThumb
from .single_block.engine import SingleBlock

# In the order in which `auto` tries them. The last takes any list.
_AUTO: list[Engine] = [SingleBlock("rectangular"), SingleBlock("modified"), Frontier("frontier"), Network("network")]
_ONLY_BY_NAME: list[Engine] = [SingleBlock("ratliff_rosenthal"), *map(RuleOfThumb, RULES)]
ENGINES = {engine.name: engine for engine in _AUTO + _ONLY_BY_NAME}


def route(floor: Floor, wave: Wave, algorithm: str, effort: Effort) -> Tours:
    if not len(wave):
        return Tours.empty(wave, algorithm, optimal=True)
    if algorithm == "auto":
        return _by_first_that_fits(floor, wave, effort)
    engine = ENGINES[algorithm]
    if not np.all(engine.fits(floor, wave)):
        raise unfit(f"`{algorithm}` needs {engine.needs}")
    return engine.route(floor, wave, effort)


def _by_first_that_fits(floor: Floor, wave: Wave, effort: Effort) -> Tours:
    tours, left = None, np.empty(0, bool)
    for engine in _AUTO:
        fitting = engine.fits(floor, wave)
        if fitting is False:
            continue
        if tours is None:
            if fitting is True or fitting.all():
                return engine.route(floor, wave, effort)
            tours, left = Tours.empty(wave, engine.name, optimal=False), np.ones(len(wave), bool)
        chosen = left & fitting
        if chosen.any():
            part, picks = wave.of_lists(chosen)
            tours.fill(chosen, picks, engine.route(floor, part, effort))
            left &= ~chosen
    assert tours is not None
    return tours


def affordable(floor: Floor, wave: Wave, seconds: float) -> str:
    """`auto`, or the search where the proofs would take longer than this."""
    proving = sum(engine.expected_seconds(floor, wave) for engine in _AUTO)
    return "auto" if proving <= seconds else _AUTO[-1].name


def pricer_for(floor: Floor, orders: Wave) -> Pricer:
    """`orders` has a list for each order."""
    offers = (engine.pricer(floor, orders) for engine in _AUTO)
    return next(offer for offer in offers if offer is not None)
