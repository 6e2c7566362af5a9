"""How the site is taken to work. Where neither the file nor the user says, each of a few simple ways is played."""

import bisect
import math
from collections import defaultdict, deque
from functools import partial

from msgspec.structs import replace

from ...schemas import Order
from .days import Day, ReplayRules, RoutedCart, came, deadline, urgency
from .dispatch import Dispatch, Play
from .in_waves import ReleasedCarts
from .planner import Planner
from .releases import regular_waves

_WAVE_MINUTES = (60, 30)
_LAST_CALL_MINUTES = (20, 40, 80)  # So long before a cut-off, a cart stops waiting to be full.


def site_ways(day: Day, planner: Planner, rules: ReplayRules) -> dict[str, Play]:
    """Return the ways in which the site may have worked, by the words for each."""
    if not rules.is_site_way_assumed:
        return {"as given": partial(_play_in_waves, _loads_of(day, planner, rules.has_own_waves))}
    named, rest = _own_carts(day, day.orders, planner)
    own = sorted(((max(map(came, load.orders)), load) for load in named), key=lambda each: each[0])
    ways: dict[str, Play] = {}
    for minutes in _LAST_CALL_MINUTES:
        words = f"a cart waits until it is full, or until {minutes} minutes before a cut-off"
        ways[words] = partial(_play_without_waves, own, rest, planner, 60 * minutes)
    for minutes in _WAVE_MINUTES:
        waves = regular_waves(([order] for order in rest), 60 * minutes, day.begins_at, day.shift_end)
        loads = [(wave.released_at, load) for wave in waves for load in _filled_in_turn(day, wave.orders, planner)]
        words = f"work is released every {minutes} minutes, and sooner if it is nearly due"
        ways[words] = partial(_play_in_waves, sorted(own + loads, key=lambda each: each[0]))
    ways["a free picker takes whatever is open"] = partial(_play_without_waves, own, rest, planner, math.inf)
    return ways


def _loads_of(day: Day, planner: Planner, has_own_waves: bool) -> list[tuple[float, RoutedCart]]:
    """Return the site's carts for its waves, each with its release."""
    loads = []
    for wave in day.waves:
        named, rest = _own_carts(day, wave.orders, planner)
        # A release that the file does not show must not make the file's own carts late.
        loads += [(wave.released_at if has_own_waves else max(map(came, load.orders)), load) for load in named]
        loads += [(wave.released_at, load) for load in _filled_in_turn(day, rest, planner)]
    return sorted(loads, key=lambda each: each[0])


def _own_carts(day: Day, orders: list[Order], planner: Planner) -> tuple[list[RoutedCart], list[Order]]:
    """Return the carts that the file names, and the orders, or parts of orders, that are on none of them."""
    own: dict[tuple[str, ...], list[Order]] = defaultdict(list)
    for order in orders:
        for name in dict.fromkeys(day.own_carts.get(pick.id, ()) for pick in order.picks):
            own[name].append(replace(order, picks=[x for x in order.picks if day.own_carts.get(x.id, ()) == name]))
    rest = own.pop((), [])
    return list(map(planner.walked_as_today, own.values())), rest


def _filled_in_turn(day: Day, orders: list[Order], planner: Planner) -> list[RoutedCart]:
    by_deadline = sorted(orders, key=lambda order: deadline(order, day.shift_end))
    return list(map(planner.walked_as_today, planner.filled_in_turn(by_deadline))) if orders else []


def _play_in_waves(loads: list[tuple[float, RoutedCart]], dispatch: Dispatch) -> None:
    queue = ReleasedCarts(dispatch)
    for release, load in loads:
        queue.work_until(release)
        queue.add(load)
    queue.work_until(math.inf)


def _play_without_waves(
    own: list[tuple[float, RoutedCart]], orders: list[Order], planner: Planner, last_call: float, dispatch: Dispatch
) -> None:
    """Let each free picker fill a cart with the most urgent orders, unless it is worth waiting for more."""
    queue, named, coming, open_orders = ReleasedCarts(dispatch), deque(own), deque(orders), list[Order]()
    now = -math.inf
    while named or coming or open_orders or queue:
        while named and named[0][0] <= now:
            queue.add(named.popleft()[1])
        while coming and came(coming[0]) <= now:
            bisect.insort(open_orders, coming.popleft(), key=lambda order: urgency([order], dispatch.shift_end))
        goes_at = math.inf
        for name in dispatch.idle(now):
            cart, is_full = planner.first_cart(open_orders)
            goes_at = now if is_full or not coming else _end_of_the_wait(cart, last_call, dispatch)
            is_ready = bool(cart) and goes_at <= now
            if queue.send_with(name, now, rivals=cart if is_ready else None):
                continue
            if is_ready and dispatch.send(name, planner.walked_as_today(cart), now):
                del open_orders[: len(cart)]
        now = min(
            dispatch.next_free(now),
            goes_at if goes_at > now else math.inf,
            named[0][0] if named else math.inf,
            came(coming[0]) if coming else math.inf,
        )


def _end_of_the_wait(cart: list[Order], last_call: float, dispatch: Dispatch) -> float:
    """Return when a cart that is not full goes: at once with a rush order, and else at the last call."""
    if not cart:
        return math.inf
    has_no_rush, due = urgency(cart, dispatch.shift_end)
    return due - last_call if has_no_rush and last_call < math.inf else -math.inf
