"""A layout from a file: in the short form or in full, as TOML or JSON."""

import json
import tomllib
from collections import Counter
from pathlib import Path
from typing import Any

import msgspec

from ...schemas import Layout, RequestError
from ...schemas.short_form import expand
from ..terminal import InputError
from ..text import decoded, read_bytes
from .location_table import read_location_table


def read_layout(path: Path) -> Layout:
    """Read a layout and check all of it, so that its faults are reported once and with the file's name."""
    from ...solver import prepare

    fields = _fields(path)
    table = fields.pop("locations") if isinstance(fields.get("locations"), str) else None
    try:
        layout, bays = expand(fields)
        if table is not None:
            layout.locations = read_location_table(path.parent / table, layout, bays)
        prepare(layout)
    except (msgspec.ValidationError, RequestError) as error:
        raise InputError(f"{path}: {str(error).replace('$.layout.', '').replace('`$.', '`')}") from None
    return layout


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        ((name, _),) = Counter(name for name, _ in pairs).most_common(1)
        raise ValueError(f'the key "{name}" is given twice')
    return fields


def _fields(path: Path) -> dict[str, Any]:
    text = decoded(path, read_bytes(path))
    if not text.strip():
        raise InputError(f"{path}: the file is empty; `pickroute layout init` writes one to fill in")
    try:
        if path.suffix.lower() == ".json" or text.lstrip().startswith("{"):
            fields = json.loads(text, object_pairs_hook=_without_repeats)
        else:
            fields = tomllib.loads(text.replace("\r\n", "\n").replace("\r", "\n").replace("\u00a0", " "))
    except (ValueError, RecursionError) as error:
        hint = " Use straight quotation marks." if any(mark in text for mark in "\u201c\u201d") else ""
        raise InputError(f"{path}: {error}.{hint}") from None
    if not isinstance(fields, dict):
        raise InputError(f"{path}: a layout is one object, with `aisles` and so on")
    return fields
