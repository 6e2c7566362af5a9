"""The walks between a wave's stops, as small whole numbers that suit the cache and vector instructions."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...effort import Effort
from ...floors.anchors import anchors_of
from ...floors.floor import Floor
from ...floors.matrix import SECONDS_A_CELL, seconds_to_fill, walk_matrix
from ...jit import Floats, Ints, Records
from ...wave import Wave

Shorts = NDArray[np.int16]

START, END = 0, 1  # The first two stops, where all walks have one start and one end.
LONGEST, BLOCKED = 8000, 16_000  # Two blocked legs still fit in 16 bits.
_MOST_STOPS, _FEW_STOPS, _LEAST_STOPS, _LEAST_RANKS = 1500, 300, 30, 3
_LEGS_SHARE, _MOST_LEGS_SHARE = 0.05, 0.4  # Of the time, for the walks between the stops: the aim, and the limit.


class Legs(NamedTuple):
    onward: Shorts  # By the stop left, and the stop reached. A leg to a lower rank is blocked.
    backward: Shorts  # The same, transposed.
    symmetric: bool
    unit: float  # The length of one step.
    stretch: Ints  # By stop: its stretch between two junctions, numbered from 0.


class Stops(NamedTuple):
    """Picks that lie close together may share a stop, and so do all of one rank in a one-way stretch."""

    of_pick: Ints
    of_start: Ints  # By list.
    of_end: Ints
    lane: Ints  # By stop.
    position: Floats
    rank: Ints


def affordable_stops(floor: Floor, wave: Wave, effort: Effort) -> Stops | None:
    """Gather a wave's picks into as many stops as there is time to measure the legs between, if that is any."""
    seconds = effort.planned_seconds
    most = min(max(int(math.sqrt(_LEGS_SHARE * max(seconds, 0) / SECONDS_A_CELL)), _FEW_STOPS), _MOST_STOPS)
    while True:
        stops = _stops_of(floor, wave, most)
        if 1.5 * seconds_to_fill(floor, np.array([float(len(stops.lane))]))[0] < _MOST_LEGS_SHARE * seconds:
            return stops
        most = len(stops.lane) // 4
        if most < _LEAST_STOPS:
            return None


def _stops_of(floor: Floor, wave: Wave, most: int) -> Stops:
    anchors = anchors_of(floor.lanes, wave.lane, wave.position)
    rank = np.zeros(len(wave.lane), np.int64) if wave.rank is None else _rough_ranks(wave.rank, anchors, most)
    parts = [
        (each["lane"].copy(), each["position"].copy(), np.full(len(each), its_rank), most // 8)
        for each, its_rank in ((wave.start, 0), (wave.end, rank.max(initial=0)))
    ]
    numbers, places, count = [], [], 0
    for lane, position, ranks, at_most in (*parts, (wave.lane, wave.position, rank, most)):
        cluster, middle = clusters(anchors_of(floor.lanes, lane, position), ranks, at_most)
        numbers.append(count + cluster)
        places.append((lane[middle], position[middle], ranks[middle]))
        count += len(middle)
    return Stops(numbers[2], numbers[0], numbers[1], *map(np.concatenate, zip(*places, strict=True)))


def _rough_ranks(rank: Ints, anchors: Records, most: int) -> Ints:
    """Number the ranks from 0, and merge neighbours where each stretch would otherwise have too many stops."""
    distinct, number, counts = np.unique(rank, return_inverse=True, return_counts=True)
    levels = max(2 * most // len(np.unique(anchors["mark"])), _LEAST_RANKS)
    return number if len(distinct) <= levels else (counts.cumsum() - counts)[number] * levels // len(rank)


def clusters(anchors: Records, rank: Ints, most: int) -> tuple[Ints, Ints]:
    """Return each place's cluster, and the middle place of each.

    Stretches are cut into the shortest pieces that give at most so many clusters. Where whole stretches would be over
    twice as many, the floor is cut into squares instead.
    """
    is_inside = anchors["low"] != anchors["high"]
    along = np.where(np.isfinite(anchors["in_low"] + anchors["in_high"]), anchors["in_low"], 0)
    stretch, side = 2 * anchors["mark"] + is_inside, max(np.ptp(anchors["x"]), np.ptp(anchors["y"]), 1e-9) / most
    while True:
        by_place = np.lexsort((along, stretch, rank))
        is_apart = (np.diff(stretch[by_place], prepend=-1) != 0) | (np.diff(rank[by_place], prepend=0) != 0)
        if is_apart.sum() <= 2 * max(most, rank.max() + 1):
            break
        side *= 1.6
        column, row = (((anchors[name] - anchors[name].min()) / side).astype(np.int64) for name in "xy")
        stretch, along = column * (most + 1) + row, np.zeros(len(anchors))
    along = along[by_place]
    is_new, step = is_apart | (np.diff(along, prepend=0) != 0), along.max(initial=0) / 200
    while is_new.sum() > max(most, is_apart.sum()):
        is_new, step = is_apart | (np.diff(along // step, prepend=0) != 0), 1.15 * step
    cluster, first = np.empty(len(anchors), np.int64), np.append(np.flatnonzero(is_new), len(anchors))
    cluster[by_place] = is_new.cumsum() - 1
    return cluster, by_place[(first[:-1] + first[1:]) // 2]


def legs_of(floor: Floor, stops: Stops, effort: Effort) -> Legs:
    """Measure the walks between all the stops."""
    walks = walk_matrix(floor, stops.lane, stops.position, effort)
    unit = float(walks.max(initial=1e-9, where=np.isfinite(walks))) / LONGEST
    np.minimum(walks, BLOCKED * unit, out=walks)
    walks *= 1 / unit
    walks += 0.5
    onward, has_ranks = walks.astype(np.int16), bool(stops.rank.any())
    if has_ranks:
        onward[stops.rank[:, None] > stops.rank] = BLOCKED
    symmetric = floor.two_way and not has_ranks
    stretch = np.unique(anchors_of(floor.lanes, stops.lane, stops.position)["mark"], return_inverse=True)[1]
    return Legs(onward, onward if symmetric else onward.T.copy(), symmetric, unit, stretch)
