"""Which gaps between rack rows are aisles, and which lie inside a double rack."""

import re
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from ...notes import Notes
from .rack_rows import UNLIKE
from .survey import Floats, Mask

Gaps = Literal["wide", "narrow", "none"]

_HALL = 2.6  # A gap of so many aisles is open floor, with an aisle along each side of it.
_NARROWEST = 0.9  # In metres: no one picks in a narrower gap.
_USUAL_AISLE = 1.2  # In metres, for a floor that shows no aisle to measure.
_DEEPEST = 2.15  # A double rack is at most so many times as deep as its aisle is wide.
_MUCH = 1.5  # Gaps clearly differ where one is so many times the other.
_MOSTLY = 0.75
_CHANCE = 0.85  # Codes that agree less with the narrow gaps may do so by chance, as running numbers do.
_WIDEST_GAP = 7.0  # In metres, between neighbouring rack rows.
# Each unit's length in metres, and its spellings. The longest is first.
_UNITS = {
    1.0: "m|met(?:re|er)s?",
    0.3048: "ft|feet|foot",
    0.0254: "in|inch|inches",
    0.01: "cm|centimet(?:re|er)s?",
    0.001: "mm|millimet(?:re|er)s?",
}


@dataclass
class Facing:
    """The aisles found between rack rows, and which aisle each row faces."""

    aisles: list[float]  # Their positions across the floor.
    aisle_of_row: list[int]
    width: float  # Of an aisle, clear of the racks.
    guess: str


def facing(
    rows: Floats, beginnings: list[str], depot: float | None, chosen: Gaps | None, unit: str | None, notes: Notes
) -> Facing:
    """Find the aisles. Bins may lie at their rack's middle, so that aisles are the wide gaps; at its face; or in it."""
    gaps = np.diff(rows)
    if not len(gaps):
        return _on_the_lines(rows)
    metres = _metres_in(unit, float(np.quantile(gaps, _MOSTLY, method="nearest")))
    too_narrow = gaps * metres < _NARROWEST - 1e-6
    if len(gaps) == 1 and too_narrow[0] and chosen in (None, "wide"):
        width = _USUAL_AISLE / metres
        guess = "The two rack rows stand back to back, with an aisle along each."
        return Facing(*_aisles(rows.tolist(), [False], float(gaps[0]) + width), width, guess)
    readings = _readings(gaps, too_narrow, chosen)
    evidence = {name: _evidence(rows, each, beginnings, depot, name) for name, each in readings.items()}
    name = suggested = max(evidence, key=evidence.__getitem__)
    if name == "narrow" and not chosen and not _may_be_aisles(gaps, readings[name], too_narrow):
        name = "wide"
    found = _on_the_lines(rows) if name == "none" else _between_the_lines(rows, readings[name], name)

    tight = gaps[too_narrow & (readings[name] | (name == "none"))]
    if len(tight):
        narrowest = f"{tight.min():.4g} ({tight.min() * metres:.2g} m)"
        text = f"Some aisles have only {narrowest} between their rows of bins, which is too narrow to walk."
        notes.warn("aisles_too_narrow", text, "Check the coordinates, {unit} and {aisles_in}.")
    if name != suggested:
        text = (
            f"The codes or the depot suggest aisles in the gaps of {np.median(gaps[readings[suggested]]):.4g}. "
            "Those seem too narrow, and are taken for double racks."
        )
        notes.warn("narrow_gaps_are_racks", text, "If pickers do walk there, give {aisles_in:narrow}.")
    elif name == "narrow" and not chosen:
        text = f"The aisles are put in the narrow gaps, of {found.width:.4g}, as the codes or the depot suggest."
        notes.warn("narrow_gaps_are_aisles", text, "If racks stand back to back there, give {aisles_in:wide}.")
    return found


def _metres_in(unit: str | None, wide_gap: float) -> float:
    """Find the length of the unit with which a text ends, such as "Metres" or "X (mm)".

    An unknown one is the longest that suits the racks, so that no gap seems narrower than it is.
    """
    words = re.findall(r"[a-z]+", (unit or "").lower())
    named = [metres for metres, spellings in _UNITS.items() if words and re.fullmatch(spellings, words[-1])]
    suitable = [metres for metres in _UNITS if metres * wide_gap <= _WIDEST_GAP]
    return max(named or suitable, default=min(_UNITS))


