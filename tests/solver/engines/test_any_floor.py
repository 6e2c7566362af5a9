"""Several blocks, other starts and ends, closures, one-way aisles and free forms, against brute force."""

import random

import pytest

from pickroute.solver import Floor
from pickroute.solver.engines.frontier import program
from pickroute.solver.engines.frontier.states import transitions
from pickroute.solver.engines.network import tuning
from pickroute.solver.engines.network.engine import Network
from pickroute.solver.floors.cache import floors
from support.cases import (
    TWO_AISLES,
    TWO_PICKS,
    block,
    check_route,
    picks_at,
    random_layout,
    random_place,
    request,
    solved,
)
from support.floors import check, random_closures, random_free_form, random_list


@pytest.mark.parametrize("algorithm", ["frontier", "network"])
@pytest.mark.parametrize("blocks", [1, 2, 3, 5])
@pytest.mark.slow
def test_any_start_and_end_on_any_number_of_blocks(algorithm, blocks):
    rng = random.Random(blocks)
    for _ in range(120 if blocks < 5 else 40):
        layout = random_layout(rng, irregular=blocks == 1 and rng.random() < 0.5, blocks=blocks)
        assert check(layout, random_list(rng, layout), algorithm=algorithm)["algorithm"] == algorithm


@pytest.mark.parametrize("algorithm", ["frontier", "network"])
@pytest.mark.slow
def test_closed_stretches(algorithm):
    rng = random.Random(7)
    for _ in range(300):
        blocks = rng.randint(1, 3)
        layout = random_layout(rng, irregular=blocks == 1 and rng.random() < 0.5, blocks=blocks, most_aisles=4)
        check(layout, random_list(rng, layout, most=4), random_closures(rng, layout), algorithm=algorithm)


@pytest.mark.parametrize("between", [None, [-2, 1], [0, 1], [2, 5], [2, 3]])
@pytest.mark.parametrize("x", [-6, 9])
@pytest.mark.parametrize("other_end", [None, "start", "end"])
def test_a_closure_past_the_outer_aisle_cuts_off_a_depot_beside_it(between, x, other_end):
    pick_list = {"id": "list", "picks": picks_at(("A1", 5), ("A2", 15))}
    pick_list |= {other_end: {"aisle": "A2", "y": 20}} if other_end else {}
    for y in (0, 10):
        closure = {"cross_aisle": y} | ({"between": between} if between else {})
        check(block([0, 3], [0, 10, 20], {"x": x, "y": 0}), pick_list, [closure])


def test_one_way_aisles():
    rng = random.Random(8)
    for _ in range(300):
        layout = random_layout(rng, blocks=rng.randint(1, 2), most_aisles=4)
        for aisle in layout["aisles"]:
            aisle["one_way"] = rng.choice([None, "to_back", "to_front"])
        check(layout, random_list(rng, layout, most=4), random_closures(rng, layout) if rng.random() < 0.3 else ())


def test_free_form_floors():
    rng = random.Random(9)
    for _ in range(300):
        layout = random_free_form(rng)
        places = [(each["name"], rng.randint(0, each["length"])) for each in rng.choices(layout["passages"], k=5)]
        pick_list = {"id": "list", "picks": picks_at(*places[1:])}
        if rng.random() < 0.4:
            pick_list["end"] = dict(zip(("aisle", "y"), places[0], strict=True))
        check(layout, pick_list, [{"aisle": places[0][0], "between": [2, 3]}] * (rng.random() < 0.3))


def test_the_search_finds_what_the_frontier_program_proves_and_claims_nothing():
    rng = random.Random(10)
    for _ in range(12):
        layout = block(range(0, 36, 3), [0, 20, 40, 60])
        places = [random_place(rng, layout) for _ in range(45)]
        pick_list = random_list(rng, layout) | {"picks": picks_at(*places)}
        exact, searched, again = (
            solved(request(layout=layout, pick_lists=[pick_list], algorithm=each, work_limit=6000))["routes"][0]
            for each in ("frontier", "network", "network")
        )
        assert (searched["distance"], searched["optimal"], searched) == (exact["distance"], False, again)
        check_route(layout, pick_list, exact, shortest=False)


@pytest.mark.parametrize("flows_through", [False, True])
def test_the_search_matches_the_exact_program_on_one_way_aisles(monkeypatch, flows_through):
    rng = random.Random(11)
    for _ in range(20):
        layout = block([0, 3, 6, 9], [0, 10, 20, 30, 40])
        for aisle, way in zip(layout["aisles"], ["to_back", "to_front"] * 2, strict=True):
            aisle["one_way"] = "to_back" if flows_through else way
        pick_list = {"id": "list", "picks": picks_at(*(random_place(rng, layout) for _ in range(14)))}
        asked = request(layout=layout, pick_lists=[pick_list | {"end": {"aisle": "A4", "y": 40}}], work_limit=2000)
        exact = solved(asked)
        with monkeypatch.context() as patch:
            patch.setattr(Network, "fits", lambda *_: False)
            searched = solved(asked)
        assert (searched["distance"], searched["routes"][0]["optimal"]) == (exact["distance"], False)


def test_a_floor_too_long_to_keep_every_layer_gives_the_same_route(monkeypatch):
    rng, layout = random.Random(12), block(range(0, 120, 3), [0, 10, 20, 30])
    asked = request(layout=layout, picks=picks_at(*(random_place(rng, layout) for _ in range(80))))
    whole = solved(asked)
    monkeypatch.setattr(program, "CELLS", 1)
    assert solved(asked) == whole


