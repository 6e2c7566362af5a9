"""How long the searches may go on."""

import copy
import math
import time
from collections.abc import Callable, Iterator
from typing import Any

from numba.core import event

from ..schemas import Request
from .jit import Ints

DEFAULT_SECONDS = 2.0
_SECONDS_BETWEEN_PAUSES = 0.05


class _Compiling(event.Listener):  # type: ignore[misc]
    """The time that this process has spent compiling or loading kernels, which no request should pay for."""

    seconds, _depth = 0.0, 0

    def on_start(self, _: Any) -> None:
        self.seconds -= 0 if self._depth else time.perf_counter()
        self._depth += 1

    def on_end(self, _: Any) -> None:
        self._depth -= 1
        self.seconds += 0 if self._depth else time.perf_counter()


_compiling = _Compiling()
event.register("numba:compiler_lock", _compiling)


class _Clock:
    """Runs only while the request is being worked on."""

    def __init__(self, pause: Callable[[], Any] | None) -> None:
        self._pause, self._paused = pause, 0.0
        self._next_pause = self.now() + _SECONDS_BETWEEN_PAUSES

    def now(self) -> float:
        return time.perf_counter() - _compiling.seconds - self._paused

    def give_way(self) -> None:
        if self._pause and (before := self.now()) >= self._next_pause:
            self._pause()
            self._paused += self.now() - before
            self._next_pause = before + _SECONDS_BETWEEN_PAUSES


class Effort:
    """One request's limits. With a work limit and no time limit, the time never runs out."""

    def __init__(self, request: Request, pause: Callable[[], Any] | None) -> None:
        self.seed, self.work = request.seed, request.work_limit
        self.seconds = request.time_limit or (math.inf if self.work else DEFAULT_SECONDS)
        self._clock = _Clock(pause)
        self._since = self._clock.now()

    @property
    def spent(self) -> float:
        return self._clock.now() - self._since

    def left(self) -> float:
        """The seconds left. A search asks between slices of its work, so this is where the caller gets its turn."""
        self._clock.give_way()
        return self.seconds - self.spent

    def part(self, seconds: float, work: int | None = None) -> "Effort":
        """The limits of one phase, from now on."""
        part = copy.copy(self)
        part.seconds, part.work, part._since = seconds, work, self._clock.now()
        return part

    def in_slices(self, lists: Ints, seconds_a_list: float) -> Iterator[Ints]:
        """Exact work runs to its end, but in slices: neither Ctrl-C nor the caller's pause can reach into a kernel."""
        size = 1 + int(_SECONDS_BETWEEN_PAUSES / max(seconds_a_list, 1e-9))
        for begin in range(0, len(lists), size):
            self._clock.give_way()
            yield lists[begin : begin + size]
