"""Today's walk: how a site's pickers go from pick to pick without us. Every saving is measured against it."""

import functools
from typing import TYPE_CHECKING

from msgspec.structs import replace

from ..schemas import Pick, Request, Result
from ..schemas.names import natural_order

if TYPE_CHECKING:
    from ..solver import Floor

IN_BIN_ORDER, AS_LISTED = "in bin order", "as listed"

_natural_order = functools.lru_cache(maxsize=2**18)(natural_order)


def todays_walks(request: Request, floor: "Floor | None") -> dict[str, Result]:
    """Walk a request's pick lists in bin order and as listed, rank by rank. The shorter way is first, and is today's.

    A way that one-way aisles do not allow is left out. Where both are, pickers are credited with the shortest walk,
    which is a search: the caller asks its runner for that.
    """
    from ..solver import solve

    as_listed = request.pick_lists or []
    in_bin_order = [replace(each, picks=sorted(each.picks, key=bin_order)) for each in as_listed]
    walked = []
    for way, lists in ((IN_BIN_ORDER, in_bin_order), (AS_LISTED, as_listed)):
        result = solve(replace(request, pick_lists=lists, orders=None, cart=None, algorithm="as_listed"), floor)
        if result.status == "ok":
            walked.append((way, result))
    return dict(sorted(walked, key=lambda each: round(each[1].distance, 6)))


def bin_order(pick: Pick) -> tuple[list[str | int], float]:
    """Return the sort key for bin order: the location's name, with numbers compared as numbers."""
    return _natural_order(pick.location or pick.aisle or ""), pick.y or 0


def saved(distance: float, before: float) -> float:
    """Return the saving as a share of `before`."""
    return 1 - distance / before if before else 0.0
