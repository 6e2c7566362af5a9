import random

import pytest

from support.cases import block, check_route, picks_at, random_layout, random_picks, request, solved

EXACT = ["modified", "rectangular", "ratliff_rosenthal"]


def only_route(layout, picks, **fields):
    (route,) = solved(request(layout=layout, picks=picks, **fields))["routes"]
    return route


@pytest.mark.parametrize(
    ("algorithm", "irregular"),
    [(each, False) for each in EXACT] + [("modified", True), ("ratliff_rosenthal", True), ("auto", True)],
)
def test_every_route_is_a_legal_walk_as_short_as_brute_force_finds(algorithm, irregular):
    rng = random.Random(f"{algorithm} {irregular}")
    for _ in range(150):
        layout = random_layout(rng, irregular)
        lists = [{"id": str(i), "picks": random_picks(rng, layout, most=5)} for i in range(3)]
        result = solved(request(layout=layout, pick_lists=lists, algorithm=algorithm, include_path=True))
        for pick_list, route in zip(lists, result["routes"], strict=True):
            assert route["optimal"]
            check_route(layout, pick_list, route)


def test_the_three_programs_agree_on_long_lists_and_their_sequences_walk_that_length():
    rng = random.Random(1)
    for _ in range(40):
        layout = random_layout(rng, most_aisles=14)
        picks = random_picks(rng, layout, most=70)
        routes = [only_route(layout, picks, algorithm=each) for each in EXACT]
        assert len({route["distance"] for route in routes}) == 1
        check_route(layout, {"picks": picks}, rng.choice(routes), shortest=False)


def test_picks_crowded_into_a_corner_of_a_long_aisle_are_still_sorted():
    ys = [i / 1000 for i in range(1, 3000)]
    random.Random(2).shuffle(ys)
    picks = picks_at(*[("A2", y) for y in [*ys, 90_000]])
    route = only_route(block([0, 5], [0, 100_000]), picks)
    depth = {pick["id"]: pick["y"] for pick in picks}
    assert route["distance"] == 180_010
    assert [depth[each] for each in route["sequence"]] == sorted(depth.values())


@pytest.mark.parametrize(("algorithm", "stages"), [("modified", 5), ("ratliff_rosenthal", 9), ("rectangular", 3)])
def test_stages_are_counted_as_the_paper_counts_them(algorithm, stages):
    route = only_route(block([0, 3, 6, 9, 12], [0, 20]), picks_at(("A2", 5), ("A4", 5)), algorithm=algorithm)
    assert (route["algorithm"], route["stages"]) == (algorithm, stages)


@pytest.mark.parametrize("algorithm", EXACT)
class TestCorrectionsToThePrintedTables:
    def distance(self, algorithm, layout, *places):
        return only_route(layout, picks_at(*places), algorithm=algorithm)["distance"]

    def test_a_closed_tour_stays_closed_past_an_empty_aisle(self, algorithm):
        assert self.distance(algorithm, block([0, 7], [0, 17]), ("A1", 4)) == 8

    def test_a_tour_may_begin_past_an_empty_aisle(self, algorithm):
        assert self.distance(algorithm, block([0, 4], [0, 29], {"aisle": "A2", "y": 0}), ("A2", 6)) == 12

    def test_the_tour_reaches_a_depot_at_the_back_and_uses_top(self, algorithm):
        assert self.distance(algorithm, block([0], [0, 10], {"aisle": "A1", "y": 10}), ("A1", 4)) == 12

    def test_the_first_horizontal_move_is_one_edge_in_each_cross_aisle(self, algorithm):
        assert self.distance(algorithm, block([0, 3], [0, 10]), ("A1", 8), ("A2", 8)) == 26

    def test_gap_counts_the_two_end_gaps(self, algorithm):
        places = ("A1", 15), ("A2", 1), ("A2", 2), ("A3", 15)
        assert self.distance(algorithm, block([0, 1, 2], [0, 20]), *places) == 48

    def test_a_tour_cannot_close_while_picks_lie_to_the_right(self, algorithm):
        assert self.distance(algorithm, block([0, 50, 100], [0, 10]), ("A1", 1), ("A3", 1)) == 204

    def test_an_empty_aisle_does_not_join_two_components(self, algorithm):
        places = ("A1", 99), ("A3", 99), ("A3", 1)
        assert self.distance(algorithm, block([0, 1, 2], [0, 100]), *places) == 204


def irregular(lengths, front, back):
    layout = block(range(len(lengths)), [0, max(lengths)])
    for aisle, length in zip(layout["aisles"], lengths, strict=True):
        aisle["length"] = length
    for aisle, front_walk, back_walk in zip(layout["aisles"], front, back, strict=False):
        aisle.update(front_to_next=front_walk, back_to_next=back_walk)
    return layout


@pytest.mark.parametrize("algorithm", ["auto", "modified", "ratliff_rosenthal"])
def test_an_irregular_layout_may_need_2pass(algorithm):
    layout = irregular([29, 3, 6], front=[5, 19], back=[10, 4])
    assert only_route(layout, picks_at(("A3", 4)), algorithm=algorithm)["distance"] == 28


def test_an_irregular_tour_may_cross_through_an_empty_aisle_beyond_the_last_pick():
    layout = irregular([50, 50, 1], front=[1, 1], back=[1, 1])
    assert only_route(layout, picks_at(("A2", 50)))["distance"] == 8


def test_rectangular_refuses_an_irregular_layout():
    result = solved(request(layout=irregular([9, 5], [1], [9]), picks=[], algorithm="rectangular"))
    assert result["error"]["code"] == "unfit_algorithm"
    assert "$.algorithm" in result["error"]["message"]
