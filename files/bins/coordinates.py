"""A table of bins with their coordinates."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

from ...schemas.errors import quoted
from ...schemas.limits import MAX_LOCATIONS, MAX_NAME_LENGTH, MAX_NUMBER
from ..causes import cause_of, details_by_cause
from ..cells.non_picks import has_total
from ..cells.numbers import number_reader
from ..headers.roles import Columns
from ..notes import InputError, counted
from ..sheets.sheet import Row, Sheet, cleaned
from .roles import COORDINATES

Place = TypeVar("Place", bound=tuple[Any, ...])


@dataclass
class BinCoordinates:
    path: Path
    codes: list[str] = field(default_factory=list)
    points: list[tuple[float, float, float]] = field(default_factory=list)
    aisles: list[str] = field(default_factory=list)  # Where the table has such a column.
    zones: list[str] = field(default_factory=list)
    rows: list[int] = field(default_factory=list)  # Each bin's row in the file.
    unit: str | None = None
    left_out: int = 0

    def described(self, index: int) -> str:
        x, y, _ = self.points[index]
        return f"row {self.rows[index]}, {quoted(self.codes[index])} at ({x:.10g}, {y:.10g})"


def has_coordinates(columns: Columns) -> bool:
    return {"x", "y"} <= columns.keys() or "coordinates" in columns


def _point_reader(sheet: Sheet, columns: Columns) -> Callable[[Row], tuple[float, float, float]]:
    if "coordinates" in columns:
        column = columns["coordinates"]

        def from_one_cell(row: Row) -> tuple[float, float, float]:
            match = COORDINATES.fullmatch(cleaned(row[column]))
            if not match or max(abs(float(each or 0)) for each in match.groups()) > MAX_NUMBER:
                raise ValueError(f"{quoted(row[column])} is not an x and a y")
            return float(match[1]), float(match[2]), float(match[3] or 0)

        return from_one_cell
    x, y, *z = [columns[axis] for axis in "xyz" if axis in columns]
    read_x, read_y, *read_z = (number_reader(sheet, column) for column in (x, y, *z))

    def from_columns(row: Row) -> tuple[float, float, float]:
        try:
            height = read_z[0](cleaned(row[z[0]])) if z else 0.0
        except ValueError:
            height = math.nan  # Levels may be letters.
        return read_x(cleaned(row[x])), read_y(cleaned(row[y])), height

    return from_columns


def bins_of(sheet: Sheet, columns: Columns, strict: bool) -> BinCoordinates:
    """Read the bins. If `strict`, a bad row is an error. Otherwise it is left out, with a warning."""
    points, rows, left_out = places_by_code(sheet, columns["location"], _point_reader(sheet, columns), strict)
    aisles, zones = (
        [cleaned(sheet.rows[number][columns[role]]) for number in rows] if role in columns else []
        for role in ("aisle", "zone")
    )
    return BinCoordinates(sheet.path, list(points), list(points.values()), aisles, zones, rows, left_out=left_out)


def places_by_code(
    sheet: Sheet, column: int, place_of: Callable[[Row], Place], strict: bool
) -> tuple[dict[str, Place], list[int], int]:
    """Read each bin's place and row, and count the rows left out. A place's first two values fix it."""
    places: dict[str, Place] = {}
    rows, faults = [], []
    for number, row in sheet.rows.items():
        code = str(cleaned(row[column]))
        try:
            if number in sheet.broken or not 0 < len(code) <= MAX_NAME_LENGTH:
                raise ValueError(sheet.broken.get(number) or f"the location is {'too long' if code else 'blank'}")
            place = place_of(row)
            if code in places and places[code][:2] != place[:2]:
                raise ValueError(f"location {quoted(code)} is listed before, at another place")
        except ValueError as error:
            if strict:
                raise InputError(f"{sheet.place(number)}: {error}", file=sheet.path.name, row=number) from None
            faults.append((cause_of(str(error)), f"row {number}: {error}"))
            continue
        if code not in places and not (code.isalpha() and has_total((code,))):
            places[code] = place
            rows.append(number)
    details = details_by_cause(faults)
    if not 0 < len(places) <= MAX_LOCATIONS:
        cause = f"{sheet.path}: it has {len(places):,} usable bins; from 1 to {MAX_LOCATIONS:,} are needed"
        raise InputError(cause, file=sheet.path.name, details=details)
    if faults:
        text = f"Left out {counted(len(faults), 'row')} of {sheet.path.name}:"
        sheet.warn("bins_left_out", text, details=details, count=len(faults))
    return places, rows, len(faults)
