import math
import random
from functools import cache

import pytest

from pickroute.solver.search import strategy
from pickroute.solver.search.exhaustive import search as exhaustive
from pickroute.solver.search.relocation import tuning
from support.cases import TWO_AISLES, block, check_route, picks_at, random_layout, random_place, solved
from support.oracle import Oracle

LIMITS = ("orders", "lines", "weight", "volume")


def batched(orders, cart, layout=TWO_AISLES, **fields):
    return solved({"id": "wave", "layout": layout, "orders": orders, "cart": cart, **fields})


def order(name, *places, **fields):
    return {"id": name, "picks": picks_at(*places), **fields}


def random_floor(rng):
    kind = rng.choice(["block", "irregular", "blocks", "many blocks", "one way"])
    layout = random_layout(rng, kind == "irregular", {"blocks": 2, "many blocks": 4}.get(kind, 1), most_aisles=4)
    if kind == "one way":
        for aisle in layout["aisles"][1:]:
            aisle["one_way"] = rng.choice(["to_back", "to_front"])
    return layout


def random_wave(rng, layout, count, most_lines, rush=0.0):
    spots = [random_place(rng, layout) for _ in range(5 if count < 9 else 60)]
    orders = [
        order(f"o{i}", *rng.choices(spots, k=rng.randint(0, most_lines)), weight=rng.randint(1, 9), volume=rng.random())
        | ({"priority": "rush"} if rng.random() < rush else {})
        for i in range(count)
    ]
    limits = {"orders": rng.randint(2, 4), "lines": 2 * most_lines, "weight": rng.randint(9, 20), "volume": 1.7}
    return orders, {name: limits[name] for name in rng.sample(LIMITS, rng.randint(1, 4))}


def load_of(orders):
    amounts = [sum(each.get(name, 0) for each in orders) for name in LIMITS[2:]]
    return dict(zip(LIMITS, [len(orders), sum(len(each["picks"]) for each in orders), *amounts], strict=True))


def fits(orders, cart):
    return all(load_of(orders)[name] <= limit for name, limit in cart.items())


def as_list(orders):
    return {"picks": [pick | {"id": f"{each['id']} {pick['id']}"} for each in orders for pick in each["picks"]]}


def is_rush(each):
    return each.get("priority") == "rush"


def in_arrival_order(orders, cart):
    carts = [[]]
    for each in sorted(orders, key=lambda each: not is_rush(each)):
        carts += [] if fits([*carts[-1], each], cart) else [[]]
        carts[-1].append(each)
    return carts


def rush_carts(carts):
    return sum(any(map(is_rush, each)) for each in carts)


def partitions(items):
    if not items:
        yield []
        return
    for rest in partitions(items[1:]):
        yield [items[:1], *rest]
        for i in range(len(rest)):
            yield [*rest[:i], items[:1] + rest[i], *rest[i + 1 :]]


def check_carts(layout, orders, cart, result):
    by_id = {each["id"]: each for each in orders}
    carts = [[by_id[name] for name in route["orders"]] for route in result["routes"]]
    assert sorted(each["id"] for on_cart in carts for each in on_cart) == sorted(by_id)
    for on_cart, route in zip(carts, result["routes"], strict=True):
        assert fits(on_cart, cart) and route["load"] == pytest.approx(load_of(on_cart))
        owner = {tote: name for name, tote in route["totes"].items()}
        sequence = [
            f"{owner[tote]} {pick}" for tote, pick in zip(route["sequence_totes"], route["sequence"], strict=True)
        ]
        check_route(layout, as_list(on_cart), route | {"sequence": sequence}, shortest=False)
    assert rush_carts(carts[: rush_carts(carts)]) == rush_carts(carts)
    in_turn = rush_carts(in_arrival_order(orders, cart)), result["batching"]["arrival_order_distance"] + 1e-6
    assert (rush_carts(carts), result["distance"]) <= in_turn


