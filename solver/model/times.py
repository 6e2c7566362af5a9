"""How long a route takes, and when a picker who walks it is back. Nothing else in the solver does these sums."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ...schemas import Pace
from ..jit import Floats, Ints, inlined, kernel

DECIMALS = 6
ON_TIME = 2e-6  # Seconds. So little past a due time is rounding.


class Shifts(NamedTuple):
    """When each picker works."""

    available: Floats


@dataclass(frozen=True)
class Crew:
    """The pickers. Times within the solver count from when the first is free, which keeps their precision."""

    names: list[str]
    origin: float  # That moment, on the request's clock.
    shifts: Shifts


class Schedule(NamedTuple):
    """Who walks each cart, and in which turn."""

    sequence: Ints  # The carts. Each picker's are walked in this order.
    picker: Ints  # By cart.


def duration_of(pace: Pace, distance: Any, steps: Any) -> Any:
    """Return the seconds that a route takes, or an array of them for arrays."""
    return distance / pace.speed + pace.seconds_per_route + pace.seconds_per_line * steps


def durations_of(pace: Pace, distance: Floats, steps: Ints) -> Floats:
    """Return the routes' durations as results give them."""
    return np.round(duration_of(pace, distance, steps), DECIMALS)


@inlined
def route_times(shifts: Shifts, picker: int, free: float, duration: float) -> tuple[float, float]:
    """Return when a route begins and ends, for a picker who is free from a given time."""
    return free, free + duration


def timetable(shifts: Shifts, schedule: Schedule, duration: Floats) -> tuple[Floats, Floats]:
    """Return when each cart begins, and when it ends."""
    begins, ends = np.empty((2, len(duration)))
    _follow(shifts, schedule, duration, shifts.available.copy(), begins, ends)
    return begins, ends


@kernel
def _follow(shifts: Shifts, schedule: Schedule, duration: Floats, free: Floats, begins: Floats, ends: Floats) -> None:
    for cart in schedule.sequence:
        picker = schedule.picker[cart]
        begins[cart], ends[cart] = route_times(shifts, picker, free[picker], duration[cart])
        free[picker] = ends[cart]
