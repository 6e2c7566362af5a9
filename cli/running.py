"""What the commands of all jobs do alike: choose a runner, and write their files."""

import contextlib
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from ..files.notes import Notes
from ..files.outputs import check_table_ending, ready_to_write
from ..reports.writing import save_report, save_rows
from .terminal import as_flag, note, print_warnings, progress_bar, stop_on_hangup_and_sigterm

if TYPE_CHECKING:
    from ..jobs.outcome import Outcome
    from ..jobs.runners import Runner
    from ..worker import Client

PICKROUTE = [sys.executable, "-Pm", "pickroute.cli"]
WORKER = [*PICKROUTE, "worker"]


def connect(patience: float = 2) -> "Client":
    from ..worker import Client

    return Client(patience=patience)


@contextlib.contextmanager
def chosen_runner(concurrency: int | None, queue: bool = False, shows_a_bar: bool = True) -> Iterator["Runner"]:
    """Yield the runner that the flags ask for, with a progress bar."""
    from ..jobs.runners import runner_for

    stop_on_hangup_and_sigterm()
    if queue:  # A wrong address is told at once. Once under way, a job is worth waiting out a restart of Redis.
        with connect() as client:
            client.status()
    with progress_bar(shows_a_bar) as progress, connect(patience=60) if queue else contextlib.nullcontext() as patient:
        yield runner_for(concurrency, patient, progress)


def check_outputs(out: Path | None, report: Path | None, notes: Notes) -> None:
    """Refuse a bad --out or --report, once the files are read and before the work begins."""
    if out:
        check_table_ending(out, "out")
        ready_to_write(out, notes.files_read, "out")
    if report:
        ready_to_write(report, [*notes.files_read, *filter(None, [out])], "report")


def write_outputs(outcome: "Outcome", out: Path | None, report: Path | None) -> None:
    """Print the outcome's warnings, and write --out and --report."""
    print_warnings(outcome.notes)
    if out:
        print_warnings(save_rows(outcome, out))
        note(f"Wrote {out}")
    if report:
        save_report(outcome, report, as_flag)
        note(f"Wrote {report}")
