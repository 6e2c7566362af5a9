"""Location codes by rule: from a code's aisle and bay to a place."""

from collections.abc import Callable
from typing import TypeVar

from ....schemas import CodeRule
from ....schemas.errors import invalid_layout, quoted
from ....schemas.names import label
from ..lanes import Misplaced, Place
from .patterns import Pattern

T = TypeVar("T")


def _by_label(named: dict[str, T], field: str) -> dict[str, T]:
    labels: dict[str, str] = {}
    for name in named:
        if (other := labels.setdefault(label(name), name)) != name:
            raise invalid_layout(field, f"a code cannot tell {quoted(other)} from {quoted(name)}")
    return {key: named[name] for key, name in labels.items()}


class Rule:
    def __init__(self, rule: CodeRule, names: list[str], in_aisle: Callable[[str, float], Place]) -> None:
        self._names = names
        self._lanes = _by_label({name: lane for lane, name in enumerate(names)}, "aisles")
        self.bays: dict[int, dict[str, float]] = {}  # By lane, as the layout spells them.
        self._y: dict[int, dict[str, float]] = {}  # The same by label.
        # Entries that name their aisles go first; one that names none takes the rest.
        for index, bays in sorted(enumerate(rule.bays), key=lambda entry: not entry[1].aisles):
            field = f"codes.bays[{index}]"
            by_label, ends = _by_label(bays.y, field), (min(bays.y.values()), max(bays.y.values()))
            for name in bays.aisles or [name for lane, name in enumerate(names) if lane not in self.bays]:
                try:
                    lane, _ = max(in_aisle(name, y) for y in ends)
                except Misplaced as error:
                    raise invalid_layout(field, str(error)) from None
                if lane in self.bays:
                    raise invalid_layout(field, f"aisle {quoted(name)} has its bays given twice")
                self.bays[lane], self._y[lane] = bays.y, by_label
        self.entries = sum(len(bays.y) for bays in rule.bays)
        self.bins = sum(map(len, self.bays.values()))
        self._lane_of_bay: dict[str, int] = {}
        self.patterns = [self._pattern(text, f"codes.patterns[{i}]") for i, text in enumerate(rule.patterns)]

    def _pattern(self, text: str, field: str) -> Pattern:
        try:
            pattern = Pattern(text)
        except ValueError as error:
            raise invalid_layout(field, str(error)) from None
        if not pattern.has_bay and self.bins > len(self.bays):
            raise invalid_layout(field, f"pattern {quoted(text)} has no {{bay}}, but an aisle has several")
        if not pattern.has_aisle:
            for lane, bays in self._y.items():
                if any(self._lane_of_bay.setdefault(bay, lane) != lane for bay in bays):
                    raise invalid_layout(
                        field, f"pattern {quoted(text)} has no {{aisle}}, but aisles share bay numbers"
                    )
        return pattern

    def place(self, code: str) -> Place:
        """By the first pattern that gives a known aisle and bay."""
        cause = None
        for pattern in self.patterns:
            if (parts := pattern.read(code)) is None:
                continue
            aisle, bay = parts
            lane = self._lanes.get(label(aisle)) if pattern.has_aisle else self._lane_of_bay.get(label(bay))
            if lane is None:
                cause = cause or f"there is no {f'aisle {quoted(aisle)}' if aisle else f'bay {quoted(bay)}'}"
                continue
            bays = self._y.get(lane, {})
            y = bays.get(label(bay)) if pattern.has_bay else next(iter(bays.values()), None)
            if y is not None:
                return lane, y
            cause = cause or f"aisle {quoted(self._names[lane])} has no bay {quoted(bay)}"
        raise Misplaced(cause or f"it does not fit {' or '.join(quoted(each.text) for each in self.patterns)}")
