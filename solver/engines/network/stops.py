"""Each list's picks as the fewest stops. Picks at one spot are one, and so are all those in one one-way stretch."""

from typing import NamedTuple

import numpy as np

from ...floors.anchors import anchors_of
from ...floors.components import components_of, spots_of
from ...floors.floor import Floor
from ...jit import Floats, Ints, Records
from ...wave import Wave, bounds_of, runs_from


class MergedStops(NamedTuple):
    """A wave's stops. Each list's come in an order that can always be walked: one sweep over the floor."""

    first: Ints  # A list's stops are first[list] to first[list + 1].
    enter: Records  # By stop: the anchors of its first and last pick.
    leave: Records
    level: Floats  # No walk leads from a stop to one of a lower level.
    rank: Ints  # Empty where the wave has none.
    start: Records  # By list.
    end: Records
    picks: Ints  # Stop after stop, in walking order within each;
    first_pick: Ints  # and where each stop's begin.

    def pick_order(self, order: Ints) -> Ints:
        """From an order of the stops to that of the picks."""
        return self.picks[runs_from(self.first_pick[order], np.diff(self.first_pick)[order])]


def stops_of(floor: Floor, wave: Wave) -> MergedStops:
    anchors, owner = anchors_of(floor.lanes, wave.lane, wave.position), wave.list_of_pick()
    start, end = (
        anchors_of(floor.lanes, each["lane"].copy(), each["position"].copy()) for each in (wave.start, wave.end)
    )
    spots, one_way = spots_of(floor, anchors), np.isinf(anchors["in_low"]) | np.isinf(anchors["in_high"])
    along = _along(floor, anchors)
    # One key for the list, the component and the stretch sorts much faster than three.
    nodes = len(floor.lanes.xy) + len(floor.lanes.position)
    stretch = (owner * nodes + spots.component) * nodes + spots.discovered
    picks = np.lexsort((wave.lane, along, stretch))
    if wave.rank is not None:
        # A pick of another rank may lie between any two, so no stretch is a single stop.
        picks, one_way = wave.by_rank(picks), np.zeros_like(one_way)
    stretch, along, one_way, anchors, owner = stretch[picks], along[picks], one_way[picks], anchors[picks], owner[picks]

    # A walk that starts or ends inside a one-way stretch passes only a part of it then.
    side = np.zeros(len(picks), np.int64)
    for terminal, is_past in ((start, np.greater_equal), (end, np.greater)):
        inside = (terminal["low"] != terminal["high"])[owner] & (terminal["mark"][owner] == anchors["mark"])
        side += inside & is_past(along, _along(floor, terminal)[owner])
    is_new = (np.diff(stretch, prepend=-1) != 0) | (np.diff(np.where(one_way, side, along), prepend=-1) != 0)
    if wave.rank is not None:
        is_new[1:] |= np.diff(wave.rank[picks]) != 0
    first_pick = np.append(np.flatnonzero(is_new), len(picks))
    heads, tails = first_pick[:-1], first_pick[1:] - 1
    progress = spots.progress[picks[heads]]
    level = spots.component[picks[heads]] + progress / (2 * progress.max(initial=0) + 1)
    rank = heads[:0] if wave.rank is None else np.unique(wave.rank[picks[heads]], return_inverse=True)[1]
    if len(rank):
        level += rank * (level.max() + 1)
    first = bounds_of(is_new)[wave.first]
    return MergedStops(first, anchors[heads], anchors[tails], level, rank, start, end, picks, first_pick)


def _along(floor: Floor, anchors: Records) -> Floats:
    """The walk into a stretch: in its own direction, or else from the end that the sweep comes to first."""
    discovered = floor.memo(components_of).discovered
    from_high = np.where(np.isinf(anchors["in_high"]), False, discovered[anchors["high"]] < discovered[anchors["low"]])
    return np.where(from_high | np.isinf(anchors["in_low"]), anchors["in_high"], anchors["in_low"])
