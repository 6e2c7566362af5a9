"""How long a solve may go on."""

import copy
import math
import time
from collections.abc import Callable
from typing import Any

from msgspec.structs import replace

from ..schemas import Request
from ..schemas.errors import too_large
from ..schemas.limits import MAX_TIME_LIMIT
from .jit import loading_time

DEFAULT_SECONDS = 2.0  # For the searches, where the request names no limit.
DEFAULT_PROVING_SECONDS = 30.0  # For the proofs, likewise.
WORK_A_SECOND = 10_000_000  # What a `work_limit` is worth, on a small cloud machine.
MOST_SECONDS_TO_MEASURE = 20.0  # For the walks between the picks, which every answer needs.
TOLERANCE_SHARE, TOLERANCE_SECONDS = 0.1, 0.04  # By which such work may overrun a time limit.
SECONDS_BETWEEN_PAUSES = 0.05


class _Clock:
    """Runs only while the request is being worked on."""

    def __init__(self, pause: Callable[[], Any] | None) -> None:
        self._pause, self._paused, self.is_interrupted = pause, 0.0, False
        self._last_pause = self.now()

    def now(self) -> float:
        return time.perf_counter() - loading_time.seconds - self._paused

    def give_way(self) -> None:
        if self._pause is None:
            return
        before = self.now()
        if before - self._last_pause >= SECONDS_BETWEEN_PAUSES:
            self.is_interrupted = True
            self._pause()
            self.is_interrupted = False
            self._paused += self.now() - before
            self._last_pause = before


class Effort:
    """One request's limits, or those of one phase of it."""

    def __init__(self, request: Request, pause: Callable[[], Any] | None) -> None:
        self.seed, self.work, self.time_limit = request.seed, request.work_limit, request.time_limit
        self.seconds = request.time_limit or (MAX_TIME_LIMIT if self.work else DEFAULT_SECONDS)
        self.proving_seconds = request.time_limit or DEFAULT_PROVING_SECONDS
        self.whole_seconds, self.whole_proving_seconds = self.seconds, self.proving_seconds  # The same in every phase.
        # Where only the work is limited, the clock plays no part until the cap on all time limits.
        self.by_the_clock = request.time_limit is not None or request.work_limit is None
        # A work limit bounds proofs by their forecasts. However small it is, they get what they would with no limit.
        self.worth_of_work = max(self.work / WORK_A_SECOND, DEFAULT_SECONDS) if self.work else math.inf
        self.faults: list[Exception] = []  # Those that a list was routed in spite of. All phases share them.
        self._clock = _Clock(pause)
        self._since = self._began = self._clock.now()

    @property
    def spent(self) -> float:
        return self._clock.now() - self._since

    @property
    def planned_seconds(self) -> float:
        """The time to assume when choosing a method, which must not depend on the clock where only work is limited."""
        return self.seconds if self.by_the_clock else DEFAULT_SECONDS

    @property
    def is_interrupted(self) -> bool:
        """Whether the caller's `pause` has raised, so that the exception under way is no fault of the solver."""
        return self._clock.is_interrupted

    def give_way(self) -> None:
        """Call this between slices of long work: neither Ctrl-C nor the caller's pause can reach into a kernel."""
        self._clock.give_way()

    def left(self) -> float:
        """The seconds left. A search asks between slices of its work, so this gives way too."""
        self.give_way()
        return self.seconds - self.spent

    def left_to_prove(self) -> float:
        """The seconds that proofs may still be forecast to take. Where only work is limited, the clock has no say."""
        if self.by_the_clock:
            return self.proving_seconds - self.spent
        return self.proving_seconds if self._clock.now() - self._began < MAX_TIME_LIMIT else -math.inf

    def part(self, seconds: float, work: int | None = None, proving_seconds: float | None = None) -> "Effort":
        """The limits of one phase, from now on. Under a work limit, its proofs get no more than this phase's."""
        part = copy.copy(self)
        part.seconds, part.work, part._since = seconds, work, self._clock.now()
        if proving_seconds is None:
            proving_seconds = min(seconds, self.proving_seconds) if self.worth_of_work < math.inf else seconds
        part.proving_seconds = proving_seconds
        return part

    def share(self, share: float) -> "Effort":
        """The limits of one phase that gets a share of all this one's time and work, however much is left."""
        return self.part(share * self.seconds, self.work and 1 + int(share * self.work), share * self.proving_seconds)

    def by_work_alone(self, request: Request, work: int, share: float) -> "Effort":
        """Return the limits for a whole solve within this one, on which the clock has no effect.

        If there is a time limit, its proofs are planned for a share of that.
        """
        limits = Effort(replace(request, time_limit=None, work_limit=work), self.give_way)
        limits.faults = self.faults
        if self.time_limit:
            limits.worth_of_work = limits.proving_seconds = limits.whole_proving_seconds = share * self.time_limit
        return limits

    def require(self, seconds: float, task: str, within_limit: bool = True) -> None:
        """Refuse work that no answer can do without, if its forecast is past what the request allows.

        Forecasts count steps and not time, so that a busy machine refuses nothing that an idle one answers.
        """
        if seconds > MOST_SECONDS_TO_MEASURE:
            raise too_large(f"{task} would take about {seconds:,.0f} s on this floor", "split the wave")
        if within_limit and self.time_limit and seconds > (1 + TOLERANCE_SHARE) * self.time_limit + TOLERANCE_SECONDS:
            raise too_large(f"{task} would take about {seconds:.2g} s", "raise `time_limit`, or split the wave")
