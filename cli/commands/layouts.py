"""layout: describing floors, and registering them with the service."""

import contextlib
import math
from importlib.resources import files
from pathlib import Path
from typing import Annotated, Literal

import msgspec
import typer
from typer import Argument, Option

from ...files.notes import InputError, Notes, counted
from ...files.settings import Settings
from ...files.source import Source
from ...schemas import Layout, RequestError
from ...schemas.errors import quoted
from ...schemas.limits import MAX_NUMBER
from ..exports import read_layout
from ..flags import JsonFlag, with_settings
from ..running import connect
from ..terminal import Exit, note, print_table, say, write_line
from .help import Commands

app = Commands("Describe floors, and register them by name.")
Name = Annotated[str, Argument(metavar="NAME", help="The name that requests use.")]
_MOST_NAMED = 12


@app.command()
def init(file: Annotated[Path, Argument(metavar="FILE", help="The file to write.")] = Path("layout.toml")) -> None:
    """Write a short, commented layout to fill in."""
    if file.suffix.lower() != ".toml":
        raise InputError(f"{file}: the commented form is TOML, so the name must end in .toml")
    with file.open("xb") as new:
        new.write((files("pickroute.files.floors") / "template.toml").read_bytes())
    note(f"Wrote {file}. Edit it, then check it with `pickroute layout show {file}`.")


@app.command()
def show(
    file: Annotated[Path, Argument(metavar="FILE", help="A layout file, or a registered name.")] = Path("layout.toml"),
    code: Annotated[list[str] | None, Option(metavar="CODE", help="Mark this location code; may be repeated.")] = None,
    out: Annotated[Path | None, Option(metavar="FILE", help="Draw it in an SVG file too.")] = None,
    as_json: Annotated[bool, Option("--json", help="Print the full form, as requests take it.")] = False,
) -> None:
    """Draw a layout with sample codes, so that mistakes are seen."""
    if out and out.suffix.lower() != ".svg":
        raise InputError(f"--out: {out} must end in .svg")
    if file.suffix or file.exists():
        layout = read_layout(file)
    else:
        with connect() as client:
            layout = client.layout(str(file))
    _draw(layout, code, out, as_json)


def _draw(layout: Layout, codes: list[str] | None, out: Path | None, as_json: bool = False) -> None:
    from ...reports.floors.drawing import floor_svg
    from ...reports.floors.samples import marks_for
    from ...reports.floors.sketch import print_sketch
    from ...solver import prepare
    from ...solver.facade import FloorPlan, cut_off, locations_of

    floor = prepare(layout)
    plan = FloorPlan(floor)
    marks = marks_for(plan, locations_of(floor), codes)
    if as_json:
        write_line(msgspec.json.encode(layout))
    else:
        print_sketch(plan, marks)
    for aisles, fault in zip(cut_off(floor), ("cannot be reached from the depot", "cannot be left again"), strict=True):
        if aisles:
            named = ", ".join(map(quoted, aisles[:_MOST_NAMED])) + (" and more" if len(aisles) > _MOST_NAMED else "")
            note(f"Warning: places in {counted(len(aisles), 'aisle')} {fault}: {named}.")
    if out:
        out.write_text(floor_svg(plan, marks), encoding="utf-8")
        note(f"Wrote {out}")


