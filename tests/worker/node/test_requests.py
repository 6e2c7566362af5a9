"""The way of a request, through a real server and real workers."""

import json
import pickle
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import msgspec
import pytest

from pickroute.schemas import RequestError, decode_layout, decode_request
from pickroute.worker.ledger.submission import submission_of
from support.cases import TWO_AISLES, TWO_PICKS, encoded, request
from support.service import PICKROUTE, environment, eventually


def layout(offset):
    return decode_layout(json.dumps(TWO_AISLES | {"depot": {"aisle": "A", "y": 0, "offset": offset}}).encode())


@pytest.mark.usefixtures("forked_and_spawned")
def test_a_request_is_answered_by_id_on_the_stream_and_in_one_log_line(site):
    worker = site.worker([*PICKROUTE, "worker"])
    with ThreadPoolExecutor() as threads:
        waiters = [threads.submit(site.client.wait, "wave", 30) for _ in range(2)]
        assert site.client.submit(decode_request(encoded())) == "wave"
    assert [waiter.result().distance for waiter in waiters] == [51, 51]
    assert site.stream_ids() == ["wave"]
    (line,) = eventually(lambda: worker.events("answered"))
    assert (line["request_id"], line["status"], line["picks"]) == ("wave", "ok", 2)
    worker.popen.terminate()
    assert worker.popen.wait(10) == 0
    assert all(json.loads(line)["level"] != "error" for line in worker.output().splitlines())


def test_waiting_for_an_id_that_never_comes_times_out(site):
    with pytest.raises(TimeoutError, match="nobody"):
        site.client.wait("nobody", timeout=0.05)


def test_the_same_id_is_answered_once_and_other_content_under_it_is_refused(site):
    def send_again():
        same = [encoded(), msgspec.msgpack.encode(request()), json.dumps(request(), indent=2, sort_keys=True).encode()]
        *repeats, other = site.client.submit_many([*same, encoded(picks=[])])
        assert (repeats, other.code, other.retryable) == (["wave"] * 3, "id_conflict", False)

    send_again()
    site.worker()
    site.client.wait("wave", 30)
    send_again()
    assert (site.stream_ids(), site.client.status().backlog) == (["wave"], 0)


def test_a_request_keeps_the_layout_version_that_was_current_when_it_was_accepted(site):
    for name, offset in (("old", 0), ("new", 10)):
        site.client.register_layout("east", layout(offset))
        site.client.submit(encoded(name, "east"))
    assert site.client.remove_layout("east")
    with pytest.raises(RequestError, match='no layout is registered as "east"'):
        site.client.submit(encoded("late", "east"))
    site.worker()
    assert [result.distance for result in site.client.wait_many(["old", "new"], 30)] == [48, 68]


@pytest.mark.quick
def test_the_raw_list_answers_everything_in_the_encoding_that_it_came_in(site):
    site.client.register_layout("east", layout(1.5))
    messages = [
        encoded("json", "east"),
        msgspec.msgpack.encode(request("msgpack")),
        encoded("json", "east"),
        encoded("json", picks=[]),
        encoded("lost", "west"),
        msgspec.msgpack.encode(request("typo", colour="red")),
        *[b"\x00\xffgarbage", b"\x00\xffgarbage", b"", b"[]", pickle.dumps(request())],
        encoded("last"),
    ]
    site.redis.lpush("pickroute:requests", *messages)
    worker = site.worker()
    site.client.wait("last", 30)

    answers = []
    for _, fields in site.redis.xrange("pickroute:results"):
        codec = msgspec.json if fields[b"result"].startswith(b"{") else msgspec.msgpack
        result = codec.decode(fields[b"result"])
        assert result["id"] == fields[b"id"].decode()
        answers.append((result["id"].partition("-")[0], result.get("error", {}).get("code"), codec is msgspec.json))
    assert answers == [
        ("json", None, True),
        ("msgpack", None, False),
        ("json", "id_conflict", True),
        ("lost", "unknown_layout", True),
        ("typo", "invalid_request", False),
        *[("unreadable", "unreadable", True)] * 3,
        ("unreadable", "invalid_request", True),
        ("unreadable", "unreadable", True),
        ("last", None, True),
    ]
    assert site.client.wait("json").distance == 51
    assert worker.running


def test_a_message_too_large_to_read_on_the_way_in_is_still_routed(site):
    codes = {f"{i:040}": {"aisle": "A", "y": 1} for i in range(140_000)}
    message = encoded("big", TWO_AISLES | {"locations": TWO_AISLES["locations"] | codes})
    assert len(message) > 8 * 2**20
    site.worker()
    site.redis.lpush("pickroute:requests", message)
    assert site.client.wait(site.client.submit(message), 60).distance == 51
    assert site.stream_ids() == ["big"]


def test_any_text_serves_as_an_id_and_stays_text_in_the_log(site):
    ids = ["a:b*{c}", "x\n\x1b[2J\x9b\u2028y", "waiting:normal", "bölüm 7"]
    worker = site.worker()
    site.client.submit_many(encoded(each) for each in ids)
    assert [result.id for result in site.client.wait_many(ids, 30)] == ids
    eventually(lambda: [line["request_id"] for line in worker.events("answered")] == ids)
    assert worker.output().replace("\n", "").isprintable()


