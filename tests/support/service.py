"""Real servers and workers, on loopback and free ports, stopped by process id."""

import contextlib
import json
import os
import signal
import socket
import socketserver
import subprocess
import sys
import tempfile
import threading
import time
import urllib.error
import urllib.request
from http.client import HTTPConnection
from pathlib import Path
from typing import Any, NamedTuple

import msgspec
import psutil
import redis
from prometheus_client.parser import text_string_to_metric_families

from pickroute.worker import Client
from pickroute.worker.embedded.service import server_binary

PICKROUTE = [sys.executable, "-Pm", "pickroute.cli"]
TOKEN = "a-token-for-tests"
FAULTY_WORKER = [sys.executable, "-P", str(Path(__file__).with_name("faulty_worker.py"))]


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def eventually(condition, seconds=30):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"still false after {seconds} s"
        time.sleep(0.02)
    return value


def environment(**settings):
    """This process's variables, with the given settings and none of the user's own."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith("PICKROUTE_")}
    return kept | {f"PICKROUTE_{name.upper()}": str(value) for name, value in settings.items()}


def pickroute(*arguments, input=None, cwd=None, **settings):
    command = [*PICKROUTE, *map(str, arguments)]
    done = subprocess.run(command, input=input, cwd=cwd, env=environment(**settings), capture_output=True, text=True)
    assert "Traceback" not in done.stderr, done.stderr
    return done


def json_lines(text):
    return [json.loads(line) for line in text.splitlines()]


def http(port, path):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        with direct.open(f"http://127.0.0.1:{port}{path}", timeout=15) as reply:
            return reply.status, reply.read().decode()
    except urllib.error.HTTPError as error:
        return error.code, error.read().decode()
    except OSError as error:
        return None, str(error)


def is_running(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def _is_at_work(process):
    """Where billiard spawns, it also keeps a process that only clears up after the others."""
    try:
        return is_running(process) and "billiard.semaphore_tracker" not in " ".join(process.cmdline())
    except psutil.NoSuchProcess:
        return False


class Process:
    def __init__(self, command, log, env=None):
        self.command, self.log, self.env = [str(part) for part in command], log, env
        self.start()

    def start(self):
        with self.log.open("ab") as output:
            self.popen = subprocess.Popen(
                self.command, env=self.env, cwd=self.log.parent, stdout=output, stderr=output, start_new_session=True
            )

    @property
    def running(self):
        return self.popen.poll() is None

    def children(self):
        return list(filter(_is_at_work, psutil.Process(self.popen.pid).children(recursive=True)))

    def kill(self):
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(self.popen.pid, signal.SIGKILL)
        self.popen.wait()

    def output(self):
        return self.log.read_text()


class Server(Process):
    def __init__(self, binary, folder, *options, port=None):
        folder.mkdir(exist_ok=True)
        self.port = port or free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        self.redis = redis.Redis("127.0.0.1", self.port, protocol=2)
        durable = ["--appendonly", "yes", "--appendfsync", "always", "--save", ""]
        command = [binary, "--bind", "127.0.0.1", "--port", self.port, "--dir", folder, *durable, *options]
        super().__init__(command, folder / "server.log")

    def start(self):
        starts = self.output().count("Ready to accept") if self.log.exists() else 0
        super().start()
        eventually(lambda: not self.running or self.output().count("Ready to accept") > starts)
        assert self.running, self.output()


class Worker(Process):
    def __init__(self, command, log, **settings):
        self.port = self.metrics_port = settings.setdefault("metrics_port", free_port())
        super().__init__(command, log, environment(**settings))

    def ready(self):
        eventually(lambda: not self.running or http(self.port, "/readyz")[0] == 200, seconds=120)
        assert self.running, self.output()
        return self

    def events(self, name):
        lines = [json.loads(line) for line in self.output().splitlines() if line.startswith("{")]
        return [line for line in lines if line["event"] == name]

    def metric(self, name, **labels):
        families = text_string_to_metric_families(http(self.metrics_port, "/metrics")[1])
        samples = [sample for family in families for sample in family.samples if sample.name == name]
        assert samples, f"no metric {name}"
        return sum(sample.value for sample in samples if labels.items() <= sample.labels.items())


class Reply(NamedTuple):
    status: int
    body: Any  # Decoded.
    headers: Any

    @property
    def refusal(self):
        return self.status, self.body["error"]["code"]


def call(port, method, path, body=None, token=TOKEN, **headers):
    headers = {name.replace("_", "-"): value for name, value in headers.items()}
    headers |= {"Authorization": f"Bearer {token}"} if token else {}
    with contextlib.closing(HTTPConnection("127.0.0.1", port, timeout=90)) as connection:
        connection.request(method, path, json.dumps(body) if isinstance(body, dict) else body, headers)
        reply = connection.getresponse()
        content, is_packed = reply.read(), "msgpack" in reply.headers.get("Content-Type", "")
    decode = msgspec.msgpack.decode if is_packed else json.loads
    return Reply(reply.status, decode(content) if content else None, reply.headers)


class Api(Worker):
    def __init__(self, log, **settings):
        self.port, self.metrics_port = free_port(), free_port()
        settings = {"api_tokens": TOKEN, "api_metrics_port": self.metrics_port, **settings}
        Process.__init__(self, [*PICKROUTE, "api", "--port", self.port], log, environment(**settings))

    def call(self, *arguments, **keywords):
        return call(self.port, *arguments, **keywords)


class Site(contextlib.ExitStack):
    """One server, its client, and whatever else a test starts."""

    def __init__(self, folder, binary=None):
        super().__init__()
        self.folder, self.binary, self._count = folder, binary or server_binary(), 0
        self.server = self.another_server()
        self.url, self.redis = self.server.url, self.server.redis
        self.client = self.enter_context(Client(self.url, key_prefix="pickroute"))

    def _path(self, kind):
        self._count += 1
        return self.folder / f"{kind}-{self._count}"

    def own(self, process):
        self.callback(process.kill)
        return process

    def another_server(self, *options, **keywords):
        return self.own(Server(self.binary, self._path("server"), *options, **keywords))

    def worker(self, command=FAULTY_WORKER, wait=True, **settings):
        settings = {"redis_url": self.url, "concurrency": 1, **settings}
        worker = self.own(Worker(command, self._path("worker"), **settings))
        return worker.ready() if wait else worker

    def api(self, **settings):
        return self.own(Api(self._path("api"), **{"redis_url": self.url, **settings})).ready()

    def pickroute(self, *arguments, **settings):
        return pickroute(*arguments, **{"redis_url": self.url, **settings})

    def stream_ids(self):
        return [fields[b"id"].decode() for _, fields in self.redis.xrange("pickroute:results")]

    def key_names(self):
        return sorted(key.decode() for key in self.redis.scan_iter())


class ReplicatedPair:
    """A primary and its replica behind one name, a link to a socket. Open connections outlast a failover."""

    def __init__(self, site, *options):
        self._folder = Path(site.enter_context(tempfile.TemporaryDirectory()))
        self.primary, self.replica = (
            site.another_server("--unixsocket", self._folder / name, "--repl-diskless-sync-delay", 0, *options)
            for name in "ab"
        )
        self._sockets = {self.primary: "a", self.replica: "b"}
        self.replica.redis.replicaof("127.0.0.1", self.primary.port)
        self.url = f"unix://{self._folder}/name"
        self._point_at_primary()

    def _point_at_primary(self):
        (self._folder / "new").symlink_to(self._sockets[self.primary])
        (self._folder / "new").replace(self._folder / "name")

    def fail_over(self):
        """FAILOVER holds writes back until the replica has caught up."""
        eventually(lambda: self.primary.redis.info("replication").get("slave0", {}).get("state") == "online", 180)
        self.primary.redis.execute_command("FAILOVER")
        eventually(lambda: self.primary.redis.info("replication")["master_failover_state"] == "no-failover", 180)
        assert self.replica.redis.info("replication")["role"] == "master"
        self.primary, self.replica = self.replica, self.primary
        self._point_at_primary()


@contextlib.contextmanager
def rewriting_proxy(server, old, new):
    """Yields the URL of a server whose replies have `old` replaced by `new`, of the same length."""

    def pump(source, target):
        with contextlib.suppress(OSError):
            while data := source.recv(2**16):
                target.sendall(data.replace(old, new))
            target.shutdown(socket.SHUT_RDWR)

    class Handler(socketserver.BaseRequestHandler):
        def handle(self):
            with socket.create_connection(("127.0.0.1", server.port)) as upstream:
                threading.Thread(target=pump, args=(upstream, self.request), daemon=True).start()
                pump(self.request, upstream)

    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Handler) as proxy:
        proxy.daemon_threads = True
        threading.Thread(target=proxy.serve_forever, daemon=True).start()
        yield f"redis://127.0.0.1:{proxy.server_address[1]}"
        proxy.shutdown()
