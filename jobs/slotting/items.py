"""Where each item is now, as far as the history shows."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ...files.lines.table import Lines
from ...schemas import Pick
from .days import Days

_When = tuple[str, int]  # The day, and the turn within it.


class Item(NamedTuple):
    sku: str
    description: str


def picks_in(days: Days) -> Iterator[Pick]:
    return (pick for orders in days.values() for order in orders for pick in order.picks)


def put_at_latest_bins(days: Days) -> dict[str, str]:
    """Change the picks of each item that moved, and return those items' latest bins.

    An item that was still picked from two bins by turns on its last day has two bins, and keeps both.
    """
    first_rows = [int(orders[0].picks[0].id) for name, orders in days.items() if name]
    direction = -1 if first_rows and first_rows[0] > first_rows[-1] else 1  # Some exports have the newest row first.
    used: dict[str, dict[str, tuple[_When, _When]]] = defaultdict(dict)
    for day, orders in days.items():
        for pick in picks_in({day: orders}):
            if pick.sku and pick.location:
                when = day, direction * int(pick.id)
                first, last = used[pick.sku].get(pick.location, (when, when))
                used[pick.sku][pick.location] = min(first, when), max(last, when)
    moved: dict[tuple[str | None, str | None], str] = {}
    for sku, bins in used.items():
        latest = max(bins, key=lambda code: bins[code][1])
        since, (last_day, _) = bins[latest]
        moved |= {(sku, code): latest for code, (_, last) in bins.items() if last[0] < last_day or last < since}
    for pick in picks_in(days):
        pick.location = moved.get((pick.sku, pick.location), pick.location)
    return {str(sku): latest for (sku, _), latest in moved.items()}


def contents_of(days: Days, lines: Lines) -> dict[str, list[Item]]:
    """Return the items of each bin that is picked from, the most picked first."""
    counts, rows = Counter[tuple[str, str]](), {}
    for pick in picks_in(days):
        key = pick.location or "", pick.sku or ""
        counts[key] += 1
        rows[key] = pick.id
    contents: dict[str, list[Item]] = {}
    for key, _ in counts.most_common():
        item = Item(key[1], lines.cell(lines.sheet.rows[int(rows[key])], "description")[:200])
        contents.setdefault(key[0], []).extend([item] if any(item) else [])
    return contents
