"""How much work the crew can do by when."""

import numpy as np

from ..jit import Floats
from ..model.times import Shifts

_NEVER = 1e12


class WorkingTime:
    """The seconds that all the pickers together can work from now on, outside their breaks."""

    def __init__(self, shifts: Shifts) -> None:
        begins, ends = shifts.available, np.maximum(np.minimum(shifts.until, _NEVER), shifts.available)
        picker = np.arange(len(begins)).repeat(np.diff(shifts.first_break))
        pauses, resumes = (each.clip(begins[picker], ends[picker]) for each in (shifts.break_begins, shifts.break_ends))
        starts, stops = np.sort(np.append(begins, resumes)), np.sort(np.append(ends, pauses))
        self._starts, self._stops = ((each, np.append(0.0, each.cumsum())) for each in (starts, stops))
        self._shift_begins = np.sort(begins[begins < ends])

    def by(self, times: Floats) -> Floats:
        """Return the seconds that can be worked by each time."""
        return _seconds_since(*self._starts, times) - _seconds_since(*self._stops, times)

    def pickers_by(self, times: Floats) -> Floats:
        """Count the pickers whose shift has begun by each time."""
        return np.searchsorted(self._shift_begins, times).astype(np.float64)


def _seconds_since(events: Floats, sums: Floats, times: Floats) -> Floats:
    """Sum, for each time, the seconds since each of the sorted events before it."""
    count = np.searchsorted(events, times)
    return count * times - sums[count]
