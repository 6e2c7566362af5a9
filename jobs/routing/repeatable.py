"""Limits on work in place of time, so that the same files and settings give the same saving on every run.

Each is what the search gets through in its default time, or less where a small wave needs less.
"""

from collections import Counter
from collections.abc import Mapping

from ...schemas import Request

_WORK_A_PAIR_OF_ORDERS, _LEAST_WORK_ON_CARTS, _MOST_WORK_ON_CARTS = 10_000, 100_000, 20_000_000
_WORK_A_PICK_ON_BINS, _MOST_WORK_ON_BINS = 2500, 2_000_000
_WORK_A_PICK_ON_ROUTES, _MOST_WORK_ON_ROUTES = 200, 100_000


def is_limited_by_work(request: Request) -> bool:
    return bool(request.work_limit and not request.time_limit)


def work_for_a_wave(request: Request, waves: Mapping[str, str]) -> int:
    """Return the `work_limit` that suits the request's largest wave. `waves` gives each order's."""
    if request.orders:
        orders = max(Counter(waves.get(order.id) for order in request.orders).values())
        return min(max(_WORK_A_PAIR_OF_ORDERS * orders**2, _LEAST_WORK_ON_CARTS), _MOST_WORK_ON_CARTS)
    lists = request.pick_lists or []
    # Only with pickers does each wave of pick lists get a limit of its own.
    sizes = Counter(waves.get(each.id) if request.pickers else None for each in lists for _ in each.picks)
    picks = max(sizes.values(), default=1)
    if request.stock and len({held.sku for held in request.stock}) < len(request.stock):
        return min(_WORK_A_PICK_ON_BINS * picks, _MOST_WORK_ON_BINS)
    return work_for_routes(picks)


def work_for_routes(picks: int) -> int:
    """Return the `work_limit` for routing alone, whose rounds take far longer than those of a search for carts."""
    return min(_WORK_A_PICK_ON_ROUTES * max(picks, 1), _MOST_WORK_ON_ROUTES)
