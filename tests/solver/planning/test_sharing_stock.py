"""Who gets the stock and from which bins, with ranks of stock, lots and short picks, in cases to check by hand."""

import pytest

from support.cases import block, solved
from support.plans.one_aisle import ONE_PICKER, at, carts, held, in_form, order, planned, rejections, rush, takes, want

in_both_forms = pytest.mark.parametrize("form", ["orders", "pick_lists"])


def owner(form, name):
    return {"order" if form == "orders" else "pick_list": name}


@in_both_forms
@pytest.mark.parametrize("units", [1, 2, 3, 4])
def test_short_stock_goes_to_rush_orders_then_by_due_time_then_as_listed(units, form):
    tea = want("tea")
    orders = [order("first", tea), order("second", tea), order("noon", tea, due=7000), order("soon", tea, due=90)]
    result = planned(**in_form(form, *orders, rush("rush", tea, due=9000)), stock=[held("tea", units, 7)], **ONE_PICKER)
    assert takes(result).keys() == set(["rush", "soon", "noon", "first"][:units])


@in_both_forms
def test_the_near_bin_goes_to_the_order_that_is_due_soon(form):
    orders = [order("evening", want("tea"), due=30_000), order("soon", want("tea"), due=25)]
    result = planned(**in_form(form, *orders), stock=[held("tea", 1, 70), held("tea", 1, 8)], **ONE_PICKER)
    assert takes(result) == {"soon": {1: 1}, "evening": {0: 1}}
    assert result["late"] == []


@in_both_forms
@pytest.mark.parametrize(("seconds", "taken", "duration"), [(20, {2: 4}, 18 + 20), (5, {0: 2, 1: 2}, 6 + 2 * 5)])
def test_one_far_bin_is_taken_for_two_near_ones_where_a_stop_costs_more_than_the_walk(seconds, taken, duration, form):
    stock = [held("tea", 2, 2), held("tea", 2, 3), held("tea", 4, 9)]
    pace = {"speed": 1, "seconds_per_line": seconds}
    result = planned(**in_form(form, order("o", want("tea", 4), due=40)), stock=stock, **ONE_PICKER | {"pace": pace})
    assert (takes(result), result["duration"], result["late"]) == ({"o": taken}, duration, [])


def test_an_order_with_a_short_line_takes_nothing_and_leaves_its_stock_to_the_next():
    orders = [order("big", want("jam"), want("tea", 6)), order("small", want("jam"), want("tea", 5))]
    result = planned(orders=orders, cart={"orders": 2}, stock=[held("tea", 5, 7), held("jam", 1, 9)])
    assert rejections(result) == [("big", "l1", "incomplete_order"), ("big", "l2", "out_of_stock")]
    assert takes(result) == {"small": {0: 5, 1: 1}}


def test_a_pick_list_loses_only_its_short_line():
    stock = [held("tea", 5, 7), held("jam", 1, 9)]
    result = planned(pick_lists=[order("big", want("jam"), want("tea", 6))], stock=stock)
    assert rejections(result) == [("big", "l2", "out_of_stock")]
    assert takes(result) == {"big": {1: 1}}


@in_both_forms
def test_with_short_picks_a_line_takes_what_there_is_and_its_order_rides(form):
    stock = [held("tea", 5, 7), held("jam", 1, 9)]
    result = planned(**in_form(form, order("big", want("jam"), want("tea", 6.5))), stock=stock, short_picks=True)
    assert takes(result) == {"big": {0: 5, 1: 1}}
    assert result["short"] == [{"id": "l2", "quantity": 1.5} | owner(form, "big")]
    assert (result["status"], result["rejected"]) == ("partial", [])


@in_both_forms
def test_with_short_picks_a_line_that_gets_nothing_has_no_step(form):
    pace = {"speed": 1, "seconds_per_line": 5, "seconds_per_route": 30}
    result = planned(
        **in_form(form, order("o", want("jam", 2))), stock=[held("tea", 5, 7)], short_picks=True, pace=pace
    )
    (route,) = result["routes"]
    assert (route["sequence"], route["distance"], route["duration"]) == ([], 0, 30)
    assert result["short"] == [{"id": "l1", "quantity": 2} | owner(form, "o")]


def test_a_line_that_gets_nothing_still_counts_against_the_carts_lines():
    orders = [order("a", at(5), want("jam")), order("b", at(5))]
    result = planned(orders=orders, cart={"lines": 2}, stock=[held("tea", 5, 7)], short_picks=True)
    assert sorted(carts(result)) == [["a"], ["b"]]


@in_both_forms
def test_tenths_add_up_exactly(form):
    orders = [order("a", want("tea", 0.1)), order("b", want("tea", 0.2))]
    assert planned(**in_form(form, *orders), stock=[held("tea", 0.3, 7)], short_picks=True)["status"] == "ok"


@in_both_forms
def test_stock_of_lower_rank_is_used_up_first_however_far_it_is(form):
    stock = [held("tea", 9, 2, rank=1), held("tea", 2, 40, rank=-1), held("tea", 1, 20)]
    assert takes(planned(**in_form(form, order("o", want("tea", 4))), stock=stock)) == {"o": {1: 2, 2: 1, 0: 1}}


