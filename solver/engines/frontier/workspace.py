"""All the arrays that the program needs for one list."""

from typing import NamedTuple

from ..sorting import Stops, allocate_stops
from .program import Layers, allocate_layers
from .states import Transitions
from .stretches import Geometry, Plan, allocate_plan
from .trail import Trail, allocate_trail


class Workspace(NamedTuple):
    stops: Stops
    plan: Plan
    layers: Layers
    trail: Trail


def allocate_workspace(geometry: Geometry, table: Transitions, rows: int, picks: int) -> Workspace:
    aisles = len(geometry.x)
    columns = min(aisles, picks + 4) if geometry.may_skip else aisles
    stops, steps = picks + 2, columns * (2 * rows - 1)
    return Workspace(
        allocate_stops(stops, aisles + len(geometry.cross)),
        allocate_plan(geometry, rows, columns),
        allocate_layers(table, steps),
        allocate_trail(stops, steps),
    )
