"""From an engine's tours to the routes of a result."""

from itertools import pairwise

import numpy as np

from ..schemas import Request, Route
from . import walks
from .bins import group_bins
from .floor import Floor
from .jit import Floats
from .lanes import DECIMALS
from .placing import Lines
from .wave import Tours, Wave


def distances(wave: Wave, tours: Tours) -> Floats:
    """A list without picks is not walked at all."""
    return (tours.length + wave.start["extra"] + wave.end["extra"]) * (wave.sizes > 0)


def routes_of(request: Request, floor: Floor, names: list[str], lines: Lines, tours: Tours) -> list[Route]:
    """Leaves `tours.order` as the routes' sequences have it."""
    wave = lines.wave
    if request.algorithm != "as_listed":
        group_bins(wave, lines.picks, tours.order)
    in_order = np.fromiter(lines.ids, object, len(lines.ids))[tours.order].tolist()
    sequences = [in_order[begin:end] for begin, end in pairwise(wave.first.tolist())]
    distance = distances(wave, tours).round(DECIMALS).tolist()
    routes = list(
        map(Route, names, distance, tours.optimal.tolist(), tours.algorithm, tours.stages.tolist(), sequences)
    )
    if request.include_path:
        for route, path in zip(routes, walks.paths(floor, wave, tours.order), strict=True):
            route.path = path
    return routes
