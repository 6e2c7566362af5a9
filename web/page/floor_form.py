"""The page's form for one hall, as a layout file."""

from typing import Literal

import tomlkit
from msgspec import Struct
from msgspec.structs import asdict


class FloorForm(Struct, forbid_unknown_fields=True):
    """The fields of the layout's short form. Lists are texts with commas."""

    unit: str
    aisles: str
    aisle_spacing: float
    bays: str
    bay_width: float
    cross_aisle_width: float
    pattern: str
    facing_bays: bool = False
    one_way: Literal["none", "alternate"] = "none"
    cross_aisles_after: str = ""
    depot: str = ""


def layout_text(form: FloorForm) -> str:
    fields = asdict(form) | {
        "aisles": _count_or_names(form.aisles),
        "bays": _count_or_names(form.bays),
        "cross_aisles_after": _listed(form.cross_aisles_after),
    }
    depot = fields.pop("depot").strip()
    fields |= {"depot": {"aisle": depot}} if depot else {}
    return tomlkit.dumps({name: value for name, value in fields.items() if value != []})


def _count_or_names(text: str) -> int | list[str]:
    text = text.strip()
    return int(text) if text.isascii() and text.isdigit() and len(text) < 10 else _listed(text)


def _listed(text: str) -> list[str]:
    return [part.strip() for part in text.split(",") if part.strip()]
