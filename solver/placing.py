"""From a request's lines to arrays of places.

This and decoding cost more than the kernels do, so lines that all have one form are placed in bulk.
"""

import struct
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ..schemas import ErrorCode, Pick, PickList, Rejection, RequestError
from ..schemas.errors import quoted
from .jit import Floats, Ints
from .places import Places, Unplaced
from .wave import bounds_of


class Lines(NamedTuple):
    """The picks that have a place, list after list, and the rest."""

    picks: list[Pick]
    ids: list[str]
    lane: Ints
    position: Floats
    first: Ints
    rejected: list[Rejection]


def invalid_request(field: str, cause: str) -> RequestError:
    return RequestError(ErrorCode.INVALID_REQUEST, f"{cause} - at `$.{field}`")


def place_lines(places: Places, lists: Sequence[PickList]) -> Lines:
    picks: list[Pick] = []
    for each in lists:
        picks += each.picks
    ids = [pick.id for pick in picks]
    first = bounds_of([len(each.picks) for each in lists])
    _check_ids(lists, ids, first)
    if (placed := _in_bulk(places, picks)) is not None:
        return Lines(picks, ids, *placed, first, [])
    return _one_by_one(places, lists)


def _check_ids(lists: Sequence[PickList], ids: list[str], first: Ints) -> None:
    _check_unique([each.id for each in lists], "pick_lists")
    for index, (begin, end) in enumerate(pairwise(first.tolist())):
        if len(set(ids[begin:end])) < end - begin:
            _check_unique(ids[begin:end], f"pick_lists[{index}].picks")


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


def _in_bulk(places: Places, picks: list[Pick]) -> tuple[Ints, Floats] | None:
    """Place all the picks, or return None if any needs a closer look."""
    lane_of: dict[Any, int] = places.lane_of
    of_code: dict[Any, tuple[int, float]] = places.of_code
    try:
        if picks and picks[0].location is not None:
            found = [of_code[pick.location] for pick in picks if pick.aisle is None and pick.y is None]
            lanes, ys = [place[0] for place in found], [place[1] for place in found]
            return _packed(lanes, "q", len(picks)).view(np.int64), _packed(ys, "d", len(picks))
        lanes = [lane_of[pick.aisle] for pick in picks if pick.location is None]
        lane = _packed(lanes, "q", len(picks)).view(np.int64)
        y = _packed([pick.y for pick in picks], "d", len(picks))
    except (KeyError, struct.error):
        return None
    return (lane, y) if ((places.low[lane] <= y) & (y <= places.high[lane])).all() else None


def _one_by_one(places: Places, lists: Sequence[PickList]) -> Lines:
    picks: list[Pick] = []
    found, sizes, rejected = [], [], []
    for each in lists:
        before = len(picks)
        for pick in each.picks:
            try:
                found.append(places.of_pick(pick))
                picks.append(pick)
            except Unplaced as error:
                rejected.append(Rejection(pick.id, error.code.value, str(error), pick_list=each.id))
        sizes.append(len(picks) - before)
    lane = np.array([place[0] for place in found], np.int64)
    position = np.array([place[1] for place in found], np.float64)
    return Lines(picks, [pick.id for pick in picks], lane, position, bounds_of(sizes), rejected)
