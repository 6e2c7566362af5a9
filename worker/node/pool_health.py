"""Whether a worker's pool processes start, stay alive and look for work, as the scoreboard shows it."""

import time

from .metrics import count_solved
from .scoreboard import Scoreboard, Stage
from .timer import Timer

SECONDS_TO_LOAD = 120  # A new process may have to compile the solver for one block.
_CRASHES_OF_ONE_REQUEST = 3  # After these it is given up, so they say nothing about the worker.


class PoolHealth:
    """Finds the faults of a pool. `may_be_empty` is for one that Celery shrinks to nothing while it is idle."""

    def __init__(self, scoreboard: Scoreboard, stall_seconds: float, may_be_empty: bool = False) -> None:
        self._slots, self._stall_seconds, self._may_be_empty = scoreboard.slots, stall_seconds, may_be_empty
        self._has_started = False
        self._none_ready, self._work_ignored = Timer(), Timer()
        self._last_active = 0.0
        # The latest run of crashes: each soon after the last, and with no request solved between.
        self._crashes, self._first_crash, self._last_crash, self._solved = 0, 0.0, 0.0, 0

    def look(self) -> None:
        """Note whether any process is ready, and whether a run of crashes has ended. Call this often."""
        can_work = self._may_be_empty or self._any_is(Stage.READY)
        self._has_started |= can_work
        self._none_ready.note(not can_work)
        if self._crashes and self._crashes_have_ended():
            self._crashes = 0

    def crashed(self) -> None:
        """Record that a process died."""
        self._last_crash = time.monotonic()
        if not self._crashes:
            self._first_crash, self._solved = self._last_crash, self._count_solved()
        self._crashes += 1

    def work_waits(self, waits: bool) -> None:
        """Record whether work waits that an idle process should take."""
        last_active = max(slot.claims[0].changed_at for slot in self._slots)
        self._work_ignored.note(waits and last_active == self._last_active)
        self._last_active = last_active

    @property
    def has_idle_process(self) -> bool:
        return any(slot.stage == Stage.READY and not slot.claims[0].holding for slot in self._slots)

    @property
    def is_starting(self) -> bool:
        """Whether no process has been ready yet, or none for longer than a replacement should take."""
        return not self._has_started or self._none_ready.seconds > self._stall_seconds

    def fault(self) -> str | None:
        """Describe why the pool cannot answer, or return None."""
        crashing = self._last_crash - self._first_crash
        if self._crashes > _CRASHES_OF_ONE_REQUEST and crashing > self._stall_seconds:
            return f"pool processes have died {self._crashes} times in {crashing:.0f} s, with no request solved between"
        if self._none_ready.seconds > max(self._stall_seconds, SECONDS_TO_LOAD if self._any_is(Stage.LOADING) else 0):
            return f"no pool process has been ready for {self._none_ready.seconds:.0f} s"
        if self._work_ignored.seconds > self._stall_seconds:
            return f"work has waited for {self._work_ignored.seconds:.0f} s, and no idle process has looked for it"
        return None

    def _crashes_have_ended(self) -> bool:
        """Whether the crashes have stopped, or some process shows that requests can be solved in spite of them."""
        return (
            time.monotonic() - self._last_crash > self._stall_seconds
            or self._count_solved() != self._solved
            or any(slot.claims[0].seconds_at_it > self._stall_seconds / 2 for slot in self._slots)
        )

    def _any_is(self, stage: Stage) -> bool:
        return any(slot.stage == stage for slot in self._slots)

    def _count_solved(self) -> int:
        return sum(count_solved(slot.counts) for slot in self._slots)
