"""From a sheet's rows to picks, grouped by order. Each row becomes a pick or is accounted for."""

import functools
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from ...schemas import Pick, Rejection, RejectionCode
from ...schemas.errors import quoted
from ...schemas.limits import MAX_NAME_LENGTH
from ..options import Options
from ..terminal import counted, note
from .autoconverted import read_code
from .columns import HEADERS, Columns, find_columns, header_score
from .numbers import number_reader
from .sheets import Row, Sheet, cleaned, read_sheet

if TYPE_CHECKING:
    from ...solver.facade import LocationIndex

_PICK_ACTIONS = ("", "pick", "take")
_MOST_NAMED = 10


@dataclass
class Lines:
    """A pick's id is its row's number."""

    sheet: Sheet
    columns: Columns
    orders: dict[str, list[Pick]] = field(default_factory=lambda: defaultdict(list))
    rejected: list[Rejection] = field(default_factory=list)
    not_picks: dict[int, str] = field(default_factory=dict)  # Put lines and the like, with the reason.

    def cell(self, row: Row, role: str) -> str:
        return cleaned(row[self.columns[role]]) if role in self.columns else ""

    def reject(self, number: int | str, order: str, cause: str, code: RejectionCode = RejectionCode.BAD_ROW) -> None:
        self.rejected.append(Rejection(str(number), code.value, cause, order[:MAX_NAME_LENGTH] or None))


def read_lines(options: Options, content: bytes, places: "LocationIndex") -> Lines:
    path, flags = options.file, options.column_flags()
    known = [*flags.values(), *(name for names in HEADERS.values() for name in names)]
    sheet = read_sheet(
        path, content, header_score(known), options.encoding, options.sheet, "".join([*places.names, *places.table])
    )
    code_of = functools.lru_cache(maxsize=None, typed=True)(functools.partial(read_code, places))
    lines = Lines(sheet, find_columns(sheet, flags, lambda cell: code_of(cell).placed, options.cart))
    read_y = number_reader(sheet, lines.columns["y"]) if "y" in lines.columns else None
    aisles = {name.casefold(): name for name in places.names} | {name: name for name in places.names}
    mended: dict[int, str] = {}

    def pick_of(number: int, row: Row) -> Pick:
        sku = lines.cell(row, "sku")[:MAX_NAME_LENGTH] or None
        cell = lines.cell(row, "aisle" if read_y else "location")
        if len(cell) > MAX_NAME_LENGTH:
            raise ValueError(f"the location is longer than {MAX_NAME_LENGTH} characters")
        if read_y:
            aisle = aisles.get(cell) or aisles.get(cell.casefold(), str(cell))
            return Pick(str(number), aisle, read_y(lines.cell(row, "y")), sku=sku and str(sku))
        code, _, fault = code_of(cell)
        if fault:
            raise ValueError(fault)
        if code != cell:
            mended[number] = f"{quoted(cell)} as {quoted(code)}"
        return Pick(str(number), location=str(code), sku=sku and str(sku))

    for number, row in sheet.rows.items():
        order = str(lines.cell(row, "order")) if "order" in lines.columns else "all"
        if number in sheet.broken:
            lines.reject(number, order, sheet.broken[number])
        elif row == sheet.header:
            lines.not_picks[number] = "the header again"
        elif (action := lines.cell(row, "action")).casefold() not in _PICK_ACTIONS:
            lines.not_picks[number] = f"a {quoted(action)} line"
        elif not 0 < len(order) <= MAX_NAME_LENGTH:
            lines.reject(
                number, order, f"the order is {f'over {MAX_NAME_LENGTH} characters long' if order else 'blank'}"
            )
        else:
            try:
                pick = pick_of(number, row)
                lines.orders[order].append(pick)
            except ValueError as error:
                lines.reject(number, order, str(error))
    _tell(lines, mended)
    return lines


def _some(rows: Mapping[int, str]) -> str:
    named = [f"row {number}, {what}" for number, what in list(rows.items())[:_MOST_NAMED]]
    return "; ".join(named) + (f"; and {len(rows) - _MOST_NAMED:,} more" if len(rows) > _MOST_NAMED else "")


def _tell(lines: Lines, mended: dict[int, str]) -> None:
    if mended:
        note(f"A spreadsheet changed {counted(len(mended), 'code')}; only one fits each. Read {_some(mended)}.")
    if lines.not_picks:
        note(f"Not picks, and so not routed: {_some(lines.not_picks)}.")
    spellings: dict[str, str] = {}
    for order in lines.orders:
        if (other := spellings.setdefault(order.casefold(), order)) != order:
            note(
                f"Orders that differ only in letter case, such as {quoted(other)} and {quoted(order)}, are kept apart."
            )
            break
