"""Location codes by rule: from a code's aisle and bay to a place."""

from collections import Counter
from collections.abc import Callable
from typing import TypeVar

from ....schemas import CodeRule
from ....schemas.errors import invalid_layout, quoted
from ....schemas.names import label
from ..lanes import Misplaced, Place
from .patterns import Pattern, Reading

T = TypeVar("T")

LIST_MARKS = ",;|+&"
_MOST_TAILS = 8  # A second code is sought after only so many separators, which bounds the time for a long cell.


class Ambiguous(Misplaced):
    """A code that might be placed, but only by ignoring what matters."""


def _by_label(named: dict[str, T], field: str) -> dict[str, T]:
    labels: dict[str, str] = {}
    for name in named:
        if (other := labels.setdefault(label(name), name)) != name:
            raise invalid_layout(field, f"a code cannot tell {quoted(other)} from {quoted(name)}")
    return {key: named[name] for key, name in labels.items()}


def _code_names(rule: CodeRule, names: list[str]) -> list[tuple[str, str, int]]:
    """Each zone and aisle that codes may name, with its lane."""
    lanes = {name: lane for lane, name in enumerate(names)}
    for index, each in enumerate(rule.aisles):
        if each.aisle not in lanes:
            raise invalid_layout(f"codes.aisles[{index}]", f"there is no aisle {quoted(each.aisle)}")
    coded = [(each.zone or "", each.name, lanes[each.aisle]) for each in rule.aisles]
    return coded or [("", name, lane) for name, lane in lanes.items()]


def _lanes_by_name(called: list[tuple[str, str, int]]) -> dict[tuple[str, str], int]:
    """The lanes by zone and aisle name. A name that only one zone has is there without its zone too."""
    spellings: dict[tuple[str, str], tuple[str, int]] = {}
    for zone, name, lane in called:
        other, other_lane = spellings.setdefault((label(zone), label(name)), (name, lane))
        if other_lane != lane:
            raise invalid_layout("aisles", f"a code cannot tell {quoted(other)} from {quoted(name)}")
    uses = Counter(name for _, name in spellings)
    lanes = {key: lane for key, (_, lane) in spellings.items()}
    return lanes | {("", name): lane for (_, name), lane in lanes.items() if uses[name] == 1}


