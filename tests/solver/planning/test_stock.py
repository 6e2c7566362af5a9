import random

import pytest

from pickroute.solver.search import strategy
from pickroute.solver.search.bins import choosing
from support.cases import TWO_AISLES, block, random_point, request, solved
from support.walks import Judge, random_floor


def bins(*rows):
    return [dict(zip(("sku", "aisle", "y", "quantity"), row, strict=True)) for row in rows]


def lines(**quantities):
    return [{"id": sku, "sku": sku, "quantity": quantity} for sku, quantity in quantities.items()]


def random_case(rng, layout, place, ranks):
    stock = [{"sku": sku, "quantity": rng.choice([0.5, 1, 2, 3]), **place()} for sku in "aaabbbcc"]
    lists = []
    for name in "xy":
        picks = lines(**{sku: rng.choice([0.3, 1, 1, 2]) for sku in rng.sample("abc", rng.randint(1, 3))})
        picks += [{"id": "own", **place()}] * rng.randint(0, 1)
        lists.append({"id": name, "picks": [pick | {"rank": rng.choice(ranks)} for pick in picks]})
        for end in ("start", "end"):
            if rng.random() < 0.3:
                lists[-1][end] = place() if "passages" in layout or rng.random() < 0.5 else random_point(rng, layout)
    return stock, lists


def routes_against_the_oracle(**limit):
    """Check two lists on floors of every kind. Returns, for each route, whether it is proven and whether it is best."""
    rng, found = random.Random(1), []
    for _ in range(200):
        layout, closed, place = random_floor(rng)
        stock, lists = random_case(rng, layout, place, rng.choice([[0], [0], [0, 1]]))
        result = solved(request(layout=layout, pick_lists=lists, stock=stock, closed=closed, **limit))
        if "error" in result:
            assert result["error"]["code"] == "unreachable_end"
            continue
        left = [each["quantity"] for each in stock]
        judges = [Judge(layout, pick_list, stock, closed) for pick_list in lists]
        for judge, route in zip(judges, result["routes"], strict=True):
            judge.check(route, left)
        for judge, route in zip(judges, result["routes"], strict=True):
            served, for_this_list = set(route["sequence"]), list(left)
            rejected = {line["id"] for line in result["rejected"] if line["pick_list"] == route["id"]}
            assert sorted([*served, *rejected]) == sorted(judge.picks)
            for take in (take for take in route["takes"] if "stock" in take):
                for_this_list[take["stock"]] += take["quantity"]
            if served:
                found.append(
                    (route["optimal"], route["distance"] == pytest.approx(judge.optimum(served, for_this_list)))
                )
    assert len(found) > 300 and (True, False) not in found
    return found


@pytest.mark.parametrize(("way", "share_proven"), [("every choice", 0.95), ("branching or search", 0.25)])
@pytest.mark.slow
def test_each_list_has_the_best_bins_that_the_other_leaves(monkeypatch, way, share_proven):
    if way != "every choice":
        monkeypatch.setattr(choosing, "_FEW_WAYS", 1)
        monkeypatch.setattr(choosing, "_MOST_WAYS", 1)
        monkeypatch.setattr(strategy, "best_at_any_bins", lambda problem, plan, effort: plan)
    found = routes_against_the_oracle(work_limit=1000)
    assert sum(is_proven for is_proven, _ in found) >= share_proven * len(found)
    assert sum(is_best for _, is_best in found) >= 0.98 * len(found)


def test_lists_with_no_time_to_choose_bins_are_valid_and_claim_no_false_proof():
    assert (False, False) in routes_against_the_oracle(time_limit=1e-9)


@pytest.mark.parametrize("rows", [[0, 30], [0, 15, 30], [0, 10, 20, 30]])
def test_a_long_list_is_proven_and_the_search_alone_comes_near(monkeypatch, rows):
    rng, layout = random.Random(2), block(range(0, 36, 3), rows)
    stock = bins(*((f"s{i % 20}", f"A{rng.randint(1, 12)}", rng.randint(1, 29), rng.randint(1, 3)) for i in range(100)))
    pick_list = {"id": "list", "picks": lines(**{f"s{i}": rng.randint(1, 4) for i in range(20)})}
    asked = request(layout=layout, pick_lists=[pick_list], stock=stock, work_limit=30_000)
    (exact,) = solved(asked)["routes"]
    monkeypatch.setattr(choosing.engines, "covering", lambda *_: None)
    (searched,) = solved(asked)["routes"]
    for route in (exact, searched):
        Judge(layout, pick_list, stock).check(route, [each["quantity"] for each in stock])
    assert (exact["optimal"], searched["optimal"]) == (True, False)
    assert exact["distance"] <= searched["distance"] <= 1.03 * exact["distance"]


