import random

import pytest

from support.cases import block, check_route, picks_at, random_layout, random_picks, request, solved

PICKS = picks_at(("A3", 2), ("A2", 9), ("A1", 4), ("A2", 2), ("A4", 3), ("A4", 7), ("A3", 4), ("A2", 4), ("A3", 6))
ORDERS = {
    "as_listed": [1, 2, 3, 4, 5, 6, 7, 8, 9],
    "s_shape": [3, 2, 8, 4, 1, 7, 9, 6, 5],
    "return": [3, 4, 8, 2, 1, 7, 9, 5, 6],
    "midpoint": [3, 2, 9, 6, 5, 1, 7, 4, 8],
    "largest_gap": [3, 2, 6, 5, 1, 7, 9, 4, 8],
}


@pytest.mark.parametrize("rule", ORDERS)
def test_each_rule_takes_the_picks_in_its_textbook_order(rule):
    (route,) = solved(request(layout=block([0, 3, 6, 9], [0, 10]), picks=PICKS, algorithm=rule))["routes"]
    assert route["sequence"] == [f"p{number}" for number in ORDERS[rule]]


@pytest.mark.parametrize("rule", ORDERS)
def test_a_rule_gives_a_legal_walk_of_the_stated_length_and_never_claims_to_be_optimal(rule):
    rng = random.Random(rule)
    for _ in range(60):
        layout = random_layout(rng, irregular=rng.random() < 0.4)
        lists = [{"id": str(i), "picks": random_picks(rng, layout, most=10)} for i in range(3)]
        result = solved(request(layout=layout, pick_lists=lists, algorithm=rule, include_path=True))
        for pick_list, route in zip(lists, result["routes"], strict=True):
            assert (route["optimal"], route["stages"]) == (False, 0)
            check_route(layout, pick_list, route, shortest=False)
