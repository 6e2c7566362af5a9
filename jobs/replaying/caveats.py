"""What a replay assumed, and what else its reader should know before quoting it."""

import math

from ...files.causes import rejections_by_cause
from ...files.notes import Note, Notes, counted
from ...files.times.moments import DAY
from ...schemas import Rejection
from ...schemas.errors import quoted
from .days import Day, came
from .figures import LABELS, PlayedDay
from .reading import DaysRead

_SATURDAY = 5


def assumptions(read: DaysRead, played: list[PlayedDay]) -> list[Note]:
    said, rules = Notes(), read.rules
    said.add(
        "same_work", "All three ways have the same orders, crew and pace, and each trip takes just its planned time."
    )
    if rules.has_own_waves:
        said.add("own_waves", "Each of the file's waves is released as soon as its last order has come in.")
    else:
        released = f"{'our waves are' if rules.is_site_way_assumed else 'work is'} released every {rules.wave_minutes}"
        sooner = "rush orders, and orders that are nearly due, go sooner"
        said.add(
            "regular_waves", f"The file has no waves, so {released} minutes; {sooner}.", minutes=rules.wave_minutes
        )
    if any(each.day.own_carts for each in played):
        text = "The site uses the file's own carts, each free to go once its wave or its last order is there."
        said.add("own_carts", text)
    else:
        said.add("carts_in_turn", "The site fills carts in turn: rush orders, then by cut-off, then as they came in.")
    said.add("todays_walk", "The site walks each cart in bin order or as the file lists it, whichever is shorter.")
    text = "As orders come, any two may share a cart. The forecast is from earlier days, or from the last hour."
    said.add("any_two_share", text)
    if not (read.settings.crew or read.settings.start_time):
        text = "The pickers begin with each day's first order and take no breaks."
        said.add("begin_with_first_order", text, "See {crew} and {start_time}.")
    if any(math.isfinite(each.day.shift_end) for each in played):
        text = "Each day's orders should be picked by the end of its last shift, which stays until they are."
        said.add("last_shift_stays", text)
    if any(math.isinf(each.day.shift_end) for each in played):
        text = "The pickers' shift has no end, so orders are picked on the day they come, however late that is."
        said.add("endless_shift", text)
    if carried := sum(map(read.calendar.came_on_a_day_off, read.orders)):
        text = f"Moved to the next working day, with any cut-off that has no date: {counted(carried, 'order')}"
        said.add("days_off", f"{text} of days when no one works.", orders=carried)
    if any(each.fewest_pickers for each in played):
        missed = "cut-off or shift end" if any(each.day.has_cut_offs for each in played) else "shift end"
        text = f"The fewest pickers miss no {missed} on any day. They are found by playing other crew sizes."
        said.add("fewest_pickers", text)
    return list(said)


def warnings(read: DaysRead, played: list[PlayedDay], rejected: list[Rejection]) -> list[Note]:
    said, days, file = Notes(), [each.day for each in played], read.lines.sheet.path.name
    if undue := sum(order.due is None for day in days for order in day.orders):
        text = (
            f"No cut-off was read for {counted(undue, 'order')}. They may wait for hours, and lateness is not judged."
        )
        said.warn("no_cut_off", text, "Give {column:due=HEADER} or {due:TIME}.", file=file, role="due", orders=undue)
    if hopeless := sorted(name for day in days for name in day.hopeless):
        count = f"{counted(len(hopeless), 'order')}, such as {quoted(hopeless[0])},"
        text = f"{count} came in too late for any crew. The search for the fewest pickers passes over those."
        said.warn("too_late_for_any_crew", text, file=file, orders=len(hopeless), example=hopeless[0])
    if days[0].date is None:
        text = "The arrival times have no dates, so all the orders are taken to be of one day."
        said.warn("arrivals_without_dates", text, file=file, role="released_at")
    _warn_of_assumed_hours(said, read, days)
    if read.lines.stock:
        said.warn("stock_not_used", "The stock is not used: each line is picked from the bin that the file names.")
    pace = read.rules.template.pace or read.rules.layout.layout.pace
    if pace and not pace.seconds_per_line:
        text = "Picks take no time at this pace, which inflates the saving in hours."
        said.warn("picks_take_no_time", text, "Give {seconds_per_line}.")
    if any(day.own_carts for day in days):
        _warn_of_unlike_carts(said, played, read.settings.cart_orders)
    if rejected:
        text = f"All three ways leave out {counted(len(rejected), 'row')} that cannot be replayed."
        said.warn("rows_left_out", text, file=file, rows=len(rejected), details=rejections_by_cause(rejected))
    return list(said)


def _warn_of_assumed_hours(said: Notes, read: DaysRead, days: list[Day]) -> None:
    weekend = [day for day in days if day.date and day.date.weekday() >= _SATURDAY]
    if weekend and not read.calendar.knows_days:
        first = f"{weekend[0].name} is the first of {len(weekend):,} such days"
        text = f"The whole crew is taken to work at the weekend: {first if len(weekend) > 1 else weekend[0].name}."
        remedy = "If it does not, give {crew} a table with a column Days, such as Mon-Fri."
        said.warn("weekend_worked", text, remedy, days=len(weekend), example=weekend[0].name)
    endless = [day for day in days if math.isinf(day.shift_end)]
    if after_midnight := sum(read.day_of[x.id] < came(x) // DAY for day in endless for x in day.orders):
        count = counted(after_midnight, "order")
        text = f"The pickers are taken to work through the night, and to pick {count} that came in after midnight."
        remedy = "To say when their shift ends, give {crew} a table with From and Until."
        said.warn("night_worked", text, remedy, orders=after_midnight)


def _warn_of_unlike_carts(said: Notes, played: list[PlayedDay], cart_orders: int | None) -> None:
    site, *ours = (max(len(trip.load.orders) for each in played for trip in each.trips[way]) for way in LABELS)
    if max(ours) > site:
        text = f"Our carts take up to {max(ours):,} orders and the file's {site:,}: that inflates the saving."
        said.warn("our_carts_are_larger", text, ours=max(ours), site=site)
    elif cart_orders and site > cart_orders:
        text = f"The file's carts take up to {site:,} orders and ours {cart_orders:,}."
        remedy = "Raise {cart_orders}; or, if a cart's name stands for several trips, give {column:list=none}."
        said.warn("our_carts_are_smaller", text, remedy, ours=cart_orders, site=site)
