"""How long the searches may go on, and their random numbers."""

import math
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from numba.core import event
from numpy.typing import NDArray

from ..schemas import Request
from .jit import inlined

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


class Effort:
    """One request's clock. With a work limit and no time limit, it never runs out."""

    def __init__(self, request: Request, pause: Callable[[], Any] | None) -> None:
        self.seed, self.work = request.seed, request.work_limit
        self.seconds = request.time_limit or (math.inf if self.work else DEFAULT_SECONDS)
        self._pause, self._next_pause = pause, _SECONDS_BETWEEN_PAUSES
        self._began = time.perf_counter() - _compiling.seconds

    @property
    def spent(self) -> float:
        return time.perf_counter() - _compiling.seconds - self._began

    def left(self) -> float:
        """The seconds left. A search asks between slices of its work, so this is where the caller gets its turn."""
        if self._pause and (spent := self.spent) >= self._next_pause:
            self._pause()
            self._began += self.spent - spent
            self._next_pause = spent + _SECONDS_BETWEEN_PAUSES
        return self.seconds - self.spent

    def dice(self) -> Dice:
        return np.array([self.seed], np.uint64)


@inlined
def chance(dice: Dice) -> float:
    """Uniform in [0, 1), by SplitMix64. The state is the caller's, so searches cannot disturb one another."""
    dice[0] += np.uint64(0x9E3779B97F4A7C15)
    mixed = (dice[0] ^ (dice[0] >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    mixed = (mixed ^ (mixed >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return (mixed >> np.uint64(11)) * 2.0**-53


@inlined
def below(dice: Dice, bound: int) -> int:
    return int(chance(dice) * bound)
