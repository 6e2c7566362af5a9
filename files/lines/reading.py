"""Reading an export, step by step: its columns, the rows that are no picks, the picks, and their waves."""

import re
from typing import TYPE_CHECKING

from ...schemas.errors import quoted
from ...schemas.limits import MAX_NAME_LENGTH
from ..causes import details_by_cause
from ..cells import non_picks
from ..cells.codes import CodeReader
from ..cells.fill_down import fill_down, fill_merged, fill_with_order, fill_within_orders, heads_its_rows
from ..headers.matching import by_header, check_roles, tell
from ..headers.names import header_score
from ..headers.roles import Columns
from ..notes import InputError, Notes, counted
from ..settings import JobName, Settings
from ..sheets.reading import read_sheet
from ..sheets.sheet import Sheet, cleaned
from ..source import Source
from ..stock.table import StockTable
from .affixes import tell_of_affixes
from .cancelled import cancelled_rows
from .columns import IsPlaced, match_lines, place_or_item
from .movements import keep_the_picks
from .picks import read_picks
from .progress import picked_already
from .reused_numbers import tell_reused_numbers_apart
from .roles import ORDER_LINES
from .sites import check_one_site
from .table import OrderLines
from .waves import WaveColumn, picking_periods, tell_of_waves, wave_columns, waves_of
from .written_before import share_out_split_lines, take_guards_off

if TYPE_CHECKING:
    from ...solver.facade import LocationIndex

_AMOUNTS = ("quantity", "weight", "volume")  # In a merged cell, these count once.
_ROUNDED = re.compile(r"\d[.,]\d+E\+\d\d", re.IGNORECASE)


def read_lines(
    source: Source, settings: Settings, notes: Notes, places: "LocationIndex", job: JobName = "plan"
) -> OrderLines:
    """Read an export into picks by order, and note how it was read.

    A replay needs the column of arrival times, and slotting looks for that of days. Both keep the lines that are done.
    """
    from ...solver.facade import doubts

    codes = CodeReader(places)
    sheet = sheet_of_lines(source, settings, notes, places)
    take_guards_off(sheet)
    lines, waves = matched(sheet, settings, codes, job)
    tell(lines.matching)
    if "order" not in lines.columns:
        text = "There is no order column, so all the rows make one route."
        sheet.note("no_order_column", text, "{column:order=HEADER} names one.", role="order")
    tell_of_affixes(lines, places)
    _fill_in(lines, waves)
    keep_the_picks(lines, settings.chosen())
    share_out_split_lines(lines)
    body = sheet.without(lines.not_picks)
    if cancelled := cancelled_rows(body, lines.matching):
        lines.not_picks |= cancelled
        body = body.without(cancelled)
    not_walked_to = non_picks.not_walked_to(body, lines.columns, lines.matching.all_of("status"))
    not_walked_to |= picked_already(lines, body, not_walked_to, leave_out=settings.has_pickers and job == "plan")
    lines.not_picks |= {number: why for number, why in not_walked_to.items() if number not in body.broken}
    read_picks(lines, body, codes, settings)
    _tell(lines)
    check_one_site(lines, settings, places, job)
    tell_reused_numbers_apart(lines, waves, settings, job)
    _group(lines, waves, settings)
    for doubt in doubts(places, (pick.location or "" for picks in lines.orders.values() for pick in picks)):
        sheet.warn(doubt.code, f"{doubt.message}.", role="location")
    return lines


def sheet_of_lines(source: Source, settings: Settings, notes: Notes, places: "LocationIndex | None") -> Sheet:
    check_roles(ORDER_LINES, settings.chosen())
    expected = "".join([*places.names, *places.table]) if places else ""
    score = header_score([*settings.chosen().values(), *settings.wave_headers])
    sheet = read_sheet(source, notes, score, settings.encoding, settings.sheet, expected)
    if places:
        _name_columns_if_headerless(sheet, places)
    if not sheet.rows:
        raise InputError(f"{sheet.path}: there are no rows below the header", file=sheet.path.name)
    return sheet


def matched(
    sheet: Sheet, settings: Settings, codes: CodeReader | None, job: JobName
) -> tuple[OrderLines, list[WaveColumn]]:
    """Find the columns' roles and the waves' columns, and set titles and totals aside. No picks are read yet."""
    stock = StockTable(settings.stock, settings, sheet.notes, codes) if settings.stock and codes else None
    is_placed = codes.is_placed if codes else None
    place = place_or_item(sheet, settings.chosen(), is_placed, stock)
    fill_merged(sheet, place.values())
    not_picks, unplaced = _sort_out_furniture(sheet, place, is_placed, stock)
    body = _body(sheet, place, not_picks)
    waves = wave_columns(body, settings.wave_headers, settings.date_order)
    matching = match_lines(body, place, waves, settings, job, is_placed)
    lines = OrderLines(sheet, matching, not_picks=not_picks, stock=stock)
    for number in unplaced:
        if kind := non_picks.total_or_filler(sheet.rows[number], lines.columns):
            not_picks[number] = kind
    return lines, waves


def _name_columns_if_headerless(sheet: Sheet, places: "LocationIndex") -> None:
    """Number the columns if the first row holds a location, and so is a line to pick and not a header."""
    cells = [cleaned(cell) for cell in sheet.header if len(cell) <= MAX_NAME_LENGTH]
    if any(map(places.find, cells)) and not by_header(sheet, ORDER_LINES.role("location")):
        sheet.rows = {sheet.header_row: sheet.header, **sheet.rows}
        sheet.header = tuple(f"column {number}" for number in range(1, len(sheet.header) + 1))
        sheet.note("no_header", f'{sheet.path.name} has no header, so its columns are called "column 1" and so on.')


