"""A table of bins with their coordinates."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from ...schemas.errors import quoted
from ...schemas.limits import MAX_LOCATIONS, MAX_NAME_LENGTH, MAX_NUMBER
from ..causes import cause_of, summed
from ..tables.columns import candidates, headers
from ..tables.headers import plain
from ..tables.non_picks import has_total
from ..tables.numbers import number_reader
from ..tables.sheets import Row, Sheet, cleaned
from ..terminal import InputError, counted, note

_NUMBER = r"\s*([-+]?\d+(?:\.\d*)?)\s*"
_COORDINATES = re.compile(rf"[(\[]?{_NUMBER}[,;]{_NUMBER}(?:[,;]{_NUMBER})?[)\]]?")


@dataclass
class Bins:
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


def has_coordinates(sheet: Sheet) -> bool:
    return bool(candidates(sheet, "x") and candidates(sheet, "y")) or _in_one_cell(sheet) is not None


def _in_one_cell(sheet: Sheet) -> int | None:
    found = (i for i in candidates(sheet, "coordinates") if _COORDINATES.fullmatch(next(filter(None, sheet.column(i)))))
    return next(found, None)


def _point_reader(sheet: Sheet) -> Callable[[Row], tuple[float, float, float]]:
    if not (candidates(sheet, "x") and candidates(sheet, "y")):
        column = _in_one_cell(sheet) or 0

        def from_one_cell(row: Row) -> tuple[float, float, float]:
            match = _COORDINATES.fullmatch(cleaned(row[column]))
            if not match or max(abs(float(each or 0)) for each in match.groups()) > MAX_NUMBER:
                raise ValueError(f"{quoted(row[column])} is not an x and a y")
            return float(match[1]), float(match[2]), float(match[3] or 0)

        return from_one_cell
    x, y, *z = [found[0] for axis in "xyz" if (found := candidates(sheet, axis))]
    read_x, read_y, *read_z = (number_reader(sheet, column) for column in (x, y, *z))

    def from_columns(row: Row) -> tuple[float, float, float]:
        try:
            height = read_z[0](cleaned(row[z[0]])) if z else 0.0
        except ValueError:
            height = math.nan  # Levels may be letters.
        return read_x(cleaned(row[x])), read_y(cleaned(row[y])), height

    return from_columns


def bins_of(sheet: Sheet, strict: bool) -> Bins:
    """If `strict`, a bad row is an error. Otherwise it is left out, with a note."""
    named = [i for i, header in enumerate(sheet.header) if plain(header) in ("code", "name", "id", "label")]
    possible = candidates(sheet, "location") + named
    if not possible:
        raise InputError(
            f"{sheet.path}: no column has a usual name for a location, such as Bin. It has {headers(sheet)}."
        )
    # "Location Code" may be the building, and "Bin Code" the place.
    column = max(possible, key=lambda index: len(set(sheet.column(index))))
    point_of, bins, faults = _point_reader(sheet), Bins(sheet.path), []
    extras = [
        (own, found[0])
        for own, role in ((bins.aisles, "aisle"), (bins.zones, "zone"))
        if (found := candidates(sheet, role))
    ]
    seen: dict[str, tuple[float, float]] = {}
    for number, row in sheet.rows.items():
        code = str(cleaned(row[column]))
        try:
            if number in sheet.broken or not 0 < len(code) <= MAX_NAME_LENGTH:
                raise ValueError(sheet.broken.get(number) or f"the location is {'too long' if code else 'blank'}")
            x, y, z = point_of(row)
            if seen.get(code, (x, y)) != (x, y):
                raise ValueError(f"location {quoted(code)} is listed before, at another place")
        except ValueError as error:
            if strict:
                raise InputError(f"{sheet.place(number)}: {error}") from None
            faults.append((cause_of(str(error)), f"row {number}: {error}"))
            continue
        if code not in seen and not (code.isalpha() and has_total((code,))):
            seen[code] = x, y
            bins.codes.append(code)
            bins.rows.append(number)
            bins.points.append((x, y, z))
            for values, index in extras:
                values.append(cleaned(row[index]))
    if not 0 < len(seen) <= MAX_LOCATIONS:
        raise InputError(
            f"{sheet.path}: it has {len(seen):,} bins with coordinates; from 1 to {MAX_LOCATIONS:,} are needed"
        )
    if faults:
        bins.left_out = len(faults)
        note(f"Left out {counted(len(faults), 'row')} of {sheet.path.name}:")
        for line in summed(faults):
            note(line)
    return bins
