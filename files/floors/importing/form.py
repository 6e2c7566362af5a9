"""For a list of bins with no coordinates: a short form with its aisles and bays, which asks for the spacings."""

import json
import re
import unicodedata
from importlib.resources import files
from pathlib import Path

from ....schemas import RequestError
from ....schemas.errors import printable, quoted
from ....schemas.limits import MAX_LOCATIONS
from ....schemas.names import label, natural_order
from ....schemas.short_form import expand
from ...bins.coordinates import places_by_code
from ...headers.roles import Columns
from ...notes import InputError, counted, note
from ...sheets.sheet import Row, Sheet, cleaned
from ..reading import TO_FILL_IN
from .writing import table_beside, write_table

_SPACINGS = ("aisle_spacing", "bay_width", "cross_aisle_width")
_AISLE_AND_BAY = re.compile(r"([^\W_]+)[-_./ ](\d+)(?:[-_./ ]?[^\W\d_]\d*|[-_./ ]\d+)?")  # A-03, A-03-2, 01.03B
_WHOLE_NUMBER = re.compile(r"[0-9]{1,9}[.,]0{1,2}|[0-9](?:\.[0-9]+)?E\+0[0-4]")

Places = dict[str, tuple[str, str]]  # A bin's aisle and bay, by its code.


def has_aisles_and_bays(sheet: Sheet, columns: Columns) -> bool:
    """Whether the table gives aisles and bays: in columns of their own, or else in most of the codes."""
    if {"aisle", "bay"} <= columns.keys():
        return True
    return 2 * sum(bool(_AISLE_AND_BAY.fullmatch(code)) for code in sheet.column(columns["location"])) > len(sheet.rows)


def write_form(out: Path, sheet: Sheet, columns: Columns, unit: str | None) -> None:
    """Write the form and its table of locations. It is no layout until its spacings are given."""
    if out.suffix.lower() != ".toml":
        raise InputError(f"{sheet.path}: with no coordinates it gives a form to fill in, so --out must end in .toml")
    places, guesses = _places(sheet, columns)
    aisles = _in_order({aisle for aisle, _ in places.values()})
    if _bays_go_on(places):
        places = _counted_anew(places)
        guesses.append("The bay numbers go on from aisle to aisle, so each aisle's bays are counted anew from 1.")
    bays = _in_order({bay for _, bay in places.values()})
    guesses += [
        "The aisles stand in the order of their names, and all have the same bays, counted from the front.",
        "Bays that no bin has take no room. If odd and even bays face each other, set facing_bays = true.",
    ]
    try:
        expand({"aisles": aisles, "bays": bays} | dict.fromkeys(_SPACINGS, 1))
    except RequestError as error:
        raise InputError(f"{sheet.path}: its aisles and bays make no layout: {error}") from None
    fields = {"unit": unit or "m", "aisles": _as_ranges(aisles), "bays": _as_ranges(bays), "facing_bays": False}
    fields |= dict.fromkeys(_SPACINGS, TO_FILL_IN) | {"aisle": aisles[0], "locations": table_beside(out).name}
    asked = f"Put numbers in place of {quoted(TO_FILL_IN)} at {', '.join(_SPACINGS)}"
    preface = [f"From {sheet.path.name}. {asked}. Check what was guessed:", *(f"- {each}" for each in guesses)]
    out.parent.mkdir(parents=True, exist_ok=True)
    write_table(out, "bay", ((code, *place) for code, place in places.items()))
    out.write_text("".join(f"# {printable(line)}\n" for line in preface) + _filled_in(fields), encoding="utf-8")
    found = f"{counted(len(aisles), 'aisle')}, {counted(len(bays), 'bay')} and {counted(len(places), 'location')}"
    note(f"{sheet.path.name} has no coordinates, so {out} is a form to finish, with {found}. Check what was guessed:")
    for guess in guesses:
        note(f"  {guess}")
    note(f"{asked}. Then run `pickroute layout show {out}`.")


