"""From bins to rack rows: which axis they run along, and which of them face one aisle."""

import re
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from .survey import X, Y, shared_beginning

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Gaps = Literal["wide", "narrow", "none"]

_NOISE = 0.25  # Coordinates count as one where they differ by less than this share of a small gap.
_UNLIKE = 1.2  # Gaps are of two kinds where one is so many times the other.
_HALL = 2.6  # A gap of so many aisles is open floor, with an aisle along each side of it.


def clusters(values: Floats) -> tuple[Floats, Ints]:
    """The distinct positions but for surveying noise, and which of them each value has."""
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
    """Rack rows lie at uneven gaps, and further apart than bays; and the codes along one begin alike."""
    gaps = [np.diff(positions) for positions, _ in lines]
    if not all(map(len, gaps)):
        return X if len(gaps[X]) else Y
    alternation = [
        np.median(np.maximum(each[1:] / each[:-1], each[:-1] / each[1:])) if len(each) > 1 else 1 for each in gaps
    ]
    if max(alternation) > 1.4 and min(alternation) < _UNLIKE:
        return Y if alternation[X] > alternation[Y] else X
    alike = [np.mean([len(text) for text in shared_beginnings(codes, group).values()]) for _, group in lines]
    # With bays that share little else, a line across the aisles has next to nothing in common.
    if abs(alike[X] - alike[Y]) >= 0.5:
        return Y if alike[X] > alike[Y] else X
    return Y if np.quantile(gaps[X], 0.75) >= np.quantile(gaps[Y], 0.75) else X


@dataclass
class Facing:
    aisles: list[float]  # Their positions across the floor.
    aisle_of_row: list[int]
    width: float  # Of an aisle, clear of the racks.
    guess: str


def facing(rows: Floats, beginnings: list[str], depot: float | None, chosen: Gaps | None) -> Facing:
    """Bins may lie at their rack's middle, so that aisles are the wide gaps; or at its face; or in the aisle."""
    gaps = np.diff(rows)
    narrow = gaps < _UNLIKE * gaps.min(initial=np.inf)
    alternate = len(gaps) > 1 and np.mean(narrow[1:] != narrow[:-1]) >= 0.5
    if alternate:
        options = {"wide": ~narrow, "narrow": narrow}
    else:
        options = {"none": np.zeros(len(gaps), bool), "first": _pairs(narrow, 0), "second": _pairs(narrow, 1)}
    if chosen == "none":
        options = {"none": np.zeros(len(gaps), bool)}
    elif chosen:
        options = {name: each for name, each in options.items() if name == chosen or (not alternate and name != "none")}

    def evidence(name: str) -> float:
        is_aisle = options[name]
        same = np.array([bool(one) and one == other for one, other in pairwise(beginnings)], bool)
        by_codes = float(np.mean(same == is_aisle)) if same.any() and not same.all() else 0.0
        lines = rows if name == "none" else ((rows[:-1] + rows[1:]) / 2)[is_aisle]
        by_depot = depot is not None and len(gaps) > 0 and bool((abs(lines - depot) < 0.1 * gaps.min()).any())
        return by_codes + 0.6 * by_depot

    name = max(options, key=evidence)
    if name == "none":
        width = float(np.median(gaps)) / 2 if len(gaps) else 0.0
        return Facing(
            rows.tolist(), list(range(len(rows))), width, "Each line of bins is taken for an aisle's centre line."
        )
    usual = float(np.median(gaps[options[name]])) if options[name].any() else float(gaps.min(initial=1))
    between = float(np.median(gaps[~options[name]])) if not options[name].all() else usual
    width = usual - between if name == "wide" else usual
    guess = f"Rack rows that lie {usual:.4g} apart face one aisle, and those {between:.4g} apart stand back to back."
    return Facing(
        *_aisles(rows.tolist(), options[name].tolist(), usual),
        width,
        guess if alternate else "Rack rows face one another in pairs.",
    )


def _pairs(narrow: NDArray[np.bool_], skipped: int) -> NDArray[np.bool_]:
    """Every other gap, counted anew after each wide one."""
    is_aisle, count = np.zeros(len(narrow), bool), skipped
    for index, is_narrow in enumerate(narrow.tolist()):
        is_aisle[index] = is_narrow and count % 2 == 0
        count = count + 1 if is_narrow else skipped
    return is_aisle


def _aisles(rows: list[float], is_aisle: list[bool], usual: float) -> tuple[list[float], list[int]]:
    """A row with no partner gets an aisle of its own, on its free side."""
    gaps = [after - before for before, after in pairwise(rows)]
    shared = [flag and gap < _HALL * usual for flag, gap in zip(is_aisle, gaps, strict=True)]
    faces = []
    for index, row in enumerate(rows):
        before, after = (gaps[at] if 0 <= at < len(gaps) else np.inf for at in (index - 1, index))
        if index and shared[index - 1]:
            faces.append((rows[index - 1] + row) / 2)
        elif index < len(gaps) and shared[index]:
            faces.append((row + rows[index + 1]) / 2)
        else:
            faces.append(row + (usual if after > before else -usual) / 2)
    aisles = sorted({*faces, *((a + b) / 2 for (a, b), flag in zip(pairwise(rows), shared, strict=True) if flag)})
    number = {position: index for index, position in enumerate(aisles)}
    return aisles, [number[position] for position in faces]
