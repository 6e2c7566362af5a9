"""Telling a table of bins from a grid, and reading either."""

import csv
import io
from pathlib import Path

from ....schemas.errors import quoted
from ...bins.coordinates import has_coordinates
from ...bins.roles import BINS
from ...column_choices import LINES, NO_COLUMN
from ...headers.matching import Chosen, Matching, headers, match_columns, tell
from ...headers.roles import Columns
from ...notes import InputError, Notes
from ...settings import Settings
from ...sheets.reading import read_sheet
from ...sheets.sheet import Sheet
from ...sheets.workbooks import WORKBOOK_MARKS, load_workbook, texts
from ...source import Source
from ...text import decoded
from .form import has_aisles_and_bays
from .height import axis_that_z_stands_for


def read_bin_table(source: Source, settings: Settings, notes: Notes) -> Matching:
    """Read a table that has coordinates, or else aisles and bays."""
    for each in settings.column:
        if each.table != BINS.name and not each.is_standing:
            raise InputError(f"{quoted(each.table)} is another table than one of bins", setting="column")
    path, chosen, standing = source.path, settings.chosen(BINS.name), settings.chosen(LINES)
    sheet = read_sheet(source, notes, BINS.header_score(list(chosen.values())), settings.encoding, settings.sheet)
    if not sheet.rows:
        raise InputError(f"{path}: there are no rows below the header", file=path.name)
    # With no prefix, a role in the settings may be meant for order lines, so it counts only if its header is here.
    fitting = {role.name: standing[role.name] for role in BINS.roles if standing.get(role.name) in sheet.header}
    matching = match_bins(sheet, fitting | chosen)
    columns = matching.columns
    if has_coordinates(columns) and "location" not in columns:
        cause = f"{path}: no column has a usual name for a location. It has {headers(sheet)}."
        raise InputError(cause, "Name the column with {column:location=HEADER}.", file=path.name, role="bins.location")
    # One coordinate means that the other was missed, and a form would hide that.
    is_a_list = "location" in columns and not {"x", "y"} & columns.keys()
    if not (has_coordinates(columns) or (is_a_list and has_aisles_and_bays(sheet, columns))):
        missing = " or ".join(axis for axis in "xy" if axis not in columns)
        raise InputError(
            f"{path}: no column has both a usual name for {missing} and numbers. It has {headers(sheet)}.",
            "A table of bins needs a location with x and y, or with aisle and bay: name them as in {column:x=HEADER}. "
            "For a grid of cells, give their size with {cell}.",
            file=path.name,
        )
    tell(matching)
    return matching


def match_bins(sheet: Sheet, chosen: Chosen) -> Matching:
    """Give the columns their roles. Coordinates that are all 0 are not read, and z may stand in for x or y."""
    matching = match_columns(sheet, BINS, chosen)
    axis = None if has_coordinates(matching.columns) else axis_that_z_stands_for(matching)
    if axis and not {axis, "z"} & chosen.keys():
        z = sheet.header[matching.columns["z"]]
        text = f"There is no {axis}, so {quoted(z)} is read as the floor's {axis}, and not as the height."
        remedy = "If another column has it, give {column:{key}=HEADER}."
        sheet.warn("height_exchanged", text, remedy, role=BINS.key(axis), key=BINS.key(axis))
        matching = match_columns(sheet, BINS, {**chosen, axis: z})
    if _are_all_zero(sheet, matching.columns):
        sheet.note("zero_coordinates", f"{sheet.path.name}: x and y are 0 in every row, so they are not read.")
        return match_columns(sheet, BINS, {**chosen, "x": NO_COLUMN, "y": NO_COLUMN})
    return matching


def _are_all_zero(sheet: Sheet, columns: Columns) -> bool:
    """Whether x and y are 0 in every row. Systems export zeros for coordinates that no one has entered."""
    return all(axis in columns and not any(cell.strip("0.,") for cell in sheet.column(columns[axis])) for axis in "xy")


def read_grid(source: Source, settings: Settings, notes: Notes) -> list[list[str]]:
    """Read every cell of a grid, blank ones too."""
    path = source.path
    if source.read(notes).startswith(WORKBOOK_MARKS):
        return _from_workbook(path, source.content, settings.sheet, notes)
    text = decoded(source, notes, settings.encoding)
    if text[:4].lower() == "sep=" and text[4:]:
        delimiter, text = text[4], text.partition("\n")[2]
    else:
        delimiter = max(",;\t|", key=text.count)
    try:
        rows = list(csv.reader(io.StringIO(text.strip("\r\n"), newline=""), delimiter=delimiter))
    except (csv.Error, ValueError) as error:
        raise InputError(f"{path}: {error}", file=path.name) from None
    return rows or [[]]


def _from_workbook(path: Path, content: bytes, sheet_name: str | None, notes: Notes) -> list[list[str]]:
    sheets, too_large = load_workbook(path, content, sheet_name)
    if not sheets:
        raise InputError(f"{path}: {too_large[0]}", file=path.name)
    name = max(sheets, key=lambda each: sum(cell != "" for row in sheets[each][0] for cell in row))
    if len(sheets) > 1:
        text = f"{path.name}: read the fullest sheet, {quoted(name)}."
        notes.add("sheet_chosen", text, "Choose another with {sheet}.", file=path.name, chosen=name)
    cells, merged = sheets[name]
    rows = [texts(row) for row in cells] or [[]]
    for (top, left), (bottom, right) in merged:
        if top < len(rows) and left < len(rows[top]) and bottom < len(rows) + 100 and right < len(rows[top]) + 100:
            rows += [[] for _ in range(bottom + 1 - len(rows))]
            for row in rows[top : bottom + 1]:
                row += [""] * (right + 1 - len(row))
                row[left : right + 1] = [rows[top][left]] * (right + 1 - left)
    return rows
