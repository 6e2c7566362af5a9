"""Every accepted request gets exactly one result, whatever dies."""

import json
import signal
import sys
import time

import psutil
import pytest

from pickroute.schemas import decode_layout
from pickroute.worker.ledger.ledger import Ledger
from pickroute.worker.memory import share_of
from pickroute.worker.settings import ServiceSettings
from support.cases import TWO_AISLES, encoded, long_search
from support.fault_run import fault_run
from support.service import eventually, http, is_running


def began(worker, times=1):
    return eventually(lambda: worker.events("began")[times - 1 :])[0]


@pytest.mark.usefixtures("forked_and_spawned")
def test_a_request_that_keeps_killing_its_process_is_given_up_and_its_neighbours_are_not(site, tmp_path):
    site.client.register_layout("east", decode_layout(json.dumps(TWO_AISLES).encode()))
    ids = ["before", "poison-1", "after"]
    site.client.submit_many(encoded(each, "east") for each in ids)
    worker = site.worker(lease_seconds=600)  # So that only the parent's noticing can bring the requests back.
    before, poison, after = site.client.wait_many(ids, 60)
    assert (before.distance, poison.error.code, after.distance) == (51, "crashed", 51)
    assert (len(worker.events("began")), worker.metric("pickroute_dead_letters")) == (3, 1)

    site.client.remove_layout("east")
    assert "poison-1" in site.pickroute("dead-letters", "list").stdout
    shown = site.pickroute("dead-letters", "show", "poison-1", "--save-layout", tmp_path / "east.json").stdout
    assert "51.0" in site.pickroute("solve", "-", "--layout", tmp_path / "east.json", input=shown).stdout
    replay = site.pickroute("dead-letters", "replay", "poison-1").stdout.strip()
    assert site.client.wait(replay, 30).distance == 51
    assert (sorted(site.stream_ids()), site.client.dead_letters()) == (sorted([*ids, replay]), [])


def test_a_request_that_merely_sat_in_killed_workers_is_not_blamed(site):
    site.client.submit_many([encoded("slow-0.7"), encoded("behind")])
    for _ in range(4):
        worker = site.worker(lease_seconds=0.5, wait=False)
        began(worker)
        worker.kill()
    site.worker(lease_seconds=0.5)
    assert [result.status for result in site.client.wait_many(["slow-0.7", "behind"], 30)] == ["ok", "ok"]
    assert sorted(site.stream_ids()) == ["behind", "slow-0.7"]


@pytest.mark.quick
def test_a_request_that_takes_four_whole_workers_down_is_given_up(site):
    ledger = Ledger(ServiceSettings(redis_url=site.url))
    site.client.submit(encoded("suspect"))
    for lost in range(4):
        assert not site.client.dead_letters()
        assert ledger.run("claim", f"worker-{lost}", 0, 1, 1, 0)
        ledger.run("reap", "survivor", 1000, "0.2.0")
    assert [letter.id for letter in site.client.dead_letters()] == ["suspect"]


def test_a_solve_longer_than_the_lease_renews_it(site):
    workers = [site.worker(lease_seconds=1) for _ in range(2)]
    assert site.client.wait(site.client.submit(encoded("slow-3")), 30).status == "ok"
    assert sum(len(worker.events("began")) for worker in workers) == 1


def test_a_solve_that_hangs_is_stopped_and_in_the_end_given_up(site):
    site.worker(solve_timeout_seconds=1)
    assert site.client.wait(site.client.submit(encoded("slow-600")), 60).error.code == "crashed"


def test_a_frozen_worker_that_wakes_up_does_not_answer_again(site):
    frozen = site.worker(lease_seconds=0.5)
    site.client.submit(encoded("slow-1"))
    began(frozen)
    processes = frozen.children()
    frozen.popen.send_signal(signal.SIGSTOP)
    processes[0].suspend()
    site.worker(lease_seconds=0.5)
    site.client.wait("slow-1", 30)
    processes[0].resume()
    eventually(lambda: frozen.events("answered already") or frozen.events("stopped"))  # It may notice while it solves.
    assert site.stream_ids() == ["slow-1"]


def test_a_ticket_that_dies_with_its_worker_is_replaced(site):
    worker = site.worker()
    eventually(lambda: any(each["cmd"] == "brpop" for each in site.redis.client_list()))
    worker.popen.send_signal(signal.SIGSTOP)
    site.client.submit(encoded())
    worker.kill()
    site.redis.delete("pickroute:tickets")  # In case the worker was stopped between two reads.
    site.worker()
    assert site.client.wait("wave", 30).distance == 51


