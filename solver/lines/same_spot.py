"""The order of picks at one spot, where distance has no say."""

import struct

import numpy as np

from ...schemas import Pick
from ..jit import Floats, Ints, kernel
from ..wave import Wave


def steps_of(wave: Wave, picks: list[Pick], order: Ints, grouped: bool) -> Ints:
    """The picks in the order in which a route lists them.

    If `grouped`, the lines of one bin come together within each spot, and in a bin those of one item.
    """
    steps, shared = np.empty_like(order), np.empty((len(order) // 3, 2), np.int64)
    count = _find_shared_spots(wave.lane, wave.position, wave.first, order, grouped, steps, shared)
    for begin, end in struct.iter_unpack("2q", shared[:count].data):
        run = steps[begin:end].tolist()
        if any(picks[step].location or picks[step].sku for step in run):
            steps[begin:end] = [step for *_, step in sorted([_bin_and_item(picks[step], step) for step in run])]
    return wave.by_rank(steps)


def _bin_and_item(pick: Pick, step: int) -> tuple[str, str, int]:
    return (pick.location or "").strip().casefold(), pick.sku or "", step


@kernel
def _find_shared_spots(
    lane: Ints, position: Floats, first: Ints, order: Ints, grouped: bool, steps: Ints, shared: Ints
) -> int:
    """Write each run of picks at one spot in listed order, and note the runs of three or more."""
    count = 0
    for each in range(len(first) - 1):
        begin, last = first[each], first[each + 1]
        while begin < last:
            here, end = order[begin], begin + 1
            while end < last and grouped & (position[order[end]] == position[here]) & (lane[order[end]] == lane[here]):
                end += 1
            backwards = here > order[end - 1]
            for step in range(begin, end):
                steps[step] = order[begin + end - 1 - step if backwards else step]
            if end - begin > 2:
                shared[count, 0], shared[count, 1] = begin, end
                count += 1
            begin = end
    return count
