"""What the ledger must know of a message before any worker opens it."""

import hashlib
import math
from typing import NamedTuple

import msgspec

from ...schemas import ErrorCode, Request, RequestError, Result, decode_request, encode_request, encode_result
from ...schemas.codec import Reader, decode_with, encoding_of
from ...schemas.errors import fault_at, id_conflict, quoted
from ...schemas.limits import MAX_TIME_LIMIT, Name, Positive
from .ledger import Ledger

# Past this size only the envelope is read, so that a huge message can hurt nobody but the process that solves it.
_READ_IN_FULL = 8 * 2**20

# Rough figures. They decide what is tried in a search's pauses, and how many workers a backlog calls for.
_SECONDS_A_BYTE, _DEFAULT_SECONDS = 2e-8, 2.0
_SECONDS_A_ROUND, _SECONDS_A_PICK_SEARCHED, _SECONDS_A_PAIR_OF_ORDERS = 1e-6, 1e-3, 1e-3
_FEW = 14  # Of picks in a list, or of orders. So many are proven at once.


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
    work: int = 0  # About how many milliseconds it will take.
    expires: int | str = ""  # In so many milliseconds, if it does.


class _Unread(msgspec.Struct):
    pass


class _Envelope(msgspec.Struct):
    id: Name
    layout: Name | _Unread
    priority: str = "normal"
    expires_in: Positive | None = None


_read_envelope = Reader(_Envelope)


def digest_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:32]


def _with_short_header(content: bytes) -> bytes:
    """msgspec sizes a map's header by all the fields of its struct. Stored digests are of the short header."""
    if content.startswith(b"\xde\x00") and content[2] < 16:
        return bytes([0x80 + content[2]]) + content[3:]
    return content


def submission_of(message: bytes) -> Submission:
    """Raises `RequestError` for a message that no worker could take."""
    request: Request | _Envelope
    if len(message) > _READ_IN_FULL:
        request = decode_with(_read_envelope, message, ErrorCode.INVALID_REQUEST)
        content, alone, seconds = message, True, _SECONDS_A_BYTE * len(message) + _DEFAULT_SECONDS
    else:
        request = decode_request(message)
        # Spacing, encoding and the order of fields make no difference to the content.
        content = _with_short_header(encode_request(request, "msgpack"))
        alone = bool(request.orders or request.stock or request.pickers or request.time_limit or request.work_limit)
        seconds = _SECONDS_A_BYTE * len(message) + _seconds_of_search(request)
    layout = request.layout if isinstance(request.layout, str) else ""
    expires = math.ceil(1000 * request.expires_in) if request.expires_in else ""
    envelope = layout, request.priority, int(alone), encoding_of(message)
    return Submission(request.id, digest_of(content), message, *envelope, "", math.ceil(1000 * seconds), expires)


def _seconds_of_search(request: Request) -> float:
    """The floor is not known here. Lists with no more than the default time are taken to need no search."""
    limit = request.time_limit or (MAX_TIME_LIMIT if request.work_limit else _DEFAULT_SECONDS)
    if request.work_limit:
        return min(limit, _SECONDS_A_ROUND * request.work_limit)
    if request.orders:
        size = _SECONDS_A_PAIR_OF_ORDERS * len(request.orders) ** 2 if len(request.orders) > _FEW else 0
    elif limit > _DEFAULT_SECONDS:
        size = _SECONDS_A_PICK_SEARCHED * sum(
            len(each.picks) for each in request.pick_lists or () if len(each.picks) > _FEW
        )
    else:
        return 0
    return min(limit, size * max(limit / _DEFAULT_SECONDS, 1))


def error_for(verdict: str, request_id: str) -> RequestError:
    """The error for one of the ledger's verdicts: a code, then a space and a detail."""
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
    """Returns cancelled, answered or unknown. The result is published here, so that it needs no worker."""
    result = Result.failed(request_id, RequestError(ErrorCode.CANCELLED, "the request was cancelled"))
    return ledger.run("cancel", request_id, encode_result(result), encode_result(result, "msgpack")).decode()