@pytest.mark.parametrize("spare_bins", [0, 90])
def test_of_equally_short_walks_the_one_with_fewer_stops_is_taken(spare_bins):
    stock = bins(("nut", "A", 1, 1), ("nut", "A", 2, 1), ("nut", "A", 5, 2), *[("nut", "B", 20, 2)] * spare_bins)
    (route,) = solved(request(picks=[*lines(nut=2), {"id": "own", "aisle": "A", "y": 9}], stock=stock))["routes"]
    assert route["takes"] == [{"quantity": 2, "stock": 2}, {"quantity": 1}]


def test_a_line_that_cannot_be_covered_gives_the_amounts_and_takes_nothing():
    stock = bins(("nut", "A", 1, 0.1), ("nut", "A", 2, 0.2), ("nut", "B", 5, 7), ("nut", "Z", 1, 1))
    picks = [
        {"id": "1", "sku": "nut", "quantity": 4},
        {"id": "2", "sku": "nut", "quantity": 0.3},
        {"id": "3", "sku": "?"},
    ]
    result = solved(request(picks=picks, stock=stock, closed=[{"aisle": "B"}]))
    assert [(line["id"], line["code"]) for line in result["rejected"]] == [("1", "out_of_stock"), ("3", "out_of_stock")]
    assert result["rejected"][0]["message"].startswith('4 of "nut" wanted, and 0.3 left, besides 7 out of reach')
    assert sorted(take["quantity"] for take in result["routes"][0]["takes"]) == [0.1, 0.2]
    assert "stock[3]" in result["warnings"][0]["message"]


def test_one_item_in_two_ranks_overdraws_no_bin():
    stock = bins(("nut", "A", 1, 1), ("nut", "B", 9, 2), ("nut", "B", 20, 1))
    pick_list = {
        "id": "x",
        "picks": [{"id": str(rank), "sku": "nut", "quantity": 1.5, "rank": rank} for rank in (1, 0)],
    }
    (route,) = solved(request(pick_lists=[pick_list], stock=stock, work_limit=200))["routes"]
    Judge(TWO_AISLES, pick_list, stock).check(route, [1, 2, 1])
    assert route["distance"] == 3 + 2 * (3 + 9 + 1)


def test_rush_orders_draw_first_and_an_order_that_is_short_takes_nothing():
    orders = [{"id": "a", "picks": lines(nut=1, bolt=1)}, {"id": "b", "picks": lines(nut=1)}]
    orders += [{"id": "c", "picks": lines(bolt=1), "priority": "rush"}]
    stock = bins(("nut", "A", 1, 1), ("bolt", "B", 1, 1))
    result = solved({"id": "wave", "layout": TWO_AISLES, "orders": orders, "cart": {"orders": 2}, "stock": stock})
    assert sorted(result["routes"][0]["orders"]) == ["b", "c"]
    assert [line["code"] for line in result["rejected"]] == ["incomplete_order", "out_of_stock"]


@pytest.mark.slow
def test_carts_from_stock_are_valid_on_every_floor_and_no_longer_than_from_the_nearest_bins():
    rng, ours, nearest = random.Random(3), 0, 0
    for _ in range(25):
        layout, closed, place = random_floor(rng)
        stock = [{"sku": f"s{i % 12}", "quantity": rng.randint(1, 4), **place()} for i in range(40)]
        orders = {
            f"o{n}": [
                {"id": f"{n}-{i}", "sku": f"s{rng.randrange(12)}", "rank": int(rng.random() < 0.1)} for i in range(2)
            ]
            for n in range(rng.choice([5, 20]))
        }
        wave = [{"id": name, "picks": picks} for name, picks in orders.items()]
        asked = {
            "id": "wave",
            "layout": layout,
            "closed": closed,
            "orders": wave,
            "cart": {"orders": 4},
            "stock": stock,
        }
        result, left = solved(asked | {"work_limit": 2000}), [each["quantity"] for each in stock]
        for route in result["routes"]:
            pick_list = {"picks": [pick for name in route["orders"] for pick in orders[name]]}
            Judge(layout, pick_list, stock, closed).check(route, left)
            assert set(route["sequence"]) == {pick["id"] for pick in pick_list["picks"]}
            assert [f"o{name.split('-')[0]}" for name in route["sequence"]] == [
                route["orders"][x - 1] for x in route["sequence_totes"]
            ]
        if result["routes"]:
            assert result["distance"] <= result["batching"]["arrival_order_distance"] + 1e-6
            ours, nearest = ours + result["distance"], nearest + result["batching"]["arrival_order_distance"]
    assert ours < 0.85 * nearest
