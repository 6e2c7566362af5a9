"""TOML as people type it, for settings and layouts alike."""

import re
import tomllib
from typing import Any

from .notes import InputError, Notes
from .source import Source
from .text import decoded


def read_toml(source: Source, notes: Notes) -> dict[str, Any]:
    text = decoded(source, notes)
    try:
        return parsed(text)
    except (ValueError, RecursionError) as error:
        cause = f"{source.path}: this is not TOML: {error}.{hint_for(text, error)}"
        raise InputError(cause, file=source.path.name) from None


def parsed(text: str) -> dict[str, Any]:
    """Parse TOML with any line endings, and with the non-breaking spaces that pasting brings."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        return tomllib.loads(text.replace("\u00a0", " "))


def hint_for(text: str, error: Exception) -> str:
    """Name the likely slip behind a parser's error, as a sentence with a space before it; or nothing."""
    found = re.search(r"line (\d+)", str(error))
    line = "".join(text.splitlines()[int(found[1]) - 1 : int(found[1])]) if found else text
    if re.search(r'"[^"]*\\', line):
        return (
            " Within double quotes a backslash begins an escape. Put a path in single quotes, or use forward slashes."
        )
    return " Use straight quotation marks." if re.search("[\u2018\u2019\u201c\u201d]", line) else ""