def test_a_fault_in_the_solver_gives_an_error_result_without_a_traceback(site):
    site.worker()
    site.client.submit_many([encoded("raise-1"), encoded("next")])
    failed, following = site.client.wait_many(["raise-1", "next"], 30)
    assert (failed.error.code, following.status) == ("internal", "ok")
    assert "Traceback" not in failed.error.message


@pytest.mark.usefixtures("forked_and_spawned")
def test_metrics_add_up_across_pool_processes(site):
    worker = site.worker(concurrency=2)
    site.client.submit(encoded("held-a", time_limit=1))
    site.client.submit(encoded("held-b", time_limit=1))
    eventually(lambda: len(worker.events("began")) == 2)
    time.sleep(0.5)
    (site.folder / "go").touch()
    lists = [{"id": name, "picks": TWO_PICKS} for name in "abc"]
    site.client.submit(encoded("three", pick_lists=lists, algorithm="ratliff_rosenthal"))
    site.client.submit(encoded("partial", picks=[{"id": "l1", "location": "?"}]))
    site.redis.lpush("pickroute:requests", "garbage")
    eventually(lambda: worker.metric("pickroute_requests_total") == 5)

    assert len({line["pid"] for line in worker.events("began")}) == 2
    assert worker.metric("pickroute_requests_total", outcome="ok") == 3
    assert worker.metric("pickroute_solve_seconds_count") == worker.metric("pickroute_queue_seconds_count") == 5
    assert worker.metric("pickroute_solve_seconds_sum", algorithm="rectangular") >= 1
    assert worker.metric("pickroute_solve_stages_count") == worker.metric("pickroute_routes_total") == 6
    assert worker.metric("pickroute_solve_stages_sum", algorithm="ratliff_rosenthal") == 9
    assert worker.metric("pickroute_solve_stages_bucket", algorithm="ratliff_rosenthal", le="2.0") == 0
    assert worker.metric("pickroute_solve_stages_bucket", algorithm="ratliff_rosenthal", le="3.0") == 3
    assert worker.metric("pickroute_picks_total", outcome="routed") == 10
    assert worker.metric("pickroute_layout_cache_hits_total") == 2
    assert worker.metric("pickroute_layout_cache_misses_total") == 2


def test_orders_that_fit_no_shift_are_counted_and_logged(site):
    worker = site.worker()
    lists = [{"id": name, "picks": TWO_PICKS} for name in "abc"]  # 51 s each.
    site.client.submit(encoded(pick_lists=lists, pace={"speed": 1}, pickers=[{"id": "Ann", "until": 60}]))
    (line,) = eventually(lambda: worker.events("answered"))
    assert (line["status"], line["unassigned"], worker.metric("pickroute_unassigned_orders_total")) == ("ok", 2, 2)


def test_the_queue_gauges_show_the_backlog_and_its_age(site):
    worker = site.worker()
    site.client.submit_many([encoded("slow-60"), encoded("behind")])
    eventually(lambda: worker.metric("pickroute_backlog_oldest_age_seconds") > 0.2)
    assert worker.metric("pickroute_backlog_requests") == 2


@pytest.mark.parametrize("pool", ["prefork", "solo"])
def test_celerys_own_commands_run_and_reach_a_worker(site, pool):
    celery = [sys.executable, "-Pm", "celery", "-A", "pickroute.worker"]
    site.worker([*celery, "worker", "--pool", pool])
    assert site.client.wait(site.client.submit(encoded()), 30).distance == 51
    ping = subprocess.run([*celery, "inspect", "ping"], env=environment(redis_url=site.url), capture_output=True)
    assert b"pong" in ping.stdout


def test_a_producer_loads_neither_numba_nor_numpy_nor_celery():
    code = "import sys; from pickroute.worker import Client; import pickroute.cli; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-Pc", code], capture_output=True, text=True, check=True).stdout.split()
    assert "redis" in loaded
    assert not {"numba", "numpy", "celery"} & set(loaded)


def test_a_requests_digest_stays_what_stored_ids_hold():
    """Were it to change, a request sent again after an upgrade would be refused as a conflict."""
    assert submission_of(encoded()).digest == "ef7495cd9172cfbe7c825d7353f49706"


@pytest.mark.parametrize("value", [float("nan"), float("inf")])
def test_the_client_refuses_what_json_cannot_carry_and_sends_the_rest(site, value):
    length, pick, text, sound = (decode_request(encoded(name)) for name in ("length", "pick", "text", '":null'))
    length.layout.aisles[1].length = pick.pick_lists[0].picks[0].y = value
    text.pick_lists[0].id = "\udcff"
    *refused, accepted = site.client.submit_many([length, pick, text, sound])
    assert [error.code for error in refused] == ["invalid_layout", "invalid_request", "invalid_request"]
    assert ("aisles[1].length" in refused[0].message, accepted) == (True, sound.id)
    with pytest.raises(TypeError, match="not a dict"):
        site.client.submit(request())


def test_a_code_is_no_more_swallowed_on_the_queue_than_in_a_table(site):
    layout = TWO_AISLES | {"codes": {"patterns": ["{zone}-{aisle}-{bay}-{level}"], "bays": [{"y": {"1": 5}}]}}
    picks = [{"id": code, "location": code} for code in ("UP-A-1-1", "DOWN-A-1-1", "UP-A-1-1 UP-B-1-1")]
    site.worker()
    result = site.client.wait(site.client.submit(encoded(layout=layout, picks=picks)), 30)
    assert [each.code for each in result.rejected + result.warnings] == ["ambiguous_location", "ignored_zone"]
