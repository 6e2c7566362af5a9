"""What the ledger must know of a message before any worker opens it."""

import hashlib
from typing import NamedTuple

import msgspec

from ...schemas import ErrorCode, Request, RequestError, decode_request, encode_request
from ...schemas.codec import Reader, encoding_of
from ...schemas.errors import fault_at, id_conflict, quoted
from ...schemas.limits import MAX_MESSAGE_BYTES, Name

# Past this size only the envelope is read, so that a huge message can hurt nobody but the process that solves it.
_READ_IN_FULL = 8 * 2**20


class Submission(NamedTuple):
    """In the order of `submission_at` in prelude.lua."""

    id: str
    digest: str
    body: bytes
    layout: str  # The registered name, or nothing.
    priority: str
    alone: int  # A request that may take long is claimed by itself.
    encoding: str
    verdict: str = ""  # An error code and its message, where the answer is known already.


class _Unread(msgspec.Struct):
    pass


class _Envelope(msgspec.Struct):
    id: Name
    layout: Name | _Unread
    priority: str = "normal"


_read_envelope = Reader(_Envelope)


def digest_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:32]


def submission_of(message: bytes) -> Submission:
    """Raises `RequestError` for a message that no worker could take."""
    request: Request | _Envelope | None = None
    if _READ_IN_FULL < len(message) <= MAX_MESSAGE_BYTES:
        request = _read_envelope.or_none(message)
    if request is not None:
        content, alone = message, True
    else:
        request = decode_request(message)
        # Spacing, encoding and the order of fields make no difference to the content.
        content, alone = (
            encode_request(request, "msgpack"),
            bool(request.orders or request.time_limit or request.work_limit),
        )
    layout = request.layout if isinstance(request.layout, str) else ""
    return Submission(
        request.id, digest_of(content), message, layout, request.priority, int(alone), encoding_of(message)
    )


def error_for(verdict: str, request_id: str) -> RequestError:
    """The error for one of the ledger's verdicts: a code, then a space and a detail."""
    word, _, detail = verdict.partition(" ")
    code = ErrorCode(word)
    if code is ErrorCode.ID_CONFLICT:
        return id_conflict(request_id)
    if code is ErrorCode.UNKNOWN_LAYOUT:
        cause = f"no layout is registered as {quoted(detail)}; use `pickroute layout add`"
        return fault_at("layout", code, cause, request_id)
    return RequestError(code, detail, request_id)
