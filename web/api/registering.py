"""Checking and registering a layout without holding up the other calls."""

import asyncio
import sys
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import msgspec

from ...schemas import ErrorCode, Layout, RequestError
from ...schemas.codec import Reader, decode_with, with_whole_numbers
from ...schemas.short_form import expand
from ...worker.client import Client
from ...worker.logs import configure_logging
from .refusals import Refused, refusal_for

# Decoding keeps the interpreter's lock throughout, so a thread is no help with a body that is larger than this.
_MOST_BYTES_IN_A_THREAD = 2**21
_read_fields = Reader(dict[str, Any])
_small_layouts, _large_layouts = ThreadPoolExecutor(1), asyncio.Lock()  # One of each at a time bounds the memory.


async def register(client: Client, name: str, body: bytes) -> str:
    """Register a layout in either form, and return its version."""
    if len(body) <= _MOST_BYTES_IN_A_THREAD:
        return await asyncio.get_running_loop().run_in_executor(_small_layouts, _register, client, name, body)
    async with _large_layouts:
        pipe = asyncio.subprocess.PIPE
        child = await asyncio.create_subprocess_exec(sys.executable, "-Pm", __name__, stdin=pipe, stdout=pipe)
        try:
            reply, _ = await child.communicate(msgspec.msgpack.encode((name, body)))
        finally:
            if child.returncode is None:
                child.kill()
    if child.returncode:
        raise ChildProcessError(f"the process that checks a layout ended with status {child.returncode}")
    outcome = msgspec.msgpack.decode(reply)
    if isinstance(outcome, str):
        return outcome
    raise Refused(*outcome)


def _register(client: Client, name: str, body: bytes) -> str:
    return client.register_layout(name, _checked(body))


def _checked(body: bytes) -> Layout:
    """Decode a layout in either form, and check its geometry."""
    fields = decode_with(_read_fields, body, ErrorCode.INVALID_LAYOUT)
    try:
        layout = expand(fields).layout
    except RequestError:
        layout = expand(with_whole_numbers(fields)).layout
    from ...solver import Floor

    Floor(layout)
    return layout


def _run_as_child() -> None:
    """Read a name and a body, and write the version, or else a refusal's status, code and message."""
    configure_logging("warning")
    outcome: str | tuple[int, str, str]
    try:
        outcome = _register(Client(patience=0), *msgspec.msgpack.decode(sys.stdin.buffer.read()))
    except Exception as error:
        refused = refusal_for(error)
        outcome = refused.status, refused.body.error.code, refused.body.error.message
    sys.stdout.buffer.write(msgspec.msgpack.encode(outcome))


if __name__ == "__main__":
    _run_as_child()
