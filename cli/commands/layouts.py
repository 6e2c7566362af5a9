"""layout: describing floors, and registering them with the service."""

from importlib.resources import files
from pathlib import Path
from typing import Annotated

import msgspec
from typer import Argument, Option

from ...schemas.errors import quoted
from ..layouts.files import read_layout
from ..options import JsonFlag
from ..terminal import InputError, note, print_table, say, write_line
from .help import Commands
from .queue import connect

app = Commands("Describe floors, and register them by name.")
Name = Annotated[str, Argument(metavar="NAME", help="The name that requests use.")]


@app.command()
def init(file: Annotated[Path, Argument(metavar="FILE", help="The file to write.")] = Path("layout.toml")) -> None:
    """Write a short, commented layout to fill in."""
    if file.suffix.lower() != ".toml":
        raise InputError(f"{file}: the commented form is TOML, so the name must end in .toml")
    with file.open("xb") as new:
        new.write((files("pickroute.cli.layouts") / "template.toml").read_bytes())
    note(f"Wrote {file}. Edit it, then check it with `pickroute layout show {file}`.")


@app.command()
def show(
    file: Annotated[Path, Argument(metavar="FILE", help="A layout file, or a registered name.")] = Path("layout.toml"),
    code: Annotated[list[str] | None, Option(metavar="CODE", help="Mark this location code; may be repeated.")] = None,
    out: Annotated[Path | None, Option(metavar="FILE", help="Draw it in an SVG file too.")] = None,
    as_json: Annotated[bool, Option("--json", help="Print the full form, as requests take it.")] = False,
) -> None:
    """Draw a layout with sample codes, so that mistakes are seen."""
    from ...solver import prepare
    from ...solver.facade import FloorPlan, locations_of
    from ..layouts.drawing import floor_svg
    from ..layouts.samples import marks_for
    from ..layouts.sketch import print_sketch

    if out and out.suffix.lower() != ".svg":
        raise InputError(f"--out: {out} must end in .svg")
    if file.suffix or file.exists():
        layout = read_layout(file)
    else:
        with connect() as client:
            layout = client.layout(str(file))
    floor = prepare(layout)
    plan = FloorPlan(floor)
    marks = marks_for(plan, locations_of(floor), code)
    if as_json:
        write_line(msgspec.json.encode(layout))
    else:
        print_sketch(plan, marks)
    if out:
        out.write_text(floor_svg(plan, marks), encoding="utf-8")
        note(f"Wrote {out}")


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
