"""Who works on which day."""

from dataclasses import dataclass
from datetime import date

from .shifts import Shift


@dataclass
class Crew:
    """A roster as it was read."""

    shifts: list[Shift]

    @property
    def knows_days(self) -> bool:
        """Whether the roster tells days apart, by dates or weekdays."""
        return any(shift.begins and shift.begins.day for shift in self.shifts)

    def on(self, day: date | None) -> list[Shift]:
        """List those who work on a day, or everyone for None. A night shift belongs to the day on which it begins."""
        return [x for x in self.shifts if not (day and x.begins and x.begins.day) or x.begins.day == day]
