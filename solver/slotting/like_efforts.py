"""Limits for solves whose distances are set against each other.

A solve that the clock may cut short is as good as the machine was idle, and the difference between two such solves
would pass for a saving. So they are limited by work alone, and a time limit only tells how much work that is.
"""

from ...schemas import Request
from ..effort import Effort

# About half of what a small machine does. A round of the search for carts is far quicker than one for routes.
_WORK_A_SECOND_ON_CARTS, _WORK_A_SECOND_ON_LISTS = 5_000_000, 25_000


def work_within(request: Request, seconds: float | None, share: float) -> int:
    """Return the work for a share of the request's `work_limit` and of these seconds. One of the two is given."""
    work_a_second = _WORK_A_SECOND_ON_CARTS if request.cart else _WORK_A_SECOND_ON_LISTS
    return 1 + int(share * min(filter(None, [request.work_limit, seconds and seconds * work_a_second])))


def without_the_clock(request: Request, effort: Effort, share: float) -> Effort:
    """Return limits for a share of the request's effort, which are the same whenever they are asked for."""
    work = work_within(request, effort.seconds if effort.by_the_clock else None, share)
    return effort.by_work_alone(request, work, share)
