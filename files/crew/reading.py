"""Reading a roster, step by step: its columns, its entries, what each of them says, and what is in doubt."""

import re
from collections import defaultdict
from collections.abc import Sequence

from ...schemas.errors import quoted
from ..headers.matching import Matching, tell
from ..headers.names import mentions
from ..notes import InputError, Notes
from ..settings import Settings
from ..source import Source
from .crew import Duty, Roster
from .days import EVERY_DAY, names_days
from .doubts import RosterDoubt, RosterDoubts, listed
from .duties import DutyReader
from .entries import entries_of, match_crew, sheet_of_crew
from .key import decoded, take_key
from .roles import CREW
from .shifts import joined

_HOURS = re.compile(r"\d\d?(?::[0-5]\d|[.h][03]0(?![\d.]))")


def read_crew(source: Source, settings: Settings, notes: Notes) -> Roster:
    """Read who works when, and tell the user how that was read."""
    sheet = sheet_of_crew(source, settings, notes)
    no_pickers = InputError(f"{sheet.path}: there are no pickers below the header", file=sheet.path.name)
    if not sheet.rows:
        raise no_pickers
    matching = match_crew(sheet, settings.chosen(CREW.name))
    tell(matching)
    key = take_key(matching)
    reader = DutyReader(sheet, [decoded(entry, key) for entry in entries_of(matching)], settings)
    if reader.has_dates_of_joining or "date" not in matching.columns:
        _warn_of_unread_days(matching, settings)
    _warn_of_unread_hours(matching, settings)
    if not (duties := list(reader.duties())):
        raise no_pickers
    crew = Roster(sheet, duties)
    # A slip on one day need not stop the plan for another.
    for duty in (duty for duty in duties if duty.fault):
        if duty.days == EVERY_DAY:
            raise crew.error_in(duty)
        reader.doubts.add(RosterDoubt.SHIFT_NOT_READ, duty.row, duty.name, duty.fault)
    _find_overlaps(duties, reader.doubts)
    reader.doubts.tell(sheet)
    if any(duty.days.day_of_month and not duty.days.month for duty in duties):
        text = f"{sheet.path.name}: the days have no month, and are taken to be of the month that is planned."
        sheet.warn("assumed_roster_month", text, "To have that checked, write them as dates.")
    if not crew.knows_days:
        crew.tell_who_is_off(everyone := crew.on(None))
        if not everyone:
            raise InputError(f"{sheet.path}: no one is at work, as all are marked as off", file=sheet.path.name)
    return crew


def _warn_of_unread_days(matching: Matching, settings: Settings) -> None:
    """Warn of a column that seems to hold days, by its header or its cells, where no days are read."""
    if matching.columns.keys() & {"days", "days_across"}:
        return
    for each in matching.unread:
        cells = set(matching.sheet.column(each.index)) - {""}
        role = next((name for name in ("date", "days", "days_off") if CREW.role(name).rank(each.header)), None)
        if role and any(len(cell) > 1 for cell in cells):
            remedy = "Write them as 2027-03-04 or Mon-Fri, or give {column:{key}=none}."
        elif not (each.roles or mentions(each.header, CREW.role("date").ruled_out)) and all(map(_is_a_date, cells)):
            remedy = "If they are the days of the shifts, give {column:{key}={header}}; if not, {column:{key}=none}."
        else:
            continue
        if (role := role or "date") not in settings.chosen(CREW.name):
            text = f"The days under {quoted(each.header)} are not read, so everyone is taken to work every day."
            key, header = CREW.key(role), each.header
            matching.sheet.warn("unread_column", text, remedy, role=key, key=key, header=header, headers=[header])


def _warn_of_unread_hours(matching: Matching, settings: Settings) -> None:
    """Warn of times of day under headers that are not known, where no hours are read."""
    if {*matching.columns, *settings.chosen(CREW.name)} & {"from", "until", "shift", "days_across"}:
        return
    unknown = [each for each in matching.unread if not each.roles]
    if headers := [each.header for each in unknown if any(map(_HOURS.match, matching.sheet.column(each.index)))]:
        text = f"The times under {listed(headers)} are not read, so everyone is taken to work with no end."
        remedy = "If they are the hours, give {column:crew.from=HEADER} and {column:crew.until=HEADER}, or "
        matching.sheet.warn("unread_column", text, remedy + "{column:crew.shift=HEADER}.", headers=headers)


def _is_a_date(cell: str) -> bool:
    return len(cell) >= len("1/2/27") and not cell.replace(".", "", 1).isalnum() and names_days(cell)


def _find_overlaps(duties: Sequence[Duty], doubts: RosterDoubts) -> None:
    alike = defaultdict(list)
    for duty in duties:
        if duty.work:
            alike[duty.name, duty.days].append(duty)
    for first, *rest in alike.values():
        if rest and joined([duty.work for duty in (first, *rest) if duty.work])[1]:
            doubts.add(
                RosterDoubt.SHIFTS_OVERLAP, rest[0].row, first.name, f"{quoted(first.name)} has row {first.row} too"
            )
