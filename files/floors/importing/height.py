"""Which of three coordinates is the height. Drawing programs and simulators often have y upwards, and not z."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....schemas.errors import quoted
from ...bins.coordinates import BinCoordinates, bins_of
from ...headers.matching import Matching
from ...headers.names import mentions
from ...headers.roles import Columns
from ...notes import Notes
from ...sheets.sheet import Sheet, cleaned
from .code_parts import MOST_LEVELS
from .rack_rows import clusters
from .survey import Floats, X, Y, Z, shared_beginning

_HEIGHT = ("height", "elevation", "hohe", "hoehe", "hauteur", "altura", "altezza", "hoogte", "wysokosc", "高")
_LEVEL = ("level", "lvl", "tier", "ebene", "niveau", "nivel", "livello", "poziom", "层")
_SAMPLE = 20_000


class Height(NamedTuple):
    """The axis that seems to be the height in place of z."""

    axis: int
    is_sure: bool


class _Spread(NamedTuple):
    """How the bins lie along one axis."""

    places: int
    span: float
    wide_gap: float


def upright_bins(sheet: Sheet, columns: Columns) -> BinCoordinates:
    """Read the bins, with z exchanged for an axis that is surely the height. Where that is in doubt, only warn."""
    as_headed = replace(sheet, notes=Notes())
    bins = bins_of(as_headed, columns, strict=False)
    if height := other_height(sheet, columns, bins):
        _warn_of(height, sheet, columns)
    if height and height.is_sure:
        return bins_of(sheet, columns, strict=False, axes="zyx" if height.axis == X else "xzy")
    sheet.notes.extend(as_headed.notes)
    return bins


def _warn_of(height: Height, sheet: Sheet, columns: Columns) -> None:
    axis, in_one_cell = "xy"[height.axis], "coordinates" in columns
    own, z = (name if in_one_cell else sheet.header[columns[name]] for name in (axis, "z"))
    facts = {"role": f"bins.{axis}", "own": own, "z": z}
    if height.is_sure:
        text = f"{quoted(own)} seems to be the height, so {quoted(z)} is read as the floor's {axis}."
        remedy = "If not, give {column:bins.z=none}." if in_one_cell else "If not, give {column:bins.z={z}}."
        sheet.warn("height_exchanged", text, remedy, **facts)
    else:
        text = f"{quoted(z)} is read as the height, but the height may be {quoted(own)}."
        by_setting = f"If it is, give {{column:bins.{axis}={{z}}}} and {{column:bins.z={{own}}}}."
        sheet.warn("height_in_doubt", text, "If it is, put it last." if in_one_cell else by_setting, **facts)


def axis_that_z_stands_for(matching: Matching) -> str | None:
    """In a table with z and only one of x and y, name the missing axis, if z seems to lie on the floor in its place.

    It does not where it seems to be the height, and the missing axis may be under a header that is not known.
    """
    sheet, columns = matching.sheet, matching.columns
    missing = [axis for axis in "xy" if axis not in columns]
    if len(missing) != 1 or "z" not in columns or mentions(sheet.header[columns["z"]], _HEIGHT):
        return None
    places = len(set(sheet.column(columns["z"])))
    for column in matching.unread:
        numbers = {cell for cell in sheet.column(column.index) if cell.lstrip("-")[:1].isdigit()}
        if missing[0] in column.roles or places <= min(len(numbers), MOST_LEVELS):
            return None
    return missing[0] if places > 1 else None


def other_height(sheet: Sheet, columns: Columns, bins: BinCoordinates) -> Height | None:
    """Judge by the headers, by a column of levels, by the codes, and by the shape of the racks, in that order."""
    if not {"z", "coordinates"} & columns.keys():
        return None
    points = np.array(bins.points)
    known = np.flatnonzero(np.isfinite(points[:, Z]))
    if 2 * len(known) <= len(points) or not np.ptp(points[known, Z]):
        return None
    for axis in (Z, Y, X):
        if "xyz"[axis] in columns and mentions(sheet.header[columns["xyz"[axis]]], _HEIGHT):
            return None if axis == Z else Height(axis, True)

    spreads = [_spread(points[known, axis]) for axis in (X, Y, Z)]
    # Shelves lie closer together than the aisles do.
    possible = [axis for axis in (X, Y) if spreads[axis].wide_gap < max(each.wide_gap for each in spreads)]
    if not possible:
        return None
    sample = known[:_SAMPLE].tolist()
    for column in (index for index, header in enumerate(sheet.header) if mentions(header, _LEVEL)):
        levels = np.array([cleaned(sheet.rows[bins.rows[each]][column])[:20] for each in sample])
        for axis in (Z, *possible):
            if column not in columns.values() and _share_explained(points[sample, axis], levels) > 0.9:
                return None if axis == Z else Height(axis, True)

    axis = min(possible, key=lambda each: spreads[each].span)
    own, along_z = spreads[axis], spreads[Z]
    if own.span >= along_z.span:
        return None
    is_much_lower = 2 * own.span <= along_z.span and own.places < along_z.places
    if is_much_lower and along_z.places > MOST_LEVELS:
        return Height(axis, True)
    if own.places == 1:  # One rack row with its levels, or a flat floor.
        return Height(axis, False) if along_z.places >= spreads[1 - axis].places else None
    # A code names the bay before the level.
    by_code = sorted(known.tolist(), key=bins.codes.__getitem__)[:_SAMPLE]
    codes = [bins.codes[each] for each in by_code]
    later = _letters_that_fix(points[by_code, axis], codes) - _letters_that_fix(points[by_code, Z], codes)
    return Height(axis, later > 0) if later > 0 or (later == 0 and is_much_lower) else None


def _spread(values: Floats) -> _Spread:
    places, _ = clusters(values)
    low, high = np.quantile(values, [0.02, 0.98])  # A mistyped coordinate does not count.
    wide_gap = float(np.quantile(np.diff(places), 0.75)) if len(places) > 1 else 0.0
    return _Spread(len(places), float(high - low), round(wide_gap, 6))


def _share_explained(values: Floats, labels: NDArray[np.str_]) -> float:
    """The share of the values' variance that lies between the groups with one label."""
    _, group = np.unique(labels, return_inverse=True)
    means = np.bincount(group, values) / np.bincount(group)
    return float(means[group].var() / values.var()) if np.ptp(values) else 0.0


def _letters_that_fix(values: Floats, codes: list[str]) -> int:
    """How much of a code must be read to know most of this coordinate."""
    texts, lengths = np.array(codes), range(len(shared_beginning(codes)) + 1, max(map(len, codes)) + 1)
    return next((each for each in lengths if _share_explained(values, texts.astype(f"U{each}")) > 0.6), 0)
