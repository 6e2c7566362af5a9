"""A table of what each bin holds, and how much of that may be shipped."""

import functools
from collections import Counter
from datetime import date

from ...schemas.errors import quoted
from ...schemas.names import label
from ..causes import cause_of, details_by_cause
from ..cells import non_picks
from ..cells.codes import CodeReader
from ..cells.fill_down import fill_down, fill_merged
from ..headers.matching import match_columns, tell
from ..notes import InputError, Notes, counted
from ..settings import Settings
from ..sheets.reading import read_sheet
from ..sheets.sheet import Sheet, cleaned
from ..source import Source
from .roles import STOCK
from .rows import Holding, NotForShipping, Place, RowReader
from .words import code_key

_cached_label = functools.lru_cache(maxsize=2**16)(label)


def bin_key(place: Place) -> tuple[str, float | None]:
    """Return a key that is the same for every spelling of one bin."""
    aisle, y, location = place
    return _cached_label(location or aisle or ""), y


class StockTable:
    """A stock file, read into each item's holdings."""

    def __init__(self, source: Source, settings: Settings, notes: Notes, codes: CodeReader) -> None:
        path, self._name, chosen = source.path, source.path.name, settings.chosen("stock")
        score = STOCK.header_score([*chosen.values()])
        sheet = self._sheet = read_sheet(source, notes, score, settings.encoding, settings.stock_sheet)
        if not sheet.rows:
            raise InputError(f"{path}: there are no rows below the header", file=path.name)
        self.matching = match_columns(sheet, STOCK, chosen, codes.is_placed)
        self.roles = self.matching.columns
        tell(self.matching)
        self.bins_of: dict[str, list[Holding]] = {}  # Every item of the table, though none of it may be shipped.
        self._left_out: list[tuple[str, str]] = []  # Each such row's cause and text.
        body = self._body(sheet, codes)
        self._read(body, RowReader(body, self.matching, codes, settings.date_order))
        alike = Counter(map(code_key, self.bins_of))
        self._spelling = {key: sku for sku in self.bins_of if alike[key := code_key(sku)] == 1}

    def sku_of(self, cell: str) -> str:
        """Return a SKU as the stock spells it. Case, width and leading zeros count only to tell items apart."""
        return cell if cell in self.bins_of else self._spelling.get(code_key(cell), cell)

    def shippable(self, day: date) -> dict[str, list[Holding]]:
        """Return each item's stock, added up by lot and bin, that is not expired on this day. Say what is left out."""
        rows = (each for holdings in self.bins_of.values() for each in holdings)
        expired = [
            ("expired", f"row {each.row}: expired on {each.expiry}, before {day}")
            for each in rows
            if each.expiry < day and each.quantity > 0
        ]
        if left_out := self._left_out + expired:
            text = f"Left out of {self._name}, as not to be shipped: {counted(len(left_out), 'row')}."
            self._sheet.note("stock_not_shipped", text, rows=len(left_out), details=details_by_cause(left_out))
        if any("not known as fit" in cause for cause, _ in left_out):
            remedy = "To offer stock of every status, give {column:stock.status=none}."
            self._sheet.note("stock_status_unknown", "", remedy, role="stock.status")
        return {sku: _netted([each for each in own if each.expiry >= day]) for sku, own in self.bins_of.items()}

    def _body(self, sheet: Sheet, codes: CodeReader) -> Sheet:
        """The rows that are stock, each with its item."""
        is_furniture = non_picks.is_page_furniture(sheet)
        place = self.roles.get("location", self.roles.get("aisle", 0))
        numbers = [
            number
            for number, row in sheet.rows.items()
            if codes.is_placed(cleaned(row[place])) or not (is_furniture(row) or non_picks.has_total(row))
        ]
        amounts = ("quantity", "reserved", "blocked")  # In a merged cell, these count once.
        fill_merged(sheet, [each.index for each in self.matching.read if each.role not in amounts])
        if filled := fill_down(sheet, self.roles["sku"], numbers):
            text = f"{self._name}: in {counted(len(filled), 'row')} with no item, the one above goes on."
            sheet.note("filled_down", text, row=filled[0], role="stock.sku", rows=len(filled))
        return sheet.only(numbers)

    def _read(self, body: Sheet, reader: RowReader) -> None:
        faults, negative = [], 0
        for number, row in body.rows.items():
            try:
                if number in body.broken:
                    raise ValueError(body.broken[number])
                sku, holding = reader.read(number, row)
                self.bins_of.setdefault(sku, []).append(holding)
                negative += holding.quantity < 0
            except NotForShipping as reason:
                self.bins_of.setdefault(str(cleaned(row[self.roles["sku"]])), [])
                self._left_out.append((str(reason), f"row {number}: {reason}"))
            except ValueError as error:
                faults.append((cause_of(str(error)), f"row {number}: {error}"))
        if reader.subtracted:
            quantity = quoted(body.header[self.roles["quantity"]])
            text = f"{self._name}: {quantity} is offered, less {' and '.join(map(quoted, reader.subtracted))}."
            body.note("stock_subtracted", text, role="stock.quantity", headers=reader.subtracted)
        if negative:
            text = f"{self._name}: {counted(negative, 'row')} below zero, taken off the same item in the same bin."
            body.note("stock_below_zero", text, role="stock.quantity", rows=negative)
        if faults:
            text = f"{counted(len(faults), 'row')} of {self._name} cannot be used as stock:"
            body.warn("bad_stock_rows", text, rows=len(faults), details=details_by_cause(faults))


def _netted(holdings: list[Holding]) -> list[Holding]:
    """Add up the rows of each lot in each bin. What a lot is below zero comes off the bin's other lots."""
    lots: dict[tuple[object, ...], Holding] = {}
    for each in holdings:
        first = lots.setdefault((bin_key(each.place), each.kind, each.lot, each.expiry), each)
        if first is not each:
            first.quantity = round(first.quantity + each.quantity, 9)
            first.reserved += each.reserved
    owed: dict[tuple[object, ...], float] = {}
    for key, each in lots.items():
        if each.quantity < 0:
            owed[key[:2]], each.quantity = owed.get(key[:2], 0) - each.quantity, 0.0
    for key, each in sorted(lots.items(), key=lambda lot: lot[1].turn) if owed else ():
        if taken := min(owed.get(key[:2], 0), each.quantity):
            owed[key[:2]] -= taken
            each.quantity = round(each.quantity - taken, 9)
    return list(lots.values())
