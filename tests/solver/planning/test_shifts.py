"""Releases, breaks and the ends of shifts, in plans to check by hand."""

import pytest

from support.cases import block, solved
from support.plans.one_aisle import ONE_PICKER, at, carts, held, in_form, order, planned, rush, takes, want

in_both_forms = pytest.mark.parametrize("form", ["orders", "pick_lists"])


def crew(**pickers):
    return {"pace": {"speed": 1}, "pickers": [{"id": name} | fields for name, fields in pickers.items()]}


def times(result):
    """The picker, beginning and end of each order or list."""
    return {
        name: (route.get("picker"), route.get("begins_at"), route.get("ends_at"))
        for route in result["routes"]
        for name in route.get("orders", [route["id"]])
    }


@in_both_forms
def test_a_route_waits_for_its_release_and_others_go_meanwhile(form):
    orders = order("later", at(10), released_at=100), order("past", at(20), released_at=-50)
    assert times(planned(**in_form(form, *orders), **ONE_PICKER)) == {
        "past": ("ann", 0, 40),
        "later": ("ann", 100, 120),
    }


@pytest.mark.parametrize(("due", "expected"), [(140, [["a", "b"]]), (139, [["a"], ["b"]])])
def test_a_cart_waits_for_another_order_only_if_nothing_is_late(due, expected):
    orders = [order("a", at(20), due=due), order("b", at(10), released_at=100)]
    assert carts(planned(orders=orders, cart={"orders": 2}, **ONE_PICKER)) == expected


def test_a_rush_order_does_not_wait_for_a_normal_one():
    orders = [rush("a", at(20)), order("b", at(10), released_at=5)]
    result = planned(orders=orders, cart={"orders": 2}, **ONE_PICKER)
    assert times(result) == {"a": ("ann", 0, 40), "b": ("ann", 40, 60)}


@in_both_forms
def test_an_order_released_after_it_is_due_is_late(form):
    result = planned(**in_form(form, order("a", at(10), released_at=100, due=50)), **ONE_PICKER)
    assert (result["status"], result["late"]) == ("ok", [{"id": "a", "seconds": 70}])


@in_both_forms
@pytest.mark.parametrize(
    ("breaks", "begins", "ends"),
    [
        pytest.param([[110, 140]], 100, 150, id="work pauses"),
        pytest.param([[120, 140]], 100, 120, id="done as the break begins"),
        pytest.param([[100, 140]], 140, 160, id="ready as the break begins"),
        pytest.param([[50, 100]], 100, 120, id="ready as the break ends"),
        pytest.param([[130, 150], [90, 130]], 150, 170, id="one break runs into the next"),
        pytest.param([[115, 140], [110, 130], [112, 114]], 100, 150, id="overlapping breaks count once"),
        pytest.param([[105, 115], [125, 135]], 100, 140, id="a pause pushes the route into the next break"),
        pytest.param([[100, 100], [110, 110]], 100, 120, id="empty breaks"),
    ],
)
def test_no_route_begins_in_a_break_and_its_end_includes_the_pause(breaks, begins, ends, form):
    result = planned(**in_form(form, order("a", at(10), released_at=100)), **crew(ann={"breaks": breaks}))
    assert (times(result), result["duration"]) == ({"a": ("ann", begins, ends)}, 20)


@in_both_forms
@pytest.mark.parametrize(
    ("ann", "expected"),
    [
        pytest.param({"until": 20}, ("ann", 0, 20), id="just fits"),
        pytest.param({"until": 19}, ("bob", 500, 520), id="a second short"),
        pytest.param({"until": 20, "breaks": [[5, 6]]}, ("bob", 500, 520), id="short by a break"),
        pytest.param({"available_at": 60, "until": 30}, ("bob", 500, 520), id="already over"),
    ],
)
def test_a_route_goes_to_a_picker_whose_shift_it_fits(ann, expected, form):
    result = planned(**in_form(form, order("a", at(10))), **crew(ann=ann, bob={"available_at": 500}))
    assert times(result) == {"a": expected}


@in_both_forms
def test_what_fits_no_shift_is_routed_and_unassigned_but_not_late(form):
    orders = order("far", at(30), due=10), order("near", at(10))
    result = planned(**in_form(form, *orders), **crew(ann={"until": 50}))
    assert times(result) == {"near": ("ann", 0, 20), "far": (None, None, None)}
    assert (result["status"], result["unassigned"], result["duration"], result["late"]) == ("ok", ["far"], 80, [])


@in_both_forms
def test_where_every_shift_is_over_all_is_unassigned(form):
    result = planned(**in_form(form, rush("a", at(10)), order("b", at(5))), **crew(ann={"available_at": 9, "until": 5}))
    assert (result["status"], sorted(result["unassigned"])) == ("ok", ["a", "b"])


def test_a_cart_is_split_so_that_some_of_its_orders_fit_the_shift():
    result = planned(
        orders=[order("far", at(30)), order("near", at(10))], cart={"orders": 2}, **crew(ann={"until": 50})
    )
    assert (carts(result), result["unassigned"]) == ([["near"], ["far"]], ["far"])


@in_both_forms
def test_the_near_bin_goes_to_the_order_that_fits_a_shift_with_it(form):
    orders = order("tomorrow", want("x"), released_at=1000), order("today", want("x"))
    result = planned(**in_form(form, *orders), stock=[held("x", 1, 10), held("x", 1, 40)], **crew(ann={"until": 50}))
    assert (takes(result), result["unassigned"]) == ({"today": {0: 1}, "tomorrow": {1: 1}}, ["tomorrow"])


@pytest.mark.parametrize("pickers", [{}, ONE_PICKER], ids=["no pickers", "a picker"])
def test_carts_are_numbered_from_the_first_number(pickers):
    result = planned(orders=[order("a", at(1)), order("b", at(2))], cart={"orders": 1, "first_number": 99}, **pickers)
    assert [route["id"] for route in result["routes"]] == ["cart-99", "cart-100"]


def refusal(**fields):
    error = solved({"id": "wave", "layout": block([0], [0, 80]), **fields})["error"]
    assert error["code"] == "invalid_request"
    return error["message"]


@in_both_forms
def test_a_break_that_ends_before_it_begins_is_refused_by_its_path(form):
    pickers = crew(ann={}, bob={"breaks": [[1, 2], [3, 4], [60, 30]]})
    assert "pickers[1].breaks[2]" in refusal(**in_form(form, order("a", at(1))), **pickers)


@in_both_forms
@pytest.mark.parametrize("released_at", [0, 60])
def test_a_release_without_pickers_is_refused_by_its_path(released_at, form):
    message = refusal(**in_form(form, order("a", at(1)), order("b", at(1), released_at=released_at)))
    assert f"{form}[1].released_at" in message and "`pickers`" in message


@in_both_forms
def test_arrivals_without_pickers_are_refused(form):
    message = refusal(**in_form(form, order("a", at(1))), arrivals={"until": 3600, "per_hour": 10})
    assert "arrivals" in message and "`pickers`" in message
