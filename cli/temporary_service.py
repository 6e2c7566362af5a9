"""The embedded server and workers that last for one `pickroute run`."""

import contextlib
import json
import os
import re
import tempfile
from collections.abc import Iterator
from pathlib import Path

from ..jobs.runners.queue import NO_WORKER, OnQueue
from ..jobs.runners.runner import COMPILING
from .running import WORKER
from .terminal import note, progress_bar, stop_on_hangup_and_sigterm


@contextlib.contextmanager
def temporary_runner(concurrency: int | None, shows_a_bar: bool) -> Iterator[OnQueue]:
    """Run a private server and workers for the length of a `with` block, and yield a runner on them.

    While the runner waits, workers that died are started again, and their errors are passed on.
    """
    from ..worker import Client
    from ..worker.embedded.service import embedded_service
    from ..worker.processes import ServiceError
    from ..worker.settings import load_settings, variable

    # Settings meant for a lasting service have no business in this private one.
    for field in ("redis_url", "redis_password", "max_backlog", "max_memory_mb", "metrics_host", "retention_seconds"):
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
        progress = stack.enter_context(progress_bar(shows_a_bar))
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="pickroute-")))
        environment["TMPDIR"] = str(folder)  # What a stopped worker leaves there goes with the folder.
        output = stack.enter_context((folder / "worker.log").open("ab"))
        lines = stack.enter_context((folder / "worker.log").open("rb"))
        service = stack.enter_context(
            embedded_service(folder / "data", WORKER, environment, durable=False, worker_output=output)
        )

        told: set[str] = set()

        def watch(stage: str, share: float) -> None:
            progress("Starting" if stage == NO_WORKER else stage, share)
            for line in lines:
                if b'"event":"compiling"' in line:
                    progress(COMPILING, share)
                elif line.startswith(b"pickroute:"):
                    note(f"worker: {line.decode(errors='replace').strip()}")
                elif b'"level":"error"' in line:
                    _pass_on(line, told)
            if "embedded server" in dict(service.keep_running()):
                raise ServiceError("the embedded server died, and the waiting requests with it; run this again")

        yield OnQueue(stack.enter_context(Client(service.url)), progress=watch)


def _pass_on(line: bytes, told: set[str]) -> None:
    """Tell the user of an error in the worker's log, once. Raise if the worker gave up, since the next would too."""
    from ..worker.logs import GIVING_UP
    from ..worker.processes import ServiceError

    try:
        entry = json.loads(line)
    except ValueError:
        return
    cause = entry.get("reason") or entry.get("exception", "").rpartition("\n")[2]
    if entry["event"] == GIVING_UP:
        raise ServiceError(f"the worker cannot answer: {cause}; `pickroute solve` needs no worker")
    text = f"worker: {entry['event']}: {cause}" if cause else f"worker: {entry['event']}"
    if (kind := re.sub(r"\d+", "", text)) not in told:  # Each process of a crash loop has another number.
        told.add(kind)
        note(text)
