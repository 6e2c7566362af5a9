"""Room for text on a drawing of a floor, clear of the racks and of other text."""

import copy
import functools
import math
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple
from unicodedata import east_asian_width

import numpy as np
from numpy.typing import NDArray

from ...schemas.errors import printable

Floats = NDArray[np.float64]
Box = tuple[float, float, float, float]  # Left, bottom, right, top.

LINE_HEIGHT = 1.2
_LONGEST_TEXT = 24
_MOST_PIECES = 40  # Boxes that stand for one slanted stretch.
_MOST_RINGS = 40  # How far a label is sought from its point.
_MOST_REORDERED = 30  # Labels for which several orders of placing are tried.
# Level and upright come first, since those leaders are the easiest to follow.
_DIRECTIONS = [
    (math.cos(math.radians(angle)), math.sin(math.radians(angle)))
    for angle in sorted(range(0, 360, 15), key=lambda angle: (angle % 90 > 0, angle % 45 > 0))
]


class Label(NamedTuple):
    """Text, with its middle at x and y."""

    text: str
    x: float
    y: float
    size: float
    upright: bool = False  # Read from the bottom up.
    below: tuple[str, ...] = ()  # Further lines.

    @property
    def lines(self) -> list[str]:
        return [printable(line, _LONGEST_TEXT) for line in (self.text, *self.below)]

    @property
    def reach(self) -> tuple[float, float]:
        """Half its width and height. The reader's font is not known, so the letters are taken to be broad."""
        letters = max(map(_width_of, (self.text, *self.below)))
        along, across = self.size * letters / 2, LINE_HEIGHT * self.size * (1 + len(self.below)) / 2
        return (across, along) if self.upright else (along, across)

    @property
    def box(self) -> Box:
        wide, high = self.reach
        return self.x - wide, self.y - high, self.x + wide, self.y + high

    def beyond(self, point: Floats, direction: tuple[float, float], gap: float) -> "Label":
        """Return the label moved in `direction`, with its near edge `gap` from the point."""
        to_edge = min(half / max(abs(part), 1e-9) for half, part in zip(self.reach, direction, strict=True))
        x, y = (point + (gap + to_edge) * np.array(direction)).tolist()
        return self._replace(x=x, y=y)


@functools.lru_cache(maxsize=1024)  # A label is tried at hundreds of spots.
def _width_of(line: str) -> float:
    letters = printable(line, _LONGEST_TEXT)
    return sum(1 if east_asian_width(letter) in "WF" or letter in "MWmw" else 0.66 for letter in letters)


def square(x: float, y: float, reach: float) -> Box:
    return x - reach, y - reach, x + reach, y + reach


def boxes_along(lanes: Iterable[Floats], width: float) -> Iterator[Box]:
    """Cover bands of that width with boxes."""
    for lane in lanes:
        is_straight = np.ptp(lane, axis=0).min() < 1e-9
        for (x0, y0), (x1, y1) in pairwise((lane[[0, -1]] if is_straight else lane).tolist()):
            dx, dy = x1 - x0, y1 - y0
            length = math.hypot(dx, dy) or 1
            wide, high = abs(dy) / length * width / 2, abs(dx) / length * width / 2
            count = min(1 + int(2 * min(abs(dx), abs(dy)) / width), _MOST_PIECES)
            for (xa, ya), (xb, yb) in pairwise((x0 + dx * i / count, y0 + dy * i / count) for i in range(count + 1)):
                yield min(xa, xb) - wide, min(ya, yb) - high, max(xa, xb) + wide, max(ya, yb) + high


def _meets(boxes: Floats, box: Box) -> bool:
    left, bottom, right, top = box
    return bool(((boxes[:, 0] < right) & (boxes[:, 2] > left) & (boxes[:, 1] < top) & (boxes[:, 3] > bottom)).any())


class Lettering:
    """Places labels clear of all that is drawn. A leader (a label's line to its point) may cross only the ground."""

    def __init__(self) -> None:
        self._ground: Floats = np.empty((0, 4))
        self._labels: Floats = np.empty((0, 4))
        self._signs: Floats = np.empty((0, 4))
        self._crossings = 0  # Leaders that found no clear way.

    def keep_clear(self, boxes: Iterable[Box]) -> None:
        """Add boxes to the ground: the area that no label may cover."""
        self._ground = np.vstack([self._ground, np.array(list(boxes)).reshape(-1, 4)])

    def add_signs(self, boxes: list[Box]) -> None:
        """Reserve room for dots and symbols. A leader that crossed one would seem to point at it."""
        self.keep_clear(boxes)
        self._signs = np.vstack([self._signs, np.array(boxes).reshape(-1, 4)])

    def bounds(self) -> Box:
        boxes = np.vstack([self._ground, self._labels])
        return boxes[:, 0].min(), boxes[:, 1].min(), boxes[:, 2].max(), boxes[:, 3].max()

    def first_free(self, choices: list[Label]) -> Label:
        """Put down the first choice that has room or, if none has, the first of all."""
        return self._put(next(filter(self._has_room, choices), choices[0]))

    def with_leaders(self, labels: list[Label]) -> list[tuple[Label, Floats]]:
        """Put each label down near its point, taking them in the order that gives the shortest leaders."""
        turns = list(range(len(labels)))
        orders = [sorted(turns, key=lambda i: (labels[i].x, labels[i].y)), sorted(turns, key=lambda i: labels[i].y)]
        orders += [order[::-1] for order in orders]
        trials = []
        for order in orders if len(labels) <= _MOST_REORDERED else [turns]:
            trial = copy.copy(self)
            placed = {turn: trial._near(labels[turn]) for turn in order}
            lengths = sum(math.dist(*leader.tolist()) ** 2 for _, leader in placed.values())
            trials.append(((trial._crossings, lengths), trial, placed))
        _, best, placed = min(trials, key=lambda each: each[0])
        self._ground, self._labels = best._ground, best._labels
        return [placed[turn] for turn in turns]

    def _near(self, label: Label) -> tuple[Label, Floats]:
        """Put a label down at the nearest free spot. Returns it, and the leader from where it was."""
        point = np.array([label.x, label.y])
        span = float(np.ptp(np.reshape(self.bounds(), (2, 2)), axis=0).min())
        # Steps grow, so that the last ring lies outside even a large floor.
        gaps = np.geomspace(0.8 * label.size, span + 8 * label.size, _MOST_RINGS).tolist()
        is_own = ((self._signs[:, :2] <= point) & (point <= self._signs[:, 2:])).all(axis=1)
        uncrossed, crossing = np.vstack([self._labels, self._signs[~is_own]]), None
        for gap, direction in ((gap, direction) for gap in gaps for direction in _DIRECTIONS):
            moved = label.beyond(point, direction, gap)
            if not self._has_room(moved, margin=0.25 * label.size):
                continue
            leader = np.array([point, point + gap * np.array(direction)])
            trail = list(boxes_along([leader], 0.2 * label.size))
            if not any(_meets(uncrossed, box) for box in trail):
                self.keep_clear(trail)
                return self._put(moved), leader
            crossing = crossing or (moved, leader)
        self._crossings += 1
        moved, leader = crossing or (label.beyond(point, (1, 0), gaps[0]), np.array([point, point]))
        return self._put(moved), leader

    def _has_room(self, label: Label, margin: float = 0) -> bool:
        left, bottom, right, top = box = label.box
        spaced = left - margin, bottom - margin, right + margin, top + margin
        return not (_meets(self._ground, box) or _meets(self._labels, spaced))

    def _put(self, label: Label) -> Label:
        self._labels = np.vstack([self._labels, label.box])
        return label
