"""Which revision of the messages a worker must know to read a request.

A worker refuses a field that it does not know, so the queue keeps a request from workers that predate its fields.
"""

import functools
from types import GenericAlias
from typing import Any

import msgspec

from .codec import Reader

# The fields that each revision added, by their paths in a request. Revision 1 is that of release 0.1.0.
ADDED = {
    2: (
        "arrivals",
        "cart.first_number",
        "orders.group",
        "orders.picks.lot",
        "orders.released_at",
        "pick_lists.picks.lot",
        "pick_lists.priority",
        "pick_lists.released_at",
        "pickers.breaks",
        "pickers.until",
        "short_picks",
        "slotting",
        "stock.lot",
        "stock.rank",
    ),
    3: ("arrivals.expected", "arrivals.margin"),
}
REVISION = max(ADDED)  # prelude.lua has it too.


class _Absent:
    """No value is of this type, so a message that has such a field fails to decode."""


def _struct_without(paths: list[str]) -> Any:
    """Return a type that reads any object but one with a field at one of the paths."""
    fields: list[tuple[str, Any, None]] = []
    for name in {path.partition(".")[0] for path in paths}:
        if name in paths:
            fields.append((name, _Absent, None))
        else:
            inner = _struct_without([path.partition(".")[2] for path in paths if path.startswith(f"{name}.")])
            fields.append((name, inner | GenericAlias(list, inner) | str | None, None))
    return msgspec.defstruct("Earlier", fields, gc=False)


@functools.cache
def _reader_before(revision: int) -> Reader[Any]:
    return Reader(_struct_without([*ADDED[revision]]))


def revision_of(message: bytes) -> int:
    """Return the latest revision whose fields a request names. A field counts even at its default, or as null."""
    for revision in sorted(ADDED, reverse=True):
        if _reader_before(revision).or_none(message) is None:
            return revision
    return 1


def revision_at_most(message: bytes) -> int:
    """Bound the revision of a message that is too large to read, by the words in it."""
    for revision in sorted(ADDED, reverse=True):
        if any(name.encode() in message for name in {path.rpartition(".")[2] for path in ADDED[revision]}):
            return revision
    return 1
