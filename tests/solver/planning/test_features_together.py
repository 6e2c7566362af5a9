"""Requests of 30 to 300 orders or lists, with the features mixed, on every kind of floor."""

import pytest

from support.cases import solved
from support.plans import TOLERANCE, Score, check_plan, random_request
from support.plans.generator import FEATURES, WORKING_TIMES
from support.plans.stock import is_rush
from support.plans.wave import Wave
from support.walks import FLOOR_KINDS

WORK_LIMIT = {"orders": 20_000, "pick_lists": 200}

on_every_floor = pytest.mark.parametrize("floor", FLOOR_KINDS)
in_both_forms = pytest.mark.parametrize("form", ["orders", "pick_lists"])


def limited_request(seed, size, form, floor, **choices):
    return random_request(seed, size, form, floor, **choices) | {"work_limit": WORK_LIMIT[form]}


def carts_in_arrival_order(wave):
    """Rush orders and then the rest fill carts in turn. Each group has one cart open at a time."""
    carts, open_carts = [], {}
    for order in sorted(wave.orders.values(), key=lambda order: not is_rush(order)):
        cart = open_carts.get(order.get("group"))
        if cart is None or not wave.fits([*cart, order]):
            cart = open_carts[order.get("group")] = []
            carts.append(cart)
        cart.append(order)
    return carts


def score_in_arrival_order(request):
    """The score if the picker who is free first takes the next of those carts. No pick may draw on stock."""
    wave = Wave(request)
    carts = carts_in_arrival_order(wave)
    pick_lists = []
    for cart in carts:
        picks = [pick | {"id": f"{order['id']} {pick['id']}"} for order in cart for pick in order["picks"]]
        pick_lists.append({key: cart[0][key] for key in ("id", "start", "end") if key in cart[0]} | {"picks": picks})
    floor = {key: request[key] for key in ("id", "layout", "closed", "pace")}
    routes = solved(floor | {"pick_lists": pick_lists, "work_limit": WORK_LIMIT["pick_lists"]})["routes"]

    free_at, ends, lateness = [picker.get("available_at", 0) for picker in wave.pickers], [], 0
    for cart, route in zip(carts, routes, strict=True):
        free_at.sort()
        free_at[0] += route["duration"]
        ends.append(free_at[0])
        lateness += sum(max(0, ends[-1] - wave.planned_due(order)) for order in cart)
    rush_carts = sum(any(map(is_rush, cart)) for cart in carts)
    return Score(0, lateness, rush_carts, 0, sum(route["duration"] for route in routes), max(ends))


@on_every_floor
@in_both_forms
@pytest.mark.parametrize(("seed", "size"), [(0, 30), (1, 45), (2, 100), (3, 300)])
@pytest.mark.slow
def test_any_mix_of_features_gives_a_valid_plan(seed, size, form, floor):
    request = limited_request(seed, size, form, floor)
    check_plan(request, solved(request))


@on_every_floor
@in_both_forms
@pytest.mark.slow
def test_releases_breaks_and_shift_ends_give_a_valid_plan_with_any_other_features(form, floor):
    request = limited_request(12, 40, form, floor, always=["pace", "pickers", *WORKING_TIMES])
    check_plan(request, solved(request))


@on_every_floor
@in_both_forms
@pytest.mark.parametrize("never", [[], ["short picks"]], ids=["short picks", "whole lines"])
@pytest.mark.slow
def test_all_features_at_once_give_a_valid_plan_that_a_seed_repeats(never, form, floor):
    request = limited_request(4, 30, form, floor, always=FEATURES, never=never)
    result = solved(request)
    check_plan(request, result)
    assert solved(request) == result


@on_every_floor
@in_both_forms
@pytest.mark.parametrize(("size", "always"), [(30, []), (200, FEATURES)], ids=["some features", "all features"])
def test_a_plan_is_valid_even_with_no_time_to_search(size, always, form, floor):
    request = random_request(5, size, form, floor, always=always) | {"time_limit": 1e-9}
    check_plan(request, solved(request))


@on_every_floor
@pytest.mark.parametrize("limit", [{"work_limit": WORK_LIMIT["orders"]}, {"time_limit": 1e-9}], ids=["work", "no time"])
@pytest.mark.parametrize("seed", [6, 7])
@pytest.mark.slow
def test_without_a_pace_or_rush_orders_carts_walk_no_further_than_in_arrival_order(seed, limit, floor):
    request = random_request(seed, 80, "orders", floor, never=["pace", "rush"]) | limit
    result = solved(request)
    assert check_plan(request, result).cost <= result["batching"]["arrival_order_distance"] + TOLERANCE


@on_every_floor
@pytest.mark.slow
def test_without_due_times_rush_orders_ride_on_no_more_carts_than_in_arrival_order(floor):
    request = limited_request(8, 80, "orders", floor, always=["rush", "cart limits"], never=["due times", "shift ends"])
    in_turn = sum(any(map(is_rush, cart)) for cart in carts_in_arrival_order(Wave(request)))
    assert check_plan(request, solved(request)).rush_carts <= in_turn


@on_every_floor
@in_both_forms
@pytest.mark.parametrize("seed", [9, 10])
@pytest.mark.slow
def test_with_pickers_the_score_is_no_worse_than_in_arrival_order(seed, form, floor):
    request = limited_request(
        seed, 50, form, floor, always=["pace", "pickers", "due times"], never=["stock", *WORKING_TIMES]
    )
    assert check_plan(request, solved(request)).is_no_worse_than(score_in_arrival_order(request))
