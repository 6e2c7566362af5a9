"""The counters and histograms of a pool process, as cells of shared memory.

prometheus-client's multiprocess mode takes longer to observe a route than the solver takes to find it, and
leaves files behind for each process. Every label here has a fixed set of values, so fixed cells will do.
"""

from bisect import bisect_left
from collections import Counter as Tally
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import Any, get_args

from ...schemas import Result
from ...schemas.request import Algorithm

_ALGORITHMS = (*(name for name in get_args(Algorithm) if name != "auto"), "mixed", "none")
_SECONDS = [float(f"{digit}e{power}") for power in range(-5, 3) for digit in (1, 2.5, 5)]
_STAGES = [0, 1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 75, 100, 200, 500, 1000, 2000, 10_000]

Cells = Any  # A memoryview of doubles in a pool process, and their sums in the parent.


class Family:
    """One metric. Each label value has one cell, or for a histogram one for each bucket, +Inf and the sum."""

    def __init__(
        self,
        name: str,
        help: str,
        label: str = "",
        values: Sequence[str] = ("",),
        buckets: Sequence[float] = (),
    ) -> None:
        self.name, self.help, self.label, self.buckets = f"pickroute_{name}", help, label, buckets
        width = len(buckets) + 2 if buckets else 1
        begin = ALL[-1].end if ALL else 0
        self.end: int = begin + width * len(values)
        self.at = dict(zip(values, range(begin, self.end, width), strict=True))
        ALL.append(self)

    def add(self, cells: Cells, value: str = "", amount: float = 1) -> None:
        cells[self.at[value]] += amount

    def observe(self, cells: Cells, seen: float, value: str = "", times: int = 1) -> None:
        at = self.at[value]
        cells[at + bisect_left(self.buckets, seen)] += times
        cells[at + len(self.buckets) + 1] += seen * times

    def cumulative(self, cells: Cells, value: str) -> tuple[Iterator[float], float]:
        """Return a histogram's cumulative bucket counts, and its sum."""
        at, total = self.at[value], self.at[value] + len(self.buckets) + 1
        return accumulate(cells[at:total]), cells[total]


ALL: list[Family] = []
SOLVE = Family("solve_seconds", "Time to solve a request.", "algorithm", _ALGORITHMS, _SECONDS)
STAGES = Family("solve_stages", "Stages run for a route.", "algorithm", _ALGORITHMS, _STAGES)
QUEUE = Family("queue_seconds", "Time from acceptance to the start of solving.", buckets=[*_SECONDS[6:], 3600])
REQUESTS = Family("requests", "Requests answered.", "outcome", ("ok", "partial", "error"))
ROUTES = Family("routes", "Routes found.")
PICKS = Family("picks", "Picks answered.", "outcome", ("routed", "rejected"))
LATE = Family("late_orders", "Orders and pick lists that are planned to end after they are due.")
UNASSIGNED = Family("unassigned_orders", "Orders and pick lists that fit no picker's shift.")
CACHE_HITS = Family("layout_cache_hits", "Look-ups that found the layout prepared.")
CACHE_MISSES = Family("layout_cache_misses", "Look-ups that had to prepare the layout.")
CELLS = ALL[-1].end


def count_result(cells: Cells, result: Result, solving: float, waiting: float) -> tuple[str, int]:
    """Count one published result. Return its algorithm and its number of picks, for the log."""
    tally = Tally([(route.algorithm, route.stages) for route in result.routes])
    for (algorithm, stages), routes in tally.items():
        STAGES.observe(cells, stages, algorithm, routes)
    algorithms = {algorithm for algorithm, _ in tally} or {"none"}
    algorithm = algorithms.pop() if len(algorithms) == 1 else "mixed"
    picks = sum([len(route.sequence) for route in result.routes])
    SOLVE.observe(cells, solving, algorithm)
    QUEUE.observe(cells, waiting)
    REQUESTS.add(cells, result.status)
    ROUTES.add(cells, amount=len(result.routes))
    PICKS.add(cells, "routed", picks)
    PICKS.add(cells, "rejected", len(result.rejected))
    LATE.add(cells, amount=len(result.late or ()))
    UNASSIGNED.add(cells, amount=len(result.unassigned))
    return algorithm, picks


def count_solved(cells: Cells) -> int:
    """Return how many requests have been answered with routes."""
    return int(cells[REQUESTS.at["ok"]] + cells[REQUESTS.at["partial"]])
