"""A day worked in waves with our carts, and the queue in which released carts wait."""

import bisect
import math

from msgspec.structs import replace

from ...schemas import Order, Picker
from .days import Day, Load, Tick, Wave, urgency, with_deadline
from .planner import Planner
from .roster import Roster


def play_our_waves(day: Day, planner: Planner, roster: Roster, tick: Tick) -> None:
    queue = Queue(roster)
    for number, wave in enumerate(day.waves, 1):
        queue.work_until(wave.released_at)
        orders = [with_deadline(order, roster.shift_end) for order in wave.orders]
        for load in planner.batched(orders, queue.pickers_for(wave)):
            queue.add(load)
        tick(number / len(day.waves))
    queue.work_until(math.inf)


class Queue:
    """Released carts. A free picker takes one with a rush order, or else the one that is due first."""

    def __init__(self, roster: Roster) -> None:
        self._roster, self._now = roster, -math.inf
        self._waiting: list[Load] = []

    def __len__(self) -> int:
        return len(self._waiting)

    def add(self, load: Load) -> None:
        bisect.insort(self._waiting, load, key=lambda each: urgency(each.orders, self._roster.shift_end))

    def send_with(self, picker: str, now: float, rivals: list[Order] | None = None) -> bool:
        """Send a picker out with the first cart that fits their shift, unless other orders are more urgent."""
        for at, load in enumerate(self._waiting):
            if rivals and urgency(rivals, self._roster.shift_end) < urgency(load.orders, self._roster.shift_end):
                break
            if self._roster.send(picker, load, now):
                del self._waiting[at]
                return True
        return False

    def work_until(self, time: float) -> None:
        """Send out the carts that can begin before then."""
        while self._waiting and self._now < time:
            for name in self._roster.idle(self._now):
                self.send_with(name, self._now)
            self._now = self._roster.next_free(self._now)
        self._now = time

    def pickers_for(self, wave: Wave) -> list[Picker]:
        """The crew, once it has done the carts that will go before this wave's."""
        pickers, own = self._roster.at(wave.released_at), urgency(wave.orders, self._roster.shift_end)
        ahead = math.fsum(
            load.duration for load in self._waiting if urgency(load.orders, self._roster.shift_end) <= own
        )
        return [replace(picker, available_at=picker.available_at + ahead / len(pickers)) for picker in pickers]
