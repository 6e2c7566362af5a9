"""The scoreboard: memory that a worker shares with its pool processes, for what each is doing and has counted.

It is how the parent knows whose lease to renew and, when a process dies, which request it was solving.
"""

import mmap
import time

from .metrics import CELLS

IDLE, PAUSED = -1, -2  # In place of a position in the claim.

# A process works on one claim, and may put it aside for a second one of rush requests.
DEPTHS = 2
_PID, _FIELDS = 0, 3
_HOLDING, _POSITION, _SINCE = range(_FIELDS)
_HEADER = 1 + DEPTHS * _FIELDS


class Claim:
    """One claim's state. Only the slot's own process writes it."""

    def __init__(self, cells: "memoryview[float]") -> None:
        self._cells = cells

    @property
    def holding(self) -> bool:
        return bool(self._cells[_HOLDING])

    @property
    def position(self) -> int:
        """Which of the claim's requests is being solved."""
        return int(self._cells[_POSITION]) if self.holding else IDLE

    @property
    def seconds_at_it(self) -> float:
        """How long the process has been at its present step."""
        return time.monotonic() - self._cells[_SINCE] if self.holding and self.position != PAUSED else 0

    def hold(self, holding: bool) -> None:
        self.solving(IDLE)
        self._cells[_HOLDING] = holding

    def solving(self, position: int, seconds_so_far: float = 0) -> None:
        self._cells[_SINCE] = time.monotonic() - seconds_so_far
        self._cells[_POSITION] = position


class Slot:
    """One place in the pool. Its counts outlive the process, so a replacement carries them on."""

    def __init__(self, cells: "memoryview[float]") -> None:
        self._cells = cells
        self.claims = [Claim(cells[at : at + _FIELDS]) for at in range(1, _HEADER, _FIELDS)]
        self.counts = cells[_HEADER:]

    @property
    def pid(self) -> int:
        """Zero while the slot is free."""
        return int(self._cells[_PID])

    def assign(self, pid: int) -> None:
        for claim in self.claims:
            claim.hold(False)
        self._cells[_PID] = pid


class Scoreboard:
    """Make it before the pool forks."""

    def __init__(self, name: str, slots: int) -> None:
        self.name = name
        size = _HEADER + CELLS
        self._cells = memoryview(mmap.mmap(-1, 8 * (1 + slots * size))).cast("d")
        self.slots = [Slot(self._cells[at : at + size]) for at in range(1, len(self._cells), size)]

    @property
    def closing(self) -> bool:
        return bool(self._cells[0])

    def close(self) -> None:
        self._cells[0] = 1

    def holder(self, pid: int, depth: int) -> str:
        """The name under which the ledger knows a claim."""
        return f"{self.name}:{pid}:{depth}"
