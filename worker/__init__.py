"""The queue: a client for producers and consumers, and the Celery app. See docs/library.md."""

from typing import Any

from .client import Client, ResultDropped
from .ledger.dead_letters import DeadLetter
from .ledger.ledger import Status
from .ledger.stream import Delivery
from .ledger.usage import GroupLag, Usage
from .settings import SettingsError

__all__ = ["Client", "DeadLetter", "Delivery", "GroupLag", "ResultDropped", "SettingsError", "Status", "Usage"]


def __getattr__(name: str) -> Any:
    """Load the Celery app on demand, for `celery -A pickroute.worker`. Producers never ask, so never load Celery."""
    if name == "app":
        from .node.app import app

        return app
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