@pytest.mark.parametrize("way", ["exhaustive", "search"])
def test_small_waves_match_exhaustive_search(monkeypatch, way):
    if way == "search":
        monkeypatch.setattr(exhaustive, "MOST_ORDERS", 1)
    rng = random.Random(1)
    for _ in range(40):
        layout = random_floor(rng)
        orders, cart = random_wave(rng, layout, rng.randint(2, 6), most_lines=2, rush=rng.choice([0, 0.4]))
        result = batched(orders, cart, layout, work_limit=20_000, include_path=True)
        check_carts(layout, orders, cart, result)

        @cache
        def length(numbers, layout=layout, orders=orders, cart=cart):
            on_cart = [orders[i] for i in numbers]
            return Oracle(layout, as_list(on_cart)).optimum() if fits(on_cart, cart) else math.inf

        arrival = in_arrival_order(orders, cart)
        _, best = min(
            (rush_carts([[orders[i] for i in each] for each in carts]), sum(map(length, carts)))
            for carts in partitions(tuple(range(len(orders))))
            if sum(map(length, carts)) < math.inf
        )
        assert (result["distance"], result["batching"]["optimal"]) == (pytest.approx(best), way == "exhaustive")
        in_turn = sum(length(tuple(sorted(map(orders.index, each)))) for each in arrival)
        assert result["batching"]["arrival_order_distance"] == pytest.approx(in_turn)


@pytest.mark.slow
def test_larger_waves_keep_every_limit_on_every_kind_of_floor_and_repeat_for_a_seed():
    rng = random.Random(2)
    for _ in range(15):
        layout = random_floor(rng)
        orders, cart = random_wave(rng, layout, 40, most_lines=4, rush=rng.choice([0, 0.2]))
        result = batched(orders, cart, layout, work_limit=30_000, seed=5)
        check_carts(layout, orders, cart, result)
        assert (result["batching"]["optimal"], result) == (
            False,
            batched(orders, cart, layout, work_limit=30_000, seed=5),
        )


