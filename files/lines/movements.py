"""Exports of stock movements, in which only some rows are picks. A type, a sign or a column of its own marks them."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import islice
from statistics import median

from ...schemas.errors import quoted
from ..cells.numbers import is_zero_or_less, without_minus
from ..headers.matching import Chosen
from ..headers.names import mentions, plain, rank_among, roles_of, words
from ..headers.roles import Columns
from ..notes import counted
from ..sheets.sheet import Number, Sheet, cleaned
from .table import OrderLines

_ANY_TYPE = "=type =typ =tipo =art =kind =soort =类型"
# In tiers, as `Role.headers` has them. A type says more than a direction.
MOVEMENT_HEADERS = (
    """movementtype =movement mvt mvttype mvmttype transactiontype transtype txntype trantype entrytype activitytype
    tasktype operationtype documenttype doctype vouchertype bewegungsart =bwart buchungsart =bewegung typedemouvement
    =mouvement tipodemovimiento tipomovimiento tipodemovimento tipomovimento =movimiento =movimento mutatiesoort
    rodzajruchu =transaction =activity =operation =action =event =vorgang =causale 业务类型 移动类型 出入库类型""",
    _ANY_TYPE,
    "direction richtung =sens =sentido =inout =io =dc debitcredit debitcreditind dcindicator sollhaben =sh =方向",
)

_LONGEST, _MOST_TYPES = 60, 20
# Beginnings of words in a movement's type. SAP's codes and its marks for credit and debit count only as whole cells.
_PICKING = "pick take kommission entnahme prelev preliev preparation recogida separacao kompletac 拣货"
_OUT = """issue outbound outgoing outward sale ship dispatch deliver abgang ausgang auslager warenausgang verkauf sortie
    vente salida venta saida venda uscita scarico vendita uitgifte uitslag verkoop wydanie rozchod 出库"""
_IN = """put place receipt receiv inbound incoming inward purchase zugang eingang einlager wareneingang einkauf entree
    recep rangement achat entrada compra entrata carico acquisto ontvangst inslag inkoop przyjecie przychod 入库 上架"""
_OTHER = """adjust adjmt cyclecount counting stocktak replen return scrap cancel revers nachschub inventur korrektur
    retour storno ajust devolu 盘点"""
_SAP_ISSUES = ("201", "221", "241", "251", "261", "281", "541", "601", "621", "631", "641", "643", "645", "647")
_OUT_CODES, _IN_CODES = ("out", "o", "gi", "wa", "h", *_SAP_ISSUES), ("in", "i", "gr", "we", "s", "101", "501")
_FEWEST_NEGATIVE = 3
_PICKS_A_PUT_AWAY = 5  # Goods come in by the case or the pallet. A return is no larger than a pick.
_SAMPLE = 500


def keep_the_picks(lines: OrderLines, chosen: Chosen) -> None:
    """Set aside the movements that are no picks. Where the picks are the negative rows, take their signs off."""
    if "action" in lines.columns:
        _by_type(lines, lines.columns["action"])
    elif "action" not in chosen:
        _warn_of_unread_types(lines)
    _by_columns_for_in_and_out(lines)
    if "quantity" in lines.columns:
        _by_sign(lines, lines.columns["quantity"])
    elif "quantity" not in chosen and (index := _column_of_changes(lines)) is not None:
        _by_sign(lines, index)


def tells_picks_apart(sheet: Sheet, index: int, _: Columns) -> bool:
    """Whether a column gives the type of movement. Under a header such as "Type", its cells must show that."""
    header, cells = sheet.header[index], set(sheet.column(index))
    if "action" in roles_of(header):
        return True
    if mentions(header, ["movementtype", "mvt", "bewegungsart", "bwart"]) and 1 < len(cells) <= _MOST_TYPES:
        return True
    if rank_among(header, (_ANY_TYPE,)):
        cells -= {"S", "H", "s", "h"}  # Here these are likelier to be "standard" and "heavy" than SAP's marks.
    ways = set(map(_way, cells)) if len(cells) <= 10 * _MOST_TYPES else set()
    return "in" in ways and bool(ways & {"pick", "out"})


def _way(cell: str) -> str | None:
    """Sort a movement's type into "pick", "out", "in" or "other". None where it is not known."""
    text = cell[:_LONGEST]
    first, *rest = words(text) or [""]
    if mentions(text, _OTHER.split()):
        return "other"
    if mentions(text, _IN.split()) or cell == "+" or plain(text) in _IN_CODES or rest[-1:] == ["in"]:
        return "in"
    if mentions(text, _PICKING.split()):
        return "pick"
    if mentions(text, _OUT.split()) or cell == "-" or plain(text) in _OUT_CODES or rest[-1:] == ["out"]:
        return "out"
    return _way(first) if rest and first.isdigit() else None


def _cells(lines: OrderLines, index: int) -> dict[int, str]:
    """Return a column's cells by row, in the rows that may still be picks."""
    rows, broken = lines.sheet.rows, lines.sheet.broken
    return {n: cleaned(row[index]) for n, row in rows.items() if n not in lines.not_picks and n not in broken}


