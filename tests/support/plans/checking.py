"""The check that a result is a valid plan for its request."""

import math
from collections import Counter

import pytest

from support.plans.score import TOLERANCE, Score
from support.plans.stock import draws_on_stock, is_rush
from support.plans.times import is_in_shift, overtakings, released_at, walk
from support.plans.wave import Wave, load_of


def close_to(expected):
    return pytest.approx(expected, rel=1e-7, abs=TOLERANCE)


def check_plan(request, result):
    """Assert that the result keeps every rule and that its figures are true. Returns its score."""
    assert "error" not in result, result["error"]
    wave, routes = Wave(request), result["routes"]
    _check_unserved(wave, result)
    carts = _checked_carts(wave, routes)
    steps = [_checked_steps(wave, route, cart) for route, cart in zip(routes, carts, strict=True)]
    _check_takes(wave, [step for own in steps for step in own])
    assert result["distance"] == close_to(sum(route["distance"] for route in routes))
    if wave.pace:
        assert result.get("duration", 0) == close_to(sum(route["duration"] for route in routes))

    rush = [any(map(is_rush, cart)) for cart in carts]
    cost = sum(route["duration" if wave.pace else "distance"] for route in routes)
    if not wave.pickers:
        assert not wave.has_carts or rush == sorted(rush, reverse=True), "carts with rush orders are listed first"
        assert "unassigned" not in result
        return Score(0, 0, sum(rush), 0, cost, 0)

    begins = [route.get("begins_at", math.inf) for route in routes]
    assert not wave.has_carts or begins == sorted(begins), "carts are listed as they begin, and the unassigned last"
    _check_times(wave, routes, carts)
    assigned = [(route, cart) for route, cart in zip(routes, carts, strict=True) if "picker" in route]
    done = {order["id"]: route["ends_at"] for route, cart in assigned for order in cart}
    unassigned = result.get("unassigned", [])
    assert sorted(unassigned) == sorted(wave.orders.keys() - done.keys())
    _check_late(wave, done, result.get("late", []))
    lateness = sum(max(0, end - wave.planned_due(wave.orders[name])) for name, end in done.items())
    finish = max(done.values(), default=wave.now)
    return Score(len(unassigned), lateness, sum(rush), overtakings(wave.now, carts, begins), cost, finish)


def _check_unserved(wave, result):
    owner, short = "order" if wave.has_carts else "pick_list", result.get("short", [])
    rejected = [((line[owner], line["id"]), line["code"]) for line in result["rejected"]]
    assert sorted(rejected) == sorted(wave.admission.rejected.items())
    assert sorted((line[owner], line["id"]) for line in short) == sorted(wave.admission.short)
    for line in short:
        assert line["quantity"] == close_to(float(wave.admission.short[line[owner], line["id"]]))
    assert result["status"] == ("partial" if rejected or short else "ok")


def _checked_carts(wave, routes):
    """Each route's orders, which must fit it. Every admitted order rides once."""
    if not wave.has_carts:
        assert [route["id"] for route in routes] == list(wave.orders)
        return [[order] for order in wave.orders.values()]
    assert sorted(name for route in routes for name in route["orders"]) == sorted(wave.orders)
    first = wave.request["cart"].get("first_number", 1)
    assert [route["id"] for route in routes] == [f"cart-{first + number}" for number in range(len(routes))]
    carts = [[wave.orders[name] for name in route["orders"]] for route in routes]
    for route, cart in zip(routes, carts, strict=True):
        assert wave.fits(cart), route
        assert route["load"] == close_to({name: float(total) for name, total in load_of(cart).items()})
        assert sorted(route["totes"]) == sorted(route["orders"])
        assert sorted(route["totes"].values()) == list(range(1, len(cart) + 1))
    return carts


