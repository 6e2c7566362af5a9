"""The whole import: read a table of bins or a grid, and write the layout that it suggests."""

import contextlib
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from ....schemas import Layout, RequestError
from ....schemas.errors import quoted
from ....schemas.limits import MAX_NUMBER
from ....solver import prepare
from ...bins.coordinates import bins_of, has_coordinates
from ...bins.roles import BINS
from ...headers.roles import Columns
from ...notes import InputError, Notes, counted
from ...settings import Settings
from ...sheets.sheet import Sheet
from ...source import Source
from ..cut_off import warn_of_cut_off
from .facing import Gaps
from .form import form_of
from .from_bins import survey_of_bins
from .from_grid import survey_of_grid
from .height import upright_bins
from .reading import read_bin_table, read_grid
from .survey import Survey
from .to_layout import layout_of
from .writing import check_outputs, write_form, write_layout

_SMALLEST_CELL, _LARGEST_CELL = 1e-6, 1e6
_LONGEST_UNIT = 16


@dataclass(frozen=True)
class ImportChoices:
    """What the user says of the floor. Remedies name these fields as settings."""

    cell: float | None = None  # The side of a grid's cell. Without it, the source is a table of bins.
    depot: str | None = None  # As X,Y.
    unit: str | None = None
    aisles_along: Literal["x", "y"] | None = None
    aisles_in: Gaps | None = None


@dataclass(frozen=True)
class ImportedLayout:
    """What an import wrote. What is probably wrong with it is among the warnings of its `Notes`."""

    layout: Layout | None  # None where only a form to fill in was written.
    found: str  # As in "3 aisles, 4 bays and 24 locations".
    guesses: Notes  # For the user to check.


def import_layout(source: Source, out: Path, how: ImportChoices, settings: Settings, notes: Notes) -> ImportedLayout:
    """Write the layout to `out`. TOML gets a table of locations beside it."""
    _check(out, how, settings)
    source.read(notes)
    check_outputs(out, notes)
    if how.cell is not None:
        survey = survey_of_grid(source.path, read_grid(source, settings, notes), how.cell)
        return _as_a_layout(survey, source.path, out, how.unit, notes)
    matching = read_bin_table(source, settings, notes)
    sheet, columns = matching.sheet, matching.columns
    if not has_coordinates(columns):
        return _as_a_form(sheet, columns, out, how)
    named = settings.chosen(BINS.name).keys() | {each.role for each in matching.read if each.chosen}
    bins = bins_of(sheet, columns, strict=False) if named & {"y", "z"} else upright_bins(sheet, columns)
    unit = how.unit or sheet.header[columns["x" if "x" in columns else "coordinates"]]  # As in "X (mm)".
    del sheet, matching  # The table is the largest thing in memory.
    along = "xy".index(how.aisles_along) if how.aisles_along else None
    survey = survey_of_bins(bins, _point(how.depot), along, how.aisles_in, unit, notes)
    return _as_a_layout(survey, source.path, out, how.unit, notes)


def _check(out: Path, how: ImportChoices, settings: Settings) -> None:
    if out.suffix.lower() not in (".toml", ".json"):
        raise InputError(f"{out} must end in .toml or .json", setting="out")
    if how.unit and (len(how.unit) > _LONGEST_UNIT or not how.unit.isprintable()):
        raise InputError(f"{quoted(how.unit)} is no short name of a unit, such as m", setting="unit")
    if how.cell is None:
        return
    if not _SMALLEST_CELL <= how.cell <= _LARGEST_CELL:
        raise InputError(f"a number from {_SMALLEST_CELL:f} to {_LARGEST_CELL:,.0f} is needed", setting="cell")
    if how.depot:
        raise InputError("a grid has its depot in the cell with @", setting="depot")
    if any(not each.is_standing for each in settings.column):
        raise InputError("", "{column} is for a table of bins, and {cell} for a grid")


def _point(text: str | None) -> tuple[float, float] | None:
    if text is None:
        return None
    with contextlib.suppress(ValueError):
        x, y = map(float, text.split(","))
        if abs(x) <= MAX_NUMBER and abs(y) <= MAX_NUMBER:
            return x, y
    raise InputError(f"{quoted(text)} is not X,Y, such as 12.5,0", setting="depot")


def _as_a_form(sheet: Sheet, columns: Columns, out: Path, how: ImportChoices) -> ImportedLayout:
    if out.suffix.lower() != ".toml":
        raise InputError(f"{sheet.path}: with no coordinates it gives a form,", "so {out} must end in .toml")
    if how.depot or how.aisles_along or how.aisles_in:
        sheet.warn("not_used", "With no coordinates,", "{depot}, {aisles_along} and {aisles_in} are not used.")
    form = form_of(sheet, columns)
    write_form(out, form, how.unit, sheet.path.name, sheet.notes)
    return ImportedLayout(None, form.found, form.guesses)


def _as_a_layout(survey: Survey, origin: Path, out: Path, unit: str | None, notes: Notes) -> ImportedLayout:
    """Make a layout of the survey, check it, and write it."""
    if survey.depot is None:
        survey.guesses.add("assumed_depot", "No depot is given, so it is put at the front of the first aisle.")
    layout = layout_of(survey)
    layout.unit = unit or None
    try:
        warn_of_cut_off(prepare(layout), notes)
    except RequestError as error:
        raise InputError(f"{origin}: what was found is no usable layout: {error}", file=origin.name) from None
    write_layout(out, layout, survey.guesses, origin.name, notes)
    return ImportedLayout(layout, counted(len(layout.locations), "location"), survey.guesses)