@app.command("import")
@with_settings("import")
def import_layout(
    settings: Settings,
    notes: Notes,
    file: Annotated[Path, Argument(metavar="FILE", help="A list of bins, or a plan drawn in cells; CSV or Excel.")],
    out: Annotated[Path, Option(metavar="LAYOUT", help="The layout to write, .toml or .json.")] = Path("layout.toml"),
    depot: Annotated[str | None, Option(metavar="X,Y", help="For bins: where walks start and end.")] = None,
    cell: Annotated[float | None, Option(metavar="SIZE", min=1e-6, max=1e6, help="For a plan: a cell's side.")] = None,
    unit: Annotated[str | None, Option(metavar="TEXT", help="The unit of length, such as m.")] = None,
    aisles_along: Annotated[Literal["x", "y"] | None, Option(metavar="AXIS", help="For bins: x or y.")] = None,
    aisles_in: Annotated[
        Literal["wide", "narrow", "none"] | None,
        Option(
            metavar="GAPS",
            help="For bins: the wide or the narrow gaps between rows, or none if bins lie in the aisles.",
        ),
    ] = None,
) -> None:
    """Make a layout from a table of bins, or from a plan drawn in a spreadsheet."""
    from ...files.bins.coordinates import bins_of, has_coordinates
    from ...files.floors.importing.files import read_bin_table, read_plan
    from ...files.floors.importing.form import write_form
    from ...files.floors.importing.from_bins import survey_of_bins
    from ...files.floors.importing.from_plan import survey_of_plan
    from ...files.floors.importing.to_layout import layout_of
    from ...files.floors.importing.units import unit_named
    from ...files.floors.importing.writing import table_beside, write_layout

    if out.suffix.lower() not in (".toml", ".json"):
        raise InputError(f"--out: {out} must end in .toml or .json")
    if out.exists() or table_beside(out).resolve() == file.resolve():
        raise InputError(f"--out: {out} is there already, and may hold corrections. Remove it, or choose another name.")
    if cell is not None and (depot or math.isnan(cell)):
        raise InputError("a plan needs a number as --cell, and has its depot in the cell with @")
    if cell is not None and any(not each.is_standing for each in settings.column):
        raise InputError("--column is for a table of bins, and --cell for a plan")
    if cell is None:
        table, columns = read_bin_table(Source(file), settings, notes)
        if not has_coordinates(columns):
            if depot or aisles_along or aisles_in:
                note("With no coordinates, --depot, --aisles-along and --aisles-in are not used.")
            write_form(out, table, columns, unit)
            raise typer.Exit(Exit.PARTIAL)
        bins = bins_of(table, columns, strict=False)
        bins.unit = unit or unit_named(table.header[columns["x" if "x" in columns else "coordinates"]])
        del table  # It is the largest thing in memory.
        along = {"x": 0, "y": 1, None: None}[aisles_along]
        survey, left_out = survey_of_bins(bins, _point(depot), along, aisles_in), bins.left_out
    else:
        survey, left_out = survey_of_plan(file, read_plan(Source(file), settings, notes), cell), 0
    if survey.depot is None:
        survey.guesses.append("No depot is given, so it is put at the front of the first aisle.")
    layout = layout_of(survey)
    layout.unit = unit
    out.parent.mkdir(parents=True, exist_ok=True)
    try:
        _draw(layout, None, out.with_suffix(".svg"))
    except RequestError as error:
        raise InputError(f"{file}: what was found is no usable layout: {error}") from None
    write_layout(
        out, layout, [f"Imported from {file.name}. Check what was guessed:", *(f"- {each}" for each in survey.guesses)]
    )
    note(f"Wrote {out}, with {counted(len(layout.locations), 'location')}. Check what was guessed:")
    for guess in survey.guesses:
        note(f"  {guess}")
    for warning in survey.warnings:
        note(f"Warning: {warning}")
    raise typer.Exit(Exit.PARTIAL if left_out else Exit.OK)


def _point(text: str | None) -> tuple[float, float] | None:
    if text is None:
        return None
    with contextlib.suppress(ValueError):
        x, y = map(float, text.split(","))
        if abs(x) <= MAX_NUMBER and abs(y) <= MAX_NUMBER:
            return x, y
    raise InputError(f"--depot: {quoted(text)} is not X,Y, such as 12.5,0")


@app.command()
def add(name: Name, file: Annotated[Path, Argument(metavar="FILE", help="The layout.")]) -> None:
    """Register a layout, or replace it. Requests that were accepted before keep the old one."""
    layout = read_layout(file)
    with connect() as client:
        say(f"Registered {quoted(name)}, version {client.register_layout(name, layout)}.")


@app.command("list")
def list_layouts(as_json: JsonFlag = False) -> None:
    """List the registered layouts."""
    with connect() as client:
        versions = client.layouts()
    if as_json:
        for name, version in versions.items():
            write_line(msgspec.json.encode({"name": name, "version": version}))
    else:
        print_table(["Name", "Version"], versions.items(), text_columns=2, widest=300)


@app.command()
def get(name: Name) -> None:
    """Print a registered layout as JSON."""
    with connect() as client:
        write_line(msgspec.json.encode(client.layout(name)))


@app.command()
def remove(name: Name) -> None:
    """Remove a name. Requests that were accepted before are still routed."""
    with connect() as client:
        if not client.remove_layout(name):
            raise InputError(f"no layout is registered as {quoted(name)}")