def _by_type(lines: OrderLines, index: int) -> None:
    """Keep the rows whose type is a pick. Where no type is, keep those in which goods go out."""
    cells = _cells(lines, index)
    ways = {cell: _way(cell) for cell in set(cells.values()) if cell}
    kept = next((way for way in ("pick", "out") if way in ways.values()), None)
    lines.not_picks |= {n: f"a {quoted(cell)} line" for n, cell in cells.items() if cell and ways[cell] != kept}
    if doubtful := sorted(cell for cell, way in ways.items() if way is None or (way == "out" and kept == "pick")):
        picks = ", ".join(map(quoted, sorted(cell for cell in ways if ways[cell] == kept)[:_MOST_TYPES]))
        text = f"Under {quoted(lines.header('action'))}, these are taken for picks: {picks}."
        text += f" These are not: {', '.join(map(quoted, doubtful[:_MOST_TYPES]))}." if kept else ""
        remedy = "If that is wrong, export only the picks, and give {column:action=none}."
        lines.sheet.warn("movement_types", text, remedy, role="action", types=doubtful)


def _warn_of_unread_types(lines: OrderLines) -> None:
    """Warn of a column, under whatever header, that holds words such as "Pick" and "Put-away"."""
    for column in lines.matching.unread:
        cells = set(islice(lines.sheet.column(column.index), _SAMPLE))
        if len(cells) > _MOST_TYPES or mentions(column.header, ["zone", "bin", "location", "area"]):
            continue
        ways = {_way(cell) for cell in cells if len(cell) > 1}
        if "in" in ways and ways & {"pick", "out"}:
            text = f"{quoted(column.header)} seems to tell picks from goods that came in, and is not read."
            remedy = "Give {column:action={header}} to read it, or {column:action=none} to do without."
            lines.sheet.warn("movement_types_unread", text, remedy, role="action", header=column.header)


def _by_columns_for_in_and_out(lines: OrderLines) -> None:
    """Set aside the rows that have an amount under a header such as "Qty In", and none under "Qty Out"."""
    header = lines.sheet.header
    ins, outs = ([index for index, name in enumerate(header) if _way_of_amount(name) == way] for way in ("in", "out"))
    if not (ins and outs):
        return
    came, went = (
        {number for number, cell in _cells(lines, index).items() if _is_an_amount(cell)} for index in (ins[0], outs[0])
    )
    if came and went and not came & went:
        lines.not_picks |= dict.fromkeys(came, f"goods that came in, by {quoted(header[ins[0]])}")
        if lines.columns.get("quantity") in (None, ins[0]):
            lines.columns["quantity"] = outs[0]
        text = f"The rows with an amount under {quoted(header[outs[0]])} are taken for the picks."
        lines.sheet.warn("picks_by_column", text, role="quantity", header=header[outs[0]])


def _way_of_amount(header: str) -> str | None:
    rest = [word for word in words(header[:_LONGEST]) if "quantity" not in roles_of(word)]
    return _way(rest[0]) if len(rest) == 1 else _way("".join(rest)) if not header.isascii() else None


def _is_an_amount(cell: str) -> bool:
    digits = (without_minus(cell) or cell).replace(".", "", 1).replace(",", "", 1)
    return digits.isdigit() and bool(digits.strip("0"))


def _column_of_changes(lines: OrderLines) -> int | None:
    """Find an unread column such as "Qty change" that is mostly negative."""
    for column in lines.matching.unread:
        if "quantity" in column.roles or mentions(column.header, ["change", "delta", "movement", "bewegung"]):
            cells = list(islice(lines.sheet.column(column.index), _SAMPLE))
            if 2 * sum(map(_is_negative, cells)) > len(cells):
                return column.index
    return None


def _by_sign(lines: OrderLines, index: int) -> None:
    """Take the negative rows for the picks if they are the most, and warn if they are many."""
    sheet = lines.sheet
    if not any(map(_is_negative, {row[index] for row in sheet.rows.values()})):
        return
    cells = _cells(lines, index)
    counts = Counter(cells.values())
    negative = {cell for cell in counts if _is_negative(cell)}
    positive = {cell for cell in counts if any(map(str.isdigit, cell)) and not is_zero_or_less(cell)}
    minus, plus = (sum(counts[cell] for cell in some) for some in (negative, positive))
    found = f"{quoted(sheet.header[index])} is negative in {counted(minus, 'row')} and positive in {plus:,}"
    # A pick may be booked twice: out of its bin, and into a cart or a packing place.
    if minus and (minus >= plus if "action" in lines.columns else minus > plus and minus >= _FEWEST_NEGATIVE):
        for number, cell in cells.items():
            if cell in positive:
                lines.not_picks[number] = "goods that came in"
            elif cell in negative and index == lines.columns.get("quantity"):
                unsigned = without_minus(cell) or ""
                sheet.put(number, index, Number(unsigned) if type(cell) is Number else unsigned)
        text = f"{found}, as in a list of stock movements. The negative rows are taken for the picks."
        tell = sheet.note if "action" in lines.columns and not plus else sheet.warn
        tell("picks_are_negative", text, role="quantity", negative=minus, positive=plus)
    elif minus > 1 and (3 * minus >= plus or _usual(positive, counts) >= _PICKS_A_PUT_AWAY * _usual(negative, counts)):
        text = f"{found}. The negative rows are left out, but in a list of stock movements they may be the picks."
        remedy = "If they are, export only them, or name the movement's type with {column:action=HEADER}."
        sheet.warn("picks_may_be_negative", text, remedy, role="quantity", negative=minus, positive=plus)


def _usual(cells: Iterable[str], counts: Counter[str]) -> float:
    """Return the median of some quantities, by their whole parts and without their signs."""
    wholes = {cell: re.search(r"\d{1,9}", cell) for cell in cells}
    return median(max(int(whole[0]), 1) if whole else 1 for cell, whole in wholes.items() for _ in range(counts[cell]))


def _is_negative(cell: str) -> bool:
    cell = cleaned(cell)
    return len(cell) <= _LONGEST and without_minus(cell) is not None
