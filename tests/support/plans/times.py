"""When a route begins and ends, and who overtakes whom. Times may be numbers, or arrays with one for each plan."""

import math

import numpy as np

from support.plans.stock import is_rush

# Results are rounded to a millionth, so times that are closer than this are the same.
SAME_TIME = 1e-5


def released_at(orders):
    return max((order.get("released_at", -math.inf) for order in orders), default=-math.inf)


def walk(picker, ready, duration):
    """When a route begins and ends, if the picker and its orders are ready at that time."""
    begins = ready
    for start, end in _breaks(picker):
        begins = np.where((start - SAME_TIME <= begins) & (begins < end), end, begins)
    ends = begins + duration
    for start, end in _breaks(picker):
        ends = ends + (end - start) * ((begins < start) & (start + SAME_TIME < ends))
    return begins, ends


def is_in_shift(picker, ends):
    return ends <= picker.get("until", math.inf) + SAME_TIME


def _breaks(picker):
    """The breaks in order, each less what the earlier ones cover."""
    covered = -math.inf
    for start, end in sorted(picker.get("breaks", ())):
        if end > max(start, covered):
            yield max(start, covered), end
            covered = end


def overtakings(now, carts, begins):
    """How often a rush cart that could go sees a normal cart begin, or waits for a normal order of its own.

    `begins` has an entry for each cart, which is infinite where the cart is unassigned.
    """
    normal = [time for cart, time in zip(carts, begins, strict=True) if not any(map(is_rush, cart))]
    count = 0
    for cart, own in zip(carts, begins, strict=True):
        if any(map(is_rush, cart)):
            ready = max(now, released_at(filter(is_rush, cart)))
            count += sum((ready - SAME_TIME <= time) & (time < own - SAME_TIME) for time in normal)
            count += released_at(cart) > ready
    return count
