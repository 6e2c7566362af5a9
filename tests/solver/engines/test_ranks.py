import random

import pytest

from pickroute.solver.engines.network import subsets
from support.cases import block, picks_at, random_place, random_point, request, solved
from support.walks import Judge, random_floor


def ranked_list(rng, layout, place, count, ranks):
    pick_list = {"id": "list", "picks": [{"id": f"p{i}", "rank": rng.choice(ranks), **place()} for i in range(count)]}
    for end in ("start", "end"):
        if rng.random() < 0.3:
            pick_list[end] = place() if "passages" in layout else random_point(rng, layout)
    return pick_list


@pytest.mark.parametrize("most_stops", [subsets.MOST_STOPS_WITH_RANKS, 0], ids=["over subsets", "by bounds"])
def test_ranked_routes_match_the_oracle_on_every_kind_of_floor(monkeypatch, most_stops):
    monkeypatch.setattr(subsets, "MOST_STOPS_WITH_RANKS", most_stops)
    rng, proven = random.Random(1), 0
    for _ in range(250):
        layout, closed, place = random_floor(rng)
        pick_list = ranked_list(rng, layout, place, rng.randint(2, 8), [-5, 0, 1, 9999][: rng.randint(3, 4)])
        result = solved(request(layout=layout, pick_lists=[pick_list], closed=closed))
        if "error" in result:
            assert result["error"]["code"] == "unreachable_end"
            continue
        (route,), judge = result["routes"], Judge(layout, pick_list, closed=closed)
        judge.check(route)
        assert len(route["sequence"]) + len(result["rejected"]) == len(pick_list["picks"])
        if route["optimal"] and route["sequence"]:
            proven += 1
            assert route["distance"] == pytest.approx(judge.optimum(route["sequence"]))
    assert proven > 200


@pytest.mark.parametrize(("rows", "way"), [([0, 40], None), ([0, 20, 40], None), ([0, 40], "to_back")])
def test_long_ranked_lists_are_proven_and_no_search_beats_them(rows, way):
    rng, layout = random.Random(2), block(range(0, 45, 3), rows)
    for aisle in layout["aisles"][1::2]:
        aisle["one_way"] = way
    for ranks in ([0, 1], [0, 1, 2], range(30)):
        pick_list = ranked_list(
            rng, layout, lambda: dict(zip(("aisle", "y"), random_place(rng, layout), strict=True)), 45, ranks
        )
        exact, searched, rule = (
            solved(request(layout=layout, pick_lists=[pick_list], algorithm=name, work_limit=3000))["routes"][0]
            for name in ("auto", "network", "s_shape")
        )
        for route in (exact, searched, rule):
            Judge(layout, pick_list).check(route)
        assert exact["optimal"]
        assert exact["distance"] - 1e-6 <= searched["distance"] <= 1.05 * exact["distance"] <= 1.05 * rule["distance"]


def test_where_there_is_no_way_back_a_pick_whose_turn_has_passed_is_rejected():
    layout = block([0], [0, 10]) | {"end": {"aisle": "A1", "y": 10}}
    layout["aisles"][0]["one_way"] = "to_back"
    picks = [
        pick | {"rank": rank}
        for pick, rank in zip(picks_at(*(("A1", y) for y in (2, 4, 6, 8))), (1, 7, 2, 3), strict=True)
    ]
    result = solved(request(layout=layout, picks=picks))
    assert (result["routes"][0]["sequence"], result["rejected"][0]["id"]) == (["p1", "p3", "p4"], "p2")


@pytest.mark.parametrize("on_a_cart", [3, 10])
def test_carts_keep_ranks_and_are_shorter_than_carts_chosen_without_them(on_a_cart):
    rng, layout = random.Random(3), block(range(0, 45, 3), [0, 40])

    def picks(order):
        return [
            {
                "id": f"{order}-{i}",
                "aisle": f"A{rng.randint(1, 15)}",
                "y": rng.randint(1, 39),
                "rank": rng.randint(0, 2),
            }
            for i in range(2)
        ]

    orders = {f"o{n}": picks(n) for n in range(120)}

    def batched(kept):
        wave = [{"id": name, "picks": [{x: pick[x] for x in kept} for pick in own]} for name, own in orders.items()]
        return solved(
            {"id": "wave", "layout": layout, "orders": wave, "cart": {"orders": on_a_cart}, "work_limit": 200_000}
        )

    def as_lists(result):
        return [
            {"id": x["id"], "picks": [pick for name in x["orders"] for pick in orders[name]]} for x in result["routes"]
        ]

    ours, blind = batched(["id", "aisle", "y", "rank"]), batched(["id", "aisle", "y"])
    for pick_list, route in zip(as_lists(ours), ours["routes"], strict=True):
        Judge(layout, pick_list).check(route)
    assert ours["distance"] < 0.97 * solved(request(layout=layout, pick_lists=as_lists(blind)))["distance"]
