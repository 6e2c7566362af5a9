"""worker, api, serve and compile: running the service."""

import os
import signal
import time
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Exit, Option

from ...files.notes import InputError
from ..flags import Concurrency
from ..running import PICKROUTE, WORKER
from ..terminal import progress_bar, say, stop_on_hangup_and_sigterm

if TYPE_CHECKING:
    from ...jobs.runners import Runner


def refuse_where_no_server_runs() -> None:
    if not hasattr(os, "fork"):
        raise InputError(
            "this command runs a server, which needs Linux or macOS; on Windows, use WSL or a container. "
            "`solve`, `replay` and `slot` need no server"
        )


def _check_settings(concurrency: int | None) -> str:
    """Check the service's settings, after putting --concurrency into the environment. Return the log level."""
    from ...worker.settings import load_settings, variable

    if concurrency:
        os.environ[variable("concurrency")] = str(concurrency)
    return load_settings().log_level


def worker(concurrency: Concurrency = None) -> None:
    """Run a worker on PICKROUTE_REDIS_URL, with metrics on PICKROUTE_METRICS_PORT."""
    refuse_where_no_server_runs()
    _check_settings(concurrency)
    # Until Celery takes over there is nothing to finish, and an exception could be swallowed by the compiler.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: os._exit(0))
    from ...worker.node.app import run_worker

    raise Exit(run_worker())


def api(
    port: Annotated[int, Option(metavar="PORT", min=0, max=65_535, help="The port to serve on.")] = 8080,
    host: Annotated[str, Option(metavar="ADDRESS", help="The address to serve on.")] = "127.0.0.1",
) -> None:
    """Serve HTTP in front of the workers on PICKROUTE_REDIS_URL, to callers with one of PICKROUTE_API_TOKENS."""
    refuse_where_no_server_runs()
    from ...web.api.server import run_api

    run_api(host, port)


def serve(
    data: Annotated[
        Path, Option(metavar="FOLDER", help="The folder for layouts, waiting requests and results.")
    ] = Path("pickroute-data"),
    concurrency: Concurrency = None,
    port: Annotated[
        int | None, Option(metavar="PORT", min=1, max=65_535, help="Take clients on TCP too, with a password.")
    ] = None,
    host: Annotated[str, Option(metavar="ADDRESS", help="The address for --port and --api-port.")] = "127.0.0.1",
    memory_mb: Annotated[
        int | None,
        Option(metavar="MB", min=8, help="The server's memory limit; a quarter of the machine's by default."),
    ] = None,
    api_port: Annotated[int | None, Option(metavar="PORT", min=1, max=65_535, help="Serve HTTP too.")] = None,
) -> None:
    """Run a lasting service on this machine: an embedded server, supervised workers and metrics."""
    refuse_where_no_server_runs()
    from ...worker.embedded.service import embedded_service
    from ...worker.logs import configure_logging, log
    from ...worker.settings import load_settings

    configure_logging(_check_settings(concurrency))
    stop_on_hangup_and_sigterm()
    listen, maxmemory = (host, port) if port else None, _maxmemory(memory_mb)
    http = [*PICKROUTE, "api", "--host", host, "--port", str(api_port)] if api_port else []
    try:
        with embedded_service(
            data, WORKER, dict(os.environ), durable=True, listen=listen, maxmemory=maxmemory, api_command=http
        ) as service:
            say(f"PICKROUTE_REDIS_URL={service.url}")
            if port:
                say(f"Also on {host}:{port}. Set PICKROUTE_REDIS_PASSWORD to the text of {data / 'password'}.")
            if api_port:
                token = "in PICKROUTE_API_TOKENS" if load_settings().api_tokens else f"in {data / 'token'}"
                say(f"HTTP on {host}:{api_port}, with the token {token}.")
            while True:
                for name, status in service.keep_running():
                    log.warning("started again", process=name, exit_status=status)
                time.sleep(0.2)
    except KeyboardInterrupt:
        log.info("stopped")


def _maxmemory(megabytes: int | None) -> int:
    """Return the embedded server's memory limit in bytes.

    The default is enough for PICKROUTE_MAX_MEMORY_MB to be the limit that counts.
    """
    from ...worker.memory import MB, available_bytes
    from ...worker.settings import load_settings

    if megabytes:
        return megabytes * MB
    return max(available_bytes() // 4, 2 * (load_settings().max_memory_mb or 0) * MB)


def compile_all() -> None:
    """Compile every engine now, so that no request has to wait for that."""
    from ...jobs.runners import OnCores
    from ...solver.facade import PARTS, declare_compiled

    with progress_bar() as progress:
        runner = OnCores(progress=progress)
        runner.begin("Parts")
        if not all(runner.spread(_compile_and_keep, range(len(PARTS)), [1] * len(PARTS))):
            raise InputError("the compiled solver cannot be saved; set NUMBA_CACHE_DIR to a folder you can write")
    declare_compiled()
    say("The solver is compiled.")


def _compile_and_keep(part: int, runner: "Runner") -> bool:
    from ...solver.facade import can_keep_kernels, compile_part

    if can_keep_kernels():
        with runner.watching_the_compiler():
            compile_part(part)
    return can_keep_kernels()
