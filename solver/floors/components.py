"""The strongly connected components of a floor: the parts within which any place leads to any other.

The nodes are the junctions, and after them a node for each mark, which stands for the inside of its stretch.
"""

from typing import NamedTuple

import numpy as np

from ..jit import Flags, Floats, Ints, Records, kernel
from .floor import Floor
from .lanes import BACKWARD, FORWARD


class Components(NamedTuple):
    """A floor's components, numbered so that every way between two leads to the higher number."""

    of_node: Ints
    discovered: Ints  # By node: its number in a depth-first search, in which neighbours stand close together.
    first: Ints  # The components that one leads straight to are leads_to[first[one]:first[one + 1]].
    leads_to: Ints
    is_stretch: Flags  # By component: whether it is the inside of one stretch, which is walked once or never.


class ComponentPlaces(NamedTuple):
    """Where some places stand among the components."""

    component: Ints
    progress: Floats  # Within a component that is one stretch, the walk into it; and 0 in any other.
    discovered: Ints


def components_of(floor: Floor) -> Components:
    lanes, junctions = floor.lanes, len(floor.lanes.xy)
    way, is_open = np.repeat(lanes.way, np.diff(lanes.first)), np.isfinite(lanes.onward)
    up, down = np.flatnonzero(is_open & (way != BACKWARD)), np.flatnonzero(is_open & (way != FORWARD))
    at = lanes.junction
    tail = np.concatenate([at[up], junctions + up, at[down + 1], junctions + down])
    head = np.concatenate([junctions + up, at[up + 1], junctions + down, at[down]])
    nodes = junctions + len(lanes.position)
    of_node, discovered, *work = np.full((6, nodes), -1)
    count = _tarjan(*_by_tail(tail, head, nodes), of_node, discovered, *work)
    of_node = count - 1 - of_node

    between = of_node[tail] != of_node[head]
    is_stretch = np.ones(count, bool)
    is_stretch[of_node[:junctions]] = False
    return Components(of_node, discovered, *_by_tail(of_node[tail[between]], of_node[head[between]], count), is_stretch)


def _by_tail(tail: Ints, head: Ints, nodes: int) -> tuple[Ints, Ints]:
    order = np.argsort(tail, kind="stable")
    return np.searchsorted(tail[order], np.arange(nodes + 1)), head[order]


def spots_of(floor: Floor, anchors: Records) -> ComponentPlaces:
    """Where these places stand among the floor's components."""
    components = floor.memo(components_of)
    node = np.where(anchors["low"] == anchors["high"], anchors["low"], len(floor.lanes.xy) + anchors["mark"])
    component = components.of_node[node]
    progress = np.where(components.is_stretch[component], np.minimum(anchors["in_low"], anchors["in_high"]), 0.0)
    return ComponentPlaces(component, progress, components.discovered[node])


@kernel
def _tarjan(
    first: Ints, heads: Ints, component: Ints, discovered: Ints, lowest: Ints, cursor: Ints, path: Ints, pending: Ints
) -> int:
    """Tarjan's algorithm, which finds the components last first. Returns their number."""
    count = seen = waiting = 0
    for root in range(len(component)):
        depth = 0 if discovered[root] < 0 else -1
        path[0] = root
        while depth >= 0:
            node = path[depth]
            if discovered[node] < 0:
                discovered[node], lowest[node], cursor[node], pending[waiting] = seen, seen, first[node], node
                seen, waiting = seen + 1, waiting + 1
            if cursor[node] < first[node + 1]:
                head = heads[cursor[node]]
                if discovered[head] < 0:
                    depth += 1
                    path[depth] = head
                    continue
                if component[head] < 0:
                    lowest[node] = min(lowest[node], lowest[head])
                cursor[node] += 1
                continue
            depth -= 1
            if lowest[node] == discovered[node]:
                while component[node] < 0:
                    waiting -= 1
                    component[pending[waiting]] = count
                count += 1
    return count
