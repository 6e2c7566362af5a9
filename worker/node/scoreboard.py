"""The scoreboard: memory that a worker shares with its pool processes, for what each is doing and has counted.

It is how the parent knows whose lease to renew and, when a process dies, which request it was solving.
"""

import time
from enum import IntEnum
from typing import Any

from billiard.sharedctypes import RawArray

from .metrics import CELLS

IDLE, PAUSED = -1, -2  # In place of a position in the claim.

# Claims nest. A process may pause its claim (depth 0) for a claim of quick or rush requests (depth 1), and pause
# that one for quick requests (depth 2).
DEPTHS = 3
_PID, _STAGE, _WANTS_WORKER, _CLAIMS, _FIELDS = 0, 1, 2, 3, 4
_HOLDING, _POSITION, _SINCE, _FAILING_SINCE = range(_FIELDS)
_HEADER = _CLAIMS + DEPTHS * _FIELDS
_CLOSING, _COMPILING, _TICKETLESS = range(3)
_FLAGS = 3


class Stage(IntEnum):
    """Where a slot's process is in its life."""

    ABSENT = 0
    LOADING = 1  # It loads the solver, or compiles it.
    READY = 2
    RETIRED = 3  # It ends because Celery told it to.


class Claim:
    """One claim's state. Only the slot's own process writes it."""

    def __init__(self, cells: "memoryview[float]") -> None:
        self._cells = cells

    @property
    def holding(self) -> bool:
        return bool(self._cells[_HOLDING])

    @property
    def position(self) -> int:
        """The index, in the claim, of the request being solved; or IDLE or PAUSED."""
        return int(self._cells[_POSITION]) if self.holding else IDLE

    @property
    def changed_at(self) -> float:
        """When the process last began a step, such as looking for work."""
        return self._cells[_SINCE]

    @property
    def seconds_at_it(self) -> float:
        """How long the process has been at its present step."""
        return time.monotonic() - self._cells[_SINCE] if self.holding and self.position != PAUSED else 0

    @property
    def seconds_failing(self) -> float:
        """How long Redis has kept refusing the present step."""
        return time.monotonic() - self._cells[_FAILING_SINCE] if self._cells[_FAILING_SINCE] else 0

    def failing(self, failing: bool) -> None:
        """Record whether Redis is refusing the present step."""
        self._cells[_FAILING_SINCE] = (self._cells[_FAILING_SINCE] or time.monotonic()) if failing else 0

    def hold(self, holding: bool) -> None:
        self.failing(False)
        self.solving(IDLE)
        self._cells[_HOLDING] = holding

    def solving(self, position: int, seconds_so_far: float = 0) -> None:
        """Record which request is being solved, and restart its clock from `seconds_so_far`."""
        self._cells[_SINCE] = time.monotonic() - seconds_so_far
        self._cells[_POSITION] = position


class Slot:
    """One pool process's part of the scoreboard. Its counts outlive the process, so a replacement carries them on."""

    def __init__(self, cells: "memoryview[float]") -> None:
        self._cells = cells
        self.claims = [Claim(cells[at : at + _FIELDS]) for at in range(_CLAIMS, _HEADER, _FIELDS)]
        self.counts = cells[_HEADER:]

    @property
    def pid(self) -> int:
        """The id of the slot's process, or zero while the slot is free."""
        return int(self._cells[_PID])

    @property
    def stage(self) -> Stage:
        return Stage(int(self._cells[_STAGE]))

    @stage.setter
    def stage(self, stage: Stage) -> None:
        self._cells[_STAGE] = stage

    @property
    def wants_worker(self) -> bool:
        """Whether its process runs, or waits to run, a request that must have the whole worker to itself."""
        return bool(self._cells[_WANTS_WORKER])

    @wants_worker.setter
    def wants_worker(self, wanted: bool) -> None:
        self._cells[_WANTS_WORKER] = wanted

    def assign(self, pid: int) -> None:
        self.wants_worker = False
        for claim in self.claims:
            claim.hold(False)
        self.stage = Stage.LOADING if pid else Stage.ABSENT
        self._cells[_PID] = pid


class Scoreboard:
    """The shared memory: the worker's flags, and a slot for each pool process.

    A forked process inherits the memory. A spawned one gets it when billiard pickles the scoreboard.
    """

    def __init__(self, name: str, slots: int, memory: Any = None) -> None:
        size = _HEADER + CELLS
        self.name, self._memory = name, memory or RawArray("d", _FLAGS + slots * size)
        self._cells = memoryview(self._memory).cast("B").cast("d")
        self.slots = [Slot(self._cells[at : at + size]) for at in range(_FLAGS, len(self._cells), size)]
        self._wants_worker = self._cells[_FLAGS + _WANTS_WORKER :: size]

    def __reduce__(self) -> tuple[Any, ...]:
        return Scoreboard, (self.name, len(self.slots), self._memory)

    @property
    def closing(self) -> bool:
        return bool(self._cells[_CLOSING])

    def close(self) -> None:
        self._cells[_CLOSING] = 1

    @property
    def compiling(self) -> bool:
        """Whether kernels are being compiled in the background."""
        return bool(self._cells[_COMPILING])

    @compiling.setter
    def compiling(self, compiling: bool) -> None:
        self._cells[_COMPILING] = compiling

    @property
    def ticketless(self) -> bool:
        """Whether Celery brings no tickets although work waits, so that the processes must look for it themselves."""
        return bool(self._cells[_TICKETLESS])

    @ticketless.setter
    def ticketless(self, ticketless: bool) -> None:
        self._cells[_TICKETLESS] = ticketless

    def is_reserved(self) -> bool:
        """Return whether some request must have the whole worker to itself."""
        return any(self._wants_worker)

    def may_run_alone(self, own: Slot) -> bool:
        """Return whether it is this slot's turn to have the whole worker.

        It is when every other slot holds nothing, or also waits for the whole worker and comes later in the pool.
        """
        index = self.slots.index(own)
        others = [(at, slot) for at, slot in enumerate(self.slots) if at != index and slot.claims[0].holding]
        return all(slot.wants_worker and at > index for at, slot in others)

    def holder(self, pid: int, depth: int) -> str:
        """The name under which the ledger knows a claim."""
        return f"{self.name}:{pid}:{depth}"
