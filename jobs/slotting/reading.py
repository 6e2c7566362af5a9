"""An export as a history to learn from, with all that was assumed and all that was left out."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...files.lines.orders import orders_of
from ...files.lines.reading import read_lines, sheet_of_lines
from ...files.lines.table import Lines
from ...files.notes import InputError, Notes, counted
from ...files.request_files import holds_requests
from ...files.settings import Settings
from ...files.source import Source
from ...schemas import Bin, Layout, Order, Rejection, Request
from ...schemas.errors import quoted
from ...schemas.limits import MAX_PICKS_PER_LIST
from ..applying import site_layout, with_settings
from .bins import Spellings, on_offer, read_bins
from .days import UNDATED, Days, by_day, day_header
from .items import Item, contents_of, put_at_latest_bins

if TYPE_CHECKING:
    from ...solver import Floor


@dataclass
class History:
    template: Request  # With the layout, the cart, the pace and the limits, but no orders.
    layout: Layout
    floor: "Floor"
    days: Days  # With each pick at its item's latest bin.
    bins: list[Bin]
    contents: dict[str, list[Item]]  # By bin.
    notes: list[str]
    rejected: list[Rejection]
    delimiter: str | None  # The export's.


def read_history(source: Source, settings: Settings, notes: Notes) -> History:
    from ...solver import prepare
    from ...solver.facade import locations_of

    if (layout := site_layout(settings, notes)) is None:
        raise InputError("", "slotting needs {layout}. `pickroute layout init` writes one to fill in.")
    floor = prepare(layout)
    spellings = Spellings(locations_of(floor))
    listed = read_bins(settings.bins, settings, notes, spellings) if settings.bins else {}
    lines = _lines(source, settings, notes, spellings)
    days = by_day(lines, _placed_orders(lines, settings, spellings), settings.date_order)
    groups: dict[tuple[str, str], str] = {}
    for day, orders in days.items():
        for order in orders:
            order.group = groups.setdefault((day, lines.waves.get(order.id, "")), str(len(groups)))
    moved = put_at_latest_bins(days)
    contents = contents_of(days, lines)
    offer, said = on_offer(sorted(contents), listed, layout, spellings.places)
    said += _notes(lines, days, moved)
    template = with_settings(Request("slot", layout), settings, layout.pace)
    return History(template, layout, floor, days, offer, contents, said, lines.rejected, lines.sheet.delimiter)


def _lines(source: Source, settings: Settings, notes: Notes, spellings: Spellings) -> Lines:
    if holds_requests(source):
        raise InputError(f"{source.path}: this is no table of order lines. Give a request with `slotting` to `solve`.")
    header = day_header(sheet_of_lines(source, settings, notes, spellings.places), settings)
    lines = read_lines(source, settings.with_column("day", header), notes, spellings.places)
    for role, what in (("location", "bin's code"), ("order", "order or pick list")):
        if role not in lines.columns:
            cure = f"Name its column with --column {role}=HEADER"
            raise InputError(f"{source.path}: slotting needs each line's {what}. {cure}.")
    return lines


def _placed_orders(lines: Lines, settings: Settings, spellings: Spellings) -> list[Order]:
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
        orders += [order] * bool(order.picks)
    if not orders:
        example = "".join(f": {lines.sheet.place(line.id)}: {line.message}" for line in lines.rejected[:1])
        raise InputError(f"there is no line to learn from{example}")
    return orders


def _notes(lines: Lines, days: Days, moved: dict[str, str]) -> list[str]:
    said = [str(each) for each in lines.sheet.notes.warnings]
    if moved:
        sku, code = next(iter(moved.items()))
        example = f"such as {quoted(sku)} at {quoted(code)}"
        said.append(f"Counted at the latest of several bins: {counted(len(moved), 'item')}, {example}.")
    if "sku" not in lines.columns:
        said.append("No column names the item, so each bin is taken to have held the same goods throughout.")
    if UNDATED in days and "day" in lines.columns:
        count = f"{counted(len(days[UNDATED]), 'order')}, such as {quoted(days[UNDATED][0].id)}"
        said.append(f"Taken to be the earliest, since {quoted(lines.header('day'))} gives no date: {count}.")
    return said
