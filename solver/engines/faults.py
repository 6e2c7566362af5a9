"""Keeping an engine's fault on one list from costing the other lists their routes."""

from collections.abc import Callable

import numpy as np

from ...schemas import Notice, RequestError
from ...schemas.errors import printable
from ..effort import Effort
from ..floors.floor import Floor
from ..wave import Tours, Wave
from .network.engine import searched

_MOST_FAULTS_TO_FIND = 20  # Past so many, all the lists that failed together are searched.


def in_spite_of_faults(floor: Floor, wave: Wave, route: Callable[[Wave, Effort], Tours], effort: Effort) -> Tours:
    """Route a wave. If that fails, halve it until the list at fault is alone, and route that list by search."""
    try:
        return route(wave, effort)
    except (RequestError, MemoryError):
        raise
    except Exception as fault:
        if effort.is_interrupted:
            raise
        if len(wave) == 1 or len(effort.faults) >= _MOST_FAULTS_TO_FIND:
            effort.faults.append(fault)
            return searched(floor, wave, effort)
    tours = Tours.empty(wave, "", optimal=False)
    for lists, share in zip(np.array_split(np.arange(len(wave)), 2), (0.5, 1.0), strict=True):
        half, picks = wave.of_lists(lists)
        limits = effort.part(share * effort.left(), effort.work, share * effort.left_to_prove())
        tours.fill(lists, picks, in_spite_of_faults(floor, half, route, limits))
    return tours


def fault_warnings(effort: Effort) -> list[Notice]:
    """Tell the caller of the faults that were worked round, so that none passes in silence."""
    if not effort.faults:
        return []
    first = effort.faults[0]
    cause = f"an engine failed on a list with {type(first).__name__}: {printable(str(first), 200)}"
    return [Notice("engine_fault", f"{cause}; a search found that list's route instead. Please report the request.")]
