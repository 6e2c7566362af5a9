"""What a replay gives back."""

from dataclasses import dataclass, field
from datetime import date

from ...files.notes import Note
from ...schemas import Rejection
from ..outcome import Outcome
from .figures import PlayedDay, WayFigures


@dataclass(frozen=True, kw_only=True)
class ThreeWays:
    """The same orders, picked by the same crew in three ways."""

    orders: int
    orders_with_a_cut_off: int  # Only these can be late.
    site: WayFigures  # As the site works today.
    in_waves: WayFigures  # Our carts and routes, in the site's waves.
    as_they_come: WayFigures  # Our carts and routes, planned whenever a picker is free.
    share_saved: float  # Of the site's hours, by picking as orders come. 0.25 is a quarter.
    share_saved_in_waves: float
    margin_needed: float | None  # The margin that would have covered the orders over the forecast.
    _as_played: dict[str, WayFigures] = field(repr=False)  # By way, with the figures that rest on an assumed way.


@dataclass(frozen=True, kw_only=True)
class ReplayedDay(ThreeWays):
    """One working day. A night shift belongs to the day on which it begins."""

    day: date | None  # None where the arrival times have no dates.
    pickers: int
    _played: PlayedDay = field(repr=False, compare=False)


@dataclass(frozen=True)
class OtherSiteWay:
    """Another way in which the site may work, and the share of its hours that we would save."""

    description: str
    hours: float
    share_saved: float


@dataclass(frozen=True, kw_only=True)
class Replay(ThreeWays, Outcome):
    """Past days, played in the site's way and in ours. The figures are those of all the days together."""

    unit: str | None  # Of the distances.
    assumed_site_way: str | None  # How the site is taken to release work. None where the file or a setting says.
    days: list[ReplayedDay] = field(repr=False)
    assumptions: list[Note] = field(repr=False)
    rejected: list[Rejection] = field(repr=False)  # The lines that were left out. An id is a row's number.
    _best_routed: OtherSiteWay = field(repr=False)  # The site's carts, on the shortest routes.
    _quicker_way: OtherSiteWay | None = field(repr=False)  # A simple way that is quicker, but misses more deadlines.
