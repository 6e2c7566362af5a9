import random

import pytest

from support.cases import block, check_route, random_layout, random_place, request, solved
from support.floors import check, random_list


def with_one_way_aisles(rng, layout):
    ways = rng.choice([[None, "to_back", "to_front"], ["to_back", "to_front"], [None, None, "to_back"]])
    for aisle in layout["aisles"]:
        aisle["one_way"] = rng.choice(ways)
    rng.choice(layout["aisles"])["one_way"] = rng.choice(["to_back", "to_front"])
    return layout


@pytest.mark.parametrize("irregular", [False, True])
@pytest.mark.slow
def test_any_mix_of_ways_with_any_start_and_end_matches_the_oracle(irregular):
    rng, routed = random.Random(1), 0
    for _ in range(500):
        layout = with_one_way_aisles(rng, random_layout(rng, irregular))
        routed += bool(check(layout, random_list(rng, layout), algorithm="one_way"))
    assert routed > 300


def test_longer_lists_match_the_program_over_subsets():
    rng, routed = random.Random(2), 0
    for _ in range(300):
        layout = with_one_way_aisles(rng, random_layout(rng, rng.random() < 0.3, most_aisles=12))
        pick_list = random_list(rng, layout, most=13)
        ours, other = (
            solved(request(layout=layout, pick_lists=[pick_list], algorithm=name)) for name in ("one_way", "network")
        )
        assert (ours["status"], ours["distance"]) == (other["status"], pytest.approx(other["distance"]))
        routed += ours["distance"] > 0
    assert routed > 150


def test_one_aisle_towards_the_front_is_walked_once_for_each_of_the_others():
    layout = block(range(0, 60, 2), [0, 10])
    for number, aisle in enumerate(layout["aisles"]):
        aisle["one_way"] = "to_back" if number else "to_front"
    picks = [{"id": aisle["name"], "aisle": aisle["name"], "y": 5} for aisle in layout["aisles"]]
    (route,) = solved(request(layout=layout, picks=picks))["routes"]
    assert (route["algorithm"], route["optimal"]) == ("one_way", True)
    assert route["distance"] == sum(2 * x + 20 for x in range(2, 60, 2))


def test_a_long_list_is_proven_and_its_sequence_walks_its_distance():
    rng = random.Random(3)
    for _ in range(5):
        layout = with_one_way_aisles(rng, block(range(0, 90, 3), [0, 40]))
        layout["aisles"][0]["one_way"] = None
        places = [random_place(rng, layout) for _ in range(60)]
        pick_list = {"id": "list", "picks": [{"id": str(i), "aisle": a, "y": y} for i, (a, y) in enumerate(places)]}
        (route,) = solved(request(layout=layout, pick_lists=[pick_list], include_path=True))["routes"]
        assert route["optimal"]
        check_route(layout, pick_list, route, shortest=False)
