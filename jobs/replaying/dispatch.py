"""Where the pickers are as a day goes on. Every way of working sends its carts out through this."""

import math
from collections.abc import Callable, Iterator

from msgspec.structs import replace

from ...schemas import Picker
from .days import CartTrip, Day, RoutedCart, deadline

_ROUNDING = 1e-3  # Seconds.


class MissedError(Exception):
    """An order is late, in a trial that only asks whether any is."""


class Dispatch:
    """Tracks when each picker is free during a day, and records the trips and the orders that miss their deadlines."""

    def __init__(self, day: Day, pickers: list[Picker], is_trial: bool = False) -> None:
        from ...solver.facade import route_timer

        self._day, self._is_trial, self.shift_end = day, is_trial, day.shift_end
        # The last shift stays until all is picked. Otherwise a way could save hours by leaving work undone.
        self._pickers = [replace(x, until=None) if x.until == self.shift_end else x for x in pickers]
        self._number_of = {picker.id: number for number, picker in enumerate(pickers)}
        self._route_times = route_timer(self._pickers)
        self._back = [picker.available_at for picker in pickers]
        # The orders that plans see have the shift's end as their due time, where that is sooner.
        self._cut_offs = {order.id: order.due for order in day.orders}
        self.trips: list[CartTrip] = []
        self.missed: set[str] = set()  # The orders that are back after their cut-off, or after the last shift.

    @property
    def has_sufficed(self) -> bool:
        """Whether these pickers have met every deadline that any crew could."""
        return self.missed <= self._day.hopeless

    def at(self, now: float) -> list[Picker]:
        """Return the pickers whose shift is not over, each with the time from which they can set out."""
        return [replace(picker, available_at=time) for picker, time in self._free(now)]

    def idle(self, now: float) -> list[str]:
        return [picker.id for picker, time in self._free(now) if time <= now]

    def next_free(self, now: float) -> float:
        return min((time for _, time in self._free(now) if time > now), default=math.inf)

    def send(self, name: str, load: RoutedCart, now: float) -> bool:
        """Start a trip, unless it would end after the picker's shift."""
        number = self._number_of[name]
        _, ends_at = self._route_times(number, now, load.duration)
        if math.isinf(ends_at):
            return False
        self.missed.update(x.id for x in load.orders if _is_late(ends_at, deadline(x, self.shift_end)))
        if self._is_trial and not self.has_sufficed:
            raise MissedError
        self._back[number] = max(ends_at, now + _ROUNDING)  # Time moves on, even after a trip that takes none.
        late = [order.id for order in load.orders if _is_late(ends_at, self._cut_offs[order.id])]
        self.trips.append(CartTrip(name, now, ends_at, load, late))
        return True

    def _free(self, now: float) -> Iterator[tuple[Picker, float]]:
        for number, picker in enumerate(self._pickers):
            time = max(self._back[number], now)
            if picker.breaks:
                time, _ = self._route_times(number, time, 0)
            if picker.until is None or time < picker.until:
                yield picker, time


Play = Callable[[Dispatch], None]  # Works a day in one way, by sending out its carts.


def _is_late(ends_at: float, due: float | None) -> bool:
    return due is not None and ends_at > due + _ROUNDING
