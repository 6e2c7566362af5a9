"""A request as it is once its moves are made."""

import functools
from collections.abc import Sequence
from typing import Any

from msgspec.structs import replace

from ...schemas import Move, Pick, Request
from ...schemas.names import label
from ..floors.floor import Floor
from ..floors.locations.index import Unplaced


def after_moves(request: Request, floor: Floor | None, moves: Sequence[Move]) -> Request:
    """Return the request with no `slotting`, and with each pick at the bin that its content has moved to.

    Letter case and leading zeros do not count, unless the floor has such codes at different places.
    """
    by_label: dict[str, list[Move]] = {}
    for move in moves:
        by_label.setdefault(label(move.source), []).append(move)

    @functools.cache
    def target_of(code: str) -> str | None:
        return next((x.target for x in by_label.get(label(code), ()) if _lie_together(floor, code, x.source)), None)

    def moved(pick: Pick) -> Pick:
        target = pick.location and target_of(pick.location)
        return replace(pick, location=target, aisle=None, y=None) if target else pick

    def all_moved(listed: list[Any] | None) -> list[Any] | None:
        return listed and [replace(each, picks=[*map(moved, each.picks)]) for each in listed]

    return replace(request, pick_lists=all_moved(request.pick_lists), orders=all_moved(request.orders), slotting=None)


def _lie_together(floor: Floor | None, one: str, other: str) -> bool:
    try:
        return floor is None or floor.places.of_location(one) == floor.places.of_location(other)
    except Unplaced:
        return False
