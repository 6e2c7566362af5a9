"""A day's backlog and trips as HTML, on one time axis."""

import math
from html import escape
from typing import NamedTuple

from ...files.notes import counted
from ...files.times.moments import DAY
from ...jobs.replaying.days import Day, Trip
from ...jobs.replaying.figures import LABELS, Played, backlog
from ...jobs.replaying.roster import is_late

_STEPS = (60, 300, 600, 1800, 3600, 7200, 10_800, 21_600, 43_200, DAY)
_MOST_TICKS, _MOST_CUT_OFFS, _POINTS = 5, 24, 600


class Scale(NamedTuple):
    """A chart's time axis."""

    begins_at: float
    ends_at: float
    cut_offs: list[float]

    @property
    def length(self) -> float:
        return self.ends_at - self.begins_at

    def place(self, begins: float, ends: float | None = None) -> str:
        width = "" if ends is None else f";width:{(min(ends, self.ends_at) - begins) / self.length:.3%}"
        return f'style="left:{(begins - self.begins_at) / self.length:.3%}{width}"'


def backlog_chart(played: Played, scale: Scale) -> str:
    times = [scale.begins_at + scale.length * step / _POINTS for step in range(_POINTS + 1)]
    counts = {way: backlog(played.day, trips, times) for way, trips in played.trips.items()}
    most, lines = max(1, *map(max, counts.values())), []
    for way, own in counts.items():
        points = " ".join(f"{step},{most - count}" for step, count in enumerate(own))
        lines.append(f'<polyline class="{way}" points="{points}"/>')
    peaks = {way: f"{escape(LABELS[way])}: up to {max(own):,}" for way, own in counts.items()}
    drawing = (
        f'<div class="axis"><span>{most:,}</span><span>0</span></div>'
        f'<svg class="backlog" viewBox="0 0 {_POINTS} {most}" '
        f'preserveAspectRatio="none" role="img" aria-label="{"; ".join(peaks.values())}">{"".join(lines)}</svg>'
    )
    keys = "".join(f'<span><i class="key {way}"></i>{text}</span>' for way, text in peaks.items())
    return f'{_on_the_axis(drawing, scale)}<p class="keys">{keys}</p>'


def trips_chart(day: Day, trips: list[Trip], way: str, scale: Scale) -> str:
    bars: dict[str, list[str]] = {picker.id: [] for picker in day.pickers}
    for trip in trips:
        late = sum(is_late(trip.ends_at, order.due) for order in trip.load.orders)
        title = f"{_hours(trip.begins_at)} to {_hours(trip.ends_at)}: {counted(len(trip.load.orders), 'order')}"
        title += f", {late:,} late" * bool(late)
        kind = "late" if late else way
        bars[trip.picker].append(
            f'<div class="route {kind}" title="{title}" {scale.place(trip.begins_at, trip.ends_at)}></div>'
        )
    for picker in day.pickers:
        off = [(scale.begins_at, picker.available_at), *picker.breaks, (picker.until or math.inf, scale.ends_at)]
        bars[picker.id] += [f'<div class="off" {scale.place(a, b)}></div>' for a, b in off if a < min(b, scale.ends_at)]
    rows = (
        f'<div class="name">{escape(name)}</div><div class="track">{"".join(own)}</div>' for name, own in bars.items()
    )
    return _on_the_axis("".join(rows), scale)


def _on_the_axis(rows: str, scale: Scale) -> str:
    step = next((each for each in _STEPS if scale.length / each < _MOST_TICKS), math.ceil(scale.length / _MOST_TICKS))
    ticks = range(math.ceil(scale.begins_at / step) * step, int(scale.ends_at) + 1, step)
    below = "".join(f"<span {scale.place(at)}>{_hours(at)}</span>" for at in ticks)
    cut_offs = scale.cut_offs if len(scale.cut_offs) <= _MOST_CUT_OFFS else []
    above, labelled = "", -math.inf
    for due in cut_offs:
        if due - labelled > scale.length / _MOST_TICKS:
            above, labelled = f'{above}<span class="due" {scale.place(due)}>{_hours(due)}</span>', due
    lines = "".join(f"<div {scale.place(due)}></div>" for due in cut_offs)
    return (
        f'<div class="timeline"><div class="name">{"Cut-offs" * bool(cut_offs)}</div>'
        f'<div class="track scale">{above}</div>'
        f'{rows}<div></div><div class="track scale">{below}</div><div class="cut-offs">{lines}</div></div>'
    )


def _hours(seconds: float) -> str:
    return "{:02}:{:02}".format(*divmod(int(seconds % DAY // 60), 60))
