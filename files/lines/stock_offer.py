"""The stock that a table's lines may draw on: of the right kind, not expired, and less what lines with a bin take."""

import functools
import hashlib
from collections import defaultdict
from datetime import date

from ...schemas import Pick, Stock
from ...schemas.errors import quoted
from ...schemas.limits import MAX_NAME_LENGTH, MAX_NUMBER
from ..cells.numbers import number_reader
from ..headers.names import mentions
from ..notes import counted
from ..sheets.sheet import Row
from ..stock.rows import Holding, Place, StockKind
from ..stock.table import StockTable, bin_key
from ..stock.words import code_key, unit_of
from .table import OrderLines

_BINS_TO_NAME = 3


def offered_stock(lines: OrderLines, table: StockTable, day: date) -> dict[str, list[Stock]]:
    """Return the bins for each `sku` of the lines that have no place. A line that no stock can fit is rejected.

    The solver knows only a `sku` and a lot, so an item of several kinds gets a `sku` for each.
    """
    finder = _StockFinder(lines, table, table.shippable(day))
    for order, picks in list(lines.orders.items()):
        picks[:] = [pick for pick in picks if finder.match(order, pick)]
        if not picks:
            del lines.orders[order]
    finder.tell()
    return {sku: _ranked(sku, holdings) for sku, holdings in finder.wanted.items()}


def _ranked(sku: str, holdings: list[Holding]) -> list[Stock]:
    """Rank an item's stock: the first to expire goes first; and of those, the pick face before reserve."""
    holdings = [each for each in holdings if each.quantity > 0]
    rank_of = {turn: rank for rank, turn in enumerate(sorted({each.turn for each in holdings}))}
    return [
        Stock(sku, min(each.quantity, MAX_NUMBER), *each.place, rank=rank_of[each.turn], lot=each.lot or None)
        for each in holdings
    ]


