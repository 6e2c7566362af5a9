"""From an engine's tours to the routes of a result."""

import math
from itertools import pairwise

from ..schemas import Request, Route
from . import walks
from .bins import steps_of
from .floor import Floor
from .jit import Floats, Ints
from .lanes import DECIMALS
from .placing import Lines
from .wave import Tours, Wave


def distances(wave: Wave, tours: Tours) -> Floats:
    """A list without picks is not walked at all."""
    return (tours.length + wave.start["extra"] + wave.end["extra"]) * (wave.sizes > 0)


def total_of(lengths: list[float]) -> float:
    return round(math.fsum(lengths), DECIMALS)


def routes_of(request: Request, floor: Floor, names: list[str], lines: Lines, tours: Tours) -> tuple[list[Route], Ints]:
    """The routes, and the index that each pick of their sequences has in its list."""
    wave = lines.wave
    steps = steps_of(wave, lines.picks, tours.order, grouped=request.algorithm != "as_listed")
    view, bounds = steps.data, pairwise(wave.first.tolist())
    sequences = [
        [ids[step] for step in view[begin:end].tolist()] for ids, (begin, end) in zip(lines.ids, bounds, strict=True)
    ]
    distance = distances(wave, tours).round(DECIMALS).tolist()
    routes = list(
        map(Route, names, distance, tours.optimal.tolist(), tours.algorithm, tours.stages.tolist(), sequences)
    )
    if request.include_path:
        for route, path in zip(routes, walks.paths(floor, wave, tours.order), strict=True):
            route.path = path
    return routes, steps
