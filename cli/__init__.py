"""The `pickroute` command, and its reading and writing of files for programs. See docs/library.md.

Each command imports what it needs when it runs, which keeps --help quick.
"""

from ..files.notes import InputError
from .app import main
from .exports import Export, read_layout

__all__ = ["Export", "InputError", "main", "read_layout"]