class _StockFinder:
    """Finds the stock that each line means."""

    def __init__(self, lines: OrderLines, table: StockTable, holdings: dict[str, list[Holding]]) -> None:
        self._lines, self._table, self._holdings = lines, table, holdings
        self._shared = [role for role in StockKind._fields if role in table.roles and role in lines.columns]
        self._numbers = {
            role: number_reader(lines.sheet, lines.columns[role])
            for role in ("quantity", "factor", "stock_quantity")
            if role in lines.columns
        }
        unnamed = {role: "" for role in StockKind._fields if role not in (*self._shared, "unit")}
        self._as_named = functools.cache(lambda kind: kind._replace(**unnamed))
        self._kinds: dict[str, dict[StockKind, list[Holding]]] = {}
        self._lots: dict[str, dict[str, str]] = {}
        self._bins: dict[tuple[str, StockKind], dict[tuple[object, ...], list[Holding]]] = {}
        self._lacking: list[tuple[Pick, list[Holding]]] = []
        self._converted = 0
        self.wanted: dict[str, list[Holding]] = {}

    def match(self, order: str, pick: Pick) -> bool:
        """Give the pick its stock's `sku`, lot and quantity, or draw its own bin down. False if it is rejected."""
        has_place, row = pick.location is not None or pick.aisle is not None, self._lines.sheet.rows[int(pick.id)]
        item = self._table.sku_of(pick.sku or "")
        if has_place and item not in self._table.bins_of:
            return True
        try:
            kind = self._kind_for(item, row)
            quantity = self._quantity(row, kind)
        except ValueError as error:
            if not has_place:
                self._lines.reject(pick.id, order, str(error))
            return has_place
        holdings, lot = self._kinds_of(item).get(kind, []), self._lot(item, row)
        if has_place:
            self._draw_down(pick, self._in_own_bin(pick, item, kind, lot), quantity, holdings)
        else:
            pick.sku, pick.lot = self._name(item, kind), lot
            pick.quantity = quantity if "quantity" in self._numbers or quantity != 1 else None
            self.wanted[pick.sku] = holdings
        return True

    def _kinds_of(self, item: str) -> dict[StockKind, list[Holding]]:
        """An item's stock, told apart by what the lines can name. Different units are never added up."""
        if item not in self._kinds:
            kinds = self._kinds[item] = {}
            for each in self._holdings.get(item, ()):
                kinds.setdefault(self._as_named(each.kind), []).append(each)
        return self._kinds[item]

    def _kind_for(self, item: str, row: Row) -> StockKind:
        cells = (self._lines.cell(row, role) if role in self._shared else "" for role in StockKind._fields)
        asked, kinds = StockKind.of(*cells), self._kinds_of(item)
        if asked in kinds:
            return asked
        fitting = [kind for kind in kinds if _fits(asked, kind)]
        fitting = [kind for kind in fitting if kind.unit == asked.unit] or fitting
        if len(fitting) > 1 and (self._lines.cell(row, "factor") or self._lines.cell(row, "stock_quantity")):
            fitting = [kind for kind in fitting if kind.unit == "piece"] or fitting
        if len(fitting) > 1:
            role = "building" if fitting[0].building != fitting[1].building else "unit"
            both = " and ".join(quoted(getattr(kind, role)) for kind in fitting[:2])
            raise ValueError(f"the stock of {quoted(item)} has the {role}s {both}; give the line one of those")
        return fitting[0] if fitting else asked

    def _quantity(self, row: Row, kind: StockKind) -> float:
        """Return a line's quantity in the stock's unit."""
        lines = self._lines
        quantity = self._numbers["quantity"](lines.cell(row, "quantity")) if "quantity" in self._numbers else 1.0
        unit = unit_of(lines.cell(row, "unit"))
        if (unit and unit == kind.unit) or mentions(lines.header("quantity"), ["stockq", "base"]):
            return quantity
        if cell := lines.cell(row, "stock_quantity"):
            converted = self._numbers["stock_quantity"](cell)
            if converted != quantity:
                self._converted += 1
                return converted
        factor = self._numbers["factor"](cell) if (cell := lines.cell(row, "factor")) else 1.0
        if not 0 < factor * quantity <= MAX_NUMBER and factor != 1:
            raise ValueError(f"{quoted(lines.header('factor'))} is {quoted(cell)}, which gives no quantity to pick")
        if factor == 1 and unit and kind.unit:
            raise ValueError(
                f"the line is in {quoted(lines.cell(row, 'unit'))} and the stock in {quoted(kind.unit)}; "
                "give the role factor to a column that converts it"
            )
        self._converted += factor != 1
        return round(quantity * factor, 9)

    def _lot(self, item: str, row: Row) -> str | None:
        """Return the lot that a line asks for, as the stock spells it."""
        lot = str(self._lines.cell(row, "lot"))[:MAX_NAME_LENGTH]
        if not lot or "lot" not in self._table.roles:
            return None
        if item not in self._lots:
            lots = [each.lot for each in self._holdings.get(item, ())]
            self._lots[item] = {code_key(each): each for each in lots} | {each: each for each in lots}
        return self._lots[item].get(lot) or self._lots[item].get(code_key(lot), lot)

    def _name(self, item: str, kind: StockKind) -> str:
        """Return the `sku` that the solver gets for this kind of an item."""
        kinds = self._kinds_of(item)
        if list(kinds) == [kind]:
            return item
        roles = [*self._shared, "unit"] if len(kinds) > 1 else self._shared
        parts = [f"{role} {value}" for role, value in kind._asdict().items() if value and role in roles]
        if not parts:
            return f"{item} (no {' or '.join(self._shared)})" if self._shared and kinds else item
        return within_name_limit(f"{item} ({', '.join(parts)})")

    def _in_own_bin(self, pick: Pick, item: str, kind: StockKind, lot: str | None) -> list[Holding]:
        if (item, kind) not in self._bins:
            bins = self._bins[item, kind] = defaultdict(list)
            for each in sorted(self._kinds_of(item).get(kind, ()), key=lambda each: each.turn):
                bins[bin_key(each.place)].append(each)
        own = self._bins[item, kind].get(bin_key((pick.aisle, pick.y, pick.location)), [])
        return [each for each in own if lot in (None, each.lot)]

    def _draw_down(self, pick: Pick, own: list[Holding], quantity: float, holdings: list[Holding]) -> None:
        """Take a line's quantity off the stock in its own bin.

        A line that has a bin is what the site reserves for, so it takes what is reserved there first.
        """
        for field in ("reserved", "quantity"):
            for each in own:
                taken = min(max(getattr(each, field), 0), quantity)
                setattr(each, field, round(getattr(each, field) - taken, 9))
                quantity = round(quantity - taken, 9)
        if quantity > 0:
            self._lacking.append((pick, holdings))

    def tell(self) -> None:
        """Note what was converted, and warn of doubtful stock."""
        lines, table = self._lines, self._table
        if self._converted:
            by = lines.header("stock_quantity") or lines.header("factor")
            text = f"{counted(self._converted, 'line')} converted to the stock's unit by {quoted(by)}."
            lines.sheet.note("units_converted", text, role="unit", lines=self._converted)
        for role in ("lot", "variant", "owner"):
            if role in lines.columns and role not in table.roles:
                cause = f"The lines name a {role} and the stock does not, so any {role} may be picked"
                self._warn(cause, "Give {column:{key}=HEADER}.", f"stock.{role}")
        for role in (role for role in StockKind._fields[:3] if role in table.roles and role not in self._shared):
            mixed = [sku for sku, own in self.wanted.items() if len({getattr(x.kind, role) for x in own}) > 1]
            if mixed:
                cause = f"The stock of {counted(len(mixed), 'item')}, such as {quoted(min(mixed))}, differs in {role}"
                remedy = "Give {column:{key}=HEADER}, or export only one {key}."
                self._warn(f"{cause}, and any may be picked", remedy, role)
        if self._lacking:
            pick, holdings = self._lacking[0]
            bins = list(dict.fromkeys(_bin_name(each.place) for each in holdings if each.quantity > 0))
            elsewhere = f"it is in {', '.join(bins[:_BINS_TO_NAME])}" if bins else "no other bin has any"
            self._warn(
                f"By the stock, the own bin of {counted(len(self._lacking), 'line')} has too little to ship. Row "
                f"{pick.id} wants {quoted(pick.sku or '')} from {_bin_name((pick.aisle, pick.y, pick.location))}, and "
                f"{elsewhere}",
                "Leave a line's bin blank to have one chosen.",
                "location",
            )

    def _warn(self, cause: str, remedy: str, role: str) -> None:
        self._lines.sheet.warn("doubtful_stock", f"{cause}.", remedy, role=role, key=role)


def _fits(asked: StockKind, held: StockKind) -> bool:
    """Whether stock fits a line, whatever its unit.

    A blank building fits any. But no variant is a variant too, and goods with no owner are the site's own.
    """
    is_in_reach = asked.building == held.building or not (asked.building and held.building)
    return is_in_reach and (asked.variant, asked.owner) == (held.variant, held.owner)


def _bin_name(place: Place) -> str:
    aisle, y, location = place
    return quoted(location or f"{aisle} at {y:g}")


def within_name_limit(name: str) -> str:
    """Shorten a name that is too long for a request, keeping it apart from all others."""
    if len(name) <= MAX_NAME_LENGTH:
        return name
    return name[: MAX_NAME_LENGTH - 16] + hashlib.sha256(name.encode()).hexdigest()[:16]
