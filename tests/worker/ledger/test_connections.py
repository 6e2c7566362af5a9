"""Passwords, ACL users, TLS, failovers and unfit servers, on real ones."""

import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from urllib.parse import quote

import pytest
import redis
import trustme

from pickroute.worker import Client, SettingsError
from pickroute.worker.embedded.service import server_binary
from support.cases import encoded, picks_at, with_a_large_result
from support.service import Process, ReplicatedPair, eventually, free_port, http, rewriting_proxy

PASSWORD = "s3cret:/@;#?%"
ESCAPED = quote(PASSWORD, safe="")


def answers_on(site, url, **settings):
    worker = site.worker(redis_url=url, log_level="debug", **settings)
    with Client(url) as client:
        assert client.wait(client.submit(encoded()), 30).distance == 51
    assert "s3cret" not in worker.output()
    return worker


def test_a_password_works_and_never_reaches_the_log(site):
    server = site.another_server("--requirepass", PASSWORD)
    worker = answers_on(site, server.url.replace("//", f"//:{ESCAPED}@").replace("/0", "/3"))
    server.kill()
    eventually(lambda: "Cannot connect" in worker.output())
    assert "s3cret" not in worker.output()


def test_a_password_on_a_socket_never_reaches_the_log(site, tmp_path_factory):
    socket = tmp_path_factory.mktemp("s") / "s"
    server = site.another_server("--requirepass", PASSWORD, "--unixsocket", socket)
    worker = answers_on(site, f"unix://:{ESCAPED}@{socket}?db=2")
    server.kill()
    eventually(lambda: "Cannot connect" in worker.output())
    assert "s3cret" not in worker.output()


def test_a_wrong_password_stops_the_worker_at_start(site):
    server = site.another_server("--requirepass", "other")
    done = site.pickroute("worker", redis_url=server.url, redis_password=PASSWORD, metrics_port=0)
    assert (done.returncode, "s3cret" in done.stderr) == (2, False)


def test_the_documented_acl_user_can_do_everything(site):
    page = (Path(__file__).parents[3] / "docs/operations.md").read_text()
    rule = re.search(r"^ACL SETUSER .*", page, re.MULTILINE)[0].replace("PASSWORD", PASSWORD)
    site.redis.execute_command(*rule.split())
    url = site.url.replace("//", f"//pickroute:{ESCAPED}@")
    worker = answers_on(site, url)
    with Client(url) as client:
        next(client.consume("wms", timeout=60)).ack()
        eventually(lambda: client._ledger.run("trim", 1, 1) or not site.stream_ids())
    assert (site.redis.acl_log(), worker.running) == ([], True)


def test_tls_works_and_verifies_the_authority_and_the_name(site, tmp_path):
    if site.binary == server_binary():
        pytest.skip("the embedded server is built without TLS")
    authority, port = trustme.CA(), free_port()
    authority.cert_pem.write_to_path(ca := tmp_path / "ca.pem")
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(own := tmp_path / "own.pem")
    site.another_server("--tls-port", port, "--tls-cert-file", own, "--tls-key-file", own, "--tls-ca-cert-file", ca)
    client_files = f"ssl_certfile={own}&ssl_keyfile={own}"
    answers_on(site, f"rediss://127.0.0.1:{port}?ssl_ca_certs={ca}&{client_files}")

    for url in (f"127.0.0.1:{port}?{client_files}", f"localhost:{port}?ssl_ca_certs={ca}&{client_files}"):
        with pytest.raises(redis.ConnectionError, match="CERTIFICATE_VERIFY_FAILED"):
            Client(f"rediss://{url}", patience=0).status()
        worker = site.worker(redis_url=f"rediss://{url}", wait=False)
        eventually(lambda worker=worker: re.search("Cannot connect.*CERTIFICATE_VERIFY_FAILED", worker.output()))


def test_work_goes_on_after_sentinel_fails_over(site, tmp_path):
    login = "--requirepass", "s3cret", "--masterauth", "s3cret", "--repl-diskless-sync-delay", 0
    master = site.another_server(*login)
    replica = site.another_server(*login, "--replicaof", "127.0.0.1", master.port)
    eventually(lambda: "sync: Finished with success" in replica.output())
    port = free_port()
    (tmp_path / "sentinel.conf").write_text(
        f"bind 127.0.0.1\nport {port}\nrequirepass s3cret-too\nsentinel monitor east 127.0.0.1 {master.port} 1\n"
        "sentinel auth-pass east s3cret\nsentinel down-after-milliseconds east 1000\n"
    )
    sentinel = site.own(Process([site.binary, tmp_path / "sentinel.conf", "--sentinel"], tmp_path / "sentinel.log"))
    eventually(lambda: "+slave" in sentinel.output())

    # The first Sentinel in the list is down.
    site.server.kill()
    url = f"sentinel://:s3cret@127.0.0.1:{site.server.port};127.0.0.1:{port}?master=east&sentinel_password=s3cret-too"
    worker = answers_on(site, url)
    master.kill()
    with Client(url, patience=60) as client:
        assert client.wait(client.submit(encoded("after")), 90).distance == 51
    assert "s3cret" not in worker.output()


