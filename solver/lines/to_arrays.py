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

from ...schemas import Pick, PickList, Rejection, RejectionCode, RequestError
from ...schemas.errors import invalid_request, quoted, too_large
from ...schemas.limits import MAX_REJECTION_BYTES
from ..effort import Effort
from ..floors.floor import Floor
from ..floors.lanes import TERMINAL, Misplaced
from ..floors.locations.index import LocationIndex, Unplaced
from ..jit import Floats, Ints, Records, kernel
from ..wave import Wave, bounds_of
from .unreachable import unreachable

_Faults = dict[int, tuple[RejectionCode, str]]  # By the pick's number in the wave.
_PICKS_IN_A_SLICE, _SLOW_PICKS_IN_A_SLICE = 20_000, 256


class Lines(NamedTuple):
    """The picks that have a place, list by list, and the rest."""

    picks: list[list[Pick]]
    wave: Wave
    rejected: list[Rejection]


def place_lines(floor: Floor, lists: Sequence[PickList], effort: Effort, field: str = "pick_lists") -> Lines:
    """`field` is what the request calls the lists."""
    names, picks = [each.id for each in lists], [each.picks for each in lists]
    if len(set(names)) < len(names):
        raise _repeated(names, field)
    first = bounds_of(list(map(len, picks)))
    lane, position = np.empty(first[-1], np.int64), np.empty(first[-1])
    faults = _place(floor.places, picks, field, lane, position, effort)
    lines = _without(faults, names, Lines(picks, Wave(lane, position, first, *_terminals(floor, lists)), []))
    if cut_off := unreachable(floor, lines.wave, names, effort):
        return _without({pick: (RejectionCode.UNREACHABLE, cause) for pick, cause in cut_off.items()}, names, lines)
    return lines


def _place(
    places: LocationIndex, lists: list[list[Pick]], field: str, lane: Ints, y: Floats, effort: Effort
) -> _Faults:
    lane_of: dict[Any, int] = places.lane_of
    of_code: dict[Any, tuple[int, float]] = places.of_code
    at, lane_bytes, y_bytes = 0, lane.view(np.uint8).data, y.view(np.uint8).data
    lanes: Sequence[int]
    ys: Sequence[float | None]
    faults: _Faults = {}
    fault_bytes = next_pause = 0

    def one_by_one(pick: Pick, number: int) -> None:
        nonlocal fault_bytes
        if not number % _SLOW_PICKS_IN_A_SLICE:
            effort.give_way()
        try:
            lane[number], y[number] = places.of_pick(pick)
        except Unplaced as error:
            lane[number], y[number], faults[number] = 0, places.low[0], (error.code, str(error))
            fault_bytes += len(faults[number][1])
            _check_size(len(faults), fault_bytes)

    for index, picks in enumerate(lists):
        if len({pick.id for pick in picks}) < (count := len(picks)):
            raise _repeated([pick.id for pick in picks], f"{field}[{index}].picks")
        try:
            if count and picks[0].location is not None:
                found = [of_code[pick.location] for pick in picks if pick.aisle is None and pick.y is None]
                lanes, ys = zip(*found, strict=True)
            else:
                lanes = [lane_of[pick.aisle] for pick in picks if pick.location is None]
                ys = [pick.y for pick in picks]
            pack_ints, pack_floats = _packers(count)
            lane_bytes[8 * at : 8 * (at + count)] = pack_ints(*lanes)
            y_bytes[8 * at : 8 * (at + count)] = pack_floats(*ys)
        except (KeyError, ValueError, struct.error):
            for number, pick in enumerate(picks, at):
                one_by_one(pick, number)
        at += count
        if at > next_pause:
            next_pause = at + _PICKS_IN_A_SLICE
            effort.give_way()

    if (number := _next_outside(lane, y, places.low, places.high, 0)) < at:
        every = [pick for picks in lists for pick in picks]
        while number < at:
            one_by_one(every[number], number)
            number = _next_outside(lane, y, places.low, places.high, number + 1)
    return faults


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
    size = sum([len(each.id) + len(each.message) + len(each.pick_list or each.order or "") for each in rejected])
    _check_size(len(rejected), size)


def _check_size(rejections: int, size: int) -> None:
    if size > MAX_REJECTION_BYTES:
        cause = f"the reasons for rejecting {rejections:,} lines would fill over {MAX_REJECTION_BYTES >> 20} MiB"
        raise too_large(cause, "send a few of them to see why")


def _repeated(ids: list[str], field: str) -> RequestError:
    first_use: dict[str, int] = {}
    index = next(index for index, each in enumerate(ids) if first_use.setdefault(each, index) != index)
    return invalid_request(f"{field}[{index}].id", f"the id {quoted(ids[index])} is used twice")


def _without(faults: _Faults, names: list[str], lines: Lines) -> Lines:
    if not faults:
        return lines
    owner, first = lines.wave.list_of_pick().tolist(), lines.wave.first.tolist()
    rejected = [
        Rejection(lines.picks[owner[pick]][pick - first[owner[pick]]].id, code.value, cause, names[owner[pick]])
        for pick, (code, cause) in sorted(faults.items())
    ]
    check_rejections(lines.rejected + rejected)
    kept = np.ones(len(owner), bool)
    kept[list(faults)] = False
    picks = [list(compress(each, kept[a:b])) for each, (a, b) in zip(lines.picks, pairwise(first), strict=True)]
    return Lines(picks, lines.wave.of_picks(kept), lines.rejected + rejected)


def _terminals(floor: Floor, lists: Sequence[PickList]) -> tuple[Records, Records]:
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
    """One and the same array, where walks end at the depot."""
    records = floor.memo(_terminal_records)
    start = records[:1].repeat(lists)
    return start, start if floor.end is floor.depot else records[1:].repeat(lists)


def _terminal_records(floor: Floor) -> Records:
    return np.array([floor.depot, floor.end], TERMINAL)
