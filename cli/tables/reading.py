"""The way of an export: its columns, the rows that are no picks, the picks, and their waves."""

import functools
from collections.abc import Callable
from typing import TYPE_CHECKING

from ...schemas.errors import quoted
from ...schemas.limits import MAX_NAME_LENGTH
from ..causes import summed
from ..options import Options
from ..terminal import InputError, counted, note
from . import non_picks
from .autoconverted import read_code
from .columns import NO_COLUMN, Columns, Flags, candidates, named, other_columns, place_columns
from .files import read_sheet
from .fill_down import fill_down, fill_merged, fill_with_order
from .headers import header_score
from .lines import Lines
from .picks import read_picks
from .sheets import Sheet, cleaned
from .stock import StockTable
from .waves import WaveColumn, picking_periods, tell_of_waves, wave_columns, waves_of

if TYPE_CHECKING:
    from ...solver.facade import LocationIndex

_AMOUNTS = ("quantity", "weight", "volume")  # In a merged cell, these count once.


def read_lines(options: Options, content: bytes, places: "LocationIndex") -> Lines:
    from ...solver.facade import doubts

    flags, expected = options.column_flags(), "".join([*places.names, *places.table])
    score = header_score([*flags.values(), *(options.wave_column or ())])
    sheet = read_sheet(options.file, content, score, options.encoding, options.sheet, expected)
    code_of = functools.lru_cache(maxsize=None, typed=True)(functools.partial(read_code, places))

    def is_placed(cell: str) -> bool:
        return len(cell) <= MAX_NAME_LENGTH and code_of(cell).placed

    _name_columns_if_headerless(sheet, places)
    stock = StockTable(options.stock, places, options.encoding) if options.stock else None
    place = _place_or_item(sheet, flags, is_placed, stock)
    fill_merged(sheet, place.values())
    not_picks, unplaced = _sort_out_furniture(sheet, place, is_placed, stock)
    body = _body(sheet, place, not_picks)
    lines = Lines(sheet, other_columns(body, place, flags, options.cart), not_picks=not_picks, stock=stock)
    for number in unplaced:
        if kind := non_picks.total_or_filler(sheet.rows[number], lines.columns):
            not_picks[number] = kind

    statuses, waves = non_picks.status_columns(body, flags), wave_columns(body, options.wave_column or ())
    _fill_in(lines, statuses, waves)
    body = sheet.only(number for number in sheet.rows if number not in not_picks)
    read_picks(lines, body, non_picks.not_walked_to(body, lines.columns, statuses, flags), code_of, places, options)
    _tell(lines)
    _group(lines, waves, options)
    lines.warnings = doubts(places, (pick.location or "" for picks in lines.orders.values() for pick in picks))
    return lines


def _place_or_item(sheet: Sheet, flags: Flags, is_placed: Callable[[str], bool], stock: StockTable | None) -> Columns:
    """With stock, the lines need no place. A row is then known by its item."""
    if stock is None:
        return place_columns(sheet, flags, is_placed)
    has_flag = flags.get("sku", NO_COLUMN) != NO_COLUMN
    items = [named(sheet, "sku", flags["sku"])] if has_flag else candidates(sheet, "sku") or range(len(sheet.header))
    known = {index: sum(stock.sku_of(cell) in stock.bins_of for cell in sheet.column(index)) for index in items}
    item = max(known, key=known.__getitem__)
    if not (known[item] or has_flag or candidates(sheet, "sku")):
        raise InputError(f"{sheet.path}: no column holds the items of the stock. Name it with --sku-column.")
    has_place = flags.get("location") != NO_COLUMN and (
        "location" in flags or any(is_placed(cell) for at in candidates(sheet, "location") for cell in sheet.column(at))
    )
    if has_place or (candidates(sheet, "aisle") and candidates(sheet, "y")):
        return place_columns(sheet, flags, is_placed) | {"sku": item}
    return {"sku": item}


