"""A survey from a table of bins with coordinates. Walls are not in such a table, so none is found."""

from bisect import bisect
from dataclasses import dataclass
from itertools import compress, pairwise

import numpy as np

from ....schemas.errors import quoted
from ....schemas.limits import MAX_AISLES, MAX_CROSS_AISLES
from ...bins.coordinates import BinCoordinates
from ...notes import InputError, Notes, counted
from ..nearest import warn_of_bad_fits
from .facing import Gaps, facing
from .rack_rows import axis_of_aisles, clusters, shared_beginnings, with_double_racks
from .strays import STRAY_BAYS, far_outside, out_of_step
from .survey import CentreLine, Floats, Ints, Survey, X, Y, Z

_DECIMALS = 6
_FEW = 0.12  # A line with less than this share of a usual row's places is no rack row.


@dataclass
class _Row:
    """Where a rack row stands along the aisles."""

    places: Floats  # Those at which it stands on the ground.
    low: float = 0  # The cross-aisles at its two ends.
    high: float = 0

    def drop_stray_end(self, position: float, bay: float) -> None:
        """Drop a mistyped bin past the row's end, so that it does not move the cross-aisle there."""
        rest = self.places[self.places != position]
        if len(rest) > 1 and not rest[0] - bay <= position <= rest[-1] + bay:
            self.places = rest

    def is_free_at(self, position: float, clearance: float) -> bool:
        at = bisect(self.places, position)
        return bool((abs(self.places[max(at - 1, 0) : at + 1] - position) > clearance).all())


