"""Users' files as text, whatever encoding they were saved in."""

import codecs
import sys
from pathlib import Path

from .terminal import InputError

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


def read_bytes(path: Path) -> bytes:
    return sys.stdin.buffer.read() if str(path) == "-" else path.read_bytes()


def marked_encoding(content: bytes) -> str | None:
    """The encoding that the first bytes give away: by a byte-order mark, or by UTF-16's zeros."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    even, odd = content[0:200:2], content[1:200:2]
    if odd.count(0) > len(odd) // 2 and not even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) // 2 and not odd.count(0):
        return "utf-16-be"
    return None


def as_utf8(path: Path, content: bytes) -> bytes:
    """A file that is Unicode by its format, such as JSON, in UTF-8."""
    if (encoding := marked_encoding(content)) is None:
        return content
    try:
        return content.decode(encoding).encode()
    except UnicodeError as error:
        raise InputError(f"{path}: it begins as {encoding}, but is damaged: {error}") from None
