"""A day worked in waves, with the site's carts or with ours."""

import bisect
import math
from collections import defaultdict

from msgspec.structs import replace

from ...schemas import Order, Picker
from .days import Day, Load, Tick, Wave, came, deadline, with_deadline
from .planner import Planner
from .roster import Roster


def site_loads(day: Day, planner: Planner, has_own_waves: bool) -> list[tuple[float, Load]]:
    """The site's carts, each with its release."""
    loads, shift_end = [], day.shift_end
    for wave in day.waves:
        own: dict[str, list[Order]] = defaultdict(list)
        for order in wave.orders:
            for name in dict.fromkeys(day.own_carts.get(pick.id, "") for pick in order.picks):
                own[name].append(replace(order, picks=[x for x in order.picks if day.own_carts.get(x.id, "") == name]))
        rest = sorted(own.pop("", []), key=lambda order: deadline(order, shift_end))
        for load in planner.walked_as_today(list(own.values())):
            # A release that the file does not show must not make the file's own carts late.
            loads.append((wave.released_at if has_own_waves else max(map(came, load.orders)), load))
        if rest:
            loads += [(wave.released_at, load) for load in planner.walked_as_today(planner.filled_in_turn(rest))]
    return sorted(loads, key=lambda each: each[0])


def play_site(loads: list[tuple[float, Load]], roster: Roster) -> None:
    queue = _Queue(roster)
    for release, load in loads:
        queue.work_until(release)
        queue.add(load)
    queue.work_until(math.inf)


def play_our_waves(day: Day, planner: Planner, roster: Roster, tick: Tick) -> None:
    queue = _Queue(roster)
    for number, wave in enumerate(day.waves, 1):
        queue.work_until(wave.released_at)
        orders = [with_deadline(order, roster.shift_end) for order in wave.orders]
        for load in planner.batched(orders, queue.pickers_for(wave)):
            queue.add(load)
        tick(number / len(day.waves))
    queue.work_until(math.inf)


class _Queue:
    """Released carts. A free picker takes one with a rush order, or else the one that is due first."""

    def __init__(self, roster: Roster) -> None:
        self._roster, self._now = roster, -math.inf
        self._waiting: list[Load] = []

    def _urgency(self, orders: list[Order]) -> tuple[bool, float]:
        return all(x.priority != "rush" for x in orders), min(deadline(x, self._roster.shift_end) for x in orders)

    def add(self, load: Load) -> None:
        bisect.insort(self._waiting, load, key=lambda each: self._urgency(each.orders))

    def work_until(self, time: float) -> None:
        """Send out the carts that can begin before then."""
        while self._waiting and self._now < time:
            for name in self._roster.idle(self._now):
                for at, load in enumerate(self._waiting):
                    if self._roster.send(name, load, self._now):
                        del self._waiting[at]
                        break
            self._now = self._roster.next_free(self._now)
        self._now = time

    def pickers_for(self, wave: Wave) -> list[Picker]:
        """The crew, once it has done the carts that will go before this wave's."""
        pickers, own = self._roster.at(wave.released_at), self._urgency(wave.orders)
        ahead = math.fsum(load.duration for load in self._waiting if self._urgency(load.orders) <= own)
        return [replace(picker, available_at=picker.available_at + ahead / len(pickers)) for picker in pickers]
