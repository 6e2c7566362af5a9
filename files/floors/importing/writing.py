"""An imported layout as a file that a person can read and correct."""

import csv
import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import msgspec

from ....schemas import Layout
from ....schemas.errors import printable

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


def write_layout(path: Path, layout: Layout, preface: list[str]) -> None:
    """Write a layout as TOML or JSON.

    TOML has its locations in a table beside it. JSON has them inside, as requests take it.
    """
    if path.suffix.lower() == ".json":
        path.write_bytes(msgspec.json.format(msgspec.json.encode(layout), indent=1))
        return
    write_table(path, "y", ((code, place.aisle, f"{place.y:.12g}") for code, place in layout.locations.items()))
    fields = msgspec.to_builtins(msgspec.structs.replace(layout, locations={})) | {"locations": table_beside(path).name}
    lines = [f"# {printable(line)}" for line in preface]
    for name in (name for name in _REMARKS if fields.get(name)):
        value = fields[name]
        if isinstance(value, list) and isinstance(value[0], dict):
            text = "[\n" + "".join(f"    {_toml(each)},\n" for each in value) + "]"
        else:
            text = _toml(value)
        lines += ["", f"# {_REMARKS[name]}", f"{name} = {text}"]
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")


def write_table(path: Path, along: str, rows: Iterable[tuple[str, str, str]]) -> None:
    """Write a layout's locations beside it. `along` is the last column, y or bay."""
    with table_beside(path).open("w", encoding="utf-8-sig", newline="") as file:
        cells = ((_as_text(code), _as_text(aisle), at if along == "y" else _as_text(at)) for code, aisle, at in rows)
        csv.writer(file).writerows([("location", "aisle", along), *cells])


def _as_text(cell: str) -> str:
    """Wrap a cell so that a spreadsheet does not run it as a formula. The reader takes the wrapping off again."""
    return f'="{cell}"' if cell.startswith(tuple("=+-@")) and '"' not in cell else cell


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return (
            "{ "
            + ", ".join(f"{name} = {_toml(each)}" for name, each in value.items() if each or name != "offset")
            + " }"
        )
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_toml, value))}]"
    return (
        f"{value:.12g}"
        if isinstance(value, float)
        else json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
    )
