"""From a request's lines to arrays of places.

This and decoding cost more than the kernels do, so lines that all have one form are placed in bulk.
"""

import struct
from collections.abc import Sequence
from itertools import compress, pairwise
from typing import Any, NamedTuple

import numpy as np

from ..schemas import ErrorCode, Pick, PickList, Rejection, RejectionCode, RequestError
from ..schemas.errors import quoted
from .floor import Floor
from .jit import Floats, Ints, Records
from .lanes import TERMINAL, Misplaced
from .places import Places, Unplaced
from .reach import unreachable
from .wave import Wave, bounds_of

_Placed = tuple[Ints, Floats, dict[int, Unplaced]]  # Lanes, positions, and the picks that have neither.


class Lines(NamedTuple):
    """The picks that have a place, list after list, and the rest."""

    picks: list[Pick]
    ids: list[str]
    wave: Wave
    rejected: list[Rejection]


def invalid_request(field: str, cause: str) -> RequestError:
    return RequestError(ErrorCode.INVALID_REQUEST, f"{cause} - at `$.{field}`")


def place_lines(floor: Floor, lists: Sequence[PickList], field: str = "pick_lists") -> Lines:
    """`field` is what the request calls the lists."""
    picks: list[Pick] = []
    for each in lists:
        picks += each.picks
    ids = [pick.id for pick in picks]
    first = bounds_of([len(each.picks) for each in lists])
    _check_ids(lists, ids, first, field)
    lane, position, faults = _in_bulk(floor.places, picks) or _one_by_one(floor.places, picks)
    lines = _without(faults, lists, Lines(picks, ids, Wave(lane, position, first, *_terminals(floor, lists)), []))
    cut_off = unreachable(floor, lines.wave, [each.id for each in lists])
    return _without({pick: Unplaced(RejectionCode.UNREACHABLE, cause) for pick, cause in cut_off.items()}, lists, lines)


def _without(faults: dict[int, Unplaced], lists: Sequence[PickList], lines: Lines) -> Lines:
    if not faults:
        return lines
    owner = lines.wave.list_of_pick()
    rejected = [
        Rejection(lines.ids[pick], why.code.value, str(why), lists[owner[pick]].id) for pick, why in faults.items()
    ]
    kept = np.ones(len(owner), bool)
    kept[list(faults)] = False
    picks = list(compress(lines.picks, kept))
    return Lines(picks, [pick.id for pick in picks], lines.wave.of_picks(kept), lines.rejected + rejected)


def _terminals(floor: Floor, lists: Sequence[PickList]) -> tuple[Records, Records]:
    depot = np.array([floor.depot], TERMINAL).repeat(len(lists))
    own = [(index, each) for index, each in enumerate(lists) if each.start or each.end]
    start, end = (depot.copy(), depot) if own else (depot, depot)
    for index, each in own:
        for field, point, terminals in (("start", each.start, start), ("end", each.end, end)):
            try:
                terminals[index] = floor.terminal(point) if point else floor.depot
            except Misplaced as error:
                raise invalid_request(f"pick_lists[{index}].{field}", str(error)) from None
    return start, end


def _check_ids(lists: Sequence[PickList], ids: list[str], first: Ints, field: str) -> None:
    _check_unique([each.id for each in lists], field)
    for index, (begin, end) in enumerate(pairwise(first.tolist())):
        if len(set(ids[begin:end])) < end - begin:
            _check_unique(ids[begin:end], f"{field}[{index}].picks")


def _check_unique(ids: list[str], field: str) -> None:
    seen: set[str] = set()
    for index, each in enumerate(ids):
        if each in seen:
            raise invalid_request(f"{field}[{index}].id", f"the id {quoted(each)} is used twice")
        seen.add(each)


def _packed(values: list[Any], kind: str, count: int) -> Any:
    """A list as an array, several times faster than NumPy converts one."""
    array = np.empty(count, kind)
    struct.Struct(f"{count}{kind}").pack_into(array.data, 0, *values)
    return array


def _in_bulk(places: Places, picks: list[Pick]) -> _Placed | None:
    """Place all the picks, or return None if any needs a closer look."""
    lane_of: dict[Any, int] = places.lane_of
    of_code: dict[Any, tuple[int, float]] = places.of_code
    try:
        if picks and picks[0].location is not None:
            found = [of_code[pick.location] for pick in picks if pick.aisle is None and pick.y is None]
            lanes, ys = [place[0] for place in found], [place[1] for place in found]
            return _packed(lanes, "q", len(picks)).view(np.int64), _packed(ys, "d", len(picks)), {}
        lanes = [lane_of[pick.aisle] for pick in picks if pick.location is None]
        lane = _packed(lanes, "q", len(picks)).view(np.int64)
        y = _packed([pick.y for pick in picks], "d", len(picks))
    except (KeyError, struct.error):
        return None
    return (lane, y, {}) if ((places.low[lane] <= y) & (y <= places.high[lane])).all() else None


def _one_by_one(places: Places, picks: list[Pick]) -> _Placed:
    found, faults = [], {}
    for index, pick in enumerate(picks):
        try:
            found.append(places.of_pick(pick))
        except Unplaced as error:
            found.append((0, 0.0))
            faults[index] = Unplaced(error.code, str(error))  # Without the traceback, which holds much memory.
    return (
        np.array([place[0] for place in found], np.int64),
        np.array([place[1] for place in found], np.float64),
        faults,
    )
