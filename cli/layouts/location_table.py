"""A layout's locations from a CSV or Excel file."""

import re
from pathlib import Path

from ...schemas import Bays, Layout, Location
from ...schemas.errors import quoted
from ...schemas.limits import MAX_LOCATIONS
from ...schemas.names import label
from ..tables.columns import candidates
from ..tables.files import read_sheet
from ..tables.headers import header_score, plain
from ..tables.numbers import number_reader
from ..tables.sheets import Sheet, cleaned
from ..terminal import InputError
from .bins import bins_of, has_coordinates

_HEADERS = {
    "location": ["code", "name"],
    "aisle": ["aisle", "aisleno", "aislenumber"],
    "y": ["y", "depth", "position"],
    "bay": ["bay", "bayno", "baynumber"],
}


def read_location_table(path: Path, layout: Layout, bays: list[Bays] | None) -> dict[str, Location]:
    """A floor with holes in it would route wrongly, so any bad row here is an error."""
    sheet = read_sheet(path, path.read_bytes(), header_score([name for names in _HEADERS.values() for name in names]))
    if not sheet.rows:
        raise InputError(f"{path}: there are no rows below the header")
    if len(sheet.rows) > MAX_LOCATIONS:
        raise InputError(f"{path}: {len(sheet.rows):,} locations; the limit is {MAX_LOCATIONS:,}")
    if not candidates(sheet, "aisle") and has_coordinates(sheet):
        from .nearest import at_nearest_aisles

        return at_nearest_aisles(bins_of(sheet, strict=True), layout, bays)
    columns = _columns(sheet, by_bay=bays is not None)
    read_y = number_reader(sheet, columns["y"]) if "y" in columns else None
    names = [aisle.name for aisle in layout.aisles] + [passage.name for passage in layout.passages]
    aisles = {label(name): name for name in names} | {name: name for name in names}
    y_of_bay: dict[str, dict[str, float]] = {}
    for each in bays or ():
        by_label = {label(bay): y for bay, y in each.y.items()}
        y_of_bay |= dict.fromkeys(each.aisles, by_label)

    def location(code: str, aisle: str, along: str) -> Location:
        if not code or re.fullmatch(r"(19|20)\d\d-\d\d-\d\d", code):
            raise ValueError(f"the location is {'a date; save the column as text' if code else 'blank'}")
        name = aisles.get(aisle) or aisles.get(label(aisle))
        if name is None:
            raise ValueError(f"the layout has no aisle {quoted(aisle)}")
        y = read_y(along) if read_y else y_of_bay.get(name, {}).get(label(along))
        if y is None:
            raise ValueError(f"aisle {quoted(name)} has no bay {quoted(along)}")
        return Location(name, y)

    locations: dict[str, Location] = {}
    for number, row in sheet.rows.items():
        try:
            if number in sheet.broken:
                raise ValueError(sheet.broken[number])
            code, aisle, along = (cleaned(row[index]) for index in columns.values())
            place = location(code, aisle, along)
            if locations.setdefault(str(code), place) != place:
                raise ValueError(f"location {quoted(code)} is listed before, at another place")
        except ValueError as error:
            raise InputError(f"{sheet.place(number)}: {error}") from None
    return locations


def _columns(sheet: Sheet, by_bay: bool) -> dict[str, int]:
    headers = [plain(header) for header in sheet.header]
    found = {
        role: next((headers.index(name) for name in names if name in headers), -1) for role, names in _HEADERS.items()
    }
    for role in ("location", "aisle"):
        found[role] = next(iter(candidates(sheet, role)), found[role])
    columns = {role: found[role] for role in ("location", "aisle", "bay" if by_bay and found["y"] < 0 else "y")}
    if min(columns.values()) < 0:
        needed = f"location, aisle and {'bay or y' if by_bay else 'y'}, or location, x and y,"
        raise InputError(
            f"{sheet.path}: the columns {needed} are needed; it has {', '.join(map(quoted, sheet.header))}"
        )
    return columns
