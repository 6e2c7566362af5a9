"""layout: describing floors, and registering them with the service."""

from pathlib import Path
from typing import Annotated

import msgspec
from typer import Argument, Typer

from ..schemas.errors import quoted
from .layout_files import read_layout
from .options import JsonFlag
from .queue_commands import connect
from .terminal import InputError, print_table, say, write_line

app = Typer(help="Describe floors, and register them by name.", no_args_is_help=True)
Name = Annotated[str, Argument(help="The name that requests use.")]


@app.command()
def add(name: Name, file: Annotated[Path, Argument(help="The layout.")]) -> None:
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
