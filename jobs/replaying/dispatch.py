"""Where the pickers are as a day goes on. Every way of working sends its carts out through this."""

import math

from msgspec.structs import replace

from ...schemas import Picker
from .days import CartTrip, Day, RoutedCart, deadline

_ROUNDING = 1e-3  # Seconds.


class MissedError(Exception):
    """An order is late, in a trial that only asks whether any is."""


def is_late(ends_at: float, due: float | None) -> bool:
    return due is not None and ends_at > due + _ROUNDING


class Dispatch:
    """Tracks when each picker is free during a day, and records the trips. Breaks must be apart, and in order."""

    def __init__(self, day: Day, pickers: list[Picker], is_trial: bool = False) -> None:
        self._day, self._is_trial, self.shift_end = day, is_trial, day.shift_end
        # The last shift stays until all is picked. Otherwise a way could save hours by leaving work undone.
        self._pickers = {x.id: replace(x, until=None) if x.until == self.shift_end else x for x in pickers}
        self._back = {picker.id: picker.available_at for picker in pickers}
        self.trips: list[CartTrip] = []

    def at(self, now: float) -> list[Picker]:
        """Return the pickers whose shift is not over, each with the time from which they can set out."""
        pickers = (
            replace(x, available_at=_after_breaks(x, max(self._back[x.id], now))) for x in self._pickers.values()
        )
        return [x for x in pickers if x.until is None or x.available_at < x.until]

    def idle(self, now: float) -> list[str]:
        return [picker.id for picker in self.at(now) if picker.available_at <= now]

    def next_free(self, now: float) -> float:
        return min((x.available_at for x in self.at(now) if x.available_at > now), default=math.inf)

    def send(self, name: str, load: RoutedCart, now: float) -> bool:
        """Start a trip, unless it would end after the picker's shift."""
        picker, ends_at = self._pickers[name], now + load.duration
        for pauses, resumes in picker.breaks:
            if now < pauses < ends_at - _ROUNDING:
                ends_at += resumes - pauses
        if is_late(ends_at, picker.until):
            return False
        if self._is_trial and any(
            is_late(ends_at, deadline(x, self.shift_end)) and x.id not in self._day.hopeless for x in load.orders
        ):
            raise MissedError
        self._back[name] = max(ends_at, now + _ROUNDING)  # Time moves on, even after a trip that takes none.
        self.trips.append(CartTrip(name, now, ends_at, load))
        return True


def _after_breaks(picker: Picker, time: float) -> float:
    for pauses, resumes in picker.breaks:
        if pauses <= time < resumes:
            time = resumes
    return time
