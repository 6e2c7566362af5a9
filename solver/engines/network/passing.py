"""A walk is easier to follow if it never passes a pick that it comes back for."""

from typing import Any

from ...jit import Ints, inner


@inner
def pick_when_passing(distance: Any, nodes: Ints, precision: float) -> None:
    """Move each node forward to the first leg that it lies on. Node 0 is the start, and `nodes` are the others."""
    here = 0
    for index in range(len(nodes) - 1):
        for later in range(index + 1, len(nodes)):
            node, there = nodes[later], nodes[index]
            slack = distance[here, there] * (1 + precision) - distance[here, node]
            if slack >= 0 and distance[node, there] <= slack:
                for step in range(later, index, -1):
                    nodes[step] = nodes[step - 1]
                nodes[index] = node
        here = nodes[index]