@pytest.mark.quick
def test_a_claim_whose_reply_was_lost_comes_back_with_the_next_claim(site):
    ledger = Ledger(ServiceSettings(redis_url=site.url))
    site.client.submit(encoded())
    claims = [ledger.run("claim", "holder", 60_000, 10, 1000, 0) for _ in range(2)]
    assert [[entry[1] for entry in claim] for claim in claims] == [[b"wave"], [b"wave"]]


def test_one_worker_rides_out_restarts_of_redis_and_dropped_connections(site):
    worker = site.worker()
    for turn in range(3):
        ids = site.client.submit_many(encoded(f"slow-0.002-{turn}-{i}") for i in range(200))
        site.client.wait(ids[0], 30)
        if turn == 1:
            site.redis.client_kill_filter(_type="normal")
        else:
            site.server.kill()
            eventually(lambda: http(worker.port, "/readyz")[0] == 503)
            assert http(worker.port, "/livez")[0] == 200
            site.server.start()
        assert {result.distance for result in site.client.wait_many(ids, 60)} == {51}
    assert (len(site.stream_ids()), worker.running) == (600, True)


@pytest.mark.parametrize("redis_up", [True, False])
@pytest.mark.usefixtures("forked_and_spawned")
def test_sigterm_under_load_ends_the_worker_within_ten_seconds_and_blames_nobody(site, redis_up):
    site.client.submit(encoded("slow-600", time_limit=1))
    site.client.submit_many(encoded(f"slow-0.01-{i}") for i in range(2000))
    worker = site.worker(concurrency=2, lease_seconds=600)
    began(worker, times=20)
    pool, family = worker.children(), psutil.Process(worker.popen.pid).children()
    if not redis_up:
        site.server.kill()
    worker.popen.terminate()
    assert worker.popen.wait(10) == 0
    assert not any(map(is_running, pool))
    eventually(lambda: not any(map(is_running, family)))
    assert "semaphore" not in worker.output()
    if redis_up:
        assert not site.redis.exists("pickroute:leases")
        assert site.redis.hget("pickroute:request:slow-600", "crashes") is None


def test_a_worker_that_takes_no_tickets_fails_its_liveness_probe_and_then_exits(site):
    worker = site.worker(stall_seconds=2)
    worker.children()[0].suspend()
    site.client.submit(encoded())
    eventually(lambda: "ticket has waited" in http(worker.port, "/livez")[1])
    assert worker.popen.wait(30) == 1


def test_a_busy_worker_is_live_however_long_its_tickets_wait(site):
    worker = site.worker(stall_seconds=1)
    site.client.submit_many([encoded("slow-600"), encoded("behind", time_limit=1)])
    began(worker)
    time.sleep(3.5)  # Past the stall limit. A slower machine only waits longer.
    assert (http(worker.port, "/livez")[0], site.redis.llen("pickroute:tickets")) == (200, 1)


def test_a_short_run_under_random_faults_loses_nothing(site):
    report = fault_run(site, seed=1, requests=1500, worker_kills=3, redis_kills=2, sigterms=1, failovers=1)
    assert (report.lost, report.answered_twice, report.wrong) == (0, 0, 0)
    assert report.accepted >= 1500 and report.hung_up


def test_a_request_that_takes_its_container_down_is_given_up_and_the_search_beside_it_is_not(site):
    site.client.submit(long_search("search-1", 2))
    worker, kills = site.worker(concurrency=2, lease_seconds=0.5), 0
    began(worker)
    site.client.submit(encoded("fatal-1", time_limit=1))
    while eventually(lambda: not worker.running or not site.client.status().backlog, 120) and not worker.running:
        kills += 1
        worker.start()
    search, fatal = site.client.wait_many(["search-1", "fatal-1"], 0)
    assert (search.status, fatal.error.code, kills <= 6) == ("ok", "crashed", True)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the bound")
@pytest.mark.usefixtures("forked_and_spawned")
def test_a_request_that_needs_too_much_memory_is_refused_and_kills_nothing(site):
    worker = site.worker(process_memory_mb=400)
    pool = worker.children()
    site.client.submit_many(encoded(name) for name in ("before", "greedy-900", "greedy-50", "after"))
    results = list(site.client.wait_many(["before", "greedy-900", "greedy-50", "after"], 60))
    assert [result.status for result in results] == ["ok", "error", "ok", "ok"]
    assert (results[1].error.code, "400 MB" in results[1].error.message) == ("too_large", True)
    assert all(map(is_running, pool))


def test_the_processes_of_a_container_together_stay_below_its_limit():
    for gigabytes, processes in ((2, 1), (4, 2), (8, 8)):
        assert 256 * 2**20 <= share_of(gigabytes * 2**30, processes) < (gigabytes - 0.5) * 2**30 / processes
