"""An imported layout as a file that a person can read and correct."""

import filecmp
import itertools
import os
import re
from collections.abc import Iterable
from importlib.resources import files
from pathlib import Path
from typing import Any

import msgspec
import tomlkit
from tomlkit.items import Array, Item, Trivia

from ....schemas import Layout
from ....schemas.errors import printable, quoted
from ...notes import InputError, Note, Notes
from ...outputs import ready_to_write, write_text
from ...sheets.sheet import Number
from ...sheets.writing import write_table
from ..reading import TO_FILL_IN
from .form import SPACINGS, BegunForm

TO_FINISH = f"Put numbers in place of {quoted(TO_FILL_IN)} at {', '.join(SPACINGS)}."

_REMARKS = {
    "depot": "Where walks start and end. `offset` is a further walk, out and back.",
    "cross_aisles": "The y of each cross-aisle's centre line.",
    "aisles": 'The x of each aisle\'s centre line. Add one_way = "to_back" or "to_front" where that holds.',
    "closed": "What cannot be walked. Delete a line to open that stretch, or add one for a wall.",
    "junctions": "Where passages meet or end.",
    "passages": "The ways that can be walked. A bin's y is the walk from its passage's first junction.",
    "locations": "Each bin's aisle and y.",
    "codes_go_on": 'A code such as "B-04-2" is at the bay "B-04".',
    "unit": "Shown beside distances.",
}


def drawing_beside(path: Path) -> Path:
    return path.with_suffix(".svg")


def _table_beside(path: Path, number: int = 1) -> Path:
    return path.with_name(f"{path.stem}-locations{f'-{number}' * (number > 1)}.csv")


def check_outputs(path: Path, notes: Notes) -> None:
    """Refuse a layout that is there already, and any file beside it that was read."""
    if path.exists():
        cause = f"{path} is there already, and may hold corrections."
        raise InputError(cause, "Remove it, or choose another name.", setting="out")
    ready_to_write(drawing_beside(path), notes.files_read, "out")
    if path.suffix.lower() == ".toml":
        ready_to_write(_table_beside(path), notes.files_read, "out")


def write_layout(path: Path, layout: Layout, guesses: Iterable[Note], origin: str, notes: Notes) -> None:
    """Write a layout as TOML or JSON.

    TOML has its locations in a table beside it. JSON has them inside, as requests take it.
    """
    if path.suffix.lower() == ".json":
        write_text(path, msgspec.json.format(msgspec.json.encode(layout), indent=1).decode())
        return
    rows = ((code, place.aisle, Number(f"{place.y:.12g}")) for code, place in layout.locations.items())
    fields = msgspec.to_builtins(msgspec.structs.replace(layout, locations={}))
    fields["locations"] = _write_locations(path, "y", rows, notes)
    document = tomlkit.document()
    for name in filter(fields.get, _REMARKS):
        document.add(tomlkit.nl()).add(tomlkit.comment(_REMARKS[name])).add(name, _item(fields[name]))
    _write_toml(path, f"Imported from {origin}.", guesses, document)


def write_form(path: Path, form: BegunForm, unit: str | None, origin: str, notes: Notes) -> None:
    """Write the form of `layout init`, filled in as far as is known, and its table of locations."""
    table = _write_locations(path, "bay", ((code, *place) for code, place in form.places.items()), notes)
    text = (files("pickroute.files.floors") / "template.toml").read_text(encoding="utf-8")
    # The pattern is switched off, since the table places every bin.
    document = tomlkit.parse(text.replace("\n# locations = ", "\nlocations = ").replace("\npattern", "\n# pattern"))
    document.update(unit=unit or "m", aisles=_as_ranges(form.aisles), bays=_as_ranges(form.bays), facing_bays=False)
    document.update(dict.fromkeys(SPACINGS, TO_FILL_IN), locations=table)
    document["depot"]["aisle"] = form.aisles[0]
    _write_toml(path, f"From {origin}. {TO_FINISH}", form.guesses, document)


def _write_toml(path: Path, heading: str, guesses: Iterable[Note], document: tomlkit.TOMLDocument) -> None:
    preface = [f"{heading} Check what was guessed:", *(f"- {each.text}" for each in guesses)]
    write_text(path, "".join(f"# {printable(line)}\n" for line in preface) + document.as_string())


def _write_locations(path: Path, along: str, rows: Iterable[tuple[str, str, str]], notes: Notes) -> str:
    """Write a layout's locations beside it, and return the table's name. `along` is the last column, y or bay.

    An earlier table may hold corrections, or serve another layout, so it is never overwritten.
    """
    number = next(each for each in itertools.count(1) if not os.path.lexists(_table_beside(path, each)))
    table, earlier = _table_beside(path, number), [_table_beside(path, each) for each in range(1, number)]
    write_table(table, itertools.chain([("location", "aisle", along)], rows), "Locations", None)
    if same := next((each for each in earlier if each.is_file() and filecmp.cmp(each, table, shallow=False)), None):
        table.unlink()
        table = same
    if table != _table_beside(path):
        text = f"{earlier[0]} is there already, and may hold corrections. It is kept, and the layout reads {table}."
        notes.add("table_kept", text, file=table.name)
    return table.name


def _item(value: Any) -> Item:
    """Shape a value for reading: a list of tables has one to a line, and numbers have no needless digits."""
    if isinstance(value, dict):
        table = tomlkit.inline_table()
        table.update({name: _item(each) for name, each in value.items() if each or name != "offset"})
        return table
    if isinstance(value, list | tuple):
        items = list(map(_item, value))
        return Array(items, Trivia(), multiline=True) if isinstance(value[0], dict) else tomlkit.item(items)
    if isinstance(value, float):
        value = int(value) if value.is_integer() else float(f"{value:.12g}")
    return tomlkit.item(value)


def _as_ranges(names: list[str]) -> list[str]:
    runs: list[list[str]] = []
    for name in names:
        last = runs[-1][-1] if runs else ""
        is_next = re.fullmatch("[0-9]{1,9}", last) and name == f"{int(last) + 1:0{len(last)}}"
        if is_next or (re.fullmatch("[A-Y]", last) and name == chr(ord(last) + 1)):
            runs[-1].append(name)
        else:
            runs.append([name])
    return [each for run in runs for each in ([f"{run[0]}..{run[-1]}"] if len(run) > 2 else run)]
