"""The orders in which pickers walk today, to compare with.

A rule fixes the order of the picks within each rank. Between two picks the picker is credited with the shortest way,
so a saving against a rule is never overstated.
"""

from typing import NamedTuple

import numpy as np

from ..effort import Effort
from ..floors import walks
from ..floors.floor import Floor
from ..floors.grid import Grid
from ..jit import Flags, Floats, Ints
from ..wave import Tours, Wave
from .interface import Engine, unfit

RULES = ("as_listed", "s_shape", "return", "midpoint", "largest_gap")


class _Sorted(NamedTuple):
    """The picks by list, aisle and depth, as seen from the corner nearest the start."""

    number: Ints
    owner: Ints
    across: Floats  # Zero at the start.
    depth: Floats
    aisle_length: Floats
    visit: Ints  # Counts the aisles visited, through the whole wave.
    opens_visit: Flags


class RuleOfThumb(Engine):
    """Orders picks by the rule that is its name, one of `RULES`."""

    def fits(self, floor: Floor, wave: Wave) -> Flags | bool:
        return self.name == "as_listed" or floor.grid is not None

    def seconds(self, floor: Floor, wave: Wave) -> Floats:
        return np.zeros(len(wave))  # Measuring the walks is all that takes time, and that has its own forecast.

    def route(self, floor: Floor, wave: Wave, effort: Effort) -> Tours:
        tours = Tours.empty(wave, self.name, optimal=False)
        if self.name != "as_listed" and len(wave.lane):
            assert floor.grid is not None
            tours.order[:] = _order(_sorted(floor.grid, wave), wave, self.name)
        tours.order[:] = wave.by_rank(tours.order)
        tours.length[:] = walks.lengths(floor, wave, tours.order, effort)
        if not np.isfinite(tours.length).all():
            raise unfit(f"the one-way aisles do not allow the order of `{self.name}`")
        return tours


def _sorted(grid: Grid, wave: Wave) -> _Sorted:
    owner = wave.list_of_pick()
    x, y = wave.start["x"][owner], wave.start["y"][owner]
    front, back = grid.cross[0], grid.back[wave.lane]
    across = np.where(2 * x > grid.x[0] + grid.x[-1], -1, 1) * (grid.x[wave.lane] - x)
    from_back = 2 * y > front + np.interp(x, grid.x, grid.back)
    depth = np.where(from_back, back - wave.position, wave.position - front)
    number = np.lexsort((depth, across, owner))
    opens = np.append(True, (np.diff(owner) != 0) | (np.diff(across[number]) != 0))
    return _Sorted(number, owner, across[number], depth[number], (back - front)[number], opens.cumsum() - 1, opens)


def _order(picks: _Sorted, wave: Wave, rule: str) -> Ints:
    if rule == "return":
        return picks.number
    first_visit = picks.visit[wave.first[picks.owner]]
    if rule == "s_shape":
        downwards = (picks.visit - first_visit) % 2 == 1
        return picks.number[np.lexsort((np.where(downwards, -picks.depth, picks.depth), picks.visit))]

    # Up the first aisle, along the back, down the last aisle, and home along the front.
    far = picks.depth > picks.aisle_length / 2 if rule == "midpoint" else _past_largest_gap(picks)
    is_first = picks.visit == first_visit
    is_last = picks.visit == picks.visit[wave.first[picks.owner + 1] - 1]
    along_back = (far | is_last) & ~is_first
    phase = np.select([is_first, along_back, picks.across < 0], [1, 2, 0], default=3)
    visit, depth = (
        np.where(along_back, picks.visit, -picks.visit),
        np.where(along_back, -picks.depth, picks.depth),
    )
    return picks.number[np.lexsort((depth, visit, phase, picks.owner))]


def _past_largest_gap(picks: _Sorted) -> Flags:
    opens = np.flatnonzero(picks.opens_visit)
    closes = np.append(opens[1:], len(picks.depth)) - 1
    gap = np.where(picks.opens_visit, picks.depth, np.diff(picks.depth, prepend=0))
    widest = np.maximum(np.maximum.reduceat(gap, opens), (picks.aisle_length - picks.depth)[closes])
    beyond = np.minimum.reduceat(np.where(gap == widest[picks.visit], picks.depth, np.inf), opens)
    return picks.depth >= beyond[picks.visit]
