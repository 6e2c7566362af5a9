"""ui: the page in the browser; and the hidden command by which that page learns how tables would be read."""

import contextlib
import dataclasses
import io
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import msgspec
from typer import Option

from ...files.causes import rejections_by_cause
from ...files.lines.reading import read_lines, sheet_of_lines
from ...files.notes import InputError
from ...files.settings import LINES, Options, switch, with_options
from ...files.sheets.workbooks import WORKBOOK_MARKS
from ...files.text import marked_encoding, read_bytes
from .columns import Reading, places_of, readings

if TYPE_CHECKING:
    from ...solver.facade import LocationIndex

_PREVIEW_BYTES, _ROWS_SHOWN, _CELL_SHOWN = 500_000, 6, 60


def ui(
    port: Annotated[int | None, Option(metavar="N", min=1, max=65_535, help="The port; a free one by default.")] = None,
    print_only: Annotated[bool, switch("--print-only", "Print the address, and open no browser.", None)] = False,
) -> None:
    """Open a page in the browser that does it all without a terminal."""
    from ...web.page.server import serve_page

    serve_page(port or 0, opens_browser=not print_only)


@with_options
def preview(
    options: Options,
    job: Annotated[str, Option(metavar="NAME", help="The page's name for the job.")] = "saving",
    to: Annotated[Path, Option(metavar="FILE", help="The JSON file to write.")] = Path("preview.json"),
) -> None:
    """Write the first rows of each table, the roles of its columns, and what the reader says of it."""
    whole, places = read_bytes(options.file), places_of(options)
    content = _beginning(whole)
    kinds = [kind for kind in ("stock", "crew") if getattr(options, kind)]
    others = list(readings(options, content, kinds, places))
    _as_the_job_reads_it(options, job, content, places)
    tables = [_described(each) for each in (*readings(options, content, [LINES], places), *others)]
    tables[0]["is_whole"] = len(content) == len(whole)
    if places and not tables[0]["error"]:
        try:
            tables[0]["notes"] = _notes(options, content, places)
        except InputError as error:
            tables[0]["error"] = str(error)
    to.write_bytes(msgspec.json.encode(tables))


def _beginning(content: bytes) -> bytes:
    """The first lines of a long text. A workbook cannot be cut."""
    if len(content) <= _PREVIEW_BYTES or content.startswith(WORKBOOK_MARKS):
        return content
    encoding = marked_encoding(content) or "latin-1"
    text = content[:_PREVIEW_BYTES].decode(encoding, "ignore")
    return text[: max(text.rfind("\n"), text.rfind("\r")) + 1].encode(encoding) or content


def _as_the_job_reads_it(options: Options, job: str, content: bytes, places: "LocationIndex | None") -> None:
    """Change `options` to read the table as a replay or slotting would: as past days, with arrival times or dates."""
    from ...jobs.replaying.times import arrival_header
    from ...jobs.slotting.days import day_header

    if found_by := {"replay": ("released_at", arrival_header), "slotting": ("day", day_header)}.get(job):
        role, header_in = found_by
        options.pickers = options.crew = None
        with contextlib.suppress(InputError):  # The job itself says what is missing.
            header = header_in(sheet_of_lines(options, content, places), options)
            options.column = [*(options.column or ()), f"{role}={header}"]


def _described(reading: Reading) -> dict[str, Any]:
    kind, sheet = reading.kind, reading.sheet
    return dataclasses.asdict(reading.matching) | {
        "error": reading.fault,
        "notes": [],
        "roles": [{"name": role.name, "key": kind.key(role.name), "meaning": role.meaning} for role in kind.roles],
        "header": sheet.header,
        "rows": [[cell[:_CELL_SHOWN] for cell in row] for row in islice(sheet.rows.values(), _ROWS_SHOWN)],
        "row_count": len(sheet.rows),
    }


def _notes(options: Options, content: bytes, places: "LocationIndex") -> list[str]:
    """Return the reader's notes and warnings, except those on columns, which the page shows in its own way."""
    from ...solver.facade import Unplaced

    with contextlib.redirect_stderr(io.StringIO()) as said:
        lines = read_lines(options, content, places)
    for order, picks in lines.orders.items():
        for pick in picks:
            try:
                if pick.location is not None:
                    places.of_location(pick.location)
            except Unplaced as error:
                lines.reject(pick.id, order, str(error))
    of_columns = ("Not read:", *(f"{path.name}: " for path in (options.file, options.stock) if path))
    notes = [
        text
        for text in said.getvalue().splitlines()
        if not (text.startswith(of_columns) and (text.startswith("Not read:") or ' = "' in text))
    ]
    rejected = rejections_by_cause(lines.rejected)
    return [*(f"Left out: {text.strip()}" for text in rejected), *notes, *(each.message for each in lines.warnings)]
