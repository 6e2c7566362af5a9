"""Shortest picker routes, as a plain function of a request. See docs/library.md."""

from .floors.cache import prepare
from .floors.floor import Floor
from .solve import solve

__all__ = ["Floor", "prepare", "solve"]
