"""An order in which to take a zone's junctions, such that few of them wait for a neighbour at any time."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .states import phase_of

NO_STRETCH = -1
_MOST_GREEDY_JUNCTIONS, _GREEDY_STARTS = 1500, 12

Ways = dict[int, list[tuple[int, int]]]  # By junction: each stretch at it, and the junction at its other end.
XY = list[list[float]]


class Step(NamedTuple):
    phase: int
    stretch: int
    near: int  # The junctions.
    far: int


class Sweep(NamedTuple):
    slots: int
    steps: list[Step]


def narrowest_sweep(ways: Ways, xy: XY, most_slots: int) -> Sweep | None:
    """The sweep with the fewest slots, of a few that are tried; None if all need too many.

    They go straight across the floor, which suits parallel aisles, or greedily from several starts.
    """
    best = None
    for order in _orders(ways, xy, most_slots):
        best = _sweep(ways, order, best.slots - 1 if best else most_slots) or best
        if best and best.slots <= 2:
            break
    return best


def _orders(ways: Ways, xy: XY, most_slots: int) -> Iterator[Iterable[int]]:
    junctions = list(ways)
    directions = Counter(
        round(math.atan2(xy[far][1] - xy[near][1], xy[far][0] - xy[near][0]) % (math.pi / 2), 5)
        for near in junctions[:200]
        for _, far in ways[near]
    )
    angle = directions.most_common(1)[0][0]
    cos, sin = math.cos(angle), math.sin(angle)
    turned = {j: (round(xy[j][0] * cos + xy[j][1] * sin, 2), round(xy[j][1] * cos - xy[j][0] * sin, 2)) for j in ways}
    across = sorted(junctions, key=turned.__getitem__)
    yield across
    yield sorted(junctions, key=lambda each: turned[each][::-1])
    starts = across[:: len(across) // _GREEDY_STARTS + 1] if len(across) <= _MOST_GREEDY_JUNCTIONS else across[:1]
    for start in [*starts, across[-1]]:
        yield _greedy(ways, start)


def _greedy(ways: Ways, start: int) -> Iterator[int]:
    """Order the junctions so that each leaves the fewest waiting.

    Of equals, the best connected goes first, and then the longest known.
    """
    left, known = {start: len(ways[start])}, {start: None}

    def growth(junction: int) -> tuple[int, int]:
        taken = [other for _, other in ways[junction] if other in left and other not in known]
        retired = sum(left[other] == taken.count(other) for other in set(taken))
        return (len(taken) < len(ways[junction])) - retired, -len(taken)

    while known:
        junction = min(known, key=growth)
        del known[junction]
        left[junction] = len(ways[junction])
        for _, other in ways[junction]:
            if other in left and other not in known:
                left[other] -= 1
                left[junction] -= 1
            else:
                known.setdefault(other)
        yield junction


def _sweep(ways: Ways, order: Iterable[int], most_slots: int) -> Sweep | None:
    """The steps that take the junctions in this order; None as soon as they need more than `most_slots`."""
    slot: dict[int, int] = {}
    left: dict[int, int] = {}  # By waiting junction: its stretches still to come.
    steps, slots = [], 0
    for junction in order:
        back = [(stretch, other) for stretch, other in ways[junction] if other in slot]
        left[junction] = len(ways[junction]) - len(back)
        slot_giver = next(((stretch, other) for stretch, other in back if left[other] == 1), None)
        if slot_giver:  # It takes the slot of a junction that has waited only for it.
            back.remove(slot_giver)
            slot[junction] = slot.pop(slot_giver[1])
            steps.append(Step(phase_of(slot[junction], slot[junction]), *slot_giver, junction))
        else:
            slot[junction] = min(set(range(len(slot) + 1)) - set(slot.values()))
        slots = max(slots, slot[junction] + 1)
        if slots > most_slots:
            return None
        for stretch, other in back:
            near, far = sorted((junction, other), key=slot.__getitem__)
            steps.append(Step(phase_of(slot[near], slot[far]), stretch, near, far))
            left[other] -= 1
        for done in [each for each in slot if not left[each]]:
            steps.append(Step(phase_of(slot[done], slot.pop(done)), NO_STRETCH, done, done))
    return Sweep(slots, steps)
