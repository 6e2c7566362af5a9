"""The roles of an export's columns."""

from collections import Counter
from dataclasses import replace
from itertools import islice, pairwise

from ...schemas.errors import quoted
from ..cells.numbers import is_zero_or_less
from ..column_choices import LINES
from ..headers.matching import group_alike, pairs_in
from ..headers.names import mentions, plain, roles_of
from ..headers.roles import PLACE_ROLES, Check, Columns, Holds, Role, TableKind
from ..headers.vocabulary import CAME_IN, CANCELLED, DONE, HINTS, NO, RELEASED, RELEASED_AT_TIME, RUSH, UNDER_WAY, YES
from ..settings import JobName, Settings
from ..sheets.sheet import Sheet, cleaned
from ..times.columns import holds_times
from .cancelled import CancellationRole, is_a_mark, is_no_status
from .movements import MOVEMENT_HEADERS, tells_picks_apart

_SAMPLE = 200
_FIRST_LINE_NUMBERS = (1, 10, 100, 1000, 10_000)
_IDENTITY = ("variant", "owner", "building", "unit", "factor", "stock_quantity")  # These count only against stock.


def _is_a_grouping(sheet: Sheet, index: int, columns: Columns) -> bool:
    """Whether a column may group rows into orders or pick lists.

    A bare "No." is the document's number in Business Central, and a running line number anywhere else.
    """
    return plain(sheet.header[index]) != "no" or "lineno" in map(plain, sheet.header)


def _is_a_trip(sheet: Sheet, index: int, columns: Columns) -> bool:
    """Whether a column names the site's own cart or pick list."""
    order = columns.get("order", index)
    if "cart" in roles_of(sheet.header[index]):
        return not group_alike(sheet, [index, order])  # A shop's "Cart ID" is another name for the order.
    is_second_list = order != index and "list" in roles_of(sheet.header[order])
    return _is_a_grouping(sheet, index, columns) and not is_second_list


def _is_no_line_number(sheet: Sheet, index: int, columns: Columns) -> bool:
    """Whether a column holds items and not line numbers.

    SAP's "Item" counts 1, 2, 3 or 10, 20, 30 within nearly every order.
    """
    if not mentions(sheet.header[index], ["item"]):
        return True
    by_order: dict[str, list[int]] = {}
    for row in islice(sheet.rows.values(), _SAMPLE):
        cell = cleaned(row[index])
        if not (cell.isascii() and cell.isdigit() and len(cell) < 9):
            return True
        by_order.setdefault(cleaned(row[columns["order"]]) if "order" in columns else "", []).append(int(cell))
    step = min(map(min, by_order.values()))
    runs = [[0, *sorted(numbers)] for numbers in by_order.values()]
    steps = [after - before for run in runs for before, after in pairwise(run)]
    return not (step in _FIRST_LINE_NUMBERS and len(steps) > 1 and steps.count(step) >= 0.8 * len(steps))


def _is_to_be_picked(sheet: Sheet, index: int, columns: Columns) -> bool:
    """Whether a column is the quantity to pick, and not a second one in base units or an empty count of picks."""
    header = sheet.header[index]
    if mentions(header, ["base"]):
        return all(mentions(other, ["base"]) for other in sheet.header if "quantity" in roles_of(other))
    counts_picked = mentions(header, ["picked", "actual", "ist", "done", "实"])
    if counts_picked and all(not cell or is_zero_or_less(cell) for cell in sheet.column(index)):
        text = f"Nothing is picked yet by {quoted(header)}, so that is not taken for the quantity."
        sheet.note("nothing_picked_yet", text, role="quantity")
        return False
    return True


def _is_no_pick_batch(sheet: Sheet, index: int, columns: Columns) -> bool:
    """Whether a column holds lots and not batches of orders.

    A lot is of one item. A "Batch" whose values mostly span several items is a batch of orders.
    """
    if not mentions(sheet.header[index], ["batch"]) or mentions(sheet.header[index], ["lot"]) or "sku" not in columns:
        return True
    items = Counter(batch for batch, _ in pairs_in(sheet, index, columns["sku"]))
    return 2 * sum(count > 1 for count in items.values()) <= len(items)


