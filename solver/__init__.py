"""Shortest picker routes, as a plain function of a request. See docs/library.md."""

from .cache import prepare
from .floor import Floor
from .routing import solve

__all__ = ["Floor", "prepare", "solve"]
