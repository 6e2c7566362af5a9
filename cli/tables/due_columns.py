"""Due times whose date and time of day stand in two columns, such as "Ship date" and "Ship time"."""

from ...schemas.errors import quoted
from ..options import Options
from ..terminal import InputError, note
from .due_times import due_reader
from .headers import plain
from .lines import Lines
from .moments import Moment
from .sheets import cleaned

_DATE = ("datum", "date", "day", "fecha", "data", "日期")
_TIME = ("uhrzeit", "zeit", "time", "heure", "hora", "ora", "tijd", "godzina", "时间")


def whole_dues(lines: Lines, options: Options) -> dict[str, Moment]:
    """Each pick's due time, completed from the column whose header differs only in "date" or "time"."""
    if not lines.dues or (other := _other_half(lines)) is None:
        return lines.dues
    sheet = lines.sheet.only(map(int, lines.dues))
    read, dues = due_reader(sheet, other, options), dict(lines.dues)
    for pick, due in lines.dues.items():
        if cell := cleaned(sheet.rows[int(pick)][other]):
            try:
                half = read(cell)
            except ValueError as error:
                raise InputError(f"{sheet.place(pick)}: {error}") from None
            day, time = (due, half) if due.day else (half, due)
            if time.day and time.day != day.day:
                raise InputError(f"{sheet.place(pick)}: the due date and the due time name different days")
            dues[pick] = time._replace(day=day.day)
    note(f"Due times are read from {quoted(lines.header('due'))} and {quoted(sheet.header[other])} together.")
    return dues


def _other_half(lines: Lines) -> int | None:
    if all(due.clock is None for due in lines.dues.values()):
        wanted: tuple[str, ...] = _TIME
    elif all(due.day is None for due in lines.dues.values()):
        wanted = _DATE
    else:
        return None
    own = plain(lines.header("due"))
    stems = {own} | {own.replace(word, "", 1) for word in _DATE + _TIME}
    for index, header in enumerate(map(plain, lines.sheet.header)):
        if index != lines.columns["due"] and any(x in header and header.replace(x, "", 1) in stems for x in wanted):
            return index
    return None
