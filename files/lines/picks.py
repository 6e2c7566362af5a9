"""From the rows that are lines to picks. Each becomes a pick, or is accounted for."""

import re
from bisect import bisect
from itertools import groupby

from ...schemas import Pick
from ...schemas.errors import quoted
from ...schemas.limits import MAX_NAME_LENGTH
from ..causes import details_by_cause
from ..cells.codes import CodeReader
from ..cells.numbers import number_reader
from ..notes import counted
from ..settings import Settings
from ..sheets.sheet import Row, Sheet, cleaned
from ..text import UNREADABLE
from ..times.columns import moment_reader
from .ranks import rank_reader
from .table import OrderLines


def read_picks(lines: OrderLines, body: Sheet, codes: CodeReader, settings: Settings) -> None:
    """Put each row of `body` that is not set aside into `lines`, as a pick or as a rejected line."""
    columns, names = lines.columns, codes.places.names
    aisles = {name.casefold(): name for name in names} | {name: name for name in names}
    mended: list[tuple[str, str]] = []
    read_y = number_reader(body, columns["y"]) if "y" in columns else None
    read_quantity = number_reader(body, columns["quantity"]) if lines.stock and "quantity" in columns else None
    read_rank = None
    if "rank" in columns:
        walked_to = body.without([*lines.not_picks, *body.broken])
        read_rank = rank_reader(walked_to, columns["rank"], settings.rank_order, settings.rank_descending)
    read_due = moment_reader(body, lines.matching.all_of("due"), "due", settings) if "due" in columns else None

    def pick_of(number: int, row: Row) -> Pick:
        sku = str(lines.cell(row, "sku")[:MAX_NAME_LENGTH]) or None
        cell = lines.cell(row, "aisle" if read_y else "location")
        if lines.stock and sku and not cell:
            quantity = read_quantity(lines.cell(row, "quantity")) if read_quantity else None
            return Pick(str(number), sku=lines.stock.sku_of(sku), quantity=quantity)
        if len(cell) > MAX_NAME_LENGTH:
            raise ValueError(f"the location is longer than {MAX_NAME_LENGTH} characters")
        if read_y:
            aisle = aisles.get(cell) or aisles.get(cell.casefold(), str(cell))
            return Pick(str(number), aisle, read_y(lines.cell(row, "y")), sku=sku)
        code, _, fault = codes.read(cell)
        if fault:
            raise ValueError(fault)
        if code != cell:
            mended.append(("date" if "-" in cell else "number", f"row {number}, {quoted(cell)} as {quoted(code)}"))
        return Pick(str(number), location=str(code), sku=sku)

    misread = []
    for number, row in body.without(lines.not_picks).rows.items():
        order = str(lines.cell(row, "order")) if "order" in columns else "all"
        if fault := body.broken.get(number) or _fault_of_order(order):
            lines.reject(number, order, fault)
            misread.append(number)
            continue
        try:
            pick = pick_of(number, row)
            if read_rank:
                pick.rank = read_rank(lines.cell(row, "rank"))
            if read_due and (due := read_due(row)):
                lines.dues[pick.id] = due
            lines.orders[order].append(pick)
        except ValueError as error:
            lines.reject(number, order, str(error))
    _cast_doubt(lines, misread)
    if mended:
        text = f"A spreadsheet changed {counted(len(mended), 'code')}; only one code fits each. Read:"
        body.note("codes_mended", text, role="location", rows=len(mended), details=details_by_cause(mended))


def _fault_of_order(order: str) -> str | None:
    if len(order) > MAX_NAME_LENGTH:
        return f"the order is over {MAX_NAME_LENGTH} characters long"
    if UNREADABLE in order:
        return "the order has a byte that cannot be read"
    return None if order else "the order is blank"


def _cast_doubt(lines: OrderLines, misread: list[int]) -> None:
    """Record in `lines.in_doubt` the orders that may have lost a line to a misread row.

    A misread row may belong to an order that any cell names; or else, where orders keep together, to a neighbour.
    """
    if not misread:
        return
    order_of = {int(pick.id): order for order, picks in lines.orders.items() for pick in picks}
    numbers = sorted(order_of)
    keep_together = len(list(groupby(map(order_of.get, numbers)))) <= 1.1 * len(lines.orders)
    for number in misread:
        row, at = lines.sheet.rows[number], bisect(numbers, number)
        own = lines.cell(row, "order")
        suspects = [name for cell in row if (name := cleaned(cell).strip('"')) in lines.orders]
        if not suspects and UNREADABLE in own:
            alike = re.compile(".{0,4}".join(map(re.escape, own[:MAX_NAME_LENGTH].split(UNREADABLE, 2))))
            nearby = numbers[max(at - 1000, 0) : at + 1000]
            suspects = [order_of[each] for each in nearby if alike.fullmatch(order_of[each])]
        # A row whose first cell is its order has that right, however its other cells have shifted.
        is_known = own and lines.columns.get("order") == 0 and not _fault_of_order(own)
        if not suspects and keep_together and not is_known:
            suspects = [order_of[each] for each in numbers[max(at - 1, 0) : at + 1]]
        for order in suspects:
            lines.in_doubt.setdefault(order, number)
