"""The hours and breaks in one of a roster's entries."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise, zip_longest
from typing import TypeVar

from ...schemas.errors import printable
from ..headers.names import mentions
from ..times.moments import DateOrderError, Moment
from .doubts import RosterDoubt, RosterDoubts
from .entries import RosterCell, RosterEntry
from .marks import Presence, is_no, is_yes, presence
from .shifts import Shift, Span, break_in_the_middle, checked, length_of
from .spans import has_hours, is_blank, is_nothing, read_hours, read_length, read_spans, read_time

T = TypeVar("T")

_MIDNIGHT = Moment(None, 0)  # Some systems write a day off as 00:00 to 00:00.
_NUMBER = re.compile(r"\d+(?:[.,:]\d+)? ?h?").fullmatch


def read_cell(read: Callable[[str], T], cell: RosterCell) -> T:
    """Read a cell's text. A ValueError names the cell."""
    try:
        return read(cell.text)
    except DateOrderError as error:
        raise ValueError(f"{cell}, which is {error}; write it as one of those") from None
    except ValueError as error:
        raise ValueError(f"{cell}, which is {error}") from None


def is_a_sum(text: str) -> bool:
    """Whether a cell has a count of people or hours."""
    return bool(re.fullmatch(r"\d+(?:[.,]\d+)?", text)) and not is_no(text)


def _is_struck_out(cell: RosterCell) -> bool:
    return bool(cell.text) and (is_nothing(cell.text) or is_no(cell.text))


def _is_a_break_in_words(cell: RosterCell) -> bool:
    return not (re.search(r"\d", cell.text) or is_blank(cell.text) or is_no(cell.text))


