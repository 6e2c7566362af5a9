"""A history's orders, split into working days that can each be played by itself."""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable

from msgspec.structs import replace

from ...files.lines.waves import picking_periods
from ...files.notes import InputError
from ...files.times.moments import DAY
from ...schemas import Order, Rejection
from ..runners import Runner
from .days import Day, Release, came, deadline
from .planner import Planner
from .reading import DaysRead, nothing_to_replay
from .releases import USUAL_WAVE_MINUTES, regular_waves

_MOST_DAYS, _MOST_ORDERS_A_DAY = 400, 50_000
_DAYS_RECALLED = 5


def days_of(read: DaysRead, runner: Runner) -> tuple[list[Day], list[Rejection]]:
    """Give each order its working day. Returns the days, and all the rows that every way leaves out."""
    lines = read.lines
    alone, unfit = Planner(read.rules, runner).alone(read.orders)
    rejected = sorted(lines.rejected + [replace(x, pick_list=x.order) for x in unfit], key=lambda line: int(line.id))
    if not alone:
        raise nothing_to_replay(lines.sheet, rejected)
    parts_of_day = defaultdict(list)
    for part in _parts(read, [order for order in read.orders if order.id in alone]):
        parts_of_day[max(read.day_of[order.id] for order in part)].append(part)
    if len(parts_of_day) > _MOST_DAYS:
        cause = f"a replay takes at most {_MOST_DAYS} days."
        raise InputError(f"{lines.sheet.path}: {cause}", "Export fewer.", file=lines.sheet.path.name)
    days: list[Day] = []
    for number, parts in sorted(parts_of_day.items()):
        days.append(_day(read, number, parts, days[-_DAYS_RECALLED:], alone))
    return days, rejected


def _parts(read: DaysRead, orders: list[Order]) -> list[list[Order]]:
    """The orders that the site released together: those of a wave, or else of a cart, or else each alone."""
    lines, day_of, has_waves = read.lines, read.day_of, read.rules.has_own_waves
    days = [column for column in picking_periods(lines.sheet) if column.days]

    def name_of(order: Order) -> tuple[str, ...] | None:
        if has_waves:
            row = lines.sheet.rows[int(order.picks[0].id)]
            name = lines.waves[order.id]
            return None if name == "(blank)" else (name, *(column.value(row) for column in days))
        return next((lines.own_trips[pick.id] for pick in order.picks if pick.id in lines.own_trips), None)

    named = _together([order for order in orders if name_of(order)], name_of, day_of)
    unnamed = [order for order in orders if not name_of(order)]
    if has_waves:
        return named + [
            wave.orders
            for own in _grouped(unnamed, lambda order: day_of[order.id])
            for wave in regular_waves(([x] for x in own), 60 * USUAL_WAVE_MINUTES, -math.inf, math.inf)
        ]
    return named + [[order] for order in unnamed]


def _together(orders: list[Order], name_of: Callable[[Order], Hashable], day_of: dict[str, int]) -> list[list[Order]]:
    """Group orders by the file's waves or carts. Where most names span 24 hours, they count as reused daily."""
    named = _grouped(orders, name_of)
    spanning = sum(len(own) for own in named if came(own[-1]) - came(own[0]) >= DAY)
    return _grouped(orders, lambda x: (name_of(x), day_of[x.id])) if 2 * spanning > len(orders) else named


def _grouped(orders: Iterable[Order], key: Callable[[Order], Hashable]) -> list[list[Order]]:
    groups = defaultdict(list)
    for order in orders:
        groups[key(order)].append(order)
    return list(groups.values())


def _day(read: DaysRead, number: int, parts: list[list[Order]], earlier: list[Day], alone: dict[str, float]) -> Day:
    orders = sorted((order for part in parts for order in part), key=lambda x: (came(x), int(x.picks[0].id)))
    pickers, own_trips = read.calendar.pickers_on(number, came(orders[0])), read.lines.own_trips
    own_carts = {pick.id: own_trips[pick.id] for order in orders for pick in order.picks if pick.id in own_trips}
    day = Day(number, orders, pickers, [], own_carts, list(map(_from_midnight, earlier)), set())
    if len(orders) > _MOST_ORDERS_A_DAY:
        cause = f"{day.name} has {len(orders):,} orders, and a replay takes {_MOST_ORDERS_A_DAY:,}."
        raise InputError(cause, "Export one zone.", file=read.lines.sheet.path.name)
    begins_at, shift_end = day.begins_at, day.shift_end
    if read.rules.has_own_waves:
        day.waves = sorted((Release(came(part[-1]), part) for part in parts), key=lambda wave: wave.released_at)
    else:
        day.waves = regular_waves(parts, 60 * read.rules.wave_minutes, begins_at, shift_end)
    day.hopeless = {x.id for x in orders if max(came(x), begins_at) + alone[x.id] > deadline(x, shift_end)}
    return day


def _from_midnight(day: Day) -> list[tuple[float, float]]:
    midnight, shift_end = day.midnight, day.shift_end
    return [(came(order) - midnight, deadline(order, shift_end) - midnight) for order in day.orders]
