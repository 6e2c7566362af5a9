"""What a roster leaves open, gathered row by row and told once for each kind, with the people whom it concerns."""

from collections import defaultdict
from collections.abc import Iterable
from enum import Enum

from ...schemas.errors import quoted
from ..causes import details_by_cause
from ..sheets.sheet import Sheet

_MOST_NAMED = 30


class RosterDoubt(Enum):
    """A warning's text and remedy. Its name is its code."""

    UNKNOWN_STATUS = (
        "Given work, although it is not clear that they are there",
        "If they are away, write off in place of their hours, or add a row such as: Course = off.",
    )
    ABSENT_BY_REMARK = "Left out, as a remark says that they are away", "To plan them, clear the remark."
    NO_HOURS = "Left out, as a number stands in place of their hours", "To plan them, give their hours."
    BLANK_HOURS = (
        "Given work from the start and with no end, as their hours are blank",
        "If they are away, write off in place of their hours; if they are here, write now as their start.",
    )
    OPEN_SHIFT = "Left out, as no one is named for the shift", "To plan with it, give it a name."
    OTHER_WORK = "Given work, although they may not be picking", "If they are not, write off in place of their hours."
    BREAK_PLACED = (
        "A break with a length but no time is put in the middle of the shift",
        "To place it, write it as 12:00-12:30.",
    )
    BREAK_LEFT_OUT = (
        "A break is left out, as it has no time and cannot be placed in the shift",
        "To plan it, write it as 12:00-12:30.",
    )
    SHIFTS_OVERLAP = (
        "Rows of one name whose hours overlap are taken as one picker",
        "If they are two people, give them different names, or their numbers with {column:crew.id=HEADER}.",
    )
    NO_DAYS = "Taken to work on every day, as no days are given", "Give their days, such as Mon-Fri."
    SHIFT_NOT_READ = "Some shifts cannot be read, so their days cannot be planned", ""


class RosterDoubts:
    """The doubts about one roster."""

    def __init__(self) -> None:
        self._found: dict[RosterDoubt, list[tuple[int, str, str]]] = defaultdict(list)

    def add(self, doubt: RosterDoubt, row: int, name: str, cause: object) -> None:
        self._found[doubt].append((row, name, str(cause)))

    def tell(self, sheet: Sheet) -> None:
        for doubt, found in self._found.items():
            text, remedy = doubt.value
            names = list(dict.fromkeys(name for _, name, _ in found if name))
            details = details_by_cause((cause, f"row {row}: {cause}") for row, _, cause in found)
            text = f"{sheet.path.name}: {text}: {listed(names) or f'row {found[0][0]}'}."
            sheet.warn(doubt.name.lower(), text, remedy, row=found[0][0], names=names, details=details)


def listed(names: Iterable[str]) -> str:
    """Name people for a message, and count those for whom there is no room."""
    every = list(names)
    more = f" and {len(every) - _MOST_NAMED:,} more" if len(every) > _MOST_NAMED else ""
    return ", ".join(map(quoted, every[:_MOST_NAMED])) + more
