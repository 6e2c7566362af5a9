"""From the warehouse's names, for aisles and for locations, to places on the floor."""

import contextlib
from bisect import bisect
from functools import cached_property
from itertools import takewhile

from ....schemas import Layout, Pick, RejectionCode
from ....schemas.errors import invalid_layout, quoted
from ....schemas.names import folded
from ..lanes import Lanes, Misplaced, Place
from .patterns import Reading
from .rule import LIST_MARKS, Ambiguous, Rule

_BYTES_PER_NAME = 600
_MOST_REMEMBERED = 100_000
_MOST_TAILS = 4


class Unplaced(Misplaced):
    def __init__(self, code: RejectionCode, message: str) -> None:
        super().__init__(message)
        self.code = code


def _shared_start(code: str, other: str) -> int:
    return len(list(takewhile(bool, map(str.__eq__, code, other))))


class LocationIndex:
    def __init__(self, layout: Layout, names: list[str], lanes: Lanes) -> None:
        self.names = names
        self.lane_of = {name: lane for lane, name in enumerate(names)}
        self.low = lanes.position[lanes.first[: len(names)]]
        self.high = lanes.position[lanes.first[1 : len(names) + 1] - 1]
        self._spans = list(zip(self.low.tolist(), self.high.tolist(), strict=True))
        # A free form's passages include the main ways, which nobody calls aisles.
        racked = (
            {name for bays in layout.codes.bays for name in bays.aisles} if layout.passages and layout.codes else ()
        )
        aisles = [name for name in names if name in racked] or names
        self._aisles = f"aisles {quoted(aisles[0])} to {quoted(aisles[-1])}"
        self.table: dict[str, Place] = {}
        shared: dict[Place, Place] = {}
        for code, location in layout.locations.items():
            try:
                place = self.in_aisle(location.aisle, location.y)
            except Unplaced as error:
                raise invalid_layout(f"locations[{quoted(code)}]", str(error)) from None
            self.table[code] = shared.setdefault(place, place)
        self.rule = Rule(layout.codes, names, self.in_aisle) if layout.codes else None
        self._readings: dict[str, tuple[Place, Reading] | None] = {}
        self._codes_go_on = layout.codes_go_on
        self.may_doubt = False  # Until some code has a part that `doubts` looks at, no request pays for that.
        # The table, and the first so many codes that took a search or the rule to place.
        self.of_code = dict(self.table)
        self._most_codes = len(self.table) + min(
            _MOST_REMEMBERED, 10 * (self.rule.bins if self.rule else len(self.table))
        )

    @property
    def nbytes(self) -> int:
        return _BYTES_PER_NAME * (len(self.names) + self._most_codes + (self.rule.entries if self.rule else 0))

    def of_pick(self, pick: Pick) -> Place:
        if pick.location is None:
            if pick.aisle is None or pick.y is None:
                raise Unplaced(RejectionCode.NO_PLACE, "a line needs a `location`, or an `aisle` and a `y`")
            return self.in_aisle(pick.aisle, pick.y)
        lane, y = place = self.of_location(pick.location)
        if pick.aisle not in (None, self.names[lane]) or pick.y not in (None, y):
            where = f"aisle {quoted(self.names[lane])} at y = {y:.10g}"
            message = f"location {quoted(pick.location)} is in {where}, but the line gives another place"
            raise Unplaced(RejectionCode.CONFLICTING_PLACE, message)
        return place

    def lane(self, aisle: str) -> int:
        if (lane := self.lane_of.get(aisle)) is None:
            message = f"aisle {quoted(aisle)} is not in the layout ({self._aisles})"
            raise Unplaced(RejectionCode.UNKNOWN_AISLE, message)
        return lane

    def in_aisle(self, aisle: str, y: float) -> Place:
        lane = self.lane(aisle)
        low, high = self._spans[lane]
        if not low <= y <= high:
            message = f"y = {y:.10g} is outside aisle {quoted(aisle)}, which runs from {low:.10g} to {high:.10g}"
            raise Unplaced(RejectionCode.OUTSIDE_AISLE, message)
        return lane, y

    def of_location(self, code: str) -> Place:
        if (place := self.of_code.get(code)) is None:
            place = self._search(code)
            if len(self.of_code) < self._most_codes:
                self.of_code[code] = place
        return place

    def find(self, code: str) -> Place | None:
        """A code's place or None, for trying out guesses: nothing is remembered, and no reason is given."""
        place = self.of_code.get(code) or self._by_folded_code.get(folded(code))
        with contextlib.suppress(Misplaced):
            if place is None and self._codes_go_on:
                place = self._by_beginning(code)
            if place is None and self.rule:
                place = self.rule.read(code)[0]
        return place

    def by_rule(self, code: str) -> tuple[Place, Reading] | None:
        """How the rule reads a code that the table does not have."""
        if code in self._readings:
            return self._readings[code]
        found = None
        if self.rule and folded(code) not in self._by_folded_code:
            with contextlib.suppress(Misplaced):
                found = self.rule.read(code)
        if len(self._readings) < self._most_codes:
            self._readings[code] = found
        return found

    def _search(self, code: str) -> Place:
        if not code.strip():
            raise Unplaced(RejectionCode.NO_PLACE, "the location is blank")
        if place := self._by_folded_code.get(folded(code)) or (self._codes_go_on and self._by_beginning(code)):
            return place
        message = f"location {quoted(code)} is not in the layout ({self._aisles})"
        if self.rule:
            try:
                place, reading = self.rule.read(code)
                self.may_doubt |= bool(reading.zones or reading.overflow)
                return place
            except Ambiguous as cause:
                raise Unplaced(RejectionCode.AMBIGUOUS_LOCATION, f"location {quoted(code)}: {cause}") from None
            except Misplaced as cause:
                message += f": {cause}"
        raise Unplaced(RejectionCode.UNKNOWN_LOCATION, f"{message}.{self._nearest(code)}")

    def _by_beginning(self, code: str) -> Place | None:
        """The place of the longest listed code that this code begins with."""
        text = folded(code)
        place, end = self._listed_at_start(text)
        tails = [text[at:] for at in range(end + 1, len(text)) if not text[at - 1].isalnum()][:_MOST_TAILS]
        is_list = any(mark in text[end:].rstrip(LIST_MARKS) for mark in LIST_MARKS)
        # A level such as "2" may be a listed code too, so a second bin must be as long as the first.
        if place and (is_list or any(self._listed_at_start(tail)[1] >= max(end, 3) for tail in tails)):
            message = f"location {quoted(code)}: it holds several bins; give each a line of its own"
            raise Unplaced(RejectionCode.AMBIGUOUS_LOCATION, message)
        return place

    def _listed_at_start(self, text: str) -> tuple[Place | None, int]:
        """The place and length of the longest listed code at the start of the text.

        The bay "A-1" does not begin "A-12", unless all listed codes are equally long and so could not go on.
        """
        for end in self._code_lengths:
            splits_a_word = text[end - 1 : end + 1].isdigit() or text[end - 1 : end + 1].isalpha()
            runs_on = len(self._code_lengths) == 1 and text[:end].isalnum()
            if (end == len(text) or runs_on or not splits_a_word) and (place := self._by_folded_code.get(text[:end])):
                return place, end
        return None, 0

    @cached_property
    def _code_lengths(self) -> list[int]:
        return sorted(set(map(len, self._by_folded_code)), reverse=True)

    @cached_property
    def _by_folded_code(self) -> dict[str, Place | None]:
        """The places by code, without letter case and stray spaces.

        The place is None where those are all that tells two places apart.
        """
        places: dict[str, Place | None] = {}
        for code, place in self.table.items():
            if places.setdefault(key := folded(code), place) != place:
                places[key] = None
        return places

    @cached_property
    def _sorted_codes(self) -> list[str]:
        return sorted(self.table)

    def _nearest(self, code: str) -> str:
        if not self.table:
            return "" if self.rule else " The layout has no locations."
        at = bisect(self._sorted_codes, code)
        neighbours = self._sorted_codes[max(at - 1, 0) : at + 1]
        return f" Nearest: {quoted(max(neighbours, key=lambda other: _shared_start(code, other)))}."
