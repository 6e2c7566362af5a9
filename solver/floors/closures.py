"""A floor as one request finds it, with some stretches closed."""

import math
from collections.abc import Sequence

from ...schemas import Closure
from ...schemas.errors import invalid_request
from .cache import floors
from .floor import Floor
from .lanes import Misplaced, Stretch


def with_closures(floor: Floor, closures: Sequence[Closure]) -> Floor:
    """Memoised like any floor, since a spill lasts for many requests."""
    if not closures:
        return floor
    stretches = set()
    for index, closure in enumerate(closures):
        try:
            stretches.add(_stretch(floor, closure))
        except Misplaced as error:
            raise invalid_request(f"closed[{index}]", str(error)) from None
    key = tuple(sorted(stretches))
    return floors.get((floor, key), lambda: floor.closed(key))


def _stretch(floor: Floor, closure: Closure) -> Stretch:
    match closure.aisle, closure.cross_aisle:
        case str(aisle), None:
            lane = floor.places.lane(aisle)
        case None, y if y is not None:
            if y not in floor.cross_aisles:
                levels = ", ".join(f"{level:.10g}" for level in floor.cross_aisles) or "none"
                raise Misplaced(f"no cross-aisle lies at y = {y:.10g}; the layout has {levels}")
            lane = len(floor.places.names) + floor.cross_aisles.index(y)
        case _:
            raise Misplaced("a closure needs either an `aisle` or a `cross_aisle`")
    if closure.between is None:
        return lane, -math.inf, math.inf
    (begin, end), (low, high) = floor.lanes.span(lane), sorted(closure.between)
    if not max(low, begin) < min(high, end):
        raise Misplaced(f"`between` must take in some of the way from {begin:.10g} to {end:.10g}")
    return lane, float(low), float(high)
