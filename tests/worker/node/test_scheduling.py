"""Small requests beside long ones, cancelling and expiry."""

import json
import time

import msgspec
import pytest

from pickroute.schemas import RequestError
from support.cases import TWO_AISLES, block, encoded, long_search, picks_at, request
from support.service import eventually, http


def test_a_small_request_passes_searches_that_run_and_searches_that_wait(site):
    worker = site.worker(concurrency=2)
    searches = site.client.submit_many(long_search(f"search-{i}", 300) for i in range(4))
    eventually(lambda: len(worker.events("began")) == 2)
    orders = [{"id": name, "picks": picks_at(("A", 5))} for name in "abc"]
    small = [
        encoded("list"),
        encoded("limited", time_limit=60),
        encoded("carts", pick_lists=None, orders=orders, cart={"orders": 2}),
    ]
    for message in small:
        assert site.client.wait(site.client.submit(message), 60).status == "ok"
    assert (site.stream_ids(), len(worker.events("began"))) == (["list", "limited", "carts"], 2)

    status = json.loads(http(worker.port, "/status")[1])
    assert status["work_seconds"] == pytest.approx(1200, rel=0.01) == worker.metric("pickroute_backlog_work_seconds")
    for name in searches[:2]:
        site.client.cancel(name)
    eventually(lambda: [line["request_id"] for line in worker.events("began")][3:])
    assert sorted(line["request_id"] for line in worker.events("began")) == searches


@pytest.mark.usefixtures("forked_and_spawned")
def test_a_small_request_passes_a_rush_search_that_has_paused_another(site):
    worker = site.worker()
    for number, priority in enumerate(["normal", "rush"], 1):
        site.client.submit(long_search(f"search-{number}", 300, priority=priority))
        eventually(lambda number=number: len(worker.events("began")) == number)
    assert site.client.wait(site.client.submit(encoded()), 60).distance == 51


def test_a_request_that_looks_quick_and_is_not_goes_back_and_is_answered_later(site):
    layout = block(range(0, 90, 3), list(range(0, 200, 20)))
    picks = picks_at(*((f"A{1 + i % 30}", 7 * i % 179) for i in range(900)))
    # As 0.1.0 registers a layout: its version does not tell the kind of floor.
    site.redis.set("pickroute:layout:digest", msgspec.msgpack.encode(layout))
    site.redis.hset("pickroute:layouts", "east", "digest")
    worker = site.worker()
    site.client.submit(long_search("search-long", 300))
    eventually(lambda: worker.events("began"))
    site.client.submit_many([encoded("search-hidden", "east", picks), encoded("small")])
    site.client.wait("small", 60)
    eventually(lambda: site.redis.lrange("pickroute:waiting:long", 0, -1) == [b"search-hidden"])
    site.client.cancel("search-long")
    assert site.client.wait("search-hidden", 60).status == "ok"
    assert site.stream_ids() == ["small", "search-long", "search-hidden"]


def test_what_was_moved_aside_goes_back_when_a_worker_stops(site):
    worker = site.worker()
    site.client.submit_many(long_search(f"search-{i}", 300) for i in range(3))
    eventually(lambda: site.redis.llen("pickroute:waiting:long") == 2)
    worker.popen.terminate()
    worker.popen.wait(15)
    assert sorted(site.redis.lrange("pickroute:waiting:normal", 0, -1)) == [b"search-0", b"search-1", b"search-2"]


def test_a_request_that_needs_no_new_kernel_does_not_wait_for_the_compiler(site, tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "kernels"))
    worker = site.worker()
    site.client.submit(long_search("search-1", 0.1))
    eventually(lambda: worker.events("began"))
    assert site.client.wait(site.client.submit(encoded()), 60).distance == 51
    assert (site.stream_ids(), worker.events("compiled")) == (["wave"], [])
    assert site.client.cancel("search-1")
    eventually(lambda: worker.events("stopped"))


def test_a_waiting_request_is_cancelled_at_once_in_its_own_encoding_and_only_once(site):
    site.client.submit_many([msgspec.msgpack.encode(request("packed")), encoded("other"), encoded("kept")])
    assert [site.client.cancel(name) for name in ("packed", "packed", "nobody")] == [True, True, False]
    assert [site.pickroute("cancel", name).returncode for name in ("other", "other", "nobody")] == [0, 0, 2]
    assert (
        msgspec.msgpack.decode(site.redis.xrange("pickroute:results")[0][1][b"result"])["error"]["code"] == "cancelled"
    )
    site.worker()
    assert (site.client.wait("kept", 30).distance, site.client.cancel("kept")) == (51, False)
    assert (site.client.submit(encoded("other")), site.stream_ids()) == ("other", ["packed", "other", "kept"])


def test_a_running_search_stops_when_it_is_cancelled(site):
    worker = site.worker()
    site.client.submit(long_search("search-1", 300))
    eventually(lambda: worker.events("began"))
    assert site.client.cancel("search-1")
    eventually(lambda: worker.events("stopped"))
    assert (site.client.wait("search-1", 0).error.code, site.stream_ids()) == ("cancelled", ["search-1"])


def test_a_request_that_is_not_begun_in_time_expires_and_one_that_is_begun_does_not(site):
    site.client.submit(encoded("before any worker", expires_in=0.01))
    time.sleep(0.05)
    worker = site.worker()
    site.client.submit(long_search("search-1", 300, expires_in=600))
    eventually(lambda: worker.events("began"))
    assert site.redis.zscore("pickroute:expiring", "search-1") is None
    site.redis.lpush("pickroute:requests", long_search("search-2", 300, expires_in=1))
    assert [each.error.code for each in site.client.wait_many(["before any worker", "search-2"], 30)] == ["expired"] * 2
    assert site.client.status().backlog == 1
    with pytest.raises(RequestError, match="expires_in"):
        site.client.submit(encoded("never", TWO_AISLES, expires_in=0))
