"""Workers of the last release, from git's history, beside today's; and today's beside what a later release leaves."""

import io
import json
import subprocess
import sys
import tarfile
from importlib.metadata import version
from pathlib import Path

import msgspec
import pytest

from pickroute.schemas import Request
from pickroute.schemas.revisions import ADDED, REVISION, revision_of
from pickroute.worker.ledger.submission import submission_of
from support.cases import TWO_AISLES, encoded, long_search, request
from support.service import eventually, http

RELEASE = "fd13410"
# It compiles only the kernels that it uses, since all of them would take most of a minute.
UNCOMPILED = """
from pickroute.cli import main
from pickroute.solver import facade
facade.compile_kernels = facade.all_compiled = lambda **_: True
main()
"""


@pytest.fixture
def old_worker(site, tmp_path):
    command = ["git", "-C", Path(__file__).parents[2], "archive", RELEASE, "cli", "schemas", "solver", "worker"]
    try:
        archive = subprocess.run(command, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        pytest.skip(f"needs git, and the commit {RELEASE} in its history")
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(tmp_path / "old" / "pickroute", filter="data")
    variables = [f"PYTHONPATH={tmp_path / 'old'}", f"NUMBA_CACHE_DIR={tmp_path / 'kernels'}"]
    return site.worker(["env", *variables, sys.executable, "-Pc", UNCOMPILED, "worker"], lease_seconds=1)


def status_of(site):
    return json.loads(site.pickroute("status", "--json").stdout)


def test_the_last_release_takes_only_what_it_can_read(site, old_worker):
    site.client.register_layout("east", json.dumps(TWO_AISLES).encode())
    site.client.submit_many([encoded("first", "east", short_picks=False), encoded("plain", "east", pick_lists=[])])
    assert site.client.wait("plain", 120).status == "ok"
    assert "No worker is new enough for 1 request" in site.pickroute("status").stderr

    new, api = site.worker(lease_seconds=600), site.api()
    assert sorted(status_of(site)["worker_versions"].values()) == ["0.1.0", version("pickroute")]
    for number in range(10):
        site.client.submit(encoded(f"client-{number}", short_picks=True, priority=["rush", "normal"][number % 2]))
        assert api.call("POST", "/v1/requests?wait=0", request(f"http-{number}", arrivals=None)).status in (200, 202)
        site.redis.lpush("pickroute:requests", msgspec.msgpack.encode(request(f"raw-{number}", short_picks=True)))
    ids = ["first", *(f"{way}-{number}" for way in ("client", "http", "raw") for number in range(10))]
    assert [result.distance for result in site.client.wait_many(ids, 120)] == [51] * 31

    # The old worker must not take back a lost claim either.
    search = site.client.submit(long_search("search-1", 300, short_picks=True))
    eventually(lambda: new.events("began"))
    new.kill()
    for leases in site.redis.keys("pickroute:leases*"):
        site.redis.zadd(leases, dict.fromkeys(site.redis.zrange(leases, 0, -1), 0))
    for _ in range(2):
        reaped = site.redis.zrange("pickroute:workers", 0, -1, withscores=True)
        eventually(lambda reaped=reaped: site.redis.zrange("pickroute:workers", 0, -1, withscores=True) != reaped)
    successor = site.worker()
    eventually(lambda: successor.events("began"))
    assert site.client.cancel(search)
    assert [line["request_id"] for line in old_worker.events("answered")] == ["plain"]


def test_what_a_later_release_added_is_left_to_its_workers(site):
    later = submission_of(encoded("later"))._replace(body=encoded("later", colour="red"), revision=REVISION + 1)
    site.client._send({0: later}, [later.id])
    site.redis.hset("pickroute:layouts", "east", f"digest.r{REVISION + 1}")
    site.client.submit(encoded("on a later layout", "east"))
    site.redis.zadd("pickroute:revisions", {REVISION + 1: 2**50})
    site.redis.lpush("pickroute:requests", encoded("raw", colour="red"))
    worker = site.worker()
    site.client.wait(site.client.submit(encoded(short_picks=True)), 120)
    assert (site.stream_ids(), site.client.status().on_raw_list) == (["wave"], 1)
    assert site.redis.llen(f"pickroute:waiting:normal:{REVISION + 1}") == 2
    assert http(worker.port, "/readyz")[0] == 200
    site.redis.zrem("pickroute:revisions", REVISION + 1)
    assert site.client.wait("raw", 120).error.code == "invalid_request"


def fields_added(kind, released, path=""):
    """Yields the paths of the fields under a type that a release did not have."""
    if isinstance(kind, msgspec.inspect.StructType):
        for field in kind.fields:
            if field.encode_name in released[kind.cls.__name__]:
                yield from fields_added(field.type, released, f"{path}{field.encode_name}.")
            else:
                yield path + field.encode_name
        return
    inner = [getattr(kind, name, None) for name in ("type", "item_type", "value_type")]
    for each in filter(None, [*inner, *getattr(kind, "types", ())]):
        yield from fields_added(each, released, path)


def test_every_field_since_the_first_revision_is_listed_under_a_later_one():
    released = json.loads((Path(__file__).parent / RELEASE / "messages.json").read_text())
    listed = [path for paths in ADDED.values() for path in paths]
    outermost = [
        path for path in listed if path.rpartition(".")[0] not in listed
    ]  # The release lacks all within those.
    assert sorted(fields_added(msgspec.inspect.type_info(Request), released)) == sorted(outermost)


@pytest.mark.parametrize("encode", [msgspec.json.encode, msgspec.msgpack.encode])
def test_a_field_counts_by_its_place_and_whatever_its_value(encode):
    pick = {"id": "lot", "rank": 1}
    assert revision_of(encode(request("group", picks=[pick], priority="rush", stock=None))) == 1
    assert revision_of(encode(request(picks=[pick, pick | {"lot": None}]))) == 2
    assert revision_of(encode(request(stock=[{"sku": "nut", "rank": 0}]))) == 2
