"""An order that fits no cart, cut by line into as few parts as will do, and of those into the shortest."""

import math
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from ...schemas import Order
from ...schemas.errors import invalid_request, quoted
from .. import engines
from ..effort import Effort
from ..floors.floor import Floor
from ..jit import Floats, Ints
from ..lines.to_arrays import Lines, usual_terminals
from ..wave import bounds_of
from . import tuning
from .problem import FULL, filled_in_turn

LIMITS = ("orders", "lines", "weight", "volume")


class Part(NamedTuple):
    arrival: int  # Its order's index.
    order: Order
    numbers: Ints  # Of its picks, among the lines.


def demand_of(orders: Sequence[Order]) -> Floats:
    """By order and limit."""
    demand = np.array([(1, len(each.picks), each.weight, each.volume) for each in orders], np.float64).reshape(-1, 4)
    if len(bad := np.flatnonzero(~(demand >= 0).all(axis=1))):
        raise invalid_request(f"orders[{bad[0]}]", "`weight` and `volume` must be 0 or more")
    if any(pick.weight or pick.volume for each in orders for pick in each.picks):
        sums = [(math.fsum(x.weight for x in each.picks), math.fsum(x.volume for x in each.picks)) for each in orders]
        demand[:, 2:] = np.maximum(demand[:, 2:], sums)
    return demand


def _amounts_by_line(order: Order) -> Floats:
    """What the order has beyond its lines' own, such as its packing, is shared among them."""
    amounts = np.array([(1, pick.weight, pick.volume) for pick in order.picks], np.float64)
    return amounts + np.maximum([0, order.weight, order.volume] - amounts.sum(axis=0), 0) / len(amounts)


def why_it_cannot_be_split(order: Order, limits: Floats) -> str | None:
    for name, limit in zip(LIMITS[2:], limits[2:].tolist(), strict=True):
        if getattr(order, name) > limit * FULL and not any(getattr(pick, name) for pick in order.picks):
            return f"to split it, give its lines their `{name}`"
    is_over = (_amounts_by_line(order) > limits[1:] * FULL).any(axis=1)
    return f"its line {quoted(order.picks[is_over.argmax()].id)} fits none by itself" if is_over.any() else None


def split(
    floor: Floor, orders: Sequence[Order], large: list[int], lines: Lines, limits: Floats, effort: Effort
) -> list[Part]:
    parts, began = [], effort.spent
    for index in large:
        order, (begin, end) = orders[index], lines.wave.first[index : index + 2].tolist()
        number = {pick.id: at for at, pick in enumerate(order.picks)}
        line_of = np.array([number[name] for name in lines.ids[begin:end]])  # A line from stock may be several picks.
        amounts, place = _amounts_by_line(order), np.empty(len(order.picks), np.int64)
        place[line_of] = np.lexsort((lines.wave.position[begin:end], lines.wave.lane[begin:end])).argsort()
        has_time = effort.spent - began < tuning.SPLITTING_SHARE * effort.seconds
        ways = _ways_to_split(amounts / limits[1:], place.argsort(), tuning.SPLITTING_STEPS * has_time)
        part_of = (
            ways[0]
            if len(ways) == 1 or not has_time
            else _shortest(floor, lines, begin, np.array(ways)[:, line_of], ways, effort)
        )
        by_part, numbers = np.argsort(part_of, kind="stable"), begin + np.argsort(part_of[line_of], kind="stable")
        cuts, own_cuts = np.bincount(part_of).cumsum()[:-1], np.bincount(part_of[line_of]).cumsum()[:-1]
        for own, own_numbers in zip(np.split(by_part, cuts), np.split(numbers, own_cuts), strict=True):
            _, weight, volume = amounts[own].sum(axis=0).tolist()
            part = replace(order, picks=[order.picks[at] for at in own.tolist()], weight=weight, volume=volume)
            parts.append(Part(index, part, own_numbers))
        effort.give_way()
    return parts


def _ways_to_split(share: Floats, along: Ints, steps: int) -> list[Ints]:
    """Each line's part, in the ways that were found with the fewest parts."""
    ways = [filled_in_turn(share, along), filled_in_turn(share, along[::-1].copy())]
    fewest = min(int(each.max()) + 1 for each in ways)
    if not steps or len(share) > tuning.SPLITTING_LINES:
        return [each for each in ways if each.max() + 1 == fewest]
    if len(share) <= tuning.SPLITTING_EVERY_WAY:
        ways += islice(_packings(share, fewest, steps), tuning.SPLITTING_WAYS)
    while fewest > share.sum(axis=0).max() / FULL + 1 - 1e-9 and (
        fewer := list(islice(_packings(share, fewest - 1, steps), tuning.SPLITTING_WAYS))
    ):
        ways, fewest = fewer, min(int(each.max()) + 1 for each in fewer)
    return [each for each in ways if each.max() + 1 == fewest]


def _packings(share: Floats, parts: int, steps: int) -> Iterator[Ints]:
    """Into at most so many parts, by a search that takes the largest lines first and gives up after so many steps."""
    order = np.argsort(-share.max(axis=1), kind="stable")
    sizes, loads, chosen, part = share[order].tolist(), [[0.0] * 3 for _ in range(parts)], list[int](), 0
    for _ in range(steps):
        if len(chosen) == len(sizes):
            yield np.array(chosen)[order.argsort()]
        # Of the parts that are still empty, only the first is tried.
        if len(chosen) < len(sizes) and part < parts and (part == 0 or loads[part - 1][0] > 1e-12):
            load = [held + more for held, more in zip(loads[part], sizes[len(chosen)], strict=True)]
            if max(load) <= FULL:
                loads[part], chosen, part = load, [*chosen, part], -1
        elif chosen:
            part = chosen.pop()
            loads[part] = [held - less for held, less in zip(loads[part], sizes[len(chosen)], strict=True)]
        else:
            return
        part += 1


def _shortest(floor: Floor, lines: Lines, begin: int, by_pick: Ints, ways: list[Ints], effort: Effort) -> Ints:
    parts = int(by_pick.max()) + 1
    walk = (by_pick + parts * np.arange(len(ways))[:, None]).ravel()
    numbers = begin + np.argsort(walk, kind="stable") % by_pick.shape[1]
    wave = lines.wave.regrouped(numbers, bounds_of(np.bincount(walk)), *usual_terminals(floor, parts * len(ways)))
    tours = engines.route(floor, wave, "auto", effort.part(tuning.SPLITTING_SHARE * effort.seconds / 4, len(numbers)))
    return ways[int(tours.length.reshape(len(ways), parts).sum(axis=1).argmin())]
