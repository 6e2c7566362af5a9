"""About how long a request will take, from its message alone.

The estimate decides what is tried in a search's pauses, and how many workers a backlog calls for. The rates are rough
fits to the solver on one core; `benchmarks.service` compares them with the truth.
"""

from collections import Counter
from typing import NamedTuple

from ...schemas import Layout, Request
from ...schemas.limits import MAX_TIME_LIMIT

_DEFAULT_SECONDS, _DEFAULT_PROVING_SECONDS = 2.0, 30.0  # As in solver/effort.py, which a client must not load.
_SECONDS_A_BYTE = 2e-8
_FEW = 14  # So many picks of a list, or orders, are proven at once.
_FEW_WITH_DUE_TIMES = 7
_SECONDS_A_PICK_SEARCHED, _SECONDS_A_PAIR_OF_ORDERS = 1.2e-3, 6e-4  # In the default time; a longer limit buys more.
_SECONDS_A_PAIR_OF_RANKED_PICKS, _MOST_SECONDS_A_RANKED_PICK = 8e-7, 1.5e-4
_SECONDS_A_CONTESTED_PICK, _SECONDS_A_LIST_TO_PROVE_BINS = 5e-3, 0.03
_SECONDS_A_PAIR_OF_BINS = 1e-3  # For slotting.
_SECONDS_A_LIST_TO_SCHEDULE, _SCHEDULING_SHARE = 4e-3, 0.4
_SECONDS_A_ROUND_OF_CARTS, _SECONDS_A_ROUND_OF_BINS, _SECONDS_A_ROUND_OF_ROUTING = 1e-7, 4e-7, 2e-5


class _FloorRates(NamedTuple):
    """Seconds for one pick on a kind of floor."""

    to_route: float
    to_choose_a_bin: float
    needs_search: bool = False


_FLOORS = _FloorRates(1e-6, 4e-4), _FloorRates(2.5e-5, 2e-2), _FloorRates(5e-5, 5e-3, needs_search=True)


class _Features(NamedTuple):
    """The parts of a request that cost time."""

    sizes: list[int]  # The picks of each list or order.
    ranked_sizes: list[int]
    picks_with_a_choice: int  # Picks that more than one bin could serve.
    contested_picks: int  # Those of them that may have to share a bin too small for all.


def kind_of_floor(layout: Layout) -> int:
    """Classify a floor by how hard it is to route.

    Returns 0 where routes are proven at once, 1 where proofs take milliseconds, and 2 where routes are searched.
    """
    blocks = len(layout.cross_aisles) - 1
    if blocks > 1 and any(aisle.one_way for aisle in layout.aisles):
        blocks += 2
    return 2 if layout.passages or blocks > 5 else int(blocks > 3)


def seconds_by_floor(request: Request, message_bytes: int) -> list[float]:
    """Estimate a request's seconds on its own layout; or, if the layout is only named, on each kind of floor."""
    floors = _FLOORS if isinstance(request.layout, str) else [_FLOORS[kind_of_floor(request.layout)]]
    features, estimate = _features_of(request), _seconds_for_orders if request.orders else _seconds_for_lists
    seconds = [estimate(request, features, floor) for floor in floors]
    if request.slotting and request.slotting.moves:
        search = _SECONDS_A_PAIR_OF_BINS * len(request.slotting.bins) ** 2
        seconds = [max(each, _searching(request, search, _SECONDS_A_ROUND_OF_BINS)) for each in seconds]
    return [_SECONDS_A_BYTE * message_bytes + each for each in seconds]


def seconds_unread(message_bytes: int, time_limit: float | None) -> float:
    """Estimate a message that is too large to read. Give the limit only if it holds orders, which use all of it."""
    return _SECONDS_A_BYTE * message_bytes + (time_limit or _DEFAULT_SECONDS)


