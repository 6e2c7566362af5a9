"""The aisles of a layout that no walk can take in, so that a mistake is seen before any order is rejected."""

from typing import NamedTuple

import numpy as np

from ..jit import Floats
from .anchors import anchors_of
from .components import components_of, spots_of
from .floor import Floor
from .plan import bins_by_lane


class CutOff(NamedTuple):
    """The names of the aisles with places that the depot does not lead to, or that do not lead to the end."""

    not_reached: list[str]
    not_left: list[str]


def cut_off(floor: Floor) -> CutOff:
    places = bins_by_lane(floor) or _middles(floor)
    lane = np.repeat([floor.depot.lane, floor.end.lane, *places], [1, 1, *map(len, places.values())])
    position = np.concatenate([[floor.depot.position, floor.end.position], *places.values()])
    component = spots_of(floor, anchors_of(floor.lanes, lane, position)).component
    components = floor.memo(components_of)
    following = [each.tolist() for each in np.split(components.leads_to, components.first[1:-1])]
    reached, left = {int(component[0])}, {int(component[1])}
    for each, onward in enumerate(following):
        if each in reached:
            reached.update(onward)
    for each in reversed(range(len(following))):
        if left.intersection(following[each]):
            left.add(each)
    is_reached, is_left = (np.isin(component[2:], list(each)) for each in (reached, left))
    faults = (np.unique(lane[2:][flags]).tolist() for flags in (~is_reached, is_reached & ~is_left))
    return CutOff(*([floor.places.names[each] for each in lanes] for lanes in faults))


def _middles(floor: Floor) -> dict[int, Floats]:
    """The middle of each open stretch of aisle, in place of bins where the layout knows of none."""
    middles = {}
    for lane in range(len(floor.places.names)):
        position, onward = (values[floor.lanes.marks(lane)] for values in (floor.lanes.position, floor.lanes.onward))
        middles[lane] = ((position[:-1] + position[1:]) / 2)[np.isfinite(onward[:-1])]
    return middles
