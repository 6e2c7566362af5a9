"""An export as a history to learn from, with all that was assumed and all that was left out."""

from dataclasses import dataclass

from ...files.bins.slots import Spellings, read_bins
from ...files.lines.orders import orders_of
from ...files.lines.reading import read_lines
from ...files.lines.table import OrderLines
from ...files.notes import InputError, Notes, counted
from ...files.request_files import holds_requests
from ...files.settings import Settings
from ...files.source import Source
from ...schemas import Bin, Order, Rejection, Request
from ...schemas.errors import quoted
from ...schemas.limits import MAX_PICKS_PER_LIST
from ..applying import site_layout, with_settings
from ..runners import PreparedLayout
from .bins import on_offer, warn_of_restrictions_in
from .days import UNDATED, OrdersByDay, by_day
from .items import Rehoming, contents_of, put_at_homes
from .outcome import StoredItem


@dataclass(frozen=True)
class PickHistory:
    """All that slotting reads: the past orders, and the bins that may change places."""

    title: str
    settings: Settings
    template: Request  # With the layout, the cart, the pace and the limits, but no orders.
    layout: PreparedLayout
    days: OrdersByDay  # With each pick at its item's home.
    bins: list[Bin]
    contents: dict[str, list[StoredItem]]  # By bin.
    notes: Notes
    rejected: list[Rejection]
    delimiter: str | None  # The export's.


def read_history(source: Source, settings: Settings, notes: Notes) -> PickHistory:
    """Read the layout, the export and any table of bins."""
    from ...solver.facade import locations_of

    if settings.moves is None:
        raise InputError("say how many bins' contents you would move at most,", "such as {moves:50}")
    if (layout := site_layout(settings, notes)) is None:
        raise InputError("", "slotting needs {layout}. `pickroute layout init` writes one to fill in.")
    prepared = PreparedLayout(layout)
    spellings = Spellings(locations_of(prepared.floor))
    listed = read_bins(settings.bins, settings, notes, spellings) if settings.bins else {}
    lines = _lines(source, settings, notes, spellings)
    days = by_day(lines, _placed_orders(lines, settings, spellings), settings.date_order)
    groups: dict[tuple[str, str], str] = {}
    for day, orders in days.items():
        for order in orders:
            order.group = groups.setdefault((day, lines.waves.get(order.id, "")), str(len(groups)))
    rehomed = put_at_homes(days, empty={code for code, each in listed.items() if each.is_empty})
    contents = contents_of(days, lines)
    offer = on_offer(set(contents), listed, layout, spellings.places, notes)
    warn_of_restrictions_in(lines, days, offer)
    _warn_of_homes(lines, rehomed)
    _warn_of_gaps(lines, days)
    return PickHistory(
        title=source.title,
        settings=settings,
        template=with_settings(Request("slot", layout), settings, layout.pace),
        layout=prepared,
        days=days,
        bins=offer,
        contents=contents,
        notes=notes,
        rejected=lines.rejected,
        delimiter=lines.sheet.delimiter,
    )


def _lines(source: Source, settings: Settings, notes: Notes, spellings: Spellings) -> OrderLines:
    if holds_requests(source):
        raise InputError(f"{source.path}: this is no table of order lines. Give a request with `slotting` to `solve`.")
    lines = read_lines(source, settings, notes, spellings.places, "slot")
    for role, what in (("location", "bin's code"), ("order", "order or pick list")):
        if role not in lines.columns:
            cause = f"{source.path}: slotting needs each line's {what}."
            remedy = "Name its column with {column:{needed}=HEADER}."
            raise InputError(cause, remedy, file=source.path.name, role=role, needed=role)
    return lines


def _placed_orders(lines: OrderLines, settings: Settings, spellings: Spellings) -> list[Order]:
    """Return the orders, without the lines that are not on the layout."""
    from ...solver.facade import Unplaced

    orders = []
    for order in list(orders_of(lines, settings.split_orders)):
        picks, order.picks, order.priority = order.picks, [], "normal"
        for pick in picks:
            if len(picks) > MAX_PICKS_PER_LIST:
                lines.reject(pick.id, order.id, f"its order has over {MAX_PICKS_PER_LIST:,} lines, the limit")
                continue
            try:
                pick.location = spellings.of(pick.location or "")
                order.picks.append(pick)
            except Unplaced as error:
                lines.reject(pick.id, order.id, str(error), error.code)
        if order.picks:
            orders.append(order)
    if not orders:
        example = "".join(f": {lines.sheet.place(line.id)}: {line.message}" for line in lines.rejected[:1])
        raise InputError(f"there is no line to learn from{example}")
    return orders


def _warn_of_homes(lines: OrderLines, rehomed: list[Rehoming]) -> None:
    def warn(code: str, where: str, remedy: str, are_strays: bool) -> None:
        if items := {each.sku: each for each in rehomed if each.is_stray == are_strays}:
            sku, other, home, _ = next(iter(items.values()))
            example = f"{quoted(sku)} at {quoted(home)} and not {quoted(other)}"
            text = f"Counted at {where}: {counted(len(items), 'item')}, such as {example}."
            lines.sheet.warn(code, text, remedy, homes={each.sku: each.home for each in items.values()})

    warn("items_moved", "the latest of several bins", "", are_strays=False)
    usual_bin = "the usual bin, since too few of the last picks were elsewhere to show a move"
    warn("stray_picks", usual_bin, "If an item has moved, list its old bin as empty in {bins}.", are_strays=True)


def _warn_of_gaps(lines: OrderLines, days: OrdersByDay) -> None:
    if "sku" not in lines.columns:
        text = "No column names the item, so each bin is taken to have held the same goods throughout."
        lines.sheet.warn("no_items", text, role="sku")
    if UNDATED in days and "day" in lines.columns:
        orders = f"{counted(len(days[UNDATED]), 'order')}, such as {quoted(days[UNDATED][0].id)}"
        text = f"Taken to be the earliest, since {quoted(lines.header('day'))} gives no date: {orders}."
        lines.sheet.warn("undated_orders", text, row=int(days[UNDATED][0].picks[0].id), role="day")
