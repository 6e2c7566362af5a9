"""For a list of bins with no coordinates: a short form with its aisles and bays, which asks for the spacings."""

import re
import unicodedata
from dataclasses import dataclass

from ....schemas import RequestError
from ....schemas.errors import quoted
from ....schemas.names import label, natural_order
from ....schemas.short_form import expand
from ...bins.coordinates import fill_merged_places, places_by_code
from ...cells.fill_down import fill_down
from ...headers.roles import Columns
from ...notes import InputError, Notes, counted
from ...sheets.sheet import Row, Sheet, cleaned
from .code_parts import place_in_code

SPACINGS = ("aisle_spacing", "bay_width", "cross_aisle_width")
_WHOLE_NUMBER = re.compile(r"[0-9]{1,9}[.,]0{1,2}|[0-9](?:\.[0-9]+)?E\+0[0-4]")

Places = dict[str, tuple[str, str]]  # A bin's aisle and bay, by its code.


@dataclass(frozen=True)
class BegunForm:
    """What a list of bins says of its floor. It is no layout until the spacings are given."""

    aisles: list[str]
    bays: list[str]
    places: Places
    guesses: Notes

    @property
    def found(self) -> str:
        aisles, bays = counted(len(self.aisles), "aisle"), counted(len(self.bays), "bay")
        return f"{aisles}, {bays} and {counted(len(self.places), 'location')}"


def has_aisles_and_bays(sheet: Sheet, columns: Columns) -> bool:
    """Whether the table gives aisles and bays: in columns of their own, or else in most of the codes."""
    if {"aisle", "bay"} <= columns.keys():
        return True
    codes = list(sheet.column(columns["location"]))
    return 2 * sum(map(bool, map(place_in_code(codes), codes))) > len(codes)


def form_of(sheet: Sheet, columns: Columns) -> BegunForm:
    guesses = Notes()
    fill_merged_places(sheet, columns)
    if {"aisle", "bay"} <= columns.keys() and (filled := fill_down(sheet, columns["aisle"], list(sheet.rows))):
        text = f"A blank aisle is the one above it, in {counted(len(filled), 'row')} such as row {filled[0]}."
        guesses.add("aisles_filled_down", text, file=sheet.path.name, row=filled[0])
    places = _places(sheet, columns, guesses)
    aisles = _in_order({aisle for aisle, _ in places.values()})
    if _bays_go_on(places):
        places = _counted_anew(places)
        text = "The bay numbers go on from aisle to aisle, so each aisle's bays are counted anew from 1."
        guesses.add("bays_counted_anew", text)
    bays = _in_order({bay for _, bay in places.values()})
    text = "The aisles stand in the order of their names, and all have the same bays, counted from the front."
    guesses.add("aisles", text)
    text = "Bays that no bin has take no room. If odd and even bays face each other, set facing_bays = true."
    guesses.add("bays", text)
    try:
        expand({"aisles": aisles, "bays": bays} | dict.fromkeys(SPACINGS, 1))
    except RequestError as error:
        raise InputError(f"{sheet.path}: its aisles and bays make no layout: {error}", file=sheet.path.name) from None
    return BegunForm(aisles, bays, places, guesses)


def _places(sheet: Sheet, columns: Columns, guesses: Notes) -> Places:
    """Read each bin's aisle and bay."""
    in_columns = {"aisle", "bay"} <= columns.keys()
    in_code = place_in_code([] if in_columns else list(sheet.column(columns["location"])))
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
        if not (place := in_code(code)):
            raise ValueError(f"location {quoted(code)} has no aisle and bay where the others do")
        return (cleaned(row[columns["aisle"]]) if "aisle" in columns else "") or place[0], place[1]

    places, numbers = places_by_code(sheet, columns, place_of, strict=False)
    if "zone" in columns:
        _check_zones(sheet, columns["zone"], dict(zip(numbers, (aisle for aisle, _ in places.values()), strict=True)))
    if not in_columns:
        code, (aisle, bay) = next(iter(places.items()))
        text = f"{quoted(code)} is in aisle {quoted(aisle)}, bay {quoted(bay)}."
        guesses.add("parts_of_codes", text, "If not, give {column:aisle=HEADER} and {column:bay=HEADER}.")
    return places


def _check_zones(sheet: Sheet, column: int, aisle_of_row: dict[int, str]) -> None:
    """Refuse aisles of one name in two zones, which would become one aisle."""
    zones: dict[str, str] = {}
    for number, aisle in aisle_of_row.items():
        zone = cleaned(sheet.rows[number][column])
        if zone and zones.setdefault(aisle, zone) != zone:
            both = f"{quoted(zones[aisle])} and {quoted(zone)}"
            raise InputError(
                f"{sheet.place(number)}: aisle {quoted(aisle)} is in the zones {both}.",
                "If it is one aisle, give {column:zone=none}. If not, give each hall's aisles their own names.",
                file=sheet.path.name,
                row=number,
                role="bins.zone",
            )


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
