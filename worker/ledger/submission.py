"""What the ledger must know of a message before any worker opens it."""

import hashlib
import math
from typing import Annotated, NamedTuple

import msgspec

from ...schemas import ErrorCode, Layout, Request, RequestError, Result, decode_request, encode_request, encode_result
from ...schemas.codec import Reader, decode_with, encoding_of
from ...schemas.consistency import check_kind, check_request
from ...schemas.errors import fault_at, id_conflict, quoted
from ...schemas.limits import MAX_TIME_LIMIT, Name, Positive
from ...schemas.revisions import revision_at_most, revision_of
from .estimates import kind_of_floor, seconds_by_floor, seconds_unread
from .ledger import Ledger

# Past this size only the envelope is read, so that a huge message can hurt nobody but the process that solves it.
_READ_IN_FULL = 8 * 2**20


class Submission(NamedTuple):
    """A message and what the ledger must know of it. The fields follow `submission_at` in prelude.lua."""

    id: str
    digest: str
    body: bytes
    layout: str  # The registered name, or nothing.
    priority: str
    alone: int  # A request that may take long is claimed by itself.
    encoding: str
    verdict: str = ""  # An error code and its message, where the answer is known already.
    work: str = "0"  # About how many milliseconds it will take; for a registered layout, on each kind of floor.
    expires: int | str = ""  # In so many milliseconds, if it does.
    revision: int = 1  # The revision of the message format that a worker must know to read it.


class _Unread(msgspec.Struct):
    pass


class _Envelope(msgspec.Struct):
    """The few fields that are read from a message too large to decode in full."""

    id: Name
    layout: Name | _Unread
    priority: str | None = None
    expires_in: Positive | None = None
    time_limit: Annotated[float, msgspec.Meta(gt=0, le=MAX_TIME_LIMIT)] | None = None
    pick_lists: msgspec.Raw = msgspec.Raw()
    orders: msgspec.Raw = msgspec.Raw()
    cart: msgspec.Raw = msgspec.Raw()


_read_envelope = Reader(_Envelope)


def digest_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:32]


def _with_short_header(content: bytes) -> bytes:
    """Give a MessagePack map of under 16 fields the short header, on which stored digests are based.

    msgspec sizes a map's header by all the fields of its struct.
    """
    if content.startswith(b"\xde\x00") and content[2] < 16:
        return bytes([0x80 + content[2]]) + content[3:]
    return content


def submission_of(message: bytes) -> Submission:
    """Check a message and describe it for the ledger. Raises `RequestError` if no worker could take it."""
    request: Request | _Envelope
    if len(message) > _READ_IN_FULL:
        request = decode_with(_read_envelope, message, ErrorCode.INVALID_REQUEST)
        content, alone, revision = message, True, revision_at_most(message)
        seconds = [seconds_unread(len(message), request.time_limit if _is_given(request.orders) else None)]
    else:
        request = decode_request(message)
        # Spacing, encoding and the order of fields make no difference to the content.
        content = _with_short_header(encode_request(request, "msgpack"))
        plans = request.orders or request.stock or request.pickers or request.slotting
        alone = bool(plans or request.time_limit or request.work_limit)
        revision, seconds = revision_of(message), seconds_by_floor(request, len(message))
    _check(request)
    layout = request.layout if isinstance(request.layout, str) else ""
    expires = math.ceil(1000 * request.expires_in) if request.expires_in else ""
    envelope = layout, request.priority or "normal", int(alone), encoding_of(message)
    work = " ".join([str(math.ceil(1000 * each)) for each in seconds])
    return Submission(request.id, digest_of(content), message, *envelope, "", work, expires, revision)


def _is_given(field: msgspec.Raw) -> bool:
    return bytes(memoryview(field)[:5]) not in (b"", b"null", b"\xc0")


def _check(request: Request | _Envelope) -> None:
    try:
        if isinstance(request, Request):
            check_request(request)
        else:
            check_kind(*map(_is_given, (request.pick_lists, request.orders, request.cart)))
    except RequestError as error:
        raise RequestError(error.code, error.message, request.id) from None


def marks_of(layout: Layout, content: bytes) -> str:
    """Return the suffix of a stored layout's version: its kind of floor, and the revision needed to read it."""
    floor, revision = kind_of_floor(layout), revision_of(b"\x81\xa6layout" + content)
    return f".f{floor}" * (floor > 0) + f".r{revision}" * (revision > 1)


def error_for(verdict: str, request_id: str) -> RequestError:
    """Build the error for a verdict: the ledger's text for a failure, which is a code, a space and a detail."""
    word, _, detail = verdict.partition(" ")
    code = ErrorCode(word)
    if code is ErrorCode.ID_CONFLICT:
        return id_conflict(request_id)
    if code is ErrorCode.EXPIRED:
        return fault_at("expires_in", code, "no worker began the request in time", request_id)
    if code is ErrorCode.UNKNOWN_LAYOUT:
        cause = f"no layout is registered as {quoted(detail)}; use `pickroute layout add`"
        return fault_at("layout", code, cause, request_id)
    return RequestError(code, detail, request_id)


def cancel(ledger: Ledger, request_id: str) -> str:
    """Cancel a request, and return `cancelled`, `answered` or `unknown`.

    The result is published here, so that it needs no worker.
    """
    result = Result.failed(request_id, RequestError(ErrorCode.CANCELLED, "the request was cancelled"))
    return ledger.run("cancel", request_id, encode_result(result), encode_result(result, "msgpack")).decode()
