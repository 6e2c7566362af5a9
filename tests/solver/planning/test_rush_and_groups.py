"""Rush orders and groups, in cases to check by hand."""

from itertools import permutations

import pytest

from support.plans.one_aisle import ONE_PICKER, at, carts, held, in_form, order, planned, rush, takes, want

in_both_forms = pytest.mark.parametrize("form", ["orders", "pick_lists"])


def begins(result):
    return {name: route["begins_at"] for route in result["routes"] for name in route.get("orders", [route["id"]])}


def test_a_normal_order_goes_before_a_rush_order_that_can_wait_if_it_would_be_late_otherwise():
    orders = [rush("near", at(3), due=6), order("middle", at(12), due=40), rush("far", at(35), due=900)]
    result = planned(orders=orders, cart={"orders": 2}, **ONE_PICKER)
    assert begins(result) == {"near": 0, "middle": 6, "far": 30}
    assert result["late"] == [] and result["batching"]["optimal"]


def test_rush_orders_ride_apart_where_sharing_a_cart_would_make_one_late():
    result = planned(
        orders=[rush("far", at(40), due=300), rush("near", at(4), due=9)], cart={"orders": 3}, **ONE_PICKER
    )
    assert carts(result) == [["near"], ["far"]]
    assert result["late"] == []


def test_rush_orders_take_the_fewest_carts_however_they_are_listed():
    # The two light orders are far away, so a third cart for them would walk only 4 + 6 + 62.
    orders = [rush(f"at {y}", at(y), weight=weight) for y, weight in [(2, 5), (3, 5), (30, 3), (31, 3)]]
    for listed in permutations(orders):
        result = planned(orders=listed, cart={"weight": 8})
        assert (len(result["routes"]), result["distance"]) == (2, 60 + 62)
        assert result["batching"]["optimal"]


def test_rush_orders_with_no_due_time_are_picked_early_in_a_wave_that_runs_late():
    # Every cart takes 20 s, so the wave takes 2,000 s, and all but the rush orders are due in the first half of it.
    orders = [order(f"o{number}", at(10), due=100 + 2 * number) for number in range(380)]
    orders += [rush(f"r{number}", at(10)) for number in range(20)]
    result = planned(orders=orders, cart={"orders": 4}, work_limit=200_000, **ONE_PICKER)
    assert max(time for name, time in begins(result).items() if name.startswith("r")) < 200


@in_both_forms
def test_a_rush_order_with_no_due_time_counts_as_due_at_the_earliest_but_is_never_listed_as_late(form):
    # Rush first is 10 + 50 s late in all; the other way round, 30 + 50.
    result = planned(**in_form(form, order("due", at(20), due=10), rush("rush", at(10))), **ONE_PICKER)
    assert begins(result) == {"rush": 0, "due": 20}
    assert result["late"] == [{"id": "due", "seconds": 50}]


def test_a_rejected_order_does_not_lend_its_due_time_to_rush_orders():
    # With all due at 40, rush last is 30 s late and rush first 10 + 30. Due at 1, those would be 69 and 69, and
    # the tie would go to the rush order.
    orders = [order("rejected", want("gone"), due=1), rush("rush", at(15))]
    orders += [order("a", at(10), due=40), order("b", at(10), due=40)]
    result = planned(orders=orders, cart={"orders": 1}, stock=[held("gone", 0, 1)], **ONE_PICKER)
    assert begins(result)["rush"] == 40
    assert result["late"] == []


def test_a_rush_list_is_walked_first_and_keeps_its_place_in_the_result():
    result = planned(pick_lists=[order("normal", at(2)), rush("rush", at(30))], **ONE_PICKER)
    assert [(route["id"], route["begins_at"]) for route in result["routes"]] == [("normal", 60), ("rush", 0)]


def test_a_rush_list_waits_for_a_list_that_would_otherwise_be_late():
    result = planned(pick_lists=[rush("rush", at(30), due=500), order("normal", at(2), due=5)], **ONE_PICKER)
    assert begins(result) == {"normal": 0, "rush": 4}


def test_only_orders_of_one_group_share_a_cart_and_orders_with_none_are_one_group():
    groups = {"a": {"group": "post"}, "b": {"group": "van"}, "c": {}}
    orders = [order(f"{name}{y}", at(y), **group) for y in (10, 20) for name, group in groups.items()]
    result = planned(orders=orders, cart={"orders": 6})
    assert sorted(carts(result)) == [["a10", "a20"], ["b10", "b20"], ["c10", "c20"]]
    assert result["distance"] == 120 and result["batching"]["optimal"]


def test_the_rush_carts_of_all_groups_come_first():
    orders = [order("a", at(5), group="post"), rush("b", at(6), group="van"), rush("c", at(7), group="air")]
    assert carts(planned(orders=orders, cart={"orders": 3}))[2] == ["a"]


def test_groups_share_the_pickers():
    orders = [order("post", at(10), group="post", due=100), order("van", at(15), group="van", due=30)]
    assert begins(planned(orders=orders, cart={"orders": 2}, **ONE_PICKER)) == {"van": 0, "post": 30}


def test_groups_share_the_stock_and_the_far_bin_goes_to_the_group_that_passes_it():
    orders = [order("post", want("tea"), at(50), group="post"), order("van", want("tea"), group="van")]
    result = planned(orders=orders, cart={"orders": 2}, stock=[held("tea", 1, 4), held("tea", 1, 45)])
    assert takes(result) == {"post": {1: 1, None: 1}, "van": {0: 1}}
    assert result["distance"] == 100 + 8