def _is_converted(sheet: Sheet, index: int, columns: Columns) -> bool:
    """Whether a column is the line's quantity in the stock's unit.

    On lines that name no unit, "Stock Qty" is what is on hand.
    """
    return "unit" in columns or mentions(sheet.header[index], ["base"])


def _gathers_orders(sheet: Sheet, index: int, columns: Columns) -> bool:
    """Whether a column puts whole orders into several groups, as the names of carts do."""
    pairs = pairs_in(sheet, columns.get("order", index), index)
    is_of_whole_orders = len(pairs) == len({order for order, _ in pairs})
    return is_of_whole_orders and 1 < len({name for _, name in pairs}) < len(pairs) and not holds_times(sheet, index)


def _varies(sheet: Sheet, index: int, columns: Columns) -> bool:
    return len(sheet.values(index)) > 1


def _marks_some_lines(sheet: Sheet, index: int, columns: Columns) -> bool:
    """Whether a column has a yes, or a word that means something as a status or a priority."""
    marks = {*YES, *RUSH, *DONE, *UNDER_WAY}
    return any(plain(cell[:60]) in marks or mentions(cell[:60], CANCELLED) for cell in sheet.values(index))


def _is_set_on_some_lines(sheet: Sheet, index: int, columns: Columns) -> bool:
    return len(set(map(is_a_mark, sheet.values(index)))) > 1


def _is_partly_picked(sheet: Sheet, index: int, columns: Columns) -> bool:
    """Whether a column says that some lines are picked and others are not, where no status says so."""
    is_open = {not cell or is_zero_or_less(cell) or plain(cell[:60]) in NO for cell in sheet.values(index)}
    return "status" not in columns and len(is_open) > 1


def _is_a_time(sheet: Sheet, index: int, columns: Columns) -> bool:
    return holds_times(sheet, index)


ORDER_LINES = TableKind(LINES, (
    *PLACE_ROLES,
    Role("order", "What makes a route, or rides on a cart", vocabulary=["list", "order", "document"],
         holds=Holds.GROUP, accepts=_is_a_grouping),
    Role("list", "Today's cart or pick list, to state the saving against", vocabulary=["cart", "list"],
         holds=Holds.GROUP, asks=False, accepts=_is_a_trip, hints=HINTS["list"]),
    Role("sku", "The item", vocabulary=["sku"], accepts=_is_no_line_number, hints=HINTS["sku"]),
    Role("description", "The item's name, for pick sheets", vocabulary=["description"], asks=False),
    Role("quantity", "How many to pick", vocabulary=["quantity"], holds=Holds.NUMBER, accepts=_is_to_be_picked,
         hints=HINTS["quantity"]),
    Role("action", "Tells picks from puts and other movements", vocabulary=["action"], headers=MOVEMENT_HEADERS,
         asks=False, accepts=tells_picks_apart, hints=HINTS["action"]),
    Role("weight", "For a limit on a cart's weight", vocabulary=["weight"], holds=Holds.NUMBER, hints=HINTS["weight"]),
    Role("volume", "For a limit on a cart's volume", vocabulary=["volume"], holds=Holds.NUMBER, hints=HINTS["volume"]),
    Role("priority", "Marks rush orders", vocabulary=["priority"], asks=False, hints=HINTS["priority"]),
    Role("rank", "Lower ranks are picked first", guessed=False, hints=HINTS["rank"]),
    Role("due", "When the order must be picked", holds=Holds.TIME, guessed=False, hints=HINTS["due"]),
    Role("released_at", "When the order came in; it is picked no sooner", holds=Holds.TIME, shares=True,
         ruled_out=["by", "user"], headers=[RELEASED, RELEASED_AT_TIME, CAME_IN], hints=["releas"]),
    Role("wave", "Only orders of one wave share a cart; may be repeated", several=True, shares=True,
         vocabulary=["wave", "pick_date", "date", "order_date"], hints=HINTS["wave"]),
    Role("day", "For slotting: the day on which the line was picked", holds=Holds.TIME, guessed=False, shares=True),
    CancellationRole("cancelled", "When, why or by whom the order or line was cancelled", several=True,
                     accepts=is_no_status, hints=HINTS["cancelled"]),
    Role("status", "Marks lines that are cancelled, done or under way", vocabulary=["status"], several=True,
         shares=True, hints=HINTS["status"]),
    Role("picked", "How many are picked already, or a yes", guessed=False, ruled_out=["by", "user"],
         hints=HINTS["picked"]),
    Role("lot", "The lot that must be picked", ruled_out=["pick", "wave", "transfer", "date"],
         headers=["lot lotserial lotbatch batchlot =charge chargen lote lotto partia 批号"], hints=HINTS["lot"]),
    Role("variant", "The item's variant", headers=["variant variante"], hints=HINTS["variant"]),
    Role("owner", "Whose goods they are", headers=["=owner stockowner inventoryowner goodsowner eigentumer 货主"],
         hints=HINTS["owner"]),
    Role("building", "The warehouse or site", ruled_out=["dest", "target"],
         headers=["=warehouse =building =site =plant =facility =werk =仓库", "=location"], asks=False),
    Role("unit", "The unit of the line's quantity", ruled_out=["stock", "base", "weight", "volume", "per", "qty"],
         headers=["uom unitofmeasure =unit =einheit mengeneinheit =unite =unidad =eenheid =单位"]),
    Role("factor", "Units of stock in one unit of the line", holds=Holds.NUMBER,
         headers=["conversionfactor =factor qtyperunitofmeasure qtyperuom umrechnungsfaktor"],
         hints=HINTS["factor"]),
    Role("stock_quantity", "The line's quantity in the stock's unit", holds=Holds.NUMBER, accepts=_is_converted,
         headers=["stockqty stockquantity qtyinstockuom qtyasperstockuom qtybase quantitybase baseqty basequantity"]),
))  # fmt: skip


