"""One zone's parallel aisles, turned and moved to their place, as junctions and passages."""

import math

from ..layout import Bays, Closure, Junction, Passage, Point
from .fields import ZoneForm
from .parallel import ParallelAisles

_DEGREES = {"north": 0, "east": 90, "south": 180, "west": 270}


class Zone:
    def __init__(self, name: str, form: ZoneForm, block: ParallelAisles, beside: float | None) -> None:
        """With no place of its own, it is put to the right of `beside`."""
        self.name, self.form, self.block, self._walls = name, form, block, block.closures()
        angle = math.radians(_DEGREES[form.direction] if isinstance(form.direction, str) else form.direction)
        self._cos, self._sin, self._at = math.cos(angle), math.sin(angle), form.at or (0.0, 0.0)
        self._x = {aisle.name: aisle.x for aisle in block.aisles}
        self._towards_front = {aisle.name for aisle in block.aisles if aisle.one_way == "to_front"}
        if form.at is None and beside is not None:
            corners = [(x, y) for x in (0, block.aisles[-1].x) for y in (0, block.cross_aisles[-1])]
            gap = max(2 * block.aisles[-1].x / max(len(block.aisles) - 1, 1), block.cross_aisles[-1] / 4)
            self._at = beside + gap - min(self._placed(*corner)[0] for corner in corners), 0.0
        self.junctions: dict[tuple[float, float], Junction] = {}  # By their x and y within the zone.
        for aisle in block.aisles:
            for y in block.cross_aisles:
                self.junction_at(Point(aisle.name, y))

    def named(self, aisle: str) -> str:
        return f"{self.name}-{aisle}"

    def _placed(self, x: float, y: float) -> tuple[float, float]:
        return self._at[0] + x * self._cos + y * self._sin, self._at[1] - x * self._sin + y * self._cos

    def junction_at(self, point: Point) -> Junction:
        assert point.y is not None
        key = self._x[point.aisle] if point.aisle else point.x or 0.0, point.y
        if key not in self.junctions:
            x, y = (round(each, 9) + 0.0 for each in self._placed(*key))
            self.junctions[key] = Junction(f"{self.name} {key[0]:.10g},{key[1]:.10g}", x, y, self.form.storey)
        return self.junctions[key]

    def _cross_aisles(self) -> dict[float, str]:
        rows = self.block.cross_aisles
        return dict(
            zip(rows, (f"{self.name} {side}" for side in ["front", *range(1, len(rows) - 1), "back"]), strict=True)
        )

    def passages(self) -> list[Passage]:
        by_x: dict[float, list[str]] = {}
        by_y: dict[float, list[str]] = {}
        for (x, y), junction in sorted(self.junctions.items(), key=lambda each: each[0]):
            by_x.setdefault(x, []).append(junction.name)
            by_y.setdefault(y, []).append(junction.name)
        passages = []
        for aisle in self.block.aisles:
            through = by_x[aisle.x][:: -1 if aisle.one_way == "to_front" else 1]
            passages.append(
                Passage(self.named(aisle.name), through, self.block.cross_aisles[-1], bool(aisle.one_way), self.name)
            )
        crossing = [(name, by_y[y]) for y, name in self._cross_aisles().items() if len(by_y[y]) > 1]
        return passages + [Passage(name, through, zone=self.name) for name, through in crossing]

    def along(self, aisle: str, y: float) -> float:
        """A passage runs the way in which it may be walked, so one towards the front counts from the back."""
        return round(self.block.cross_aisles[-1] - y, 9) if aisle in self._towards_front else y

    def closures(self) -> list[Closure]:
        closures = []
        for wall in self._walls:
            assert wall.between is not None
            if wall.aisle is not None:
                low, high = (self.along(wall.aisle, y) for y in wall.between)
                closures.append(Closure(self.named(wall.aisle), between=(low, high)))
            else:
                assert wall.cross_aisle is not None
                left = min(x for x, y in self.junctions if y == wall.cross_aisle)
                between = wall.between[0] - left, wall.between[1] - left
                closures.append(Closure(self._cross_aisles()[wall.cross_aisle], between=between))
        return closures

    def bays(self) -> list[Bays]:
        found = []
        for each in self.block.bays:
            for reverse in (False, True):
                aisles = [name for name in each.aisles if (name in self._towards_front) == reverse]
                if aisles:
                    found.append(
                        Bays({bay: self.along(aisles[0], y) for bay, y in each.y.items()}, [*map(self.named, aisles)])
                    )
        return found
