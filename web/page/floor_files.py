"""A dropped layout, with the table of locations that was dropped beside it."""

import json
import unicodedata
from pathlib import Path, PureWindowsPath

import tomlkit

from ...files.floors.reading import fields_of, read_layout
from ...files.notes import InputError, Notes
from ...files.source import Source
from ...schemas.errors import quoted


def checked_floor(layout: Path) -> tuple[str, list[Path]]:
    """Return a layout's drawing and its files. It may name only a table that lies beside it."""
    from ...reports.floors.drawing import floor_svg
    from ...reports.floors.samples import marks_for
    from ...solver import prepare
    from ...solver.facade import FloorPlan, locations_of

    files = [layout, *_table_of(layout)]
    floor = prepare(read_layout(Source(layout), Notes()))
    plan = FloorPlan(floor)
    return str(floor_svg(plan, marks_for(plan, locations_of(floor), None))), files


def _table_of(layout: Path) -> list[Path]:
    """Find the table that a layout names, if any. The layout is made to name it as it lies here."""
    fields = fields_of(Source(layout), Notes())
    if not isinstance(named := fields.get("locations"), str):
        return []
    beside = [file for file in layout.parent.iterdir() if file != layout]
    table = next((file for file in beside if _letters(file.name) == _letters(PureWindowsPath(named).name)), None)
    if table is None:
        raise InputError(f"{layout} has its locations in {quoted(named)}. Drop both files together.")
    if table.name != named:
        write = json.dumps if layout.suffix == ".json" else tomlkit.dumps
        layout.write_text(write(fields | {"locations": table.name}), encoding="utf-8")
    return [table]


def _letters(name: str) -> str:
    """Reduce a file's name to what an upload leaves as it is."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFC", name).casefold()))
