"""Days of the week as initials or digits, such as MTWTF, L-V and 1-5. They are days only under a header for days."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise, product

from ...schemas.errors import quoted
from ..headers.names import plain
from ..sheets.sheet import Sheet
from ..times.words import WEEKS
from .days import names_days
from .roles import CREW
from .weekdays import SHORT_NAMES

_LONGEST = 30
# Each day goes by its names and by its number. The last week is Spanish, where M is Tuesday and X is Wednesday.
_WEEKS = [[[*names, str(number)] for number, names in enumerate(week, 1)] for week in (*WEEKS, "lmxjvsd")]
_INITIAL = re.compile(r"T[HU]|S[AU]|[A-Z][a-z]{0,2}|\d")
_GAPS_ARE_DAYS_OFF = re.compile(r"[a-z][A-Z]|^-|-$|--")  # As in MT-TF, where the dash is no range.


def spell_out_days(sheet: Sheet, chosen: Mapping[str, str]) -> None:
    """Put the days' names in place of initials and digits, in each column for working days or days off."""
    for index, header in enumerate(sheet.header):
        if any(CREW.role(role).rank(header) or chosen.get(role) == header for role in ("days", "days_off")):
            _spell_out_column(sheet, index)


def _spell_out_column(sheet: Sheet, index: int) -> None:
    cells = [cell for cell in dict.fromkeys(sheet.column(index)) if _may_be_initials(cell)]
    readings = [{cell: days for cell in cells if (days := _named(cell, week))} for week in _WEEKS]
    names = max(readings, key=len)
    # An X may as well be a tick, and 5 or 12 a count of days or a day of the month.
    example = next((cell for cell in names if len(cell) > (2 if cell.isdigit() else 1)), None)
    if example is None:
        return
    for number, cell in list(zip(sheet.rows, sheet.column(index), strict=True)):
        sheet.put(number, index, names.get(cell, cell))
    rivals = [other for other in readings if len(other) == len(names)]
    # Another language may fit as well, and some count their days from Sunday.
    guessed = [cell for cell in names if cell[0].isdigit() or any(other.get(cell) != names[cell] for other in rivals)]
    example = guessed[0] if guessed else example
    text = f"{sheet.path.name}: under {quoted(sheet.header[index])}, {quoted(example)} is read as {names[example]}."
    if guessed:
        sheet.warn("weekdays_guessed", text, "If other days are meant, write their names, as in Sun-Thu.")
    else:
        sheet.note("weekdays_by_initials", text)


def _may_be_initials(cell: str) -> bool:
    return 0 < len(cell) <= _LONGEST and bool(re.fullmatch(r"[\d, -]+", cell) or not names_days(cell))


def _named(cell: str, week: Sequence[Sequence[str]]) -> str | None:
    """Write a cell with the days' names. None unless its initials fit this week in just one way."""
    text = cell.upper() if cell.islower() else cell
    names = [SHORT_NAMES[day] for day in _days_of(list(map(plain, _INITIAL.findall(text))), week)]
    if not names:
        return None
    each_name = iter(names)
    named = _INITIAL.sub(lambda initial: next(each_name), text)
    if _GAPS_ARE_DAYS_OFF.search(named):
        named = ", ".join(re.findall(r"[A-Z][a-z]*|[^\W\d_A-Z]+", named))
    return named if names_days(named) else None


def _days_of(initials: Sequence[str], week: Sequence[Sequence[str]]) -> Sequence[int]:
    """Find the days that initials stand for, given that they come in order, by preference from Monday on."""
    if len(initials) > len(week):
        return ()
    choices = [[day for day, forms in enumerate(week) if any(x.startswith(each) for x in forms)] for each in initials]
    for first in (0, 6, 5, 4, 3, 2, 1):
        fitting = [
            days for days in product(*choices) if all((a - first) % 7 < (b - first) % 7 for a, b in pairwise(days))
        ]
        if fitting:
            return fitting[0] if len(fitting) == 1 else ()
    return ()
