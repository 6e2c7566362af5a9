"""A layout's locations from a CSV or Excel file."""

import re
from pathlib import Path

from ...schemas import Bays, Layout, Location
from ...schemas.errors import quoted
from ...schemas.names import label
from ..bins.coordinates import bins_of, fill_merged_places, has_coordinates, places_by_code
from ..bins.roles import BINS, BINS_IN_AISLES
from ..cells.numbers import number_reader
from ..headers.matching import by_header, headers, match_columns
from ..headers.roles import Columns
from ..notes import InputError, Notes
from ..sheets.reading import read_sheet
from ..sheets.sheet import Row, Sheet, cleaned
from ..sheets.writing import unguarded
from ..source import Source

_DATE = re.compile(r"(19|20)\d\d-\d\d-\d\d")
_HEADERS_OF_THE_IMPORT = ("location", "aisle", "y"), ("location", "aisle", "bay")


def read_location_table(path: Path, notes: Notes, layout: Layout, bays: list[Bays] | None) -> dict[str, Location]:
    """Read each location's aisle and y from a table.

    A floor with holes in it would route wrongly, so any bad row here is an error.
    """
    sheet = read_sheet(Source(path), notes, BINS.header_score(["depth"]))
    if not sheet.rows:
        raise InputError(f"{path}: there are no rows below the header", file=path.name)
    columns = _columns(sheet, by_bay=bays is not None)
    return (_by_aisle if "aisle" in columns else _by_coordinates)(sheet, columns, layout, bays)


def _by_coordinates(sheet: Sheet, columns: Columns, layout: Layout, bays: list[Bays] | None) -> dict[str, Location]:
    from .importing.height import other_height
    from .nearest import at_nearest_aisles

    bins = bins_of(sheet, columns, strict=True)
    if (height := other_height(sheet, columns, bins)) and height.is_sure:
        text = f"{sheet.path.name}: the bins are placed by x and y, but {'xy'[height.axis]} seems to be the height."
        sheet.warn("height_in_doubt", text, "If it is, give the height as z.", role="bins.z")
    return at_nearest_aisles(bins, layout, bays, sheet.notes)


def _by_aisle(sheet: Sheet, columns: Columns, layout: Layout, bays: list[Bays] | None) -> dict[str, Location]:
    fill_merged_places(sheet, columns)
    read_y = number_reader(sheet, columns["y"]) if "y" in columns else None
    names = [aisle.name for aisle in layout.aisles] + [passage.name for passage in layout.passages]
    aisles = {label(name): name for name in names} | {name: name for name in names}
    y_of_bay: dict[str, dict[str, float]] = {}
    for each in bays or ():
        by_label = {label(bay): y for bay, y in each.y.items()}
        y_of_bay |= dict.fromkeys(each.aisles, by_label)

    # Only a table that the import wrote has apostrophes that are no part of its text.
    is_ours = sheet.delimiter is not None and sheet.header in _HEADERS_OF_THE_IMPORT
    as_typed = unguarded if is_ours else str
    code_column, aisle_column, along_column = columns.values()

    def place_of(row: Row) -> tuple[str, float]:
        aisle, along = as_typed(cleaned(row[aisle_column])), cleaned(row[along_column])
        if _DATE.fullmatch(cleaned(row[code_column])):
            raise ValueError("the location is a date; save the column as text")
        name = aisles.get(aisle) or aisles.get(label(aisle))
        if name is None:
            raise ValueError(f"the layout has no aisle {quoted(aisle)}")
        y = read_y(along) if read_y else y_of_bay.get(name, {}).get(label(as_typed(along)))
        if y is None:
            raise ValueError(f"aisle {quoted(name)} has no bay {quoted(along)}")
        return name, y

    places, _ = places_by_code(sheet, columns, place_of, strict=True)
    return {as_typed(code): Location(*place) for code, place in places.items()}


def _columns(sheet: Sheet, by_bay: bool) -> Columns:
    """Find the columns that place a bin. With an aisle: just location, aisle and place along it, in that order."""
    kind = BINS_IN_AISLES if by_header(sheet, BINS.role("aisle")) else BINS
    # No setting reaches a layout's own table, so a doubt is told, and the cure is in the table.
    matching = match_columns(sheet, kind.changed(*(role.name for role in kind.roles), asks=False), {})
    columns = matching.columns
    wanted = ("location", "aisle", "bay" if by_bay and "y" not in columns else "y")
    if kind is BINS_IN_AISLES and all(role in columns for role in wanted):
        columns = {role: columns[role] for role in wanted}
    elif not (kind is BINS and "location" in columns and has_coordinates(columns)):
        needed = f"location, aisle and {'bay or y' if by_bay else 'y'}, or location, x and y,"
        raise InputError(
            f"{sheet.path}: the columns {needed} are needed; it has {headers(sheet)}", file=sheet.path.name
        )
    for each in matching.unread:
        for role in ("x", "y", "aisle", "bay"):
            if role in columns and kind.role(role).rank(each.header):
                read = f"the {role} is read from {quoted(sheet.header[columns[role]])}, and not {quoted(each.header)}"
                remedy = "If that is wrong, rename the columns."
                sheet.warn("rival_column", f"{sheet.path.name}: {read}.", remedy, role=f"bins.{role}")
    return columns