def _sort_out_furniture(
    sheet: Sheet, place: Columns, is_placed: IsPlaced, stock: StockTable | None
) -> tuple[dict[int, str], list[int]]:
    """Split the rows with no place into furniture (ruled lines, repeated headers and titles), by kind, and others."""
    column, kind_of = next(iter(place.values())), non_picks.is_page_furniture(sheet)
    furniture, others = {}, []
    for number, row in sheet.rows.items():
        if is_placed and "location" in place and is_placed(cleaned(row[column])):
            continue
        if stock and stock.sku_of(cleaned(row[place["sku"]])) in stock.bins_of:
            continue
        if kind := kind_of(row):
            furniture[number] = kind
        elif number not in sheet.broken:
            others.append(number)
    return furniture, others


def _body(sheet: Sheet, place: Columns, furniture: dict[int, str]) -> Sheet:
    """The rows by which columns are judged. An order may have a row to itself, so only totals are left out."""
    column = max(place.values())
    totals = [number for number, row in sheet.rows.items() if not cleaned(row[column]) and non_picks.has_total(row)]
    return sheet.without([*furniture, *totals])


def _fill_in(lines: OrderLines, waves: list[WaveColumn]) -> None:
    """Fill in the values that the export gives only once for several rows."""
    sheet, columns, statuses = lines.sheet, lines.columns, lines.matching.all_of("status")
    groups = [wave.index for wave in waves] + ([columns["list"]] if "list" in columns else [])
    fill_merged(sheet, [*statuses, *groups, *(index for role, index in columns.items() if role not in _AMOUNTS)])
    numbers = [number for number in sheet.rows if number not in lines.not_picks]
    continued = _fill_down(sheet, columns["order"], numbers) if "order" in columns else []
    order = columns["order"] if continued else None
    headings = [index for index in dict.fromkeys(groups) if heads_its_rows(sheet, index, numbers, order)]
    if continued:
        for index in statuses + groups:
            fill_with_order(sheet, index, numbers, set(continued))
        for number in continued:
            _mark_heading(lines, number - 1)
    for index in dict.fromkeys(groups):
        if index in headings:
            _fill_down(sheet, index, numbers)
        else:
            fill_within_orders(sheet, index, numbers, set(continued))


def _fill_down(sheet: Sheet, column: int, numbers: list[int]) -> list[int]:
    filled = fill_down(sheet, column, numbers)
    if filled:
        blank = f"{counted(len(filled), 'row')}, such as row {filled[0]}"
        text = f"{quoted(sheet.header[column])} is blank in {blank}, so the value above goes on there."
        sheet.note("filled_down", text, row=filled[0], header=sheet.header[column], rows=len(filled))
    return filled


def _mark_heading(lines: OrderLines, number: int) -> None:
    """Leave out a row above an order's lines as its heading, if it names no location, item or quantity."""
    row = lines.sheet.rows.get(number)
    roles = ("location", "aisle", "sku", "description", "quantity")
    if row and "quantity" in lines.columns and not any(lines.cell(row, role) for role in roles):
        lines.not_picks.setdefault(number, "an order's heading")


def _tell(lines: OrderLines) -> None:
    if lines.not_picks:
        causes = details_by_cause((why, f"row {number}, {why}") for number, why in sorted(lines.not_picks.items()))
        text = f"Left out, as not picks: {counted(len(lines.not_picks), 'row')}."
        lines.sheet.note("not_picks", text, rows=len(lines.not_picks), details=causes)
    if rounded := next(filter(_ROUNDED.fullmatch, lines.orders), None):
        text = f"Orders such as {quoted(rounded)} are numbers that have lost digits, so several may count as one."
        lines.sheet.warn("orders_rounded", text, "Export the column as text.", role="order")
    spellings: dict[str, str] = {}
    for order in lines.orders:
        other = spellings.setdefault(order.casefold(), order)
        if other != order:
            both = f"{quoted(other)} and {quoted(order)}"
            text = f"Orders that differ only in letter case, such as {both}, are kept apart."
            lines.sheet.warn("orders_differ_in_case", text, role="order")
            break


def _group(lines: OrderLines, waves: list[WaveColumn], settings: Settings) -> None:
    """Find each order's wave, and each pick's trip as the site walked it."""
    if not (waves or settings.cart or "list" in lines.columns):
        return
    rows_of = {order: [int(pick.id) for pick in picks] for order, picks in lines.orders.items()}
    body = lines.rows_of_picks()
    lines.waves = waves_of(body, waves, rows_of) if waves else {}
    if settings.cart or settings.has_pickers:
        tell_of_waves(body, waves, lines.waves, chosen=bool(settings.wave_headers))
    if "list" in lines.columns:
        periods = picking_periods(body, settings.date_order)
        for numbers in rows_of.values():
            trip: tuple[str, ...] = ()
            for number in numbers:  # It may stand only on an order's first row.
                if name := lines.cell(body.rows[number], "list"):
                    trip = (name, *(period.value(body.rows[number]) for period in periods))
                if trip:
                    lines.own_trips[str(number)] = trip
