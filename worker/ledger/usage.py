"""How near the service is to its limits."""

from dataclasses import asdict, dataclass
from typing import Any

from . import layouts
from .ledger import Ledger

_SAMPLED_REQUESTS = 500
_WORK_FOR_A_PROCESS = 15_000  # Milliseconds.


@dataclass(frozen=True)
class GroupLag:
    """How far a consumer group is behind."""

    name: str
    results: int  # Those that it has not read, or not acknowledged.
    seconds: float  # The age of the oldest of them.


@dataclass(frozen=True, kw_only=True)
class Usage:
    """How near the service is to its limits.

    Memory is in bytes, and None where it is unknown or unlimited. Counts run from the installation's beginning.
    """

    memory: int | None
    memory_limit: int | None  # Where new work stops.
    maxmemory: int | None
    refused_for_backlog: int
    refused_for_memory: int
    results_dropped: int  # Delivered results that went before their time.
    raw_list_held_back: bool  # By the memory limit.
    work_seconds: float  # An estimate of the time that one process would need for the backlog.
    groups: list[GroupLag]


def usage_of(ledger: Ledger, with_work: bool = True) -> Usage:
    *memory, for_backlog, for_memory, dropped, held_back, work, groups = ledger.run(
        "usage", with_work * _SAMPLED_REQUESTS
    )
    used, limit, maxmemory = (None if each < 0 else each for each in memory)
    return Usage(
        memory=used,
        memory_limit=limit,
        maxmemory=maxmemory,
        refused_for_backlog=for_backlog,
        refused_for_memory=for_memory,
        results_dropped=dropped,
        raw_list_held_back=bool(held_back),
        work_seconds=work / 1000,
        groups=[GroupLag(name.decode(errors="replace"), lag, age / 1000) for name, lag, age in groups],
    )


def overview(ledger: Ledger) -> dict[str, Any]:
    """Gather the figures of the service's status."""
    workers, unreadable, thousandths = ledger.run("workers", _SAMPLED_REQUESTS, _WORK_FOR_A_PROCESS)
    return {
        **ledger.status()._asdict(),
        "layouts": len(layouts.versions(ledger)),
        **asdict(usage_of(ledger)),
        "worker_versions": {name.decode(): version.decode() for name, version in sorted(workers)},
        "waiting_for_upgrade": unreadable,
        "processes_wanted": thousandths / 1000,
    }
