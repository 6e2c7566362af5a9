"""The roles of the columns in a table of bins."""

import re
from dataclasses import replace

from ..headers.names import plain, words
from ..headers.roles import Columns, Holds, Role, RoleByParts, TableKind
from ..headers.vocabulary import NO, YES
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


def _usual_first(sheet: Sheet, columns: list[int]) -> list[int]:
    """Put the columns with a usual header for a location before a bare "Code" or "Name"."""
    return sorted(columns, key=lambda index: not _USUAL.rank(sheet.header[index]))


def _the_finest(sheet: Sheet, columns: list[int]) -> int:
    """Choose the column that tells the most bins apart: "Location Code" may be the building, and "Bin Code" the bin."""
    return max(_usual_first(sheet, columns), key=lambda index: len(set(sheet.column(index))))


def _holds_points(sheet: Sheet, index: int, found: Columns) -> bool:
    return not {"x", "y"} <= found.keys() and bool(COORDINATES.fullmatch(next(filter(None, sheet.column(index)))))


def _is_no_block_of_racks(sheet: Sheet, index: int, _: Columns) -> bool:
    """Whether a column marks blocked bins. A "Block" that names every bin's, as A or 3, is a part of the floor."""
    cells, header = {plain(cell[:60]) for cell in set(sheet.column(index))}, plain(sheet.header[index])
    if not re.search("(block|bloque)(no|nr|id|name)?$", header) or cells <= {"", *YES, *NO}:
        return True
    return header not in ("block", "bloque") and bool(cells & {"", *NO})


def _may_restrict(sheet: Sheet, index: int, found: Columns) -> bool:
    """Whether a column sorts the bins into classes, and is not just a part of their codes, such as the aisle."""
    values, codes = list(sheet.column(index)), sheet.column(found["location"])
    is_in_the_code = all(value in code for value, code in zip(values, codes, strict=True))
    is_worded = any(len(word) > 2 and word.isalpha() for value in values[:20] for word in words(value[:60]))
    # A few rows may all differ, but many that do are names or measures.
    has_classes = 1 < len(set(values)) <= max(len(values) / 2, 5 if is_worded else min(len(values) - 1, 5))
    return has_classes and not is_in_the_code


_USUAL = Role("location", "", vocabulary=["location"])
_LOCATION = Role("location", "The bin's code", ["=code =name =id =label"], vocabulary=["location"], best_of=_the_finest)
_AISLE = Role("aisle", "The aisle's name", vocabulary=["aisle"], hints=("row", "rack", "corridor"), asks=False)
_BAY = Role(
    "bay",
    "The bay, for a table with no coordinates",
    ["bay", "=section =column =feld =travee =modulo =campata"],
    hints=("position", "shelf"),
    asks=False,
)
_ZONE = Role("zone", "The hall or storey", ["=zone =area =hall =bereich =zona =strefa =库区"], asks=False)

