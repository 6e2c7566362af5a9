import copy
import math
from typing import get_args

import numpy as np
import pytest

from pickroute.schemas import Aisle, Layout, Pick, PickList, Point, Request, decode_request
from pickroute.schemas.request import Algorithm
from pickroute.solver import Floor, prepare, solve
from pickroute.solver.engines.choice import ENGINES
from pickroute.solver.floors.cache import FloorCache
from support.cases import TWO_AISLES, TWO_PICKS, block, encoded, picks_at, request, solved


def test_the_contracts_example_gives_the_contracts_result():
    route = {"id": "cart", "distance": 51, "optimal": True, "algorithm": "rectangular", "stages": 2}
    assert solved(request()) == {
        "id": "wave",
        "status": "ok",
        "distance": 51,
        "routes": [route | {"sequence": ["l1", "l2"]}],
        "rejected": [],
    }


def test_the_path_holds_only_corners():
    (route,) = solved(request(include_path=True))["routes"]
    assert route["path"] == [[0, 0], [0, 12.5], [0, 0], [3, 0], [3, 8.5], [3, 0], [0, 0]]


@pytest.mark.parametrize("algorithm", ["auto", "s_shape"])
def test_empty_lists_and_waves_walk_nothing(algorithm):
    assert solved(request(picks=[], algorithm=algorithm))["routes"][0]["distance"] == 0
    assert solved(request(pick_lists=[], algorithm=algorithm, include_path=True))["routes"] == []


@pytest.mark.parametrize(
    ("line", "code", "words"),
    [
        ({"location": "Z-99"}, "unknown_location", 'Nearest: "B-07-2"'),
        ({"location": " "}, "no_place", "blank"),
        ({"aisle": "Z", "y": 1}, "unknown_aisle", 'aisles "A" to "B"'),
        ({"aisle": "A", "y": 30.5}, "outside_aisle", "from 0 to 30"),
        ({"aisle": "A"}, "no_place", "`y`"),
        ({"location": "B-07-2", "aisle": "A", "y": 1}, "conflicting_place", "another place"),
    ],
)
@pytest.mark.parametrize("others", [TWO_PICKS, picks_at(("A", 12.5), ("B", 8.5))])
def test_a_line_without_a_place_is_rejected_and_the_rest_is_routed(line, code, words, others):
    result = solved(request(picks=[*others, {"id": "bad", **line}]))
    (rejection,) = result["rejected"]
    assert (result["status"], result["distance"]) == ("partial", 51)
    assert (rejection["id"], rejection["pick_list"], rejection["code"]) == ("bad", "cart", code)
    assert words in rejection["message"]


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"aisles": []}, "aisles"),
        ({"aisles": [{"name": "A", "x": 0}, {"name": "A", "x": 3}]}, "aisles[1].name"),
        ({"aisles": [{"name": "A", "x": 0}, {"name": "B", "x": 0}]}, "aisles[1].x"),
        ({"cross_aisles": [0]}, "cross_aisles"),
        ({"cross_aisles": [30, 0]}, "cross_aisles"),
        ({"depot": {"aisle": "Z", "y": 0}}, "depot"),
        ({"depot": {"aisle": "A", "y": 31}}, "depot"),
        ({"depot": {"x": 1, "y": 7}}, "depot"),
        ({"depot": {"aisle": "A", "x": 0, "y": 0}}, "depot"),
        ({"locations": {"C-1": {"aisle": "C", "y": 1}}}, 'locations["C-1"]'),
    ],
)
def test_a_bad_layout_gets_an_error_that_names_the_field(change, field):
    error = solved(request(layout=TWO_AISLES | change))["error"]
    assert error["code"] == "invalid_layout"
    assert error["message"].endswith(f"`$.layout.{field}`")


def test_repeated_ids_are_errors_within_a_list_but_not_across_lists():
    twice = solved(request(picks=TWO_PICKS + TWO_PICKS[:1]))
    assert "$.pick_lists[0].picks[2].id" in twice["error"]["message"]
    lists = [{"id": name, "picks": TWO_PICKS} for name in "aba"]
    assert solved(request(pick_lists=lists[:2]))["distance"] == 102
    assert "$.pick_lists[2].id" in solved(request(pick_lists=lists))["error"]["message"]


def test_lines_of_one_bin_and_one_item_are_side_by_side():
    layout = TWO_AISLES | {"locations": {code: {"aisle": "B", "y": 5} for code in ("left", "right")}}
    lines = [("left", "nut"), ("right", "nut"), ("left", "bolt"), ("right", "nut"), ("left", "nut")]
    picks = [{"id": str(i), "location": code, "sku": sku} for i, (code, sku) in enumerate(lines)]
    assert solved(request(layout=layout, picks=picks))["routes"][0]["sequence"] == list("20413")


def test_a_tie_breaks_the_same_way_whatever_the_order_of_lines_and_aisles():
    layout, picks = block([0, 3, 6], [0, 10]), picks_at(("A1", 5), ("A2", 5), ("A3", 5))
    first = solved(request(layout=layout, picks=picks))
    assert solved(request(layout=layout | {"aisles": layout["aisles"][::-1]}, picks=picks[::-1])) == first


def test_a_layout_changed_in_place_never_gets_stale_data():
    asked = decode_request(encoded())
    before = prepare(asked.layout)
    assert prepare(copy.deepcopy(asked.layout)) is before
    asked.layout.locations["B-07-2"].y = 9.5
    assert (solve(asked).distance, solve(asked, before).distance) == (53, 51)


def test_the_cache_drops_the_least_recently_used_floor_past_its_bound():
    layout = decode_request(encoded()).layout
    cache = FloorCache(max_bytes=2 * Floor(layout).nbytes)
    for key in "abacab":
        cache.get(key, lambda: Floor(layout))
    assert (cache.hits, cache.misses, cache.nbytes) == (2, 4, cache.max_bytes)


def test_a_named_layout_needs_a_floor():
    named = decode_request(encoded(layout="east"))
    assert solve(named).error.code == "unknown_layout"
    assert solve(named, prepare(decode_request(encoded()).layout)).distance == 51


def test_structs_built_in_python_are_checked_too():
    def ask(x, y):
        layout = Layout(aisles=[Aisle("A", x)], cross_aisles=[0, 9], depot=Point("A", 0))
        return solve(Request("wave", layout, [PickList("cart", [Pick("l1", "A", y)])]))

    assert ask(np.float64(0), np.int64(4)).distance == 8
    assert ask(math.nan, 4).error.code == "invalid_layout"
    assert ask(0, math.nan).rejected[0].code == "outside_aisle"


def test_each_algorithm_that_a_request_may_name_has_its_engine():
    assert {"auto", *ENGINES} == set(get_args(Algorithm))
