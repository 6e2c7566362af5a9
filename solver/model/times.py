"""How long a route takes, and when a picker who walks it is back. Nothing else in the solver does these sums."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ...schemas import Pace
from ..jit import Floats, Ints, inlined, kernel

DECIMALS = 6
ON_TIME = 2e-6  # Seconds. So little past a due time is rounding.
_SAME_TIME = 1e-6


class Shifts(NamedTuple):
    """When each picker works."""

    available: Floats
    until: Floats  # Infinite where the shift has no end.
    first_break: Ints  # A picker's breaks are first_break[picker] to first_break[picker + 1], apart and in order.
    break_begins: Floats
    break_ends: Floats

    @property
    def are_endless(self) -> bool:
        """Whether the pickers differ only in when they are first free."""
        return not len(self.break_begins) and bool(np.isinf(self.until).all())


@dataclass(frozen=True)
class Crew:
    """The pickers. Times within the solver count from when the first is free, which keeps their precision."""

    names: list[str]
    origin: float  # That moment, on the request's clock.
    shifts: Shifts


class Schedule(NamedTuple):
    """Who walks each cart, and in which turn. A cart that does not fit its picker's shift in its turn is unassigned."""

    sequence: Ints  # The carts. Each picker's are walked in this order.
    picker: Ints  # By cart.


def duration_of(pace: Pace, distance: Any, steps: Any) -> Any:
    """Return the seconds that a route takes, or an array of them for arrays."""
    return distance / pace.speed + pace.seconds_per_route + pace.seconds_per_line * steps


def durations_of(pace: Pace, distance: Floats, steps: Ints) -> Floats:
    """Return the routes' durations as results give them."""
    return np.round(duration_of(pace, distance, steps), DECIMALS)


@inlined
def route_times(shifts: Shifts, picker: int, ready: float, duration: float) -> tuple[float, float]:
    """Return when a route begins and ends, if it and its picker are ready at a given time; never, if past the shift."""
    begins, ends = ready, ready + duration
    for each in range(shifts.first_break[picker], shifts.first_break[picker + 1]):
        pauses, resumes = shifts.break_begins[each], shifts.break_ends[each]
        if pauses - _SAME_TIME > ends:
            break
        if pauses - _SAME_TIME <= begins < resumes:
            begins, ends = resumes, resumes + duration
        elif begins < pauses < ends - _SAME_TIME:
            ends += resumes - pauses
    return (begins, ends) if ends <= shifts.until[picker] + _SAME_TIME else (np.inf, np.inf)


def timetable(shifts: Shifts, schedule: Schedule, release: Floats, duration: Floats) -> tuple[Floats, Floats]:
    """Return when each cart begins, and when it ends; both infinite for one that is unassigned."""
    times = np.empty((2, len(duration)))
    _follow(shifts, schedule, release, duration, shifts.available.copy(), times)
    return times[0], times[1]


@kernel
def _follow(shifts: Shifts, schedule: Schedule, release: Floats, duration: Floats, free: Floats, times: Floats) -> None:
    for cart in schedule.sequence:
        picker = schedule.picker[cart]
        times[0, cart], times[1, cart] = route_times(shifts, picker, max(free[picker], release[cart]), duration[cart])
        if times[1, cart] < np.inf:
            free[picker] = times[1, cart]
