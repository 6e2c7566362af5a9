"""A Redis that fills up, and what an operator sees of it."""

import contextlib
import json

import pytest
import redis

from pickroute.worker import ResultDropped
from support.cases import encoded
from support.service import eventually, http

MB = 2**20


def wave(name, ids_of=100):
    """Of 100 picks, whose result takes a little more than their ids."""
    return encoded(name, picks=[{"id": f"{i:0{ids_of}}", "aisle": "A", "y": 1} for i in range(100)])


def limit_memory(site, megabytes):
    site.redis.config_set("maxmemory", site.redis.info()["used_memory"] + megabytes * MB)


def fill_raw_list(site, message):
    pushed = 0
    with contextlib.suppress(redis.OutOfMemoryError):
        while True:
            site.redis.lpush("pickroute:requests", message(f"raw-{pushed}"))
            pushed += 1
    return pushed


def test_a_redis_that_raw_messages_filled_while_workers_were_away_drains_by_itself(site):
    limit_memory(site, 8)
    pushed = fill_raw_list(site, lambda name: wave(name, ids_of=2))
    site.worker(wait=False, stall_seconds=1)
    eventually(lambda: site.client.status().results_kept == pushed, 120)
    assert len(set(site.stream_ids())) == pushed > 1000


def test_accepted_work_drains_from_a_redis_that_stays_past_its_limit(site):
    ids = site.client.submit_many(encoded(str(i)) for i in range(200))
    site.redis.config_set("maxmemory", 1)
    worker = site.worker(stall_seconds=1)
    assert {result.distance for result in site.client.wait_many(ids, 60)} == {51}
    assert http(worker.port, "/livez")[0] == 200


def test_the_raw_list_waits_at_the_memory_limit_and_goes_on_when_results_are_read(site):
    limit_memory(site, 8)
    worker = site.worker(stall_seconds=1)
    assert list(site.client.consume("wms", timeout=0)) == []
    pushed = 0
    while not site.client.usage().raw_list_held_back:
        site.redis.lpush("pickroute:requests", wave(f"raw-{pushed}"))
        pushed += 1
        eventually(lambda: not site.client.status().backlog or site.client.usage().raw_list_held_back)
    usage = site.client.usage()
    assert usage.memory < 0.8 * usage.maxmemory
    eventually(lambda: "memory limit" in http(worker.port, "/readyz")[1])

    seen = set()
    for delivery in site.client.consume("wms", timeout=60):
        delivery.ack()
        if seen.add(delivery.result.id) or len(seen) == pushed:
            break
    assert len(seen) == pushed


def test_fetched_results_go_before_new_work_is_refused_and_their_ids_stay(site):
    limit_memory(site, 6)
    site.worker()
    site.client.submit(wave("never fetched"))
    for begin in range(0, 1500, 20):
        list(site.client.wait_many(site.client.submit_many(wave(str(i)) for i in range(begin, begin + 20)), 30))
    usage, kept = site.client.usage(), site.stream_ids()
    assert (usage.refused_for_memory, usage.results_dropped, kept[0]) == (0, 1501 - len(kept), "never fetched")
    assert kept[1:] == [str(i) for i in range(1501 - len(kept), 1500)] and len(kept) > 50
    assert (site.client.submit(wave("0")), site.client.status().backlog) == ("0", 0)
    with pytest.raises(ResultDropped):
        site.client.wait("0", 5)


def test_a_result_goes_early_only_once_every_group_has_acknowledged_it(site):
    limit_memory(site, 6)
    site.worker()
    groups = {name: site.client.consume(name, timeout=120, redeliver_after=10**6) for name in ("wms", "audit")}
    for i in range(1200):
        site.client.submit(wave(str(i)))
        for name, deliveries in groups.items():
            delivery = next(deliveries)
            if (name, i) != ("audit", 3):
                delivery.ack()
    assert site.stream_ids()[0] == "3" and int(site.stream_ids()[1]) > 100


def test_an_abandoned_group_shows_in_the_status_the_metrics_and_the_log(site):
    limit_memory(site, 4)
    worker = site.worker()
    assert list(site.client.consume("forgotten", timeout=0)) == []
    accepted = 0
    while isinstance(site.client.submit_many([wave(str(accepted))])[0], str):
        site.client.wait(str(accepted), 30)
        accepted += 1
    assert worker.metric("pickroute_refusals_total", limit="memory") == 1
    assert worker.metric("pickroute_group_lag_results", group="forgotten") == accepted
    assert worker.metric("pickroute_redis_memory_bytes") > 0.9 * worker.metric("pickroute_redis_memory_limit_bytes")
    eventually(lambda: '"slowest_group":"forgotten"' in worker.output())
    printed = site.pickroute("status").stdout
    assert all(words in printed for words in ("new work stops at", "1 for memory", f'"forgotten": {accepted} results'))
    assert json.loads(site.pickroute("status", "--json").stdout)["groups"][0]["results"] == accepted


@pytest.mark.parametrize(
    ("lists", "picks", "count"), [(1, 2, 1000), (1, 30, 1000), (20, 30, 100), (200, 30, 20), (5, 30, 300)]
)
def test_the_documented_sizing_formula_holds_to_a_quarter(site, lists, picks, count):
    lines = [{"id": f"line-{i:05}", "aisle": "A", "y": i} for i in range(picks)]
    pick_lists = [{"id": f"list-{i:05}", "picks": lines} for i in range(lists)]
    site.worker()
    site.client.submit_many(encoded(f"request-{i:012}", pick_lists=pick_lists) for i in range(count))
    eventually(lambda: not site.client.status().backlog)
    taken = sum(site.redis.memory_usage(key, 0) or 0 for key in site.redis.scan_iter(count=1000)) / count
    assert 200 + 3 * 20 + lists * (90 + 10) + lists * picks * (3 + 10) == pytest.approx(taken, rel=0.25)
