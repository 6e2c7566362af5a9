"""The HTTP API's handlers, one for each call. Each one's docstring and `opt` go into the OpenAPI document."""

import contextlib
from typing import Any
from urllib.parse import quote, unquote

from litestar import delete, get, post, put
from litestar.connection import ASGIConnection
from msgspec import Struct

from ...schemas import ErrorCode, Layout, Request, Result
from ...schemas.errors import quoted
from ...schemas.limits import MAX_NAME_LENGTH
from ...worker.client import cancellation, check_redis, overview_of, submit_traced
from .bodies import Answer, Call, answer, answer_with_result
from .queue import Queue
from .refusals import Refusal, Refused
from .registering import register

MOST_WAIT = 300


class Accepted(Struct):
    """The request is accepted, and has no result yet. `Location` says where that will be."""

    id: str


class Cancellation(Struct):
    """`cancelled` is false where the request had its result already."""

    id: str
    cancelled: bool


class Registered(Struct):
    """A layout's name, and a version that changes with its content."""

    name: str
    version: str


def segment(name: str) -> str:
    """Percent-encode an id or a name as one segment of a path."""
    return quote(name, safe="") if name.strip(".") else name.replace(".", "%2E")


def note(call: ASGIConnection[Any, Any, Any, Any], **fields: str) -> None:
    """Add fields to the call's line in the log."""
    call.scope["state"]["noted"].update(fields)


def _id_in_path(call: Call) -> str:
    request_id = unquote(call.path_params["id"])
    note(call, request_id=request_id[:MAX_NAME_LENGTH])
    return request_id


def _name_in_path(call: Call) -> str:
    name = unquote(call.path_params["name"])
    note(call, layout=name[:MAX_NAME_LENGTH])
    return name


def _queue(call: Call) -> Queue:
    return call.app.state.queue


def _seconds_to_wait(call: Call) -> float:
    text = call.query_params.get("wait", "0")
    with contextlib.suppress(ValueError):
        if float(text) >= 0:
            return min(float(text), MOST_WAIT)
    raise Refused(400, ErrorCode.INVALID_REQUEST.value, f"`wait` is {quoted(text)}, where seconds are needed")


def _unknown_id(request_id: str) -> Refused:
    return Refused(404, "unknown_id", f"no request {quoted(request_id)} is known")


def _unknown_layout(name: str) -> Refused:
    return Refused(404, ErrorCode.UNKNOWN_LAYOUT.value, f"no layout is registered as {quoted(name)}")


async def _outcome(call: Call, request_id: str, seconds: float) -> Answer:
    state = call.scope["state"]
    found = await _queue(call).result(request_id, seconds, state["connection"])
    if isinstance(found, bytes):
        state["result_for"] = request_id
        return answer_with_result(call, found)
    if found == "hung_up":
        raise Refused(499, "hung_up", "the caller hung up; the result is kept")  # Only the log and metrics see this.
    if found == "waiting":
        return answer(call, Accepted(request_id), 202, {"Location": f"/v1/results/{segment(request_id)}"})
    if found == "dropped":
        raise Refused(410, "result_dropped", f"the result for {quoted(request_id)} is no longer kept")
    raise _unknown_id(request_id)


_OUTCOMES = {200: Result, 202: Accepted, 400: Refusal, 404: Refusal, 410: Refusal}


@post("/v1/requests", opt={"body": Request, "waits": True, "answers": _OUTCOMES | {409: Refusal, 413: Refusal}})
async def submit_request(request: Call) -> Answer:
    """Route pick lists, or batch orders. The same content again gives the same answer, so it is safe to retry."""
    seconds, queue = _seconds_to_wait(request), _queue(request)
    trace_id = request.scope["state"]["noted"].get("trace_id", "")
    async with request.app.state.bodies.reading(request) as body:
        request_id = await queue.call(submit_traced, queue.client, body, trace_id)
    del body
    note(request, request_id=request_id)
    return await _outcome(request, request_id, seconds)


@get("/v1/results/{id:str}", opt={"waits": True, "answers": _OUTCOMES})
async def get_result(request: Call) -> Answer:
    """Fetch a request's result."""
    return await _outcome(request, _id_in_path(request), _seconds_to_wait(request))


@delete("/v1/requests/{id:str}", status_code=200, opt={"answers": {200: Cancellation, 404: Refusal}})
async def cancel_request(request: Call) -> Answer:
    """Cancel a request. It still gets exactly one result: `cancelled`, or its answer if that came first."""
    queue, request_id = _queue(request), _id_in_path(request)
    outcome = await queue.call(cancellation, queue.client, request_id)
    if outcome == "unknown":
        raise _unknown_id(request_id)
    return answer(request, Cancellation(request_id, outcome == "cancelled"))


@put("/v1/layouts/{name:str}", opt={"body": Layout, "answers": {200: Registered, 400: Refusal, 413: Refusal}})
async def put_layout(request: Call) -> Answer:
    """Register a layout in the full or the short form, or replace it. Its geometry is checked."""
    queue, name = _queue(request), _name_in_path(request)
    async with request.app.state.bodies.reading(request) as body:
        return answer(request, Registered(name, await register(queue.client, name, body)))


@get("/v1/layouts/{name:str}", opt={"answers": {200: Layout, 404: Refusal}})
async def get_layout(request: Call) -> Answer:
    """Fetch a layout, in the full form."""
    queue, name = _queue(request), _name_in_path(request)
    if name not in await queue.call(queue.client.layouts):
        raise _unknown_layout(name)
    return answer(request, await queue.call(queue.client.layout, name))


@delete("/v1/layouts/{name:str}", status_code=200, opt={"answers": {204: None, 404: Refusal}})
async def delete_layout(request: Call) -> Answer:
    """Remove a layout's name. Requests that were accepted before are still routed."""
    queue, name = _queue(request), _name_in_path(request)
    if not await queue.call(queue.client.remove_layout, name):
        raise _unknown_layout(name)
    return Answer(b"", status_code=204)


@get("/v1/layouts", opt={"answers": {200: dict[str, str]}})
async def list_layouts(request: Call) -> Answer:
    """List the layouts: each name with its version."""
    return answer(request, await _queue(request).call(_queue(request).client.layouts))


@get("/v1/status", opt={"answers": {200: dict[str, Any]}})
async def get_status(request: Call) -> Answer:
    """Show the workers, the backlog, the memory and the consumer groups."""
    return answer(request, await _queue(request).call(overview_of, _queue(request).client))


@get("/livez", opt={"is_open": True, "answers": {200: dict[str, str]}})
async def check_live(request: Call) -> Answer:
    """Pass while this process answers."""
    return answer(request, {"status": "ok"})


@get("/readyz", opt={"is_open": True, "answers": {200: dict[str, str], 503: Refusal}})
async def check_ready(request: Call) -> Answer:
    """Pass while Redis can be used."""
    await _queue(request).call(check_redis, _queue(request).client)
    return answer(request, {"status": "ok"})


@get("/openapi.json", opt={"is_open": True, "answers": {200: dict[str, Any]}})
async def get_document(request: Call) -> Answer:
    """Fetch this document."""
    return answer(request, request.app.state.document)


CALLS = [
    submit_request,
    get_result,
    cancel_request,
    put_layout,
    get_layout,
    delete_layout,
    list_layouts,
    get_status,
    check_live,
    check_ready,
    get_document,
]
