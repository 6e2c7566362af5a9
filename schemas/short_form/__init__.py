"""The short form of a layout, and its expansion to the full one."""

from .expansion import Expanded, expand

__all__ = ["Expanded", "expand"]
