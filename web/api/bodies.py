"""Reading a call's body within limits, and writing the answer in the encoding that the caller wants."""

import asyncio
import contextlib
import time
import zlib
from collections.abc import AsyncIterator
from typing import Any

from litestar import Request, Response

from ...schemas import ErrorCode, decode_result, encode_result
from ...schemas.codec import ENCODERS, Encoding
from ...schemas.limits import MAX_MESSAGE_BYTES
from . import patience
from .refusals import Refused

Call = Request[Any, Any, Any]
Answer = Response[bytes]

MEDIA_TYPES: dict[Encoding, str] = {"json": "application/json", "msgpack": "application/msgpack"}
_GZIP_MARK, _GZIP_STEP = b"\x1f\x8b", 2**12  # A step unpacks to 4 MiB at most.
_OTHER_COMPRESSIONS = ("br", "compress", "deflate", "zstd")
_MOST_BYTES_HELD = 4 * MAX_MESSAGE_BYTES


class Bodies:
    """Reads calls' bodies, and limits the bytes that all calls hold together."""

    def __init__(self) -> None:
        self._held = 0

    @contextlib.asynccontextmanager
    async def reading(self, call: Call) -> AsyncIterator[bytes]:
        """Read a call's body, unpacking gzip. Its bytes count towards the limit until the block ends."""
        _check_size(int(call.headers.get("content-length", 0)))
        if (compression := call.headers.get("content-encoding", "").lower()) in _OTHER_COMPRESSIONS:
            raise _unreadable(f"a body cannot be compressed with {compression}; use gzip, or none")
        held = 0

        async def gathered(chunks: AsyncIterator[bytes]) -> bytes:
            nonlocal held
            kept, before = [], held
            async for chunk in chunks:
                kept.append(chunk)
                held, self._held = held + len(chunk), self._held + len(chunk)
                _check_size(held - before)
                if self._held > _MOST_BYTES_HELD:
                    raise Refused(503, ErrorCode.OVERLOADED.value, "too many large bodies are on their way in")
            return b"".join(kept)

        try:
            body = await gathered(_arriving(call))
            # No message begins with this mark. The header is less sure: a proxy may unpack a body and leave it.
            if body.startswith(_GZIP_MARK):
                body = await gathered(_unpacked(body))
            yield body
        finally:
            self._held -= held


async def _arriving(call: Call) -> AsyncIterator[bytes]:
    """Yield a body's chunks as they come, and refuse a body that stalls or comes too slowly."""
    due, more = time.monotonic(), True
    while more:
        chunk, more = await _next_chunk(call, patience.STALL + min(due - time.monotonic(), 0))
        due += len(chunk) / patience.LEAST_BYTES_A_SECOND
        yield chunk


async def _unpacked(body: bytes) -> AsyncIterator[bytes]:
    """Unpack a gzip body, in steps between which other calls are served."""
    member = zlib.decompressobj(wbits=31)
    for start in range(0, len(body), _GZIP_STEP):
        packed = body[start : start + _GZIP_STEP]
        while packed:
            if member.eof:
                member = zlib.decompressobj(wbits=31)
            try:
                yield member.decompress(packed)
            except zlib.error as error:
                raise _unreadable(f"the gzip body is damaged ({error}); compress it again") from None
            packed = member.unused_data
        await asyncio.sleep(0)
    if not member.eof:
        raise _unreadable("the gzip body ends too soon; send all of it")


def _unreadable(cause: str) -> Refused:
    return Refused(400, ErrorCode.UNREADABLE.value, cause)


async def _next_chunk(call: Call, seconds: float) -> tuple[bytes, bool]:
    with contextlib.suppress(TimeoutError):
        async with asyncio.timeout(seconds):
            event = await call.receive()
        if event["type"] == "http.request":
            return event.get("body", b""), event.get("more_body", False)
    raise _unreadable("the body broke off, or came too slowly")


def _check_size(size: int) -> None:
    if size > MAX_MESSAGE_BYTES:
        raise Refused(413, ErrorCode.TOO_LARGE.value, f"a body may have {MAX_MESSAGE_BYTES:,} bytes; split the wave")


def wanted_encoding(call: Call) -> Encoding:
    """Choose the answer's encoding: by `Accept`, or else by the body's `Content-Type`."""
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
