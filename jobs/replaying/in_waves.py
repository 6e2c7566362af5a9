"""A day worked in waves with our carts, and the queue in which released carts wait."""

import bisect
import functools
import math

from msgspec.structs import replace

from ...schemas import Order, Picker
from .days import Day, Release, RoutedCart, Tick, urgency, with_deadline
from .dispatch import Dispatch
from .planner import Planner


def play_our_waves(day: Day, planner: Planner, dispatch: Dispatch, tick: Tick) -> None:
    queue = ReleasedCarts(dispatch)
    for number, wave in enumerate(day.waves, 1):
        queue.work_until(wave.released_at)
        orders = [with_deadline(order, dispatch.shift_end) for order in wave.orders]
        for load in planner.batched(orders, queue.pickers_for(wave)):
            queue.add(load)
        tick(number / len(day.waves))
    queue.work_until(math.inf)


class ReleasedCarts:
    """Released carts. A free picker takes one with a rush order, or else the one that is due first."""

    def __init__(self, dispatch: Dispatch) -> None:
        self._dispatch, self._now = dispatch, -math.inf
        self._urgency = functools.partial(urgency, shift_end=dispatch.shift_end)
        self._waiting: list[RoutedCart] = []

    def __len__(self) -> int:
        return len(self._waiting)

    def add(self, load: RoutedCart) -> None:
        bisect.insort(self._waiting, load, key=lambda each: self._urgency(each.orders))

    def send_with(self, picker: str, now: float, rivals: list[Order] | None = None) -> bool:
        """Send a picker out with the first cart that fits their shift, unless other orders are more urgent."""
        for at, load in enumerate(self._waiting):
            if rivals and self._urgency(rivals) < self._urgency(load.orders):
                break
            if self._dispatch.send(picker, load, now):
                del self._waiting[at]
                return True
        return False

    def work_until(self, time: float) -> None:
        """Send out the carts that can begin before then."""
        while self._waiting and self._now < time:
            for name in self._dispatch.idle(self._now):
                self.send_with(name, self._now)
            self._now = self._dispatch.next_free(self._now)
        self._now = time

    def pickers_for(self, wave: Release) -> list[Picker]:
        """The crew, once it has done the carts that will go before this wave's."""
        pickers, own = self._dispatch.at(wave.released_at), self._urgency(wave.orders)
        ahead = math.fsum(load.duration for load in self._waiting if self._urgency(load.orders) <= own)
        return [replace(picker, available_at=picker.available_at + ahead / len(pickers)) for picker in pickers]
