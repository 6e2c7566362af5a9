"""A table of what each bin holds, read as order lines are."""

import functools
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from ...schemas import Pick, Stock
from ...schemas.errors import quoted
from ...schemas.limits import MAX_NAME_LENGTH
from ...schemas.names import label
from ..causes import cause_of, summed
from ..terminal import InputError, counted, note
from ..text import read_bytes
from . import non_picks, vocabulary
from .autoconverted import read_code
from .columns import Columns, candidates, headers, place_columns
from .files import read_sheet
from .fill_down import fill_down, fill_merged
from .headers import header_score, mentions, plain
from .numbers import number_reader
from .sheets import Row, Sheet, cleaned

if TYPE_CHECKING:
    from ...solver.facade import LocationIndex


class StockTable:
    def __init__(self, path: Path, places: "LocationIndex", encoding: str | None) -> None:
        self.content, self._places = read_bytes(path), places
        sheet = read_sheet(path, self.content, header_score(vocabulary.ON_HAND), encoding)
        if not sheet.rows:
            raise InputError(f"{path}: there are no rows below the header")
        self._code_of = functools.lru_cache(maxsize=None, typed=True)(functools.partial(read_code, places))
        self._columns = _columns(sheet, lambda cell: len(cell) <= MAX_NAME_LENGTH and self._code_of(cell).placed)
        note(f"{path.name}: {', '.join(f'{role} = {quoted(sheet.header[at])}' for role, at in self._columns.items())}.")
        self.bins_of: dict[str, list[Stock]] = {}
        self._read(sheet)
        alike = Counter(map(label, self.bins_of))
        self._spelling = {label(sku): sku for sku in self.bins_of if alike[label(sku)] == 1}

    def sku_of(self, cell: str) -> str:
        """As the stock spells it. Letter case and leading zeros do not count, unless they tell two items apart."""
        return cell if cell in self.bins_of else self._spelling.get(label(cell), cell)

    def _read(self, sheet: Sheet) -> None:
        columns, is_furniture = self._columns, non_picks.is_page_furniture(sheet)
        numbers = [number for number, row in sheet.rows.items() if not is_furniture(row) and not self._is_a_sum(row)]
        fill_merged(sheet, [columns["sku"]])
        if filled := fill_down(sheet, columns["sku"], numbers):
            note(f"{sheet.path.name}: in {counted(len(filled), 'row')} with no item, the one above goes on.")
        body, faults = sheet.only(numbers), []
        self._numbers = {role: number_reader(body, columns[role]) for role in ("quantity", "y") if role in columns}
        for number, row in body.rows.items():
            try:
                if number in sheet.broken:
                    raise ValueError(sheet.broken[number])
                if (held := self._bin(row)).quantity > 0:
                    self.bins_of.setdefault(held.sku, []).append(held)
            except ValueError as error:
                faults.append((cause_of(str(error)), f"row {number}: {error}"))
        if faults:
            note(f"Warning: {counted(len(faults), 'row')} of {sheet.path.name} cannot be used as stock:")
            for line in summed(faults):
                note(line)

    def _is_a_sum(self, row: Row) -> bool:
        place = cleaned(row[self._columns.get("location", self._columns.get("aisle", 0))])
        return non_picks.has_total(row) and not (len(place) <= MAX_NAME_LENGTH and self._code_of(place).placed)

    def _bin(self, row: Row) -> Stock:
        from ...solver.facade import Unplaced

        cells = {role: cleaned(row[index]) for role, index in self._columns.items()}
        if not cells["sku"] or max(map(len, cells.values())) > MAX_NAME_LENGTH:
            raise ValueError("the item is blank, or a cell is too long")
        held = Stock(str(cells["sku"]), self._numbers["quantity"](cells["quantity"]))
        if "location" in cells:
            code, _, fault = self._code_of(cells["location"])
            if fault:
                raise ValueError(fault)
            held.location = str(code)
        else:
            held.aisle, held.y = str(cells["aisle"]), self._numbers["y"](cells["y"])
        try:
            self._places.of_pick(Pick("", held.aisle, held.y, held.location))
        except Unplaced as error:
            raise ValueError(str(error)) from None
        return held


def _columns(sheet: Sheet, is_placed: Callable[[str], bool]) -> Columns:
    try:
        columns = place_columns(sheet, {}, is_placed)
    except InputError as error:
        raise InputError(
            str(error).replace("Name the column with --location-column", 'Call its column "Location"')
        ) from None
    free = [index for index in range(len(sheet.header)) if index not in columns.values()]
    held = [index for name in vocabulary.ON_HAND for index in free if name in plain(sheet.header[index])]
    held = [index for index in held if not mentions(sheet.header[index], vocabulary.NOT_ON_HAND)]
    skus = [index for index in candidates(sheet, "sku") if index in free]
    amounts = [index for index in held + candidates(sheet, "quantity") if index in free and index not in skus[:1]]
    if not (skus and amounts):
        raise InputError(f'{sheet.path}: stock needs values under "Item" and "Quantity". It has {headers(sheet)}.')
    return columns | {"sku": skus[0], "quantity": amounts[0]}