# The headers that slotting knows are parts of words, since German joins them: "Einlagerungssperre".
_NOT_OF_THE_GOODS = (
    *("abc", "velocity", "rank", "seq", "sort", "count", "date", "time", "last", "created", "changed", "modified"),
    *("updated", "user", "desc", "sku", "item", "product", "artikel", "qty", "quantity", "menge", "current", "used"),
)
_NOT_USABLE = (
    "(?<!b)ina[ck]ti|(?<!b)indisponib|(un|not|non|no|nicht)(a[ck]ti[vf]|usable|availab|verfugbar|disponib|pickab|put)"
    "|(not|dont)(in)?use$"
)
BLOCKED = RoleByParts(
    "blocked",
    "For slotting: any mark keeps a bin as it is",
    [
        "lock(?!er|ey|ind)|sperr|bloq|blocca|blocco|blok|(?<!thres)(?<!house)hold(?!er|s|ing)|quarant|damag|defe[ck]t"
        "|broken|beschadigt|disabled|deactiv|deaktiv|closed|delet|outof(service|use|order)|maintenance|repair"
        f"|{_NOT_USABLE}|冻结|锁|停用|禁用"
    ],
    unless="(un|not)b?locked|block(storage|stack|lager)",
    ruled_out=["last"],
    accepts=_is_no_block_of_racks,
    several=True,
)
_FOR_SLOTTING = (
    BLOCKED,
    RoleByParts(
        "usable",
        "For slotting: a no keeps a bin as it is",
        [
            "(activ[eoa]|aktiv|actif|actief|attiv[oa]|ativo|enabled|usable|available|verfugbar|disponible|pickable"
            "|inservice|(un|not)b?locked)(flag|yn|bin|location)?$|(allow|can)(put|pick|stor)"
            "|(putaway|picking|storage)(allowed|ok)|启用|可用$"
        ],
        ruled_out=["qty", "quantity", "capacity", "volume", "weight", "space", "stock", "units"],
        several=True,
    ),
    Role(
        "empty",
        "For slotting: yes where the bin holds nothing",
        ["=empty isempty emptybin binempty emptyindicator =vacant =leer leerplatz =vide =vacio =leeg =vuoto =vazio"],
        hints=("empty", "free", "vacan", "occup", "belegt"),
    ),
    Role(
        "status",
        "For slotting: only a bin with no status, or a good one, is used",
        ["=condition platzstatus"],
        ruled_out=_NOT_OF_THE_GOODS,
        vocabulary=["status"],
        several=True,
    ),
    RoleByParts(
        "temperature",
        "For slotting: goods go only to a bin with the same",
        ["(?<![ist])temp(?!lat|or)|[ck]lima|chill|frozen|freez|refrig|cold|kuhl|frigo|froid|koel|storagecond|温"],
        several=True,
    ),
    RoleByParts(
        "hazard",
        "For slotting: likewise, the class of dangerous goods",
        ["haz|danger|gefahr|gevaar|peligr|pericol|perig|flammab|lagerklasse|^(adr|dg|lgk|wgk)(class|klasse)?$|危险"],
        several=True,
    ),
    Role(
        "kind",
        "For slotting: likewise, the type of bin",
        [
            "=kind binkind bintype locationtype loctype storagetype slottype racktype lagerplatztyp platztyp lagertyp "
            "typedemplacement tipodeubicacion tipoubicazione locatietype 库位类型",
            "=type =typ =tipo binsize sizeclass",
        ],
        several=True,
    ),
    RoleByParts(
        "size",
        "For slotting: likewise, its size or what it bears",
        [
            "size|gro(ss|ess)e$|taille|tamano|capacit|kapazit|traglast|tragfahig|width|breite|(?<!y)depth|tiefe"
            "|height|hohe$|^max.*(weight|gewicht|load|volum|cub|kg)|(weight|load)(limit|class)|尺寸|承重"
        ],
        ruled_out=_NOT_OF_THE_GOODS,
        several=True,
    ),
    Role(
        "zone",
        _ZONE.meaning,
        [*_ZONE.headers, "zone storagearea storagesection lagerbereich lagerzone warehouseclass storageclass"],
        ruled_out=_NOT_OF_THE_GOODS,
        several=True,
    ),
    Role(
        "restriction",
        "For slotting: likewise, any other column",
        guessed=False,
        hints=[""],  # Sites restrict their bins by anything, in any language.
        ruled_out=(*_NOT_OF_THE_GOODS, "aisle", "gang", "bay", "level", "ebene", "side", "pos", "coord", "koord"),
        matters=lambda sheet, index, found: len(plain(sheet.header[index])) > 1 and _may_restrict(sheet, index, found),
    ),
)
RESTRICTING = ("temperature", "hazard", "kind", "size", "zone", "restriction")
BINS_FOR_SLOTTING = TableKind("bins", (replace(_LOCATION, required=True, matters=False), *_FOR_SLOTTING))

BINS = (
    TableKind(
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
            _ZONE,
            # A layout is made without these.
            *(replace(role, guessed=False, hints=(), matters=False) for role in _FOR_SLOTTING if role.name != "zone"),
        ),
    )
    .changed("z", "coordinates", "aisle", "bay", matters=False)
    .changed("kind", "empty", guessed=True, asks=False)
)

# A layout's own table, where it gives each bin's aisle.
BINS_IN_AISLES = TableKind(
    "bins",
    (
        _LOCATION,
        _AISLE,
        Role("y", "The distance along the aisle", ["=y", "=depth", "=position"]),
        _BAY,
    ),
).changed("location", best_of=lambda sheet, columns: _usual_first(sheet, columns)[0])
