"""Every request ends in an answer or a refusal. How long that takes is measured in benchmarks/limits.py."""

import random
import subprocess
import sys
import threading
from pathlib import Path
from types import SimpleNamespace

import pytest

from pickroute.schemas import RequestError, decode_request
from pickroute.schemas.limits import MAX_TIME_LIMIT
from pickroute.schemas.short_form import expand
from pickroute.solver import effort, jit, solve
from pickroute.solver.arrivals import best_first
from pickroute.solver.engines.frontier.engine import Frontier
from pickroute.solver.floors import paths
from pickroute.solver.lines import to_arrays
from pickroute.solver.search.scheduling.jobs import handed_out
from support.cases import block, encoded, picks_at, random_place, request, solved

SEVEN_ROWS = block(range(0, 90, 3), list(range(0, 140, 20)))


def lists_on(layout, count, size):
    rng = random.Random(size)
    return [{"id": str(i), "picks": picks_at(*(random_place(rng, layout) for _ in range(size)))} for i in range(count)]


def engines_of(result):
    return {(route["algorithm"], route["optimal"]) for route in result["routes"]}


def test_short_lists_on_many_blocks_go_to_the_cheaper_proof():
    closed = [{"aisle": "A9", "between": [1, 1.25]}]
    result = solved(request(layout=SEVEN_ROWS, pick_lists=lists_on(SEVEN_ROWS, 300, 2), closed=closed))
    assert engines_of(result) == {("network", True)}


def test_proofs_that_would_pass_the_time_limit_give_way_to_a_search_or_are_refused_if_named():
    asked = request(layout=SEVEN_ROWS, pick_lists=lists_on(SEVEN_ROWS, 300, 60), time_limit=0.3)
    assert ("network", False) in engines_of(solved(asked))
    error = solved(asked | {"algorithm": "frontier"})["error"]
    assert (error["code"], "raise `time_limit`" in error["message"]) == ("too_large", True)


def test_routes_that_could_not_even_be_measured_in_time_are_refused():
    layout = block(range(0, 1500, 3), list(range(0, 400, 20)))
    layout["aisles"][0]["one_way"] = "to_back"
    fields = {"closed": [{"cross_aisle": 200, "between": [0, 1400]}], "algorithm": "as_listed"}
    asked = request(layout=layout, pick_lists=lists_on(layout, 300, 20), **fields)
    assert solved(asked | {"time_limit": 0.01})["error"]["code"] == "too_large"
    assert solved(asked)["status"] == "ok"


def test_a_result_that_would_be_too_large_is_refused_with_what_to_change(monkeypatch):
    monkeypatch.setattr(paths, "MAX_PATH_CORNERS", 3)
    monkeypatch.setattr(to_arrays, "MAX_REJECTION_BYTES", 100)
    assert "leave out `include_path`" in solved(request(include_path=True))["error"]["message"]
    assert solved(request(picks=picks_at(*[("Z", 1)] * 5)))["error"]["code"] == "too_large"


def test_a_work_limit_does_not_lift_the_cap_on_time():
    assert effort.Effort(decode_request(encoded(work_limit=10**9)), None).seconds == MAX_TIME_LIMIT


def test_a_small_work_limit_gives_proofs_no_more_than_no_limit_does(monkeypatch):
    forecasts = []

    def route(self, floor, wave, limits, real=Frontier.route):
        forecasts.append(self.seconds(floor, wave).sum())
        return real(self, floor, wave, limits)

    monkeypatch.setattr(Frontier, "route", route)
    asked = request(layout=SEVEN_ROWS, pick_lists=None, orders=lists_on(SEVEN_ROWS, 11, 6), cart={"orders": 5})
    assert solved(asked | {"work_limit": 1000})["status"] == "ok"
    assert 0 < sum(forecasts) < effort.DEFAULT_SECONDS


def test_choosing_who_goes_first_stops_when_the_time_is_up(monkeypatch):
    trials = []
    monkeypatch.setattr(best_first, "handed_out", lambda *each: trials.append(1) or handed_out(*each))
    asked = request(layout=SEVEN_ROWS, pick_lists=None, orders=lists_on(SEVEN_ROWS, 70, 1), cart={"orders": 1})
    asked |= {"pace": {"speed": 1}, "pickers": [{"id": str(at)} for at in range(30)]}
    asked |= {"arrivals": {"until": 3600, "per_hour": 100}}
    assert (solved(asked | {"time_limit": 1e-6})["status"], trials) == ("ok", [])
    assert solved(asked | {"work_limit": 1})["status"] == "ok" and trials


def test_only_loading_in_its_own_thread_stops_a_searchs_clock(monkeypatch):
    clock = SimpleNamespace(now=0.0, perf_counter=lambda: clock.now)
    for module in (effort, jit):
        monkeypatch.setattr(module, "time", clock)
    monkeypatch.setattr(jit.loading_time, "seconds", 0.0)
    limits = effort.Effort(decode_request(encoded()), None)

    def load_for_a_minute():
        with jit.loading():
            clock.now += 60

    other = threading.Thread(target=load_for_a_minute)
    other.start()
    other.join()
    assert limits.spent == 60
    load_for_a_minute()
    assert limits.spent == 60


@pytest.mark.parametrize(
    ("algorithm", "lists", "picks"),
    [("frontier", 20, 40), ("frontier", 1, 400), ("network", 800, 14), ("network", 20, 40)],
)
@pytest.mark.slow
def test_every_long_solve_gives_way_to_its_caller(monkeypatch, algorithm, lists, picks):
    monkeypatch.setattr(effort, "SECONDS_BETWEEN_PAUSES", 0)
    layout, pauses = block(range(0, 6 * picks, 3), list(range(0, 140, 20))), []
    asked = encoded(layout=layout, pick_lists=lists_on(layout, lists, picks), algorithm=algorithm, work_limit=200_000)
    solve(decode_request(asked), pause=lambda: pauses.append(1))
    assert len(pauses) >= 10


def test_a_pick_at_the_very_end_of_a_long_passage_is_inside_it():
    rng = random.Random(0)
    for _ in range(50):
        length = rng.uniform(1e6, 1e8)
        junctions = [{"name": str(i), "x": i + rng.random(), "y": 0} for i in range(6)]
        passage = {"name": "P", "junctions": list("012345"), "length": length}
        layout = {"junctions": junctions, "passages": [passage], "depot": {"junction": "0"}}
        assert solved(request(layout=layout, picks=picks_at(("P", length))))["status"] == "ok"


def test_layouts_past_a_limit_are_refused_before_they_are_built():
    form = {"shape": "fishbone", "width": 9000, "depth": 3000, "aisle_spacing": 4, "bays": 10_000, "bay_width": 0.1}
    with pytest.raises(RequestError, match="bays in all"):
        expand(form)
    assert solved(request(layout=block(range(1001), list(range(100)))))["error"]["code"] == "too_large"


@pytest.mark.slow
def test_compile_leaves_no_kernel_for_a_request_to_wait_for_and_compiles_none_twice():
    command = [sys.executable, "-m", "support.every_kind"]
    done = subprocess.run(command, cwd=Path(__file__).parents[1], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
