"""When an export's orders came in or are released, and which columns hold its times."""

from collections.abc import Sequence

from ...schemas import Order
from ...schemas.errors import quoted
from ..column_choices import NO_COLUMN
from ..headers.matching import Column, Matching, by_header, by_vocabulary, headers, named
from ..notes import InputError
from ..settings import Settings
from ..sheets.sheet import Sheet
from ..times.columns import holds_times, moment_reader
from ..times.halves import Half, half_held, is_bare, other_half
from ..times.moments import Moment
from .roles import ORDER_LINES
from .table import OrderLines

_NAME_THE_ARRIVALS = "Name the column that has the time at which each order came in with {column:released_at=HEADER}"


def add_other_halves(matching: Matching) -> None:
    """Give the role of a time also to the column that has its date, or its time of day."""
    body = matching.sheet
    for role in ("due", "released_at"):
        if len(own := matching.all_of(role)) == 1 and (other := other_half(body, own[0])) is not None:
            at = next(at for at, each in enumerate(matching.read) if each.role == role)
            matching.read.insert(at + 1, Column(other, body.header[other], role, chosen=False))
            matching.unread = [each for each in matching.unread if each.index != other]


def arrival_columns(body: Sheet, settings: Settings) -> list[int]:
    """Find the column of arrival times, and any second one that has their dates or their times of day."""
    chosen, usual = settings.chosen(), by_header(body, ORDER_LINES.role("released_at"))
    if (header := chosen.get("released_at")) is None:
        # "Ordered" may be a quantity, so the columns that hold no times come last.
        likely = sorted([*usual, *_dated(body, "order_date", "date")], key=lambda x: not holds_times(body, x))
    else:
        likely = [] if header == NO_COLUMN else [named(body, "released_at", header)]
    dates = [x for x in _dated(body, "order_date", "date", "pick_date") if half_held(body, x) is not Half.TIME]
    dates += [index for index in usual if half_held(body, index) is Half.DATE]
    dates = [index for index in dates if body.header[index] != chosen.get("due")]
    only_dates = []
    for column in likely:
        held, other = half_held(body, column), other_half(body, column)
        if held is Half.DATE and other is None:
            only_dates.append(column)
            continue
        is_anothers = other is not None and is_bare(body.header[column]) and other not in likely
        if held is Half.TIME and is_anothers and header is None:
            continue  # As in "Due date" and "Time".
        if held is Half.TIME and (other is None or (is_anothers and other not in dates)):
            other = next(iter(dates), other)
        columns = [column] if other is None else [column, other]
        if header is None and all(is_bare(body.header[index]) for index in columns):
            text = f"{headers(body, columns, ' and ')} is taken to say when each order came in."
            body.warn("arrivals_guessed", text, "If not, give {column:released_at=HEADER}.", role="released_at")
        return columns
    if only_dates:
        return only_dates[:1]  # Its reader names the cause.
    text = f"{body.path}: a replay needs arrival times."
    raise InputError(text, _NAME_THE_ARRIVALS + ".", file=body.path.name, role="released_at")


def _dated(body: Sheet, *names: str) -> list[int]:
    """List the columns of dates or times whose headers have these entries of the vocabulary."""
    return [index for name in names for index in by_vocabulary(body, name) if holds_times(body, index)]


def release_times(lines: OrderLines, settings: Settings) -> dict[str, Moment]:
    """Return each pick's release. A date alone is the beginning of that day."""
    if "released_at" not in lines.columns:
        return {}
    body = lines.rows_of_picks()
    read, releases = moment_reader(body, lines.matching.all_of("released_at"), "released_at", settings), {}
    for number, row in body.rows.items():
        try:
            if moment := read(row):
                releases[str(number)] = moment._replace(clock=moment.clock or 0)
        except ValueError as error:
            text = f"{body.place(number)}: {error}"
            raise InputError(text, file=body.path.name, row=number, role="released_at") from None
    return releases


def arrival_times(lines: OrderLines, orders: Sequence[Order], settings: Settings) -> dict[str, list[Moment]]:
    """Return the times at which each order's lines came in. An order with none is rejected."""
    body = lines.sheet.only(int(pick.id) for order in orders for pick in order.picks)
    read = moment_reader(body, lines.matching.all_of("released_at"), "released_at", settings)
    header, arrivals, causes = quoted(lines.header("released_at")), {}, []
    for order in orders:
        try:
            # The time need stand on only one of the order's rows.
            own = [moment for pick in order.picks if (moment := read(body.rows[int(pick.id)]))]
            if not (timed := [moment for moment in own if moment.clock is not None]):
                raise ValueError(f"{header} has a date but no time of day" if own else f"{header} is blank")
            arrivals[order.id] = timed
        except ValueError as error:
            causes.append(f"{body.place(order.picks[0].id)}: {error}")
            for pick in order.picks:
                lines.reject(pick.id, order.id, f"order {quoted(order.id)} has no arrival time: {error}")
    if causes and not arrivals:
        remedy = _NAME_THE_ARRIVALS + "; or use `pickroute solve`, which needs none."
        raise InputError(f"{causes[0]}, and no order has a time.", remedy, file=body.path.name, role="released_at")
    return arrivals
