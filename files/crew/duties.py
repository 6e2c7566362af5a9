"""What each of a roster's entries says: on which days it holds, and whether the picker works then."""

import contextlib
import functools
import re
from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from ..cells.non_picks import has_total
from ..headers.names import mentions
from ..settings import Settings
from ..sheets.sheet import Sheet
from .crew import Duty
from .days import EVERY_DAY, WHOLE_WEEK, DayReader, Workdays
from .doubts import RosterDoubt, RosterDoubts
from .entries import RosterCell, RosterEntry
from .hours import HoursReader, is_a_sum, read_cell
from .joining import are_dates_of_joining, names_a_week
from .marks import Presence, is_no, is_yes, presence
from .people import check_name, names_of
from .shifts import Shift, first_day, is_overnight
from .spans import is_nothing, read_hours
from .words import OTHER_WORK, PICKING

_OF_DAYS = ("date", "last_date", "days", "days_off", "heading")
_OF_HOURS = ("days_across", "shift", "from", "until")
_OF_AN_ABSENCE = (Presence.ABSENT, Presence.IN_DOUBT)


class DutyReader:
    """Reads one roster's entries, and gathers what they leave in doubt."""

    def __init__(self, sheet: Sheet, entries: Sequence[RosterEntry], settings: Settings) -> None:
        self.doubts = RosterDoubts()
        self._sheet, self._entries = sheet, entries
        days = dict.fromkeys(cell.text for entry in entries for cell in entry.all_of(*_OF_DAYS) if cell.text)
        times = dict.fromkeys(cell.text for entry in entries for cell in entry.all_of("from", "until"))
        self._days = DayReader(sheet, days, times, settings)
        self._hours = HoursReader(entries, bool(days), self._days.date_order)
        self.has_dates_of_joining = are_dates_of_joining(sheet, entries, self._days, settings)
        self._heeds_other_columns = not settings.chosen("crew").keys() & {"status", "absence", "remark"}
        self._picking_columns = {cell.header for x in entries for cell in x.all_of("job") if _is_picking(cell.text)}

    def duties(self) -> Iterator[Duty]:
        """Yield a duty for each entry that names someone. One that cannot be read has a fault."""
        for entry, name in zip(self._entries, names_of(self._entries), strict=True):
            duty = Duty(entry.row, name, EVERY_DAY)
            try:
                if entry.row in self._sheet.broken:
                    raise ValueError(self._sheet.broken[entry.row])
                check_name(name)
                if not name:
                    self._leave_open(entry)
                    continue
                duty = duty._replace(days=self._workdays(entry))
                duty = self._with_hours(duty, entry)
            except ValueError as error:
                duty = duty._replace(fault=str(error))
            if duty.shift or not self._is_a_total(entry):
                yield duty

    def _is_a_total(self, entry: RosterEntry) -> bool:
        """Whether an entry has a word for a total, and only numbers. Soma and Sum are names too."""
        has_only_sums = all(re.fullmatch(r"[\d.,:]*", cell.text) for cell in entry.all_of(*_OF_HOURS))
        has_both_ends = entry.text("from") and entry.text("until")
        return has_only_sums and not has_both_ends and has_total(self._sheet.rows[entry.row])

    def _leave_open(self, entry: RosterEntry) -> None:
        cells = [cell for cell in entry.all_of(*_OF_HOURS) if not is_nothing(cell.text)]
        if cells and not self._is_a_total(entry):
            self.doubts.add(RosterDoubt.OPEN_SHIFT, entry.row, "", cells[0])

    def _with_hours(self, duty: Duty, entry: RosterEntry) -> Duty:
        said = {verdict: cell for cell, verdict in reversed(list(self._verdicts(entry)))}
        if cell := said.get(Presence.CANCELLED):
            return duty._replace(why_off=str(cell))
        if cell := said.get(Presence.ABSENT):
            if cell in entry.all_of("remark", "job"):
                self.doubts.add(RosterDoubt.ABSENT_BY_REMARK, entry.row, duty.name, cell)
            with contextlib.suppress(ValueError):
                duty = self._on_its_days(duty, self._hours.shift(entry, duty.name, RosterDoubts()), entry)
            return duty._replace(why_off=str(cell), is_absent=True)
        shift = self._hours.shift(entry, duty.name, self.doubts, Presence.PRESENT in said)
        if shift is None:
            cell = entry.all_of(*_OF_HOURS)[0]
            if is_a_sum(cell.text) and not self._is_a_total(entry):
                self.doubts.add(RosterDoubt.NO_HOURS, entry.row, duty.name, cell)
            return duty._replace(why_off=str(cell))
        if self._hours.expects_hours and not (shift.begins or shift.ends):
            if self._is_a_total(entry):
                return duty
            self.doubts.add(RosterDoubt.BLANK_HOURS, entry.row, duty.name, entry.all_of(*_OF_HOURS)[-1])
        if cell := said.get(Presence.IN_DOUBT):
            self.doubts.add(RosterDoubt.UNKNOWN_STATUS, entry.row, duty.name, cell)
        if cell := self._other_work(entry):
            self.doubts.add(RosterDoubt.OTHER_WORK, entry.row, duty.name, cell)
        duty = self._on_its_days(duty, shift, entry)
        if duty.days == EVERY_DAY and (cells := entry.all_of("date", "days")) and not any(x.text for x in cells):
            if "date" in entry.cells and not self.has_dates_of_joining:
                raise ValueError(f"{cells[0]}, so the day of this shift is not known")
            if "days" in entry.cells:
                self.doubts.add(RosterDoubt.NO_DAYS, entry.row, duty.name, cells[-1])
        return duty

    def _verdicts(self, entry: RosterEntry) -> Iterator[tuple[RosterCell, Presence]]:
        """Yield each cell that tells whether the picker is there, with what it says."""
        for cell in entry.all_of("status"):
            if verdict := _status(cell):
                yield cell, verdict
        for cell in entry.all_of("absence"):
            if not (is_nothing(cell.text) or is_no(cell.text) or presence(cell.text) is Presence.PRESENT):
                is_unclear = any(map(str.isdigit, cell.text)) or presence(cell.text) is not Presence.UNKNOWN
                is_sure = is_yes(cell.text) or presence(cell.text) is Presence.ABSENT or not is_unclear
                yield cell, Presence.ABSENT if is_sure else Presence.IN_DOUBT
        for cell in entry.all_of(*_OF_HOURS):
            if (verdict := presence(self._label(cell))) not in (Presence.PRESENT, Presence.UNKNOWN):
                yield cell, verdict
        for cell in entry.all_of("remark", "job"):
            if (verdict := presence(cell.text)) in _OF_AN_ABSENCE:
                yield cell, verdict
        if self._heeds_other_columns:
            yield from ((x, Presence.IN_DOUBT) for x in entry.all_of("unread") if presence(x.text) in _OF_AN_ABSENCE)

    def _label(self, cell: RosterCell) -> str:
        return read_hours(cell.text, self._days.date_order)[1]

    def _other_work(self, entry: RosterEntry) -> RosterCell | None:
        """Find a cell that gives the picker other work: a known kind, or any where others are said to be picking."""
        cells = [cell for cell in entry.all_of("job") if not is_nothing(cell.text)]
        labelled = [cell for cell in entry.all_of("days_across", "shift") if _is_other_work(self._label(cell))]
        known = [cell for cell in cells if _is_other_work(cell.text)]
        is_picking = any(_is_picking(cell.text) for cell in cells)
        unlike = [cell for cell in cells if cell.header in self._picking_columns and not is_picking]
        return next(iter(labelled + known + unlike), None)

    def _workdays(self, entry: RosterEntry) -> Workdays:
        read = {
            role: [read_cell(self._days.read, cell) for cell in entry.all_of(role) if not is_nothing(cell.text)]
            for role in _OF_DAYS
        }
        dates = [self._period(days, entry.cells["date"][0].header, read["last_date"]) for days in read["date"]]
        off = [Workdays(WHOLE_WEEK - days.weekdays) for days in read["days_off"]]
        until = [Workdays(last=days.last) for days in read["last_date"]]
        return functools.reduce(Workdays.within, dates + read["days"] + read["heading"] + off + until, EVERY_DAY)

    def _period(self, days: Workdays, header: str, last: Sequence[Workdays]) -> Workdays:
        """Widen a date to the period that it stands for: up to a last date, a week, or all days from then on."""
        if days.first != days.last:
            if last and last[0] != days:
                raise ValueError("a period needs dates with their years")
            return days
        if last or self.has_dates_of_joining:
            return days._replace(last=date.max)
        if names_a_week(header) and date.min.year < days.first.year < date.max.year:
            step = timedelta(-6 if mentions(header, ["end"]) else 6)
            return days._replace(first=min(days.first, days.first + step), last=max(days.first, days.first + step))
        return days

    def _on_its_days(self, duty: Duty, shift: Shift | None, entry: RosterEntry) -> Duty:
        """Give a duty its shift, whose own dates come first. The date on which a night ends is not one of its days."""
        days, begins, ends = duty.days, shift and shift.begins, shift and shift.ends
        if shift and (first := first_day(shift)):
            last = ends.day - timedelta(1) if ends and ends.day else first
            days = Workdays(first=first, last=max(first, last))
        elif begins and ends and entry.text("last_date") and days.last - days.first == timedelta(1):
            days = days._replace(last=days.first) if is_overnight(begins, ends) else days
        return duty._replace(days=days, shift=shift)


def _status(cell: RosterCell) -> Presence | None:
    """Read a status, or a yes or no under a header such as "Present" or "Cancelled"."""
    verdict, of_header = presence(cell.text), presence(cell.header)
    if of_header is Presence.CANCELLED:
        return of_header if is_yes(cell.text) or verdict is of_header else None
    asks_if_present = of_header is Presence.PRESENT or mentions(cell.header, ["attend", "avail", "anwesen", "today"])
    if is_no(cell.text) and asks_if_present:
        return Presence.ABSENT
    if is_yes(cell.text) and asks_if_present:
        return Presence.PRESENT
    if is_nothing(cell.text) and not is_no(cell.text):
        return Presence.IN_DOUBT if of_header is Presence.PRESENT else None
    return Presence.IN_DOUBT if verdict is Presence.UNKNOWN else verdict


@functools.lru_cache(maxsize=1024)
def _is_picking(text: str) -> bool:
    return mentions(text[:80], PICKING)


@functools.lru_cache(maxsize=1024)
def _is_other_work(text: str) -> bool:
    return mentions(text[:80], OTHER_WORK) and not _is_picking(text)
