"""Values that an export gives once for several rows: in a merged cell, or only on the first of them."""

from collections.abc import Iterable
from itertools import pairwise

from ..headers.names import mentions
from ..sheets.sheet import Sheet, cleaned


def fill_merged(sheet: Sheet, columns: Iterable[int]) -> None:
    wanted = set(columns)
    for column, first, last in sheet.merged:
        if column in wanted and first in sheet.rows:
            for number in range(first + 1, last + 1):
                if number in sheet.rows:
                    sheet.put(number, column, sheet.rows[first][column])


def fill_down(sheet: Sheet, column: int, numbers: list[int]) -> list[int]:
    """Fill a column's blanks from above, if that is how the file is written. Returns the rows that were filled.

    In a file that names an order on each of its rows, a blank is a fault and says nothing of the order.
    """
    cells = [cleaned(sheet.rows[number][column]) for number in numbers]
    blanks = cells.count("")
    repeats = len(cells) - blanks - len(set(cells) - {""})
    if blanks <= repeats:
        return []
    filled, above = [], ""
    for number, cell in zip(numbers, cells, strict=True):
        above = cell or above
        if above and not cell:
            sheet.put(number, column, above)
            filled.append(number)
    return filled


def fill_with_order(sheet: Sheet, column: int, numbers: list[int], continued: set[int]) -> None:
    """Fill down a column that is blank wherever the order was, such as the order's status."""
    if any(cleaned(sheet.rows[number][column]) for number in continued):
        return
    # One that is blank on some first rows too may be a line's own, and mark only the exceptions.
    if not all(cleaned(sheet.rows[number][column]) for number in numbers if number not in continued):
        return
    above = ""
    for number in numbers:
        if number in continued:
            sheet.put(number, column, above)
        above = sheet.rows[number][column]


def fill_within_orders(sheet: Sheet, column: int, numbers: list[int], continued: set[int]) -> None:
    """Fill a column's blanks from above, but only on the further rows of an order."""
    for above, number in pairwise(numbers):
        if number in continued and not cleaned(sheet.rows[number][column]):
            sheet.put(number, column, sheet.rows[above][column])


def heads_its_rows(sheet: Sheet, column: int, numbers: list[int], order: int | None) -> bool:
    """Whether a wave or cart is named once for the orders below it. Otherwise, an order with a blank has none.

    `order` is the order's column, if that is itself named only once. In such an outline, the wider group comes first.
    """
    if mentions(sheet.header[column], ["batchtransfer"]) or (order is not None and order < column):
        return False
    names = [cell for number in numbers if (cell := cleaned(sheet.rows[number][column]))]
    return all(name != following for name, following in pairwise(names))
