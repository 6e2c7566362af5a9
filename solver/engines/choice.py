"""Which engine routes which list. Each takes a floor and a wave, and gives tours."""

import numpy as np

from ...schemas import ErrorCode, RequestError
from ...schemas.errors import fault_at
from ..effort import Effort
from ..floors.floor import Floor
from ..jit import Flags
from ..wave import Tours, Wave
from . import rules_of_thumb
from .frontier import engine as frontier
from .network import engine as network
from .single_block import engine as single_block

_ONE_BLOCK = "one block of two-way aisles with nothing closed, and walks that start and end at the depot"
_NEEDS = {
    "rectangular": f"aisles of one length, equal walks at the front and back, {_ONE_BLOCK}",
    "modified": _ONE_BLOCK,
    "ratliff_rosenthal": _ONE_BLOCK,
    "frontier": f"parallel two-way aisles, and at most {frontier.MOST_ROWS} cross-aisles in use "
    f"({frontier.MOST_ROWS_OPEN} where a walk ends elsewhere)",
}


def route(floor: Floor, wave: Wave, algorithm: str, effort: Effort) -> Tours:
    if algorithm != "auto":
        if not _fits(floor, wave, algorithm).all():
            raise _unfit(f"`{algorithm}` needs {_NEEDS.get(algorithm, 'parallel aisles')}")
        return _run(floor, wave, algorithm, effort)

    program = "rectangular" if floor.grid and floor.grid.rectangular else "modified"
    if floor.one_open_block and wave.at_depot:  # The usual wave, for which the choice below would take longest.
        return single_block.route(floor, wave, program)
    tours, left = None, np.ones(len(wave), bool)
    for name in (program, "frontier", "network"):
        chosen = left & _fits(floor, wave, name)
        if np.count_nonzero(chosen) == len(wave):
            return _run(floor, wave, name, effort)
        if chosen.any():
            part, picks = wave.of_lists(chosen)
            tours = tours or Tours.empty(wave, name, optimal=False)
            tours.fill(chosen, picks, _run(floor, part, name, effort))
            left &= ~chosen
    assert tours is not None
    return tours


def _unfit(cause: str) -> RequestError:
    return fault_at("algorithm", ErrorCode.UNFIT_ALGORITHM, f"{cause}; use `auto`")


def _fits(floor: Floor, wave: Wave, name: str) -> Flags:
    if name in single_block.PROGRAMS:
        return single_block.fits(floor, wave, name)
    if name == "frontier":
        return frontier.fits(floor, wave)
    return np.full(len(wave), name in ("network", "as_listed") or floor.grid is not None)


def _run(floor: Floor, wave: Wave, name: str, effort: Effort) -> Tours:
    if not len(wave):
        return Tours.empty(wave, name, optimal=True)
    if name in single_block.PROGRAMS:
        return single_block.route(floor, wave, name)
    if name == "frontier":
        return frontier.route(floor, wave, effort)
    if name == "network":
        return network.route(floor, wave, effort)
    tours = rules_of_thumb.route(floor, wave, name)
    if not np.isfinite(tours.length).all():
        raise _unfit(f"the one-way aisles do not allow the order of `{name}`")
    return tours
