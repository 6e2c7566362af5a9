"""The roles of the columns in a table of bins."""

import re

from ..headers.matching import by_header
from ..headers.roles import Columns, Holds, Role, TableKind
from ..sheets.sheet import Sheet

_NUMBER = r"\s*([-+]?\d+(?:\.\d*)?)\s*"
COORDINATES = re.compile(rf"[(\[]?{_NUMBER}[,;]{_NUMBER}(?:[,;]{_NUMBER})?[)\]]?")

_COORDINATE_WORDS = "coord coordinate pos position axis koordinate koord coordenada coordonnee wert 坐标 axis"
_UNITS = ("", "m", "cm", "mm", "ft", "in")
_SIZES = ("size", "dim", "extent", "rotation", "max", "min")  # "Size X" is no place.


def _axis(axis: str, meaning: str, *hints: str) -> Role:
    names = [axis, *(name for word in _COORDINATE_WORDS.split() for name in (axis + word, word + axis))]
    spelt = " ".join(name + unit for name in names for unit in _UNITS)
    return Role(axis, meaning, (axis, spelt), _SIZES, Holds.NUMBER, hints=(axis, *hints), asks=axis != "z")


def _location_columns(sheet: Sheet) -> list[int]:
    """List the possible location columns. Those with a usual header come before a bare "Code" or "Name"."""
    return sorted(by_header(sheet, _LOCATION), key=lambda index: not _USUAL.rank(sheet.header[index]))


def _is_the_finest(sheet: Sheet, index: int, _: Columns) -> bool:
    """Whether a column tells the most bins apart: "Location Code" may be the building, and "Bin Code" the place."""
    possible = _location_columns(sheet)
    return len(possible) == 1 or index == max(possible, key=lambda each: len(set(sheet.column(each))))


def _holds_points(sheet: Sheet, index: int, found: Columns) -> bool:
    return not {"x", "y"} <= found.keys() and bool(COORDINATES.fullmatch(next(filter(None, sheet.column(index)))))


_USUAL = Role("location", "", vocabulary=["location"])
_LOCATION = Role(
    "location", "The bin's code", ["=code =name =id =label"], vocabulary=["location"], accepts=_is_the_finest
)
_AISLE = Role("aisle", "The aisle's name", vocabulary=["aisle"], hints=("row", "rack", "corridor"), asks=False)
_BAY = Role(
    "bay",
    "The bay, for a table with no coordinates",
    ["bay", "=section =column =feld =travee =modulo =campata"],
    hints=("position", "shelf"),
    asks=False,
)
_KIND = Role(
    "kind",
    "For `slot`: contents go only to a bin of the same kind",
    ["=kind binkind bintype locationtype storagetype slottype lagerplatztyp platztyp", "=type =typ binsize sizeclass"],
    hints=("kind", "type", "size", "class", "categor", "zone", "level"),
    asks=False,
)
_EMPTY = Role(
    "empty",
    "For `slot`: yes where the bin holds nothing",
    ["=empty isempty emptybin binempty =vacant =leer =vide =vacio =leeg"],
    hints=("empty", "free", "vacan"),
    asks=False,
)

BINS = TableKind(
    "bins",
    (
        _LOCATION,
        _axis("x", "Across the floor", "east"),
        _axis("y", "Along the floor", "north"),
        _axis("z", "The height", "height"),
        Role(
            "coordinates",
            "x, y and perhaps z in one cell",
            ["=coord =coords =coordinates =position =xy =xyz =koordinaten =coordonnees =coordenadas =坐标"],
            accepts=_holds_points,
        ),
        _AISLE,
        _BAY,
        Role("zone", "The hall or storey", ["=zone =area =hall =bereich =zona =strefa =库区"], asks=False),
        _KIND,
        _EMPTY,
    ),
)
BINS_FOR_SLOTTING = (
    TableKind("bins", (_LOCATION, _KIND, _EMPTY)).changed("kind", "empty", asks=True).changed("location", required=True)
)

BINS = BINS.changed("z", "coordinates", "aisle", "bay", "kind", "empty", matters=False)

# A layout's own table, where it gives each bin's aisle.
BINS_IN_AISLES = TableKind(
    "bins",
    (
        _LOCATION,
        _AISLE,
        Role("y", "The distance along the aisle", ["=y", "=depth", "=position"]),
        _BAY,
    ),
).changed("location", accepts=lambda sheet, index, _: index == _location_columns(sheet)[0])
