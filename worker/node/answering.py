"""Turning a claimed request into a result, whatever happens while it is solved."""

import time
from collections.abc import Callable
from typing import NamedTuple

from ...schemas import ErrorCode, RequestError, Result, decode_layout, decode_request, encode_result
from ...schemas.codec import Encoding
from ...schemas.errors import too_large
from ...schemas.limits import MAX_RESULT_BYTES
from ...solver import Floor, solve
from ...solver.facade import floor_cache
from ..ledger.submission import error_for
from ..logs import log


class Claimed(NamedTuple):
    """A request that this process has claimed, as lua/claim.lua returns it."""

    key: bytes
    id: bytes
    body: bytes
    version: bytes  # Of its registered layout, if it has one.
    encoding: bytes
    verdict: bytes  # An error code and its message, where the answer is known already.
    waited: int  # Milliseconds.
    shared_losses: int  # How often its whole worker vanished while other requests ran there too.
    rush: int
    trace_id: bytes = b""  # From the caller's `traceparent`.


class Answer(NamedTuple):
    """A result ready to publish, with its encoded message and the seconds spent solving and waiting."""

    request: Claimed
    result: Result
    message: bytes
    solving: float = 0
    waiting: float = 0


def failed(claimed: Claimed, error: RequestError) -> Answer:
    result = Result.failed(claimed.id.decode(), error)
    return Answer(claimed, result, encode_result(result, _encoding(claimed)))


def _encoding(claimed: Claimed) -> Encoding:
    return "msgpack" if claimed.encoding == b"msgpack" else "json"


def answered(
    claimed: Claimed, waiting: float, stored_layout: Callable[[str], bytes | None], pause: Callable[[], None]
) -> Answer:
    """Solve a claimed request, turning any failure into an error result.

    Raises only MemoryError, and what `pause` raises that is no `Exception`.
    """
    request_id, version = claimed.id.decode(), claimed.version.decode()
    try:
        if claimed.verdict:
            raise error_for(claimed.verdict.decode(), request_id)
        request = decode_request(claimed.body)
        if request.expires_in and waiting > request.expires_in:
            raise error_for(ErrorCode.EXPIRED, request_id)
        request.id = request_id  # A replay runs under a new id.
        began = time.perf_counter()
        floor = floor_cache.get(version, lambda: _floor(stored_layout(version))) if version else None
        result = solve(request, floor, pause=pause)
        solving, message = time.perf_counter() - began, encode_result(result, _encoding(claimed))
        if len(message) > MAX_RESULT_BYTES:
            cause = f"the result has {len(message) >> 20} MiB, and the limit is {MAX_RESULT_BYTES >> 20}"
            raise too_large(cause, "split the wave, or use shorter ids")
        return Answer(claimed, result, message, solving, waiting)
    except RequestError as error:
        return failed(claimed, error)._replace(waiting=waiting)
    except MemoryError:
        raise
    except Exception as error:
        log.exception("solver failed", request_id=request_id)
        cause = f"the worker failed with {type(error).__name__}; its log has the details"
        return failed(claimed, RequestError(ErrorCode.INTERNAL, cause))._replace(waiting=waiting)


def _floor(content: bytes | None) -> Floor:
    if content is None:
        raise RequestError(ErrorCode.UNKNOWN_LAYOUT, "the layout's data is gone from Redis; register it again")
    return Floor(decode_layout(content))
