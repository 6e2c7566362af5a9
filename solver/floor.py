"""A layout, checked and made ready for routing."""

from collections.abc import Callable
from typing import Any, TypeVar

from ..schemas import Layout, Point
from .grid import Grid, grid_of, invalid_layout
from .lanes import Misplaced, Terminal
from .places import Places
from .shortest import table_bytes

T = TypeVar("T")

_BYTES_PER_MARK = 160  # The lanes themselves, and what the engines derive from them.


class Floor:
    """A prepared layout. Get one from `prepare` and hand it to `solve`; its attributes are not public."""

    def __init__(self, layout: Layout) -> None:
        self.grid: Grid | None = grid_of(layout)
        self.lanes = self.grid.lanes()
        self.plain = self.grid.plain
        self.places = Places(layout, self.grid.names, self.lanes)
        try:
            self.depot = self.terminal(layout.depot)
            self.grid.row_at(self.depot.x, self.depot.y)
        except Misplaced as error:
            raise invalid_layout("depot", str(error)) from None
        self._derived: dict[Callable[[Floor], Any], Any] = {}

    @property
    def nbytes(self) -> int:
        """The memory that this floor may come to hold, for the cache's bound."""
        walks = 0 if self.plain else table_bytes(self.lanes)
        return 4096 + _BYTES_PER_MARK * len(self.lanes.position) + self.places.nbytes + walks

    def memo(self, derive: Callable[["Floor"], T]) -> T:
        """An engine's own data about this floor, derived once."""
        if derive not in self._derived:
            self._derived[derive] = derive(self)
        return self._derived[derive]

    def terminal(self, point: Point) -> Terminal:
        match point.aisle, point.x, point.y, point.location:
            case str(aisle), None, y, None if y is not None:
                lane, position = self.places.in_aisle(aisle, y)
            case None, None, None, str(location):
                lane, position = self.places.of_location(location)
            case None, x, y, None if self.grid and x is not None and y is not None:
                return self.grid.terminal(float(x), float(y), float(point.offset))
            case _:
                raise Misplaced("a point needs `aisle` and `y`, or `x` and `y`, or a `location`")
        return Terminal(lane, float(position), float(point.offset), *self.lanes.point(lane, position))
