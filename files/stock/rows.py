"""One row of a stock table: where it is, how much of it is free, and why it may not be shipped."""

import functools
import math
import re
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from ...schemas import Pick
from ...schemas.errors import quoted
from ...schemas.limits import MAX_NAME_LENGTH
from ..cells.codes import CodeReader
from ..cells.numbers import number_reader
from ..headers.matching import Matching
from ..headers.names import plain
from ..sheets.sheet import Row, Sheet, cleaned
from . import words as stock_words
from .expiries import last_good_days
from .roles import AVAILABLE, UNRESTRICTED, holds_marks

Place = tuple[str | None, float | None, str | None]  # The aisle and y, or else the location.


class StockKind(NamedTuple):
    """What tells apart the stock of one item, beside its lot."""

    variant: str
    owner: str
    building: str
    unit: str

    @staticmethod
    @functools.lru_cache(maxsize=4096)
    def of(variant: str, owner: str, building: str, unit: str) -> "StockKind":
        """Make a kind from cells, however they are spelt."""
        codes = (stock_words.code_key(each).upper() for each in (variant, owner, building))
        return StockKind._make([*codes, stock_words.unit_of(unit)])


@dataclass(slots=True)
class Holding:
    """What one bin holds of one lot of an item."""

    row: int
    place: Place
    kind: StockKind
    lot: str
    expiry: date
    is_reserve: bool
    quantity: float  # What is free.
    reserved: float  # Infinite where the table gives only what is left after reserving.

    @property
    def turn(self) -> tuple[date, bool]:
        """The key for the order in which stock is used up: earliest expiry first, then pick face before reserve."""
        return self.expiry, self.is_reserve


class NotForShipping(Exception):
    """A sound row whose goods must not be picked, with the reason."""


class RowReader:
    """Reads a stock table's rows as holdings."""

    def __init__(self, body: Sheet, matching: Matching, codes: CodeReader, date_order: str | None) -> None:
        self._header, self._columns, self._codes = body.header, matching.columns, codes
        self._statuses, self._bin_types = matching.all_of("status"), matching.all_of("bin_type")
        self._permissions = matching.all_of("shippable")
        self._marks = [index for index in matching.all_of("blocked") if holds_marks(body, index)]
        name = plain(body.header[self._columns["quantity"]])
        self._is_net = bool(re.search(AVAILABLE, name))
        self._reserved = matching.all_of("reserved")
        self._blocked = [index for index in matching.all_of("blocked") if index not in self._marks]
        if self._is_net or re.search(UNRESTRICTED, name):
            self._blocked = []
        amounts = [self._columns[role] for role in ("quantity", "y") if role in self._columns]
        self._numbers = {index: number_reader(body, index) for index in amounts + self._reserved + self._blocked}
        self._expiries = last_good_days(body, self._columns["expiry"], date_order) if "expiry" in self._columns else {}
        self._place = functools.lru_cache(maxsize=None, typed=True)(self._place_of)

    @property
    def subtracted(self) -> list[str]:
        """The headers of the amounts that are taken off the quantity."""
        return [] if self._is_net else [self._header[index] for index in self._reserved + self._blocked]

    def read(self, number: int, row: Row) -> tuple[str, Holding]:
        """Return the item and its holding. Raises NotForShipping, or ValueError with the row's fault."""
        cells = {role: cleaned(row[index]) for role, index in self._columns.items()}
        if not cells["sku"] or max(map(len, cells.values())) > MAX_NAME_LENGTH:
            raise ValueError("the item is blank, or a cell is too long")
        self._check_for_shipping(row)
        place = self._place(cells.get("location"), cells.get("aisle"), cells.get("y"))
        expiry = self._expiries.get(cells.get("expiry", ""), date.max)
        if expiry is None:
            raise ValueError(f"{self._said(row, self._columns['expiry'])}, which is no date")
        quantity = self._numbers[self._columns["quantity"]](cells["quantity"])
        reserved = self._sum(row, self._reserved)
        if not self._is_net:
            quantity = round(quantity - reserved - self._sum(row, self._blocked), 9)
        elif not self._reserved:
            reserved = math.inf
        kind = StockKind.of(*(cells.get(role, "") for role in StockKind._fields))
        is_reserve = any(stock_words.is_reserve(cleaned(row[index])) for index in self._bin_types)
        lot = str(cells.get("lot", ""))
        return str(cells["sku"]), Holding(number, place, kind, lot, expiry, is_reserve, quantity, reserved)

    def _check_for_shipping(self, row: Row) -> None:
        for index in self._statuses:
            if not stock_words.is_good_status(cleaned(row[index])):
                raise NotForShipping(f"{self._said(row, index)}, which is not known as fit to ship")
        for index in self._marks:
            if stock_words.is_marked(cleaned(row[index])):
                raise NotForShipping(f"blocked: {self._said(row, index)}")
        for index in self._permissions:
            if (cell := cleaned(row[index])) and not stock_words.is_marked(cell):
                raise NotForShipping(self._said(row, index))
        for index in self._bin_types:
            if why := stock_words.why_not_for_picking(cleaned(row[index])):
                raise NotForShipping(f"{why}: {self._said(row, index)}")

    def _said(self, row: Row, index: int) -> str:
        return f"{quoted(self._header[index])} is {quoted(cleaned(row[index]))}"

    def _sum(self, row: Row, columns: list[int]) -> float:
        """Add up a row's amounts in these columns. Some systems write what is held back with a minus."""
        return sum(abs(self._numbers[index](cell)) for index in columns if (cell := cleaned(row[index])).strip("-"))

    def _place_of(self, location: str | None, aisle: str | None, y: str | None) -> Place:
        from ...solver.facade import Unplaced

        if location is None:
            place: Place = str(aisle), self._numbers[self._columns["y"]](y or ""), None
        else:
            code, is_placed, fault = self._codes.read(location)
            # A layout may list its docks as locations, so the name counts even where it is placed.
            if why := stock_words.why_not_for_picking(location, is_a_name=is_placed):
                raise NotForShipping(f"{why}: {quoted(location)}")
            if fault:
                raise ValueError(fault)
            place = None, None, str(code)
        try:
            self._codes.places.of_pick(Pick("", *place))
        except Unplaced as error:
            raise ValueError(str(error)) from None
        return place
