"""The same picks, walked in other ways."""

import math
from collections.abc import Sequence

from msgspec.structs import replace

from ...schemas import PickList, Request, Result, Route
from ...schemas.errors import quoted
from ..jobs.job import Job, Walk
from ..terminal import note

_RULES = {
    "as_listed": "As listed",
    "s_shape": "S-shape",
    "return": "Return",
    "midpoint": "Midpoint",
    "largest_gap": "Largest gap",
}


def _as_lists(job: Job, request: Request, lists: list[PickList], algorithm: str, include_path: bool = False) -> Result:
    changes = {"orders": None, "cart": None, "algorithm": algorithm, "include_path": include_path}
    return job.solve(request, pick_lists=lists, **changes)


def retraced(job: Job, request: Request, walks: Sequence[Walk], as_listed: bool) -> list[Route]:
    """The routes with their paths, in their own order or as listed; none where that cannot be walked."""
    lists = []
    for walk in walks:
        steps = walk.as_listed if as_listed else range(len(walk.picks))
        lists.append(replace(walk.pick_list, picks=[replace(walk.picks[step], id=str(step)) for step in steps]))
    return _as_lists(job, request, lists, "as_listed", include_path=True).routes


def forget_changed_layouts(job: Job, results: Sequence[Result]) -> None:
    """A result may be older than the layout that is registered now, and must then not be compared or drawn on it."""
    for request, result in job.answered(results):
        if isinstance(request.layout, str) and request.layout in job.registered:
            again = retraced(job, request, list(job.walks(request, result)), as_listed=False)
            if not math.isclose(sum(route.distance for route in again), result.distance, abs_tol=1e-6):
                del job.registered[request.layout]
                note(f"Layout {quoted(request.layout)} has changed since, so there is no comparison and no map.")


def unbatched(job: Job, request: Request, result: Result, algorithm: str) -> Result:
    """Each pick list, or each order that got onto a cart, on a walk of its own."""
    batched = {order for route in result.routes for order in route.orders or ()}
    orders = [PickList(order.id, order.picks) for order in request.orders or () if order.id in batched]
    return _as_lists(job, request, request.pick_lists or orders, algorithm)


def totals(job: Job, results: Sequence[Result]) -> list[tuple[str, float]]:
    """The whole distance by each way that fits the floor: today's first, and the results' own last."""
    answered, rows = list(job.answered(results)), []
    batched = any(result.batching for result in results)
    for algorithm, label in ({"auto": "One order at a time"} if batched else _RULES).items():
        others = [unbatched(job, request, result, algorithm) for request, result in answered]
        if not any(other.error for other in others):
            rows.append((label, sum(other.distance for other in others)))
    if batched:
        in_turn = (each.batching.arrival_order_distance if each.batching else each.distance for each in results)
        rows.append(("Carts in arrival order", sum(in_turn)))
    return [*rows, ("pickroute", sum(result.distance for result in results))]
