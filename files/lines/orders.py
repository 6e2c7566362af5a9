"""A table's lines as orders for carts, with their weight, volume and priority."""

import math
from collections.abc import Callable, Iterator

from ...schemas import Order, RejectionCode
from ...schemas.errors import quoted
from ...schemas.limits import MAX_NUMBER
from ..cells.numbers import number_reader
from ..headers import vocabulary
from ..headers.names import mentions
from ..notes import InputError, counted
from ..sheets.sheet import Row
from .table import OrderLines

_AMOUNTS = ["weight", "volume"]


def orders_of(lines: OrderLines, may_split: bool) -> Iterator[Order]:
    """Turn the lines into orders for carts.

    An order is picked whole or not at all, so one bad row keeps all of it off the carts.
    """
    readers = {role: _amount_reader(lines, role) for role in _AMOUNTS if role in lines.columns}
    spoilt = {order: str(number) for order, number in lines.in_doubt.items()}
    spoilt |= {line.pick_list or "": line.id for line in lines.rejected}
    rush = rush_orders(lines)
    for name, picks in lines.orders.items():
        rows = {pick.id: lines.sheet.rows[int(pick.id)] for pick in picks}
        amounts: dict[str, list[float]] = {role: [] for role in readers}
        stated = {role for role in readers if any(lines.cell(row, role) for row in rows.values())}
        for number, row in list(rows.items()):
            try:
                for role, (read, per_order) in readers.items():
                    if not per_order:
                        amounts[role].append(read(row))
                    elif lines.cell(row, role) or role not in stated:  # It need stand on only one of the rows.
                        amounts[role] = [_agreed(role, read(row), sum(amounts[role]))]
            except ValueError as error:
                lines.reject(number, name, str(error))
                spoilt[name] = number
                del rows[number]
        if name in spoilt:
            cause = f"order {quoted(name)} is left out whole, because of row {spoilt[name]}"
            for number in rows:
                lines.reject(number, name, cause, RejectionCode.INCOMPLETE_ORDER)
            continue
        total = {role: min(math.fsum(each), MAX_NUMBER) for role, each in amounts.items()}
        for role in (role for role, (_, per_order) in readers.items() if may_split and not per_order):
            for pick, amount in zip(picks, amounts[role], strict=True):
                setattr(pick, role, min(amount, MAX_NUMBER))
        is_rush = name in rush
        yield Order(name, picks, total.get("weight", 0.0), total.get("volume", 0.0), "rush" if is_rush else "normal")


def rush_orders(lines: OrderLines) -> set[str]:
    """The orders that any of their rows marks as rush."""
    if "priority" not in lines.columns:
        return set()
    # A 1 under "Rush" means yes; under "Priority" it could be the highest or the lowest.
    marks = vocabulary.RUSH if mentions(lines.header("priority"), ["prior", "优先"]) else [*vocabulary.RUSH, "1"]
    rush = {
        name
        for name, picks in lines.orders.items()
        if any(lines.cell(lines.sheet.rows[int(pick.id)], "priority").casefold() in marks for pick in picks)
    }
    text = f"{counted(len(rush), 'order')} marked as rush, by one of: {', '.join(marks)}."
    lines.sheet.note("rush_orders", text, role="priority", orders=len(rush))
    return rush


def _agreed(role: str, amount: float, before: float) -> float:
    """Return an order's amount, checking one more of its rows against those before. A zero says nothing."""
    if amount and before and amount != before:
        raise ValueError(f"the order's {role} is {amount:.10g} here, and {before:.10g} further up")
    return amount or before


def _amount_reader(lines: OrderLines, role: str) -> tuple[Callable[[Row], float], bool]:
    """How to read a row's amount, and whether that is the whole order's. The header says whose it is."""
    header = lines.header(role)
    per_unit = mentions(header, vocabulary.OF_ONE_UNIT) and not mentions(header, ["total", "line"])
    per_order = mentions(header, vocabulary.OF_THE_ORDER) and not per_unit and not mentions(header, ["line"])
    if per_unit and "quantity" not in lines.columns:
        text = f"{quoted(header)} is for one unit, so a quantity is needed."
        raise InputError(text, "Give {column:quantity=HEADER}.", file=lines.sheet.path.name, role="quantity")
    factors = {each: number_reader(lines.sheet, lines.columns[each]) for each in [role, "quantity"][: 1 + per_unit]}
    whose = "one unit, times the quantity" if per_unit else "the whole order" if per_order else "the whole line"
    lines.sheet.note("amount_read_as", f"{quoted(header)} is read as the {role} of {whose}.", role=role)

    def read(row: Row) -> float:
        amount = math.prod(number(lines.cell(row, each)) for each, number in factors.items())
        if amount < 0:
            raise ValueError(f"the {role} is negative")
        return amount

    return read, per_order