def test_auto_chooses_for_each_list_and_skips_blocks_that_cannot_matter():
    lists = [{"id": "a", "picks": TWO_PICKS}, {"id": "b", "picks": TWO_PICKS, "end": {"aisle": "B", "y": 30}}]
    routes = solved(request(pick_lists=lists))["routes"]
    assert [(each["algorithm"], each["distance"]) for each in routes] == [("rectangular", 51), ("frontier", 57.5)]

    tall = block([0, 3], list(range(0, 130, 10)))
    everywhere = picks_at(*(("A2", y) for y in range(5, 120, 10)))
    lists = [{"id": "low", "picks": everywhere[:1]}, {"id": "all", "picks": everywhere}]
    routes = solved(request(layout=tall, pick_lists=lists))["routes"]
    assert [(each["algorithm"], each["stages"], each["optimal"]) for each in routes] == [
        ("frontier", 6, True),
        ("network", 12, True),
    ]


def test_two_cross_aisles_generate_the_seven_classes_of_ratliff_and_rosenthal():
    assert transitions(2, False).states == 7


@pytest.mark.parametrize(
    ("layout", "algorithm"),
    [
        (block([0, 3], [0, 10, 20]), "modified"),
        (TWO_AISLES | {"aisles": [{"name": "A", "x": 0, "one_way": "to_back"}, {"name": "B", "x": 3}]}, "frontier"),
        (random_free_form(random.Random(1)), "s_shape"),
    ],
)
def test_an_algorithm_that_does_not_fit_says_what_it_needs(layout, algorithm):
    error = solved(request(layout=layout, picks=[], algorithm=algorithm))["error"]
    assert (error["code"], f"`{algorithm}` needs" in error["message"]) == ("unfit_algorithm", True)


def test_a_floor_with_no_way_back_is_an_error():
    layout = TWO_AISLES | {"aisles": [aisle | {"one_way": "to_back"} for aisle in TWO_AISLES["aisles"]]}
    assert solved(request(layout=layout))["error"]["code"] == "unreachable_end"


def test_a_closure_lasts_only_for_its_request():
    result = solved(request(closed=[{"aisle": "B"}]))
    assert (result["distance"], result["rejected"][0]["code"]) == (28, "unreachable")
    assert solved(request())["distance"] == 51


@pytest.mark.parametrize(
    ("fields", "path"),
    [
        ({"closed": [{"aisle": "Z"}]}, "$.closed[0]"),
        ({"closed": [{"cross_aisle": 7}]}, "$.closed[0]"),
        ({"closed": [{"aisle": "A", "between": [40, 50]}]}, "$.closed[0]"),
        ({"pick_lists": [{"id": "a", "picks": [], "start": {"x": 1, "y": 7}}]}, "$.pick_lists[0].start"),
        ({"layout": {"junctions": [], "passages": [{"name": "P", "junctions": ["a", "b"]}], "depot": {}}}, "junctions"),
    ],
)
def test_a_bad_closure_start_or_passage_is_named(fields, path):
    assert path in solved(request(**fields))["error"]["message"]


@pytest.mark.parametrize("algorithm", ["network", "as_listed"])
@pytest.mark.slow
def test_a_floor_too_large_for_a_table_of_walks_gives_the_same_routes(monkeypatch, algorithm):
    rng = random.Random(14)
    for _ in range(150):
        layout = random_layout(rng, blocks=rng.randint(1, 3), most_aisles=5)
        for aisle in layout["aisles"][1:-1]:
            aisle["one_way"] = rng.choice([None, "to_back", "to_front"])
        closed = random_closures(rng, layout) * (rng.random() < 0.5)
        asked = request(layout=layout, pick_lists=[random_list(rng, layout)], closed=closed, algorithm=algorithm)
        usual = solved(asked)
        with monkeypatch.context() as patch:
            patch.setattr(Floor, "table_junctions", 0)
            floors.clear()
            assert solved(asked)["distance"] == pytest.approx(usual["distance"])
            if algorithm == "network":
                check(layout, asked["pick_lists"][0], closed, algorithm=algorithm)
        floors.clear()


@pytest.mark.parametrize("matrix_share", [0.6, -1], ids=["true walks", "straight lines"])
@pytest.mark.parametrize("time_limit", [1e-6, 0.05])
def test_a_search_that_is_cut_short_still_gives_a_walk_that_one_way_aisles_allow(monkeypatch, matrix_share, time_limit):
    monkeypatch.setattr(tuning, "MATRIX_SHARE", matrix_share)
    monkeypatch.setattr(Network, "fits", lambda *_: False)
    rng, routed = random.Random(15), 0
    for _ in range(100):
        layout = random_free_form(rng)
        places = [
            (each["name"], rng.choice([0, 1.013, 2.017, 5.003, each["length"]]))  # None is where two passages cross.
            for each in rng.choices(layout["passages"], k=9)
        ]
        pick_list = {"id": "list", "picks": picks_at(*places[2:])}
        pick_list |= {end: {"aisle": aisle, "y": y} for end, (aisle, y) in zip(("start", "end"), places, strict=False)}
        result = solved(request(layout=layout, pick_lists=[pick_list], time_limit=time_limit, include_path=True))
        for route in result["routes"]:
            picks = [pick for pick in pick_list["picks"] if pick["id"] in route["sequence"]]
            check_route(layout, pick_list | {"picks": picks}, route, shortest=route["optimal"])
            routed += len(route["sequence"]) > 1
    assert routed > 30
