"""How commands speak and end: results on standard output, everything else on standard error."""

import contextlib
import signal
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from enum import IntEnum
from typing import TYPE_CHECKING

from ..files.notes import Note, Terms
from ..reports.text import aligned
from ..schemas import ErrorCode, Result, encode_result
from ..schemas.errors import printable, quoted

if TYPE_CHECKING:
    from ..jobs.runners.runner import Progress

NO_WORKER = "No worker is running. Start one with `pickroute worker`."
_SECONDS_BETWEEN_DRAWINGS = 0.1


class Exit(IntEnum):
    OK = 0
    FAILED = 1
    BAD_INPUT = 2
    PARTIAL = 3
    UNAVAILABLE = 4
    INTERRUPTED = 130


EXIT_CODES = (
    "Exit codes: 0 all routed; 1 a request got an error; 2 bad flag, setting or file; 3 lines rejected or short; "
    "4 Redis is unreachable or overloaded, or time ran out (try again); 130 interrupted."
)


def exit_for(result: Result) -> Exit:
    if result.error:
        return Exit.UNAVAILABLE if result.error.code == ErrorCode.OVERLOADED else Exit.FAILED
    return Exit.PARTIAL if result.rejected or result.short or result.unassigned else Exit.OK


def worst(exits: Iterable[Exit]) -> Exit:
    return max(exits, key=[Exit.OK, Exit.PARTIAL, Exit.FAILED, Exit.UNAVAILABLE].index, default=Exit.OK)


def stop_on_hangup_and_sigterm() -> None:
    """Make SIGHUP and SIGTERM stop the command in as orderly a way as Ctrl-C."""
    for name in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) is not signal.SIG_IGN:
            signal.signal(getattr(signal, name), signal.getsignal(signal.SIGINT))


def as_flag(name: str, value: str) -> str:
    """Word a setting as its flag. These are the command line's `Terms`."""
    if name == "column":
        role, equals, header = value.partition("=")
        value = role + equals + (header if header.isalnum() or not header else quoted(header))
    elif " " in value:
        value = quoted(value)
    return f"--{name.replace('_', '-')} {value}".rstrip()


def note(text: str) -> None:
    """Print a line on standard error."""
    print(printable(text, 2000), file=sys.stderr, flush=True)


def show_note(noted: Note) -> None:
    """Print a note as it is made. Warnings wait for the end, where they are not missed."""
    if not noted.is_warning:
        print_note(noted)


def print_note(noted: Note, prefix: str = "", terms: Terms = as_flag) -> None:
    note(prefix + noted.worded(terms))
    for detail in noted.details:
        note(f"  {detail}")


def print_warnings(notes: Iterable[Note]) -> None:
    for each in notes:
        if each.is_warning:
            print_note(each, "Warning: ")


def say(*lines: str) -> None:
    """Print lines on standard output."""
    print(*(printable(line, 2000) for line in lines), sep="\n", flush=True)


def write_line(content: bytes) -> None:
    sys.stdout.flush()
    sys.stdout.buffer.write(content + b"\n")
    sys.stdout.buffer.flush()


def write_json(result: Result) -> None:
    write_line(encode_result(result))


def print_table(headers: Sequence[str], rows: Iterable[Sequence[str]], text_columns: int, widest: int = 40) -> None:
    say(*aligned(headers, rows, text_columns, widest))


@contextlib.contextmanager
def progress_bar(wanted: bool = True) -> Iterator["Progress"]:
    """Yield the progress for a runner. It draws a bar on a terminal, and says once why a job waits."""
    from ..jobs.runners import queue, runner

    causes = {runner.COMPILING: "Compiling the solver for this machine.", queue.NO_WORKER: NO_WORKER}

    def tell_why(stage: str, _share: float) -> None:
        if cause := causes.pop(stage, None):
            note(cause + (_whether_it_is_kept() if stage == runner.COMPILING else ""))

    if not (wanted and sys.stderr.isatty()):
        yield tell_why
        return
    from rich import console, progress

    columns = progress.SpinnerColumn(), *progress.Progress.get_default_columns(), progress.TimeElapsedColumn()
    on_screen = console.Console(stderr=True)
    # With no thread of its own to draw it, the job's processes may be forked.
    with progress.Progress(
        *columns, console=on_screen, auto_refresh=False, transient=True, redirect_stdout=False
    ) as bar:
        task, drawn_at = bar.add_task("", total=1), 0.0

        def draw(stage: str, share: float) -> None:
            nonlocal drawn_at
            tell_why(stage, share)
            if share < bar.tasks[0].completed:  # A new stage has its own time left.
                bar.reset(task, description=stage)
            if time.monotonic() - drawn_at > _SECONDS_BETWEEN_DRAWINGS:
                bar.update(task, description=stage, completed=share, refresh=True)
                drawn_at = time.monotonic()

        yield draw


def _whether_it_is_kept() -> str:
    if "pickroute.solver" in sys.modules:  # Otherwise it is a worker that compiles.
        from ..solver.facade import can_keep_kernels

        if not can_keep_kernels():
            return " It cannot be saved; set NUMBA_CACHE_DIR to a folder you can write."
    return " It is kept, so later runs skip this."
