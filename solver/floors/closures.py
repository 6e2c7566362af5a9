"""A floor as one request finds it, with some stretches closed."""

from collections.abc import Sequence

from ...schemas import Closure
from ...schemas.errors import invalid_request
from .cache import floors
from .floor import Floor


def with_closures(floor: Floor, closures: Sequence[Closure]) -> Floor:
    """The floor with a request's closures. It is memoised like any floor, since a spill lasts for many requests."""
    if not closures:
        return floor
    key = floor.stretches(closures, invalid_request)
    return floors.get((floor, key), lambda: floor.closed(key))