@pytest.mark.parametrize("aisles", [2, 60])
def test_the_search_finds_carts_that_were_planted_among_many_spots(aisles):
    """With two aisles, each has hundreds of spots; with sixty, a cart's spots are few and far between."""
    layout = block(range(0, 3 * aisles, 3), [0, 1000])
    places = [(f"A{1 + i * aisles // 240}", 1 + i % (240 // aisles)) for i in range(240)]
    planted = batched([order(f"o{i}", place) for i, place in enumerate(places)], {"orders": 4}, layout, work_limit=1)
    random.Random(3).shuffle(places)
    result = batched([order(f"o{i}", place) for i, place in enumerate(places)], {"orders": 4}, layout, work_limit=10**6)
    assert (
        result["distance"]
        == planted["batching"]["arrival_order_distance"]
        < result["batching"]["arrival_order_distance"]
    )


def test_two_orders_that_need_one_item_from_one_bin_have_adjacent_lines():
    skus = ["nut", "bolt", "nut", "bolt"]
    orders = [{"id": f"o{i}", "picks": [{"id": "1", "location": "B-07-2", "sku": sku}]} for i, sku in enumerate(skus)]
    (route,) = batched(orders, {"orders": 4})["routes"]
    assert route["sequence_totes"] == [2, 4, 1, 3]


def test_an_order_that_fits_no_cart_or_has_a_lost_line_is_rejected_whole_and_the_rest_go_on():
    orders = [order("heavy", ("A", 1), ("A", 2), weight=60), order("lost", ("A", 1), ("Z", 1)), order("fine", ("A", 3))]
    result = batched(orders, {"weight": 50})
    assert [(line["order"], line["id"], line["code"]) for line in result["rejected"]] == [
        ("heavy", "p1", "exceeds_cart"),
        ("heavy", "p2", "exceeds_cart"),
        ("lost", "p1", "incomplete_order"),
        ("lost", "p2", "unknown_aisle"),
    ]
    assert "weight 60, limit 50" in result["rejected"][0]["message"]
    assert (result["status"], [route["orders"] for route in result["routes"]]) == ("partial", [["fine"]])


def test_decimal_weights_fill_a_cart_exactly():
    assert (
        len(batched([order("a", ("A", 1), weight=0.1), order("b", ("A", 1), weight=0.2)], {"weight": 0.3})["routes"])
        == 1
    )


@pytest.mark.parametrize("count", [0, 1, 30])
def test_a_wave_with_no_lines_or_no_time_still_gets_valid_carts(count):
    for orders in ([order(f"o{i}") for i in range(count)], [order(f"o{i}", ("B", i)) for i in range(count)]):
        for limit in ({"time_limit": 1e-9}, {"work_limit": 100}):
            check_carts(TWO_AISLES, orders, {"orders": 4}, batched(orders, {"orders": 4}, **limit))


@pytest.mark.parametrize(
    ("fields", "path"),
    [
        ({"cart": {}}, "$.cart"),
        ({"cart": None}, "$.cart"),
        ({"orders": None}, "$.orders"),
        ({"pick_lists": []}, "$.pick_lists"),
        ({"orders": [order("a"), order("a")]}, "$.orders[1].id"),
    ],
)
def test_a_bad_batching_request_is_named(fields, path):
    asked = {"id": "wave", "layout": TWO_AISLES, "orders": [], "cart": {"orders": 2}}
    assert solved(asked | fields)["error"]["message"].endswith(f"`{path}`")


def test_on_many_blocks_the_time_goes_to_choosing_carts_rather_than_to_proving_routes():
    rng, layout = random.Random(4), block(range(0, 90, 3), list(range(0, 70, 10)))
    orders = [order(f"o{i}", *(random_place(rng, layout) for _ in range(3))) for i in range(1600)]
    result = batched(orders, {"orders": 12}, layout, time_limit=4, work_limit=50_000)
    assert sum(route["algorithm"] == "network" for route in result["routes"]) > len(result["routes"]) / 2
    assert result["distance"] < 0.95 * result["batching"]["arrival_order_distance"]


@pytest.mark.parametrize("window", [256, 8], ids=["all carts on offer", "a few carts on offer"])
def test_relocation_keeps_every_limit_repeats_for_a_seed_and_comes_near_the_exchanges(monkeypatch, window):
    monkeypatch.setattr(tuning, "WINDOW", window)
    rng, ours, others = random.Random(5), 0, 0
    for _ in range(10):
        layout = random_floor(rng)
        orders, cart = random_wave(rng, layout, 90, most_lines=2, rush=rng.choice([0, 0.2]))
        cart = {name: 2 * limit for name, limit in cart.items()}
        monkeypatch.setattr(strategy, "_size_up", lambda *_: (False, True))
        others += batched(orders, cart, layout, work_limit=100_000)["distance"]
        monkeypatch.setattr(strategy, "_size_up", lambda *_: (True, False))
        result = batched(orders, cart, layout, work_limit=100_000)
        check_carts(layout, orders, cart, result)
        check_carts(layout, orders, cart, batched(orders, cart, layout, work_limit=900))
        assert result == batched(orders, cart, layout, work_limit=100_000)
        ours += result["distance"]
    assert ours < (1.05 if window > 8 else 1.1) * others


def test_large_orders_of_uneven_weight_with_few_to_a_cart_are_left_to_the_exchanges(monkeypatch):
    """Relocation packs those several percent worse."""
    monkeypatch.setattr(strategy, "relocated", None)
    rng, layout = random.Random(6), block(range(0, 30, 3), [0, 46])
    sizes = [rng.randint(5, 25) for _ in range(100)]
    orders = [order(f"o{i}", *(random_place(rng, layout) for _ in range(n)), weight=n) for i, n in enumerate(sizes)]
    result = batched(orders, {"weight": 75}, layout, time_limit=0.2)
    assert result["distance"] < result["batching"]["arrival_order_distance"]


@pytest.mark.parametrize("seed", range(3))
def test_many_rush_orders_of_uneven_weight_get_the_fewest_carts_in_each_group(seed):
    rng, orders = random.Random(seed), []
    for cart in range(24):  # Three orders all but fill each cart.
        one, two = rng.randint(10, 30), rng.randint(10, 30)
        for weight in (one, two, 79 - one - two):
            place = rng.choice("AB"), rng.randint(1, 29)
            orders.append(order(f"o{len(orders)}", place, weight=weight, priority="rush", group=str(cart % 4)))
    rng.shuffle(orders)
    assert len(batched(orders, {"weight": 80}, work_limit=100_000)["routes"]) == 24


def test_a_search_with_far_too_little_time_says_so():
    orders = [order(f"o{i}", ("AB"[i % 2], i % 30)) for i in range(3000)]
    assert [each["code"] for each in batched(orders, {"orders": 8}, time_limit=0.01)["warnings"]] == ["short_of_time"]
    assert "warnings" not in batched(orders[:100], {"orders": 8}, time_limit=0.1)