def survey_of_bins(
    bins: BinCoordinates,
    depot: tuple[float, float] | None,
    along: int | None,
    gaps: Gaps | None,
    unit: str | None,
    notes: Notes,
) -> Survey:
    """Find the rack rows, aisles and cross-aisles that the bins' coordinates suggest."""
    points = np.array(bins.points)
    sound = ~far_outside(points)  # Only these shape the floor.
    codes, names = (list(compress(each, sound.tolist())) for each in (bins.codes, bins.aisles or bins.codes))
    lines = [clusters(points[sound, axis]) for axis in (X, Y)]
    along = axis_of_aisles(codes, lines) if along is None else along
    across = 1 - along
    positions, line_of_sound = with_double_racks(names, points[sound, across], lines[across])
    place, row_of_bin = points[:, along].copy(), np.full(len(points), -1)
    place[sound] = lines[along][0][lines[along][1]].round(_DECIMALS)
    if len(positions) > 4 * MAX_AISLES:
        raise InputError(f"{bins.path}: the bins do not stand in straight rows along x or y", file=bins.path.name)
    rows, row_of_bin[sound], positions = _rows(positions, line_of_sound, place[sound], points[sound, Z])
    steps = np.concatenate([np.diff(row.places) for row in rows])
    bay = float(np.median(steps)) if len(steps) else 0.0

    # The aisles between the rack rows, and the cross-aisles through them.
    named = shared_beginnings(names, row_of_bin[sound])
    beginnings = [named[index] for index in range(len(rows))]
    faces = facing(positions, beginnings, depot and depot[across], gaps, unit, notes)
    bay = bay or faces.width or 1.0
    is_odd = out_of_step(row_of_bin, place, bay)
    for index in np.flatnonzero(is_odd & (row_of_bin >= 0)).tolist():
        rows[row_of_bin[index]].drop_stray_end(place[index], bay)
    aisles = [round(position, _DECIMALS) for position in faces.aisles]
    middles = _middle_cross_aisles(rows, bay, faces.width)
    margin = _margin(rows, bay, faces.width, middles, depot and depot[along])
    levels = _settle_ends(rows, [position for position, _ in middles], margin)
    if len(levels) > MAX_CROSS_AISLES:
        cause = f"the rack rows begin and end at over {MAX_CROSS_AISLES} different places"
        raise InputError(f"{bins.path}: {cause}", file=bins.path.name)
    own_rows: list[list[_Row]] = [[] for _ in aisles]
    for row, aisle in zip(rows, faces.aisle_of_row, strict=True):
        own_rows[aisle].append(row)
    crossing = _crossings(aisles, own_rows, rows, positions, levels, 0.45 * bay)

    found = []
    for position, own in zip(aisles, own_rows, strict=True):
        ends = [end for row in own for end in (row.low, row.high)]
        ends += [level for level, spans in crossing.items() if any(low <= position <= high for low, high in spans)]
        found.append(CentreLine(along, position, min(ends, default=levels[0]), max(ends, default=levels[-1])))
    found += [CentreLine(across, level, low, high) for level, spans in crossing.items() for low, high in spans]

    # Each bin goes to its row's aisle, or else to the nearest.
    at_row = np.array(faces.aisle_of_row)[row_of_bin]
    middle = (np.array(aisles[:-1]) + aisles[1:]) / 2
    line_of_bin = np.where(row_of_bin >= 0, at_row, np.searchsorted(middle, points[:, across]))
    low, high = np.array([line[2:] for line in found])[line_of_bin].T
    y = np.clip(place, low, high)
    away = np.hypot(points[:, across] - np.array(aisles)[line_of_bin], place - y) + 0.05 * bay
    warn_of_bad_fits(bins, away, notes, is_odd)

    guesses, listed = Notes(), ", ".join(f"{level:.6g}" for level in crossing) or "none"
    text = f"{counted(len(rows), 'rack row')} along {'xy'[along]}, with bays of {bay:.4g}."
    guesses.add("rack_rows", text, "If not, give {aisles_along}.")
    guesses.add("aisles", faces.guess, "If not, give {aisles_in}.")
    guesses.add("cross_aisles", f"Cross-aisles at {listed}; the outer ones {margin:.4g} past the last bins.")
    guesses.add("no_walls", "A table shows no walls, one-way aisles or storeys. Add any that the site has.")
    if outer := " and ".join(f"{x:.6g}" for x in aisles if not positions[0] - 1e-5 <= x <= positions[-1] + 1e-5):
        guesses.add("outer_aisles", f"The outermost racks are picked from aisles outside them, at {outer}.")
    crossed = [each for each in np.unique(place) if any(abs(each - at) < bay / 2 for at, _ in middles)]
    if len(inside := np.flatnonzero(np.isin(place, crossed))):
        some = f"{counted(len(inside), 'bin')} such as {quoted(bins.codes[inside[0]])}"
        guesses.add("bins_in_cross_aisle", f"{some} lie in or above a cross-aisle.")
    places = {code: (found[line], at) for code, line, at in zip(bins.codes, line_of_bin, y.tolist(), strict=True)}
    return Survey(found, places, depot, guesses, names=dict(zip(bins.codes, bins.aisles, strict=False)))


def _rows(positions: Floats, row_of_bin: Ints, place: Floats, height: Floats) -> tuple[list[_Row], Ints, Floats]:
    """Pick out the lines of bins that are rack rows. Returns those, each bin's row or else -1, and their positions."""
    order = np.lexsort((height, place, row_of_bin))
    is_lowest = np.append(True, (np.diff(row_of_bin[order]) != 0) | (np.diff(place[order]) != 0))
    lowest = order[is_lowest]
    lines = np.split(lowest, np.flatnonzero(np.diff(row_of_bin[lowest])) + 1)
    usual = np.median(np.repeat([len(line) for line in lines], [len(line) for line in lines]))
    is_row = np.array([len(line) > _FEW * usual and len(line) >= min(2, usual / 2) for line in lines])
    rows = []
    for line in (line for line, kept in zip(lines, is_row, strict=True) if kept):
        # Racks may bridge a cross-aisle, and then have no bin on the ground there.
        places = place[line][~(height[line] > np.median(height[line]))]
        gaps = np.diff(places, prepend=-np.inf, append=np.inf)
        step = np.quantile(gaps[1:-1], 0.5, method="lower") if len(places) > 1 else np.inf
        alone = np.minimum(gaps[:-1], gaps[1:]) > STRAY_BAYS * step
        rows.append(_Row(places[~alone]))
    return rows, np.where(is_row, is_row.cumsum() - 1, -1)[row_of_bin], positions[is_row]