def _name_columns_if_headerless(sheet: Sheet, places: "LocationIndex") -> None:
    """A first row that holds a location is a line to pick, and not a header."""
    cells = [cleaned(cell) for cell in sheet.header if len(cell) <= MAX_NAME_LENGTH]
    if any(map(places.find, cells)) and not candidates(sheet, "location"):
        sheet.rows = {sheet.header_row: sheet.header, **sheet.rows}
        sheet.header = tuple(f"column {number}" for number in range(1, len(sheet.header) + 1))
        note(f'{sheet.path.name} has no header, so its columns are called "column 1" and so on.')
    if not sheet.rows:
        raise InputError(f"{sheet.path}: there are no rows below the header")


def _sort_out_furniture(
    sheet: Sheet, place: Columns, is_placed: Callable[[str], bool], stock: StockTable | None
) -> tuple[dict[int, str], list[int]]:
    """Of the rows with no place on the floor: those of a page's furniture, with their kind; and the others."""
    column, kind_of = next(iter(place.values())), non_picks.is_page_furniture(sheet)
    furniture, others = {}, []
    for number, row in sheet.rows.items():
        if "location" in place and is_placed(cleaned(row[column])):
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
    return sheet.only(
        number
        for number, row in sheet.rows.items()
        if number not in furniture and (cleaned(row[max(place.values())]) or not non_picks.has_total(row))
    )


def _fill_in(lines: Lines, statuses: list[int], waves: list[WaveColumn]) -> None:
    sheet, columns = lines.sheet, lines.columns
    groups = [wave.index for wave in waves] + ([columns["list"]] if "list" in columns else [])
    fill_merged(sheet, [*statuses, *groups, *(index for role, index in columns.items() if role not in _AMOUNTS)])
    numbers = [number for number in sheet.rows if number not in lines.not_picks]
    continued = _fill_down(sheet, columns["order"], numbers) if "order" in columns else []
    if continued:
        for index in statuses + groups:
            fill_with_order(sheet, index, numbers, set(continued))
        for number in continued:
            _mark_heading(lines, number - 1)
    for index in dict.fromkeys(groups):
        _fill_down(sheet, index, numbers)


def _fill_down(sheet: Sheet, column: int, numbers: list[int]) -> list[int]:
    filled = fill_down(sheet, column, numbers)
    if filled:
        blank = f"{counted(len(filled), 'row')}, such as row {filled[0]}"
        note(f"{quoted(sheet.header[column])} is blank in {blank}, so the value above goes on there.")
    return filled


def _mark_heading(lines: Lines, number: int) -> None:
    """A row above an order's lines that names no location, item or quantity."""
    row = lines.sheet.rows.get(number)
    roles = ("location", "aisle", "sku", "description", "quantity")
    if row and "quantity" in lines.columns and not any(lines.cell(row, role) for role in roles):
        lines.not_picks.setdefault(number, "an order's heading")


def _tell(lines: Lines) -> None:
    if lines.not_picks:
        note(f"Left out, as not picks: {counted(len(lines.not_picks), 'row')}.")
        for line in summed((why, f"row {number}, {why}") for number, why in sorted(lines.not_picks.items())):
            note(line)
    spellings: dict[str, str] = {}
    for order in lines.orders:
        other = spellings.setdefault(order.casefold(), order)
        if other != order:
            note(
                f"Orders that differ only in letter case, such as {quoted(other)} and {quoted(order)}, are kept apart."
            )
            break


def _group(lines: Lines, waves: list[WaveColumn], options: Options) -> None:
    """Find each order's wave, and each pick's trip as the site walked it."""
    if not (waves or options.cart or "list" in lines.columns):
        return
    rows_of = {order: [int(pick.id) for pick in picks] for order, picks in lines.orders.items()}
    body = lines.sheet.only(number for numbers in rows_of.values() for number in numbers)
    lines.waves = waves_of(body, waves, rows_of) if waves else {}
    if options.cart or options.pickers:
        tell_of_waves(body, waves, lines.waves, chosen=bool(options.wave_column))
    if "list" in lines.columns:
        periods = picking_periods(body)
        for numbers in rows_of.values():
            trip: tuple[str, ...] = ()
            for number in numbers:  # It may stand only on an order's first row.
                if name := lines.cell(body.rows[number], "list"):
                    trip = (name, *(period.value(body.rows[number]) for period in periods))
                if trip:
                    lines.own_trips[str(number)] = trip
