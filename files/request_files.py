"""Requests from a file of JSON, JSON Lines or MessagePack."""

import contextlib
import re
from collections.abc import Iterator
from pathlib import Path

import msgspec

from ..schemas import Request, RequestError, Result, decode_request
from ..schemas.codec import Reader, encoding_of
from ..schemas.errors import id_conflict, quoted
from .notes import InputError, Notes
from .source import Source
from .text import decoded, marked_encoding

GIVEN_LAYOUT = "--layout"  # The layout's name in requests that leave it to the settings. Ids' digests hold it.

_read_any = Reader(msgspec.Raw)
_read_list = Reader(list[msgspec.Raw])
_read_fields = Reader(dict[str, msgspec.Raw])


def holds_requests(source: Source) -> bool:
    """Whether a file holds requests or a table. A usual file ending decides, or else the first character."""
    if source.cells is not None:
        return False
    content = source.content
    if (suffix := source.path.suffix.lower()) in (".json", ".jsonl", ".ndjson", ".msgpack", ".csv", ".tsv"):
        return suffix not in (".csv", ".tsv")
    start = content[:400].decode(marked_encoding(content) or "latin-1", "ignore").lstrip()
    return start[:1] in ("{", "[", "") or encoding_of(content) == "msgpack"


def read_requests(source: Source, notes: Notes, layout_given: bool, encoding: str | None) -> list[Request | Result]:
    """Read a file's requests in order. One that cannot be read becomes an error result, and the others go on."""
    items: list[Request | Result] = []
    seen: dict[str, Request] = {}
    path = source.path
    for place, message in _messages(source, notes, encoding):
        try:
            request = decode_request(_with_layout(message) if layout_given else message)
            first = seen.setdefault(request.id, request)
            if first is request:
                items.append(request)
            elif first == request:
                text = f"{path}, {place}: request {quoted(request.id)} is a repeat, and is answered once."
                notes.add("repeated_request", text, file=path.name)
            else:
                raise id_conflict(request.id)
        except RequestError as error:
            where = f"{path.name}, {place}" if place else path.name
            placed = RequestError(error.code, f"{where}: {_with_line_number(error.message, message)}")
            items.append(Result.failed(error.request_id or where, placed))
    if not items:
        raise InputError(f"{path}: the file holds no requests")
    return items


def _with_line_number(text: str, content: bytes) -> str:
    """Turn the decoder's "(byte 120)" into a line, where the content has several."""
    if b"\n" not in content.strip():
        return text
    return re.sub(r"\(byte (\d+)\)", lambda byte: f"(line {content.count(10, 0, int(byte[1])) + 1})", text)


def _messages(source: Source, notes: Notes, encoding: str | None) -> Iterator[tuple[str, bytes]]:
    """Split a file into encoded requests, each with its place in the file, such as "line 3"."""
    content = source.read(notes)
    if encoding_of(content) == "msgpack":
        yield "", content
        return
    if encoding or marked_encoding(content):
        content = decoded(source, notes, encoding).encode()
    elif not content.isascii():
        with contextlib.suppress(InputError):  # Stray bytes then spoil only the request that holds them.
            content = decoded(source, notes).encode()
    if (listed := _read_list.or_none(content)) is not None:
        yield from ((f"request {number}", bytes(each)) for number, each in enumerate(listed, 1))
    elif _read_any.or_none(content) is None and (lines := _json_lines(source.path, content)) is not None:
        yield from ((f"line {number}", line) for number, line in enumerate(lines, 1) if line.strip())
    else:
        yield "", content


def _json_lines(path: Path, content: bytes) -> list[bytes] | None:
    """The lines, unless this is one document that is spread over lines and damaged."""
    lines = content.splitlines()
    whole = (b"layout" in line or b"pick_lists" in line for line in lines if _read_fields.or_none(line))
    return lines if path.suffix.lower() in (".jsonl", ".ndjson") or not content.strip() or any(whole) else None


def _with_layout(message: bytes) -> bytes:
    """Give a JSON request that has no layout the name that stands for the settings' layout."""
    fields = _read_fields.or_none(message)
    if fields is None or "layout" in fields or encoding_of(message) != "json":
        return message
    return msgspec.json.encode({**fields, "layout": GIVEN_LAYOUT})