def _middle_cross_aisles(rows: list[_Row], bay: float, width: float) -> list[tuple[float, float]]:
    """Find the cross-aisles between the blocks.

    Returns each one's position, and half the gap between the bins on its sides. A gap in few rows is missing bins.
    """
    least = bay + max(0.3 * width, 0.25 * bay)
    gaps = sorted(
        ((a + b) / 2, (b - a) / 2) for row in rows for a, b in pairwise(row.places.tolist()) if b - a >= least
    )
    groups: list[list[tuple[float, float]]] = []
    for gap in gaps:
        if groups and gap[0] - groups[-1][0][0] < bay:
            groups[-1].append(gap)
        else:
            groups.append([gap])
    middles = []
    for group in groups:
        position, half = np.median(group, axis=0).tolist()
        spanning = [row for row in rows if row.places[0] < position < row.places[-1]]
        free = [row.is_free_at(position, 0.45 * bay) for row in spanning]
        if len(group) >= len(spanning) / 2 or (
            len(group) >= 4 and any(all(free[at : at + 4]) for at in range(len(free) - 3))
        ):
            middles.append((round(position, _DECIMALS), half))
    return middles


def _margin(
    rows: list[_Row], bay: float, width: float, middles: list[tuple[float, float]], depot: float | None
) -> float:
    """Estimate the distance from a row's last bin to the middle of the cross-aisle past it. A depot there fixes it."""
    margin = min([(bay + width) / 2, *(half for _, half in middles)])
    first, last = min(row.places[0] for row in rows), max(row.places[-1] for row in rows)
    beyond = 0 if depot is None else max(first - depot, depot - last)
    return float(beyond if 0.45 * bay < beyond <= 3 * max(margin, bay) else margin)


def _settle_ends(rows: list[_Row], middles: list[float], margin: float) -> list[float]:
    """Give each row the cross-aisles at its ends, and return all. Rows that end nearly alike share one."""
    levels = list(middles)
    for side, sign in (("high", 1), ("low", -1)):
        ends = [(float(row.places[-1 if sign > 0 else 0]), row) for row in rows]
        for end, row in sorted(ends, key=lambda each: -sign * each[0]):
            near = [level for level in levels if 0 < sign * (level - end) <= 2 * margin + 1e-9]
            level = min(near, key=lambda each: abs(each - end), default=round(end + sign * margin, _DECIMALS))
            levels += [] if near else [level]
            setattr(row, side, level)
    return sorted(set(levels))


def _crossings(
    aisles: list[float],
    own_rows: list[list[_Row]],
    rows: list[_Row],
    positions: Floats,
    levels: list[float],
    clearance: float,
) -> dict[float, list[tuple[float, float]]]:
    """Find the walkable spans of each cross-aisle in `levels`: wherever the racks between two aisles leave a way."""
    spans: dict[float, list[tuple[float, float]]] = {}
    for index, (left, right) in enumerate(pairwise(aisles)):
        between = rows[np.searchsorted(positions, left - 1e-5) : np.searchsorted(positions, right + 1e-5)]
        between = between or own_rows[index] + own_rows[index + 1]
        passable = [level for level in levels if all(row.is_free_at(level, clearance) for row in between)]
        # The building need not reach past the shorter row, unless there is no other way.
        inside = [level for level in passable if all(row.low <= level <= row.high for row in between)]
        nearby = [level for level in passable if any(row.low <= level <= row.high for row in between)]
        for level in inside or nearby:
            own = spans.setdefault(level, [])
            own.append((own.pop()[0] if own and own[-1][1] == left else left, right))
    return dict(sorted(spans.items()))
