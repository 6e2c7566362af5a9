"""Where each item is now, as far as the history shows."""

from collections import Counter, defaultdict

from ...files.lines.table import Lines
from .days import OrdersByDay, picks_in
from .outcome import StoredItem

_When = tuple[str, int]  # The day, and the turn within it.


def put_at_latest_bins(days: OrdersByDay) -> dict[str, str]:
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


def contents_of(days: OrdersByDay, lines: Lines) -> dict[str, list[StoredItem]]:
    """Return the items of each bin that is picked from, the most picked first."""
    counts, rows = Counter[tuple[str, str]](), {}
    for pick in picks_in(days):
        key = pick.location or "", pick.sku or ""
        counts[key] += 1
        rows[key] = pick.id
    contents: dict[str, list[StoredItem]] = {}
    for key, _ in counts.most_common():
        item = StoredItem(key[1], lines.cell(lines.sheet.rows[int(rows[key])], "description")[:200])
        contents.setdefault(key[0], []).extend([item] if item.sku or item.description else [])
    return contents