class Rule:
    def __init__(self, rule: CodeRule, names: list[str], in_aisle: Callable[[str, float], Place]) -> None:
        self._names = names
        self.called = _code_names(rule, names)
        self._zoned = any(each.zone for each in rule.aisles)
        self._lanes = _lanes_by_name(self.called)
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
        self._lane_of_bay: dict[tuple[str, str], int] = {}
        self.patterns = [self._pattern(text, f"codes.patterns[{i}]") for i, text in enumerate(rule.patterns)]
        more = f" or {len(rule.patterns) - 2} more patterns" if len(rule.patterns) > 3 else ""
        self._listed = " or ".join(map(quoted, rule.patterns[: 2 if more else 3])) + more

    def _pattern(self, text: str, field: str) -> Pattern:
        try:
            pattern = Pattern(text, self._zoned)
        except ValueError as error:
            raise invalid_layout(field, str(error)) from None
        if not pattern.has_bay and self.bins > len(self.bays):
            raise invalid_layout(field, f"pattern {quoted(text)} has no {{bay}}, but an aisle has several")
        needs_zone = any(("", label(name)) not in self._lanes for _, name, _ in self.called)
        if pattern.has_aisle and needs_zone and not pattern.has_zone:
            raise invalid_layout(field, f"pattern {quoted(text)} has no {{zone}}, but zones share aisle names")
        if not pattern.has_aisle:
            for zone, _, lane in self.called:
                key = label(zone) if pattern.has_zone else ""
                if any(self._lane_of_bay.setdefault((key, bay), lane) != lane for bay in self._y.get(lane, ())):
                    raise invalid_layout(
                        field, f"pattern {quoted(text)} has no {{aisle}}, but aisles share bay numbers"
                    )
        return pattern

    def read(self, code: str) -> tuple[Place, Reading]:
        """Place a code by the first pattern that gives a known aisle and bay, unless another pattern disagrees."""
        code = " ".join(code.split())
        cause = missing_bay = None
        for number, pattern in enumerate(self.patterns):
            reading = pattern.read(code)
            if reading is None:
                continue
            try:
                place = self._place(pattern, reading)
            except Misplaced as error:
                cause = cause or str(error)
                if missing_bay is None and self._names_a_missing_bay(pattern, reading):
                    missing_bay = f"by {quoted(pattern.text)}, {error}"
                continue
            if missing_bay:
                raise Ambiguous(f"{missing_bay}, though {quoted(pattern.text)} happens to fit")
            if reading.overflow:
                self._check_overflow(code, number, reading, place)
            return place, reading
        raise Misplaced(cause or f"it does not fit {self._listed}")

    def _lane(self, pattern: Pattern, reading: Reading) -> int | None:
        if pattern.has_aisle:
            return self._lanes.get((label(reading.zone), label(reading.aisle)))
        return self._lane_of_bay.get((label(reading.zone), label(reading.bay)))

    def _place(self, pattern: Pattern, reading: Reading) -> Place:
        lane = self._lane(pattern, reading)
        if lane is None:
            missing = f"aisle {quoted(reading.aisle)}" if pattern.has_aisle else f"bay {quoted(reading.bay)}"
            raise Misplaced(f"there is no {missing}{f' in zone {quoted(reading.zone)}' if reading.zone else ''}")
        bays = self._y.get(lane, {})
        y = bays.get(label(reading.bay)) if pattern.has_bay else next(iter(bays.values()), None)
        if y is None:
            raise Misplaced(f"aisle {quoted(self._names[lane])} has no bay {quoted(reading.bay)}")
        return lane, y

    def _names_a_missing_bay(self, pattern: Pattern, reading: Reading) -> bool:
        """Whether the code is of this pattern's kind: its aisle exists, and its bay looks like that aisle's bays."""
        lane = self._lane(pattern, reading)
        if lane is None or not self._y.get(lane) or not reading.bay.isalnum():
            return False
        usual = next(iter(self._y[lane]))
        return (reading.bay.isdigit(), reading.bay.isalpha()) == (usual.isdigit(), usual.isalpha())

    def _check_overflow(self, code: str, number: int, reading: Reading, place: Place) -> None:
        """Refuse a code whose ignored part holds another bin, or that a later pattern places elsewhere.

        An ignored part with no width takes in whatever is there, such as the rest of a list of bins.
        """
        pattern = self.patterns[number]
        is_list = any(code.count(mark) > pattern.text.count(mark) for mark in LIST_MARKS)
        # Text inside a leading part, as in "north hall-A-03", is followed by the code's own aisle and bay.
        tails = [code[at:] for at in reading.overflow[:_MOST_TAILS] if at > reading.place_ends]
        if is_list or any(map(self._is_a_code, tails)):
            raise Ambiguous("it holds several bins; give each a line of its own")
        for later in self.patterns[number + 1 :]:
            other = later.read(code)
            if other and not other.overflow and self._leads_elsewhere(later, other, place):
                raise Ambiguous(f"{quoted(pattern.text)} and {quoted(later.text)} put it in different places")

    def _is_a_code(self, tail: str) -> bool:
        """Whether the text names a second bin. That bin need not exist, so a known aisle will do."""
        readings = ((pattern, pattern.read(tail)) for pattern in self.patterns)
        return any(reading and self._lane(pattern, reading) is not None for pattern, reading in readings)

    def _leads_elsewhere(self, pattern: Pattern, reading: Reading, place: Place) -> bool:
        try:
            return self._place(pattern, reading) != place
        except Misplaced:
            return False
