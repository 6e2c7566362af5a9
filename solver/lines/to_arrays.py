"""From a request's lines to arrays of places.

Touching each pick from Python costs more than the kernels do. So each list is dealt with in one go, while it is in the
processor's cache, and in bulk where its lines all have one form.
"""

import functools
import struct
from collections.abc import Callable, Sequence
from itertools import compress, pairwise
from typing import Any, NamedTuple

import numpy as np

from ...schemas import Pick, PickList, Rejection, RejectionCode, Take
from ...schemas.consistency import check_ids
from ...schemas.errors import invalid_request, too_large
from ...schemas.limits import MAX_REJECTION_BYTES
from ..effort import Effort
from ..floors.floor import Floor
from ..floors.lanes import TERMINAL, Misplaced
from ..floors.locations.index import LocationIndex, Unplaced
from ..jit import Floats, Ints, Records, kernel
from ..wave import Wave
from .unreachable import unreachable

_Faults = dict[int, tuple[RejectionCode, str]]  # By the pick's number in the wave.
_PICKS_AT_ONCE, _SLOW_PICKS_IN_A_SLICE = 1000, 256


class Lines(NamedTuple):
    """A request's lines: those that have a place, in the wave's order, and those that are rejected."""

    picks: list[Pick]
    ids: list[str]
    wave: Wave
    rejected: list[Rejection]
    takes: list[Take] | None = None  # Where the request has stock.


def place_lines(
    floor: Floor, lists: Sequence[PickList], effort: Effort, field: str = "pick_lists", needs_one: bool = True
) -> Lines:
    """Find each pick's place on the floor, and reject those with none.

    `field` is the request's name for the lists. With `needs_one`, it is an error if no list can reach its end.
    """
    names, picks, ids, first = flattened(lists, field)
    lane, position = np.empty(len(picks), np.int64), np.empty(len(picks))
    faults, has_ranks = _place(floor.places, picks, lane, position, effort)
    wave = Wave(lane, position, np.array(first), *_terminals(floor, lists), ranks_of(picks) if has_ranks else None)
    lines = _without(faults, names, Lines(picks, ids, wave, []))
    if cut_off := unreachable(floor, lines.wave, names.__getitem__, effort, needs_one):
        return _without({pick: (RejectionCode.UNREACHABLE, cause) for pick, cause in cut_off.items()}, names, lines)
    return lines


def flattened(lists: Sequence[PickList], field: str) -> tuple[list[str], list[Pick], list[str], list[int]]:
    """The lists' ids, all their picks, the picks' ids, and where each list's begin. No id may be repeated."""
    names, picks, first = [each.id for each in lists], list[Pick](), [0]
    if len(set(names)) < len(names):
        check_ids(lists, field)
    for each in lists:
        picks += each.picks
        first.append(len(picks))
    ids = [pick.id for pick in picks]
    for index, (begin, end) in enumerate(pairwise(first)):
        if end - begin > 1 and len(set(ids[begin:end])) < end - begin:
            check_ids(picks[begin:end], f"{field}[{index}].picks")
    return names, picks, ids, first


def ranks_of(picks: Sequence[Pick]) -> Ints | None:
    """The picks' ranks, or None where all are equal."""
    rank = np.array([pick.rank for pick in picks], np.int64)
    return rank if len(rank) and rank.min() < rank.max() else None


def _place(places: LocationIndex, picks: list[Pick], lane: Ints, y: Floats, effort: Effort) -> tuple[_Faults, bool]:
    """Write each pick's lane and position. Returns the faults, and whether any pick may have a rank."""
    lane_bytes, y_bytes = lane.view(np.uint8).data, y.view(np.uint8).data
    faults: _Faults = {}
    fault_bytes, may_have_ranks = 0, False

    def one_by_one(number: int) -> None:
        nonlocal fault_bytes
        if not number % _SLOW_PICKS_IN_A_SLICE:
            effort.give_way()
        try:
            lane[number], y[number] = places.of_pick(picks[number])
        except Unplaced as error:
            lane[number], y[number], faults[number] = 0, places.low[0], (error.code, str(error))
            fault_bytes += len(faults[number][1])
            _check_size(len(faults), fault_bytes)

    for begin in range(0, len(picks), _PICKS_AT_ONCE):
        end = min(begin + _PICKS_AT_ONCE, len(picks))
        try:
            lane_bytes[8 * begin : 8 * end], y_bytes[8 * begin : 8 * end] = _packed(places, picks[begin:end])
        except (KeyError, ValueError, struct.error):
            may_have_ranks = True
            for number in range(begin, end):
                one_by_one(number)
        effort.give_way()
    number = -1
    while (number := _next_outside(lane, y, places.low, places.high, number + 1)) < len(picks):
        one_by_one(number)
    return faults, may_have_ranks


