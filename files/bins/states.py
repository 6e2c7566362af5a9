"""What a table of bins says of each bin's state: whether it is empty, and whether it may be used."""

import functools
from collections import Counter
from collections.abc import Callable

from ...schemas.errors import quoted
from ..headers.matching import Column, Matching
from ..headers.names import mentions, plain
from ..headers.vocabulary import NO, NOT_QUITE, YES
from ..sheets.sheet import Row, Sheet, cleaned
from .roles import BLOCKED

_LONGEST = 60
_YES = {*YES, "j", "t", "wahr", "vrai", "verdadero", "vero", "waar", "checked"}
_NO = {*NO, "f", "nao", "falso", "onwaar", "null", "unchecked"}
_EMPTY = (
    "empty free vacant unoccupied leer frei vide libre vacio vacia vazio vuoto libero leeg vrij pusta wolna 空 空闲"
)
_FULL = """occupied full inuse used filled stocked partial partiallyfull belegt voll teilbelegt occupe plein ocupado
    ocupada occupato bezet zajeta 占用"""
_UNBLOCKED = "ok available open free normal released unblocked unlocked notblocked notlocked frei freigegeben 正常"
_GOOD = """good active enabled usable unrestricted inservice aktiv verfugbar actif disponible activo activa ativo attivo
    disponibile actief beschikbaar aktywna aktywny 可用 启用"""
_IN_USE = {*_UNBLOCKED.split(), *_GOOD.split(), *_EMPTY.split(), *_FULL.split()}


@functools.lru_cache(maxsize=1024)
def is_empty(cell: str, as_a_status: bool = False) -> bool | None:
    """Read a cell under a header such as "Empty", or a status. None where it says neither."""
    word = plain(cell[:_LONGEST])
    if word in _EMPTY.split() or (not as_a_status and (word in _YES or cell in ("✓", "✔"))):
        return True
    return False if word in ("", *_NO, *_FULL.split()) else None


def block_reader(matching: Matching) -> Callable[[Row], str | None]:
    """Make a function that says why a row's bin may not be used, if that is so."""
    sheet = matching.sheet
    finders = {"blocked": _marked, "usable": _not_marked, "status": _bad_statuses}
    blocking = {each.index: finders[each.role](sheet, each) for each in matching.read if each.role in finders}

    def why_blocked(row: Row) -> str | None:
        for index, cells in blocking.items():
            if (cell := cleaned(row[index])) in cells:
                return f"{quoted(sheet.header[index])} is {quoted(cell) if cell else 'blank'}"
        return None

    return why_blocked


def _marked(sheet: Sheet, column: Column) -> set[str]:
    """Find the cells under "Blocked" that say yes. Any reason, date or sign does, but no dash, zero or "Open"."""
    passing = {*_NO, *_UNBLOCKED.split()}
    cells = {cell for cell in set(sheet.column(column.index)) if cell.strip("-0.,:/ ")}
    return {cell for cell in cells if not any(map(str.isalnum, cell)) or plain(cell[:_LONGEST]) not in passing}


def _not_marked(sheet: Sheet, column: Column) -> set[str]:
    """Find the cells under "Active" that do not say yes. A blank is a no only where no cell says no outright."""
    cells = set(sheet.column(column.index))
    others = {cell for cell in cells if plain(cell[:_LONGEST]) not in _YES | _IN_USE and cell not in ("✓", "✔")}
    return others - {""} or others


def _bad_statuses(sheet: Sheet, column: Column) -> set[str]:
    """Find the statuses that are not known to be good, since sites have endless words for the others.

    Where none is known, as with a system's own codes, the commonest is taken for the normal one.
    """
    counts = Counter(sheet.column(column.index))
    good = {cell for cell in counts if plain(cell[:_LONGEST]) in _IN_USE}
    usual = counts.most_common(1)[0][0]
    if usual and not (good or BLOCKED.rank(usual) or mentions(usual[:_LONGEST], NOT_QUITE)):
        good.add(usual)
        if len(counts) > 1:
            text = f"Under {quoted(column.header)}, the commonest status is taken for a usable bin's: {quoted(usual)}."
            remedy = "If the column does not say which bins may be used, give {column:bins.status=none}."
            sheet.warn("bins_status_guessed", text, remedy, role="bins.status", status=usual)
    return counts.keys() - good - {""}
