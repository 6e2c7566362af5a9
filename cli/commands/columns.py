"""columns: how a file would be read, and the roles that --column can give."""

from typing import TYPE_CHECKING, Annotated, Literal

import msgspec
import typer

from ...files.notes import Notes
from ...files.settings import Settings
from ...files.source import Source
from ...schemas.errors import printable, quoted
from ..flags import JsonFlag, with_settings
from ..terminal import Exit, as_flag, note, print_table, say, write_line
from .routing import File, Out, Report

if TYPE_CHECKING:
    from ...files.headers.matching import Matching

_TITLES = {
    "lines": "order lines",
    "stock": "stock, for --stock",
    "bins": "bins, for `layout import`",
    "crew": "a crew, for --crew",
}


@with_settings("plan")
def columns(
    settings: Settings,
    notes: Notes,
    file: File,
    table: Annotated[
        Literal["lines", "stock", "bins", "crew"] | None,
        typer.Option(metavar="KIND", help="Only lines, stock, bins or crew."),
    ] = None,
    as_json: JsonFlag = False,
    out: Out = None,
    report: Report = None,
) -> None:
    """Show how a table would be read, and the roles for --column. Takes the flags of `solve`, and writes no file."""
    from ...jobs.columns import places_of, readings

    places, can_be_read = places_of(settings, notes), []
    for matching, error in readings(Source(file), settings, notes, [table] if table else _TITLES, places):
        fault = error.worded(as_flag) if error else None
        can_be_read.append(fault is None)
        if as_json:
            found = {"file": matching.sheet.path.name, "kind": matching.kind.name}
            write_line(msgspec.json.encode(found | {"read": matching.read, "unread": matching.unread, "error": fault}))
        else:
            _show(matching, fault)
    if places is None:
        note("Without --layout, a location is known by its header alone.")
    raise typer.Exit(Exit.OK if any(can_be_read) else Exit.BAD_INPUT)


def _show(matching: "Matching", fault: str | None) -> None:
    kind = matching.kind
    say(f"{printable(matching.sheet.path.name, 100)} as {_TITLES[kind.name]}")
    if fault:
        say(f"It cannot be read so: {fault}")
    rows = []
    for role in kind.roles:
        found = [(x.header, "chosen" if x.chosen else "guessed") for x in matching.read if x.role == role.name]
        found += [(each.header, "not read") for each in matching.unread if role.name in each.roles]
        for at, (header, how) in enumerate(found or [("", "")]):
            rows.append([kind.key(role.name), header, how, "" if at else role.meaning])
    say("")
    print_table(["Role", "Column", "How", "Meaning"], rows, text_columns=4, widest=70)
    if matching.unread:
        say(f"Not read: {', '.join(quoted(each.header) for each in matching.unread)}.")
    say("")
