"""Trips measured in one way: in today's orders, on the shortest routes, or by a rule of thumb."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ...files.times.moments import HOUR
from ...schemas import PickList, Request, Result
from ...schemas.request import Algorithm
from ..routing.job import RoutingJob
from ..routing.limits import work_for_routes
from ..routing.retracing import as_lists, walked, walked_both_ways
from ..runners import Runner
from ..walks import AS_LISTED, IN_BIN_ORDER
from .trips import Grouping
from .usual_bins import at_usual_bins

_RULES: dict[str, Algorithm] = {
    "S-shape": "s_shape",
    "return": "return",
    "midpoint": "midpoint",
    "largest gap": "largest_gap",
}

Tried = Sequence[tuple[Request, Result]]  # One grouping's trips, routed for each choice of bins.


class Measured(NamedTuple):
    """One way of picking all the lines."""

    name: str
    by_wave: dict[str, float]  # The distance.
    hours: float  # Where there is a pace.
    walks: Sequence[tuple[Request, Result]]

    @property
    def distance(self) -> float:
        return math.fsum(self.by_wave.values())


class Picking:
    """All the lines on one set of trips, on a job's floor. Each method gives only the ways that the floor allows."""

    def __init__(self, job: RoutingJob, name: str, groupings: Sequence[Grouping]) -> None:
        self.job, self.name, self.groupings = job, name, groupings
        # For each grouping: its request, and its trips for each way to choose the bins.
        self._choices = [
            (request, at_usual_bins(job, request, lists) if request.stock else [lists])
            for request, lists, _ in groupings
        ]

    def as_today(self) -> list[Measured]:
        """Walk the trips in bin order and as listed. The shorter comes first."""
        walks = [[(each, walked_both_ways(self.job, each)) for each in own] for own in self._requests("as_listed")]
        ways = []
        for way in (IN_BIN_ORDER, AS_LISTED):
            tried = [[(request, results[way]) for request, results in own if way in results] for own in walks]
            ways += self._added_up(f"walked {way}", tried)
        return sorted(ways, key=lambda each: round(each.distance, 6))

    def by_rules(self) -> list[Measured]:
        ways = []
        for rule, algorithm in _RULES.items():
            ways += self._added_up(rule, [[(x, walked(self.job, x)) for x in own] for own in self._requests(algorithm)])
        return ways

    def best_routed(self, runner: Runner) -> list[Measured]:
        runner.begin(f"Comparing with {self.name}")
        requests = [[to_search(request, lists) for lists in own] for request, own in self._choices]
        results = iter(searched(self.job, [each for own in requests for each in own], runner))
        return self._added_up("best routed", [[(each, next(results)) for each in own] for own in requests])

    def _requests(self, algorithm: Algorithm) -> list[list[Request]]:
        return [[as_lists(request, lists, algorithm) for lists in own] for request, own in self._choices]

    def _added_up(self, way: str, tried: Sequence[Tried]) -> list[Measured]:
        """Take each grouping's shortest choice of bins. Nothing, if one of them cannot be walked."""
        by_wave: dict[str, float] = defaultdict(float)
        walks = []
        for grouping, own in zip(self.groupings, tried, strict=True):
            if not (possible := [each for each in own if each[1].status == "ok"]):
                return []
            walks.append(min(possible, key=lambda each: each[1].distance))
            for route, shares in zip(walks[-1][1].routes, grouping.waves, strict=True):
                for wave, share in shares.items():
                    by_wave[wave] += share * route.distance
        hours = math.fsum(result.duration or 0 for _, result in walks) / HOUR
        return [Measured(f"{self.name}, {way}", by_wave, hours, walks)] if by_wave else []


def to_search(request: Request, lists: Sequence[PickList]) -> Request:
    """Make the request for the shortest routes through these lists, within the limits of the one given."""
    search = as_lists(request, lists, "auto")
    if request.work_limit and (request.cart or request.stock):  # That limit counts rounds of a far quicker kind.
        search.work_limit = min(request.work_limit, work_for_routes(sum(len(each.picks) for each in lists)))
    return search


def searched(job: RoutingJob, requests: Sequence[Request], runner: Runner) -> list[Result]:
    """Solve the requests of a comparison.

    One that fails is solved again here, since trips that span a whole file may be more than the service takes.
    """
    if job.registered:
        return [runner.solve(each, job.named_layout(each)) for each in requests]
    pairs = list(zip(requests, runner.solve_all(requests, job.layout), strict=True))
    return [Runner().solve(each, job.named_layout(each)) if result.error else result for each, result in pairs]