def _packed(places: LocationIndex, picks: list[Pick]) -> tuple[bytes, bytes]:
    """The lanes and positions of picks that are all given alike, known and without a rank. Anything else raises."""
    lane_of: dict[Any, int] = places.lane_of
    of_code: dict[Any, tuple[int, float]] = places.of_code
    pack_ints, pack_floats = _packers(len(picks))
    if picks[0].location is not None:
        found = [of_code[pick.location] for pick in picks if pick.aisle is None and pick.y is None and not pick.rank]
        return pack_ints(*[place[0] for place in found]), pack_floats(*[place[1] for place in found])
    lanes = [lane_of[pick.aisle] for pick in picks if pick.location is None and not pick.rank]
    return pack_ints(*lanes), pack_floats(*[pick.y for pick in picks])


@functools.lru_cache(1024)
def _packers(count: int) -> tuple[Callable[..., bytes], Callable[..., bytes]]:
    """Several times faster than NumPy converts a list, and they fail on a None or a missing line."""
    return struct.Struct(f"{count}q").pack, struct.Struct(f"{count}d").pack


@kernel
def _next_outside(lane: Ints, y: Floats, low: Floats, high: Floats, pick: int) -> int:
    """The first pick, from this one on, that lies beyond an end of its aisle."""
    while pick < len(lane) and low[lane[pick]] <= y[pick] <= high[lane[pick]]:
        pick += 1
    return pick


def check_rejections(rejected: list[Rejection]) -> None:
    """Refuse a request whose rejections would make too large a result."""
    size = sum([len(each.id) + len(each.message) + len(each.pick_list or each.order or "") for each in rejected])
    _check_size(len(rejected), size)


def _check_size(rejections: int, size: int) -> None:
    if size > MAX_REJECTION_BYTES:
        cause = f"the reasons for rejecting {rejections:,} lines would fill over {MAX_REJECTION_BYTES >> 20} MiB"
        raise too_large(cause, "send a few of them to see why")


def _without(faults: _Faults, names: list[str], lines: Lines) -> Lines:
    """Move the picks with a fault from the wave to the rejections."""
    if not faults:
        return lines
    owner = lines.wave.list_of_pick().tolist()
    rejected = [
        Rejection(lines.ids[pick], code.value, cause, names[owner[pick]])
        for pick, (code, cause) in sorted(faults.items())
    ]
    check_rejections(lines.rejected + rejected)
    kept = np.ones(len(owner), bool)
    kept[list(faults)] = False
    picks = list(compress(lines.picks, kept.tolist()))
    return Lines(picks, [pick.id for pick in picks], lines.wave.of_picks(kept), lines.rejected + rejected)


def _terminals(floor: Floor, lists: Sequence[PickList]) -> tuple[Records, Records]:
    """Each list's start and end."""
    start, end = usual_terminals(floor, len(lists))
    own = [(index, each) for index, each in enumerate(lists) if each.start or each.end]
    if own:
        start = start.copy()
    for index, each in own:
        for field, point, terminals in (("start", each.start, start), ("end", each.end, end)):
            try:
                if point:
                    terminals[index] = floor.terminal(point)
            except Misplaced as error:
                raise invalid_request(f"pick_lists[{index}].{field}", str(error)) from None
    return start, end


def usual_terminals(floor: Floor, lists: int) -> tuple[Records, Records]:
    """The layout's depot and end, for so many lists. They are one and the same array where walks end at the depot."""
    records = floor.memo(_terminal_records)
    start = records[:1].repeat(lists)
    return start, start if floor.end is floor.depot else records[1:].repeat(lists)


def _terminal_records(floor: Floor) -> Records:
    return np.array([floor.depot, floor.end], TERMINAL)
