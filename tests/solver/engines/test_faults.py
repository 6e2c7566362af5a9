"""A fault in one list costs the others nothing."""

import random

import pytest

from pickroute.schemas import decode_request
from pickroute.solver import effort, solve
from pickroute.solver.engines.single_block.engine import SingleBlock
from support.cases import block, check_route, encoded, picks_at, random_place, request, solved

FLOOR = block(range(0, 18, 3), [0, 30])
CURSED = 17.25  # No random place has this position.


def some_lists(count):
    rng = random.Random(count)
    return [{"id": str(at), "picks": picks_at(*(random_place(rng, FLOOR) for _ in range(5)))} for at in range(count)]


@pytest.fixture
def failing_engine(monkeypatch):
    def route(self, floor, wave, limits, real=SingleBlock.route):
        if CURSED in wave.position:
            raise IndexError("out of bounds")
        return real(self, floor, wave, limits)

    monkeypatch.setattr(SingleBlock, "route", route)


@pytest.mark.parametrize("fields", [{}, {"pace": {"speed": 1}, "pickers": [{"id": "ann"}]}], ids=["plain", "planned"])
def test_a_list_on_which_an_engine_fails_is_searched_and_the_others_are_proven(failing_engine, fields):
    lists = some_lists(11)
    lists[6]["picks"][0]["y"] = CURSED
    result = solved(request(layout=FLOOR, pick_lists=lists, work_limit=1000, **fields))
    assert [route["optimal"] for route in result["routes"]] == [at != 6 for at in range(11)]
    for pick_list, route in zip(lists, result["routes"], strict=True):
        check_route(FLOOR, pick_list, route, shortest=route["optimal"])
    (warning,) = result["warnings"]
    assert (result["status"], warning["code"], "IndexError" in warning["message"]) == ("ok", "engine_fault", True)


def test_a_wave_on_which_an_engine_always_fails_is_still_routed(failing_engine):
    lists = [each | {"picks": [*each["picks"], {"id": "x", "aisle": "A1", "y": CURSED}]} for each in some_lists(90)]
    result = solved(request(layout=FLOOR, pick_lists=lists, work_limit=1000))
    assert [(len(route["sequence"]), route["optimal"]) for route in result["routes"]] == [(6, False)] * 90


def test_an_exception_from_the_callers_pause_is_not_taken_for_a_fault(monkeypatch):
    def route(self, floor, wave, limits):
        monkeypatch.setattr(effort, "SECONDS_BETWEEN_PAUSES", 0)
        limits.give_way()

    def cancel(calls=iter([InterruptedError])):  # noqa: B008
        if fault := next(calls, None):
            raise fault

    monkeypatch.setattr(effort, "SECONDS_BETWEEN_PAUSES", 1e9)
    monkeypatch.setattr(SingleBlock, "route", route)
    with pytest.raises(InterruptedError):
        solve(decode_request(encoded()), pause=cancel)


@pytest.mark.parametrize("from_stock", [False, True])
def test_a_list_that_cannot_reach_its_end_loses_only_its_own_lines(from_stock):
    pick = {"id": "p", "sku": "nut"} if from_stock else {"id": "p", "aisle": "A1", "y": 5}
    lists = [{"id": "shut in", "picks": [pick], "start": {"aisle": "A3", "y": 15}}, {"id": "free", "picks": [pick]}]
    asked = request(layout=FLOOR, pick_lists=lists, closed=[{"aisle": "A3"}])
    asked |= {"stock": [{"sku": "nut", "quantity": 9, "aisle": "A1", "y": 5}]} if from_stock else {}
    result = solved(asked)
    assert [(route["sequence"], route["distance"]) for route in result["routes"]] == [([], 0), (["p"], 10)]
    assert (result["status"], [line["pick_list"] for line in result["rejected"]]) == ("partial", ["shut in"])
    assert solved(asked | {"pick_lists": lists[:1]})["error"]["code"] == "unreachable_end"
