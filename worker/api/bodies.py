"""Reading a call's body within limits, and writing the answer in the encoding that the caller wants."""

import asyncio
import contextlib
import time
from collections.abc import AsyncIterator
from typing import Any

from litestar import Request, Response

from ...schemas import ErrorCode, decode_result, encode_result
from ...schemas.codec import ENCODERS, Encoding
from ...schemas.limits import MAX_MESSAGE_BYTES
from .refusals import Refused

Call = Request[Any, Any, Any]
Answer = Response[bytes]

MEDIA_TYPES: dict[Encoding, str] = {"json": "application/json", "msgpack": "application/msgpack"}
IDLE_SECONDS = 10
_LEAST_BYTES_A_SECOND = 50_000
_MOST_BYTES_HELD = 4 * MAX_MESSAGE_BYTES


class Bodies:
    """Counts the bytes that all calls hold together."""

    def __init__(self) -> None:
        self._held = 0

    @contextlib.asynccontextmanager
    async def reading(self, call: Call) -> AsyncIterator[bytes]:
        _check_size(int(call.headers.get("content-length", 0)))
        chunks, size, began, more = [], 0, time.monotonic(), True
        try:
            while more:
                left = IDLE_SECONDS + min(began + size / _LEAST_BYTES_A_SECOND - time.monotonic(), 0)
                chunk, more = await _next_chunk(call, left)
                chunks.append(chunk)
                size, self._held = size + len(chunk), self._held + len(chunk)
                _check_size(size)
                if self._held > _MOST_BYTES_HELD:
                    raise Refused(503, ErrorCode.OVERLOADED.value, "too many large bodies are on their way in")
            chunks = [b"".join(chunks)]
            yield chunks[0]
        finally:
            self._held -= size


async def _next_chunk(call: Call, seconds: float) -> tuple[bytes, bool]:
    with contextlib.suppress(TimeoutError):
        async with asyncio.timeout(seconds):
            event = await call.receive()
        if event["type"] == "http.request":
            return event.get("body", b""), event.get("more_body", False)
    raise Refused(400, ErrorCode.UNREADABLE.value, "the body broke off, or came too slowly")


def _check_size(size: int) -> None:
    if size > MAX_MESSAGE_BYTES:
        raise Refused(413, ErrorCode.TOO_LARGE.value, f"a body may have {MAX_MESSAGE_BYTES:,} bytes; split the wave")


def wanted_encoding(call: Call) -> Encoding:
    """By `Accept`, or else as the body was declared."""
    accept = call.headers.get("accept", "")
    if "json" in accept and "msgpack" in accept:
        kinds = [MEDIA_TYPES["json"], MEDIA_TYPES["msgpack"], "application/x-msgpack"]
        with contextlib.suppress(ValueError):
            accept = call.accept.best_match(kinds) or ""
    if "json" in accept:
        return "json"
    return "msgpack" if "msgpack" in accept or "msgpack" in call.headers.get("content-type", "") else "json"


def answer(call: Call, content: Any, status: int = 200, headers: dict[str, str] | None = None) -> Answer:
    encoding = wanted_encoding(call)
    return Response(ENCODERS[encoding](content), media_type=MEDIA_TYPES[encoding], status_code=status, headers=headers)


def answer_with_result(call: Call, stored: bytes) -> Answer:
    encoding = wanted_encoding(call)
    if stored.startswith(b"{") != (encoding == "json"):
        stored = encode_result(decode_result(stored), encoding)
    return Response(stored, media_type=MEDIA_TYPES[encoding], status_code=200)
