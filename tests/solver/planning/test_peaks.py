"""Days with a surge, with many groups, or with slow trips."""

import pytest

from pickroute.schemas import decode_request, encode_request
from pickroute.schemas.revisions import revision_of
from pickroute.solver.search.exhaustive import search as exhaustive
from pickroute.solver.search.scheduling import search as scheduling
from support.cases import encoded, solved
from support.days import HOUR, at_once, day_of, played
from support.plans import check_plan


@pytest.fixture
def quick_day(monkeypatch):
    """A day is hundreds of plans, so each is searched only briefly."""
    monkeypatch.setattr(exhaustive, "MOST_ORDERS", 5)
    monkeypatch.setattr(scheduling, "_ROUNDS", 0)
    return lambda name, seed=0: day_of(name, seed) | {"work_limit": 20_000}


def without(day, *fields):
    return day | {"arrivals": {name: value for name, value in day["arrivals"].items() if name not in fields}}


@pytest.mark.parametrize(
    ("name", "field"), [("lunch surge", "expected"), ("late drop", "expected"), ("surge, untold", "margin")]
)
@pytest.mark.slow
def test_a_surge_that_is_allowed_for_meets_its_truck_and_waiting_still_saves(quick_day, name, field):
    day = quick_day(name)
    late, seconds = played(day)
    assert (late, seconds < 0.8 * played(day, at_once)[1]) == (0, True)
    assert played(without(day, field))[0] > 3


@pytest.mark.parametrize(("name", "most_time"), [("groups", 1.0), ("slow promise", 0.62)])
@pytest.mark.slow
def test_groups_and_slow_trips_are_on_time_and_quicker_than_sending_carts_at_once(quick_day, name, most_time):
    day = quick_day(name)
    late, seconds = played(day)
    assert (late, seconds < most_time * played(day, at_once)[1]) == (0, True)


def goes_now(**arrivals):
    """Whether any of 20 open orders, due in three hours, goes at once."""
    day = day_of("even", 0)
    orders = [order | {"released_at": 0, "due": 3 * HOUR} for order in day["orders"][:20]]
    request = day | {"orders": orders, "arrivals": {"until": 2 * HOUR, "per_hour": 20} | arrivals, "work_limit": 5000}
    check_plan(request, result := solved(request))
    return any(route["begins_at"] == 0 for route in result["routes"])


def surge(begins, ends, orders=250, **fields):
    return {"begins_at": begins * HOUR, "ends_at": ends * HOUR, "orders": orders, **fields}


@pytest.mark.parametrize(
    ("arrivals", "goes"),
    [
        ({}, False),
        ({"margin": 8}, True),
        ({"expected": [surge(0.2, 1)]}, True),
        ({"expected": [surge(0.2, 0.2)]}, True),
        ({"expected": [surge(0.2, 1, 50)]}, False),
        ({"expected": [surge(0.2, 1, 50)] * 5}, True),
        ({"expected": [surge(0.2, 1, due=8.5 * HOUR)]}, False),
        ({"expected": [surge(-2, -1)]}, False),
        ({"expected": [surge(1.5, 2, 900, due=3 * HOUR)]}, False),
        ({"per_hour": 300}, True),
        ({"per_hour": 300, "expected": [surge(0, 2, 40)]}, False),
        ({"per_hour": 0, "until": 0, "expected": [surge(0, 2, 40)]}, False),
    ],
    ids=[
        "a quiet day",
        "a wide margin",
        "a surge soon",
        "all at one moment",
        "a small surge",
        "periods add up",
        "a surge for a later truck",
        "a surge that is past",
        "time to clear the backlog before it",
        "a busy day",
        "a period overrules the rate",
        "and the end of the orders",
    ],
)
def test_carts_go_early_only_where_the_orders_to_come_need_the_time(arrivals, goes):
    assert goes_now(**arrivals) == goes


def with_arrivals(**fields):
    return encoded(pace={"speed": 1}, pickers=[{"id": "ann"}], arrivals={"until": 9, "per_hour": 1} | fields)


def test_a_period_that_ends_before_it_begins_is_named():
    request = day_of("promise", 0)
    request["arrivals"]["expected"] = [surge(0, 1), surge(2, 1)]
    assert "$.arrivals.expected[1]" in solved(request)["error"]["message"]


def test_only_a_request_with_the_new_fields_waits_for_a_new_worker():
    plain = encode_request(decode_request(with_arrivals()))
    assert b'"arrivals":{"until":9.0,"per_hour":1.0}' in plain
    assert [revision_of(each) for each in (plain, with_arrivals(margin=2), with_arrivals(expected=[]))] == [2, 3, 3]
