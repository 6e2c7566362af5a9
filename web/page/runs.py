"""A command that runs in a process of its own, so that it can be cancelled and cannot hold up the page."""

import asyncio
import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ...cli.terminal import PROGRESS_FILE, Exit
from ...worker.processes import tie_to_parent

_MOST_TEXT = 200_000  # The last bytes of a command's output that the page shows.


class Run:
    """A pickroute command in a child process. It works in `folder`, and what it prints is kept in `logs`."""

    def __init__(self, arguments: Sequence[str], folder: Path, logs: Path) -> None:
        logs.mkdir(parents=True)
        self._logs, self._is_cancelled = logs, False
        with (logs / "printed").open("wb") as printed, (logs / "notes").open("wb") as notes:
            self._process = subprocess.Popen(
                [sys.executable, "-Pm", "pickroute.cli", *arguments],  # With -P, no upload is ever imported.
                cwd=folder,
                env=os.environ | {PROGRESS_FILE: str(logs / "progress"), "PYTHONIOENCODING": "utf-8"},
                stdin=subprocess.DEVNULL,
                stdout=printed,
                stderr=notes,
                preexec_fn=tie_to_parent(),
            )

    @property
    def state(self) -> str:
        if self._is_cancelled:
            return "cancelled"
        if self._process.poll() is None:
            return "running"
        return "done" if self._process.returncode in (Exit.OK, Exit.PARTIAL) else "failed"

    @property
    def printed(self) -> str:
        return self._text("printed")

    @property
    def notes(self) -> str:
        return self._text("notes")

    @property
    def error(self) -> str:
        """The cause of a failure, which the command gives last."""
        _, mark, cause = f"\n{self.notes}".rpartition("\npickroute: ")
        unexplained = f"The job stopped with the status {self._process.returncode}, perhaps for lack of memory."
        return cause.strip() if mark else self.printed.strip() or self.notes.strip() or unexplained

    def status(self) -> dict[str, Any]:
        state = self.state
        label, _, share = self._text("progress").partition("\t")
        return {
            "state": state,
            "label": label or "Reading",
            "share": float(share or 0),
            "printed": self.printed,
            "notes": self.notes,
            "error": self.error if state == "failed" else None,
            "is_partial": self._process.returncode == Exit.PARTIAL,
        }

    async def finished(self) -> None:
        while self.state == "running":
            await asyncio.sleep(0.05)

    def cancel(self) -> None:
        if self.state == "running":
            self._is_cancelled = True
            self._process.kill()
            self._process.wait()

    def _text(self, name: str) -> str:
        try:
            with (self._logs / name).open("rb") as file:
                file.seek(max(file.seek(0, os.SEEK_END) - _MOST_TEXT, 0))
                return file.read(_MOST_TEXT).decode(errors="replace")
        except FileNotFoundError:
            return ""
