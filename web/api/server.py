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

from ...worker.client import Client
from ...worker.logs import configure_logging, log
from ...worker.settings import ServiceSettings, SettingsError, load_settings, variable
from .app import Api
from .callers import Callers
from .connection import MOST_CONNECTIONS, MOST_SURPLUS, HttpConnection
from .queue import Queue

DEFAULT_METRICS_PORT = 9469
_SPARE_FILES = MOST_SURPLUS + 50
_SECONDS_FOR_RESULTS, _SECONDS_TO_STOP = 5, 8  # After SIGTERM.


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
        self._queue.confirm_deliveries()


def tokens_of(settings: ServiceSettings) -> list[str]:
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
    """Serve the HTTP API until SIGTERM or SIGINT."""
    settings = load_settings()
    configure_logging(settings.log_level)
    queue = Queue(Client(patience=0))
    callers = Callers(tokens_of(settings))
    api, listening = Api(queue, callers), listener(host, port)
    HttpConnection.most = min(MOST_CONNECTIONS, _most_files() - _SPARE_FILES)
    config = uvicorn.Config(
        api,
        http=HttpConnection,
        ws="none",
        interface="asgi3",
        lifespan="off",
        log_config=None,
        access_log=False,
        server_header=False,
        proxy_headers=False,
        backlog=4096,
        timeout_graceful_shutdown=_SECONDS_TO_STOP,
    )
    port, metrics_port = listening.getsockname()[1], _serve_metrics(api, settings)
    log.info("serving HTTP", host=host, port=port, metrics_port=metrics_port, callers=callers.names)
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: None)  # Uvicorn raises the signal again once it has stopped.
    _Server(config, queue).run([listening])
    log.info("stopped serving HTTP")


def _most_files() -> int:
    """Raise the limit on open files as far as is needed and allowed, and return it."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = MOST_CONNECTIONS + _SPARE_FILES
    with contextlib.suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, wanted if hard < 0 else min(wanted, hard)), hard))
    return resource.getrlimit(resource.RLIMIT_NOFILE)[0]


def _serve_metrics(api: Api, settings: ServiceSettings) -> int:
    chosen = settings.api_metrics_port
    for port in [DEFAULT_METRICS_PORT, 0] if chosen is None else [chosen]:
        with contextlib.suppress(OSError):
            return start_http_server(port, settings.metrics_host, api.metrics)[0].server_port
    raise SettingsError(f"{variable('api_metrics_port')}: cannot listen on {settings.metrics_host}:{port}")
