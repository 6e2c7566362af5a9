"""Serving the application: the port, the bounds on connections, and stopping."""

import asyncio
import contextlib
import re
import resource
import signal
import socket
from typing import Any

import uvicorn
from prometheus_client import start_http_server
from uvicorn.protocols.http.h11_impl import H11Protocol

from ..client import Client
from ..logs import configure_logging, log
from ..settings import Settings, SettingsError, load_settings, variable
from .app import Api
from .bodies import IDLE_SECONDS
from .queue import Queue

DEFAULT_METRICS_PORT = 9469
_MOST_CONNECTIONS, _SPARE_FILES = 10_000, 100
_SECONDS_FOR_RESULTS, _SECONDS_TO_STOP = 5, 8  # After SIGTERM.


class _Connection(H11Protocol):
    """Uvicorn bounds only the silence after an answer. This bounds all the time that is spent outside a call.

    Its other parser is quicker, but loses the body of a call that offers an upgrade to HTTP/2, as Java's client does.
    """

    most = _MOST_CONNECTIONS
    _timer: asyncio.TimerHandle

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        super().connection_made(transport)
        self._allow()
        if len(self.connections) > self.most:
            transport.abort()

    def on_response_complete(self) -> None:
        self._timer.cancel()
        self._allow()
        super().on_response_complete()

    def connection_lost(self, exc: Exception | None) -> None:
        self._timer.cancel()
        super().connection_lost(exc)

    def _allow(self) -> None:
        self._timer = self.loop.call_later(IDLE_SECONDS, self._check, self.transport.get_write_buffer_size())

    def _check(self, unsent: int) -> None:
        is_in_call = self.cycle is not None and not self.cycle.response_started
        if is_in_call or self.transport.get_write_buffer_size() not in (0, unsent):
            self._allow()
        else:
            self.transport.abort()


class _Server(uvicorn.Server):
    def __init__(self, config: uvicorn.Config, queue: Queue) -> None:
        super().__init__(config)
        self._queue = queue

    async def startup(self, sockets: Any = None) -> None:
        self._queue.start()
        await super().startup(sockets)

    async def shutdown(self, sockets: Any = None) -> None:
        asyncio.get_running_loop().call_later(_SECONDS_FOR_RESULTS, self._queue.stop_waiting)
        await super().shutdown(sockets)


def tokens_of(settings: Settings) -> list[str]:
    tokens = [each.strip() for each in (settings.api_tokens or "").split(",") if each.strip()]
    if not tokens:
        raise SettingsError(f"{variable('api_tokens')} is not set; make a token with `openssl rand -hex 24`")
    if not all(re.fullmatch("[!-~]+", each) for each in tokens):
        raise SettingsError(f"{variable('api_tokens')}: a token may hold no spaces, and only ASCII")
    return tokens


def listener(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listening = socket.create_server((host, port), family=family, backlog=4096)
    except OSError as error:
        raise SettingsError(f"cannot listen on {host}:{port}: {error.strerror}") from None
    listening.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listening


def run_api(host: str, port: int) -> None:
    """Until SIGTERM or SIGINT."""
    settings = load_settings()
    configure_logging(settings.log_level)
    queue = Queue(Client(patience=0))
    api, listening = Api(queue, tokens_of(settings)), listener(host, port)
    _Connection.most = min(_MOST_CONNECTIONS, _most_files() - _SPARE_FILES)
    config = uvicorn.Config(
        api,
        http=_Connection,
        ws="none",
        interface="asgi3",
        lifespan="off",
        log_config=None,
        access_log=False,
        server_header=False,
        proxy_headers=False,
        backlog=4096,
        timeout_keep_alive=IDLE_SECONDS,
        timeout_graceful_shutdown=_SECONDS_TO_STOP,
    )
    log.info("serving HTTP", host=host, port=listening.getsockname()[1], metrics_port=_serve_metrics(api, settings))
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: None)  # Uvicorn raises the signal again once it has stopped.
    _Server(config, queue).run([listening])
    log.info("stopped serving HTTP")


def _most_files() -> int:
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = _MOST_CONNECTIONS + _SPARE_FILES
    with contextlib.suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, wanted if hard < 0 else min(wanted, hard)), hard))
    return resource.getrlimit(resource.RLIMIT_NOFILE)[0]


def _serve_metrics(api: Api, settings: Settings) -> int:
    chosen = settings.api_metrics_port
    for port in [DEFAULT_METRICS_PORT, 0] if chosen is None else [chosen]:
        with contextlib.suppress(OSError):
            return start_http_server(port, settings.metrics_host, api.metrics)[0].server_port
    raise SettingsError(f"{variable('api_metrics_port')}: cannot listen on {settings.metrics_host}:{port}")
