"""When the pickers begin, and when each order is due."""

from collections.abc import Sequence
from datetime import date, timedelta

from ...schemas import Order, Picker, PickList, Request
from ..options import Options
from ..terminal import note
from .due_times import DAY, seconds_of, start_of
from .lines import Lines


def set_times(lines: Lines, requests: list[Request], options: Options) -> None:
    """Give each request its start and its due times. One picker stands for all, until the flags are applied."""
    for request in requests:
        items: Sequence[PickList | Order] = request.pick_lists or request.orders or ()
        dues = [[lines.dues[pick.id] for pick in each.picks if pick.id in lines.dues] for each in items]
        start = start_of(options.start_time, (due for own in dues for due in own))
        request.pickers = [Picker("first", float(start))]
        for each, own in zip(items, dues, strict=True):
            each.due = min((seconds_of(due, start) for due in own), default=None)
    if lines.dues and options.start_time is None:
        note("The pickers are taken to begin at 08:00, or at 00:00 where an order is due by then. Give --start-time.")


def planning_day(lines: Lines, options: Options) -> date:
    """The day for which expiry is judged: the start's, or else the file's first due date, or else today."""
    days = start_of(options.start_time, lines.dues.values()) // DAY
    return date(1970, 1, 1) + timedelta(days) if days else date.today()
