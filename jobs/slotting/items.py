"""Where each item is now, as far as the history shows."""

from collections import Counter, defaultdict
from collections.abc import Container
from itertools import groupby
from typing import NamedTuple

from ...files.lines.table import OrderLines
from .days import OrdersByDay, picks_in
from .outcome import StoredItem

# So many picks in a row from one bin, on a single day, show that an item lives there: half a usual day's, within these.
_FEWEST_PICKS, _MOST_PICKS = 3, 10


class Stay(NamedTuple):
    """An item's picks from one bin, with none from another in between."""

    code: str
    days: list[str]  # One for each pick.


class Rehoming(NamedTuple):
    """An item's picks at one bin, which are counted at another."""

    sku: str
    picked_at: str
    home: str
    is_stray: bool  # Whether they came after the last picks at the home, so that the item may have moved after all.


def put_at_homes(days: OrdersByDay, empty: Container[str]) -> list[Rehoming]:
    """Change each pick's bin to its item's home, unless the item still has that bin too.

    `empty` has the bins that are known to hold nothing now.
    """
    changes = [change for sku, stays in _stays(days).items() for change in _rehomed(sku, stays, empty)]
    home_of: dict[tuple[str | None, str | None], str] = {(each.sku, each.picked_at): each.home for each in changes}
    for pick in picks_in(days):
        pick.location = home_of.get((pick.sku, pick.location), pick.location)
    return changes


def _stays(days: OrdersByDay) -> dict[str, list[Stay]]:
    """Return each item's stays, the earliest first."""
    first_rows = [int(orders[0].picks[0].id) for name, orders in days.items() if name]
    is_newest_first = bool(first_rows) and first_rows[0] > first_rows[-1]
    visits = defaultdict(list)
    for day, orders in days.items():
        for pick in sorted(picks_in({day: orders}), key=lambda pick: int(pick.id), reverse=is_newest_first):
            if pick.sku and pick.location:
                visits[pick.sku].append((pick.location, day))
    return {
        sku: [Stay(code, [day for _, day in run]) for code, run in groupby(own, lambda visit: visit[0])]
        for sku, own in visits.items()
    }


def _rehomed(sku: str, stays: list[Stay], empty: Container[str]) -> list[Rehoming]:
    """Find an item's home: where it last settled, or else its most picked bin, and of equals the latest."""
    possible = [stay for stay in stays if stay.code not in empty] or stays
    settled_at = _last_settled(possible)
    home = settled_at or Counter(stay.code for stay in reversed(possible) for _ in stay.days).most_common(1)[0][0]
    at_home = [turn for turn, stay in enumerate(stays) if stay.code == home]
    returns = Counter(stay.code for stay in stays[at_home[0] if settled_at else 0 :])
    changes = []
    for code, turn in {stay.code: turn for turn, stay in enumerate(stays) if stay.code != home}.items():
        is_later = turn > at_home[-1]
        is_used_by_turns = returns[code] > 1 and (is_later or stays[turn].days[-1] == stays[-1].days[-1])
        if code in empty or not is_used_by_turns:
            changes.append(Rehoming(sku, code, home, is_stray=is_later and code not in empty))
    return changes


def _last_settled(stays: list[Stay]) -> str | None:
    """Find the bin of the last stay that spans two days, or has picks enough."""
    days = [day for stay in stays for day in stay.days]
    enough = min(max(len(days) // len(set(days)) // 2, _FEWEST_PICKS), _MOST_PICKS)
    settled = (stay for stay in reversed(stays) if stay.days[0] != stay.days[-1] or len(stay.days) >= enough)
    return next((stay.code for stay in settled), None)


def contents_of(days: OrdersByDay, lines: OrderLines) -> dict[str, list[StoredItem]]:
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
