"""An order that fits no cart, cut by line into as few parts as will do, and of those into the shortest."""

import math
from collections.abc import Sequence
from itertools import islice

import numpy as np

from ...schemas import Cart, Order
from ...schemas.consistency import check_cart
from ...schemas.errors import invalid_request, quoted
from ...schemas.limits import MAX_PICKS_PER_LIST
from .. import engines
from ..effort import Effort
from ..floors.floor import Floor
from ..jit import Floats, Ints
from ..lines.to_arrays import usual_terminals
from ..model.packing import FULL, filled_in_turn, packings
from ..wave import Wave, bounds_of

LIMITS = ("orders", "lines", "weight", "volume")

_MOST_LINES, _STEPS = 2000, 30_000  # For the search for fewer parts.
_LINES_TO_TRY_ALL, _MOST_WAYS = 8, 130  # With so few lines all ways are tried, up to so many.


def limits_of(cart: Cart) -> Floats:
    check_cart(cart)
    given = np.array([getattr(cart, name) or math.inf for name in LIMITS])
    return np.minimum(given, [math.inf, MAX_PICKS_PER_LIST, math.inf, math.inf])


def loads_of(orders: Sequence[Order]) -> Floats:
    """Return what each order counts for against each of the limits."""
    load = np.array([(1, len(each.picks), each.weight, each.volume) for each in orders], np.float64).reshape(-1, 4)
    if len(bad := np.flatnonzero(~(load >= 0).all(axis=1))):
        raise invalid_request(f"orders[{bad[0]}]", "`weight` and `volume` must be 0 or more")
    if any(pick.weight or pick.volume for each in orders for pick in each.picks):
        sums = [(math.fsum(x.weight for x in each.picks), math.fsum(x.volume for x in each.picks)) for each in orders]
        load[:, 2:] = np.maximum(load[:, 2:], sums)
    return load


def loads_by_line(order: Order) -> Floats:
    """Return each line's count, weight and volume. What the order has beyond them, such as its packing, is shared."""
    loads = np.array([(1, pick.weight, pick.volume) for pick in order.picks], np.float64)
    return loads + np.maximum([0, order.weight, order.volume] - loads.sum(axis=0), 0) / len(loads)


def why_too_large(order: Order, load: Floats, cart: Cart) -> str | None:
    """Explain why an order that fits no cart is rejected; None where it can be split."""
    limits = limits_of(cart)
    over = int((load / limits).argmax())
    cause = f"order {quoted(order.id)} fits no cart: {LIMITS[over]} {load[over]:.10g}, limit {limits[over]:.10g}"
    if not cart.split_orders:
        return cause
    for name, limit in zip(LIMITS[2:], limits[2:].tolist(), strict=True):
        if getattr(order, name) > limit * FULL and not any(getattr(pick, name) for pick in order.picks):
            return f"{cause}; to split it, give its lines their `{name}`"
    is_over = (loads_by_line(order) > limits[1:] * FULL).any(axis=1)
    return (
        f"{cause}; its line {quoted(order.picks[is_over.argmax()].id)} fits none by itself" if is_over.any() else None
    )


def parts_of(floor: Floor, share: Floats, steps: Wave, line_of_step: Ints, effort: Effort) -> Ints:
    """Give each of one order's lines a part. `share` is by line, and `steps` has the order's takes as one list."""
    place = np.zeros(len(share), np.int64)
    place[line_of_step] = np.lexsort((steps.position, steps.lane)).argsort()
    has_time = effort.left() > 0
    ways = _ways_to_split(share, place.argsort(), _STEPS * has_time)
    if len(ways) == 1 or not has_time or not len(line_of_step):
        return ways[0]
    parts = int(ways[0].max()) + 1
    walk = (np.array(ways)[:, line_of_step] + parts * np.arange(len(ways))[:, None]).ravel()
    numbers, walks = np.argsort(walk, kind="stable") % len(line_of_step), parts * len(ways)
    wave = steps.regrouped(numbers, bounds_of(np.bincount(walk, minlength=walks)), *usual_terminals(floor, walks))
    tours = engines.route(floor, wave, "auto", effort.part(effort.seconds / 4, len(numbers)))
    return ways[int(tours.length.reshape(len(ways), parts).sum(axis=1).argmin())]


def _ways_to_split(share: Floats, along: Ints, steps: int) -> list[Ints]:
    """List each line's part, in the ways that were found with the fewest parts."""
    ways = [filled_in_turn(share, along), filled_in_turn(share, along[::-1])]
    fewest = min(int(each.max()) + 1 for each in ways)
    if steps and len(share) <= _LINES_TO_TRY_ALL:
        ways += islice(packings(share, fewest, steps), _MOST_WAYS)
    while steps and len(share) <= _MOST_LINES and fewest > share.sum(axis=0).max() / FULL + 1 - 1e-9:
        if not (fewer := list(islice(packings(share, fewest - 1, steps), _MOST_WAYS))):
            break
        ways, fewest = fewer, min(int(each.max()) + 1 for each in fewer)
    return [each for each in ways if each.max() + 1 == fewest]
