"""Whether a worker is making progress, and whether it can take work."""

import time

from .scoreboard import Scoreboard


class Health:
    def __init__(self, scoreboard: Scoreboard, stall_seconds: float) -> None:
        self._scoreboard, self._stall_seconds = scoreboard, stall_seconds
        self.consuming = False
        self._redis_up: bool | None = None
        self._ticket = b""
        self._ticket_since = self._last_duty = time.monotonic()

    def redis_answered(self, untaken_ticket: bytes) -> bool:
        """Note the ticket that waits although a process here is idle. Returns whether an outage just ended."""
        self._last_duty = time.monotonic()
        if untaken_ticket != self._ticket:
            self._ticket, self._ticket_since = untaken_ticket, self._last_duty
        was_up, self._redis_up = self._redis_up, True
        return was_up is False

    def redis_failed(self) -> bool:
        """Returns whether an outage just began."""
        self._last_duty, self._ticket = time.monotonic(), b""
        was_up, self._redis_up = self._redis_up, False
        return was_up is not False

    @property
    def seconds_stalled(self) -> float:
        return time.monotonic() - self._ticket_since if self._ticket else 0

    def why_not_live(self) -> str | None:
        """A fault that a restart would cure. An outage of Redis is not one."""
        if self.seconds_stalled > self._stall_seconds:
            return f"a ticket has waited for {self.seconds_stalled:.0f} s beside an idle process"
        if time.monotonic() - self._last_duty > self._stall_seconds + 2:
            return "leases are not being kept"
        return None

    def why_not_ready(self) -> str | None:
        if self._scoreboard.closing:
            return "stopping"
        if self._redis_up is False:
            return "Redis cannot be used"
        if not (self.consuming and self._redis_up):
            return "starting"
        return self.why_not_live()