def _checked_steps(wave, route, cart):
    """The route's steps as (order id, pick, take). They keep the picks' ranks, and give its distance and duration."""
    if wave.has_carts:
        in_tote = {tote: name for name, tote in route["totes"].items()}
        owners = [in_tote[tote] for tote in route["sequence_totes"]]
    else:
        owners = [route["id"]] * len(route["sequence"])
    by_key = {(order["id"], pick["id"]): pick for order in cart for pick in order["picks"]}
    picks = [by_key[key] for key in zip(owners, route["sequence"], strict=True)]
    stock = wave.request.get("stock")
    takes = [{"quantity": pick.get("quantity", 1)} for pick in picks] if stock is None else route["takes"]
    steps = list(zip(owners, picks, takes, strict=True))

    ranks = [pick.get("rank", 0) for pick in picks]
    assert ranks == sorted(ranks), route
    assert ["stock" in take for take in takes] == list(map(draws_on_stock, picks)), route
    places = [stock[take["stock"]] if "stock" in take else pick for _, pick, take in steps]
    assert route["distance"] == close_to(wave.walked(cart[0], places)), route
    assert route.get("duration") == (close_to(wave.cost(route["distance"], len(steps))) if wave.pace else None)
    return steps


def _check_takes(wave, steps):
    """Each line gets its quantity, from bins that its lot and the ranks of stock allow, and no bin is overdrawn."""
    visits = Counter((owner, pick["id"], take.get("stock")) for owner, pick, take in steps)
    assert [visit for visit, count in visits.items() if count > 1] == []
    served, drawn = Counter(), Counter()
    for owner, pick, take in steps:
        assert take["quantity"] > 0
        served[owner, pick["id"]] += take["quantity"]
        if "stock" in take:
            assert take["stock"] in wave.items[pick["sku"]].allowed[pick.get("lot")], (owner, pick)
            drawn[take["stock"]] += take["quantity"]
    assert dict(served) == close_to({line.key: float(line.quantity) for line in wave.admission.lines})
    for item in wave.items.values():
        for index, holds in item.holds.items():
            assert drawn[index] <= float(holds) + TOLERANCE, f"stock[{index}] is overdrawn"
            if index in item.emptied:
                assert drawn[index] == close_to(float(holds)), f"stock[{index}] is left for a higher rank"


def _check_times(wave, routes, carts):
    """Each picker walks one route at a time within the shift, and begins each as soon as can be.

    Only while more orders are to come may a cart be held back, and then none with a rush order.
    """
    pickers = {picker["id"]: picker for picker in wave.pickers}
    free_at = {picker["id"]: picker.get("available_at", 0) for picker in wave.pickers}
    arrivals = wave.request.get("arrivals", {})
    expects_more = (
        max([arrivals.get("until", -math.inf), *(x["ends_at"] for x in arrivals.get("expected", ()))]) > wave.now
    )
    in_turn = sorted(
        zip(routes, carts, strict=True),
        key=lambda pair: (pair[0].get("begins_at", math.inf), pair[0].get("ends_at", math.inf)),
    )
    for route, cart in in_turn:
        if "picker" not in route:
            assert not route.keys() & {"begins_at", "ends_at"}, route
            for name, picker in pickers.items():
                _, ends = walk(picker, max(free_at[name], released_at(cart)), route["duration"])
                assert not is_in_shift(picker, ends + TOLERANCE), f"{name} has time for {route['id']}"
            continue
        picker, ready = pickers[route["picker"]], max(free_at[route["picker"]], released_at(cart))
        if expects_more and not any(map(is_rush, cart)):
            ready = max(ready, route["begins_at"])
        begins, ends = map(float, walk(picker, ready, route["duration"]))
        assert (route["begins_at"], route["ends_at"]) == close_to((begins, ends)), route
        assert is_in_shift(picker, route["ends_at"]), route
        free_at[route["picker"]] = route["ends_at"]


def _check_late(wave, done, late):
    listed = {each["id"]: each["seconds"] for each in late}
    assert len(listed) == len(late) and listed.keys() <= done.keys()
    assert list(listed.values()) == sorted(listed.values(), reverse=True)
    assert all(seconds > 0 for seconds in listed.values())
    expected = {name: max(0, end - wave.orders[name].get("due", math.inf)) for name, end in done.items()}
    assert dict.fromkeys(done, 0) | listed == close_to(expected)
