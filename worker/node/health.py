"""Whether a worker is making progress, and whether it can take work."""

import time

from .pool_health import PoolHealth
from .scoreboard import Scoreboard
from .timer import Timer

_SECONDS_TO_DO_WITHOUT_TICKETS = 0.5


class Health:
    def __init__(self, scoreboard: Scoreboard, pool: PoolHealth, stall_seconds: float) -> None:
        self._scoreboard, self.pool, self._stall_seconds = scoreboard, pool, stall_seconds
        self.consuming = False
        self.held_back, self.intake_failing = Timer(), Timer()
        self._redis_up: bool | None = None
        self._redis_is_full = False
        self._ticket, self._last_duty = b"", time.monotonic()
        self._up, self._ticket_waits, self._stalled = Timer(), Timer(), Timer()

    def duties_began(self) -> None:
        """Start the clock for leases, which compiling the solver before must not count against."""
        self._last_duty = time.monotonic()

    def redis_answered(self, ticket: bytes, is_full: bool, newer_work_waits: bool) -> bool:
        """Record that Redis answered, and which ticket is next in line. Returns whether an outage just ended."""
        self._last_duty, self._redis_is_full = time.monotonic(), is_full
        if ticket != self._ticket:
            self._ticket_waits.note(False)
            self._stalled.note(False)
        self._ticket = ticket
        self._ticket_waits.note(bool(ticket))
        # Celery cannot connect to a full Redis, and a restart would not change that.
        should_be_taken = bool(ticket) and self.pool.has_idle_process and not is_full
        self._stalled.note(should_be_taken)
        self.pool.work_waits(should_be_taken)
        # A worker of an earlier release may take every ticket for work that it cannot read.
        self._scoreboard.ticketless = newer_work_waits or self._ticket_waits.seconds > _SECONDS_TO_DO_WITHOUT_TICKETS
        self._up.note(True)
        was_up, self._redis_up = self._redis_up, True
        return was_up is False

    def redis_failed(self) -> bool:
        """Record that Redis could not be used. Returns whether an outage just began."""
        self._last_duty = time.monotonic()
        for timer in (self._up, self._stalled):
            timer.note(False)
        self.pool.work_waits(False)
        was_up, self._redis_up = self._redis_up, False
        return was_up is not False

    def why_no_work_is_taken(self) -> str | None:
        """Describe a fault of Celery or of the pool, or return None. The worker exits if such a fault lasts."""
        if self._scoreboard.closing:
            return None
        if self._stalled.seconds > self._stall_seconds:
            return f"a ticket has waited for {self._stalled.seconds:.0f} s beside an idle process"
        return self.pool.fault()

    def why_not_live(self) -> str | None:
        """Describe a fault that a restart may cure, or return None. An outage of Redis is not such a fault."""
        if fault := self.why_no_work_is_taken():
            return fault
        if time.monotonic() - self._last_duty > self._stall_seconds + 2:
            return "leases are not being kept"
        failing = max(self.intake_failing.seconds, *(slot.claims[0].seconds_failing for slot in self._scoreboard.slots))
        if min(failing, self._up.seconds) > self._stall_seconds:
            return f"Redis is up, but has refused one step for {failing:.0f} s; the log has its reason"
        return None

    def why_not_ready(self) -> str | None:
        if self._scoreboard.closing:
            return "stopping"
        if self._redis_up is False:
            return "Redis cannot be used"
        if not self._redis_up or not (self.consuming or self._redis_is_full or self._scoreboard.ticketless):
            return "starting"
        if self.pool.is_starting:
            return self.pool.fault() or "starting"
        if self.held_back.seconds > self._stall_seconds:
            return "Redis is at its memory limit, and raw messages wait; `pickroute status` shows why"
        return self.why_not_live()
