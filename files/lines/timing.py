"""When the pickers begin, and when each order is due. What is in doubt is asked for, and what is assumed is said."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import date
from typing import TYPE_CHECKING

from ...schemas import Order, Picker, PickList, Request
from ...schemas.errors import quoted
from ..notes import InputError, Note, counted
from ..settings import Settings
from ..times.columns import order_near
from ..times.moments import DAY, GIVE_THE_DATE_ORDER, HOUR, DateOrderError, Moment, read_moment, time_of_day
from ..times.site_clock import SiteClock, site_zone
from .table import OrderLines
from .times import release_times
from .waves import picking_periods

if TYPE_CHECKING:
    from ..crew.crew import Roster

_USUAL_START = 8 * HOUR
_MOST_OVERDUE = 6 * HOUR  # What is due longer before a start with no date may as well be of a night shift.


def set_times(lines: OrderLines, requests: list[Request], settings: Settings, crew: "Roster | None") -> SiteClock:
    """Give each request its start, due times and releases. One picker stands for all, until the crew is known."""
    due_of, release_of = _dues(lines, settings), release_times(lines, settings)
    all_dues = {due_of[pick.id] for picks in lines.orders.values() for pick in picks if pick.id in due_of}
    given = _given_start(settings, all_dues)
    start = given if given and given.clock is not None else _with_the_crew(given, crew, all_dues)
    shared = _at_start(SiteClock(site_zone(start, all_dues)), start, all_dues, release_of.values())
    has_day = bool(start and start.day)
    is_history = len(requests) > 1 and not has_day and _is_of_past_days(lines, settings)
    if not (has_day or is_history):
        _ask_for_day_in_doubt(shared, all_dues, len(requests) > 1)
    if shared.zone and not is_history:
        lines.sheet.note("offset_shown", f"Times are shown in {shared.name}, the offset at the start.")
    has_hours = bool(crew or release_of)
    assumed = [] if is_history else list(_assumptions(given, shared, all_dues, is_history, has_hours))
    held = []
    for request in requests:
        items: Sequence[PickList | Order] = request.pick_lists or request.orders or ()
        dues = [[due_of[pick.id] for pick in each.picks if pick.id in due_of] for each in items]
        releases = [{release_of[pick.id] for pick in each.picks if pick.id in release_of} for each in items]
        distinct = {due for own in dues for due in own}
        clock = shared
        if is_history:
            clock = _at_start(shared, start, distinct, set().union(*releases))
            assumed += _assumptions(given, clock, distinct, is_history, has_hours)
        request.pickers = [Picker("first", float(clock.start_seconds))]
        seconds = {due: float(clock.seconds(due)) for due in distinct}
        for each, own, released in zip(items, dues, releases, strict=True):
            each.due = min((seconds[due] for due in own), default=None)
            last = max((_release_seconds(clock, moment) for moment in released), default=clock.start_seconds)
            if last > clock.start_seconds:
                each.released_at = float(last)
                held.append(last)
    if held:
        orders = counted(len(held), "order")
        text = f"Held until a release after the start: {orders}, the last at {time_of_day(max(held))}."
        lines.sheet.note("orders_held", text, role="released_at", orders=len(held))
    for code in dict.fromkeys(each.code for each in assumed):
        first = next(each for each in assumed if each.code == code)
        lines.sheet.warn(code, first.text, first.remedy, **first.facts)
    return shared


def _dues(lines: OrderLines, settings: Settings) -> dict[str, Moment]:
    """Return each pick's due time. The setting `due` is for the orders that have none of their own."""
    dues = dict(lines.dues)
    if settings.due is not None:
        cut_off = _moment_of("due", settings.due, settings, ())
        without = [picks for picks in lines.orders.values() if not any(pick.id in dues for pick in picks)]
        if "due" in lines.columns:
            orders = f"{counted(len(without), 'order')} with nothing under {quoted(lines.header('due'))}"
            lines.sheet.note("due_for_the_rest", "", "{due} is for the {orders}.", role="due", orders=orders)
        dues |= {pick.id: cut_off for picks in without for pick in picks}
    return dues


def _release_seconds(clock: SiteClock, moment: Moment) -> int:
    """Convert a release time to seconds on the site's clock.

    A time alone is on the day of the start; or on the evening before, for a start in the night.
    """
    if moment.zone and not clock.zone:
        raise InputError(
            "The release times have an offset from UTC, so the site's own clock is needed.",
            "Give {start_time} with an offset, as in 2027-03-04T08:00-05:00; or {column:released_at=none}.",
            role="released_at",
        )
    seconds = clock.seconds(moment) - DAY * clock.is_next_day(moment)
    return seconds - DAY * (not moment.day and seconds - clock.start_seconds > DAY - _MOST_OVERDUE)


