"""From an engine's tours to the routes of a result."""

import math
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...schemas import Request, Route
from ..effort import Effort
from ..floors.floor import Floor
from ..floors.lanes import DECIMALS
from ..floors.paths import paths
from ..jit import Floats, Ints, Records, kernel
from ..wave import Tours, Wave
from .same_spot import steps_of
from .to_arrays import Lines

_LONG_LIST = 20


def distances(wave: Wave, tours: Tours) -> list[float]:
    return distance_array(wave, tours).tolist()


def distance_array(wave: Wave, tours: Tours) -> Floats:
    """Each list's distance as results give it: with the terminals' `extra`, and rounded."""
    distance = tours.length.copy()
    _complete(distance, wave.first, wave.start, wave.end)
    return distance


@kernel
def _complete(distance: Floats, first: Ints, start: Records, end: Records) -> None:
    for each in range(len(distance)):
        whole = distance[each] + start[each]["extra"] + end[each]["extra"]
        # A list without picks is not walked at all.
        distance[each] = np.rint(whole * 10.0**DECIMALS) / 10.0**DECIMALS if first[each] < first[each + 1] else 0.0


def total_of(lengths: list[float]) -> float:
    return round(math.fsum(lengths), DECIMALS)


def routes_of(
    request: Request, floor: Floor, names: list[str], lines: Lines, tours: Tours, effort: Effort
) -> tuple[list[Route], Ints]:
    """The routes, and the number that each pick of their sequences has in the wave."""
    wave = lines.wave
    steps = steps_of(wave, lines.picks, tours.order, grouped=request.algorithm != "as_listed")
    sequences = _split(np.fromiter(lines.ids, object, len(steps))[steps], wave.first)
    optimal, stages = tours.optimal.tolist(), tours.stages.tolist()
    routes = list(map(Route, names, distances(wave, tours), optimal, tours.algorithm, stages, sequences))
    if lines.takes is not None:
        takes = _split(np.fromiter(lines.takes, object, len(steps))[steps], wave.first)
        for route, own in zip(routes, takes, strict=True):
            route.takes = own
    if request.include_path:
        for route, path in zip(routes, paths(floor, wave, tours.order, effort), strict=True):
            route.path = path
    return routes, steps


def _split(values: NDArray[np.object_], first: Ints) -> list[list[Any]]:
    """Each list's values. Every copy touches every object, so long lists are copied only once."""
    bounds = pairwise(first.tolist())
    if len(values) > _LONG_LIST * len(first):
        return [values[begin:end].tolist() for begin, end in bounds]
    every = values.tolist()
    return [every[begin:end] for begin, end in bounds]
