"""The limits on a table's searches.

Limits on work in place of time make the same files and settings give the same saving on every run. Each is what the
search gets through in its default time, or less where a small wave needs less.
"""

import copy
import dataclasses
from collections import Counter
from collections.abc import Mapping, Sequence

from ...schemas import Request
from ...schemas.limits import MAX_TIME_LIMIT
from .job import RoutingJob, work_of

_WORK_A_PAIR_OF_ORDERS, _LEAST_WORK_ON_CARTS, _MOST_WORK_ON_CARTS = 10_000, 100_000, 20_000_000
_WORK_A_PICK_ON_BINS, _MOST_WORK_ON_BINS = 2500, 2_000_000
_WORK_A_PICK_ON_ROUTES, _MOST_WORK_ON_ROUTES = 200, 100_000
_MOST_WORK = 10**9
_ORDERS_THAT_NEED_A_SEARCH = 20  # A wave of fewer is soon solved, and adds only a part of its time to a request's.
_USUAL_SECONDS, _USUAL_PROVING_SECONDS = 2.0, 30.0  # What a request with no `time_limit` is promised.


def is_limited_by_work(request: Request) -> bool:
    return bool(request.work_limit and not request.time_limit)


def set_limits(request: Request, waves: Mapping[str, str], is_repeatable: bool) -> None:
    """Set the limits of a table's request. `waves` gives each order's wave.

    The limits are for each wave, so a request that joins waves gets their sum.
    """
    if is_repeatable and not (request.time_limit or request.work_limit):
        request.work_limit = _work_for_a_wave(request, waves)
    if not (request.cart or request.pickers):
        return
    sizes = Counter(waves.get(each.id) for each in work_of(request))
    searches = sum(min(size / _ORDERS_THAT_NEED_A_SEARCH, 1) ** 2 for size in sizes.values())
    if searches <= 1:
        return
    if request.work_limit:
        request.work_limit = min(round(searches * request.work_limit), _MOST_WORK)
    # With no limit, pick lists have longer for their proofs than a few waves' searches come to.
    needs_a_limit = request.cart or searches * _USUAL_SECONDS > _USUAL_PROVING_SECONDS
    if request.time_limit or (needs_a_limit and not request.work_limit):
        request.time_limit = min(searches * (request.time_limit or _USUAL_SECONDS), MAX_TIME_LIMIT)


def made_repeatable(job: RoutingJob, usual_times: Sequence[float | None]) -> RoutingJob:
    """Copy a job that was read to follow the clock, with its searches limited by work.

    `usual_times` are the requests' time limits as they were read. One that was given a limit since then keeps it.
    """
    if job.lines is None or job.settings.time_limit:
        return job
    requests = [copy.copy(request) for request in job.requests]
    for request, usual in zip(requests, usual_times, strict=True):
        if request.time_limit == usual and not request.work_limit:
            request.time_limit = None
            set_limits(request, job.lines.waves, is_repeatable=True)
    return dataclasses.replace(job, items=[*requests])


def _work_for_a_wave(request: Request, waves: Mapping[str, str]) -> int:
    """Return the `work_limit` that suits the request's largest wave."""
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
