"""Log lines for an operator, when the service refuses work or is about to."""

import time

from ..ledger.usage import Usage
from ..logs import log
from ..memory import MB

_SECONDS_BETWEEN_WARNINGS = 60
_NEARLY_FULL = 0.95  # Delivered results are dropped below this, so what is left cannot go.


class PressureLog:
    def __init__(self) -> None:
        self._told: Usage | None = None
        self._quiet_until = 0.0

    def note(self, usage: Usage) -> None:
        """Warn, at most once a minute, if requests have been refused or Redis is nearly full."""
        before = self._told = self._told or usage
        refused = (
            usage.refused_for_backlog - before.refused_for_backlog,
            usage.refused_for_memory - before.refused_for_memory,
        )
        is_full = usage.memory and usage.memory_limit and usage.memory > _NEARLY_FULL * usage.memory_limit
        if time.monotonic() < self._quiet_until or not (max(refused) > 0 or is_full):
            return
        slowest = max(usage.groups, key=lambda group: group.results, default=None)
        log.warning(
            "new work is being refused" if max(refused) > 0 or usage.raw_list_held_back else "Redis is nearly full",
            refused_for_backlog=refused[0],
            refused_for_memory=refused[1],
            memory_mb=usage.memory and usage.memory // MB,
            limit_mb=usage.memory_limit and usage.memory_limit // MB,
            **({"slowest_group": slowest.name, "its_lag": slowest.results} if slowest else {}),
        )
        self._told, self._quiet_until = usage, time.monotonic() + _SECONDS_BETWEEN_WARNINGS
