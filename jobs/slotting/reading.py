"""An export as a history to learn from, with all that was assumed and all that was left out."""

import copy
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from ...files.floors.ends import with_ends
from ...files.floors.reading import read_layout
from ...files.lines.orders import orders_of
from ...files.lines.reading import read_lines, sheet_of_lines
from ...files.lines.table import Lines
from ...files.notes import InputError, counted
from ...files.request_files import holds_requests
from ...files.settings import Options
from ...files.text import read_bytes
from ...schemas import Bin, Layout, Order, Rejection, Request
from ...schemas.errors import quoted
from ...schemas.limits import MAX_PICKS_PER_LIST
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


def read_history(options: Options, bins: Path | None = None) -> History:
    from ...solver import prepare
    from ...solver.facade import locations_of

    layout = _layout(options, bins)
    floor = prepare(layout)
    spellings = Spellings(locations_of(floor))
    listed = read_bins(bins, options, spellings) if bins else {}
    lines = _lines(options, spellings)
    days = by_day(lines, _placed_orders(lines, options, spellings), options.date_order)
    groups: dict[tuple[str, str], str] = {}
    for day, orders in days.items():
        for order in orders:
            order.group = groups.setdefault((day, lines.waves.get(order.id, "")), str(len(groups)))
    moved = put_at_latest_bins(days)
    contents = contents_of(days, lines)
    offer, notes = on_offer(sorted(contents), listed, layout, spellings.places)
    notes += _notes(lines, days, moved)
    template = options.applied_to(Request("slot", layout), layout.pace)
    return History(template, layout, floor, days, offer, contents, notes, lines.rejected, lines.sheet.delimiter)


def _layout(options: Options, bins: Path | None) -> Layout:
    options.check()
    if options.layout is None:
        raise InputError("slotting needs --layout. `pickroute layout init` writes one to fill in.")
    if options.flagged("bins") and not bins:
        raise InputError("--column bins.ROLE needs --bins")
    for flag, path in (("--out", options.out), ("--report", options.report)):
        if bins and path and path.resolve() == bins.resolve():
            raise InputError(f"{flag}: {path} is the table of bins, and would be overwritten")
    layout = read_layout(options.layout)
    return layout if options.start is None and options.end is None else with_ends(layout, options.start, options.end)


def _lines(options: Options, spellings: Spellings) -> Lines:
    content = read_bytes(options.file)
    if holds_requests(options.file, content):
        raise InputError(f"{options.file}: this is no table of order lines. Give a request with `slotting` to `solve`.")
    dated = copy.copy(options)
    header = day_header(sheet_of_lines(options, content, spellings.places), options)
    dated.column = [*(options.column or ()), f"day={header}"]
    lines = read_lines(dated, content, spellings.places)
    for role, what in (("location", "bin's code"), ("order", "order or pick list")):
        if role not in lines.columns:
            cure = f"Name its column with --column {role}=HEADER"
            raise InputError(f"{options.file}: slotting needs each line's {what}. {cure}.")
    return lines


def _placed_orders(lines: Lines, options: Options, spellings: Spellings) -> list[Order]:
    """Return the orders, without the lines that are not on the layout."""
    from ...solver.facade import Unplaced

    orders = []
    for order in list(orders_of(lines, options.split_orders)):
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
    said = [f"{notice.message}." for notice in lines.warnings]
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
