"""Slow, stalled and broken links to Redis."""

import contextlib
import socket
import socketserver
import threading
import time

import pytest
import redis

from pickroute.worker import Client
from pickroute.worker.ledger import address
from support.cases import encoded

MB = 2**20
LARGE = encoded("large") + b" " * 6 * MB


@contextlib.contextmanager
def link(server, may_pass):
    """Yields a URL. `may_pass` hears how many bytes a connection has sent, and may take its time or cut it."""

    def pump(source, target, may_pass):
        sent = 0
        with contextlib.suppress(OSError):
            while (data := source.recv(2**16)) and may_pass(sent := sent + len(data), len(data)):
                target.sendall(data)
            target.shutdown(socket.SHUT_RDWR)

    class Handler(socketserver.BaseRequestHandler):
        def handle(self):
            with socket.create_connection(("127.0.0.1", server.port)) as upstream:
                threading.Thread(target=pump, args=(upstream, self.request, lambda *_: True), daemon=True).start()
                pump(self.request, upstream, may_pass)

    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Handler) as proxy:
        proxy.daemon_threads = True
        proxy.socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 2**16)
        threading.Thread(target=proxy.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield f"redis://127.0.0.1:{proxy.server_address[1]}"
        finally:
            proxy.shutdown()


def test_a_slow_but_steady_link_is_served(site, monkeypatch):
    monkeypatch.setattr(address, "SOCKET_TIMEOUT", 2)
    with link(site.server, lambda _, size: not time.sleep(size / (1.2 * MB))) as url, Client(url) as client:
        assert client.submit(LARGE) == "large"


@pytest.mark.parametrize(("stall", "error"), [(None, redis.TimeoutError), (0, redis.ConnectionError)])
def test_a_stalled_or_broken_link_is_an_outage_and_leaves_the_id_free(site, monkeypatch, stall, error):
    monkeypatch.setattr(address, "SOCKET_TIMEOUT", 0.5 if stall is None else 60)
    over = threading.Event()
    with link(site.server, lambda sent, _: sent < MB or (over.wait(stall) and False)) as url, Client(url) as client:
        with pytest.raises(error):
            client.submit(LARGE)
        over.set()
    assert site.client.submit(encoded("large", picks=[])) == "large"


@pytest.mark.parametrize("setting", ["proto-max-bulk-len", "client-query-buffer-limit"])
def test_a_message_that_redis_never_takes_names_the_setting_that_refuses_it(site, setting):
    site.redis.config_set(setting, MB)
    (refusal,) = site.client.submit_many([LARGE])
    assert (refusal.code, refusal.message.split()[-1]) == ("too_large", setting)
