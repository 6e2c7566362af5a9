"""The worker's HTTP port: /metrics for Prometheus, /status for autoscalers, and /livez and /readyz for probes."""

import socket
import threading
from collections.abc import Iterator
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any

import msgspec
import redis
from prometheus_client import CollectorRegistry, Metric
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, HistogramMetricFamily
from prometheus_client.exposition import choose_encoder
from prometheus_client.registry import Collector
from prometheus_client.utils import floatToGoString

from ...schemas.errors import printable
from ..ledger.ledger import Ledger
from ..ledger.usage import Usage, overview, usage_of
from ..logs import log
from ..settings import ServiceSettings, SettingsError
from . import metrics
from .health import Health
from .scoreboard import Scoreboard

DEFAULT_PORT = 9468

# Every worker reports the same figures for the queue, so queries take the maximum and never the sum.
_QUEUE_GAUGES = {
    "backlog": ("backlog_requests", "Requests without a result, the raw list included."),
    "oldest_age_seconds": (
        "backlog_oldest_age_seconds",
        "Age of the oldest accepted request without a result.",
    ),
    "results_kept": ("results_kept", "Results on the stream."),
    "dead_letters": ("dead_letters", "Requests that were given up, and are kept for inspection."),
    "workers": ("workers", "Workers that Redis has heard from within a lease."),
}


class _Collector(Collector):
    def __init__(self, ledger: Ledger, scoreboard: Scoreboard, health: Health) -> None:
        self._ledger, self._scoreboard, self._health = ledger, scoreboard, health

    def collect(self) -> Iterator[Metric]:
        cells = [sum(column) for column in zip(*(slot.counts for slot in self._scoreboard.slots), strict=True)]
        for each in metrics.ALL:
            yield _histogram(each, cells) if each.buckets else _counter(each, cells)
        ready = self._health.why_not_ready() is None
        yield GaugeMetricFamily("pickroute_ready", "1 while this worker can take work.", ready)
        try:
            status, usage = self._ledger.status()._asdict(), usage_of(self._ledger)
        except (redis.RedisError, SettingsError):
            return  # No figure is better than a stale one.
        for field, (name, help) in _QUEUE_GAUGES.items():
            yield GaugeMetricFamily(f"pickroute_{name}", help, status[field])
        yield from _usage(usage)


def _usage(usage: Usage) -> Iterator[Metric]:
    for name, help, value in (
        ("backlog_work_seconds", "About how long one process would need for the backlog.", usage.work_seconds),
        ("redis_memory_bytes", "The memory that Redis uses.", usage.memory),
        ("redis_memory_limit_bytes", "The memory at which new work stops.", usage.memory_limit),
        ("raw_list_held_back", "1 while raw messages wait because of the memory limit.", usage.raw_list_held_back),
    ):
        if value is not None:
            yield GaugeMetricFamily(f"pickroute_{name}", help, value)
    yield CounterMetricFamily("pickroute_results_dropped", "Delivered results that went early.", usage.results_dropped)
    refusals = CounterMetricFamily("pickroute_refusals", "Requests refused as overloaded.", labels=["limit"])
    refusals.add_metric(["backlog"], usage.refused_for_backlog)
    refusals.add_metric(["memory"], usage.refused_for_memory)
    lag = GaugeMetricFamily(
        "pickroute_group_lag_results", "Results that a group has not acknowledged.", labels=["group"]
    )
    age = GaugeMetricFamily("pickroute_group_lag_seconds", "The age of the oldest of those.", labels=["group"])
    for group in usage.groups:
        lag.add_metric([printable(group.name, 100)], group.results)
        age.add_metric([printable(group.name, 100)], group.seconds)
    yield from (refusals, lag, age)


def _counter(each: metrics.Family, cells: list[float]) -> Metric:
    family = CounterMetricFamily(each.name, each.help, labels=[each.label] if each.label else [])
    for value, at in each.at.items():
        family.add_metric([value], cells[at])
    return family


def _histogram(each: metrics.Family, cells: list[float]) -> Metric:
    family = HistogramMetricFamily(each.name, each.help, labels=[each.label] if each.label else [])
    bounds = [*map(floatToGoString, each.buckets), "+Inf"]
    for value in each.at:
        counts, total = each.cumulative(cells, value)
        family.add_metric([value], list(zip(bounds, counts, strict=True)), total)
    return family


class Monitor(ThreadingHTTPServer):
    """The worker's HTTP server for metrics and probes. It takes its port at once, so that a clash is found at start."""

    def __init__(self, ledger: Ledger, scoreboard: Scoreboard, health: Health) -> None:
        self.health, self.ledger = health, ledger
        self.registry = CollectorRegistry()
        self.registry.register(_Collector(ledger, scoreboard, health))
        self._listen(ledger.settings)

    def _listen(self, settings: ServiceSettings) -> None:
        host, chosen = settings.metrics_host, settings.metrics_port
        self.address_family = socket.AF_INET6 if ":" in host else socket.AF_INET
        # Without a chosen port, a second worker on the machine takes any free one.
        for port in [DEFAULT_PORT, 0] if chosen is None else [chosen]:
            try:
                return super().__init__((host, port), _Handler)
            except OSError as error:
                cause = f"cannot listen on {host}:{port}: {error.strerror}"
        raise SettingsError(f"PICKROUTE_METRICS_HOST and PICKROUTE_METRICS_PORT: {cause}")

    def start(self) -> None:
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def handle_error(self, request: Any, client_address: Any) -> None:
        log.debug("an HTTP request failed", exc_info=True)


class _Handler(BaseHTTPRequestHandler):
    server: Monitor
    timeout = 10

    def do_GET(self) -> None:
        path, health = self.path.partition("?")[0], self.server.health
        if path in ("/", "/metrics"):
            encode, content_type = choose_encoder(self.headers.get("Accept", ""))
            self._reply(200, encode(self.server.registry), content_type)
        elif path in ("/livez", "/readyz"):
            fault = health.why_not_live() if path == "/livez" else health.why_not_ready()
            self._reply(503 if fault else 200, f"{fault or 'ok'}\n".encode())
        elif path == "/status":
            self._reply_with_status()
        else:
            self._reply(404, b"try /metrics, /status, /livez or /readyz\n")

    def _reply_with_status(self) -> None:
        try:
            self._reply(200, msgspec.json.encode(overview(self.server.ledger)), "application/json")
        except redis.RedisError:
            self._reply(503, b"Redis cannot be used\n")

    def do_HEAD(self) -> None:
        self.do_GET()

    def _reply(self, status: int, body: bytes, content_type: str = "text/plain; charset=utf-8") -> None:
        self.send_response(status)
        self.send_header("Content-Type", content_type)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        if self.command != "HEAD":
            self.wfile.write(body)

    def log_message(self, format: str, *args: Any) -> None:
        pass
