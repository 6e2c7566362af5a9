"""Where a job's requests are solved: in this process, on the cores, or on the queue."""

from typing import TYPE_CHECKING

from ...files.notes import InputError
from .cores import OnCores
from .queue import OnQueue
from .runner import PreparedLayout, Progress, Runner

if TYPE_CHECKING:
    from ...worker import Client

__all__ = ["OnCores", "OnQueue", "PreparedLayout", "Runner", "runner_for"]


def runner_for(concurrency: int | None, queue: "Client | None", progress: Progress | None) -> Runner:
    """Choose the workers behind a client, or else this machine's cores."""
    if queue and concurrency:
        raise InputError("", "{concurrency} is for this machine's cores, and with {queue} the workers have their own")
    return OnQueue(queue, progress=progress) if queue else OnCores(concurrency, progress=progress)
