"""Tiny requests with all features drawn together, each held to the oracle. A check raises where it finds a fault."""

import math
import random
from unittest import mock

import pytest

from pickroute.solver.engines.network import subsets
from pickroute.solver.engines.network.engine import Network
from support.cases import random_point, solved
from support.oracle import Oracle
from support.plans import TOLERANCE, best_score, check_plan, tiny_request
from support.walks import random_floor

EXACT = ["auto", "network", "frontier", "one_way", "rectangular", "modified", "ratliff_rosenthal"]
RULES = ["as_listed", "s_shape", "largest_gap"]
LIMITS = [{"work_limit": 20_000}, {"work_limit": 1}, {"time_limit": 1e-9}]


def random_lists(seed):
    """A request of a few lists, with starts, ends, ranks, closures, one-way aisles and storeys by chance."""
    rng = random.Random(f"lists {seed}")
    layout, closed, place = random_floor(rng, rng.choice([None, None, "one way", "one way and closed", "storeys"]))
    lists = []
    for number in range(rng.randint(1, 3)):
        ranks = rng.choice([[0], [0], [0, 1], [-2, 0, 1, 5]])
        picks = [{"id": f"p{at}", "rank": rng.choice(ranks), **place()} for at in range(rng.randint(1, 6 + len(ranks)))]
        lists.append({"id": f"list-{number}", "picks": picks})
        for end in ("start", "end"):
            if rng.random() < 0.5:
                lists[-1][end] = place() if "passages" in layout or rng.random() < 0.6 else random_point(rng, layout)
    return {"id": "lists", "layout": layout, "closed": closed, "pick_lists": lists, "work_limit": 200}


def check_lists(seed):
    """Route one request by every engine that takes it. Return the names of those that proved a route."""
    request, provers = random_lists(seed), set()
    judges = [ListJudge(request, each) for each in request["pick_lists"]]
    results = [solved(request | {"algorithm": name}) for name in EXACT + RULES]
    # Tiny lists also go to the engines that long ones get: the bounds over ranks, and the search.
    for as_if_long in (
        mock.patch.object(subsets, "MOST_STOPS_WITH_RANKS", 0),
        mock.patch.object(Network, "fits", lambda *_: False),
    ):
        with as_if_long:
            results.append(solved(request))
    for result in results:
        if "error" in result:
            code = result["error"]["code"]
            assert code in ("unfit_algorithm", "unreachable_end"), result
            assert code == "unfit_algorithm" or not any(judge.can_pick_something() for judge in judges), result
            continue
        assert "warnings" not in result, result["warnings"]
        for judge, route in zip(judges, result["routes"], strict=True):
            judge.check(route, [each["id"] for each in result["rejected"] if each["pick_list"] == route["id"]])
            provers |= {route["algorithm"]} if route["optimal"] and len(route["sequence"]) > 2 else set()
    assert "error" in results[0] or all(route["optimal"] for route in results[0]["routes"])
    return provers


class ListJudge:
    def __init__(self, request, pick_list):
        self._picks, self._optima = {pick["id"]: pick for pick in pick_list["picks"]}, {}
        self._oracle = Oracle(request["layout"], pick_list, request["closed"])

    def can_pick_something(self):
        """A picker who is shut in on both sides need not be given the picks at that very spot."""
        can_move = (self._oracle.distance[self._oracle.index[self._oracle.ends[0]]] < math.inf).sum() > 1
        return can_move and any(self._oracle.walked([name]) < math.inf for name in self._picks)

    def check(self, route, rejected):
        sequence = route["sequence"]
        assert sorted(sequence + rejected) == sorted(self._picks)
        is_all_in_reach = self.can_pick_something() and self._optimum(self._picks) < math.inf
        assert not (rejected and is_all_in_reach), "a pick within reach is rejected"
        assert sequence or not self.can_pick_something()
        ranks = [self._picks[name]["rank"] for name in sequence]
        assert ranks == sorted(ranks), route
        assert route["distance"] == pytest.approx(self._oracle.walked(sequence), abs=TOLERANCE), route
        assert not route["optimal"] or route["distance"] == pytest.approx(self._optimum(sequence), abs=TOLERANCE), route

    def _optimum(self, names):
        key = frozenset(names)
        if key not in self._optima:
            self._optima[key] = self._oracle.optimum_by_rank([self._picks[name] for name in key])
        return self._optima[key]


def check_planning(seed):
    """Plan one request, with much, little or no effort. Return whether the plan was called optimal."""
    request = tiny_request(seed, "pick_lists" if seed % 4 == 3 else "orders") | LIMITS[seed % len(LIMITS)]
    result = solved(request)
    assert "engine_fault" not in [each["code"] for each in result.get("warnings", ())], result["warnings"]
    score, is_optimal = check_plan(request, result), result.get("batching", {}).get("optimal", False)
    assert not is_optimal or score == pytest.approx(best_score(request), abs=TOLERANCE)
    return is_optimal
