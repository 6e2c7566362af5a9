"""A function that runs in a process of its own, so that it can be cancelled and cannot hold up the page.

Python's own pools would leave a helper process behind for as long as the server runs.
"""

import asyncio
import contextlib
import gc
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any, Literal

from ...files.notes import InputError, Note
from ...schemas import RequestError
from ...worker.processes import tie_to_parent

_SECONDS_BETWEEN_NEWS = 0.1


class Errand:
    """Runs `function(*arguments, progress)` in `folder`, and keeps its progress and its answer or error."""

    def __init__(self, folder: Path, function: Callable[..., Any], *arguments: Any) -> None:
        self.state: Literal["running", "done", "failed", "cancelled"] = "running"
        self.stage, self.share = "", 0.0
        self.answer: Any = None
        self.error: Note | None = None
        self._process = subprocess.Popen(
            [sys.executable, "-Pm", __name__],  # With -P, no upload is ever imported.
            cwd=folder,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            start_new_session=True,  # Ctrl-C is for the server, which then cancels this.
            preexec_fn=tie_to_parent(),
        )
        self._listener = threading.Thread(target=self._listen, args=[function, arguments], daemon=True)
        self._listener.start()

    async def result(self) -> Any:
        """Wait for the answer. None if the errand was cancelled; raises InputError if it failed."""
        try:
            while self.state == "running":
                await asyncio.sleep(0.05)
        finally:
            self.cancel()  # It still runs only if the server stops meanwhile.
        if self.error:
            raise InputError.of(self.error)
        return self.answer

    def cancel(self) -> None:
        if self.state == "running":
            self.state = "cancelled"
            self._process.kill()
            if hasattr(os, "killpg"):  # What it started, such as the reader of a workbook.
                with contextlib.suppress(ProcessLookupError, PermissionError):
                    os.killpg(self._process.pid, signal.SIGTERM)
            self._process.wait()

    def _listen(self, function: Callable[..., Any], arguments: tuple[Any, ...]) -> None:
        assert self._process.stdin and self._process.stdout
        kind, value = "failed", InputError("The job was stopped, perhaps for lack of memory.").note
        with contextlib.suppress(EOFError, OSError, pickle.UnpicklingError), self._process:
            with self._process.stdin as pipe:
                pickle.dump((function, arguments), pipe)
            while (news := pickle.load(self._process.stdout))[0] == "progress":
                self.stage, self.share = news[1]
            kind, value = news
        if self.state == "running":
            self.answer, self.error = (value, None) if kind == "done" else (None, value)
            self.state = "done" if kind == "done" else "failed"


def _run(asked: IO[bytes], news: IO[bytes]) -> None:
    told_at, told_stage = 0.0, ""

    def tell(kind: str, value: Any) -> None:
        news.write(pickle.dumps((kind, value)))
        news.flush()

    def progress(stage: str, share: float) -> None:
        nonlocal told_at, told_stage
        if stage != told_stage or time.monotonic() - told_at > _SECONDS_BETWEEN_NEWS:
            told_at, told_stage = time.monotonic(), stage
            tell("progress", (stage, share))

    function, arguments = pickle.load(asked)
    try:
        tell("done", function(*arguments, progress))
    except InputError as error:
        tell("failed", error.note)
    except (RequestError, OSError) as error:
        tell("failed", InputError(str(error)).note)
    except Exception as error:
        tell("failed", InputError(f"internal error: {error!r}").note)
        raise


if __name__ == "__main__":
    gc.set_threshold(100_000)  # Large files make many objects and few cycles.
    _run(sys.stdin.buffer, sys.stdout.buffer)
    gc.freeze()
