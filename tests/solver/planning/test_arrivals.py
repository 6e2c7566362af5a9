"""The running day: which carts go now, while more orders are to come."""

import random

import pytest

from support.cases import block, picks_at, random_place, solved
from support.plans import check_plan, random_request
from support.plans.generator import FEATURES, WORKING_TIMES
from support.walks import FLOOR_KINDS

HOUR = 3600
NOW = 8 * HOUR
FLOOR = block(range(0, 36, 3), [0, 40])
SITE = {
    "id": "day",
    "layout": FLOOR,
    "cart": {"orders": 6},
    "pace": {"speed": 0.8, "seconds_per_line": 10, "seconds_per_route": 40},
    "work_limit": 5000,
}
MORE_TO_COME = {"until": NOW + 5 * HOUR, "per_hour": 20}


def some_orders(count, **fields):
    rng = random.Random(count)
    picks = [picks_at(*(random_place(rng, FLOOR) for _ in range(rng.randint(1, 3)))) for _ in range(count)]
    return [{"id": f"o{number}", "picks": own} | fields for number, own in enumerate(picks)]


def planned(orders, **fields):
    pickers = [{"id": name, "available_at": NOW} for name in ("ann", "bob")]
    request = SITE | {"orders": orders, "pickers": pickers} | fields
    result = solved(request)
    check_plan(request, result)
    return result


def going_now(result):
    return {name for route in result["routes"] if route["begins_at"] == NOW for name in route["orders"]}


def test_a_few_orders_with_a_far_cut_off_wait_for_more():
    orders = some_orders(3, due=NOW + 7 * HOUR)
    result = planned(orders, arrivals=MORE_TO_COME)
    assert (going_now(result), result["late"]) == (set(), [])
    assert going_now(planned(orders))


def test_a_rush_order_does_not_wait():
    orders = some_orders(3, due=NOW + 7 * HOUR)
    orders[1]["priority"] = "rush"
    assert "o1" in going_now(planned(orders, arrivals=MORE_TO_COME))


def last_end(orders):
    """When the orders are picked if they go at once."""
    return max(route["ends_at"] for route in planned(orders)["routes"])


@pytest.mark.parametrize("count", [1, 3])
def test_near_the_cut_off_carts_go_now_and_nothing_is_late(count):
    result = planned(some_orders(count, due=last_end(some_orders(count)) + 30), arrivals=MORE_TO_COME)
    assert going_now(result) and result["late"] == []


def test_no_cart_is_held_past_the_end_of_the_shift():
    orders = some_orders(3, due=NOW + 7 * HOUR)
    pickers = [{"id": "ann", "available_at": NOW, "until": NOW + 1.3 * (last_end(orders) - NOW)}]
    assert going_now(planned(orders, arrivals=MORE_TO_COME, pickers=pickers)) == {"o0", "o1", "o2"}


@pytest.mark.parametrize("arrivals", [{"until": NOW - 1}, {"until": NOW}, {"per_hour": 0}], ids=str)
def test_nobody_waits_once_no_more_orders_will_come(arrivals):
    result = planned(some_orders(8, due=NOW + 7 * HOUR), arrivals=MORE_TO_COME | arrivals)
    assert {route["begins_at"] for route in result["routes"]} == {NOW}


def test_carts_are_not_called_optimal_while_orders_are_to_come():
    orders = some_orders(3)
    assert planned(orders)["batching"]["optimal"]
    assert not planned(orders, arrivals=MORE_TO_COME)["batching"]["optimal"]


@pytest.mark.parametrize("floor", FLOOR_KINDS)
@pytest.mark.parametrize("form", ["orders", "pick_lists"])
@pytest.mark.parametrize(
    ("size", "always", "never"),
    [(1, [], []), (4, [], []), (30, FEATURES, WORKING_TIMES), (40, FEATURES, [])],
    ids=["one", "a few", "all but working times", "all features"],
)
@pytest.mark.slow
def test_arrivals_give_a_valid_plan_with_any_other_features(size, always, never, form, floor):
    request = random_request(13, size, form, floor, always=["pace", "pickers", *always], never=never)
    request |= {"arrivals": {"until": 2 * HOUR, "per_hour": 3 * size}, "work_limit": 200}
    check_plan(request, solved(request))


def played(orders, **fields):
    """The picking time and the late orders of a day on which every route takes a quarter longer than planned."""
    now, waiting, seconds, late = NOW, list(orders), 0, []
    free_at = dict.fromkeys(["ann", "bob", "cat"], NOW)
    while waiting:
        if known := [order for order in waiting if order["released_at"] <= now]:
            pickers = [{"id": name, "available_at": max(now, free)} for name, free in free_at.items()]
            for route in solved(SITE | {"orders": known, "pickers": pickers} | fields)["routes"]:
                if route["begins_at"] == now:
                    seconds += route["duration"]
                    ends = free_at[route["picker"]] = now + round(1.25 * route["duration"])
                    late += [order["id"] for order in known if order["id"] in route["orders"] and ends > order["due"]]
                    waiting = [order for order in waiting if order["id"] not in route["orders"]]
        now = min(free if free > now else now + 60 for free in free_at.values())
        assert now < NOW + 12 * HOUR, "orders wait for ever"
    return seconds, late


@pytest.mark.slow
def test_over_a_day_of_slow_routes_waiting_saves_picking_time_and_nothing_is_late():
    rng, orders = random.Random(1), some_orders(150)
    for order in orders:
        came = rng.randrange(3 * HOUR)
        order |= {"released_at": NOW + came, "due": NOW + (2 if came < HOUR else 4) * HOUR}
    seconds, late = played(orders, arrivals={"until": NOW + 3 * HOUR, "per_hour": 50})
    assert late == []
    assert seconds < played(orders)[0]


@pytest.mark.parametrize("count", [1, 3, 10])
@pytest.mark.slow
def test_a_cut_off_that_leaves_no_margin_is_still_kept(count):
    due = max(route["ends_at"] for route in planned(some_orders(count))["routes"]) + 30
    result = planned(some_orders(count, due=due), arrivals=MORE_TO_COME)
    assert going_now(result) and result["late"] == []


def test_a_shift_that_leaves_no_margin_still_takes_what_fits():
    orders = some_orders(3, due=NOW + 7 * HOUR)
    until = planned(orders)["routes"][0]["ends_at"] + 30
    result = planned(orders, arrivals=MORE_TO_COME, pickers=[{"id": "ann", "available_at": NOW, "until": until}])
    assert "unassigned" not in result and going_now(result)
