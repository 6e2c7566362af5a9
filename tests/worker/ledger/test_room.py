"""What is let into a Redis that is short of memory, and what a refusal leaves alone."""

import json

import pytest

from pickroute.schemas import RequestError, decode_layout
from pickroute.worker import Client
from pickroute.worker.client import confirm_delivery, lend_layout
from support.cases import TWO_AISLES, encoded

MB = 2**20


def padded(name, megabytes):
    return encoded(name) + b" " * int(megabytes * MB)


def layout(edition, locations=12_000):
    """By default of about 1.3 MB."""
    places = {f"{edition:040}-{i:040}": {"aisle": "A", "y": 1} for i in range(locations)}
    return decode_layout(json.dumps(TWO_AISLES | {"locations": places}).encode())


def used(site):
    site.client.usage()  # Any garbage of scripts goes.
    return site.redis.info()["used_memory"]


def deliver(site, count, size):
    """Results of a chosen size, stored as a worker would."""
    for name in site.client.submit_many(encoded(f"done-{i}") for i in range(count)):
        site.client._ledger.run("finish", "nobody", 10**9, name, b"x" * size)
        confirm_delivery(site.client, name)


def stored_layouts(site):
    return len(site.redis.keys("pickroute:layout:*"))


@pytest.mark.parametrize("megabytes", [10, 23])
def test_an_empty_redis_takes_a_message_that_fits_once(site, megabytes):
    site.redis.config_set("maxmemory", 40 * MB)
    for name in "ab":
        assert site.client.submit_many([encoded(f"small-{name}"), padded(name, megabytes)]) == [f"small-{name}", name]
        assert site.client.submit(padded(name, megabytes)) == name
        site.client.cancel(name)


def test_a_refusal_drops_nothing_and_is_retryable_only_if_a_retry_can_succeed(site):
    site.redis.config_set("maxmemory", 40 * MB)
    deliver(site, 50, 100_000)
    site.client.submit(padded("waiting", 13.9))
    hopeless, early = site.client.submit_many([padded("hopeless", 27.6), padded("early", 23)])
    assert (hopeless.code, hopeless.retryable, early.code, early.retryable) == ("too_large", False, "overloaded", True)
    assert len(site.stream_ids()) == 50
    site.client.cancel("waiting")
    assert site.client.submit(padded("early", 23)) == "early"
    assert 0 < site.client.usage().results_dropped <= 50 and site.stream_ids()[-1] == "waiting"


@pytest.mark.quick
def test_a_replaced_or_removed_layout_is_freed_once_no_request_needs_it(site):
    site.client.submit(encoded("needs none"))
    for edition in range(3):
        site.client.register_layout("east", layout(edition, 10))
    site.client.submit(encoded("wave", "east"))
    site.client.register_layout("east", layout(3, 10))
    assert stored_layouts(site) == 2
    site.client.remove_layout("east")
    assert stored_layouts(site) == 1
    site.client.cancel("wave")
    site.client._ledger.run("trim", 10**9, 10**9)
    assert stored_layouts(site) == 0


def test_a_layout_is_kept_for_a_request_deep_in_the_backlog(site):
    site.client.register_layout("east", layout(0, 10))
    site.client.submit_many([*(encoded(str(i)) for i in range(1100)), encoded("last", "east")])
    site.client.remove_layout("east")
    assert stored_layouts(site) == 1


@pytest.mark.parametrize("locations", [4_000, 12_000])
def test_layouts_stop_at_the_memory_limit(site, locations):
    site.redis.config_set("maxmemory", 8 * MB)
    with pytest.raises(RequestError, match="new work stops at") as refusal:
        for edition in range(20):
            site.client.register_layout("east", layout(edition, locations))
            site.client.submit(encoded(str(edition), "east"))
    assert refusal.value.retryable
    with pytest.raises(RequestError, match="new work stops at"):
        for edition in range(3):
            lend_layout(site.client, layout(edition, locations))
    assert site.client.usage().memory < 6 * MB


def test_a_layout_that_fits_only_in_place_of_the_old_one_is_taken_once_that_is_free(site):
    site.redis.config_set("maxmemory", 10 * MB)
    site.client.register_layout("east", layout(0, 32_000))
    site.client.submit(encoded("wave", "east"))
    with pytest.raises(RequestError) as refusal:
        site.client.register_layout("east", layout(1, 32_000))
    site.client.cancel("wave")
    site.client.register_layout("east", layout(1, 32_000))
    assert (refusal.value.retryable, stored_layouts(site)) == (True, 1)


def test_without_info_maxmemory_still_holds_and_delivered_results_make_room(site):
    site.redis.config_set("maxmemory", 8 * MB)
    deliver(site, 20, 100_000)
    site.redis.execute_command("ACL", "SETUSER", "blind", "on", ">secret", "~*", "+@all", "-info")
    with Client(site.url.replace("//", "//blind:secret@")) as client:
        outcomes = [client.submit_many([padded(str(i), 0.1)])[0] for i in range(150)]
        assert (outcomes[-1].code, client.submit(padded("0", 0.1)), site.stream_ids()) == ("overloaded", "0", [])
    assert used(site) < 9 * MB


def test_without_info_the_limit_of_the_settings_still_holds(site):
    site.redis.hset("pickroute:limits", "memory", 6 * MB)
    site.redis.execute_command("ACL", "SETUSER", "blind", "on", ">secret", "~*", "+@all", "-info")
    with Client(site.url.replace("//", "//blind:secret@")) as client:
        outcomes = client.submit_many(padded(str(i), 0.1) for i in range(100))
    # Redis frees buffers as it goes, so a message may find room after others were refused.
    refused = [each.code for each in outcomes if isinstance(each, RequestError)]
    assert (outcomes[0], set(refused), len(refused) >= 40) == ("0", {"overloaded"}, True)
