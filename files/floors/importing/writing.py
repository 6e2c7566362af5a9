"""An imported layout as a file that a person can read and correct."""

import csv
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
from ...notes import Note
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


def table_beside(path: Path) -> Path:
    return path.with_name(f"{path.stem}-locations.csv")


def write_layout(path: Path, layout: Layout, guesses: Iterable[Note], origin: str) -> None:
    """Write a layout as TOML or JSON.

    TOML has its locations in a table beside it. JSON has them inside, as requests take it.
    """
    path.parent.mkdir(parents=True, exist_ok=True)
    if path.suffix.lower() == ".json":
        path.write_bytes(msgspec.json.format(msgspec.json.encode(layout), indent=1))
        return
    write_table(path, "y", ((code, place.aisle, f"{place.y:.12g}") for code, place in layout.locations.items()))
    fields = msgspec.to_builtins(msgspec.structs.replace(layout, locations={})) | {"locations": table_beside(path).name}
    document = tomlkit.document()
    for name in filter(fields.get, _REMARKS):
        document.add(tomlkit.nl()).add(tomlkit.comment(_REMARKS[name])).add(name, _item(fields[name]))
    _write_toml(path, f"Imported from {origin}.", guesses, document)


def write_form(path: Path, form: BegunForm, unit: str | None, origin: str) -> None:
    """Write the form of `layout init`, filled in as far as is known, and its table of locations."""
    path.parent.mkdir(parents=True, exist_ok=True)
    write_table(path, "bay", ((code, *place) for code, place in form.places.items()))
    text = (files("pickroute.files.floors") / "template.toml").read_text(encoding="utf-8")
    # The pattern is switched off, since the table places every bin.
    document = tomlkit.parse(text.replace("\n# locations = ", "\nlocations = ").replace("\npattern", "\n# pattern"))
    document.update(unit=unit or "m", aisles=_as_ranges(form.aisles), bays=_as_ranges(form.bays), facing_bays=False)
    document.update(dict.fromkeys(SPACINGS, TO_FILL_IN), locations=table_beside(path).name)
    document["depot"]["aisle"] = form.aisles[0]
    _write_toml(path, f"From {origin}. {TO_FINISH}", form.guesses, document)


def _write_toml(path: Path, heading: str, guesses: Iterable[Note], document: tomlkit.TOMLDocument) -> None:
    preface = [f"{heading} Check what was guessed:", *(f"- {each.text}" for each in guesses)]
    path.write_text("".join(f"# {printable(line)}\n" for line in preface) + document.as_string(), encoding="utf-8")


def write_table(path: Path, along: str, rows: Iterable[tuple[str, str, str]]) -> None:
    """Write a layout's locations beside it. `along` is the last column, y or bay."""
    with table_beside(path).open("w", encoding="utf-8-sig", newline="") as file:
        cells = ((_as_text(code), _as_text(aisle), at if along == "y" else _as_text(at)) for code, aisle, at in rows)
        csv.writer(file).writerows([("location", "aisle", along), *cells])


def _as_text(cell: str) -> str:
    """Wrap a cell so that a spreadsheet does not run it as a formula. The reader takes the wrapping off again."""
    return f'="{cell}"' if cell.startswith(tuple("=+-@")) and '"' not in cell else cell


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
