"""A layout, checked and made ready for routing."""

import copy
import math
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import numpy as np

from ...schemas import Closure, Layout, Point, RequestError
from ...schemas.errors import invalid_layout, quoted
from ..jit import Floats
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
        self.cross_aisles, self.unit, self.pace = layout.cross_aisles, layout.unit or "", copy.copy(layout.pace)
        self.closures: tuple[Stretch, ...] = ()
        # The x and y of each end of a cross-aisle past which it is closed, and -1 for leftwards or 1.
        self.closed_beside: tuple[tuple[float, float, int], ...] = ()
        self.plain = bool(self.grid and self.grid.plain)
        self.two_way = not self.lanes.way.any()
        self.places = LocationIndex(layout, names, self.lanes)
        self.lanes_as_listed = np.array([self.places.lane_of[each.name] for each in layout.aisles or layout.passages])
        self.depot = self._own_terminal("depot", layout.depot)
        self.end = self._own_terminal("end", layout.end) if layout.end else self.depot
        marks = self.lanes.position[self.lanes.marks(self.depot.lane)]
        self.depot_is_inside_aisle = self.depot.lane < len(names) and self.depot.position not in marks
        self.storeys = np.array([junction.storey for junction in layout.junctions], np.int64)
        self.zones = {lane: passage.zone for lane, passage in enumerate(layout.passages) if passage.zone}
        self._derived: dict[Callable[[Floor], Any], Any] = {}
        if layout.closed:
            self._close(self.stretches(layout.closed, invalid_layout))

    def _own_terminal(self, field: str, point: Point) -> Terminal:
        try:
            return self.terminal(point)
        except Misplaced as error:
            raise invalid_layout(field, str(error)) from None

    def closed(self, stretches: tuple[Stretch, ...]) -> "Floor":
        floor = copy.copy(self)
        floor._close(stretches)
        return floor

    def _close(self, stretches: tuple[Stretch, ...]) -> None:
        """Close these stretches, which may reach past the ends of their lanes."""
        within = []
        for lane, low, high in stretches:
            begin, end = self.lanes.span(lane)
            within.append((lane, max(low, begin), min(high, end)))
            for side, edge, is_past in ((-1, begin, low < begin), (1, end, high > end)):
                if is_past and lane >= len(self.places.names):
                    self.closed_beside += ((*self.lanes.point(lane, edge), side),)
        self.closures = tuple(sorted({*self.closures, *within}))
        self.lanes, self.plain, self._derived = self.lanes.closed(within), False, {}

    def stretches(self, closures: Sequence[Closure], fault: Callable[[str, str], RequestError]) -> tuple[Stretch, ...]:
        stretches = set()
        for index, closure in enumerate(closures):
            try:
                stretches.add(self._stretch(closure))
            except Misplaced as error:
                raise fault(f"closed[{index}]", str(error)) from None
        return tuple(sorted(stretches))

    def _stretch(self, closure: Closure) -> Stretch:
        match closure.aisle, closure.cross_aisle:
            case str(aisle), None:
                lane = self.places.lane(aisle)
            case None, y if y is not None:
                if y not in self.cross_aisles:
                    levels = ", ".join(f"{level:.10g}" for level in self.cross_aisles) or "none"
                    raise Misplaced(f"no cross-aisle lies at y = {y:.10g}; the layout has {levels}")
                lane = len(self.places.names) + self.cross_aisles.index(y)
            case _:
                raise Misplaced("a closure needs either an `aisle` or a `cross_aisle`")
        if closure.between is None:
            return lane, -math.inf, math.inf
        (begin, end), (low, high) = self.lanes.span(lane), sorted(closure.between)
        if not max(low, begin) < min(high, end):
            raise Misplaced(f"`between` must take in some of the way from {begin:.10g} to {end:.10g}")
        return lane, float(low), float(high)

    def with_junctions_at(self, xy: Floats) -> "Floor":
        """The same walks, drawn elsewhere."""
        floor = copy.copy(self)
        floor.lanes, floor._derived = self.lanes._replace(xy=xy), {}
        floor.depot, floor.end = (
            Terminal(*each[:3], *floor.lanes.point(each.lane, each.position)) for each in (self.depot, self.end)
        )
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
