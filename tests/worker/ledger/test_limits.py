"""Priorities, refusal under load, consumers and retention."""

import json
import time
from itertools import islice

import pytest

from pickroute.schemas import RequestError, decode_layout
from pickroute.worker import Client
from pickroute.worker.client import lend_layout
from pickroute.worker.ledger.ledger import Ledger
from pickroute.worker.settings import ServiceSettings
from support.cases import TWO_AISLES, encoded, long_search, picks_at
from support.service import eventually


def test_rush_requests_overtake_a_backlog_without_starving_it(site):
    normal = site.client.submit_many(encoded(f"normal-{i}", time_limit=1) for i in range(20))
    rush = site.client.submit_many(encoded(f"rush-{i}", time_limit=1, priority="rush") for i in range(20))
    site.worker()
    list(site.client.wait_many(normal + rush, 30))
    assert "".join(name[0] for name in site.stream_ids()) == "rrrrn" * 5 + "n" * 15


def test_past_the_backlog_limit_submission_is_refused_and_the_raw_list_waits(site):
    worker = site.worker(max_backlog=3)
    eventually(lambda: site.redis.hget("pickroute:limits", "backlog"))
    worker.kill()
    accepted = site.client.submit_many(encoded(name) for name in "abc")
    with pytest.raises(RequestError, match="limit of 3") as refusal:
        site.client.submit(encoded("d"))
    assert (refusal.value.retryable, site.client.submit(encoded("b"))) == (True, "b")
    site.redis.lpush("pickroute:requests", encoded("raw"))
    assert Ledger(ServiceSettings(redis_url=site.url)).run("peek", "a worker", 10, 2**20) == []
    assert (site.client.status().on_raw_list, site.client.status().backlog) == (1, 4)
    site.worker(max_backlog=3)
    list(site.client.wait_many([*accepted, "raw"], 30))
    assert site.client.wait(site.client.submit(encoded("d")), 30).status == "ok"


def test_submission_stops_well_before_redis_is_full_and_accepted_work_finishes_even_when_it_is(site):
    site.redis.config_set("maxmemory", 8 * 2**20)
    picks = picks_at(*[("A", 1)] * 1000)
    outcomes = site.client.submit_many(encoded(f"slow-0.01-{i}", picks=picks) for i in range(300))
    accepted = [each for each in outcomes if isinstance(each, str)]
    assert accepted and outcomes[-1].retryable and "MB" in outcomes[-1].message
    worker = site.worker()
    site.client.wait(accepted[0], 30)
    site.redis.config_set("maxmemory", 1)
    assert {result.status for result in site.client.wait_many(accepted, 60)} == {"ok"}
    assert worker.running


def test_a_worker_warns_where_redis_may_evict_or_forget(site):
    site.redis.config_set("maxmemory-policy", "allkeys-lru")
    site.redis.config_set("appendonly", "no")
    worker = site.worker()
    eventually(lambda: "noeviction" in worker.output() and "appendonly" in worker.output())


def test_two_prefixes_share_one_redis_without_meeting(site):
    site.worker(key_prefix="other")
    site.client.submit(encoded(picks=[]))
    with Client(site.url, key_prefix="other") as other:
        assert other.wait(other.submit(encoded()), 30).distance == 51
    assert (site.client.status().backlog, site.client.status().workers, site.stream_ids()) == (1, 0, [])
    assert {key.partition(":")[0] for key in site.key_names()} == {"other", "pickroute"}


def test_a_consumer_that_dies_before_acknowledging_gets_its_results_again(site):
    site.worker()
    list(site.client.wait_many(site.client.submit_many(encoded(name) for name in "abc"), 30))

    def read(consumer, group="wms"):
        return list(site.client.consume(group, consumer, timeout=0, redeliver_after=10**6))

    read("first")[0].ack()
    assert [each.result.id for each in read("first")] == ["b", "c"]
    assert read("second") == []
    for each in islice(site.client.consume("wms", "second", timeout=60, redeliver_after=0), 2):
        each.ack()
    assert (read("first"), len(read("first", group="audit"))) == ([], 3)


def test_everything_expires_except_what_a_group_has_not_acknowledged(site):
    site.client.register_layout("east", decode_layout(json.dumps(TWO_AISLES | {"locations": {}}).encode()))
    current = site.client.register_layout("east", decode_layout(json.dumps(TWO_AISLES).encode()))
    site.worker(retention_seconds=1, dead_letter_retention_seconds=1)
    assert list(site.client.consume("wms", timeout=0)) == []
    site.client.submit_many(encoded(name, "east") for name in ["a", "b", "c", "poison-1"])
    deliveries = list(islice(site.client.consume("wms", timeout=120, redeliver_after=10**6), 4))
    for delivery in deliveries[:1] + deliveries[2:]:
        delivery.ack()
    eventually(lambda: site.stream_ids() == [each.result.id for each in deliveries[1:]])
    deliveries[1].ack()

    (worker,) = site.redis.zrange("pickroute:workers", 0, -1)
    signs_of_life = ["intake", f"release:{worker.decode()}", "revisions", "workers"]
    lasting = sorted(["counters", "format", f"layout:{current}", "layouts", "limits", "results", *signs_of_life])
    eventually(
        lambda: [key for key in site.key_names() if "_kombu" not in key] == [f"pickroute:{key}" for key in lasting]
    )
    eventually(lambda: not site.stream_ids())


def test_an_old_layout_version_outlives_its_retention_while_a_request_waits_for_it(site):
    old = site.client.register_layout("east", decode_layout(json.dumps(TWO_AISLES).encode()))
    site.client.submit(encoded("wave", "east"))
    site.client.remove_layout("east")
    time.sleep(0.02)
    Ledger(ServiceSettings(redis_url=site.url)).run("trim", 1, 1)
    assert site.redis.exists(f"pickroute:layout:{old}")


def test_a_lent_layout_serves_any_producer_and_lasts_as_long_as_its_requests(site):
    name = lend_layout(site.client, decode_layout(json.dumps(TWO_AISLES).encode()))
    time.sleep(0.02)
    site.client.submit(encoded("wave", name))
    time.sleep(0.02)
    Ledger(ServiceSettings(redis_url=site.url)).run("trim", 1, 1)
    site.worker()
    assert (site.client.wait("wave", 30).distance, site.client.layouts()) == (51, {})
    assert site.redis.exists(f"pickroute:layout:{name}")
    Ledger(ServiceSettings(redis_url=site.url)).run("trim", 1, 1)
    assert not site.redis.exists(f"pickroute:layout:{name}")


def test_a_rush_request_passes_a_long_search_and_a_crash_in_it_is_not_the_searchs_fault(site):
    worker = site.worker(lease_seconds=1)
    site.client.submit(long_search("search-1", 300))
    eventually(lambda: worker.events("began"))
    assert site.client.wait(site.client.submit(encoded("urgent", priority="rush")), 120).distance == 51
    assert site.client.wait(site.client.submit(encoded("poison-1", priority="rush")), 120).error.code == "crashed"
    assert site.stream_ids() == ["urgent", "poison-1"]
    assert site.redis.hget("pickroute:request:search-1", "crashes") is None


def test_a_search_outlasts_its_lease_and_is_counted(site):
    worker = site.worker(lease_seconds=0.5)
    result = site.client.wait(site.client.submit(long_search("search-1", 1.5)), 120)
    eventually(lambda: worker.metric("pickroute_routes_total") == len(result.routes) == 45)
    assert (len(worker.events("began")), worker.metric("pickroute_picks_total")) == (1, 400)
