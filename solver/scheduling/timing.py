"""A request's pace and pickers, and what they add to its result."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...schemas import Late, Order, Pace, PickList, Request, Result, Route
from ...schemas.errors import invalid_request, quoted
from ..floors.floor import Floor
from ..jit import Floats
from .schedule import ON_TIME, Schedule

_DECIMALS = 6


@dataclass(frozen=True)
class Timing:
    """Times within the solver count from when the first picker is free, which keeps their precision."""

    pace: Pace
    pickers: list[str]
    available: Floats
    origin: float

    def seconds(self, distance: Any, steps: Any) -> Any:
        """Of one route, or of arrays of them."""
        return distance / self.pace.speed + self.pace.seconds_per_route + self.pace.seconds_per_line * steps

    def due(self, items: Sequence[Order | PickList]) -> Floats:
        return np.array([math.inf if each.due is None else each.due - self.origin for each in items], np.float64)

    def assign(self, routes: Sequence[Route], schedule: Schedule) -> None:
        """The routes are the schedule's jobs."""
        free = [round(each + self.origin, _DECIMALS) for each in self.available.tolist()]
        for job in schedule.sequence.tolist():
            route, picker = routes[job], int(schedule.picker[job])
            route.picker, route.begins_at = self.pickers[picker], free[picker]
            route.ends_at = free[picker] = round(free[picker] + self._duration(route), _DECIMALS)

    def _duration(self, route: Route) -> float:
        return round(float(self.seconds(route.distance, len(route.sequence))), _DECIMALS)

    def complete(self, request: Request, result: Result) -> None:
        """The durations, and what is late."""
        for route in result.routes:
            route.duration = self._duration(route)
        result.duration = round(math.fsum(route.duration or 0 for route in result.routes), _DECIMALS)
        if self.pickers:
            done: dict[str, float] = {}
            for route in result.routes:
                for name in route.orders or [route.id]:
                    done[name] = max(done.get(name, -math.inf), route.ends_at or 0)
            items: Sequence[PickList | Order] = request.pick_lists or request.orders or []
            dues = {each.id: each.due for each in items if each.due is not None and each.id in done}
            late = [Late(name, round(done[name] - due, _DECIMALS)) for name, due in dues.items()]
            result.late = sorted((each for each in late if each.seconds > ON_TIME), key=lambda each: -each.seconds)


def timing_of(request: Request, floor: Floor) -> Timing | None:
    pace, pickers = request.pace or floor.pace, request.pickers or ()
    if not pickers:
        items: Sequence[PickList | Order] = request.pick_lists or request.orders or []
        for index, each in enumerate(items):
            if each.due is not None:
                field = "orders" if request.orders else "pick_lists"
                raise invalid_request(f"{field}[{index}].due", "a due time needs `pickers`")
    if pace is None:
        if pickers:
            raise invalid_request("pickers", "`pickers` need a `pace`")
        return None
    if not pace.speed > 0:
        raise invalid_request("pace.speed", "a speed above 0 is needed")
    seen: dict[str, int] = {}
    for index, picker in enumerate(pickers):
        if seen.setdefault(picker.id, index) != index:
            raise invalid_request(f"pickers[{index}].id", f"the id {quoted(picker.id)} is used twice")
    available = np.array([each.available_at for each in pickers], np.float64)
    origin = float(available.min()) if pickers else 0.0
    return Timing(pace, [*seen], available - origin, origin)
