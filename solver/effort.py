"""How long the searches may go on, and their random numbers."""

import copy
import math
import time
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numba.core import event
from numpy.typing import NDArray

from ..schemas import Request
from .jit import Ints, inlined, variable

DEFAULT_SECONDS = 2.0
_SECONDS_BETWEEN_PAUSES = 0.05

Dice = NDArray[np.uint64]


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

    def dice(self) -> Dice:
        return np.array([self.seed], np.uint64)


@inlined
def random_bits(dice: Dice) -> int:
    """63 of them, by SplitMix64. The state is the caller's, so searches cannot disturb one another."""
    dice[0] += np.uint64(0x9E3779B97F4A7C15)
    mixed = (dice[0] ^ (dice[0] >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    mixed = (mixed ^ (mixed >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return variable((mixed ^ (mixed >> np.uint64(31))) >> np.uint64(1))


@inlined
def chance(dice: Dice) -> float:
    """Uniform in [0, 1)."""
    return (random_bits(dice) >> 10) * 2.0**-53


@inlined
def below(dice: Dice, bound: int) -> int:
    return int(chance(dice) * bound)
