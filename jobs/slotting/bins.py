"""The bins on offer: those that the export names, and those of the table of bins."""

from typing import TYPE_CHECKING

from ...files.bins.roles import BINS, BINS_FOR_SLOTTING
from ...files.cells.codes import read_code
from ...files.cells.fill_down import fill_merged
from ...files.headers.matching import check_roles, match_columns, tell
from ...files.headers.names import plain
from ...files.notes import InputError, Notes, counted
from ...files.settings import Settings
from ...files.sheets.reading import read_sheet
from ...files.sheets.sheet import cleaned
from ...files.source import Source
from ...schemas import Bin, Layout
from ...schemas.errors import quoted
from ...schemas.limits import MAX_BINS, MAX_NAME_LENGTH
from ...schemas.names import folded, label
from .levels import levels_of

if TYPE_CHECKING:
    from ...solver.facade import LocationIndex

_YES = ("yes", "y", "true", "1", "x", "empty", "free", "ja", "wahr", "leer", "oui", "vrai", "vide", "si", "tak", "是")
_NO = ("", "no", "n", "false", "0", "occupied", "full", "nein", "falsch", "belegt", "non", "faux", "nee", "nie", "否")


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


def read_bins(source: Source, settings: Settings, notes: Notes, spellings: Spellings) -> dict[str, Bin]:
    """Read the table of bins. Any bad row is an error, since a wrong kind would send goods where they do not fit."""
    from ...solver.facade import Unplaced

    path, chosen = source.path, settings.chosen(BINS.name)
    check_roles(BINS, chosen)
    chosen = {role.name: chosen[role.name] for role in BINS_FOR_SLOTTING.roles if role.name in chosen}
    sheet = read_sheet(source, notes, BINS_FOR_SLOTTING.header_score([*chosen.values()]), settings.encoding)
    if not 0 < len(sheet.rows) <= MAX_BINS:
        raise InputError(f"{path}: there are {len(sheet.rows):,} rows below the header; 1 to {MAX_BINS:,} are needed")
    matching = match_columns(sheet, BINS_FOR_SLOTTING, chosen)
    tell(matching)
    columns = matching.columns
    fill_merged(sheet, columns.values())
    bins: dict[str, Bin] = {}
    row_of: dict[str, int] = {}
    for number, row in sheet.rows.items():
        cells = {role: cleaned(row[index]) for role, index in columns.items()}
        try:
            if number in sheet.broken:
                raise ValueError(sheet.broken[number])
            if max(map(len, cells.values())) > MAX_NAME_LENGTH:
                raise ValueError(f"a cell is longer than {MAX_NAME_LENGTH} characters")
            code, _, fault = read_code(spellings.places, cells["location"])
            if fault:
                raise ValueError(fault)
            code = spellings.of(str(code))
            if row_of.setdefault(code, number) != number:
                raise ValueError(f"the bin {quoted(code)} is in row {row_of[code]} too. List each bin once")
            if (empty := plain(cells.get("empty", ""))) not in _YES + _NO:
                header = quoted(sheet.header[columns["empty"]])
                raise ValueError(f"{header} is {quoted(cells['empty'])}, where yes, no or a blank is needed")
        except (ValueError, Unplaced) as error:
            raise InputError(f"{sheet.place(number)}: {error}") from None
        bins[code] = Bin(code, folded(cells.get("kind", "")) or None, empty in _YES)
    return bins


def on_offer(
    picked: list[str], listed: dict[str, Bin], layout: Layout, places: "LocationIndex", notes: Notes
) -> list[Bin]:
    """Return the bins, each with a kind. Where the table gives none, the level counts."""
    bins = {code: Bin(code) for code in picked} | listed
    if len(bins) > MAX_BINS:
        raise InputError(f"there are {len(bins):,} bins, and the limit is {MAX_BINS:,}. Export one zone at a time.")
    levels = levels_of([code for code, each in bins.items() if each.kind is None], layout, places)
    if levels:
        _warn_of_levels(levels, len(bins), notes)
    if taken := [code for code in picked if bins[code].empty]:
        count = f"{counted(len(taken), 'bin')} listed as empty, such as {quoted(taken[0])}"
        notes.warn("bins_in_use", f"Taken to be in use, since an item was last picked there: {count}.", codes=taken)
    in_use = set(taken)
    kinds = {code: f"level {levels[code]}" if code in levels else f"kind {each.kind}" for code, each in bins.items()}
    numbers: dict[str, str] = {}
    return [
        Bin(code, numbers.setdefault(kinds[code], str(len(numbers))), bins[code].empty and code not in in_use)
        for code in sorted(bins)
    ]


def _warn_of_levels(levels: dict[str, str], bin_count: int, notes: Notes) -> None:
    whose, among = "No bin's kind is given, so contents", ""
    if len(levels) < bin_count:
        whose, among = (
            f"No kind is given for {counted(len(levels), 'bin')}, so their contents",
            " among themselves, and",
        )
    if example := next((code for code, level in levels.items() if level), None):
        read = f"{quoted(example)} is read as level {quoted(levels[example])}, one of {len(set(levels.values())):,}"
        text = f"{whose} change places only{among} with bins on a like level: {read}."
    else:
        text = f"{whose} may change places{among} freely: the codes show no level."
    remedy = "A table of kinds, as {bins}, keeps apart bins of other sizes, or chilled ones."
    notes.warn("bins_without_kind", text, "" if among else remedy, role="bins.kind", count=len(levels))
