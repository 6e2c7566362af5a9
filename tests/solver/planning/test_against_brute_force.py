"""Tiny requests with all features mixed, against every plan that there is."""

from functools import cache

import pytest

from support.cases import solved
from support.plans import TOLERANCE, best_score, check_plan, least_cost, tiny_request
from support.plans.generator import WORKING_TIMES

pytestmark = pytest.mark.slow

SEEDS = range(300)
AMPLE = {"work_limit": 300_000}  # By the clock, a busy machine would cut some searches short.


@cache
def planned(seed, form):
    request = tiny_request(seed, form) | AMPLE
    return request, solved(request)


def claims_to_be_optimal(result):
    return result.get("batching", {}).get("optimal", False)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("form", ["orders", "pick_lists"])
def test_a_tiny_request_gets_the_best_score_of_any_plan(form, seed):
    request, result = planned(seed, form)
    assert check_plan(request, result) == pytest.approx(best_score(request), abs=TOLERANCE)


@pytest.mark.parametrize("seed", range(3000, 3080))
@pytest.mark.parametrize("form", ["orders", "pick_lists"])
def test_releases_breaks_and_shift_ends_get_the_best_score_of_any_plan(form, seed):
    always = [WORKING_TIMES, *([each] for each in WORKING_TIMES)][seed % 4]
    request = tiny_request(seed, form, always=["pace", "pickers", *always]) | AMPLE
    assert check_plan(request, solved(request)) == pytest.approx(best_score(request), abs=TOLERANCE)


@pytest.mark.parametrize("limit", [{"work_limit": 1}, {"time_limit": 1e-9}, {}], ids=["no work", "no time", "no limit"])
def test_carts_that_are_called_optimal_have_the_best_score_however_short_the_search(limit):
    for seed in range(1000, 1100):
        request = tiny_request(seed, "orders") | limit
        result = solved(request)
        score, best = check_plan(request, result), best_score(request)
        if claims_to_be_optimal(result):
            assert score == pytest.approx(best, abs=TOLERANCE), seed


def test_the_carts_of_nine_in_ten_tiny_requests_are_proven_optimal():
    results = [planned(seed, "orders")[1] for seed in SEEDS]
    proven = [claims_to_be_optimal(result) for result in results if len(result["routes"]) > 0]
    assert sum(proven) >= 0.9 * len(proven) > 0


def test_where_every_list_is_called_optimal_no_other_sharing_of_the_stock_is_quicker():
    proven = 0
    for seed in range(2000, 2150):
        # With pickers, walking rush lists first may rightly cost time, so a request has one or the other.
        request = tiny_request(seed, "pick_lists", always=["stock"], never=["rush" if seed % 2 else "pickers"])
        result = solved(request)
        score = check_plan(request, result)
        if all(route["optimal"] for route in result["routes"]):
            proven += 1
            assert score.cost == pytest.approx(least_cost(request, score), abs=TOLERANCE), seed
    assert proven >= 75
