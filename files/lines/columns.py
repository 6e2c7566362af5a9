"""An export's columns: first the place or item, which tells lines from titles and totals, and then the others."""

from collections.abc import Callable
from itertools import groupby

from ...schemas.errors import quoted
from ..column_choices import NO_COLUMN
from ..headers.matching import Chosen, Matching, by_header, group_alike, match_columns, named, pairs_in
from ..headers.names import plain, roles_of
from ..headers.roles import PLACE_ROLES, Columns
from ..notes import InputError
from ..settings import JobName, Settings
from ..sheets.sheet import Sheet
from ..stock.table import StockTable
from .roles import ORDER_LINES, line_roles
from .times import add_other_halves, arrival_columns
from .waves import WaveColumn, usual_day_column

IsPlaced = Callable[[str], bool] | None  # None where there is no layout.

_ITEM_OR_ORDER = ("reference", "referenceno", "referencenumber", "referencecode")


def place_or_item(sheet: Sheet, chosen: Chosen, is_placed: IsPlaced, stock: StockTable | None) -> Columns:
    """Find the columns that mark a row as a line.

    With stock, the lines need no place. A row is then known by its item.
    """
    if stock is None:
        return _place(sheet, chosen, is_placed)
    location, aisle, y, usual = (by_header(sheet, role) for role in (*PLACE_ROLES, ORDER_LINES.role("sku")))
    is_chosen = chosen.get("sku", NO_COLUMN) != NO_COLUMN
    items = [named(sheet, "sku", chosen["sku"])] if is_chosen else usual or range(len(sheet.header))
    known = {index: sum(stock.sku_of(cell) in stock.bins_of for cell in sheet.column(index)) for index in items}
    item = max(known, key=known.__getitem__)
    if not (known[item] or is_chosen or usual):
        text = f"{sheet.path}: no column holds the items of the stock."
        raise InputError(text, "Name it with {column:sku=HEADER}.", file=sheet.path.name, role="sku")
    has_place = chosen.get("location") != NO_COLUMN and (
        "location" in chosen or any(any(map(is_placed or bool, sheet.column(index))) for index in location)
    )
    if has_place or ((aisle or "aisle" in chosen) and (y or "y" in chosen)):
        return _place(sheet, chosen, is_placed) | {"sku": item}
    return {"sku": item}


def _place(sheet: Sheet, chosen: Chosen, is_placed: IsPlaced) -> Columns:
    names = [role.name for role in PLACE_ROLES]
    others = [role.name for role in ORDER_LINES.roles if role.name not in names]
    kind = ORDER_LINES.changed(*others, guessed=False)
    columns = match_columns(sheet, kind, chosen, is_placed, {"wave": []}).columns
    return {name: columns[name] for name in (["location"] if "location" in columns else ["aisle", "y"])}


def match_lines(
    body: Sheet, place: Columns, waves: list[WaveColumn], settings: Settings, job: JobName, is_placed: IsPlaced
) -> Matching:
    """Give the remaining columns their roles, once those for the place and the waves are known."""
    kind, chosen = line_roles(settings, job).changed("location", required=False), settings.chosen()
    settled: dict[str, list[int]] = {role.name: [] for role in PLACE_ROLES}
    settled |= {role: [index] for role, index in place.items()}
    settled["wave"] = [wave.index for wave in waves]
    if job == "replay":
        settled["released_at"] = arrival_columns(body, settings)
    if job == "slot" and "day" not in chosen:
        named_days = [wave for wave in waves if wave.days and settings.wave_headers]
        day = named_days[0] if named_days else usual_day_column(body, settings.date_order)
        settled["day"] = [day.index] if day else []
    matching = match_columns(body, kind, chosen, is_placed, settled)
    add_other_halves(matching)
    if "order" not in chosen:
        _ask_if_the_order_may_be_the_item(body, matching.columns)
    return matching


def _ask_if_the_order_may_be_the_item(body: Sheet, columns: Columns) -> None:
    """Raise InputError if the column guessed for the order looks like the item.

    A "Reference" is the order in Odoo, and the item in much of Europe. An item keeps to one bin, or spans waves.
    """
    order = columns.get("order")
    if order is None or plain(body.header[order]) not in _ITEM_OR_ORDER:
        return
    names = [cell for cell in body.column(order) if cell]
    groups = [columns[role] for role in ("wave", "list") if role in columns]
    groups = [index for index in groups if {"wave", "cart"} & roles_of(body.header[index]).keys()]

    def varies(index: int) -> bool:
        pairs = pairs_in(body, order, index)
        return len(pairs) > len({name for name, _ in pairs})

    repeats = len(list(groupby(names))) > len(set(names))  # An order's rows mostly keep together.
    if "sku" in columns:
        is_like_an_item = any(map(varies, groups)) and group_alike(body, [order, columns["sku"]])
    else:
        keeps_to_a_bin = "location" in columns and len(names) == len(body.rows) and not varies(columns["location"])
        is_like_an_item = any(map(varies, groups)) or (keeps_to_a_bin and (repeats or bool(groups)))
    if is_like_an_item:
        header, other = body.header[order], body.header[groups[0]] if groups else NO_COLUMN
        text = f"{body.path}: {quoted(header)} could be the item or the order."
        remedy = "For the item, give {column:sku={header}} {column:order={other}}; "
        remedy += "for the order, {column:order={header}}."
        raise InputError(text, remedy, file=body.path.name, role="order", header=header, other=other)
