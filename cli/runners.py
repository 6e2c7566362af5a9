"""The ways to get a job's results, in the job's order: in this process, or through the queue."""

import contextlib
import functools
import json
import os
import signal
import tempfile
import time
from collections.abc import Callable, Generator, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from msgspec.structs import replace

from ..schemas import Request, RequestError, Result
from .job import Job
from .terminal import note

if TYPE_CHECKING:
    from ..worker import Client

_WINDOW = 1000  # Two windows of requests are in the queue at a time, far below any backlog limit.


@functools.cache
def tell_of_compiling() -> None:
    note("Compiling the solver for this machine. It is kept, so later runs skip this.")


def in_this_process(job: Job) -> Iterator[Result]:
    from ..solver.compiling import on_first_compile

    on_first_compile(tell_of_compiling)
    for item in job.items:
        yield job.solve(item) if isinstance(item, Request) else item


def submitted(client: "Client", items: list[Request | Result], layout_name: str | None) -> list[str | Result]:
    """The id of each accepted request, and an error result in place of each other one."""

    def named(request: Request) -> Request:
        return replace(request, layout=layout_name) if layout_name and isinstance(request.layout, str) else request

    outcomes = iter(client.submit_many(named(item) for item in items if isinstance(item, Request)))

    def outcome(request: Request) -> str | Result:
        each = next(outcomes)
        return Result.failed(request.id, each) if isinstance(each, RequestError) else each

    return [outcome(item) if isinstance(item, Request) else item for item in items]


def awaited(client: "Client", sent: list[str | Result], meanwhile: Callable[[str], None]) -> Iterator[Result]:
    """`meanwhile` is called, with the id that is due, a few times a second while none comes."""
    ids, done = [each for each in sent if isinstance(each, str)], 0

    def answers() -> Iterator[Result]:
        nonlocal done
        while done < len(ids):
            try:
                for result in client.wait_many(ids[done:], timeout=0.25):
                    done += 1
                    yield result
            except TimeoutError:
                meanwhile(ids[done])

    results = answers()
    return (next(results) if isinstance(each, str) else each for each in sent)


def until(timeout: float | None) -> Callable[[str], None]:
    """A `meanwhile` that gives up after `timeout` seconds."""
    deadline = time.monotonic() + (timeout or 0)

    def check(due: str) -> None:
        if timeout is not None and time.monotonic() > deadline:
            raise TimeoutError(f'no result for "{due}" after {timeout:g} s; `pickroute status` shows the queue')

    return check


def through_embedded_service(job: Job, concurrency: int | None) -> Generator[Result, None, None]:
    from ..worker.client import lend_layout

    with _temporary_service(concurrency) as (client, watch):
        name = lend_layout(client, job.layout) if job.layout else None
        ahead: list[str | Result] = []
        for begin in range(0, len(job.items) + _WINDOW, _WINDOW):
            due, ahead = ahead, submitted(client, job.items[begin : begin + _WINDOW], name)
            yield from awaited(client, due, watch)


def stop_on_hangup_and_sigterm() -> None:
    """Make these as orderly as Ctrl-C."""
    for name in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) is not signal.SIG_IGN:
            signal.signal(getattr(signal, name), signal.getsignal(signal.SIGINT))


@contextlib.contextmanager
def _temporary_service(concurrency: int | None) -> Iterator[tuple["Client", Callable[[str], None]]]:
    from ..worker import Client
    from ..worker.embedded import embedded_service
    from ..worker.processes import ServiceError
    from ..worker.settings import load_settings, variable

    # Settings meant for a lasting service have no business in this private one.
    for field in (
        "redis_url",
        "redis_password",
        "max_backlog",
        "max_memory_mb",
        "metrics_host",
        "retention_seconds",
    ):
        os.environ.pop(variable(field), None)
    settings = load_settings(concurrency=concurrency)
    environment = {
        **os.environ,
        variable("concurrency"): str(settings.concurrency or ""),
        variable("metrics_port"): "0",
        variable("log_level"): "info",
    }
    stop_on_hangup_and_sigterm()
    with contextlib.ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="pickroute-")))
        output = stack.enter_context((folder / "worker.log").open("ab"))
        lines = stack.enter_context((folder / "worker.log").open("rb"))
        service = stack.enter_context(
            embedded_service(folder / "data", environment, durable=False, worker_output=output)
        )

        def watch(_due: str) -> None:
            for line in lines:
                if b'"event":"compiling"' in line:
                    tell_of_compiling()
                elif line.startswith(b"pickroute:"):
                    note(f"worker: {line.decode(errors='replace').strip()}")
                elif b'"level":"error"' in line:
                    with contextlib.suppress(ValueError):
                        note(f"worker: {json.loads(line)['event']}")
            if "embedded server" in dict(service.keep_running()):
                raise ServiceError("the embedded server died, and the waiting requests with it; run this again")

        yield stack.enter_context(Client(service.url)), watch
