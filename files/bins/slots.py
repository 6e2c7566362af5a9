"""A table of bins for slotting: what each may hold, whether it is empty, and whether it may be used."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...schemas.errors import quoted
from ...schemas.limits import MAX_BINS, MAX_NAME_LENGTH
from ...schemas.names import folded, label
from ..causes import details_by_cause
from ..cells.codes import read_code
from ..cells.fill_down import fill_merged
from ..cells.non_picks import has_total, is_page_furniture
from ..headers.matching import Matching, check_roles, headers, match_columns, tell
from ..headers.names import plain
from ..headers.vocabulary import NO
from ..notes import InputError, Notes, counted
from ..settings import Settings
from ..sheets.reading import read_sheet
from ..sheets.sheet import Row, Sheet, cleaned
from ..source import Source
from .roles import BINS, BINS_FOR_SLOTTING, RESTRICTING
from .states import block_reader, is_empty

if TYPE_CHECKING:
    from ...solver.facade import LocationIndex


@dataclass(frozen=True)
class ListedBin:
    """What the table says of one bin."""

    restrictions: frozenset[tuple[int, str]] = frozenset()  # Each column that restricts its goods, with its value.
    has_kind: bool = False  # Whether its type is among those.
    is_empty: bool = False
    why_blocked: str | None = None


class Spellings:
    """One spelling for each bin, the first that is seen. Letter case and leading zeros do not count."""

    def __init__(self, places: "LocationIndex") -> None:
        self.places = places
        self._of_code: dict[str, str] = {}
        self._of_bin: dict[tuple[str, int, float], str] = {}

    def of(self, code: str) -> str:
        """Return the bin's one spelling. Raises Unplaced for a code that is not on the layout."""
        if code not in self._of_code:
            self._of_code[code] = self._of_bin.setdefault((label(code), *self.places.of_location(code)), code)
        return self._of_code[code]


def read_bins(source: Source, settings: Settings, notes: Notes, spellings: Spellings) -> dict[str, ListedBin]:
    """Read the table of bins. Any bad row is an error, since a wrong kind would send goods where they do not fit."""
    check_roles(BINS, chosen := settings.chosen(BINS.name))
    chosen = {role.name: chosen[role.name] for role in BINS_FOR_SLOTTING.roles if role.name in chosen}
    sheet = read_sheet(source, notes, BINS_FOR_SLOTTING.header_score([*chosen.values()]), settings.encoding)
    fill_merged(sheet, range(len(sheet.header)))
    sheet = _without_furniture(sheet, spellings.places)
    if not 0 < len(sheet.rows) <= MAX_BINS:
        cause = f"there are {len(sheet.rows):,} rows below the header; 1 to {MAX_BINS:,} are needed"
        raise InputError(f"{sheet.path}: {cause}", file=sheet.path.name)
    matching = match_columns(sheet, BINS_FOR_SLOTTING, chosen)
    tell(matching)
    _tell_of_restrictions(matching)
    return _bins(matching, _rows_by_code(sheet, matching.columns["location"], spellings))


def _without_furniture(sheet: Sheet, places: "LocationIndex") -> Sheet:
    """Leave out totals, ruled lines, and the titles and headers of further pages. A row that names a bin stays."""
    furniture_of, furniture = is_page_furniture(sheet), {}
    for number, row in sheet.rows.items():
        if not any(len(cell) <= MAX_NAME_LENGTH and places.find(cleaned(cell)) for cell in row) and (
            kind := furniture_of(row) or (has_total(row) and "a total")
        ):
            furniture[number] = kind
    if furniture:
        details = details_by_cause((kind, f"row {number}, {kind}") for number, kind in furniture.items())
        text = f"Left out of {sheet.path.name}, as no bins: {counted(len(furniture), 'row')}."
        sheet.note("rows_not_bins", text, details=details, rows=list(furniture))
    return sheet.only(number for number in sheet.rows if number not in furniture)


