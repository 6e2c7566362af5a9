"""The same routes, walked in other ways."""

from collections.abc import Sequence

from msgspec.structs import replace

from ..schemas import Request, Result
from .job import Job

_RULES = {
    "as_listed": "As listed",
    "s_shape": "S-shape",
    "return": "Return",
    "midpoint": "Midpoint",
    "largest_gap": "Largest gap",
}


def walked_by(rule: str, job: Job, request: Request, result: Result, include_path: bool = False) -> Result:
    """What a rule of thumb makes of a result's routes. It has no routes where that cannot be told here."""
    return job.solve(request, algorithm=rule, include_path=include_path)


def with_paths(job: Job, request: Request, result: Result) -> Result:
    """A result's own routes, with their paths, wherever they were solved."""
    walked = zip(request.pick_lists or (), job.picks_of_routes(request, result), strict=True)
    lists = [replace(pick_list, picks=picks) for pick_list, (_, picks) in walked]
    return job.solve(request, pick_lists=lists, algorithm="as_listed", include_path=True)


def totals(job: Job, results: Sequence[Result]) -> list[tuple[str, float]]:
    """The whole distance by each way that fits the floor: today's first, and the results' own last."""
    answered = list(job.answered(results))
    rows = []
    for rule, label in _RULES.items():
        others = [walked_by(rule, job, request, result) for request, result in answered]
        if not any(other.error for other in others):
            rows.append((label, sum(other.distance for other in others)))
    return [*rows, ("pickroute", sum(result.distance for result in results))]
