"""Where a job's requests are solved: in this process, on the cores, or on the queue."""

from .cores import OnCores
from .queue import OnQueue
from .runner import PreparedLayout, Runner

__all__ = ["OnCores", "OnQueue", "PreparedLayout", "Runner"]