def _places(sheet: Sheet, columns: Columns) -> tuple[Places, list[str]]:
    in_columns = {"aisle", "bay"} <= columns.keys()

    bays = {cell: _as_a_name(cell) for cell in set(sheet.column(columns["bay"]))} if in_columns else {}
    are_numbered = 2 * sum(bay[:1].isdigit() for bay in bays.values()) > len(bays)

    def place_of(row: Row) -> tuple[str, str]:
        if in_columns:
            aisle, bay = _as_a_name(cleaned(row[columns["aisle"]])), bays[cleaned(row[columns["bay"]])]
            if not (aisle and bay):
                raise ValueError(f"the {'bay' if aisle else 'aisle'} is blank")
            if are_numbered and not bay[0].isdigit():
                raise ValueError(f"the bay is {quoted(bay)}, where the others are numbers")
            return aisle, bay
        code = cleaned(row[columns["location"]])
        if not (match := _AISLE_AND_BAY.fullmatch(code)):
            raise ValueError(f"location {quoted(code)} is not an aisle, a bay and perhaps a level")
        return (cleaned(row[columns["aisle"]]) if "aisle" in columns else "") or match[1], match[2]

    places, numbers, _ = places_by_code(sheet, columns["location"], place_of, strict=False)
    if not 0 < len(places) <= MAX_LOCATIONS:
        raise InputError(f"{sheet.path}: it has {len(places):,} usable bins; from 1 to {MAX_LOCATIONS:,} are needed")
    if "zone" in columns:
        zones: dict[str, str] = {}
        for (aisle, _), number in zip(places.values(), numbers, strict=True):
            zone = cleaned(sheet.rows[number][columns["zone"]])
            if zone and zones.setdefault(aisle, zone) != zone:
                cause = f"aisle {quoted(aisle)} is in the zones {quoted(zones[aisle])} and {quoted(zone)}"
                cure = "If it is one aisle, add --column zone=none. If not, give each hall's aisles their own names"
                raise InputError(f"{sheet.place(number)}: {cause}. {cure}.")
    code, (aisle, bay) = next(iter(places.items()))
    guess = f"{quoted(code)} is in aisle {quoted(aisle)}, bay {quoted(bay)}; --column aisle and bay say otherwise."
    return places, [] if in_columns else [guess]


def _as_a_name(cell: str) -> str:
    """A whole number without what a spreadsheet adds: 3 for 3.0 or 3E+00."""
    text = unicodedata.normalize("NFKC", cell)
    return f"{float(text.replace(',', '.')):.0f}" if _WHOLE_NUMBER.fullmatch(text) else text


def _in_order(names: set[str]) -> list[str]:
    """Sort names and keep one of each: "01" and "1" are the same. "Z" comes before "AA"."""
    spellings = {label(name): name for name in sorted(names)}
    return sorted(spellings.values(), key=lambda name: (len(name) if name.isalpha() else 0, natural_order(name)))


def _bays_go_on(places: Places) -> bool:
    """Whether no two aisles share a bay, though some have several."""
    spots = set(places.values())
    return 1 < len({aisle for aisle, _ in spots}) < len(spots) == len({bay for _, bay in spots})


def _counted_anew(places: Places) -> Places:
    own: dict[str, set[str]] = {}
    for aisle, bay in places.values():
        own.setdefault(aisle, set()).add(bay)
    numbers = {aisle: {label(bay): str(n) for n, bay in enumerate(_in_order(bays), 1)} for aisle, bays in own.items()}
    return {code: (aisle, numbers[aisle][label(bay)]) for code, (aisle, bay) in places.items()}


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


def _filled_in(fields: dict[str, object]) -> str:
    """The form of `layout init`, with these values. Its pattern is switched off, since the table places every bin."""
    text = (files("pickroute.files.floors") / "template.toml").read_text(encoding="utf-8")
    text = text.replace("\n# locations = ", "\nlocations = ").replace("\npattern = ", "\n# pattern = ")

    def filled(line: re.Match[str]) -> str:
        return f"{line[1]} = {json.dumps(fields[line[1]], ensure_ascii=False)}".replace("\x7f", "\\u007f")

    return re.sub(rf'^({"|".join(fields)}) = (?:"[^"]*"|\S+)', filled, text, flags=re.M)
