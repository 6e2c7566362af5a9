"""Parallel aisles between cross-aisles: the checked geometry, and its lanes.

The aisles are lanes 0 to n - 1 from left to right, with y as position. The cross-aisles follow, with x.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...schemas import Aisle, ErrorCode, Layout
from ...schemas.errors import fault_at, invalid_layout, quoted
from ...schemas.limits import MAX_JUNCTIONS
from ..jit import Floats, Ints
from .lanes import BACKWARD, BOTH_WAYS, DECIMALS, FORWARD, Lanes, Misplaced, Terminal

_WAYS = {None: BOTH_WAYS, "to_back": FORWARD, "to_front": BACKWARD}


def check_names_differ(field: str, names: list[str]) -> None:
    seen: set[str] = set()
    for index, name in enumerate(names):
        if name in seen:
            raise invalid_layout(f"{field}[{index}].name", f"the name {quoted(name)} is used twice")
        seen.add(name)


@dataclass(frozen=True)
class Grid:
    names: list[str]
    x: Floats
    cross: Floats
    back: Floats  # By aisle: the y at which it ends.
    walk: Floats  # By cross-aisle and aisle: the walk from the first aisle.
    way: Ints
    rectangular: bool  # Equal aisles, and equal walks along every cross-aisle.
    as_drawn: bool  # Besides that, every walk is as long as it is drawn.

    @property
    def plain(self) -> bool:
        return self.as_drawn and not self.way.any()

    def lanes(self) -> Lanes:
        aisles, rows = len(self.x), len(self.cross)
        y = np.tile(self.cross, (aisles, 1))
        y[:, -1] = self.back
        junction = np.arange(aisles * rows).reshape(aisles, rows)
        return Lanes(
            first=np.cumsum([0] + [rows] * aisles + [aisles] * rows),
            way=np.append(self.way, np.zeros(rows, np.int64)),
            position=np.append(y, np.tile(self.x, rows)),
            junction=np.append(junction, junction.T),
            onward=np.append(np.diff(y, append=np.inf), np.diff(self.walk, append=np.inf)),
            xy=np.column_stack([np.repeat(self.x, rows), y.ravel()]),
        )

    def row_at(self, x: float, y: float) -> int:
        """The cross-aisle on which a point lies."""
        rows = [*self.cross[:-1].tolist(), float(np.interp(x, self.x, self.back))]
        for row, level in enumerate(rows):
            if abs(level - y) <= 1e-6:
                return row
        levels = ", ".join(f"{level:.10g}" for level in rows)
        raise Misplaced(f"y = {y:.10g} is not on a cross-aisle; at x = {x:.10g} they lie at y = {levels}")

    def terminal(self, x: float, y: float, offset: float) -> Terminal:
        """A point in an aisle, or on a cross-aisle between or beside the aisles."""
        aisle = min(int(np.searchsorted(self.x, x)), len(self.x) - 1)
        beside = abs(x - float(self.x[aisle]))
        if beside == 0 and self.cross[0] <= y <= self.back[aisle]:
            return Terminal(aisle, y, offset, x, y)
        row = self.row_at(x, y)
        if beside and self.x[0] < x < self.x[-1]:
            return Terminal(len(self.x) + row, x, offset, x, y)
        level = float(self.back[aisle] if row == len(self.cross) - 1 else self.cross[row])
        return Terminal(aisle, level, offset + beside, x, level)


def grid_of(layout: Layout) -> Grid:
    _check(layout)
    aisles = sorted(layout.aisles, key=lambda aisle: aisle.x)
    x = np.array([aisle.x for aisle in aisles])
    cross = np.array(layout.cross_aisles)
    back = np.array([round(cross[0] + a.length, DECIMALS) if a.length else cross[-1] for a in aisles])
    if back.min() <= cross[0]:
        raise invalid_layout("aisles", "an aisle's `length` is too small to tell from zero")
    cross[-1] = back.max()

    straight = np.diff(x)
    front_steps = _steps([aisle.front_to_next for aisle in aisles], straight)
    back_steps = _steps([aisle.back_to_next for aisle in aisles], np.hypot(straight, np.diff(back)))
    walk = np.zeros((len(cross), len(x)))
    walk[:-1, 1:], walk[-1, 1:] = np.cumsum(front_steps), np.cumsum(back_steps)

    way = np.array([_WAYS[aisle.one_way] for aisle in aisles])
    rectangular = bool(back.min() == back.max() and _same(front_steps, back_steps))
    as_drawn = rectangular and _same(front_steps, straight)
    return Grid([aisle.name for aisle in aisles], x, cross, back, walk, way, rectangular, as_drawn)


def _steps(given: list[float | None], straight: Floats) -> Floats:
    return np.array([step or line for step, line in zip(given, straight, strict=False)], np.float64)


def _same(these: Floats, those: Floats) -> bool:
    return bool((abs(these - those) <= 1e-11 * those).all())


def _check(layout: Layout) -> None:
    if not layout.aisles:
        raise invalid_layout("aisles", "a layout needs `aisles`, or `junctions` and `passages`")
    if len(layout.cross_aisles) < 2:
        raise invalid_layout("cross_aisles", "a layout needs a front and a back cross-aisle")
    if any(front >= back for front, back in pairwise(layout.cross_aisles)):
        raise invalid_layout("cross_aisles", "each y must be larger than the one before it")
    if len(layout.aisles) * len(layout.cross_aisles) > MAX_JUNCTIONS:
        raise fault_at(
            "layout.cross_aisles", ErrorCode.TOO_LARGE, f"aisles times cross-aisles may be at most {MAX_JUNCTIONS:,}"
        )
    check_names_differ("aisles", [aisle.name for aisle in layout.aisles])
    at_x: dict[float, Aisle] = {}
    for index, aisle in enumerate(layout.aisles):
        for field in ("length", "front_to_next", "back_to_next") if len(layout.cross_aisles) > 2 else ():
            if getattr(aisle, field) is not None:
                cause = "this is for a single block; describe an irregular floor with junctions and passages"
                raise invalid_layout(f"aisles[{index}].{field}", cause)
        if (other := at_x.setdefault(aisle.x, aisle)) is not aisle:
            cause = f"aisles {quoted(other.name)} and {quoted(aisle.name)} both lie at x = {aisle.x:.10g}"
            raise invalid_layout(f"aisles[{index}].x", cause)
