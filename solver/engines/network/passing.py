"""A walk is easier to follow if it never passes a pick that it comes back for."""

from typing import Any

from ...jit import Ints, inner


@inner
def pick_when_passing(distance: Any, nodes: Ints, precision: float) -> None:
    """Move each node forward to the first leg that it lies on, unless that makes the walk longer.

    Node 0 is the start, and `nodes` are the others. A node in a one-way stretch is left at another place than where it
    is reached, so the leg that closes the gap behind it can be longer than the two that it replaces.
    """
    here = 0
    for index in range(len(nodes) - 1):
        for later in range(index + 1, len(nodes)):
            node, there = nodes[later], nodes[index]
            slack = distance[here, there] * (1 + precision) - distance[here, node]
            if not (slack >= 0 and distance[node, there] <= slack):
                continue
            before, after = nodes[later - 1], nodes[later + 1] if later + 1 < len(nodes) else 0
            saved = (distance[before, node] + distance[node, after]) * (1 + precision) - distance[before, after]
            if distance[node, there] <= slack + saved:
                for step in range(later, index, -1):
                    nodes[step] = nodes[step - 1]
                nodes[index] = node
        here = nodes[index]
