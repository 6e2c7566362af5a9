"""The bins on offer: those that the export names and those of the table of bins, sorted into kinds."""

from collections import defaultdict
from collections.abc import Hashable
from typing import TYPE_CHECKING

from ...files.bins.roles import BINS_FOR_SLOTTING
from ...files.bins.slots import ListedBin
from ...files.causes import details_by_cause
from ...files.headers.matching import headers
from ...files.lines.table import OrderLines
from ...files.notes import InputError, Notes, counted
from ...schemas import Bin, Layout
from ...schemas.errors import quoted
from ...schemas.limits import MAX_BINS
from ...schemas.names import folded
from .days import OrdersByDay, picks_in
from .levels import levels_of

if TYPE_CHECKING:
    from ...solver.facade import LocationIndex


def on_offer(
    picked: set[str], listed: dict[str, ListedBin], layout: Layout, places: "LocationIndex", notes: Notes
) -> list[Bin]:
    """Return the bins that are not blocked, each with a kind. Where the table gives no type, the level counts."""
    bins = dict.fromkeys(sorted(picked), ListedBin()) | listed
    if len(bins) > MAX_BINS:
        raise InputError(f"there are {len(bins):,} bins, and the limit is {MAX_BINS:,}. Export one zone at a time.")
    if blocked := {code: each.why_blocked for code, each in listed.items() if each.why_blocked}:
        _warn_of_blocked(blocked, picked, notes)
        bins = {code: each for code, each in bins.items() if code not in blocked}
    if levels := levels_of([code for code, each in bins.items() if not each.has_kind], layout, places):
        _warn_of_levels(levels, len(bins), notes)
    if in_use := [code for code, each in bins.items() if each.is_empty and code in picked]:
        count = f"{counted(len(in_use), 'bin')} listed as empty, such as {quoted(in_use[0])}"
        notes.warn("bins_in_use", f"Taken to be in use, since an item was last picked there: {count}.", codes=in_use)
    kinds: dict[Hashable, str] = {}
    offer = []
    for code in sorted(bins):
        kind = kinds.setdefault((bins[code].restrictions, levels.get(code)), str(len(kinds)))
        offer.append(Bin(code, kind, bins[code].is_empty and code not in picked))
    return offer


def warn_of_restrictions_in(lines: OrderLines, days: OrdersByDay, offer: list[Bin]) -> None:
    """Warn of the export's columns, such as "Temperature", that tell apart bins whose goods may change places."""
    roles = [BINS_FOR_SLOTTING.role(name) for name in ("kind", "temperature", "hazard", "zone")]
    kind_of = {each.location: each.kind for each in offer}

    def tells_bins_apart(index: int) -> bool:
        cells = ((pick.location, lines.sheet.rows[int(pick.id)][index]) for pick in picks_in(days))
        values = {(code, folded(cell)) for code, cell in set(cells) if code in kind_of and cell.strip()}
        of_kind = defaultdict(set)
        for code, value in values:
            of_kind[kind_of[code]].add(value)
        is_of_the_bin = len(values) <= 1.1 * len({code for code, _ in values})
        return is_of_the_bin and any(len(own) > 1 for own in of_kind.values())

    likely = [each.index for each in lines.matching.unread if any(role.rank(each.header) for role in roles)]
    if columns := list(filter(tells_bins_apart, likely)):
        text = f"Goods may be moved between bins that differ in {headers(lines.sheet, columns, ' and ')}."
        remedy = "To keep such bins apart, list them with that column in {bins}."
        lines.sheet.warn("restriction_unread", text, remedy, headers=[lines.sheet.header[at] for at in columns])


def _warn_of_blocked(blocked: dict[str, str], picked: set[str], notes: Notes) -> None:
    text = f"Left as they are: {counted(len(blocked), 'blocked bin')}. No goods are moved into them, or out."
    if in_use := sorted(blocked.keys() & picked):
        text += f" Items are picked from {len(in_use):,} of them, such as {quoted(in_use[0])}, and stay there."
    remedy = "A column that is misread can be turned off, as with {column:bins.status=none}."
    details = details_by_cause((why, f"{quoted(code)}: {why}") for code, why in blocked.items())
    notes.warn("bins_blocked", text, remedy, details=details, codes=list(blocked))


def _warn_of_levels(levels: dict[str, str], bin_count: int, notes: Notes) -> None:
    whose, among = "No bin's kind is given, so contents", ""
    if len(levels) < bin_count:
        whose = f"No kind is given for {counted(len(levels), 'bin')}, so their contents"
        among = " among themselves, and"
    if example := next((code for code, level in levels.items() if level), None):
        read = f"{quoted(example)} is read as level {quoted(levels[example])}, one of {len(set(levels.values())):,}"
        text = f"{whose} change places only{among} with bins on a like level: {read}."
    else:
        text = f"{whose} may change places{among} freely: the codes show no level."
    remedy = "A table of kinds, as {bins}, keeps apart bins of other sizes, or chilled ones."
    notes.warn("bins_without_kind", text, "" if among else remedy, role="bins.kind", count=len(levels))
