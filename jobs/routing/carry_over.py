"""What passes from one of a job's requests to the next: pickers who are still out, and the carts' numbers."""

import math
from collections.abc import Iterator
from itertools import pairwise

from msgspec.structs import replace

from ...files.notes import InputError
from ...schemas import Request, Result
from ..runners import Runner
from .job import RoutingJob

_TOLERANCE = 1e-5  # Seconds.


def carried_on(job: RoutingJob, results: Iterator[Result], runner: Runner) -> Iterator[Result]:
    """Adjust results that were solved in parallel, as if each request had known the ones before it."""
    back_at: dict[str, float] = {}
    number = job.settings.first_cart
    for item, result in zip(job.items, results, strict=True):
        if job.lines and isinstance(item, Request) and item.pickers:
            if any(_is_still_out(back_at, route.picker, route.begins_at) for route in result.routes):
                # To put the routes off would carry them over breaks and past the ends of shifts.
                item.pickers = [
                    replace(each, available_at=max(each.available_at, back_at.get(each.id, -math.inf)))
                    for each in item.pickers
                ]
                result = runner.solve(item, job.layout)
            for route in result.routes:
                if route.picker is not None and route.ends_at is not None:
                    back_at[route.picker] = max(route.ends_at, back_at.get(route.picker, -math.inf))
        if number is not None and result.batching:
            for route in result.routes:
                route.id, number = f"cart-{number}", number + 1
        yield result


def _is_still_out(back_at: dict[str, float], picker: str | None, begins_at: float | None) -> bool:
    return picker in back_at and begins_at is not None and begins_at < back_at[picker] - _TOLERANCE


def make_independent(job: RoutingJob) -> None:
    """Make no request depend on another's result, for results that are fetched later, one by one."""
    if job.settings.first_cart is not None and len(job.requests) > 1:
        raise InputError("the numbers can run on over several requests only", "with {wait}", setting="first_cart")
    is_cut = False
    for request, following in pairwise(job.requests if job.lines else ()):
        if not (request.pickers and following.pickers):
            continue
        free = {then.id: then.available_at for then in following.pickers}  # Each day may have its own crew.
        if any(own.available_at >= free.get(own.id, math.inf) for own in request.pickers):
            raise InputError("one crew works several of this file's requests in turn.", "Give {wait}, to plan them so")
        pickers = [
            replace(own, until=free[own.id]) if free.get(own.id, math.inf) < (own.until or math.inf) else own
            for own in request.pickers
        ]
        if pickers != request.pickers:
            request.id, request.pickers, is_cut = f"{request.id}-day", pickers, True  # Another request, so another id.
    if is_cut:
        text = "A day's routes must end by the next day's start, or are unassigned."
        job.notes.warn("days_cut", text, "With {wait} they may run over.")
