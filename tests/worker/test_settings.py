import socket

import pytest

from pickroute.worker import SettingsError
from pickroute.worker.ledger.address import address_of
from pickroute.worker.settings import ServiceSettings, load_settings, misspelt_variables


@pytest.mark.parametrize(
    ("name", "value"),
    [("LEASE_SECONDS", "soon"), ("LEASE_SECONDS", "nan"), ("METRICS_PORT", "70000"), ("KEY_PREFIX", "a:b")],
)
def test_a_bad_setting_is_named(name, value):
    with pytest.raises(SettingsError, match=f'PICKROUTE_{name} is "{value}"'):
        load_settings({f"PICKROUTE_{name}": value})


def test_a_misspelt_variable_is_noticed_and_a_foreign_one_is_not():
    found = misspelt_variables({"PICKROUTE_LEASE_SECS": "1", "PICKROUTE_SERVICE_HOST": "x", "PICKROUTE_LOG_LEVEL": ""})
    assert found == {"PICKROUTE_LEASE_SECS": "PICKROUTE_LEASE_SECONDS"}


@pytest.mark.parametrize(
    "url",
    [
        "http://:secret@localhost",
        "redis://:sec/ret@localhost",
        "redis://:sec?ret@localhost",
        "redis://:secret@localhost:port",
        "rediss://:secret@localhost?ssl_cert_reqs=none",
        "sentinel://:secret@localhost",
    ],
)
def test_a_bad_url_is_refused_without_showing_its_password(url):
    with pytest.raises(SettingsError, match="PICKROUTE_REDIS_URL") as caught:
        address_of(ServiceSettings(redis_url=url))
    assert "secret" not in str(caught.value) and "ret@" not in str(caught.value)


def test_a_worker_with_bad_settings_stops_at_once_with_the_reason(site):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        clash = site.pickroute("worker", metrics_port=taken.getsockname()[1])
    assert (clash.returncode, "PICKROUTE_METRICS_PORT" in clash.stderr) == (2, True)
    lease = site.pickroute("worker", lease_seconds=-1)
    assert (lease.returncode, "PICKROUTE_LEASE_SECONDS" in lease.stderr) == (2, True)


def test_data_of_a_later_format_is_left_alone(site):
    site.redis.set("pickroute:format", "2")
    for command in ("worker", "status"):
        done = site.pickroute(command, metrics_port=0)
        assert (done.returncode, "has format 2" in done.stderr) == (2, True)
    assert site.key_names() == ["pickroute:format"]
