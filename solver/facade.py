"""All that the worker and the command line use of the solver, beside its public names. Not public itself."""

from collections.abc import Callable

from ..schemas import Picker, Request
from .compiling.folder import all_compiled, can_keep_kernels, prune
from .compiling.notices import NotCompiled, on_first_compile, refuse_to_compile_while, while_compiling
from .compiling.warm_up import PARTS, compile_kernels, compile_part, declare_compiled
from .floors.cache import floors as floor_cache
from .floors.closures import with_closures
from .floors.cut_off import cut_off
from .floors.floor import Floor
from .floors.lanes import Misplaced
from .floors.locations.doubts import doubts
from .floors.locations.index import LocationIndex, Unplaced
from .floors.plan import FloorPlan, Way, with_storeys_apart
from .intake.crew import crew_of
from .model.times import Shifts, route_times
from .planning import carts_in_arrival_order
from .slotting.like_efforts import work_within
from .slotting.moving import after_moves

__all__ = [
    "PARTS",
    "FloorPlan",
    "LocationIndex",
    "Misplaced",
    "NotCompiled",
    "Unplaced",
    "Way",
    "after_moves",
    "all_compiled",
    "can_keep_kernels",
    "carts_in_arrival_order",
    "compile_kernels",
    "compile_part",
    "cut_off",
    "declare_compiled",
    "doubts",
    "floor_cache",
    "locations_of",
    "on_first_compile",
    "prune",
    "refuse_to_compile_while",
    "route_timer",
    "while_compiling",
    "with_closures",
    "with_storeys_apart",
    "work_within",
]


def locations_of(floor: Floor) -> LocationIndex:
    return floor.places


def route_timer(pickers: list[Picker]) -> Callable[[int, float, float], tuple[float, float]]:
    """Return `route_times` for these pickers, on their own clock. It runs as Python, which is quicker for one route."""
    crew = crew_of(Request("", "", pickers=pickers))
    assert crew
    shifts, origin = Shifts(*(each.tolist() for each in crew.shifts)), crew.origin

    def times(picker: int, ready: float, duration: float) -> tuple[float, float]:
        begins, ends = route_times.py_func(shifts, picker, ready - origin, duration)  # type: ignore[attr-defined]
        return origin + begins, origin + ends

    return times
