"""Measuring how long a condition has held."""

import time


class Timer:
    """Measures how long a condition has held without a break."""

    def __init__(self) -> None:
        self._since: float | None = None

    def note(self, is_so: bool) -> None:
        self._since = (self._since or time.monotonic()) if is_so else None

    @property
    def seconds(self) -> float:
        since = self._since  # Another thread may clear it.
        return time.monotonic() - since if since else 0
