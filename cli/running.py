"""What the commands of all jobs do alike: choose a runner, and check where they will write."""

import contextlib
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from ..files.notes import InputError, Notes
from ..files.outputs import check_table_ending, ready_to_write
from .terminal import progress_bar, stop_on_hangup_and_sigterm

if TYPE_CHECKING:
    from ..jobs.runners import Runner
    from ..worker import Client

PICKROUTE = [sys.executable, "-Pm", "pickroute.cli"]
WORKER = [*PICKROUTE, "worker"]


def connect() -> "Client":
    from ..worker import Client

    return Client(patience=2)


@contextlib.contextmanager
def chosen_runner(concurrency: int | None, queue: bool = False, shows_a_bar: bool = True) -> Iterator["Runner"]:
    """Yield the runner that the flags ask for, with a progress bar."""
    from ..jobs.runners import OnCores, OnQueue

    if queue and concurrency:
        raise InputError("--concurrency is for this machine's cores, and with --queue the workers have their own")
    stop_on_hangup_and_sigterm()
    with progress_bar(shows_a_bar) as progress:
        if not queue:
            yield OnCores(concurrency, progress=progress)
            return
        from ..worker import Client

        with Client() as client:  # A long job is worth more patience than `connect` has.
            yield OnQueue(client, progress=progress)


def check_outputs(out: Path | None, report: Path | None, notes: Notes) -> None:
    """Refuse a bad --out or --report, once the files are read and before the work begins."""
    if out:
        check_table_ending(out, "out")
        ready_to_write(out, notes.files_read, "out")
    if report:
        ready_to_write(report, [*notes.files_read, *filter(None, [out])], "report")
