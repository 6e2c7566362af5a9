"""Any floor as zones that meet at doors, each with its sweep.

A door is a junction without which the floor would fall apart, and a zone is a part with no door inside: a hall, a
corridor, a dead end. Zones and doors make a tree, so each zone's share of a walk is a problem of its own.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...floors.floor import Floor
from ...jit import Floats, Ints
from ...wave import bounds_of
from .engine import MOST_ROWS
from .sweep import NO_STRETCH, Step, Sweep, Ways, narrowest_sweep

TOO_WIDE = 99


class Zones(NamedTuple):
    """A floor's zones, with their steps and the tree that joins them.

    The tree's nodes are the zones and then the doors. A zone's first step restarts the program.
    """

    slots: Ints  # By zone.
    first: Ints  # A zone's steps are first[zone] to first[zone + 1].
    zone: Ints  # By step.
    phase: Ints
    near: Ints
    far: Ints
    length: Floats  # Zero where the step has no stretch.
    upwards: Ints  # The nodes that have a parent, children first.
    parent: Ints  # By node.
    door_step: Ints  # By node: a stretch that ends at the door between it and its parent,
    door_y: Floats  # and which end.


class Stretches(NamedTuple):
    """Where places lie among the steps; -1 for none."""

    step_of_mark: Ints
    is_reversed: Ints  # By mark: whether its stretch's near end is the higher one.
    step_of_junction: Ints
    y_of_junction: Floats


def zones_of(floor: Floor) -> tuple[Zones, Stretches]:
    lanes, xy = floor.lanes, floor.lanes.xy.tolist()
    marks = np.flatnonzero(np.isfinite(lanes.onward)).tolist()
    junction, one_way = lanes.junction.tolist(), np.repeat(lanes.way, np.diff(lanes.first)).tolist()
    found = list(_biconnected(_ways(marks, junction)))
    sweeps = []
    for _, own in found:
        sweep = None if any(one_way[mark] for mark in own) else narrowest_sweep(_ways(own, junction), xy, MOST_ROWS)
        sweeps.append(sweep or Sweep(TOO_WIDE, [Step(0, mark, junction[mark], junction[mark + 1]) for mark in own]))

    steps = [step for sweep in sweeps for step in [Step(0, NO_STRETCH, *sweep.steps[0][2:]), *sweep.steps]]
    phase, mark, near, far = np.array(steps, np.int64).reshape(-1, 4).T.copy()
    slots, first = (
        np.array([each.slots for each in sweeps], np.int64),
        bounds_of([len(each.steps) + 1 for each in sweeps]),
    )
    zone, length = np.repeat(np.arange(len(sweeps)), np.diff(first)), np.where(mark < 0, 0, lanes.onward[mark])
    real = np.flatnonzero(mark >= 0)
    ends: dict[tuple[int, int], tuple[int, float]] = {}  # By zone and junction: a step, and its y there.
    for step, own, *both, walk in zip(
        *(each.tolist() for each in (real, zone[real], near[real], far[real], length[real])), strict=True
    ):
        ends[own, both[0]], ends[own, both[1]] = (step, 0.0), (step, walk)

    stretches = Stretches(
        np.full(len(junction), -1), np.full(len(junction), -1), np.full(len(xy), -1), np.zeros(len(xy))
    )
    stretches.step_of_mark[mark[real]], stretches.is_reversed[mark[real]] = (
        real,
        near[real] != lanes.junction[mark[real]],
    )
    for (_, at), (step, y) in sorted(ends.items(), key=lambda each: -sweeps[each[0][0]].slots):
        stretches.step_of_junction[at], stretches.y_of_junction[at] = step, y  # The narrowest zone wins.
    # The trail numbers only the junctions that have a stretch.
    near, far = np.unique([near, far], return_inverse=True)[1].reshape(2, -1)
    return Zones(slots, first, zone, phase, near, far, length, *_tree([top for top, _ in found], ends)), stretches


def _ways(marks: list[int], junction: list[int]) -> Ways:
    ways: Ways = {}
    for mark in marks:
        ways.setdefault(junction[mark], []).append((mark, junction[mark + 1]))
        ways.setdefault(junction[mark + 1], []).append((mark, junction[mark]))
    return ways


def _biconnected(ways: Ways) -> Iterator[tuple[int, list[int]]]:
    """Hopcroft and Tarjan's search. Yields each zone's door towards the root and its stretches, the outermost first."""
    depth: dict[int, int] = {}
    lowest: dict[int, int] = {}
    for root in ways:
        if root in depth:
            continue
        depth[root] = lowest[root] = 0
        path, pending = [(root, NO_STRETCH, 0, iter(ways[root]))], list[int]()
        while path:
            here, came_by, first_pending, onward = path[-1]
            for stretch, there in onward:
                if there not in depth:
                    depth[there] = lowest[there] = len(path)
                    path.append((there, stretch, len(pending), iter(ways[there])))
                    pending.append(stretch)
                    break
                if stretch != came_by and depth[there] < depth[here]:
                    lowest[here] = min(lowest[here], depth[there])
                    pending.append(stretch)
            else:
                path.pop()
                if path:
                    before = path[-1][0]
                    lowest[before] = min(lowest[before], lowest[here])
                    if lowest[here] >= depth[before]:
                        yield before, pending[first_pending:]
                        del pending[first_pending:]


def _tree(tops: list[int], ends: dict[tuple[int, int], tuple[int, float]]) -> tuple[Ints, Ints, Ints, Floats]:
    """Link the zones and doors into a tree.

    A zone's parent is its top door. A door's parent is the zone in which it is not the top, if there is one.
    """
    node_of = {door: len(tops) + index for index, door in enumerate(dict.fromkeys(tops))}
    parent, step = np.full((2, len(tops) + len(node_of)), -1)
    y, doors_in = np.zeros(len(parent)), dict[int, list[int]]()
    for (zone, junction), end in ends.items():
        if junction == tops[zone]:
            parent[zone], (step[zone], y[zone]) = node_of[junction], end
        elif junction in node_of:
            door = node_of[junction]
            parent[door], (step[door], y[door]) = zone, end
            doors_in.setdefault(zone, []).append(door)
    upwards = [node for zone in range(len(tops)) for node in (*doors_in.get(zone, ()), zone)]
    return np.array(upwards, np.int64), parent, step, y
