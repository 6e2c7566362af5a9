"""The walks between a wave's stops, as small whole numbers that suit the cache and vector instructions."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..effort import Effort
from ..floors.anchors import anchors_of
from ..floors.floor import Floor
from ..floors.matrix import seconds_to_fill, walk_matrix
from ..jit import Floats, Ints, Records
from ..wave import Wave

Shorts = NDArray[np.int16]

START, END = 0, 1  # The first two stops.
LONGEST, BLOCKED = 8000, 16_000  # Two blocked legs still fit in 16 bits.
_MOST_STOPS = 4000


class Legs(NamedTuple):
    onward: Shorts  # By the stop left, and the stop reached. A leg to a lower rank is blocked.
    backward: Shorts  # The same, transposed.
    symmetric: bool
    unit: float  # The length of one step.
    stretch: Ints  # By stop: its stretch between two junctions, numbered from 0.


class Stops(NamedTuple):
    """Picks that lie close together may share a stop, and so do all of one rank in a one-way stretch."""

    of_pick: Ints
    lane: Ints  # By stop.
    position: Floats
    rank: Ints

    def seconds(self, floor: Floor) -> float:
        """For `legs_of`."""
        if len(self.lane) > _MOST_STOPS:
            return np.inf
        return 1.5 * float(seconds_to_fill(floor, np.array([float(len(self.lane))]))[0])


def stops_of(floor: Floor, wave: Wave, most: int) -> Stops:
    """At most so many, unless the stretches in use are more. The walks start and end as the first list does."""
    rank = np.zeros(len(wave.lane), np.int64) if wave.rank is None else wave.rank
    of_pick, middle = clusters(anchors_of(floor.lanes, wave.lane, wave.position), rank, most)
    start, end = wave.start[0], wave.end[0]
    return Stops(
        of_pick + 2,
        np.append([start["lane"], end["lane"]], wave.lane[middle]),
        np.append([start["position"], end["position"]], wave.position[middle]),
        np.append([rank.min(initial=0), rank.max(initial=0)], rank[middle]),
    )


def clusters(anchors: Records, rank: Ints, most: int) -> tuple[Ints, Ints]:
    """Each place's cluster, and the middle place of each. Stretches are cut into the shortest pieces that do."""
    is_inside = anchors["low"] != anchors["high"]
    along = np.where(np.isfinite(anchors["in_low"] + anchors["in_high"]), anchors["in_low"], 0)
    stretch = 2 * anchors["mark"] + is_inside
    by_place = np.lexsort((along, stretch, rank))
    is_apart = (np.diff(stretch[by_place], prepend=-1) != 0) | (np.diff(rank[by_place], prepend=0) != 0)
    along = along[by_place]
    is_new, step = is_apart | (np.diff(along, prepend=0) != 0), along.max(initial=0) / 200
    while is_new.sum() > max(most, is_apart.sum()):
        is_new, step = is_apart | (np.diff(along // step, prepend=0) != 0), 1.15 * step
    cluster, first = np.empty(len(anchors), np.int64), np.append(np.flatnonzero(is_new), len(anchors))
    cluster[by_place] = is_new.cumsum() - 1
    return cluster, by_place[(first[:-1] + first[1:]) // 2]


def legs_of(floor: Floor, stops: Stops, effort: Effort) -> Legs:
    walks = walk_matrix(floor, stops.lane, stops.position, effort)
    unit = float(walks.max(initial=1e-9, where=np.isfinite(walks))) / LONGEST
    np.minimum(walks, BLOCKED * unit, out=walks)
    walks *= 1 / unit
    walks += 0.5
    onward, has_ranks = walks.astype(np.int16), bool(stops.rank[START] != stops.rank[END])
    if has_ranks:
        onward[stops.rank[:, None] > stops.rank] = BLOCKED
    symmetric = floor.two_way and not has_ranks
    stretch = np.unique(anchors_of(floor.lanes, stops.lane, stops.position)["mark"], return_inverse=True)[1]
    return Legs(onward, onward if symmetric else onward.T.copy(), symmetric, unit, stretch)
