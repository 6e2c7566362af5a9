import math
import random
from functools import cache
from itertools import combinations, pairwise

import pytest

from support.cases import TWO_AISLES, block, picks_at, random_place, request, solved
from support.oracle import Oracle

FLOOR = block(range(0, 30, 3), [0, 30])
PACE = {"speed": 0.5, "seconds_per_line": 7, "seconds_per_route": 40}


def planned(orders, cart, pickers, layout=FLOOR, **fields):
    return solved(
        {"id": "wave", "layout": layout, "orders": orders, "cart": cart, "pace": PACE, "pickers": pickers, **fields}
    )


def random_orders(rng, count, latest, clock=0):
    def order(number):
        picks = picks_at(*(random_place(rng, FLOOR) for _ in range(rng.randint(1, 2))))
        return {"id": f"o{number}", "picks": picks} | (
            {"due": clock + rng.randrange(latest)} if rng.random() < 0.8 else {}
        )

    return [order(number) for number in range(count)]


def merit(result, items, pickers):
    """Checks the times, and returns the lateness, the total time and the finish."""
    done = {}
    for picker in pickers:
        own = sorted((x for x in result["routes"] if x["picker"] == picker["id"]), key=lambda x: x["begins_at"])
        assert not own or own[0]["begins_at"] >= picker.get("available_at", 0)
        assert all(before["ends_at"] <= after["begins_at"] for before, after in pairwise(own))
        for route in own:
            assert route["duration"] == pytest.approx(2 * route["distance"] + 40 + 7 * len(route["sequence"]))
            assert route["ends_at"] - route["begins_at"] == pytest.approx(route["duration"], abs=1e-5)
            done |= {name: max(route["ends_at"], done.get(name, 0)) for name in route.get("orders", [route["id"]])}
    late = {x["id"]: done[x["id"]] - x["due"] for x in items if done[x["id"]] > x.get("due", math.inf) + 1e-5}
    assert {each["id"]: each["seconds"] for each in result["late"]} == pytest.approx(late, abs=1e-5)
    assert result["duration"] == pytest.approx(sum(route["duration"] for route in result["routes"]))
    return sum(late.values()), result["duration"], max(done.values())


def best_merit(orders, most, pickers):
    """Every way to give any picker any cart next."""

    @cache
    def seconds(cart):
        picks = [pick | {"id": f"{each} {pick['id']}"} for each in cart for pick in orders[each]["picks"]]
        return 2 * Oracle(FLOOR, {"picks": picks}).optimum() + 40 + 7 * len(picks)

    def merits(left, picker, time):
        if not left:
            yield 0, 0, 0
            return
        if picker + 1 < len(pickers):
            yield from merits(left, picker + 1, pickers[picker + 1].get("available_at", 0))
        for cart in (cart for size in range(1, most + 1) for cart in combinations(left, size)):
            end = time + seconds(cart)
            late = sum(max(end - orders[each].get("due", math.inf), 0) for each in cart)
            for lateness, total, finish in merits(tuple(x for x in left if x not in cart), picker, end):
                yield lateness + late, total + seconds(cart), max(finish, end)

    every = merits(tuple(range(len(orders))), 0, pickers[0].get("available_at", 0))
    return min(tuple(round(each, 4) for each in three) for three in every)


@pytest.mark.parametrize("kind", ["orders", "pick_lists"])
@pytest.mark.slow
def test_small_waves_match_exhaustive_search_late_ones_too(kind):
    rng, late = random.Random(1), 0
    for _ in range(60):
        clock, most = rng.choice([0, 1_800_000_000]), rng.randint(2, 3) if kind == "orders" else 1
        orders = random_orders(rng, rng.randint(2, 5), rng.choice([400, 1500]), clock)
        pickers = [{"id": f"w{n}", "available_at": clock + rng.choice([0, 0, 150])} for n in range(rng.randint(1, 3))]
        if kind == "orders":
            result = planned(orders, {"orders": most}, pickers, work_limit=1000)
            assert result["batching"]["optimal"]
        else:
            result = solved(request(layout=FLOOR, pick_lists=orders, pace=PACE, pickers=pickers))
        assert merit(result, orders, pickers) == pytest.approx(best_merit(orders, most, pickers), abs=1e-3)
        late += bool(result["late"])
    assert 10 < late < 55


def by_due_time(orders, size):
    """The lateness and the total time, for one picker."""
    orders = sorted(orders, key=lambda each: each.get("due", math.inf))
    carts = [orders[at : at + size] for at in range(0, len(orders), size)]
    lateness = total = 0
    for cart in carts:
        picks = [pick | {"id": each["id"] + pick["id"]} for each in cart for pick in each["picks"]]
        total += solved(request(layout=FLOOR, picks=picks, pace=PACE))["duration"]
        lateness += sum(max(total - each.get("due", math.inf), 0) for each in cart)
    return lateness, total


