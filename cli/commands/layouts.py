"""layout: describing floors, and registering them with the service."""

import shutil
from importlib.resources import files
from pathlib import Path
from typing import Annotated, Literal

import msgspec
import typer
from typer import Argument, Option

from ...files.notes import InputError, Notes
from ...files.outputs import ready_to_write, write_text
from ...files.settings import Settings
from ...files.source import Source
from ...schemas import Layout
from ...schemas.errors import quoted
from ..exports import read_layout
from ..flags import JsonFlag, with_settings
from ..running import connect
from ..terminal import Exit, note, print_note, print_table, print_warnings, say, show_note, write_line
from .help import Commands

app = Commands("Describe floors, and register them by name.")
Name = Annotated[str, Argument(metavar="NAME", help="The name that requests use.")]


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
    from ...files.floors import reading
    from ...files.floors.cut_off import warn_of_cut_off
    from ...solver import prepare

    if out and out.suffix.lower() != ".svg":
        raise InputError(f"{out} must end in .svg", setting="out")
    notes = Notes(show_note)
    if file.suffix or file.exists():
        layout = reading.read_layout(Source(file), notes)
    else:
        with connect() as client:
            layout = client.layout(str(file))
    _draw(layout, code, out and ready_to_write(out, notes.files_read, "out"), as_json)
    warn_of_cut_off(prepare(layout), notes)
    print_warnings(notes)


def _draw(layout: Layout, codes: list[str] | None, out: Path | None, as_json: bool = False) -> None:
    from ...reports.floors.drawing import floor_svg
    from ...reports.floors.samples import marks_for
    from ...reports.floors.sketch import sketch_lines
    from ...solver import prepare
    from ...solver.facade import FloorPlan, locations_of

    floor = prepare(layout)
    plan = FloorPlan(floor)
    marks = marks_for(plan, locations_of(floor), codes)
    if as_json:
        write_line(msgspec.json.encode(layout))
    else:
        say(*sketch_lines(plan, marks, shutil.get_terminal_size().columns))
    if out:
        write_text(out, floor_svg(plan, marks))
        note(f"Wrote {out}")


@app.command("import")
@with_settings("import")
def import_floor(
    settings: Settings,
    notes: Notes,
    file: Annotated[Path, Argument(metavar="FILE", help="A list of bins, or a grid drawn in cells; CSV or Excel.")],
    out: Annotated[Path, Option(metavar="LAYOUT", help="The layout to write, .toml or .json.")] = Path("layout.toml"),
    depot: Annotated[str | None, Option(metavar="X,Y", help="For bins: where walks start and end.")] = None,
    cell: Annotated[float | None, Option(metavar="SIZE", min=1e-6, max=1e6, help="For a grid: a cell's side.")] = None,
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
    """Make a layout from a table of bins, or from a grid drawn in a spreadsheet."""
    from ...files.bins.coordinates import BINS_LEFT_OUT
    from ...files.floors.importing.importer import ImportChoices, import_layout
    from ...files.floors.importing.writing import TO_FINISH, drawing_beside

    how = ImportChoices(cell, depot, unit, aisles_along, aisles_in)
    imported = import_layout(Source(file), out, how, settings, notes)
    if imported.layout:
        _draw(imported.layout, None, drawing_beside(out))
        note(f"Wrote {out}, with {imported.found}. Check what was guessed:")
    else:
        note(f"{file.name} has no coordinates, so {out} is a form to finish, with {imported.found}.")
        note(f"{TO_FINISH} Then run `pickroute layout show {out}`. Check what was guessed:")
    for guess in imported.guesses:
        print_note(guess, "  ")
    print_warnings(notes)
    is_whole = imported.layout and all(each.code != BINS_LEFT_OUT for each in notes)
    raise typer.Exit(Exit.OK if is_whole else Exit.PARTIAL)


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
