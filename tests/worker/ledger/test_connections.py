"""Passwords, ACL users, TLS and Sentinel, on real servers."""

import re
from pathlib import Path
from urllib.parse import quote

import pytest
import redis
import trustme

from pickroute.worker import Client
from pickroute.worker.embedded.service import server_binary
from support.cases import encoded
from support.service import Process, eventually, free_port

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
    worker = answers_on(site, url, retention_seconds=1)
    with Client(url) as client:
        next(client.consume("wms", timeout=5)).ack()
    eventually(lambda: not site.stream_ids())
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
