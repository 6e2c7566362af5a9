"""Pin a release: its public surface, a `serve` folder that it wrote, and its answers for users' files.

Run this with the Python of a checkout of that release, and name a new folder beside this file:

    RELEASE/.venv/bin/python tests/release/record.py tests/release/NAME

First put into NAME/files the tables, layouts and settings files that the release brought new ways to read, and list
the commands that read them in NAME/files/commands.txt.
"""

import json
import re
import shutil
import subprocess
import sys
import tempfile
from itertools import islice
from pathlib import Path

import msgspec
import redis

import pickroute.cli
from pickroute.schemas import decode_layout
from pickroute.worker import Client

# The release's own helpers start its workers. Only the description of the surface is today's.
sys.path += [str(Path(pickroute.cli.__file__).parents[1] / "tests"), str(Path(__file__).parents[1] / "support")]
import answers
import surface

from support.cases import TWO_AISLES, encoded, picks_at, request
from support.service import FAULTY_WORKER, PICKROUTE, Worker, eventually, http

FOR_DECADES = {"retention_seconds": 1e9, "dead_letter_retention_seconds": 1e9, "concurrency": 1}


def layout(offset):
    return decode_layout(json.dumps(TWO_AISLES | {"depot": {"aisle": "A", "y": 0, "offset": offset}}).encode())


def answer_some(client, url, scratch):
    """Four results, of which a group has acknowledged one and holds two. The last is a dead letter's."""
    worker = Worker(FAULTY_WORKER, scratch / "worker.log", redis_url=url, **FOR_DECADES).ready()
    client.register_layout("east", layout(1.5))
    packed = msgspec.msgpack.encode(request("answered-packed"))
    for message in (encoded("answered", "east"), packed, encoded("answered-inline"), encoded("poison-1", "east")):
        client.wait(client.submit(message), 120)
    first, *_ = islice(client.consume("wms", "reader", timeout=0), 3)
    first.ack()
    worker.popen.terminate()
    worker.popen.wait()


def leave_some_waiting(client, url):
    client.submit(encoded("waiting-old-layout", "east"))
    client.register_layout("east", layout(10))
    client.submit(encoded("waiting-rush", "east", priority="rush"))
    orders = [{"id": name, "picks": picks_at(("A", y))} for name, y in (("a", 5), ("b", 9), ("c", 6))]
    client.submit(encoded("waiting-carts", pick_lists=None, orders=orders, cart={"orders": 2}))
    raw = encoded("raw", "east"), msgspec.msgpack.encode(request("raw-packed")), encoded("answered", "east")
    redis.Redis.from_url(url).lpush("pickroute:requests", *raw)


def record(target, scratch):
    data = scratch / "data"
    service = Worker([*PICKROUTE, "serve", "--data", data], scratch / "serve.log", **FOR_DECADES).ready()
    url = re.search("PICKROUTE_REDIS_URL=(.*)", service.output())[1]
    parts = {"names": surface.names(), "commands": surface.commands(), "messages": surface.messages()}
    parts["metrics"] = surface.metrics(http(service.port, "/metrics")[1])
    if (target / "files").exists():
        parts["answers"] = answers.for_commands_in(shutil.copytree(target / "files", scratch / "files"))
    service.popen.terminate()
    service.popen.wait()

    # The same server by itself, so that what is sent can be left waiting.
    binary = next(Path(sys.prefix).rglob("valkey-server"))
    server = subprocess.Popen([binary, data / "server.conf"])
    eventually((data / "redis.sock").exists)
    with Client(url) as client:
        answer_some(client, url, scratch)
        leave_some_waiting(client, url)
    server.terminate()
    server.wait()

    shutil.copytree(data / "appendonlydir", target / "serve/appendonlydir")
    shutil.copy(data / "format", target / "serve")
    for name, part in parts.items():
        lines = [f"{json.dumps(key)}: {json.dumps(value)}" for key, value in part.items()]
        (target / f"{name}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        record(Path(sys.argv[1]), Path(folder))
