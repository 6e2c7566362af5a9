"""The application: the calls, behind the check of the token, with their metrics."""

import functools
import re
import time
from typing import Any
from urllib.parse import unquote_to_bytes

from litestar import Litestar
from litestar.connection import ASGIConnection
from litestar.datastructures import State
from litestar.exceptions import HTTPException
from litestar.handlers import BaseRouteHandler
from prometheus_client import CollectorRegistry, Counter, Gauge, Histogram

from ...schemas import ErrorCode, RequestError
from ...worker.logs import log
from .bodies import Answer, Bodies, Call, answer
from .callers import Callers, trace_id_of
from .calls import CALLS, note, segment
from .document import document
from .queue import Queue
from .refusals import Refused, refusal_for

_NAMED = re.compile(rb"(/v1/(?:requests|results|layouts)/)(.+)", re.DOTALL)
_BUCKETS = (0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300)
_METHODS = ("GET", "POST", "PUT", "DELETE", "HEAD")
_OPEN_PATHS = {path for each in CALLS if each.opt.get("is_open") for path in each.paths}


class Api:
    """The ASGI application, which checks the token, then serves, times and logs each call."""

    def __init__(self, queue: Queue, callers: Callers) -> None:
        self._queue, self._callers = queue, callers
        self._app = Litestar(
            CALLS,
            guards=[self._admit],
            exception_handlers={Exception: _refuse},
            state=State({"queue": queue, "bodies": Bodies(), "document": document()}),
            openapi_config=None,
            logging_config=None,
            debug=False,
        )
        self.metrics = CollectorRegistry()
        own: dict[str, Any] = {"namespace": "pickroute", "subsystem": "http", "registry": self.metrics}
        self._calls = Counter("requests", "Calls that were answered.", ["method", "route", "status"], **own)
        self._seconds = Histogram("seconds", "Time to answer, with any wait.", ["route"], buckets=_BUCKETS, **own)
        Gauge("waiting_callers", "Calls that wait for a result.", **own).set_function(lambda: queue.waiting)

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        began, status = time.perf_counter(), 0
        state, method = scope["state"], scope["method"] if scope["method"] in _METHODS else "other"
        connection = state["connection"]
        noted = state["noted"] = {"address": connection.address}
        if trace_id := trace_id_of(scope["headers"]):
            noted["trace_id"] = trace_id
        if method == "HEAD" and scope["path"] in _OPEN_PATHS:
            scope = scope | {"method": "GET"}  # A copy: the server goes by its own, and leaves out the body.

        async def noting(event: Any) -> None:
            nonlocal status
            status = event.get("status", status)
            await send(event)
            if event["type"] == "http.response.body":
                connection.last_call = noted
                if status == 200 and "result_for" in state:
                    connection.when_received(functools.partial(self._queue.note_delivery, state["result_for"]))

        # The server has decoded the path, in which a slash within a name is then like any other.
        if named := _NAMED.fullmatch(scope["raw_path"]):
            try:
                scope["path"] = named[1].decode() + segment(unquote_to_bytes(named[2]).decode())
            except UnicodeDecodeError:
                scope["path"], scope["is_garbled"] = named[1].decode() + "-", True
        await self._app(scope, receive, noting)
        route, seconds = scope.get("path_template", "other"), time.perf_counter() - began
        self._calls.labels(method, route, status).inc()
        self._seconds.labels(route).observe(seconds)
        write = log.debug if status < 400 and route in _OPEN_PATHS else log.info
        write("call", method=method, route=route, status=status, ms=round(1000 * seconds, 1), **noted)

    async def _admit(self, call: ASGIConnection[Any, Any, Any, Any], handler: BaseRouteHandler) -> None:
        """Refuse a call that has no valid token, or no room."""
        if handler.opt.get("is_open"):
            return
        caller = self._callers.name_of(call.headers.get("authorization", ""))
        if not caller:
            raise Refused(401, "unauthorized", "send the header `Authorization: Bearer TOKEN`, with a valid token")
        note(call, caller=caller)
        if call.scope["state"]["connection"].is_surplus:
            raise Refused(503, ErrorCode.OVERLOADED.value, "the service has too many connections; try again later")
        if call.scope.get("is_garbled"):
            raise Refused(400, ErrorCode.INVALID_REQUEST.value, "the path is not percent-encoded UTF-8")


def _refuse(call: Call, error: Exception) -> Answer:
    if isinstance(error, HTTPException) and error.status_code < 500:
        refused = Refused(error.status_code, "unknown_call", "there is no such call; /openapi.json lists them")
        headers = error.headers
    else:
        refused = refusal_for(error)
        headers = refused.headers
    if isinstance(error, RequestError) and error.request_id:
        note(call, request_id=error.request_id)
    note(call, error=refused.body.error.code, message=refused.body.error.message)
    return answer(call, refused.body, refused.status, headers)