def line_roles(settings: Settings, job: JobName = "plan") -> TableKind:
    """The roles for this job. A column that it has no use for is not guessed, and one that it needs is required."""
    kind, cart = _with_what_matters(ORDER_LINES, settings, job), settings.cart
    loads = [role for role in ("weight", "volume") if cart and getattr(cart, role)]
    kind = kind.changed("weight", "volume", guessed=False).changed(*loads, guessed=True, required=True)
    if cart:
        kind = kind.changed("order", vocabulary=["order", "document", "list"], required=True)
    # An order's date is often the wave, and long before its release. Only a plain header holds a picker back.
    kind = kind.changed("released_at", headers=[RELEASED, RELEASED_AT_TIME], guessed=settings.has_pickers)
    if not (cart or settings.stock or settings.has_pickers):
        kind = kind.changed("priority", guessed=False)
    if settings.stock:
        kind = kind.changed("lot", headers=[*kind.role("lot").headers, "=batch"], accepts=_is_no_pick_batch)
        # Odoo has both, and its "Quantity" is only what has been reserved.
        return kind.changed("quantity", headers=["=quantity =demand"])
    unasked = ["sku", "lot"] if loads else ["sku", "lot", "quantity"]
    return kind.changed(*_IDENTITY, guessed=False).changed(*unasked, asks=False)


def _with_what_matters(kind: TableKind, settings: Settings, job: JobName) -> TableKind:
    """Say on which roles this job's answer depends, and what an unread column must hold to be missed."""
    matters: dict[str, bool | Check] = {"location": True, "order": True, "action": _varies, "status": _marks_some_lines}
    matters |= {"cancelled": _is_set_on_some_lines}
    if settings.cart:
        matters |= {"list": _gathers_orders, "priority": _marks_some_lines}
    if settings.stock:
        matters |= {"quantity": True, "lot": True, "priority": _marks_some_lines}
    if settings.has_pickers or job == "replay":
        matters |= {"due": _is_a_time, "priority": _marks_some_lines}
    if settings.has_pickers and job == "plan":
        matters |= {"released_at": _is_a_time, "picked": _is_partly_picked}
    return replace(kind, roles=[replace(role, matters=matters.get(role.name, False)) for role in kind.roles])