def _features_of(request: Request) -> _Features:
    listed = request.orders or request.pick_lists or []
    sizes = [len(each.picks) for each in listed]
    ranked = [len(each.picks) for each in listed if len({pick.rank for pick in each.picks}) > 1]
    if not request.stock:
        return _Features(sizes, ranked, 0, 0)
    bins: dict[str | None, list[float]] = {}
    for stock in request.stock:
        bins.setdefault(stock.sku, []).append(stock.quantity)
    lines: Counter[str | None] = Counter()
    demand: dict[str | None, float] = {}
    for pick in (pick for each in listed for pick in each.picks):
        if not (pick.aisle or pick.location) and len(bins.get(pick.sku, ())) > 1:
            lines[pick.sku] += 1
            demand[pick.sku] = demand.get(pick.sku, 0) + (pick.quantity or 1)
    contested = sum(count for sku, count in lines.items() if count > 1 and demand[sku] > min(bins[sku]))
    return _Features(sizes, ranked, lines.total(), contested)


def _searching(request: Request, default_seconds: float, seconds_a_round: float) -> float:
    """Estimate a search that would end by itself after `default_seconds`, if the request named no limit."""
    if not default_seconds:
        return 0
    if request.work_limit:
        return min(seconds_a_round * request.work_limit, request.time_limit or MAX_TIME_LIMIT)
    limit = request.time_limit or _DEFAULT_SECONDS
    return min(default_seconds * max(limit / _DEFAULT_SECONDS, 1), limit)


def _seconds_for_lists(request: Request, features: _Features, floor: _FloorRates) -> float:
    seconds = floor.to_route * sum(features.sizes)
    for size in features.ranked_sizes:
        seconds += size * min(_SECONDS_A_PAIR_OF_RANKED_PICKS * size, _MOST_SECONDS_A_RANKED_PICK)
    if request.algorithm == "network" or (floor.needs_search and request.algorithm == "auto"):
        picks = sum([size for size in features.sizes if size > _FEW])
        seconds += _searching(request, _SECONDS_A_PICK_SEARCHED * picks, _SECONDS_A_ROUND_OF_ROUTING)
    if features.picks_with_a_choice:
        most = request.time_limit or max(_DEFAULT_SECONDS, _SECONDS_A_LIST_TO_PROVE_BINS * len(features.sizes))
        seconds += min(floor.to_choose_a_bin * features.picks_with_a_choice, most)
        seconds += _searching(request, _SECONDS_A_CONTESTED_PICK * features.contested_picks, _SECONDS_A_ROUND_OF_BINS)
    if request.pickers and len(features.sizes) > _FEW_WITH_DUE_TIMES:
        scheduling = _SECONDS_A_LIST_TO_SCHEDULE * len(features.sizes) / _SCHEDULING_SHARE
        seconds += _SCHEDULING_SHARE * _searching(request, scheduling, _SECONDS_A_ROUND_OF_CARTS)
    return min(seconds, request.time_limit or (MAX_TIME_LIMIT if request.work_limit else _DEFAULT_PROVING_SECONDS))


def _seconds_for_orders(request: Request, features: _Features, floor: _FloorRates) -> float:
    orders = request.orders or []
    search = _SECONDS_A_PAIR_OF_ORDERS * len(orders) ** 2 if len(orders) > _FEW else 0
    if len(orders) > _FEW_WITH_DUE_TIMES:
        if any(each.due is not None or each.released_at is not None for each in orders):
            search = _DEFAULT_SECONDS
        search += _SECONDS_A_CONTESTED_PICK * features.picks_with_a_choice
    a_round = _SECONDS_A_ROUND_OF_BINS if features.picks_with_a_choice else _SECONDS_A_ROUND_OF_CARTS
    # Without a search, every cart that could be formed is priced.
    pricing = 0 if search else floor.to_route * sum(features.sizes) * min(2 ** len(orders), 100)
    pricing += 0 if search else floor.to_choose_a_bin * features.picks_with_a_choice
    return _searching(request, search, a_round) + min(pricing, request.time_limit or _DEFAULT_SECONDS)
