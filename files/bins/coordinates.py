"""A table of bins with their coordinates."""

import functools
import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from ...schemas.errors import quoted
from ...schemas.limits import MAX_LOCATIONS, MAX_NAME_LENGTH, MAX_NUMBER
from ..causes import cause_of, details_by_cause
from ..cells.fill_down import fill_merged
from ..cells.non_picks import has_total, is_page_furniture
from ..cells.numbers import number_reader
from ..headers.roles import Columns
from ..notes import InputError, counted
from ..sheets.sheet import Row, Sheet, cleaned
from .roles import COORDINATES

Place = TypeVar("Place", bound=tuple[Any, ...])

BINS_LEFT_OUT = "bins_left_out"  # The code of the warning.
_ONLY_WORDS = re.compile(r"(?:[^\W\d]|[ :*])+")


@dataclass(frozen=True)
class BinCoordinates:
    """The usable bins of a table. The lists run in step."""

    path: Path
    codes: list[str]
    points: list[tuple[float, float, float]]
    aisles: list[str]  # Empty where the table has no such column, and likewise the zones.
    zones: list[str]
    rows: list[int]  # Each bin's row in the file.

    def described(self, index: int) -> str:
        x, y, _ = self.points[index]
        return f"row {self.rows[index]}, {quoted(self.codes[index])} at ({x:.10g}, {y:.10g})"


def has_coordinates(columns: Columns) -> bool:
    return {"x", "y"} <= columns.keys() or "coordinates" in columns


def _coordinate_reader(sheet: Sheet, column: int) -> Callable[[str], float]:
    """Make a function that reads a cell of this column. Many bins share each coordinate, so it remembers them."""
    read = number_reader(sheet, column)
    return functools.lru_cache(maxsize=2**16, typed=True)(lambda cell: read(cleaned(cell)))


def _point_reader(sheet: Sheet, columns: Columns, axes: str) -> Callable[[Row], tuple[float, float, float]]:
    if "coordinates" in columns:
        column, groups = columns["coordinates"], [1 + "xyz".index(axis) for axis in axes]

        def from_one_cell(row: Row) -> tuple[float, float, float]:
            match = COORDINATES.fullmatch(cleaned(row[column]))
            if not match or max(abs(float(each or 0)) for each in match.groups()) > MAX_NUMBER:
                raise ValueError(f"{quoted(row[column])} is not an x and a y")
            x, y, z = (float(match[group] or 0) for group in groups)
            return x, y, z

        return from_one_cell
    x, y, *z = [columns[axis] for axis in axes if axis in columns]
    read_x, read_y, *read_z = (_coordinate_reader(sheet, column) for column in (x, y, *z))

    def from_columns(row: Row) -> tuple[float, float, float]:
        try:
            height = read_z[0](row[z[0]]) if z else 0.0
        except ValueError:
            height = math.nan  # Levels may be letters.
        return read_x(row[x]), read_y(row[y]), height

    return from_columns


def bins_of(sheet: Sheet, columns: Columns, strict: bool, axes: str = "xyz") -> BinCoordinates:
    """Read the bins. If `strict`, a bad row is an error. Otherwise it is left out, with a warning.

    `axes` are the table's names for the floor's x, the floor's y and the height.
    """
    fill_merged_places(sheet, columns)
    points, rows = places_by_code(sheet, columns, _point_reader(sheet, columns, axes), strict)
    aisles, zones = (
        [cleaned(sheet.rows[number][columns[role]]) for number in rows] if role in columns else []
        for role in ("aisle", "zone")
    )
    return BinCoordinates(sheet.path, list(points), list(points.values()), aisles, zones, rows)


def places_by_code(
    sheet: Sheet, columns: Columns, place_of: Callable[[Row], Place], strict: bool
) -> tuple[dict[str, Place], list[int]]:
    """Read each bin's place and row. A place's first two values fix it."""
    places: dict[str, Place] = {}
    rows, faults, passed_over = [], [], []
    column, kind_of = columns["location"], _is_no_bin(sheet, columns["location"])
    for number, row in sheet.rows.items():
        code, fault = str(cleaned(row[column])), None
        try:
            if number in sheet.broken or not 0 < len(code) <= MAX_NAME_LENGTH:
                raise ValueError(sheet.broken.get(number) or f"the location is {'too long' if code else 'blank'}")
            place = place_of(row)
            if code in places and places[code][:2] != place[:2]:
                raise ValueError(f"location {quoted(code)} is listed before, at another place")
        except ValueError as error:
            fault = str(error)
        if kind := kind_of(row, code, fault):
            passed_over.append((kind, f"row {number}: {kind}"))
        elif fault and strict:
            raise InputError(f"{sheet.place(number)}: {fault}", file=sheet.path.name, row=number)
        elif fault:
            faults.append((cause_of(fault), f"row {number}: {fault}"))
        elif code not in places:
            places[code] = place
            rows.append(number)
    if passed_over:
        text = f"Passed over {counted(len(passed_over), 'row')} of {sheet.path.name} with no bin:"
        sheet.note("rows_with_no_bin", text, details=details_by_cause(passed_over), count=len(passed_over))
    details = details_by_cause(faults)
    if not 0 < len(places) <= MAX_LOCATIONS:
        cause = f"{sheet.path}: it has {len(places):,} usable bins; from 1 to {MAX_LOCATIONS:,} are needed"
        raise InputError(cause, file=sheet.path.name, details=details)
    if faults:
        text = f"Left out {counted(len(faults), 'row')} of {sheet.path.name}:"
        sheet.warn(BINS_LEFT_OUT, text, details=details, count=len(faults))
    return places, rows


def _is_no_bin(sheet: Sheet, column: int) -> Callable[[Row, str, str | None], str | None]:
    """Make a function that says what a row is, if it is no bin. It takes the row, its code, and any fault in it."""
    furniture, header = is_page_furniture(sheet), sheet.header[column]

    def kind(row: Row, code: str, fault: str | None) -> str | None:
        if fault or code == header or _ONLY_WORDS.fullmatch(code):  # "SUM 01" with a place is a bin.
            return "a total" if has_total((code,) if code else row) else furniture(row)
        return None

    return kind


def fill_merged_places(sheet: Sheet, columns: Columns) -> None:
    """Give each row what a merged cell says for several, as for the levels of a bay."""
    fill_merged(sheet, [index for role, index in columns.items() if role != "location"])
