"""A layout, checked and made ready for routing."""

import copy
from collections.abc import Callable
from typing import Any, TypeVar

from ...schemas import Layout, Point
from ...schemas.errors import invalid_layout, quoted
from .free_form import lanes_of_passages
from .grid import grid_of
from .lanes import Misplaced, Place, Stretch, Terminal
from .locations.index import LocationIndex

T = TypeVar("T")

_BYTES_PER_MARK = 400  # The lanes themselves, the junctions' names, and what the engines derive.
_MOST_TABLE_JUNCTIONS = 5_000  # The table of walks then takes 200 MB, of which only the rows in use are touched.
_MOST_TABLE_JUNCTIONS_WITH_FORMULA = 1_000


class Floor:
    """A prepared layout. Get one from `prepare` and hand it to `solve`; its attributes are not public."""

    def __init__(self, layout: Layout) -> None:
        self._junctions: dict[str, Place] = {}
        self.grid = None if layout.junctions or layout.passages else grid_of(layout)
        if self.grid:
            names, self.lanes = self.grid.names, self.grid.lanes()
        else:
            names, self.lanes, self._junctions = lanes_of_passages(layout)
        self.cross_aisles, self.unit = layout.cross_aisles, layout.unit or ""
        self.closures: tuple[Stretch, ...] = ()
        # The x and y of each end of a cross-aisle past which it is closed, and -1 for leftwards or 1.
        self.closed_beside: tuple[tuple[float, float, int], ...] = ()
        self.plain = bool(self.grid and self.grid.plain)
        self.two_way = not self.lanes.way.any()
        self.places = LocationIndex(layout, names, self.lanes)
        try:
            self.depot = self.terminal(layout.depot)
            if self.grid:
                self.grid.row_at(self.depot.x, self.depot.y)
        except Misplaced as error:
            raise invalid_layout("depot", str(error)) from None
        self._derived: dict[Callable[[Floor], Any], Any] = {}

    def closed(self, stretches: tuple[Stretch, ...]) -> "Floor":
        """A stretch may reach past the ends of its lane."""
        floor, within = copy.copy(self), []
        for lane, low, high in stretches:
            begin, end = self.lanes.span(lane)
            within.append((lane, max(low, begin), min(high, end)))
            for side, edge, is_past in ((-1, begin, low < begin), (1, end, high > end)):
                if is_past and lane >= len(self.places.names):
                    floor.closed_beside += ((*self.lanes.point(lane, edge), side),)
        floor.closures = tuple(sorted(set(within)))
        floor.lanes, floor.plain, floor._derived = self.lanes.closed(floor.closures), False, {}
        return floor

    @property
    def one_open_block(self) -> bool:
        return self.grid is not None and len(self.grid.cross) == 2 and self.two_way and not self.closures

    @property
    def has_formula(self) -> bool:
        """Whether distances need no search."""
        return self.grid is not None and self.grid.as_drawn and not self.closures

    @property
    def table_junctions(self) -> int:
        """The rows and columns of the table of walks: all junctions, or none."""
        most = _MOST_TABLE_JUNCTIONS_WITH_FORMULA if self.has_formula else _MOST_TABLE_JUNCTIONS
        return len(self.lanes.xy) if len(self.lanes.xy) <= most else 0

    @property
    def nbytes(self) -> int:
        """The memory that this floor may come to hold, for the cache's bound."""
        walks = 0 if self.plain and len(self.cross_aisles) == 2 else 8 * self.table_junctions**2
        return 32_768 + _BYTES_PER_MARK * len(self.lanes.position) + self.places.nbytes + walks

    def memo(self, derive: Callable[["Floor"], T]) -> T:
        """An engine's own data about this floor, derived once."""
        if derive not in self._derived:
            self._derived[derive] = derive(self)
        return self._derived[derive]

    def terminal(self, point: Point) -> Terminal:
        match point.aisle, point.x, point.y, point.location, point.junction:
            case str(aisle), None, y, None, None if y is not None:
                lane, position = self.places.in_aisle(aisle, y)
            case None, None, None, str(location), None:
                lane, position = self.places.of_location(location)
            case None, None, None, None, str(junction):
                if junction not in self._junctions:
                    raise Misplaced(f"no passage of the layout has a junction {quoted(junction)}")
                lane, position = self._junctions[junction]
            case None, x, y, None, None if self.grid and x is not None and y is not None:
                return self.grid.terminal(float(x), float(y), float(point.offset))
            case _:
                other = "`x` and `y`" if self.grid else "a `junction`"
                raise Misplaced(f"a point needs `aisle` and `y`, or {other}, or a `location`")
        return Terminal(lane, float(position), float(point.offset), *self.lanes.point(lane, position))
