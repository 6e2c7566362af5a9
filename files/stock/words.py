"""What the cells of a stock table say: whether goods may be shipped, from which kind of bin, and in what unit."""

import functools
import unicodedata

from ...schemas.names import label
from ..headers.names import mentions, plain
from ..headers.vocabulary import NO_MARKS

_GOOD = """ok good available avail free unrestricted released active normal approved accepted passed sellable saleable
    pickable usable instock onhand stock open new a f f2 frei freiverwendbar verfugbar disponible libre vrij
    beschikbaar dostepny 可用 正常 良品""".split()  # noqa: SIM905
_NOT_FOR_PICKING = {
    "in a shipping bin": "ship outbound output dispatch despatch packing staging warenausgang versand expedi",
    "in a receiving bin": "receiv recv inbound input goodsin wareneingang recep",
    "in a bin for inspection or returns": "qc qa qualit inspect quarant return retour scrap damage blocked sperr",
    "in no bin of the warehouse": "transit virtual vendor customer adjust inventoryloss",
}
_RESERVE = ("reserv", "bulk", "overstock", "overflow", "putaway", "buffer", "backstock", "nachschub", "highbay")
_PIECES = "pc pcs pce piece ea each no nos unit un st stk stuck stueck stuk szt ud uds pz 件 个".split()  # noqa: SIM905


def code_key(code: str) -> str:
    """Return a key for comparing the codes of items, lots and the like.

    East Asian keyboards type full-width characters, and a Mac may write an accent as a character of its own.
    """
    return label(unicodedata.normalize("NFKC", code))


@functools.lru_cache(maxsize=1024)
def is_good_status(cell: str) -> bool:
    """Whether stock of this status may be shipped.

    Only a status that is known to be good counts, since sites have endless words for the others.
    """
    return not cell or plain(cell) in _GOOD or plain(cell).removesuffix("use") in _GOOD


@functools.lru_cache(maxsize=1024)
def is_marked(cell: str) -> bool:
    """Whether a cell under a header such as "Blocked" says yes. A bin that is blocked inbound may be picked from."""
    return plain(cell) not in ("", "inbound", *NO_MARKS)


@functools.lru_cache(maxsize=1024)
def why_not_for_picking(text: str, is_a_name: bool = False) -> str | None:
    """Say why nothing is picked from a bin of this type. In a bin's name, "QA" may well be an aisle."""
    for why, signs in _NOT_FOR_PICKING.items():
        if mentions(text, [sign for sign in signs.split() if len(sign) > 2 or not is_a_name]):
            return why
    return None


@functools.lru_cache(maxsize=1024)
def is_reserve(bin_type: str) -> bool:
    """Whether a bin of this type refills the pick face."""
    return mentions(bin_type, _RESERVE) and "pick" not in plain(bin_type)


@functools.lru_cache(maxsize=1024)
def unit_of(cell: str) -> str:
    """One spelling for a unit: "Nos", "EA" and "Units" are all pieces."""
    name = plain(cell)
    forms = (name, name.removesuffix("s"))
    return "piece" if any(form in _PIECES for form in forms) else "box" if name == "boxes" else forms[1] or name
