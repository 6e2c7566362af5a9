"""A column of expiry dates, as labels and systems write them."""

from datetime import date

from ...schemas.errors import quoted
from ..headers.names import plain
from ..notes import InputError
from ..sheets.sheet import Sheet
from ..times.dates import days_of
from ..times.last_days import month_end, packed_readings
from ..times.moments import GIVE_THE_DATE_ORDER, stands_for_none

_ROLE = "stock.expiry"


def last_good_days(body: Sheet, column: int, date_order: str | None) -> dict[str, date | None]:
    """Return each cell's last good day, or None where it is no date. Goods that never expire are left out."""
    header = quoted(body.header[column])
    cells = [cell for cell in dict.fromkeys(body.column(column)) if not _never_expires(cell)]
    last_days = {cell: day for cell in cells if (day := month_end(cell))}
    for cell, day in list(last_days.items())[:1]:
        text = f"Under {header}, a month lasts to its end: {quoted(cell)} is read as {day}."
        body.note("expiry_by_month", text, role=_ROLE)
    last_days |= _packed(body, header, cells, date_order)
    for cell, name in days_of((cell for cell in cells if cell not in last_days), date_order).of_cell.items():
        try:
            last_days[cell] = date.fromisoformat(name)
        except ValueError:
            text = f"{body.path}: {quoted(cell)} under {header} may be either of two days."
            remedy = "Write the dates in one way." if date_order else GIVE_THE_DATE_ORDER
            raise InputError(text, remedy, file=body.path.name, role=_ROLE) from None
    return {cell: last_days.get(cell) for cell in cells}


def _never_expires(cell: str) -> bool:
    return plain(cell[:20]).strip("0") in ("", "na", "never", "false") or stands_for_none(cell)


def _packed(body: Sheet, header: str, cells: list[str], date_order: str | None) -> dict[str, date]:
    """Read the dates that are four or six digits, such as GS1's 270331. Warn if they fit another order too."""
    readings = packed_readings(cells)
    if not readings:
        return {}
    days = readings.get(date_order or "") or next(iter(readings.values()))
    rivals = [(cell, day) for other in readings.values() for cell, day in other.items() if day != days[cell]]
    cell, other_day = rivals[0] if rivals else (next(iter(days)), None)
    text = f"Under {header}, {quoted(cell)} is read as {days[cell]}"
    if rivals:
        remedy = "Write the dates in full." if date_order else "If so, give {date_order}, or write the dates in full."
        body.warn("expiry_order_guessed", f"{text}, but may mean {other_day}.", remedy, role=_ROLE)
    else:
        body.note("expiry_in_digits", f"{text}.", role=_ROLE)
    return days
