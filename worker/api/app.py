"""The application: the calls, behind the check of the token, with their metrics."""

import hashlib
import hmac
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

from ...schemas import ErrorCode
from ..logs import log
from .bodies import Answer, Bodies, Call, answer
from .calls import CALLS, segment
from .document import document
from .queue import Queue
from .refusals import Refused, refusal_for

_NAMED = re.compile(rb"(/v1/(?:requests|results|layouts)/)(.+)", re.DOTALL)
_BUCKETS = (0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300)
_METHODS = ("GET", "POST", "PUT", "DELETE")


class Api:
    """An ASGI application."""

    def __init__(self, queue: Queue, tokens: list[str]) -> None:
        self._digests = [hashlib.sha256(token.encode()).digest() for token in tokens]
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

        async def noting(event: Any) -> None:
            nonlocal status
            status = event.get("status", status)
            await send(event)

        # The server has decoded the path, in which a slash within a name is then like any other.
        if named := _NAMED.fullmatch(scope["raw_path"]):
            try:
                scope["path"] = named[1].decode() + segment(unquote_to_bytes(named[2]).decode())
            except UnicodeDecodeError:
                scope["path"], scope["is_garbled"] = named[1].decode() + "-", True
        await self._app(scope, receive, noting)
        route, seconds = scope.get("path_template", "other"), time.perf_counter() - began
        method = scope["method"] if scope["method"] in _METHODS else "other"
        self._calls.labels(method, route, status).inc()
        self._seconds.labels(route).observe(seconds)
        (log.debug if status < 400 else log.info)("call", method=method, route=route, status=status)

    async def _admit(self, call: ASGIConnection[Any, Any, Any, Any], handler: BaseRouteHandler) -> None:
        """Digests have one length, so the time to compare them tells nothing of a token."""
        if handler.opt.get("is_open"):
            return
        scheme, _, token = call.headers.get("authorization", "").partition(" ")
        digest = hashlib.sha256(token.strip().encode()).digest()
        if not sum(hmac.compare_digest(digest, each) for each in self._digests) or scheme.lower() != "bearer":
            raise Refused(401, "unauthorized", "send the header `Authorization: Bearer TOKEN`, with a valid token")
        if call.scope.get("is_garbled"):
            raise Refused(400, ErrorCode.INVALID_REQUEST.value, "the path is not percent-encoded UTF-8")


def _refuse(call: Call, error: Exception) -> Answer:
    if isinstance(error, HTTPException) and error.status_code < 500:
        refused = Refused(error.status_code, "unknown_call", "there is no such call; /openapi.json lists them")
        return answer(call, refused.body, refused.status, error.headers)
    refused = refusal_for(error)
    return answer(call, refused.body, refused.status, refused.headers)
