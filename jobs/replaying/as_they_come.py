"""A day worked as a warehouse system would with `arrivals`: it sends the open orders, and starts what begins now."""

import math
from collections import deque

from ...schemas import Order, Route
from .days import Day, Tick, came, with_deadline
from .dispatch import Dispatch
from .forecast import DayForecast
from .planner import Planner, load_of

SHORTEST_WAIT, LONGEST_WAIT = 60.0, 300.0  # Between calls, while a picker is held back.
_URGENT = 3600.0  # An order that comes so near its deadline ends such a wait.
_AT_ONCE = 1e-3


def play_as_they_come(day: Day, planner: Planner, forecast: DayForecast, dispatch: Dispatch, tick: Tick) -> None:
    coming = deque(with_deadline(order, dispatch.shift_end) for order in day.orders)
    open_orders: dict[str, Order] = {}
    so_far: list[float] = []
    now, latest_due = day.begins_at, -math.inf
    while coming or open_orders:
        while coming and came(coming[0]) <= now:
            order = coming.popleft()
            open_orders[order.id] = order
            so_far.append(came(order))
            latest_due = max(latest_due, math.inf if order.due is None else order.due)
        routes: list[Route] = []
        if open_orders and (idle := dispatch.idle(now)):
            arrivals = forecast.at(now, so_far, dispatch.shift_end if dispatch.shift_end < math.inf else latest_due)
            routes = planner.running(list(open_orders.values()), dispatch.at(now), arrivals)
            for route in routes:
                is_now = route.picker in idle and (route.begins_at or 0) <= now + _AT_ONCE
                if route.picker and is_now and dispatch.send(route.picker, load_of(route, open_orders), now):
                    idle.remove(route.picker)
                    for name in route.orders or ():
                        del open_orders[name]
        tick((len(so_far) - len(open_orders) / 2) / len(day.orders))
        now = _next_call(now, dispatch, routes if open_orders else None, coming)


def _next_call(now: float, dispatch: Dispatch, routes: list[Route] | None, coming: deque[Order]) -> float:
    """Return when to plan again: a picker is back, a held cart may go, or an order comes that cannot wait.

    `routes` is None if no order is open. An order that is still to come ends a wait only at the moment it comes.
    """
    wake = dispatch.next_free(now)
    if not dispatch.idle(now):
        return wake
    if routes is None:
        return min(wake, came(coming[0])) if coming else wake
    held = min((x.begins_at - now for x in routes if x.begins_at and x.begins_at > now + _AT_ONCE), default=0)
    wake = min(wake, now + min(max(held, SHORTEST_WAIT), LONGEST_WAIT))
    for order in coming:
        if came(order) >= wake or order.priority == "rush":
            return min(wake, came(order))
        if order.due is not None and order.due - came(order) < _URGENT:
            wake = min(wake, max(came(order), now + SHORTEST_WAIT))
    return wake
