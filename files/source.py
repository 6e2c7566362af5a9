"""Something to read: a file, its bytes, or a data frame."""

import functools
import os
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import msgspec

from ..schemas.errors import printable
from .notes import InputError, Notes

STANDARD_INPUT = Path("-")


@dataclass(frozen=True)
class Source:
    """A table, a layout or requests, wherever they come from. A file is read when its content is first asked for."""

    path: Path  # Messages name the source by this, even where it is no file.
    given: bytes | None = field(default=None, repr=False)
    cells: list[list[str]] | None = field(default=None, repr=False)  # A data frame's header and rows.

    @property
    def is_a_file(self) -> bool:
        return self.given is None and self.cells is None and self.path != STANDARD_INPUT

    @property
    def title(self) -> str:
        """The name for reports and for the requests' ids."""
        return "input" if self.path == STANDARD_INPUT else printable(self.path.stem, 100)

    def read(self, notes: Notes) -> bytes:
        """Return the content, and record the file among those that were read."""
        if self.is_a_file:
            notes.files_read.append(self.path.absolute())  # A program may change its folder before it writes.
        return self.content

    @functools.cached_property
    def content(self) -> bytes:
        if self.cells is not None:
            return msgspec.msgpack.encode([list(map(str, row)) for row in self.cells])
        if self.given is not None:
            return self.given
        return self.path.read_bytes() if self.is_a_file else sys.stdin.buffer.read()


def path_of(path: str | os.PathLike[str]) -> Path:
    """Take a path from a program, for which no shell has put the home folder in place of `~`."""
    return Path(os.path.expanduser(path))


def source_of(thing: Any, name: str) -> Source:
    """Make a source of a path, bytes, or a pandas or Polars frame. Those with no name of their own get `name`."""
    if isinstance(thing, Source):
        return thing
    if isinstance(thing, str | os.PathLike):
        return Source(path_of(thing))
    if isinstance(thing, bytes | bytearray | memoryview):
        return Source(Path(name), bytes(thing))
    if hasattr(type(thing), "itertuples") or hasattr(type(thing), "iter_rows"):
        from .sheets.frames import cells_of

        return Source(Path(name), cells=cells_of(thing))
    raise InputError(f"{name}: a path, bytes or a data frame is needed, and this is a {type(thing).__name__}")