class HoursReader:
    """Reads one roster's hours. What a blank or a tick means depends on how the other entries are filled in."""

    def __init__(self, entries: Sequence[RosterEntry], has_days: bool, date_order: str | None) -> None:
        self._date_order, self._has_days = date_order, has_days
        self._has_hours_across = any(map(has_hours, {entry.text("days_across") for entry in entries}))
        times = {tuple(bool(re.search(r"\d", entry.text(role))) for role in ("from", "until")) for entry in entries}
        starts = {cell for entry in entries for cell in entry.all_of("from", "shift")}
        # In a table for the running day, a dash is a blank too: the start is now, and there is no end.
        self._is_for_now = any(
            mentions(cell.header, ["back", "free", "avail"]) or cell.text.casefold() == "now" for cell in starts
        )
        has_shifts = any(map(has_hours, {entry.text("shift") for entry in entries}))
        # Whether all who have hours have both a start and an end, so that a row with neither stands out.
        self.expects_hours = not self._is_for_now and (has_shifts or times - {(False, False)} == {(True, True)})
        # A blank is a day off only where a picker has several days, or stands under the heading of one.
        people = [entry.person for entry in entries if entry.text("name")]
        is_by_day = has_days and (len(set(people)) < len(people) or any("heading" in x.cells for x in entries))
        self._blank_is_off = is_by_day and not self._is_for_now and any(cell.text for cell in starts)

    def shift(self, entry: RosterEntry, name: str, doubts: RosterDoubts, is_present: bool = False) -> Shift | None:
        """Read an entry's shift, or None if it has none. Raises ValueError for one that cannot be read."""
        if (hours := self._hours(entry, is_present)) is None:
            return None
        gaps = [(before[1], after[0]) for before, after in pairwise(hours) if before[1] and after[0]]
        breaks, lengths = self._breaks(entry)
        for cell in filter(_is_a_break_in_words, entry.all_of("breaks")):
            doubts.add(RosterDoubt.BREAK_LEFT_OUT, entry.row, name, cell)
        shift = checked(Shift(name, hours[0][0], hours[-1][1], breaks + gaps))
        seconds = sum(lengths.values())
        if seconds and seconds not in (sum(length_of(*x) for x in breaks), *(length_of(*x) for x in breaks + gaps)):
            whole = [(begins, ends) for begins, ends in hours if begins and ends]
            doubt = RosterDoubt.BREAK_PLACED if whole else RosterDoubt.BREAK_LEFT_OUT
            doubts.add(doubt, entry.row, name, f"{next(iter(lengths))}, read as {seconds // 60} minutes")
            if whole:
                shift.breaks.append(break_in_the_middle(*max(whole, key=lambda span: length_of(*span)), seconds))
        return shift

    def _hours(self, entry: RosterEntry, is_present: bool) -> Sequence[tuple[Moment | None, Moment | None]] | None:
        """Read the parts of a shift: from the day's own cell, or else the start and end, or else the shift's cell."""
        if across := entry.all_of("days_across"):
            if spans := self._spans(across):
                return spans
            if not self._is_ticked(entry, across):
                return None
            is_present = True
        pairs = zip_longest(entry.all_of("from"), entry.all_of("until"))
        if times := [pair for first, last in pairs if any(pair := (self._time(first), self._time(last)))]:
            return None if self._has_days and times == [(_MIDNIGHT, _MIDNIGHT)] else times
        if spans := self._spans(entry.all_of("shift")):
            return spans
        return None if self._is_off(entry, is_present) else [(None, None)]

    def _is_off(self, entry: RosterEntry, is_present: bool) -> bool:
        """Whether an entry with no hours means that the picker is off, and not that they work with no end."""
        cells, ends = entry.all_of("shift"), entry.all_of("from", "until")
        if len(ends) > 1 and not self._is_for_now and all(map(_is_struck_out, ends)):
            return True
        for cell in (
            cells if self._blank_is_off or not ends else ()
        ):  # Beside a start and an end, "Early" is only a label.
            if not (is_blank(cell.text) or is_no(cell.text) or presence(cell.text) is Presence.PRESENT):
                raise self._not_known(cell)
        if is_present or any(presence(cell.text) is Presence.PRESENT for cell in cells):
            return False
        return self._blank_is_off or any(map(_is_struck_out, cells))

    def _spans(self, cells: Sequence[RosterCell]) -> list[Span]:
        return list(dict.fromkeys(span for cell in cells for span in read_hours(cell.text, self._date_order)[0]))

    def _is_ticked(self, entry: RosterEntry, cells: Sequence[RosterCell]) -> bool:
        """Whether a day's cell with no hours says that the picker works. Among hours, an X may as well mean off."""
        for cell in cells:
            if is_nothing(cell.text) or is_no(cell.text) or (self._has_hours_across and is_a_sum(cell.text)):
                continue
            has_usual_hours = any(each.text for each in entry.all_of("from", "shift"))
            is_a_tick = is_yes(cell.text) or (has_usual_hours and _NUMBER(cell.text))
            if presence(cell.text) is Presence.PRESENT or (is_a_tick and not self._has_hours_across):
                return True
            raise self._not_known(cell)
        return False

    def _not_known(self, cell: RosterCell) -> ValueError:
        if len(re.findall(r"\d+", cell.text)) > 1 or _NUMBER(cell.text):
            read_cell(lambda text: read_spans(text, self._date_order), cell)
        code = printable(cell.text, 30)
        cure = f"Write the hours in its place, or add a row that explains it: {code} = 06:00-14:00, or {code} = off"
        return ValueError(f"{cell}, and the hours of that shift are not known. {cure}")

    def _time(self, cell: RosterCell | None) -> Moment | None:
        if cell is None or is_blank(cell.text):
            return None
        return read_cell(lambda text: read_time(text, self._date_order), cell)

    def _breaks(self, entry: RosterEntry) -> tuple[list[Span], dict[RosterCell, int]]:
        """Read the breaks that have times, and the seconds of those that have only a length."""
        breaks: list[Span] = []
        lengths: dict[RosterCell, int] = {}
        for cell in (cell for cell in entry.all_of("breaks") if re.search(r"\d", cell.text)):
            try:
                breaks += read_cell(lambda text: read_spans(text, self._date_order), cell)
            except ValueError:
                if (seconds := read_length(cell.text, cell.header)) is None:
                    raise
                lengths |= {cell: seconds} if seconds else {}
        lengths = {cell: each for cell, each in lengths.items() if mentions(cell.header, ["total"])} or lengths
        for first, last in zip_longest(entry.all_of("break_from"), entry.all_of("break_until")):
            begins, ends = self._time(first), self._time(last)
            if begins and not ends and lengths:
                ends = begins._replace(clock=(begins.clock or 0) + lengths.pop(next(iter(lengths))))
            if begins and ends:
                breaks.append((begins, ends))
            elif begins or ends:
                raise ValueError(f"{first if begins else last}, but a break needs a start, and an end or a length")
        return breaks, lengths
