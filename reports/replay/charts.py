"""Where a day's backlog and trips lie on one time axis."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ...files.times.moments import DAY
from ...jobs.replaying.figures import PlayedDay
from ...schemas import Picker

_STEPS = (60, 300, 600, 1800, 3600, 7200, 10_800, 21_600, 43_200, DAY)
_MOST_TICKS, _MOST_CUT_OFFS, _POINTS = 5, 24, 600


@dataclass(frozen=True)
class TimeAxis:
    """The time axis that all of a day's charts share."""

    begins_at: float
    ends_at: float
    cut_offs: list[float]

    @property
    def length(self) -> float:
        return self.ends_at - self.begins_at

    def place(self, begins: float, ends: float | None = None) -> str:
        """Return the style that puts a moment, or a span of time, in its place."""
        width = "" if ends is None else f";width:{(min(ends, self.ends_at) - begins) / self.length:.3%}"
        return f"left:{(begins - self.begins_at) / self.length:.3%}{width}"

    def ticks(self) -> range:
        step = next((each for each in _STEPS if self.length / each < _MOST_TICKS), math.ceil(self.length / _MOST_TICKS))
        return range(math.ceil(self.begins_at / step) * step, int(self.ends_at) + 1, step)

    def labelled_cut_offs(self) -> Iterator[float]:
        """Yield those that are far enough apart for their labels."""
        last = -math.inf
        for due in self.cut_offs:
            if due - last > self.length / _MOST_TICKS:
                yield (last := due)

    def time_off(self, picker: Picker) -> list[tuple[float, float]]:
        spans = [(self.begins_at, picker.available_at), *picker.breaks, (picker.until or math.inf, self.ends_at)]
        return [(begins, ends) for begins, ends in spans if begins < min(ends, self.ends_at)]


class BacklogChart(NamedTuple):
    """The orders that wait for a cart, as a line for each way."""

    width: int
    height: int
    points: dict[str, str]
    peaks: dict[str, int]


def axis_of(played: PlayedDay) -> TimeAxis:
    begins = played.day.begins_at
    last = max(trip.ends_at for trips in played.trips.values() for trip in trips)
    cut_offs = sorted({order.due for order in played.day.orders if order.due is not None and order.due > begins})
    # A cut-off that is far off would squeeze the trips into a corner.
    near = [due for due in cut_offs if due - last < (last - begins) / 2]
    return TimeAxis(begins, math.ceil(max([last, *near]) + 1), near if len(near) <= _MOST_CUT_OFFS else [])


def backlog_chart(played: PlayedDay, axis: TimeAxis) -> BacklogChart:
    times = [axis.begins_at + axis.length * step / _POINTS for step in range(_POINTS + 1)]
    counts = {way: played.backlog(way, times) for way in played.trips}
    peaks = {way: max(own) for way, own in counts.items()}
    height = max(1, *peaks.values())
    points = {way: " ".join(f"{x},{height - count}" for x, count in enumerate(own)) for way, own in counts.items()}
    return BacklogChart(_POINTS, height, points, peaks)


def on_the_clock(seconds: float) -> str:
    return "{:02}:{:02}".format(*divmod(int(seconds % DAY // 60), 60))
