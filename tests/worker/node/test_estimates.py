"""What the queue expects a request to take, and the processes that it asks for."""

import json

import pytest

from pickroute.worker.client import overview_of
from support.cases import TWO_AISLES, block, encoded, long_search, picks_at
from support.service import eventually

ONE_BLOCK, TEN_BLOCKS = (block(range(0, 90, 3), list(range(0, 201, step))) for step in (200, 20))
PICKS = picks_at(*((f"A{1 + i % 30}", 7 * i % 179) for i in range(100)))
STOCK = [{"sku": str(i % 30), "quantity": 999, "aisle": each["aisle"], "y": each["y"]} for i, each in enumerate(PICKS)]


def lists(picks):
    return [{"id": str(number), "picks": picks} for number in range(100)]


@pytest.mark.parametrize(
    "fields",
    [
        {"layout": TEN_BLOCKS},
        {"layout": "ten blocks"},
        {"pick_lists": lists([each | {"rank": i % 3} for i, each in enumerate(PICKS)])},
        {"pick_lists": lists([{"id": str(i), "sku": str(i)} for i in range(30)]), "stock": STOCK},
        {"pace": {"speed": 1}, "pickers": [{"id": "Ann"}]},
    ],
    ids=["blocks", "registered blocks", "ranks", "stock", "pickers"],
)
def test_each_feature_adds_to_the_waiting_work_and_an_unused_limit_does_not(site, fields):
    site.client.register_layout("ten blocks", json.dumps(TEN_BLOCKS).encode())
    plain = {"layout": ONE_BLOCK, "pick_lists": lists(PICKS)}
    site.client.submit_many([encoded("time", **plain, time_limit=60), encoded("work", **plain, work_limit=10**9)])
    assert site.client.usage().work_seconds < 0.1
    site.client.submit(encoded(**plain | fields))
    assert 0.3 < site.client.usage().work_seconds < 5


def test_a_list_with_a_long_limit_does_not_wait_behind_a_search(site):
    site.client.register_layout("east", json.dumps(TWO_AISLES).encode())
    worker = site.worker()
    site.client.submit(long_search("search-1", 300))
    eventually(lambda: worker.events("began"))
    picks = picks_at(*(("AB"[i % 2], i) for i in range(30)))
    for name, fields in {"time": {"time_limit": 30}, "new": {"work_limit": 10**9, "short_picks": True}}.items():
        assert site.client.wait(site.client.submit(encoded(name, "east", picks, **fields)), 120).status == "ok"
    assert site.stream_ids() == ["time", "new"]


def test_a_request_calls_for_one_process_at_most(site):
    site.client.submit(long_search("long", 300))
    assert overview_of(site.client)["processes_wanted"] == 1
    site.client.submit_many(long_search(f"short-{i}", 3) for i in range(10))
    assert overview_of(site.client)["processes_wanted"] == pytest.approx(3, rel=0.01)
