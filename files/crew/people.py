"""Whom each of a roster's entries is about."""

import re
from collections import defaultdict
from collections.abc import Sequence

from ...schemas.limits import MAX_NAME_LENGTH
from ..headers.names import plain
from ..text import UNREADABLE
from .entries import RosterEntry
from .roles import is_part_of_a_name
from .spans import is_nothing
from .words import NOBODY

_CONTROL = re.compile(r"[\x00-\x09\x0b\x0c\x0e-\x1f]")


def names_of(entries: Sequence[RosterEntry]) -> list[str]:
    """Name each entry's picker, so that one name is one person. An open shift gets an empty name."""
    names = [str(entry.text("name")).strip("\0") for entry in entries]
    is_enough = all(names) and len({name.casefold() for name in names}) == len(names)
    if not is_enough or any(is_part_of_a_name(entry.cells["name"][0].header) for entry in entries[:1]):
        names = [_full_name(entry) for entry in entries]
    names = ["" if _is_nobody(name) else name for name in names]
    spelling: dict[str, str] = {}
    names = [spelling.setdefault(" ".join(name.casefold().split()), name) for name in names]
    # Beside a first and a last name, the column of names may hold numbers.
    numbers = [
        x.text("id") or (x.text("name") if x.text("first_name") and x.text("last_name") else "") for x in entries
    ]
    numbers_of: dict[str, set[str]] = defaultdict(set)
    for name, number in zip(names, numbers, strict=True):
        numbers_of[name] |= {number.lstrip("0").casefold()} if name and number else set()
    return [
        f"{name} ({number})" if number and len(numbers_of[name]) > 1 else name
        for name, number in zip(names, numbers, strict=True)
    ]


def check_name(name: str) -> None:
    if len(name) > MAX_NAME_LENGTH or UNREADABLE in name or _CONTROL.search(name):
        raise ValueError(f"the picker needs a name, of at most {MAX_NAME_LENGTH} characters that can be read")


def _full_name(entry: RosterEntry) -> str:
    """Join a first and a last name. Where only one has a column, the column of names holds the other."""
    name, first, last = (str(entry.text(role)).strip("\0") for role in ("name", "first_name", "last_name"))
    if first and last:
        return f"{first} {last}"
    return name if {first, last} & set(name.split()) else " ".join(filter(None, [first, name, last]))


def _is_nobody(name: str) -> bool:
    return plain(name[:MAX_NAME_LENGTH]).rstrip("0123456789") in NOBODY or (is_nothing(name) and not name.isalpha())