def test_workers_and_clients_follow_a_failover_behind_one_name(site):
    pair = ReplicatedPair(site)
    worker = answers_on(site, pair.url)
    with Client(pair.url, patience=30) as client:
        deliveries = client.consume("wms", timeout=120, redeliver_after=10**6)
        next(deliveries).ack()
        for turn in "ab":
            pair.fail_over()
            pair.primary.redis.lpush("pickroute:requests", encoded(f"raw-{turn}"))
            assert client.wait(f"raw-{turn}", 30).distance == client.wait(client.submit(encoded(turn)), 30).distance
            assert [next(deliveries).result.id for _ in range(2)] == [f"raw-{turn}", turn]
    eventually(lambda: http(worker.port, "/readyz")[0] == 200)


def test_a_worker_left_on_a_replica_is_not_ready(site):
    worker = site.worker()
    site.redis.replicaof("127.0.0.1", site.another_server().port)
    eventually(lambda: http(worker.port, "/readyz")[0] == 503)


def test_what_redis_can_never_take_is_answered_with_an_error(site):
    site.redis.config_set("proto-max-bulk-len", 2**20)
    huge = encoded("huge", picks=picks_at(*[("A", 1)] * 40_000))
    outcomes = site.client.submit_many([encoded("before"), with_a_large_result("large"), huge, encoded("after")])
    assert (outcomes[2].code, outcomes[3]) == ("too_large", "after")
    site.worker()
    before, large, after = site.client.wait_many(["before", "large", "after"], 60)
    assert (before.distance, large.error.code, after.distance) == (51, "too_large", 51)
    assert sorted(site.stream_ids()) == ["after", "before", "large"]


def test_a_step_that_redis_keeps_refusing_loses_nothing_and_fails_the_liveness_probe(site):
    site.redis.execute_command("ACL", "SETUSER", "default", "-xadd")
    worker = site.worker(stall_seconds=2)
    site.client.submit(encoded())
    eventually(lambda: "refused one step" in http(worker.port, "/livez")[1])
    site.redis.execute_command("ACL", "SETUSER", "default", "+xadd")
    site.client.wait("wave", 30)
    eventually(lambda: http(worker.port, "/livez")[0] == 200)


def test_hundreds_of_threads_share_one_client(site):
    with ThreadPoolExecutor(300) as threads:
        waiting = [
            threads.submit(lambda i=i: site.client.wait(site.client.submit(encoded(str(i))), 90)) for i in range(300)
        ]
        eventually(lambda: site.client.status().backlog == 300)
        site.worker()
    assert {each.result().distance for each in waiting} == {51}


@pytest.mark.parametrize("rule", ["+info", "-info"])
def test_a_cluster_is_refused_at_start_by_name(site, rule):
    server = site.another_server("--cluster-enabled", "yes", "--cluster-port", free_port())
    server.redis.execute_command("ACL", "SETUSER", "default", rule)
    done = site.pickroute("worker", redis_url=server.url, metrics_port=0)
    assert (done.returncode, "is in cluster mode" in done.stderr) == (2, True)
    with pytest.raises(SettingsError, match="cluster mode"):
        Client(server.url).status()


def test_an_old_server_is_refused_at_start_by_name(site):
    major = site.redis.info()["redis_version"][0].encode()
    with rewriting_proxy(site.server, b"redis_version:" + major, b"redis_version:6") as url:
        done = site.pickroute("worker", redis_url=url, metrics_port=0)
    assert (done.returncode, "is Redis 6" in done.stderr) == (2, True)


@pytest.mark.parametrize("field", [b"maxmemory_policy:", b"aof_enabled:", b"redis_version:", b"used_memory:"])
def test_a_field_missing_from_info_is_coped_with(site, field):
    with rewriting_proxy(site.server, field, field.upper()) as url:
        assert answers_on(site, url).running