def _readings(gaps: Floats, too_narrow: Mask, chosen: Gaps | None) -> dict[str, Mask]:
    """The ways to read the gaps, the likeliest first: for each, which gaps are aisles."""
    none = np.zeros(len(gaps), bool)
    if chosen == "none":
        return {"none": none}
    narrow = _narrow_gaps(gaps)
    if _alternation(narrow) >= 0.5:
        readings = {"wide": ~narrow, "narrow": narrow}
        return {chosen: readings[chosen]} if chosen else readings
    # A few double racks among single ones.
    inside = (gaps * _DEEPEST < np.median(gaps)) | (too_narrow & (gaps * _MUCH < gaps.max()))
    if inside.any() and not (inside[1:] & inside[:-1]).any() and chosen != "narrow":
        return {"wide": ~inside}
    return ({} if chosen else {"none": none}) | {"first": _pairs(narrow, 0), "second": _pairs(narrow, 1)}


def _alternation(narrow: Mask) -> float:
    """Return the share of neighbouring gaps in which one is narrow and the other is not."""
    return float(np.mean(narrow[1:] != narrow[:-1])) if len(narrow) > 1 else 0.0


def _narrow_gaps(gaps: Floats) -> Mask:
    """Mark the narrow gaps between rack rows.

    Those are the narrowest, and any much narrower than both neighbours: racks differ in depth and in their flue gap.
    """
    narrowest = gaps < UNLIKE * gaps.min()
    beside = np.minimum(np.append(np.inf, gaps[:-1]), np.append(gaps[1:], np.inf))
    # An outermost gap has one neighbour, and that may be open floor.
    beside[[0, -1]] = np.minimum(beside[[0, -1]], _MUCH * np.quantile(gaps, _MOSTLY) / UNLIKE)
    narrow = narrowest | (gaps * _MUCH < beside)
    return narrow if _alternation(narrowest) >= 0.5 or _alternation(narrow) >= _MOSTLY else narrowest


def _may_be_aisles(gaps: Floats, narrow: Mask, too_narrow: Mask) -> bool:
    return not too_narrow[narrow].any() and bool(np.median(gaps[~narrow]) <= _DEEPEST * np.median(gaps[narrow]))


def _evidence(rows: Floats, is_aisle: Mask, beginnings: list[str], depot: float | None, name: str) -> float:
    """How well a reading agrees with the codes, which begin alike along an aisle, and with the depot."""
    same = np.array([bool(one) and one == other for one, other in pairwise(beginnings)], bool)
    by_codes = float(np.mean(same == is_aisle)) if same.any() and not same.all() else 0.0
    if name == "narrow" and by_codes < _CHANCE:
        by_codes = 0.0
    lines = rows if name == "none" else ((rows[:-1] + rows[1:]) / 2)[is_aisle]
    by_depot = depot is not None and bool((abs(lines - depot) < 0.1 * np.diff(rows).min()).any())
    return by_codes + 0.6 * by_depot


def _on_the_lines(rows: Floats) -> Facing:
    width = float(np.median(np.diff(rows))) / 2 if len(rows) > 1 else 0.0
    guess = "Each line of bins is taken for an aisle's centre line."
    return Facing(rows.tolist(), list(range(len(rows))), width, guess)


def _between_the_lines(rows: Floats, is_aisle: Mask, name: str) -> Facing:
    gaps = np.diff(rows)
    usual = float(np.median(gaps[is_aisle])) if is_aisle.any() else float(gaps.min(initial=1))
    between = float(np.median(gaps[~is_aisle])) if not is_aisle.all() else usual
    guess = f"Rack rows that lie {usual:.4g} apart face one aisle, and those {between:.4g} apart stand back to back."
    return Facing(
        *_aisles(rows.tolist(), is_aisle.tolist(), usual),
        usual - between if name == "wide" else usual,
        guess if name in ("wide", "narrow") else "Rack rows face one another in pairs.",
    )


def _pairs(narrow: Mask, skipped: int) -> Mask:
    """Mark every other gap as an aisle, counting anew after each wide one."""
    is_aisle, count = np.zeros(len(narrow), bool), skipped
    for index, is_narrow in enumerate(narrow.tolist()):
        is_aisle[index] = is_narrow and count % 2 == 0
        count = count + 1 if is_narrow else skipped
    return is_aisle


def _aisles(rows: list[float], is_aisle: list[bool], usual: float) -> tuple[list[float], list[int]]:
    """Return the aisles' positions, and each rack row's aisle.

    A row with no partner gets an aisle of its own, on its free side.
    """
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
