"""From bins to rack rows: where they stand, and which axis they run along."""

import re
from itertools import pairwise

import numpy as np

from .survey import Floats, Ints, X, Y, shared_beginning

_NOISE = 0.25  # Coordinates count as one where they differ by less than this share of a small gap.
_APART = 0.15  # Two full rows are not one where they lie this share of an aisle's gap apart.
UNLIKE = 1.2  # Gaps are of two kinds where one is so many times the other.


def clusters(values: Floats) -> tuple[Floats, Ints]:
    """Merge values that differ only by surveying noise. Returns the positions, and which of them each value has."""
    distinct, of_value = np.unique(values, return_inverse=True)
    gaps = np.diff(distinct)
    if not len(gaps):
        return distinct, of_value
    # Noise makes many gaps, but they add up to little of the way.
    ranked = np.sort(np.minimum(gaps, np.sort(gaps)[max(len(gaps) - 3, len(gaps) // 2)]))
    small = ranked[np.searchsorted(ranked.cumsum(), 0.08 * ranked.sum())]
    cluster = np.append(0, np.cumsum(gaps > _NOISE * small))[of_value]
    return np.bincount(cluster, values) / np.bincount(cluster), cluster


def shared_beginnings(codes: list[str], group: Ints) -> dict[int, str]:
    """What the codes of each group have in common, without half a number."""
    least: dict[int, str] = {}
    most: dict[int, str] = {}
    for code, each in zip(codes, group.tolist(), strict=True):
        least[each], most[each] = min(least.get(each, code), code), max(most.get(each, code), code)
    shared = {each: shared_beginning([least[each], most[each]]) for each in least}
    halved = {each for each, text in shared.items() if most[each][len(text) : len(text) + 1].isdigit()}
    return {each: re.sub(r"(?<=[\W_])\d+$", "", text) if each in halved else text for each, text in shared.items()}


def axis_of_aisles(codes: list[str], lines: list[tuple[Floats, Ints]]) -> int:
    """Guess the axis along which the aisles run.

    Rack rows lie at uneven gaps, and further apart than bays; and the codes along one begin alike.
    """
    gaps = [np.diff(positions) for positions, _ in lines]
    if not all(map(len, gaps)):
        return X if len(gaps[X]) else Y
    alternation = [
        np.median(np.maximum(each[1:] / each[:-1], each[:-1] / each[1:])) if len(each) > 1 else 1 for each in gaps
    ]
    if max(alternation) > 1.4 and min(alternation) < UNLIKE:
        return Y if alternation[X] > alternation[Y] else X
    alike = [np.mean([len(text) for text in shared_beginnings(codes, group).values()]) for _, group in lines]
    # With bays that share little else, a line across the aisles has next to nothing in common.
    if abs(alike[X] - alike[Y]) >= 0.5:
        return Y if alike[X] > alike[Y] else X
    return Y if np.quantile(gaps[X], 0.75) >= np.quantile(gaps[Y], 0.75) else X


def with_double_racks(codes: list[str], values: Floats, merged: tuple[Floats, Ints]) -> tuple[Floats, Ints]:
    """Part the two rows of each double rack, where they lie so close that they were taken for one line.

    That shows where each row is named like the one across the wide gap, or where two full rows lie well apart.
    """
    distinct = np.unique(values)
    if not 1 < len(merged[0]) < len(distinct) <= 2 * len(merged[0]):
        return merged
    row_of_bin = np.searchsorted(distinct, values)
    line_of_row = np.zeros(len(distinct), int)
    line_of_row[row_of_bin] = merged[1]
    gaps, is_wide, sizes = np.diff(distinct), np.diff(line_of_row) > 0, np.bincount(row_of_bin)
    if gaps.min() > _APART * np.median(gaps[is_wide]) and sizes.min() > np.median(sizes) / 2:
        return distinct, row_of_bin
    named = shared_beginnings(codes, row_of_bin)
    alike = [bool(named[one]) and named[one] == named[other] for one, other in pairwise(range(len(distinct)))]
    return (distinct, row_of_bin) if alike == is_wide.tolist() else merged
