"""How commands speak and end: results on standard output, everything else on standard error."""

import contextlib
import functools
import os
import signal
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import IntEnum
from pathlib import Path

from ..schemas import ErrorCode, Result, encode_result
from ..schemas.errors import printable

PROGRESS_FILE = "_PICKROUTE_PROGRESS_FILE"  # By this variable, `ui` asks a command to keep its progress in a file.
_bars: list[Callable[[str], None]] = []  # For each progress bar on show, the function that relabels it.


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


def note(text: str) -> None:
    """Print a line on standard error."""
    print(printable(text, 2000), file=sys.stderr, flush=True)


def tell_of_compiling() -> None:
    """Tell the user, once, that the solver is compiling.

    Call this again and again while it goes on. A progress bar says so until it next advances.
    """
    _tell_once("Compiling the solver for this machine. It is kept, so later runs skip this.")
    for relabel in _bars:
        relabel("Compiling")


@functools.cache
def _tell_once(text: str) -> None:
    note(text)


def say(text: str) -> None:
    """Print a line on standard output."""
    print(printable(text, 2000), flush=True)


def write_line(content: bytes) -> None:
    sys.stdout.flush()
    sys.stdout.buffer.write(content + b"\n")
    sys.stdout.buffer.flush()


def write_json(result: Result) -> None:
    write_line(encode_result(result))


def print_table(headers: Sequence[str], rows: Iterable[Sequence[str]], text_columns: int, widest: int = 40) -> None:
    """Print a table, with the first `text_columns` set left and the rest right. Cells are never read as markup."""
    from rich.cells import cell_len

    lines = [[printable(cell, widest) for cell in row] for row in [headers, *rows]]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    for line in lines:
        gaps = [" " * (width - cell_len(cell)) for cell, width in zip(line, widths, strict=True)]
        cells = [c + gap if i < text_columns else gap + c for i, (c, gap) in enumerate(zip(line, gaps, strict=True))]
        print("  ".join(cells).rstrip())


@contextlib.contextmanager
def progress(label: str, total: int, wanted: bool = True) -> Iterator[Callable[[int], None]]:
    """Show a progress bar on a terminal's standard error until the work is done. Yield a function to advance it."""
    if path := os.environ.get(PROGRESS_FILE):
        yield _progress_in(Path(path), label, total)
        return
    if not (wanted and sys.stderr.isatty()):
        yield lambda _: None
        return
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TimeElapsedColumn

    columns = SpinnerColumn(), *Progress.get_default_columns()[:3], TimeElapsedColumn()
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(label, total=total)
        _bars.append(lambda text: bar.update(task, description=text))
        try:
            yield lambda steps: bar.update(task, advance=steps, description=label)
        finally:
            _bars.pop()


@contextlib.contextmanager
def progress_by_share(label: str, steps: int) -> Iterator[Callable[[float], None]]:
    """Show a progress bar, and yield a function that takes the share of the work that is done so far."""
    shown = 0
    with progress(label, steps) as advance:

        def tick(share: float) -> None:
            nonlocal shown
            before, shown = shown, round(share * steps)
            advance(shown - before)

        yield tick


def _progress_in(path: Path, label: str, total: int) -> Callable[[int], None]:
    """Keep a label and the share that is done in a file, with a tab between them."""
    done, written_at = 0, 0.0

    def write(text: str) -> None:
        with contextlib.suppress(OSError):
            path.write_text(f"{text}\t{done / max(total, 1):.3f}", encoding="utf-8")

    def advance(steps: int) -> None:
        nonlocal done, written_at
        done += steps
        if done >= total or time.monotonic() - written_at > 0.1:
            write(label if done < total else "Writing the report")
            written_at = time.monotonic()

    _bars.append(write)
    advance(0)
    return advance