def _rows_by_code(sheet: Sheet, column: int, spellings: Spellings) -> dict[str, int]:
    from ...solver.facade import Unplaced

    row_of: dict[str, int] = {}
    mended = []
    for number, row in sheet.rows.items():
        if number in sheet.broken:
            raise _bad_row(sheet, number, sheet.broken[number])
        if not 0 < len(cell := cleaned(row[column])) <= MAX_NAME_LENGTH:
            raise _bad_row(sheet, number, f"the location is {'too long' if cell else 'blank'}", "location")
        written, _, fault = read_code(spellings.places, cell)
        if fault:
            raise _bad_row(sheet, number, fault, "location")
        try:
            code = spellings.of(str(written))
        except Unplaced as error:
            raise _bad_row(sheet, number, str(error), "location") from None
        if row_of.setdefault(code, number) != number:
            cause = f"the bin {quoted(code)} is in row {row_of[code]} too. List each bin once, and of one warehouse"
            raise _bad_row(sheet, number, cause, "location")
        if written != cell:
            mended.append(f"{quoted(cell)} in row {number} is read as {quoted(written)}")
    if mended:
        changed = f"A spreadsheet changed {counted(len(mended), 'code')} in {sheet.path.name}"
        sheet.note("codes_mended", f"{changed}; only one code fits each. {mended[0]}.", role="bins.location")
    return row_of


def _bins(matching: Matching, row_of: dict[str, int]) -> dict[str, ListedBin]:
    sheet, why_blocked = matching.sheet, block_reader(matching)
    restricting = [column.index for column in matching.read if column.role in RESTRICTING]
    kinds, empty, statuses = matching.all_of("kind"), matching.columns.get("empty"), matching.all_of("status")

    def holds_nothing(number: int, row: Row) -> bool:
        if empty is None:
            return any(is_empty(cleaned(row[index]), as_a_status=True) for index in statuses)
        if (answer := is_empty(cleaned(row[empty]))) is None:
            cause = (
                f"{quoted(sheet.header[empty])} is {quoted(cleaned(row[empty]))}, where yes, no or a blank is needed"
            )
            raise _bad_row(sheet, number, cause, "empty")
        return answer

    bins = {}
    for code, number in row_of.items():
        row = sheet.rows[number]
        values = {
            index: folded(cell) for index in restricting if _restricts(cell := cleaned(row[index]), index in kinds)
        }
        has_kind = any(index in values for index in kinds)
        bins[code] = ListedBin(frozenset(values.items()), has_kind, holds_nothing(number, row), why_blocked(row))
    return bins


def _restricts(cell: str, is_a_kind: bool) -> bool:
    """Whether a cell says anything. Under a header such as "Hazardous", a no is the same as a blank."""
    return bool(cell) and (is_a_kind or len(cell) == 1 or plain(cell[:MAX_NAME_LENGTH]) not in NO)


def _tell_of_restrictions(matching: Matching) -> None:
    """Warn of the columns that were guessed to restrict but need not, and of gaps in those that surely do."""
    sheet = matching.sheet
    values = {each.index: set(sheet.column(each.index)) for each in matching.read if each.role in RESTRICTING}
    for role in ("size", "zone"):
        own = [each.index for each in matching.read if each.role == role and not each.chosen]
        if varying := [index for index in own if len(values[index]) > 1]:
            text = f"Goods go only to a bin with the same {headers(sheet, varying, ' and ')}."
            remedy = "If they may go to another, give {column:{key}=none}."
            sheet.warn("bins_restricted", text, remedy, role=f"bins.{role}", key=f"bins.{role}")
    for column in matching.read:
        if column.role in ("temperature", "zone") and "" in values[column.index] and len(values[column.index]) > 2:
            blank = [number for number, row in sheet.rows.items() if not cleaned(row[column.index])]
            rows = f"{counted(len(blank), 'row')} of {sheet.path.name}, such as row {blank[0]}"
            text = f"{quoted(column.header)} is blank in {rows}. Those bins are taken to be alike in that."
            sheet.warn("bins_restriction_blank", text, row=blank[0], role=f"bins.{column.role}")


def _bad_row(sheet: Sheet, number: int, cause: str, role: str | None = None) -> InputError:
    key = role and BINS.key(role)
    return InputError(f"{sheet.place(number)}: {cause}", file=sheet.path.name, row=number, role=key)
