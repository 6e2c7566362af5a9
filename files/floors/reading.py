"""A layout from a file: in the short form or in full, as TOML or JSON."""

import json
import re
from collections import Counter
from pathlib import Path
from typing import Any

from ...schemas import Layout, RequestError
from ...schemas.errors import printable, quoted
from ...schemas.limits import MAX_MESSAGE_BYTES
from ...schemas.short_form import expand
from ..notes import InputError, Notes
from ..sheets.workbooks import WORKBOOK_MARKS
from ..source import Source
from ..text import decoded
from ..toml import hint_for, parsed

TO_FILL_IN = "?"  # In a form that the import has begun.

_TABLES = (".csv", ".tsv", ".xlsx", ".xls", ".ods")
_PICTURES = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"<svg", b"<?xml", b"AC10")


def read_layout(source: Source, notes: Notes) -> Layout:
    """Read a layout and check all of it, so that its faults are reported once and with the file's name."""
    from ...solver import prepare

    path, fields = source.path, fields_of(source, notes)
    if missing := [name for name, value in fields.items() if value == TO_FILL_IN and name != "unit"]:
        raise _fault(path, f'the form is not finished. Put numbers in place of "?" at {printable(", ".join(missing))}.')
    table = fields.pop("locations") if isinstance(fields.get("locations"), str) else None
    if table is not None and source.given is not None:
        cause = f"its locations are in the table {quoted(table)}, but a layout that is no file has no table beside it."
        raise _fault(path, cause, "Give the layout as a file, or put the locations into it.")
    try:
        layout, bays = expand(fields)
        if table is not None:
            from .location_table import read_location_table  # Most layouts have none, and start sooner without it.

            layout.locations = read_location_table(path.parent / table, notes, layout, bays)
        prepare(layout)
    except RequestError as error:
        raise _fault(path, str(error).replace("$.layout.", "").replace("`$.", "`")) from None
    return layout


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        ((name, _),) = Counter(name for name, _ in pairs).most_common(1)
        raise ValueError(f'the key "{name}" is given twice')
    return fields


def _fault(path: Path, cause: str, remedy: str = "") -> InputError:
    return InputError(f"{path}: {cause}", remedy, file=path.name, path=str(path))


def _a_table(path: Path) -> InputError:
    remedy = "If it has bins, or a grid of cells, run `pickroute layout import {path}`."
    return _fault(path, "this is a table, and not a layout.", remedy)


def fields_of(source: Source, notes: Notes) -> dict[str, Any]:
    """Read a layout file's fields as they stand, unchecked."""
    path = source.path
    if (path.stat().st_size if source.is_a_file else len(source.content)) > MAX_MESSAGE_BYTES:
        raise _fault(path, f"a layout may have {MAX_MESSAGE_BYTES >> 20} MiB; put its locations in a table beside it")
    content = source.read(notes)
    if source.cells or content.startswith(WORKBOOK_MARKS) or path.suffix.lower() in _TABLES:
        raise _a_table(path)
    if content.lstrip().startswith(_PICTURES) or path.suffix.lower() in (".dxf", ".dwg", ".svg"):
        remedy = (
            "`pickroute layout init` writes a form to fill in, and `pickroute layout import` reads a table of bins."
        )
        raise _fault(path, "this is a picture or a drawing, which cannot be read as a layout.", remedy)
    text = decoded(source, notes)
    if not text.strip():
        raise _fault(path, "the file is empty.", "`pickroute layout init` writes one to fill in.")
    try:
        if path.suffix.lower() == ".json" or text.lstrip().startswith("{"):
            fields = json.loads(text, object_pairs_hook=_without_repeats)
        else:
            fields = parsed(text.replace("\u00a0", " "))
    except (ValueError, RecursionError) as error:
        if "=" not in text and "{" not in text and re.search("[,;\t]", text):
            raise _a_table(path) from None
        raise _fault(path, f"{error}.{hint_for(text, error)}") from None
    if not isinstance(fields, dict):
        raise _fault(path, "a layout is one object, with `aisles` and so on")
    if "pick_lists" in fields or "orders" in fields:
        remedy = "Run `pickroute solve {path}`, or save its `layout` alone."
        raise _fault(path, "this is a request, and not a layout.", remedy)
    return fields
