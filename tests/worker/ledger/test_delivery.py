"""A result counts as delivered only once it has reached someone."""

import pytest

from pickroute.worker.client import confirm_delivery, encoded_result
from support.cases import encoded

pytestmark = pytest.mark.quick


def answer(site, names):
    for name in site.client.submit_many(map(encoded, names)):
        site.client.cancel(name)


def kept_under_pressure(site):
    site.redis.config_set("maxmemory", 1)
    site.client._ledger.run("trim", 10**9, 10**9)
    return site.stream_ids()


def test_a_fetched_result_is_kept_until_its_delivery_is_confirmed(site):
    answer(site, "ab")
    assert all(b"cancelled" in encoded_result(site.client, name) for name in "ab")
    confirm_delivery(site.client, "b", "b", "nobody")
    assert (site.redis.llen("pickroute:fetched"), kept_under_pressure(site)) == (1, ["a"])


def test_a_caller_that_stops_early_has_had_only_the_results_that_it_took(site):
    answer(site, "abcd")
    site.client.wait("d", 0)
    results = site.client.wait_many("abc", 0)
    next(results)
    assert kept_under_pressure(site) == ["a", "b", "c"]  # As it would be if the caller died here.
    results.close()
    assert kept_under_pressure(site) == ["b", "c"]


def test_an_outage_after_the_fetch_does_not_take_the_result_from_the_caller(site):
    answer(site, "ab")
    results = site.client.wait_many("ab", 0)
    next(results)
    site.server.kill()
    assert [each.id for each in results] == ["b"]


def test_cancelling_twice_says_the_same_even_once_the_result_is_dropped(site):
    answer(site, "a")
    assert (site.client.cancel("a"), site.client.wait("a", 0).error.code) == (True, "cancelled")
    assert (kept_under_pressure(site), site.client.cancel("a")) == ([], True)
