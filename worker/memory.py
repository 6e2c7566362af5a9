"""How much memory there is, and keeping a process within its share."""

import contextlib
import os
import re
import sys
from pathlib import Path

MB = 2**20
_CGROUP_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")
_FOR_THE_PARENT, _FOR_A_PROCESS_AT_REST = 600 * MB, 50 * MB
_LEAST_SHARE, _MOST_SHARE = 256 * MB, 4096 * MB


def available_bytes() -> int:
    """Return how much memory there is: the container's limit, or else the machine's memory."""
    limits = [os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")]
    for path in _CGROUP_LIMITS:
        with contextlib.suppress(OSError, ValueError):
            limits.append(int(Path(path).read_text()))
    return min(limits)


def share_of(available: int, processes: int) -> int:
    """Return the bytes that each process may take, so that together they stay below the container's limit.

    At that limit the container is killed.
    """
    share = (available - _FOR_THE_PARENT) // processes - _FOR_A_PROCESS_AT_REST
    return min(max(share, _LEAST_SHARE), _MOST_SHARE)


class MemoryBound:
    """A cap on this process's memory, which can be applied and lifted. Only Linux enforces it.

    While it applies, taking `extra` bytes more than the process had when the cap was made raises MemoryError.
    """

    def __init__(self, extra: int | None) -> None:
        self.extra, self._limits = extra, None
        if extra and sys.platform == "linux":
            import resource

            found = re.search(r"VmData:\s*(\d+)", Path("/proc/self/status").read_text())
            usual = resource.getrlimit(resource.RLIMIT_DATA)
            wanted = int(found[1]) * 1024 + extra if found else usual[0]
            soft = wanted if usual[0] == resource.RLIM_INFINITY else min(wanted, usual[0])
            self._limits = {True: (soft, usual[1]), False: usual}

    def apply(self) -> None:
        self._set(True)

    def lift(self) -> None:
        self._set(False)

    def _set(self, bound: bool) -> None:
        if self._limits:
            import resource

            resource.setrlimit(resource.RLIMIT_DATA, self._limits[bound])
