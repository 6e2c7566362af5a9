"""What a roster's "Start date" is: the day of each shift, or the day since when each has worked here."""

import contextlib
from collections import defaultdict
from collections.abc import Sequence
from datetime import date, timedelta
from itertools import pairwise

from ...schemas.errors import quoted
from ..headers.names import mentions
from ..settings import Settings
from ..sheets.sheet import Sheet
from .days import DayReader
from .entries import RosterEntry

_LONGEST_ROTA = timedelta(62)


def names_a_week(header: str) -> bool:
    return mentions(header, ["week", "wc", "woche", "sema"])


def are_dates_of_joining(sheet: Sheet, entries: Sequence[RosterEntry], days: DayReader, settings: Settings) -> bool:
    """Whether each picker works from their date on, and not just on it. Warn where it may be either."""
    header = next((cell.header for entry in entries for cell in entry.all_of("date")), "")
    if names_a_week(header) or not mentions(header, ["start", "from", "begin", "gultig", "debut", "ini", "开始"]):
        return False
    dates_of: dict[object, set[date]] = defaultdict(set)
    has_weekdays = False
    for entry in (entry for entry in entries if entry.text("name")):
        with contextlib.suppress(ValueError, KeyError):  # Such a cell is blank, or is reported with its row.
            dates_of[entry.person].add(days.read(entry.text("date")).first)
            has_weekdays |= "heading" in entry.cells or len(days.read(entry.text("days")).weekdays) > 1
    dates = sorted(set().union(*dates_of.values()) - {date.min})
    if not dates or any(len(own) > 1 for own in dates_of.values()):
        return False
    if has_weekdays or dates[-1] - dates[0] > _LONGEST_ROTA:
        return True
    if len(dates) == 1 or "date" in settings.chosen("crew") or all(entry.text("last_date") for entry in entries):
        return False
    has_gaps = any(later - earlier > timedelta(1) for earlier, later in pairwise(dates))
    text = f"{sheet.path.name}: {quoted(header)} is taken as "
    if has_gaps:
        text += "the day on which each picker joins, so they work on every day from then on."
        remedy = "If it is the day of each shift, give {column:crew.date={header}}."
    else:
        text += "the day of each shift, so each picker works on that day only."
        remedy = "If it is the day on which they joined, give {column:crew.date=none}."
    sheet.warn("start_date_guessed", text, remedy, role="crew.date", header=header)
    return has_gaps
