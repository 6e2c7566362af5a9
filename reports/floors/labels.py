"""The names on a drawing of a floor, and where they go."""

from typing import NamedTuple

import numpy as np

from ...solver.facade import FloorPlan, Way
from .lettering import Floats


class Title(NamedTuple):
    """The name of a zone or a storey, at the top left of it."""

    text: str
    x: float
    y: float
    is_storey: bool


def titles_of(plan: FloorPlan) -> list[Title]:
    zones: dict[str, list[Way]] = {}
    storeys: dict[str, list[Way]] = {}
    for way in plan.ways:
        if way.zone:
            zones.setdefault(f"Zone {way.zone}", []).append(way)
        if way.storey is not None:
            storeys.setdefault(f"Storey {way.storey}", []).append(way)
    titles = []
    for groups in (zones, storeys if len(storeys) > 1 else {}):
        for text, ways in groups.items():
            corners = np.vstack([way.corners for way in ways])
            titles.append(Title(text, corners[:, 0].min(), corners[:, 1].max(), groups is storeys))
    return titles


def short_name(way: Way) -> str:
    """Return an aisle's name without its zone's, which stands above it already."""
    return way.name.removeprefix(f"{way.zone}-") or way.name


def named_end_first(plan: FloorPlan, way: Way) -> Floats:
    """Return an aisle's corners, starting at the end that bears its name.

    An aisle is named at its front or left; on a floor with no zones or cross-aisles, at its far end.
    """
    corners = np.vstack(way.pieces) if way.pieces else way.corners
    if not (plan.parallel or way.zone):
        return corners[::-1]
    return corners if corners[0].sum() <= corners[-1].sum() else corners[::-1]
