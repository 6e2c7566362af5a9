"""How a file would be read, as each kind of table."""

import contextlib
import functools
from collections.abc import Callable, Collection, Iterator
from typing import TYPE_CHECKING, NamedTuple

from ..files.bins.coordinates import has_coordinates
from ..files.bins.roles import BINS
from ..files.cells.codes import CodeReader
from ..files.column_choices import LINES
from ..files.crew.entries import match_crew, sheet_of_crew
from ..files.crew.roles import CREW
from ..files.floors.importing.form import has_aisles_and_bays
from ..files.headers.matching import Matching, check_roles, match_columns
from ..files.headers.roles import Columns, TableKind
from ..files.lines.columns import IsPlaced
from ..files.lines.reading import matched, sheet_of_lines
from ..files.lines.roles import line_roles
from ..files.notes import InputError, Note, Notes
from ..files.settings import JobName, Settings
from ..files.sheets.reading import read_sheet
from ..files.sheets.sheet import Sheet
from ..files.source import Source
from ..files.stock.roles import STOCK
from .applying import site_layout

if TYPE_CHECKING:
    from ..solver.facade import LocationIndex


class TableReading(NamedTuple):
    """How a file would be read as one kind of table."""

    matching: Matching
    fault: Note | None  # Why the table cannot be used as it is matched.


def readings(
    source: Source,
    settings: Settings,
    notes: Notes,
    names: Collection[str],
    places: "LocationIndex | None",
    job: JobName = "plan",
) -> Iterator[TableReading]:
    """Read the file as each of these kinds of table. Stock and a crew come from their own files, if there are any."""
    kinds = [kind for kind in (line_roles(settings), STOCK, BINS, CREW) if kind.name in names]
    for kind in kinds:
        check_roles(kind, settings.chosen(kind.name))
    codes = CodeReader(places) if places else None
    for kind in kinds:
        on_layout = codes.is_placed if codes and kind is not BINS else None  # Bins are read to make a layout.
        if kind.name == LINES:
            sheet = sheet_of_lines(source, settings, notes, places)
            match = functools.partial(_as_lines, sheet, settings, job, codes)
        elif kind is CREW:
            sheet = sheet_of_crew(settings.crew or source, settings, notes, None if settings.crew else settings.sheet)
            match = functools.partial(match_crew, sheet, settings.chosen(kind.name))
        elif kind is BINS:
            from ..files.floors.importing.reading import match_bins  # It loads NumPy.

            sheet = _sheet(kind, source, settings, notes)
            match = functools.partial(match_bins, sheet, settings.chosen(kind.name))
        else:
            sheet = _sheet(kind, source, settings, notes)
            match = functools.partial(match_columns, sheet, kind, settings.chosen(kind.name), on_layout)
        matching, fault = _as_far_as_it_goes(match, sheet, kind, settings, on_layout)
        if kind is BINS and not fault:
            fault = _fault_of_bins(sheet, matching.columns)
        yield TableReading(matching, fault)


def places_of(settings: Settings, notes: Notes) -> "LocationIndex | None":
    """Return the index that finds location codes on the settings' floor, or None if they have none."""
    if (layout := site_layout(settings, notes)) is None:
        return None
    from ..solver import prepare
    from ..solver.facade import locations_of

    return locations_of(prepare(layout))


def _sheet(kind: TableKind, source: Source, settings: Settings, notes: Notes) -> Sheet:
    score = kind.header_score(list(settings.chosen(kind.name).values()))
    if kind is STOCK and settings.stock:
        return read_sheet(settings.stock, notes, score, settings.encoding, settings.stock_sheet)
    return read_sheet(source, notes, score, settings.encoding, settings.sheet)


def _as_lines(sheet: Sheet, settings: Settings, job: JobName, codes: CodeReader | None) -> Matching:
    if settings.stock and not codes:
        raise InputError("", "with {stock}, the lines are matched against its bins; give {layout} too")
    return matched(sheet, settings, codes, job)[0].matching


def _fault_of_bins(sheet: Sheet, found: Columns) -> Note | None:
    if "location" in found and (has_coordinates(found) or has_aisles_and_bays(sheet, found)):
        return None
    return InputError("bins need a location with x and y, or with aisle and bay.").note


def _as_far_as_it_goes(
    match: Callable[[], Matching], sheet: Sheet, kind: TableKind, settings: Settings, is_placed: IsPlaced
) -> tuple[Matching, Note | None]:
    """Match columns to roles. If that fails, return the likeliest columns and the reason."""
    try:
        return match(), None
    except InputError as error:
        lenient = kind.changed(*(role.name for role in kind.roles), required=False, asks=False)
        with contextlib.suppress(InputError):
            return match_columns(sheet, lenient, settings.chosen(kind.name), is_placed), error.note
        return match_columns(sheet, lenient, {}), error.note
