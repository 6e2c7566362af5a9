"""Shortest picker routes, as a plain function of a request. See docs/library.md."""

from .arrays import Routes, route_arrays
from .floors.cache import prepare
from .floors.floor import Floor
from .solve import solve

__all__ = ["Floor", "Routes", "prepare", "route_arrays", "solve"]
