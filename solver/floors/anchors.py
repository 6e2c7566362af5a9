"""Places as the shortest walks take them: by the junctions on either side."""

import numpy as np

from ..jit import Floats, Ints, Records, kernel
from .lanes import BACKWARD, FORWARD, Lanes

# A place, by the junction on each side of it and the walks out to and in from them.
ANCHOR = np.dtype(
    [
        ("mark", "i8"),
        ("low", "i8"),
        ("high", "i8"),
        ("out_low", "f8"),
        ("out_high", "f8"),
        ("in_low", "f8"),
        ("in_high", "f8"),
        ("x", "f8"),
        ("y", "f8"),
    ]
)


def anchors_of(lanes: Lanes, lane: Ints, position: Floats) -> Records:
    """Each place as an `ANCHOR`."""
    anchors = np.empty(len(lane), ANCHOR)
    _anchor(lanes, lane, position, anchors)
    return anchors


@kernel
def _anchor(lanes: Lanes, lane: Ints, position: Floats, anchors: Records) -> None:
    for i in range(len(lane)):
        mark, beyond = lanes.first[lane[i]], lanes.first[lane[i] + 1]
        while beyond - mark > 1:
            middle = (mark + beyond) // 2
            mark, beyond = (middle, beyond) if lanes.position[middle] <= position[i] else (mark, middle)
        anchor = anchors[i]
        anchor["mark"] = mark
        anchor["low"] = anchor["high"] = lanes.junction[mark]
        share = below = above = 0.0
        way = 0  # At a junction, the lane's direction has no say.
        if position[i] > lanes.position[mark]:
            share = (position[i] - lanes.position[mark]) / (lanes.position[mark + 1] - lanes.position[mark])
            below, above = share * lanes.onward[mark], (1 - share) * lanes.onward[mark]
            anchor["high"], way = lanes.junction[mark + 1], lanes.way[lane[i]]
        anchor["out_low"] = np.inf if way == FORWARD else below
        anchor["in_high"] = np.inf if way == FORWARD else above
        anchor["out_high"] = np.inf if way == BACKWARD else above
        anchor["in_low"] = np.inf if way == BACKWARD else below
        low, high = lanes.xy[anchor["low"]], lanes.xy[anchor["high"]]
        anchor["x"], anchor["y"] = low[0] + share * (high[0] - low[0]), low[1] + share * (high[1] - low[1])
