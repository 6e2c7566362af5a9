"""An export as days to replay, with all that was assumed and all that was left out."""

import dataclasses
import math
from collections import defaultdict
from dataclasses import dataclass
from datetime import timedelta, tzinfo

from ...files.crew.reading import read_crew
from ...files.crew.shifts import Shift, pickers_at
from ...files.lines.due_columns import whole_dues
from ...files.lines.orders import orders_of
from ...files.lines.reading import read_lines, sheet_of_lines
from ...files.lines.table import Lines
from ...files.lines.waves import picking_periods, wave_columns
from ...files.notes import InputError, Notes, counted
from ...files.request_files import holds_requests
from ...files.settings import Settings
from ...files.source import Source
from ...files.times.moments import DAY
from ...files.times.site_clock import SiteClock
from ...schemas import Order, Picker, Rejection, Request
from ...schemas.errors import quoted
from ..applying import site_layout, with_settings
from ..runners import PreparedLayout
from .calendar import Calendar, grouped, regular_waves
from .days import Day, Wave, came, deadline, shift_end_of
from .planner import Planner
from .times import EPOCH, arrival_header, time_of_day, timed

USUAL_WORK = 300_000  # For each call while orders come.
USUAL_WAVE_MINUTES = 60
MOST_DAYS, MOST_ORDERS_A_DAY = 400, 50_000
_DAYS_RECALLED = 5


@dataclass
class History:
    """The days to replay, with their planner and what the user should know about them."""

    days: list[Day]
    planner: Planner
    has_own_waves: bool
    wave_minutes: int
    assumptions: list[str]
    warnings: list[str]
    rejected: list[Rejection]
    margin: float | None = None  # For `arrivals`.
    is_site_way_assumed: bool = False  # Whether neither the file nor the user says how some of the work is released.


