"""Times whose date and time of day stand in two columns, such as "Ship date" and "Ship time"."""

import contextlib

from ...schemas.errors import quoted
from ..headers.matching import Column, Matching
from ..headers.names import plain
from ..notes import InputError, note
from ..settings import Settings
from ..sheets.sheet import Sheet, cleaned
from ..times.columns import due_reader
from ..times.moments import Moment, moment_readings
from .table import Lines

_DATE = ("datum", "date", "day", "fecha", "data", "日期")
_TIME = ("uhrzeit", "zeit", "time", "heure", "hora", "ora", "tijd", "godzina", "时间")
_NOUNS = {"due": "due", "released_at": "release"}


def add_other_halves(body: Sheet, matching: Matching) -> None:
    """Give a time's role also to the column whose header differs only in "date" or "time"."""
    for role in _NOUNS.keys() & matching.columns.keys():
        if (other := _other_half(body, matching.columns[role])) is not None:
            at = next(at for at, each in enumerate(matching.read) if each.role == role)
            matching.read.insert(at + 1, Column(other, body.header[other], role, chosen=False))
            matching.unread = [each for each in matching.unread if each.index != other]


def whole_dues(lines: Lines, settings: Settings) -> dict[str, Moment]:
    """Each pick's due time, from both of its columns."""
    return _completed(lines, "due", lines.dues, settings)


def release_times(lines: Lines, settings: Settings) -> dict[str, Moment]:
    """Each pick's release, from both of its columns. A date alone is the beginning of that day."""
    if "released_at" not in lines.columns:
        return {}
    picks = [pick.id for own in lines.orders.values() for pick in own]
    found = _completed(
        lines, "released_at", _read(lines, lines.columns["released_at"], picks, settings, False), settings
    )
    return {pick: moment._replace(clock=moment.clock or 0) for pick, moment in found.items()}


def _completed(lines: Lines, role: str, moments: dict[str, Moment], settings: Settings) -> dict[str, Moment]:
    """Join each pick's moment with the date or time in the role's second column, if it has one."""
    if not moments or len(columns := lines.matching.all_of(role)) < 2:
        return moments
    whole, noun = dict(moments), _NOUNS[role]
    for pick, half in _read(lines, columns[1], list(moments), settings, role == "due").items():
        day, time = (moments[pick], half) if moments[pick].day else (half, moments[pick])
        if time.day and time.day != day.day:
            raise InputError(f"{lines.sheet.place(pick)}: the {noun} date and the {noun} time name different days")
        whole[pick] = time._replace(day=day.day)
    both = " and ".join(quoted(lines.sheet.header[index]) for index in columns)
    note(f"{noun.capitalize()} times are read from {both} together.")
    return whole


def _read(lines: Lines, column: int, picks: list[str], settings: Settings, is_due: bool) -> dict[str, Moment]:
    sheet = lines.sheet.only(map(int, picks))
    read, moments = due_reader(sheet, column, settings, is_due), {}
    for pick in picks:
        if cell := cleaned(sheet.rows[int(pick)][column]):
            try:
                moments[pick] = read(cell)
            except ValueError as error:
                raise InputError(f"{sheet.place(pick)}: {error}") from None
    return moments


def _other_half(body: Sheet, column: int) -> int | None:
    """Find the column with the time of day for this column's dates, or the dates for its times."""
    moments: set[Moment] = set()
    for cell in set(body.column(column)):
        with contextlib.suppress(ValueError):
            moments.update(moment_readings(cell).values())
    if all(each.day and not each.clock for each in moments):
        wanted: tuple[str, ...] = _TIME
    elif all(each.day is None for each in moments):
        wanted = _DATE
    else:
        return None
    own = plain(body.header[column])
    stems = {own} | {own.replace(word, "", 1) for word in _DATE + _TIME}
    for index, header in enumerate(map(plain, body.header)):
        if index != column and any(x in header and header.replace(x, "", 1) in stems for x in wanted):
            return index
    return None
