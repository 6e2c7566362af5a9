"""columns: how a file would be read, and the roles that --column can give."""

import contextlib
import dataclasses
import functools
from collections.abc import Callable, Collection, Iterator
from typing import TYPE_CHECKING, Annotated, Literal, NamedTuple

import msgspec
import typer

from ...files.bins.coordinates import has_coordinates
from ...files.bins.roles import BINS
from ...files.cells.codes import read_code
from ...files.crew.reading import CREW
from ...files.floors.importing.form import has_aisles_and_bays
from ...files.floors.reading import read_layout
from ...files.headers.matching import Matching, check_roles, match_columns
from ...files.headers.roles import Columns, TableKind
from ...files.lines.columns import IsPlaced
from ...files.lines.reading import matched, sheet_of_lines
from ...files.lines.roles import line_roles
from ...files.notes import InputError
from ...files.settings import LINES, Options, with_options
from ...files.sheets.reading import read_sheet
from ...files.sheets.sheet import Sheet
from ...files.stock.roles import STOCK
from ...files.stock.table import StockTable
from ...files.text import read_bytes
from ...schemas.errors import printable, quoted
from ...schemas.limits import MAX_NAME_LENGTH
from ..terminal import Exit, note, print_table, say, write_line

if TYPE_CHECKING:
    from ...solver.facade import LocationIndex

_TITLES = {
    LINES: "order lines",
    STOCK.name: "stock, for --stock",
    BINS.name: "bins, for `layout import`",
    CREW.name: "a crew, for --crew",
}


class Reading(NamedTuple):
    """How a file would be read as one kind of table."""

    kind: TableKind
    sheet: Sheet
    matching: Matching
    fault: str | None  # Why the table cannot be used as it is matched.


@with_options
def columns(
    options: Options,
    table: Annotated[
        Literal["lines", "stock", "bins", "crew"] | None,
        typer.Option(metavar="KIND", help="Only lines, stock, bins or crew."),
    ] = None,
) -> None:
    """Show how a table would be read, and the roles for --column. Takes the flags of `solve`, and writes no file."""
    places, can_be_read = places_of(options), []
    for kind, _, matching, fault in readings(options, read_bytes(options.file), [table] if table else _TITLES, places):
        can_be_read.append(fault is None)
        if options.as_json:
            write_line(msgspec.json.encode(dataclasses.asdict(matching) | {"error": fault}))
        else:
            _show(matching, kind, fault)
    if places is None:
        note("Without --layout, a location is known by its header alone.")
    raise typer.Exit(Exit.OK if any(can_be_read) else Exit.BAD_INPUT)


def readings(
    options: Options, content: bytes, names: Collection[str], places: "LocationIndex | None"
) -> Iterator[Reading]:
    """Read the file as each of these kinds of table. Stock and a crew come from their own files, if there are any."""
    kinds = [kind for kind in (line_roles(options), STOCK, BINS, CREW) if kind.name in names]
    for kind in kinds:
        check_roles(kind, options.chosen(kind.name))
    is_placed = functools.cache(functools.partial(_is_placed, places)) if places else None
    for kind in kinds:
        on_layout = None if kind is BINS else is_placed  # Bins are read to make a layout.
        if kind.name == LINES:
            sheet = sheet_of_lines(options, content, places)
            match = functools.partial(_as_lines, sheet, options, places, is_placed)
        else:
            sheet = _sheet(kind, options, content)
            match = functools.partial(match_columns, sheet, kind, options.chosen(kind.name), on_layout)
        matching, fault = _as_far_as_it_goes(match, sheet, kind, options, on_layout)
        if kind is BINS and not fault:
            fault = _fault_of_bins(sheet, matching.columns)
        yield Reading(kind, sheet, matching, fault)


def places_of(options: Options) -> "LocationIndex | None":
    """Return the index that finds location codes on the --layout floor, or None without that flag."""
    if options.layout is None:
        return None
    from ...solver import prepare
    from ...solver.facade import locations_of

    return locations_of(prepare(read_layout(options.layout)))


def _is_placed(places: "LocationIndex", cell: str) -> bool:
    return len(cell) <= MAX_NAME_LENGTH and read_code(places, cell).placed


def _sheet(kind: TableKind, options: Options, content: bytes) -> Sheet:
    score = kind.header_score(list(options.chosen(kind.name).values()))
    if kind is STOCK and options.stock:
        return read_sheet(options.stock, read_bytes(options.stock), score, options.encoding, options.stock_sheet)
    if kind is CREW and options.crew:
        return read_sheet(options.crew, read_bytes(options.crew), score, options.encoding)
    return read_sheet(options.file, content, score, options.encoding, options.sheet)


def _as_lines(sheet: Sheet, options: Options, places: "LocationIndex | None", is_placed: IsPlaced) -> Matching:
    if options.stock and not places:
        raise InputError("with --stock, the lines are matched against its bins; give --layout too")
    stock = StockTable(options.stock, places, options) if options.stock and places else None
    return matched(sheet, options, is_placed, stock)[0].matching


def _fault_of_bins(sheet: Sheet, found: Columns) -> str | None:
    if "location" in found and (has_coordinates(found) or has_aisles_and_bays(sheet, found)):
        return None
    return "bins need a location with x and y, or with aisle and bay."


def _as_far_as_it_goes(
    match: Callable[[], Matching], sheet: Sheet, kind: TableKind, options: Options, is_placed: IsPlaced
) -> tuple[Matching, str | None]:
    """Match columns to roles. If that fails, return the likeliest columns and the reason."""
    try:
        return match(), None
    except InputError as error:
        lenient = kind.changed(*(role.name for role in kind.roles), required=False, asks=False)
        with contextlib.suppress(InputError):
            return match_columns(sheet, lenient, options.chosen(kind.name), is_placed), str(error)
        return match_columns(sheet, lenient, {}), str(error)


def _show(matching: Matching, kind: TableKind, fault: str | None) -> None:
    say(f"{printable(matching.file, 100)} as {_TITLES[kind.name]}")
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
