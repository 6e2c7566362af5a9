"""Child processes that are started again when they die, and that do not outlive their parent."""

import contextlib
import ctypes
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import IO

from .settings import SettingsError

_PR_SET_PDEATHSIG = 1
_SECONDS_TO_STOP = 9
_QUICK_DEATH_SECONDS = 10
_MOST_QUICK_DEATHS = 5


class ServiceError(Exception):
    """The embedded server or its workers cannot run."""


def tie_to_parent() -> Callable[[], None] | None:
    """Return a `preexec_fn` that has Linux stop the child when its parent dies, even by kill -9. None elsewhere."""
    if sys.platform != "linux":
        return None
    prctl, parent = ctypes.CDLL(None).prctl, os.getpid()

    def tie() -> None:
        prctl(_PR_SET_PDEATHSIG, signal.SIGTERM)
        if os.getppid() != parent:
            os._exit(1)

    return tie


def exit_with_parent() -> None:
    """Have this process exit within a second of its parent's death, on any system. Only Linux has a signal for that."""
    parent = os.getppid()

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


@dataclass
class Supervised:
    """A child process that `keep_running` starts again when it has ended."""

    name: str
    command: Sequence[str] = field(repr=False)
    environment: dict[str, str] | None = field(default=None, repr=False)
    output: IO[bytes] | None = None
    keep_open: Sequence[int] = ()
    _process: "subprocess.Popen[bytes] | None" = None
    _started: float = 0
    _quick_failures: int = 0

    def start(self) -> None:
        # In a session of its own, the child does not get the terminal's Ctrl-C: it is stopped in its turn.
        self._process = subprocess.Popen(
            self.command,
            env=self.environment,
            stdin=subprocess.DEVNULL,
            stdout=self.output,
            stderr=self.output,
            pass_fds=self.keep_open,
            start_new_session=True,
            preexec_fn=tie_to_parent(),
        )
        self._started = time.monotonic()

    @property
    def exit_status(self) -> int | None:
        return self._process.poll() if self._process else None

    def keep_running(self) -> int | None:
        """Start the process again if it has ended, and then return how it ended."""
        if (status := self.exit_status) is None:
            return None
        # A process that was killed may do better next time; one that keeps giving up by itself will not.
        gave_up = status > 0 and time.monotonic() - self._started < _QUICK_DEATH_SECONDS
        self._quick_failures = self._quick_failures + 1 if gave_up else 0
        if status == 2:
            raise SettingsError(f"the {self.name} cannot start with these settings")
        if self._quick_failures == _MOST_QUICK_DEATHS:
            raise ServiceError(f"the {self.name} cannot start (exit status {status})")
        self._signal_group(signal.SIGKILL)
        self.start()
        return status

    def stop(self) -> None:
        if self._process is None:
            return
        self._process.terminate()
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(_SECONDS_TO_STOP)
        self._signal_group(signal.SIGKILL)
        self._process.wait()
        self._process = None

    def _signal_group(self, number: int) -> None:
        assert self._process is not None
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(self._process.pid, number)
