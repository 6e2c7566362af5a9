"""Setting up a pool process, and the one Celery task that it runs.

A process may be forked, or spawned as a fresh interpreter, as on macOS. So it relies on nothing that it might inherit:
all that it needs from its parent is in a `Setup`, which Celery hands over with the app's configuration.
"""

import gc
import os
import time
from typing import TYPE_CHECKING, Any, NamedTuple

from billiard.pool import EX_OK, EX_RECYCLE
from billiard.process import current_process
from celery import current_app, shared_task, signals

from ..ledger.ledger import Ledger
from ..logs import configure_logging, log
from ..memory import MemoryBound
from ..processes import exit_with_parent
from ..settings import ServiceSettings
from .kernels import load_solver
from .scoreboard import Scoreboard, Slot, Stage

if TYPE_CHECKING:
    from .consumer import Consumer

SETUP = "pickroute_setup"  # Its key in the app's configuration.


class Setup(NamedTuple):
    """What a worker gives each of its pool processes."""

    settings: ServiceSettings
    scoreboard: Scoreboard
    worker_pid: int
    memory_bytes: int  # For solving.
    cache_bytes: int  # For prepared layouts.
    gc_thresholds: tuple[int, int, int]


_slot: Slot
_consumer: "Consumer"

signals.setup_logging.connect(lambda **_: None, weak=False)  # Any receiver keeps Celery from setting up its own.


@signals.worker_process_init.connect  # type: ignore[untyped-decorator]
def _start(**_: Any) -> None:
    try:
        _set_up(current_app.conf[SETUP])
    except Exception:
        # Celery would go on, and give tickets to a process that can do nothing with them.
        log.exception("a pool process cannot start")
        os._exit(1)


def _set_up(setup: Setup) -> None:
    global _slot, _consumer
    is_solo = os.getpid() == setup.worker_pid  # The solo pool is the worker itself, and has no bound on memory.
    if not is_solo:
        configure_logging(setup.settings.log_level)
        gc.set_threshold(*setup.gc_thresholds)
        exit_with_parent()
    _slot = setup.scoreboard.slots[getattr(current_process(), "index", 0)]
    while _slot.pid not in (0, os.getpid()):  # The parent has yet to note what the last process left.
        time.sleep(0.02)
    _slot.assign(os.getpid())
    load_solver(setup.cache_bytes)
    from .consumer import Consumer

    memory = MemoryBound(None if is_solo else setup.memory_bytes)
    _consumer = Consumer(Ledger(setup.settings), setup.scoreboard, _slot, memory)
    _slot.stage = Stage.READY


@shared_task(name="pickroute.drain")  # type: ignore[untyped-decorator]
def drain() -> None:
    """Handle a ticket. It has no arguments: it only says that there is work."""
    _consumer.drain()


@signals.worker_process_shutdown.connect  # type: ignore[untyped-decorator]
def _retire(exitcode: int, **_: Any) -> None:
    if exitcode in (EX_OK, EX_RECYCLE):
        _slot.stage = Stage.RETIRED
