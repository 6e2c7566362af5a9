"""The order of picks at one spot, where distance has no say."""

import numpy as np

from ..schemas import Pick
from .jit import Floats, Ints, kernel
from .wave import Wave


def group_bins(wave: Wave, picks: list[Pick], order: Ints) -> None:
    """Within each spot, bring together the lines of one bin and, in that bin, those of one item."""
    crowds = np.empty((len(order) // 3, 2), np.int64)
    count = _find_crowds(wave.lane, wave.position, wave.first, order, crowds)
    if not count:
        return

    def bin_and_item(number: int) -> tuple[str, str]:
        pick = picks[number]
        return (pick.location or "").strip().casefold(), pick.sku or ""

    for begin, end in crowds[:count].tolist():
        order[begin:end] = sorted(order[begin:end].tolist(), key=bin_and_item)


@kernel
def _find_crowds(lane: Ints, position: Floats, first: Ints, order: Ints, crowds: Ints) -> int:
    """Put each run of picks at one spot back in listed order, and note the runs of three or more."""
    count = 0
    for each in range(len(first) - 1):
        begin = first[each]
        while begin < first[each + 1]:
            here, end = order[begin], begin + 1
            while end < first[each + 1] and (
                (position[order[end]] == position[here]) & (lane[order[end]] == lane[here])
            ):
                end += 1
            if here > order[end - 1]:
                for i in range((end - begin) // 2):
                    order[begin + i], order[end - 1 - i] = order[end - 1 - i], order[begin + i]
            if end - begin > 2:
                crowds[count, 0], crowds[count, 1] = begin, end
                count += 1
            begin = end
    return count