@pytest.mark.parametrize(("count", "size"), [(40, 3), (300, 10)], ids=["exchanges", "relocation"])
@pytest.mark.parametrize("slack", [0.5, 1.1])
def test_larger_waves_beat_carts_filled_in_order_of_due_time(count, size, slack):
    rng, pickers = random.Random(2), [{"id": "only"}]
    orders = random_orders(rng, count, 1)
    horizon = slack * by_due_time(orders, size)[1]
    orders = [each | {"due": horizon * (1 + number % 4) / 4} for number, each in enumerate(orders)]
    lateness, total, _ = merit(planned(orders, {"orders": size}, pickers, work_limit=600_000), orders, pickers)
    their_lateness, their_total = by_due_time(orders, size)
    assert lateness <= 0.8 * their_lateness
    assert total < 0.9 * their_total


def test_rush_orders_go_first_where_that_makes_nothing_late():
    orders = [{"id": f"o{n}", "picks": picks_at((f"A{n + 1}", 5))} for n in range(4)]
    orders[3]["priority"] = "rush"
    assert planned(orders, {"orders": 1}, [{"id": "w"}])["routes"][0]["orders"] == ["o3"]
    orders[1]["due"] = 100
    assert [x["orders"] for x in planned(orders, {"orders": 1}, [{"id": "w"}])["routes"][:2]] == [["o1"], ["o3"]]


def test_with_a_pace_fewer_carts_are_worth_a_longer_walk():
    places = [("A", 1), ("A", 1), ("A", 29), ("A", 29)]
    orders = [{"id": str(n), "picks": picks_at(places[n]), "weight": weight} for n, weight in enumerate([6, 6, 4, 4])]
    asked = {"id": "wave", "layout": TWO_AISLES, "orders": orders, "cart": {"weight": 10}}
    assert len(solved(asked)["routes"]) == 3
    assert len(solved(asked | {"layout": TWO_AISLES | {"pace": {"speed": 1, "seconds_per_route": 60}}})["routes"]) == 2


def heavy(name, *weights):
    picks = picks_at(*((f"A{1 + n % 10}", 3 + n) for n in range(len(weights))))
    return {"id": name, "picks": [pick | {"weight": weight} for pick, weight in zip(picks, weights, strict=True)]}


@pytest.mark.parametrize(
    ("weights", "carts"), [([6, 6, 6], 3), ([4, 4, 3, 3, 3, 3], 2), ([5, 6, 4, 5] * 5, 10), ([5, 5], 1)]
)
def test_an_order_that_fits_no_cart_rides_on_as_few_as_it_needs_and_is_done_with_the_last(weights, carts):
    orders, pickers = [heavy("large", *weights) | {"due": 1}, heavy("small", 1, 1)], [{"id": "w"}]
    result = planned(orders, {"weight": 10, "split_orders": True}, pickers, work_limit=2000)
    assert [sum(name in route["orders"] for route in result["routes"]) for name in ("large", "small")] == [carts, 1]
    assert sum(len(route["sequence"]) for route in result["routes"]) == len(weights) + 2
    assert all(route["load"]["weight"] <= 10 for route in result["routes"])
    assert merit(result, orders, pickers)[0] > 0


def test_an_order_that_cannot_be_split_is_told_why():
    orders = [heavy("a", 11, 1), heavy("b", 0, 0) | {"weight": 15}]
    rejected = planned(orders, {"weight": 10, "split_orders": True}, [{"id": "w"}])["rejected"]
    assert 'line "p1" fits none' in rejected[0]["message"]
    assert "give its lines their `weight`" in rejected[-1]["message"]


@pytest.mark.slow
def test_ranks_stock_splitting_and_pickers_work_together():
    stock = [{"sku": f"s{n % 5}", "aisle": f"A{1 + n % 10}", "y": 1 + n, "quantity": 2} for n in range(25)]
    picks = [{"id": f"l{n}", "sku": f"s{n}", "quantity": 3 if n < 2 else 1, "rank": -n} for n in range(5)]
    orders, pickers = (
        [{"id": f"o{n}", "picks": picks[n % 2 :], "due": 600} for n in range(3)],
        [{"id": "v"}, {"id": "w"}],
    )
    result = planned(orders, {"lines": 3, "split_orders": True}, pickers, stock=stock, work_limit=500)
    assert merit(result, orders, pickers)[0] == 0
    assert [sum(x["id"] in route["orders"] for route in result["routes"]) for x in orders] == [2, 2, 2]
    assert sum(take["quantity"] for route in result["routes"] for take in route["takes"]) == 9 + 6 + 9
    assert all(route["sequence"] == sorted(route["sequence"], reverse=True) for route in result["routes"])


@pytest.mark.parametrize(
    ("fields", "path"),
    [
        ({"pickers": [{"id": "w"}]}, "$.pickers"),
        ({"pace": PACE, "pickers": [{"id": "w"}, {"id": "w"}]}, "$.pickers[1].id"),
        ({"pace": PACE, "pick_lists": [{"id": "x", "picks": [], "due": 5}]}, "$.pick_lists[0].due"),
    ],
)
def test_a_field_that_lacks_what_it_needs_is_named(fields, path):
    assert solved(request(**fields))["error"]["message"].endswith(f"`{path}`")
