"""Callers that hang up, are slow, stall, or come in too great a number."""

import json
import socket
import time
from http.client import HTTPConnection, HTTPResponse

from pickroute.web.api import patience
from support.cases import encoded, request
from support.service import TOKEN, eventually


def head(line, length=0, more=""):
    fields = f"Host: x\r\nAuthorization: Bearer {TOKEN}\r\n{more}Content-Length: {length}"
    return f"{line} HTTP/1.1\r\n{fields}\r\n\r\n".encode()


def connect(site, api, sent=b""):
    connection = site.enter_context(socket.socket())
    connection.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 2**14)
    connection.settimeout(60)
    connection.connect(("127.0.0.1", api.port))
    connection.sendall(sent)
    return connection


def reply_on(connection):
    reply = HTTPResponse(connection)
    reply.begin()
    return reply


def delivered(site):
    """The ids of the results that may go early."""
    ids = {place: fields[b"id"].decode() for place, fields in site.redis.xrange("pickroute:results")}
    return sorted(ids[place] for place in site.redis.lrange("pickroute:fetched", 0, -1))


def test_a_caller_that_hangs_up_stops_waiting_and_its_result_is_not_delivered(site):
    api = site.api()
    for name, padding in {"small": 0, "large": 100_000}.items():
        body = encoded(name) + b" " * padding
        connection = connect(site, api, head("POST /v1/requests?wait=300", len(body)) + body)
        eventually(lambda: api.metric("pickroute_http_waiting_callers") == 1)
        connection.close()
        eventually(lambda: api.metric("pickroute_http_waiting_callers") == 0)
        site.client.cancel(name)
    assert api.call("GET", "/v1/results/small").status == 200
    assert eventually(lambda: delivered(site)) == ["small"]
    lines = [(line["request_id"], line["error"]) for line in api.events("call") if line["status"] == 499]
    assert lines == [("small", "hung_up"), ("large", "hung_up")]


def test_a_result_is_delivered_to_a_slow_reader_but_not_to_one_that_stalls_or_breaks_off(site, api_with):
    api, _ = api_with("patience.STALL = 2; patience.HEADERS = patience.KEEP_ALIVE = 2"), site.worker()
    picks = [{"id": f"{n:0100}", "aisle": "A", "y": 1} for n in range(5000)]
    for name in ("stalls", "breaks", "steady"):
        site.client.submit(encoded(name, picks=picks))
    eventually(lambda: len(site.stream_ids()) == 3, seconds=120)
    connect(site, api, head("GET /v1/results/stalls"))
    with connect(site, api, head("GET /v1/results/breaks", more="Connection: close\r\n")) as breaking:
        breaking.recv(1000)
    reply, body = reply_on(connect(site, api, head("GET /v1/results/steady", more="Connection: close\r\n"))), b""
    while part := reply.read(6000):  # For twice as long as a stall may last.
        body += part
        time.sleep(0.05)
    assert len(json.loads(body)["routes"][0]["sequence"]) == 5000
    (dropped,) = eventually(lambda: api.events("connection dropped"))
    assert (dropped["request_id"], dropped["cause"]) == ("stalls", "the caller stopped reading")
    assert eventually(lambda: delivered(site)) == ["steady"]


def test_a_slow_sender_is_served_an_idle_connection_is_kept_and_stalled_ones_are_dropped(site, api_with):
    api, post = api_with("patience.STALL = patience.HEADERS = 2"), "POST /v1/requests"
    kept = site.enter_context(connect(site, api, head("GET /livez")))
    assert reply_on(kept).read()
    sent = {"large": head(post, 2**30), "silent": b"", "slow head": head(post)[:-9], "slow body": head(post, 90) + b"{"}
    connections = {name: connect(site, api, text) for name, text in sent.items()}
    body = encoded().ljust(6000)
    steady = connect(site, api, head(post, len(body)))
    for start in range(0, len(body), 100):
        steady.sendall(body[start : start + 100])
        time.sleep(0.05)
    assert reply_on(steady).status == 202
    replies = {name: connection.recv(12) for name, connection in connections.items()}
    assert replies == {"large": b"HTTP/1.1 413", "silent": b"", "slow head": b"", "slow body": b"HTTP/1.1 400"}
    eventually(lambda: len(api.events("connection dropped")) == 3)
    assert any("too slowly" in line.get("message", "") for line in api.events("call"))
    kept.sendall(head("GET /livez"))
    assert reply_on(kept).status == 200
    assert patience.KEEP_ALIVE > 60, "a usual proxy reuses a connection for that long"


def test_at_the_limit_on_connections_probes_pass_and_calls_are_told_to_retry(site, api_with):
    api = api_with("server.MOST_CONNECTIONS = 3; patience.HEADERS = 300")
    silent = [connect(site, api) for _ in range(70)]
    assert [api.call("GET", path).status for path in ("/livez", "/readyz")] == [200, 200]
    refused = api.call("POST", "/v1/requests", request())
    assert (refused.refusal, refused.headers["Connection"]) == ((503, "overloaded"), "close")
    assert {line["cause"] for line in api.events("connection dropped")} == {"too many connections"}
    for connection in silent:
        connection.close()
    eventually(lambda: api.call("POST", "/v1/requests", request()).status == 202)

    idle = [HTTPConnection("127.0.0.1", api.port) for _ in range(3)]
    for connection in idle:
        site.callback(connection.close)
        connection.request("GET", "/livez")
        connection.getresponse().read()
    eventually(lambda: api.call("POST", "/v1/requests", request()).status == 202, seconds=60)
