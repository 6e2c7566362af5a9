"""Which orders were there to be picked together. Carts never mix waves."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ...schemas.errors import quoted
from ..column_choices import NO_COLUMN
from ..headers.matching import by_vocabulary, headers, named
from ..headers.names import mentions, roles_of
from ..headers.vocabulary import DATE_WORDS
from ..notes import counted
from ..sheets.sheet import Row, Sheet, cleaned
from ..times.dates import days_of
from ..times.words import TIME_HEADERS

_DATE_ROLES = ("pick_date", "date", "order_date")  # In order of preference.
_DATE_WORDS = [word for word in DATE_WORDS if len(word) > 2]
_BLANK = "(blank)"


@dataclass
class WaveColumn:
    """A column whose values, or their days, tell waves apart."""

    index: int
    days: dict[str, str] | None  # Where it holds dates: each cell's day.
    date_order: str | None

    def value(self, row: Row) -> str:
        cell = str(cleaned(row[self.index]))
        return self.days.get(cell, cell) if self.days else cell


def wave_columns(body: Sheet, names: Sequence[str], date_order: str | None = None) -> list[WaveColumn]:
    """Find the columns that give the wave: those that the user names, or else a wave column, or else a date."""
    if not names:
        return _usual(body, ("wave", *_DATE_ROLES), date_order)
    if list(names) == [NO_COLUMN]:
        return []
    single = [part.strip() for name in names for part in ([name] if name in body.header else name.split(","))]
    return [_as_named(body, named(body, "wave", name), date_order) for name in single]


def picking_periods(body: Sheet, date_order: str | None = None) -> list[WaveColumn]:
    """Find the columns that tell apart the trips of a cart whose name is reused: wave, and day of picking."""
    return _usual(body, ["wave"], date_order) + _usual(body, ["pick_date", "date"], date_order)


def usual_day_column(body: Sheet, date_order: str | None = None) -> WaveColumn | None:
    """Find the column with the day of picking, or else the day of the order."""
    return next(iter(_usual(body, _DATE_ROLES, date_order)), None)


def _usual(body: Sheet, roles: Sequence[str], date_order: str | None) -> list[WaveColumn]:
    """Find the first usable column with a usual header for one of these roles. Returns a list of one, or none."""
    for role in roles:
        for index in by_vocabulary(body, role):
            days = None if role == "wave" else _days(body, index, date_order)
            if days or role == "wave":
                return [WaveColumn(index, days, date_order)]
    return []


def _days(body: Sheet, index: int, date_order: str | None = None) -> dict[str, str] | None:
    """Map each cell of a column to its day; None if most of the column is no date."""
    cells = [cell for cell in body.column(index) if cell]
    days = days_of(cells, date_order).of_cell
    return days if 2 * sum(cell in days for cell in cells) > len(cells) else None


def _as_named(body: Sheet, index: int, date_order: str | None) -> WaveColumn:
    """Make a wave column of one that the user named.

    A date counts by its day. Under another header, such as "Cut-off", the time of day counts too.
    """
    header = body.header[index]
    is_a_date = bool(roles_of(header).keys() & _DATE_ROLES) or (
        mentions(header, _DATE_WORDS) and not mentions(header, TIME_HEADERS)
    )
    return WaveColumn(index, _days(body, index, date_order) if is_a_date else None, date_order)


def waves_of(body: Sheet, columns: list[WaveColumn], rows_of: Mapping[str, list[int]]) -> dict[str, str]:
    """Each order's wave. An order's rows stay together, in the first wave that any of them names."""
    waves, spread = {}, []
    for order, numbers in rows_of.items():
        seen = [[value for number in numbers if (value := column.value(body.rows[number]))] for column in columns]
        waves[order] = " / ".join(values[0] if values else _BLANK for values in seen)
        if any(len(set(values)) > 1 for values in seen):
            spread.append(order)
    if spread:
        text = f"{counted(len(spread), 'order')} in several waves, such as {quoted(spread[0])}: the first counts."
        body.note("orders_in_several_waves", text, role="wave", orders=len(spread))
    return waves


def tell_of_waves(body: Sheet, columns: list[WaveColumn], waves: dict[str, str], chosen: bool) -> None:
    """Tell the user how the waves were found, since for carts they decide the saving."""
    if not columns:
        dated = (index for index, header in enumerate(body.header) if mentions(header, _DATE_WORDS))
        dates = [] if chosen else [index for index in dated if _days(body, index)]
        unused = f" {headers(body, dates)} may be a due date, and is not used." if dates else ""
        cause = "Waves are turned off" if chosen else "No column gives a wave, or a pick or order date"
        remedy = "If the file spans several waves, give {column:wave=HEADER}."
        body.note("no_waves", f"{cause}, so any two orders may share a cart.{unused}", remedy, role="wave")
        return
    by = " and ".join(f"{'the day of ' if each.days else ''}{quoted(body.header[each.index])}" for each in columns)
    count = len(set(waves.values()))
    text = f"{counted(count, 'wave')}, by {by}. No cart mixes them."
    body.note("waves", text, "See {column:wave=HEADER}.", role="wave", waves=count)
    if blank := [order for order, wave in waves.items() if _BLANK in wave]:
        text = f"{counted(len(blank), 'order')} with no wave, such as {quoted(blank[0])}, make a wave of their own."
        body.note("orders_with_no_wave", text, role="wave", orders=len(blank))
    for column in columns:
        if column.days:
            _tell_of_dates(body, column)
    if not chosen and not columns[0].days:
        _tell_of_reused_names(body, columns[0])


def _tell_of_dates(body: Sheet, column: WaveColumn) -> None:
    header, days = quoted(body.header[column.index]), days_of(body.column(column.index), column.date_order)
    if days.doubt:
        one, other = map(quoted, days.doubt)
        text = f"Under {header}, {one} and {other} may be one day, and are kept apart."
        body.warn("days_in_doubt", text, "Write the dates in one way.", role="wave")
    if unread := [cell for cell in body.values(column.index) if cell and cell not in days.of_cell]:
        text = f"{header} has {counted(len(unread), 'value')} like {quoted(min(unread))}, no date. Each makes a wave."
        body.warn("waves_with_no_date", text, role="wave")


def _tell_of_reused_names(body: Sheet, wave: WaveColumn) -> None:
    for date in _usual(body, ["pick_date", "date"], wave.date_order):
        day_of: dict[str, str] = {}
        for row in body.rows.values():
            name, day = wave.value(row), date.value(row)
            if name and day and day_of.setdefault(name, day) != day:
                both = f"{body.header[wave.index]},{body.header[date.index]}"
                remedy = "If names are reused, give {column:wave={both}}."
                body.warn("wave_spans_days", f"Wave {quoted(name)} spans several days.", remedy, both=both)
                return
