"""A site's settings: one frozen value, which flags, the settings file, keywords and the page all build."""

import functools
from dataclasses import dataclass, fields
from typing import Annotated, Any, Literal, NamedTuple, get_args, get_origin, get_type_hints

from ..schemas import Cart, Layout
from ..schemas.limits import MAX_MARGIN, MAX_PICKERS, MAX_TIME_LIMIT
from ..schemas.request import Algorithm
from .column_choices import LINES, NO_COLUMN, ColumnChoice
from .source import Source

MOST_MOVES, MOST_PROCESSES = 10_000, 256


class Bounds(NamedTuple):
    least: float
    most: float = 10**9


Count = Annotated[int | None, Bounds(1)]
Amount = Annotated[float | None, Bounds(0)]
Capacity = Annotated[float | None, Bounds(1e-9)]


@dataclass(frozen=True)
class Settings:
    """All that a job is told beside its order lines. `checking.settings_for` builds it, and checks it once."""

    # The floor.
    layout: Source | Layout | None = None
    closed: tuple[str, ...] = ()
    start: str | None = None
    end: str | None = None
    # The tables.
    column: tuple[ColumnChoice, ...] = ()
    sheet: str | None = None
    encoding: str | None = None
    date_order: Literal["dmy", "mdy"] | None = None
    rank_order: str | None = None
    rank_descending: bool = False
    stock: Source | None = None
    stock_sheet: str | None = None
    restock: bool = False
    short_picks: bool = False
    # The carts.
    cart_orders: Count = None
    cart_lines: Count = None
    cart_weight: Capacity = None
    cart_volume: Capacity = None
    split_orders: bool = False
    first_cart: Count = None
    # The pace and the crew.
    speed: Annotated[float | None, Bounds(1e-6)] = None
    seconds_per_line: Amount = None
    seconds_per_route: Amount = None
    pickers: Annotated[int | None, Bounds(1, MAX_PICKERS)] = None
    crew: Source | None = None
    due: str | None = None
    start_time: str | None = None
    # The search.
    algorithm: Algorithm | None = None
    include_path: bool = False
    time_limit: Annotated[float | None, Bounds(0.001, MAX_TIME_LIMIT)] = None
    work_limit: Count = None
    seed: Annotated[int | None, Bounds(0, 10**18)] = None
    id: str | None = None
    # The saving.
    hourly_cost: Amount = None
    days_a_year: Annotated[int | None, Bounds(1, 366)] = None
    today_layout: Source | Layout | None = None
    # A replay.
    wave_minutes: Annotated[int | None, Bounds(1, 1440)] = None
    skip_fewest: bool = False
    margin: Annotated[float | None, Bounds(1, MAX_MARGIN)] = None
    # Slotting.
    moves: Annotated[int | None, Bounds(1, MOST_MOVES)] = None
    bins: Source | None = None
    minutes_per_move: Annotated[float | None, Bounds(0, 10**6)] = None

    @property
    def has_pickers(self) -> bool:
        return bool(self.pickers or self.crew)

    @property
    def cart(self) -> Cart | None:
        limits = self.cart_orders, self.cart_lines, self.cart_weight, self.cart_volume
        return Cart(*limits, self.split_orders, self.first_cart or 1) if any(limits) else None

    @property
    def wave_headers(self) -> list[str]:
        """All the columns that the user named for the wave. `chosen` has only the last."""
        return [each.header for each in self.column if each[:2] == (LINES, "wave")]

    def chosen(self, table: str = LINES) -> dict[str, str]:
        """The headers that the user named in one kind of table, by role."""
        return {each.role: each.header for each in self.column if each.table == table}

    def asked_for(self, table: str = LINES) -> list[str]:
        """The roles that were given a column for this very job, and not in the settings file."""
        return [x.role for x in self.column if x.table == table and not x.is_standing and x.header != NO_COLUMN]


JobName = Literal["plan", "replay", "slot", "import"]

_OF_ANY_TABLE = {"column", "sheet", "encoding"}
_OF_ORDER_LINES = _OF_ANY_TABLE | {
    *("layout", "start", "end", "date_order", "rank_order", "rank_descending", "work_limit", "seed"),
    *("cart_orders", "cart_lines", "cart_weight", "cart_volume", "speed", "seconds_per_line", "seconds_per_route"),
}
_OF_A_REPLAY, _OF_SLOTTING = {"wave_minutes", "skip_fewest", "margin"}, {"moves", "bins", "minutes_per_move"}
# The settings that each job takes. A saving takes those of a plan, and a replay takes stock only to refuse it.
TAKEN_BY: dict[JobName, set[str]] = {
    "plan": {each.name for each in fields(Settings)} - _OF_A_REPLAY - _OF_SLOTTING,
    "replay": _OF_ORDER_LINES | _OF_A_REPLAY | {"pickers", "crew", "due", "start_time", "stock"},
    "slot": _OF_ORDER_LINES | _OF_SLOTTING | {"time_limit", "split_orders"},
    "import": _OF_ANY_TABLE,
}


class SettingType(NamedTuple):
    """The values that one setting takes."""

    kind: Any  # bool, int, float, str or Source; or tuple, for several texts.
    bounds: Bounds | None = None
    words: tuple[str, ...] = ()  # Where only these will do.


@functools.cache
def setting_types() -> dict[str, SettingType]:
    """Describe each setting by its annotation, in the order of the fields."""
    return {name: _takes(hint) for name, hint in get_type_hints(Settings, include_extras=True).items()}


def _takes(hint: Any) -> SettingType:
    if get_origin(hint) is Annotated:
        return _takes(get_args(hint)[0])._replace(bounds=get_args(hint)[1])
    if get_origin(hint) is Literal:
        return SettingType(str, words=get_args(hint))
    if get_origin(hint) is tuple:
        return SettingType(tuple)
    return _takes(get_args(hint)[0]) if get_args(hint) else SettingType(hint)
