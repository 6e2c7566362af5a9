"""The Celery app, and what pickroute adds to a worker's parent process."""

import gc
import os
import socket
import sys
import uuid
from typing import Any

import billiard
import redis
from celery import Celery, bootsteps, signals

from ..ledger.address import SOCKET_TIMEOUT, address_of
from ..ledger.keys import KEYS
from ..ledger.ledger import Ledger
from ..logs import configure_logging, log
from ..memory import MB, available_bytes, share_of
from ..settings import ServiceSettings, SettingsError, load_settings, misspelt_variables
from .health import Health
from .kernels import compile_the_rest, load_solver
from .monitoring import Monitor
from .pool_health import SECONDS_TO_LOAD, PoolHealth
from .pool_process import SETUP, Setup
from .scoreboard import Scoreboard
from .supervisor import EXIT_BAD_SETTINGS, Supervisor

_SPARE_SLOTS = 32  # For `celery control pool_grow`.


def _configuration(settings: ServiceSettings) -> dict[str, Any]:
    url, tls, options = address_of(settings).for_celery()
    return {
        # Unlike `broker_url`, these two cannot be overridden by another app's CELERY_BROKER_URL.
        "broker_read_url": url,
        "broker_write_url": url,
        "broker_use_ssl": tls,
        "broker_transport_options": {
            "global_keyprefix": f"{settings.key_prefix}:",
            # The ledger replaces a lost ticket, so Celery need not keep, restore or redeliver any.
            "ack_emulation": False,
            "priority_steps": [0],
            "socket_timeout": SOCKET_TIMEOUT,
            "socket_connect_timeout": 5,
            "socket_keepalive": True,
            **options,
        },
        "broker_connection_max_retries": None,
        "broker_connection_retry_on_startup": True,
        "broker_channel_error_retry": True,
        "accept_content": ["json"],
        "task_default_queue": KEYS["TICKETS"],
        "task_ignore_result": True,
        # Together these two keep a busy worker from taking a ticket that an idle one could use.
        "task_acks_late": True,
        "worker_prefetch_multiplier": 1,
        "worker_enable_prefetch_count_reduction": False,
        "worker_concurrency": settings.concurrency or "auto",
        "worker_redirect_stdouts": False,
        "worker_disable_rate_limits": True,
        "worker_proc_alive_timeout": SECONDS_TO_LOAD,
        "worker_lost_wait": 0.1,  # A dead process's ticket holds a prefetch place for this long.
    }


class _ServiceStep(bootsteps.StartStopStep):  # type: ignore[misc]
    """Everything that pickroute adds to a Celery worker. It is built before the pool starts."""

    requires = ("celery.worker.components:Pool",)

    def __init__(self, worker: Any, **options: Any) -> None:
        super().__init__(worker, **options)
        if worker.pool_cls.__module__.rpartition(".")[2] not in ("prefork", "solo"):
            _refuse("pickroute needs the prefork or the solo pool")
        for name, meant in misspelt_variables().items():
            log.warning("this variable is not a setting", variable=name, nearest=meant)
        self._ledger = Ledger(_settings)
        processes = max(worker.concurrency, *(options.get("autoscale") or [0]))
        name = f"{socket.gethostname()}-{uuid.uuid4().hex[:8]}"
        self._scoreboard = Scoreboard(name, processes + _SPARE_SLOTS)
        pool = PoolHealth(self._scoreboard, _settings.stall_seconds, may_be_empty=worker.min_concurrency == 0)
        self._health = Health(self._scoreboard, pool, _settings.stall_seconds)
        self._supervisor = Supervisor(self._ledger, self._scoreboard, self._health)
        try:
            self._monitor = Monitor(self._ledger, self._scoreboard, self._health)
            self._ledger.check_server()
        except (SettingsError, redis.AuthenticationError, redis.exceptions.NoPermissionError) as error:
            _refuse(f"{error}" if isinstance(error, SettingsError) else f"{self._ledger.address}: {error}")
        except redis.RedisError:
            pass  # It may be starting too. The supervisor reports on it.
        configured = _settings.process_memory_mb
        memory = configured * MB if configured else share_of(available_bytes(), processes)
        cache = min(_settings.layout_cache_mb * MB, memory // 3)
        worker.app.conf[SETUP] = Setup(_settings, self._scoreboard, os.getpid(), memory, cache, gc.get_threshold())
        load_solver(cache)  # Forked processes share it, and spawned ones find it compiled.
        forks = worker.pool_start_method == billiard.get_start_method() == "fork"
        self._compiler = compile_the_rest(self._scoreboard, forks)
        signals.worker_ready.connect(self._on_ready, weak=False)
        signals.worker_shutting_down.connect(lambda **_: self._supervisor.stop(), weak=False)
        signals.worker_shutdown.connect(lambda **_: self._supervisor.leave(), weak=False)

    def start(self, worker: Any) -> None:
        self._health.duties_began()
        self._monitor.start()
        self._supervisor.start()
        self._compiler.start()
        # Celery often misses the moment of a process's death, and then looks again only after five seconds.
        if maintain_pool := getattr(worker.pool, "maintain_pool", None):
            worker.timer.call_repeatedly(0.25, maintain_pool)

    def close(self, worker: Any) -> None:
        self._supervisor.stop()

    def _on_ready(self, **_: Any) -> None:
        self._health.consuming = True
        host, port = self._monitor.server_address[:2]
        log.info("ready", redis=str(self._ledger.address), metrics_host=host, metrics_port=port, pid=os.getpid())


def _refuse(message: str) -> Any:
    """Log why the worker cannot start, and exit."""
    log.error(message)
    sys.exit(EXIT_BAD_SETTINGS)


app = Celery("pickroute", set_as_current=False)
try:
    _settings = load_settings()
    app.conf.update(_configuration(_settings))
except SettingsError as _error:
    configure_logging("error")
    _refuse(str(_error))
app.steps["worker"].add(_ServiceStep)
signals.celeryd_init.connect(lambda **_: configure_logging(_settings.log_level), weak=False)


def run_worker() -> int:
    """Run a worker in this process until it is stopped, and return its exit status."""
    # Celery announces its shutdown on standard output, in plain text amid the JSON of a container's log.
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    # So does the process that billiard starts beside a spawned pool, when it clears up after a quick exit.
    sys.warnoptions.append("ignore:semaphore_tracker")
    worker = app.Worker(
        hostname=f"pickroute-{os.getpid()}@{socket.gethostname()}",
        quiet=True,
        without_gossip=True,
        without_mingle=True,
        without_heartbeat=True,
    )
    worker.start()
    return worker.exitcode or 0
