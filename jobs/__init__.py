"""Plan, saving, replay and slot: each a function from order lines and settings to an outcome. See docs/library.md."""

import importlib
from typing import TYPE_CHECKING, Any

from ..files.notes import InputError, Note
from .public import plan, replay, saving, slot

if TYPE_CHECKING:
    from .comparing.saving import Saving
    from .replaying.outcome import Replay
    from .routing.plan import PickPlan
    from .slotting.outcome import SlottingStudy

__all__ = ["InputError", "Note", "PickPlan", "Replay", "Saving", "SlottingStudy", "plan", "replay", "saving", "slot"]

_MODULE_OF = {
    "PickPlan": ".routing.plan",
    "Replay": ".replaying.outcome",
    "Saving": ".comparing.saving",
    "SlottingStudy": ".slotting.outcome",
}


def __getattr__(name: str) -> Any:
    """Load an outcome's class on demand, since it brings its whole job with it."""
    if name not in _MODULE_OF:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(_MODULE_OF[name], __name__), name)
