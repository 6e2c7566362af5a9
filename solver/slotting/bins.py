"""The bins that are on offer, checked and placed."""

from typing import NamedTuple

import numpy as np

from ...schemas import Slotting
from ...schemas.errors import invalid_request, quoted
from ...schemas.names import label
from ..effort import Effort
from ..floors import walks
from ..floors.floor import Floor
from ..floors.locations.index import Unplaced
from ..jit import Flags, Floats, Ints
from ..lines.to_arrays import usual_terminals
from ..lines.unreachable import unreachable
from ..wave import Wave

NOT_ON_OFFER = -1


class Offer(NamedTuple):
    """A bin's first content has the bin's own number."""

    locations: list[str]
    lane: Ints
    position: Floats
    kind: Ints  # A bin that no walk can reach is the only one of its kind.
    is_empty: Flags
    walk: Floats  # For one pick there. Infinite where no walk can reach it.
    number_of: dict[str | None, int]  # By code, as the request spells it. Filled as codes are looked up.
    by_spelling: dict[tuple[str, int, float], int]

    def content_at(self, floor: Floor, location: str | None) -> int:
        """Find the content that a pick at this location follows. Letter case and leading zeros do not count."""
        if (number := self.number_of.get(location)) is None:
            try:
                key = (label(location), *floor.places.of_location(location)) if location else ("", 0, 0.0)
                number = self.by_spelling.get(key, NOT_ON_OFFER)
            except Unplaced:
                number = NOT_ON_OFFER
            self.number_of[location] = number
        return NOT_ON_OFFER if number == NOT_ON_OFFER or self.is_empty[number] else number


def offer_of(slotting: Slotting, floor: Floor, effort: Effort) -> Offer:
    by_spelling: dict[tuple[str, int, float], int] = {}
    for index, each in enumerate(slotting.bins):
        try:
            key = label(each.location), *floor.places.of_location(each.location)
        except Unplaced as error:
            raise invalid_request(f"slotting.bins[{index}].location", str(error)) from None
        if (first := by_spelling.setdefault(key, index)) != index:
            cause = f"the bin {quoted(each.location)} is listed twice, the first time as bins[{first}]"
            raise invalid_request(f"slotting.bins[{index}].location", cause)
        if not index % 256:
            effort.give_way()
    lane = np.array([each[1] for each in by_spelling], np.int64)
    position = np.array([each[2] for each in by_spelling], np.float64)
    kinds: dict[str | None, int] = {}
    kind = np.array([kinds.setdefault(each.kind, len(kinds)) for each in slotting.bins], np.int64)
    singly = Wave(lane, position, np.arange(len(lane) + 1), *usual_terminals(floor, len(lane)))
    cut_off = [*unreachable(floor, singly, lambda _: "a route", effort, needs_one=False)] if len(lane) else []
    kind[cut_off] = len(kinds) + np.arange(len(cut_off))
    reached, walk = np.setdiff1d(np.arange(len(lane)), cut_off), np.full(len(lane), np.inf)
    walk[reached] = walks.lengths(floor, singly.of_lists(reached)[0], np.arange(len(reached)), effort)
    locations, is_empty = [each.location for each in slotting.bins], np.array([x.empty for x in slotting.bins], bool)
    return Offer(
        locations, lane, position, kind, is_empty, walk, {code: at for at, code in enumerate(locations)}, by_spelling
    )