def read_history(source: Source, settings: Settings, notes: Notes) -> History:
    planner, lines = _read(source, settings, notes)
    wave_minutes, margin = settings.wave_minutes, settings.margin
    orders = list(orders_of(lines, may_split=False))
    alone = planner.alone(orders, lambda line: lines.reject(line.id, line.order or "", line.message))
    if not alone:
        example = "".join(f": {lines.sheet.place(line.id)}: {line.message}" for line in lines.rejected[:1])
        raise InputError(f"no order can be replayed{example}")
    orders, zone = timed(lines, [x for x in orders if x.id in alone], whole_dues(lines, settings), settings)
    crew = read_crew(settings.crew, settings, notes).on(None) if settings.crew else []
    if any(moment and moment.day for shift in crew for moment in (shift.begins, shift.ends)):
        raise InputError("--crew: the same crew works every day of a replay. Give its times with no dates.")
    first_day = int(came(orders[0]) // DAY)
    calendar = Calendar(shift_end_of(_pickers(settings, crew, zone, first_day, 0)) - first_day * DAY)
    if first_day == 0 and DAY < calendar.shift_end < math.inf:
        raise InputError(f"{source.path}: a shift passes midnight, so the arrival times need dates. Add them.")

    # A column of dates alone says nothing of when work was released.
    has_waves = any(not column.days for column in wave_columns(lines.sheet, settings.wave_headers))
    if has_waves and wave_minutes:
        raise InputError("--wave-minutes: the file has waves of its own. To set them aside, give --column wave=none.")
    history = History([], planner, has_waves, wave_minutes or USUAL_WAVE_MINUTES, [], [], lines.rejected, margin)
    parts_of_day = defaultdict(list)
    for part in _parts(lines, orders, calendar, has_waves):
        parts_of_day[max(map(calendar.day_of, part))].append(part)
    if len(parts_of_day) > MOST_DAYS:
        raise InputError(f"{source.path}: a replay takes at most {MOST_DAYS} days. Export fewer.")
    for number, parts in sorted(parts_of_day.items()):
        first = min(came(part[0]) for part in parts)
        day = _day(number, parts, _pickers(settings, crew, zone, number, max(first - number * DAY, 0)), history)
        day.own_carts = {
            pick.id: repr(lines.own_trips[pick.id])
            for x in day.orders
            for pick in x.picks
            if pick.id in lines.own_trips
        }
        day.hopeless = {
            x.id for x in day.orders if max(came(x), day.begins_at) + alone[x.id] > deadline(x, day.shift_end)
        }
        history.days.append(day)
    is_on_a_named_cart = all(pick.id in lines.own_trips for order in orders for pick in order.picks)
    history.is_site_way_assumed = not (has_waves or wave_minutes or is_on_a_named_cart)
    history.assumptions = _assumptions(history, settings)
    history.warnings = [str(each) for each in notes.warnings] + _warnings(history, lines)
    history.rejected.sort(key=lambda line: int(line.id))
    return history


def _read(source: Source, settings: Settings, notes: Notes) -> tuple[Planner, Lines]:
    from ...solver.facade import locations_of

    if (layout := site_layout(settings, notes)) is None:
        raise InputError("a replay needs --layout. `pickroute layout init` writes one to fill in.")
    if settings.cart is None:
        raise InputError("a replay needs the size of the carts that you use today, such as --cart-orders 8")
    if not settings.has_pickers:
        raise InputError("a replay needs the crew: --pickers N, or --crew FILE with shifts and breaks")
    if settings.speed is None and layout.pace is None:
        raise InputError("a replay needs a pace: --speed and --seconds-per-line, or a `pace` in the layout")
    if holds_requests(source):
        raise InputError(f"{source.path}: a replay needs a table of order lines, as CSV, TSV or Excel")
    as_history = dataclasses.replace(settings, pickers=None, crew=None)  # A plan would leave out what is done.
    floor = PreparedLayout(layout).floor
    header = arrival_header(sheet_of_lines(source, settings, notes, locations_of(floor)), settings)
    lines = read_lines(source, as_history.with_column("released_at", header), notes, locations_of(floor))
    if any(pick.location is None and pick.aisle is None for picks in lines.orders.values() for pick in picks):
        cure = "Export the bin that each line was picked from, or use `pickroute solve --stock FILE --restock`"
        raise InputError(f"--stock: today's stock does not tell where past days' lines were picked. {cure}.")
    template = with_settings(Request("replay", layout, work_limit=USUAL_WORK), as_history, layout.pace)
    return Planner(template), lines


def _pickers(settings: Settings, crew: list[Shift], zone: tzinfo | None, day: int, first_order: float) -> list[Picker]:
    given = time_of_day("--start-time", settings.start_time)
    starts = [shift.begins.clock or 0 for shift in crew if shift.begins]
    if given:
        start = given.clock or 0
    elif crew and len(starts) < len(crew):
        raise InputError("--crew: say when each picker begins in a column From, or for all with --start-time")
    else:
        start = min(starts, default=int(first_order))
    if crew:
        return pickers_at(crew, SiteClock(zone, EPOCH + timedelta(day), start))
    return [Picker(f"picker-{number + 1}", float(day * DAY + start)) for number in range(settings.pickers or 0)]


def _parts(lines: Lines, orders: list[Order], calendar: Calendar, has_waves: bool) -> list[list[Order]]:
    """The orders that the site released together: those of a wave, or else of a cart, or else each alone."""
    days = [column for column in picking_periods(lines.sheet) if column.days]

    def name_of(order: Order) -> tuple[str, ...] | None:
        if has_waves:
            row = lines.sheet.rows[int(order.picks[0].id)]
            name = lines.waves[order.id]
            return None if name == "(blank)" else (name, *(column.value(row) for column in days))
        return next((lines.own_trips[pick.id] for pick in order.picks if pick.id in lines.own_trips), None)

    named = calendar.together([order for order in orders if name_of(order)], name_of)
    unnamed = [order for order in orders if not name_of(order)]
    if has_waves:
        return named + [
            wave.orders
            for own in grouped(unnamed, calendar.day_of)
            for wave in regular_waves(([x] for x in own), 60 * USUAL_WAVE_MINUTES, -math.inf, math.inf)
        ]
    return named + [[order] for order in unnamed]


def _day(number: int, parts: list[list[Order]], pickers: list[Picker], history: History) -> Day:
    name = str(EPOCH + timedelta(number)) if number > 1 else f"Day {number + 1}"
    orders = sorted((order for part in parts for order in part), key=lambda x: (came(x), int(x.picks[0].id)))
    if len(orders) > MOST_ORDERS_A_DAY:
        raise InputError(
            f"{name} has {len(orders):,} orders, and a replay takes {MOST_ORDERS_A_DAY:,}. Export one zone."
        )
    earlier = [_from_midnight(day) for day in history.days[-_DAYS_RECALLED:]]
    day = Day(name, number * DAY, orders, pickers, [], {}, earlier, set())
    if history.has_own_waves:
        day.waves = sorted((Wave(came(part[-1]), part) for part in parts), key=lambda wave: wave.released_at)
    else:
        day.waves = regular_waves(parts, 60 * history.wave_minutes, day.begins_at, day.shift_end)
    return day


def _from_midnight(day: Day) -> list[tuple[float, float]]:
    shift_end = day.shift_end
    return [(came(order) - day.midnight, deadline(order, shift_end) - day.midnight) for order in day.orders]


def _assumptions(history: History, settings: Settings) -> list[str]:
    said = ["All three ways have the same orders, crew and pace, and each trip takes just its planned time."]
    if history.has_own_waves:
        said.append("Each of the file's waves is released as soon as its last order has come in.")
    else:
        sooner = "rush orders, and orders that are nearly due, go sooner"
        whose = "our waves are" if history.is_site_way_assumed else "work is"
        said.append(f"The file has no waves, so {whose} released every {history.wave_minutes} minutes; {sooner}.")
    if any(day.own_carts for day in history.days):
        said.append("The site uses the file's own carts, each free to go once its wave or its last order is there.")
    else:
        said.append("The site fills carts in turn: rush orders, then by cut-off, then as they came in.")
    said.append("The site walks each cart in bin order or as the file lists it, whichever is shorter.")
    said.append("As orders come, any two may share a cart. The forecast is from earlier days, or from the last hour.")
    if not (settings.crew or settings.start_time):
        said.append("The pickers begin with each day's first order and take no breaks. See --crew and --start-time.")
    if math.isfinite(history.days[0].shift_end):
        said.append("Each day's orders should be picked by the end of its last shift, which stays until they are.")
    else:
        said.append("The pickers' shift has no end, so orders are picked on the day they come, however late that is.")
    return said


def _warnings(history: History, lines: Lines) -> list[str]:
    said, orders = [], [order for day in history.days for order in day.orders]
    if undue := sum(order.due is None for order in orders):
        cure = "Give --column due=HEADER or --due TIME"
        said.append(f"{counted(undue, 'order')} with no cut-off cannot be late, and may wait for hours. {cure}.")
    if hopeless := sorted(name for day in history.days for name in day.hopeless):
        count = f"{counted(len(hopeless), 'order')}, such as {quoted(hopeless[0])},"
        said.append(f"{count} came in too late for any crew. The search for the fewest pickers passes over those.")
    if history.days[0].midnight == 0:
        said.append("The arrival times have no dates, so all the orders are taken to be of one day.")
    if lines.stock:
        said.append("The stock is not used: each line is picked from the bin that the file names.")
    pace = history.planner.template.pace or history.planner.layout.pace
    if pace and not pace.seconds_per_line:
        said.append("Picks take no time at this pace, which inflates the saving in hours. Give --seconds-per-line.")
    return said