@in_both_forms
def test_ranks_of_stock_hold_over_the_request_so_the_old_stock_goes_to_the_route_that_passes_it(form):
    orders = [order("near", want("tea")), order("far", want("tea"), at(50))]
    result = planned(**in_form(form, *orders), stock=[held("tea", 9, 2, rank=2), held("tea", 1, 40, rank=1)])
    assert takes(result) == {"near": {0: 1}, "far": {1: 1, None: 1}}
    assert result["distance"] == 4 + 100


@in_both_forms
def test_a_line_that_names_a_lot_is_served_from_that_lot_whatever_its_rank(form):
    stock = [held("tea", 9, 2, lot="May"), held("tea", 9, 3), held("tea", 9, 30, lot="June", rank=5)]
    assert takes(planned(**in_form(form, order("o", want("tea", lot="June"))), stock=stock)) == {"o": {2: 1}}


@in_both_forms
def test_a_line_is_out_of_stock_when_its_lot_is_short_though_the_item_is_not(form):
    orders = [order("named", want("tea", 3, lot="June")), order("any", want("tea"))]
    result = planned(**in_form(form, *orders), stock=[held("tea", 9, 2, lot="May"), held("tea", 2, 30, lot="June")])
    assert rejections(result) == [("named", "l1", "out_of_stock")]


@in_both_forms
def test_an_earlier_line_with_no_lot_leaves_a_lot_to_the_line_that_names_it(form):
    orders = [rush("any", want("tea")), order("named", want("tea", lot="May"))]
    stock = [held("tea", 1, 2, lot="May"), held("tea", 1, 30, lot="June", rank=1)]
    assert takes(planned(**in_form(form, *orders), stock=stock)) == {"any": {1: 1}, "named": {0: 1}}


@in_both_forms
def test_a_line_that_names_a_lot_uses_up_the_lots_lower_ranks_and_other_lines_get_what_is_left(form):
    orders = [order("any", want("tea"), at(60)), order("named", want("tea", 2, lot="May"))]
    stock = [held("tea", 1, 50, lot="May"), held("tea", 5, 2, lot="May", rank=2), held("tea", 5, 70, rank=1)]
    assert takes(planned(**in_form(form, *orders), stock=stock)) == {"named": {0: 1, 1: 1}, "any": {2: 1, None: 1}}


def test_groups_rush_lots_ranks_and_short_picks_hold_together():
    # The rush order gets 3 of the 5. The other 2 must be of the named lot, which leaves the rush order 1 of that lot.
    orders = [order("named", want("tea", 3, lot="May"), group="post"), rush("rush", want("tea", 3), group="van")]
    stock = [held("tea", 3, 10, lot="May"), held("tea", 2, 25, lot="June", rank=1)]
    result = planned(orders=orders, cart={"orders": 2}, stock=stock, short_picks=True, **ONE_PICKER)
    assert takes(result) == {"rush": {0: 1, 1: 2}, "named": {0: 2}}
    assert result["short"] == [{"id": "l1", "quantity": 1, "order": "named"}]
    assert [(route["orders"], route["ends_at"]) for route in result["routes"]] == [(["rush"], 50), (["named"], 70)]


def test_a_rush_order_with_no_due_time_gets_short_stock_before_one_that_is_due_later():
    orders = [rush("tomorrow", want("nut"), due=86_400), rush("now", want("nut")), order("other", at(5), due=100)]
    result = planned(orders=orders, cart={"orders": 3}, stock=[held("nut", 1, 2)], **ONE_PICKER)
    assert [line["order"] for line in result["rejected"]] == ["tomorrow"]


def test_quantities_of_very_different_sizes_are_all_served_as_asked():
    quantities = [9e8, 2 / 3, 2 / 3, 2 / 3, 1e-9]
    lists = [order(str(number), want("nut", each)) for number, each in enumerate(quantities)]
    result = solved(
        {"id": "x", "layout": block([0], [0, 9]), "pick_lists": lists, "stock": [held("nut", 9e8 + 2.001, 2)]}
    )
    assert [take["quantity"] for route in result["routes"] for take in route["takes"]] == quantities


def test_a_list_that_got_the_far_stock_of_lower_rank_is_not_called_optimal():
    lists = [order(str(number), want("nut")) for number in range(16)]
    result = planned(pick_lists=lists, stock=[held("nut", 1, 40), held("nut", 99, 1, rank=1)])
    assert [route["optimal"] for route in result["routes"] if route["distance"] == 80] == [False]


def test_large_contested_quantities_are_searched_rather_than_listed_unit_by_unit():
    orders = [order("a", want("nut", 701_001)), order("b", want("nut", 600_000))]
    result = planned(
        orders=orders, cart={"orders": 2}, stock=[held("nut", 10**6, y) for y in (9, 3, 5)], work_limit=9000
    )
    assert (result["distance"], result["batching"]["optimal"]) == (10, False)
