"""A table's rows as picks, grouped by order, with an account of every other row."""

from collections import defaultdict
from dataclasses import dataclass, field

from ...schemas import Pick, Rejection, RejectionCode
from ...schemas.limits import MAX_NAME_LENGTH
from ..headers.matching import Matching
from ..headers.roles import Columns
from ..sheets.sheet import Row, Sheet, cleaned
from ..stock.table import StockTable
from ..times.moments import Moment


@dataclass
class OrderLines:
    """An export's picks by order, and what became of its other rows. A pick's id is its row's number."""

    sheet: Sheet
    matching: Matching
    columns: Columns = field(init=False)
    orders: dict[str, list[Pick]] = field(default_factory=lambda: defaultdict(list))
    rejected: list[Rejection] = field(default_factory=list)
    not_picks: dict[int, str] = field(default_factory=dict)  # Totals, cancelled lines and the like, with the reason.
    in_doubt: dict[str, int] = field(default_factory=dict)  # Orders that a misread row may belong to, with that row.
    waves: dict[str, str] = field(default_factory=dict)  # By order. Empty where the file has none.
    own_trips: dict[str, tuple[str, ...]] = field(default_factory=dict)  # By pick: the file's own list or cart.
    stock: StockTable | None = None
    dues: dict[str, Moment] = field(default_factory=dict)  # By pick.

    def __post_init__(self) -> None:
        self.columns = self.matching.columns

    def cell(self, row: Row, role: str) -> str:
        return cleaned(row[self.columns[role]]) if role in self.columns else ""

    def header(self, role: str) -> str:
        return self.sheet.header[self.columns[role]] if role in self.columns else ""

    def rows_of_picks(self) -> Sheet:
        """Return the sheet with only the rows that are picks, order by order."""
        return self.sheet.only(int(pick.id) for picks in self.orders.values() for pick in picks)

    def reject(self, number: int | str, order: str, cause: str, code: RejectionCode = RejectionCode.BAD_ROW) -> None:
        self.rejected.append(Rejection(str(number), code.value, cause, order[:MAX_NAME_LENGTH] or None))