def _with_the_crew(given: Moment | None, crew: "Roster | None", dues: Iterable[Moment]) -> Moment | None:
    """Complete a start that has no time of day with the time at which the first picker begins."""
    due_days = {due.day for due in dues if due.day}
    day = given.day if given else due_days.pop() if len(due_days) == 1 else None
    first = crew.first_start(day) if crew else None
    return first._replace(day=given.day) if first and given else first or given


def planning_day(lines: OrderLines, settings: Settings) -> date:
    """The day for which expiry is judged: the start's, or else the file's first due date, or else today."""
    given = _given_start(settings, lines.dues.values())
    if given and given.day:
        return given.day
    dues = [*lines.dues.values(), *([_moment_of("due", settings.due, settings, ())] if settings.due else [])]
    return min((due.day for due in dues if due.day), default=date.today())


def _given_start(settings: Settings, dues: Iterable[Moment]) -> Moment | None:
    return None if settings.start_time is None else _moment_of("start_time", settings.start_time, settings, dues)


def _moment_of(setting: str, text: str, settings: Settings, dues: Iterable[Moment]) -> Moment:
    """Read a setting's date or time. The due dates may settle which number is the month."""
    try:
        try:
            return read_moment(text, settings.date_order)
        except DateOrderError as error:
            days = {order: [day] for order, day in error.days.items()}
            return read_moment(text, order_near(days, (due.day for due in dues if due.day)))
    except DateOrderError as error:
        raise InputError(f"{quoted(text)} is {error}.", GIVE_THE_DATE_ORDER, setting=setting) from None
    except ValueError as error:
        raise InputError(f"{quoted(text)} is {error}", setting=setting) from None


def _is_of_past_days(lines: OrderLines, settings: Settings) -> bool:
    """Whether the export is a history: `restock` is set, or a column has the days of picking."""
    return settings.restock or any(column.days for column in picking_periods(lines.sheet, settings.date_order))


def _at_start(
    clock: SiteClock, given: Moment | None, dues: Collection[Moment], releases: Iterable[Moment]
) -> SiteClock:
    """Set the clock to the plan's start.

    With no date, the start is on the first due date, or else the last day of a release.
    With no time, it is at 08:00 if nothing is due by then.
    """
    last_release = max(filter(None, map(clock.day_of, releases)), default=clock.day)
    first_day = min(filter(None, map(clock.day_of, dues)), default=last_release)
    if given:
        return clock.beginning(given._replace(day=given.day or first_day))
    is_early = any(x.clock is not None and x.clock <= _USUAL_START and x.day in (None, first_day) for x in dues)
    return clock.beginning(Moment(first_day, 0 if is_early or not dues else _USUAL_START))


def _ask_for_day_in_doubt(clock: SiteClock, dues: Collection[Moment], has_waves: bool) -> None:
    days = sorted(set(filter(None, map(clock.day_of, dues))))
    if len(days) > 1:
        cause, example = f"orders are due from {days[0]} to {days[-1]}", days[-1]
    elif any(due.day and clock.seconds(due) < clock.start_seconds - _MOST_OVERDUE for due in dues):
        cause = f"orders are due on {days[0]}, long before {time_of_day(clock.start)}, so it may be the day before"
        example = date.fromordinal(days[0].toordinal() - 1)
    else:
        return
    cure = "Give it, as in {start_time:{example}}."
    if has_waves:
        cure += ' If the waves are of past days, call the column of their dates "Pick date".'
    text = f"The day on which the pickers begin is not known: {cause}."
    raise InputError(text, cure, example=f"{example} {time_of_day(clock.start)}")


def _assumptions(
    given: Moment | None, clock: SiteClock, dues: Collection[Moment], is_history: bool, has_hours: bool
) -> Iterator[Note]:
    """Yield each thing that was not given and on which lateness depends."""
    if (dues or has_hours) and (given is None or given.clock is None or (clock.day and not given.day)):
        start = f"{clock.day or ''} {time_of_day(clock.start)}".strip()
        others = " (each wave on the day of its first due date)" if is_history and clock.day else ""
        cure = "Give {start_time} with a date and a time." if clock.day else "Give {start_time}."
        text = f"{'What is late' if dues else 'The plan'} holds only if the pickers begin at {start}{others}."
        yield Note("assumed_start", text, cure, {"begins": start})
    if clock.zone and not (given and given.zone):
        text = f"The start is taken to be in {clock.name}, like the due times."
        yield Note("assumed_offset", text, "Give {start_time} with an offset.")
    elif clock.zone and any(due.clock is not None and not due.zone for due in dues):
        text = f"The due times have no offset, and are taken to be in {clock.zone}, like the start."
        yield Note("assumed_offset", text)
    if next_day := [due.clock or 0 for due in dues if clock.is_next_day(due)]:
        example = time_of_day(max(next_day))
        text = f"Due times over six hours before the start, such as {example}, are taken as tomorrow's."
        yield Note("assumed_day", text, "If they are overdue, give them a date.")
