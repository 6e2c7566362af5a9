"""Routes for programs that hold their picks in NumPy arrays, such as simulators."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..schemas import Request, RequestError
from ..schemas.errors import quoted
from ..schemas.limits import MAX_PICKS_PER_LIST
from . import engines
from .effort import Effort
from .floors.floor import Floor
from .jit import Flags, Floats, Ints, free_kernel
from .lines.to_arrays import usual_terminals
from .lines.to_routes import distance_array
from .lines.unreachable import unreachable
from .wave import Wave

_DEFAULTS = Request("arrays", "floor")


@dataclass(frozen=True)
class Routes:
    """What `route_arrays` finds."""

    distance: Floats  # By list.
    optimal: Flags
    order: Ints | None  # The picks' numbers in walking order, split into lists as the picks are.


def route_arrays(floor: Floor, aisle: ArrayLike, y: ArrayLike, first: ArrayLike, *, sequences: bool = True) -> Routes:
    """Route lists from the layout's depot to its end. List k has the picks from first[k] up to first[k + 1].

    `aisle` indexes the layout's `aisles` or `passages`. Bad input raises a ValueError that names the element.
    """
    if not isinstance(floor, Floor):
        raise TypeError(f"`floor` must come from `prepare`, and is a {type(floor).__name__}")
    wave = _wave_of(floor, _row(aisle, "aisle", np.int64), _row(y, "y", np.float64), _row(first, "first", np.int64))
    wave.needs_order, effort = sequences, Effort(_DEFAULTS, None)
    try:
        if cut_off := unreachable(floor, wave, lambda each: f"list {each}", effort):
            raise ValueError(f"aisle[{min(cut_off)}], y[{min(cut_off)}]: {cut_off[min(cut_off)]}")
        tours = engines.route(floor, wave, "auto", effort)
    except RequestError as error:
        raise ValueError(error.message) from None
    return Routes(distance_array(wave, tours), tours.optimal, tours.order if sequences else None)


def _row(values: Any, name: str, kind: type[np.number[Any]]) -> NDArray[Any]:
    """Check an argument, and give it as a one-dimensional array of `kind`.

    A copy, so that what has been checked cannot change.
    """
    if np.ma.is_masked(values):
        raise ValueError(f"{name}[{np.ma.getmaskarray(values).argmax()}] is masked")
    array, is_whole = np.asarray(values), kind is np.int64
    if array.ndim != 1:
        raise ValueError(f"`{name}` needs one dimension, and has the shape {array.shape}")
    if len(array) and array.dtype.kind not in ("iu" if is_whole else "iuf"):
        raise ValueError(f"`{name}` needs {'integers' if is_whole else 'numbers'}, and holds {array.dtype}")
    return array.astype(kind, order="C")


def _wave_of(floor: Floor, aisle: Ints, y: Floats, first: Ints) -> Wave:
    """Check the arrays against each other and the floor, and make a wave of them."""
    if len(aisle) != len(y):
        raise ValueError(f"`aisle` has {len(aisle):,} elements, and `y` has {len(y):,}")
    if not len(first):
        raise ValueError("`first` is empty; it needs one more element than there are lists")
    for at, wanted in ((0, 0), (len(first) - 1, len(y))):
        if first[at] != wanted:
            raise ValueError(f"first[{at}] is {first[at]}, and must be {wanted}")
    is_bad = (first[1:] < first[:-1]) | (first[1:] - first[:-1] > MAX_PICKS_PER_LIST)
    if is_bad.any():
        at = int(is_bad.argmax()) + 1
        cause = f"a list has from 0 to {MAX_PICKS_PER_LIST:,} picks"
        raise ValueError(f"first[{at}] is {first[at]}, after first[{at - 1}] = {first[at - 1]}; {cause}")
    places = floor.places
    at = _to_lanes(floor.lanes_as_listed, places.low, places.high, aisle, y)
    if at < len(y) and not 0 <= aisle[at] < len(places.names):
        raise ValueError(f"aisle[{at}] is {aisle[at]}, and the layout has aisles 0 to {len(places.names) - 1}")
    if at < len(y):
        lane = floor.lanes_as_listed[aisle[at]]
        span = f"from {places.low[lane]:.10g} to {places.high[lane]:.10g}"
        raise ValueError(f"y[{at}] is {y[at]:.10g}, and aisle {quoted(places.names[lane])} runs {span}")
    return Wave(aisle, y, first, *usual_terminals(floor, len(first) - 1))


@free_kernel
def _to_lanes(lane_of: Ints, low: Floats, high: Floats, aisle: Ints, y: Floats) -> int:
    """Replace each aisle by its lane, up to the first pick that is off the floor. Returns how far that went."""
    for pick in range(len(y)):
        if np.uint64(aisle[pick]) >= np.uint64(len(lane_of)):
            return pick
        lane = np.uint64(lane_of[np.uint64(aisle[pick])])
        if not low[lane] <= y[pick] <= high[lane]:
            return pick
        aisle[pick] = lane
    return len(y)
