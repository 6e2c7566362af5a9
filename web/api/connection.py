"""One caller's connection: whether it still listens, what it has received, and when it is dropped."""

import asyncio
from collections.abc import Callable
from typing import Any, ClassVar

import h11
from uvicorn.protocols.http.h11_impl import H11Protocol

from ...worker.logs import log
from . import patience
from .outlet import Outlet

MOST_CONNECTIONS = 10_000
MOST_SURPLUS = 50  # Connections past the limit, each kept for one call: a probe, or a refusal.
_SECONDS_BETWEEN_LOOKS = 0.25  # At an answer that is on its way.


class HttpConnection(H11Protocol):
    """An HTTP connection that drops slow callers, and knows when an answer has been received.

    Uvicorn bounds only the silence after an answer. This bounds all the time that is spent outside a call.

    Uvicorn's other parser is quicker, but loses the body of a call that offers an upgrade to HTTP/2, as Java's
    client does.
    """

    most = MOST_CONNECTIONS
    # Both are ordered sets, oldest first.
    _idle: ClassVar[dict["HttpConnection", None]] = {}
    _surplus: ClassVar[dict["HttpConnection", None]] = {}

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        self._outlet = Outlet(transport, self._watch_answer)
        super().connection_made(self._outlet)  # type: ignore[arg-type]
        self.app_state = {"connection": self}  # Uvicorn copies it into each call's scope.
        self.is_lost = False
        self.last_call: dict[str, Any] = {}  # Its fields in the log.
        self._receipts: list[Callable[[], None]] = []
        self._waiter: asyncio.Event | None = None
        self._since, self._received, self._is_sending = self.loop.time(), 0, False
        self._timer = self.loop.call_later(patience.HEADERS, self._look)
        if len(self.connections) - len(self._surplus) > self.most:
            self._make_room()

    @property
    def address(self) -> str | None:
        return self.client[0] if self.client else None

    @property
    def is_surplus(self) -> bool:
        """Whether this connection is past the limit, and so is kept for one call only."""
        return self in self._surplus

    def wake_when_lost(self, waiter: asyncio.Event) -> None:
        self._waiter = waiter
        if not self.is_lost:
            self.flow.resume_reading()  # A large body leaves it paused, and a hang-up would go unseen.

    def when_received(self, receipt: Callable[[], None]) -> None:
        """Call `receipt` once the caller has all that was written so far; never, if the connection breaks first."""
        if not self.is_lost and not self._outlet.is_broken:
            self._receipts.append(receipt)

    def data_received(self, data: bytes) -> None:
        if self._outlet.is_closing():
            return
        self._idle.pop(self, None)
        if self._receipts and not self._outlet.unreceived():
            self._give_receipts()
        if self._is_between_calls() and not self._is_sending:
            self._since = self.loop.time()
        if self.is_surplus:
            self.deadline = 0  # Uvicorn then closes after the answer.
        super().data_received(data)

    def on_response_complete(self) -> None:
        self._watch_answer()
        super().on_response_complete()

    def timeout_keep_alive_handler(self) -> None:
        """Do nothing: uvicorn counts from when an answer was written, and `_look` from when it was received."""

    def shutdown(self) -> None:
        if self in self._idle or self.cycle is None:
            self._end()
        elif not self._outlet.is_closing():
            super().shutdown()

    def connection_lost(self, exc: Exception | None) -> None:
        if self._receipts and not self.flow.write_paused and not self._outlet.unreceived():
            self._give_receipts()
        elif self._receipts:
            log.info("result not delivered", **self.last_call)
        self._forget()
        super().connection_lost(exc)

    def _give_receipts(self) -> None:
        while self._receipts:
            self._receipts.pop(0)()

    def _is_between_calls(self) -> bool:
        return self.conn.their_state is h11.IDLE and not self.conn.trailing_data[0]

    def _watch_answer(self) -> None:
        self._since, self._is_sending = self.loop.time(), True
        self._look_in(_SECONDS_BETWEEN_LOOKS)

    def _look_in(self, seconds: float) -> None:
        self._timer.cancel()
        if not self.is_lost:
            self._timer = self.loop.call_later(seconds, self._look)

    def _look(self) -> None:
        """Drop a caller that has taken too long over its present step, or else look again later."""
        if self._is_sending:
            if unreceived := self._outlet.unreceived():
                self._look_at_progress(unreceived)
                return
            self._since, self._is_sending = self.loop.time(), False
            self._give_receipts()
        waited = self.loop.time() - self._since
        if self._outlet.is_closing():
            self._end()
        elif self.cycle is not None and not self.cycle.response_complete:
            pass  # A call has its own limits, and its answer starts the watch again.
        elif self.cycle is not None and self._is_between_calls():
            self._idle[self] = None
            if waited >= patience.KEEP_ALIVE:
                self._end()
            else:
                self._look_in(min(patience.KEEP_ALIVE - waited, patience.HEADERS))
        elif waited >= patience.HEADERS:
            self._drop("no whole call came in time")
        else:
            self._look_in(patience.HEADERS - waited)

    def _look_at_progress(self, unreceived: int) -> None:
        """Drop a caller that has stopped reading its answer, or else look again later."""
        received = self._outlet.written - unreceived
        if received > self._received:
            self._since, self._received = self.loop.time(), received
        if self.loop.time() - self._since >= patience.STALL:
            self._drop("the caller stopped reading", **self.last_call, bytes_left=unreceived)
        else:
            self._look_in(_SECONDS_BETWEEN_LOOKS)

    def _make_room(self) -> None:
        """Close the connection that has been idle longest. With none, this one is surplus."""
        if self._idle:
            next(iter(self._idle))._end()
            return
        self._surplus[self] = None
        if len(self._surplus) > MOST_SURPLUS:
            next(iter(self._surplus))._drop("too many connections", limit=self.most)

    def _drop(self, cause: str, **fields: Any) -> None:
        log.warning("connection dropped", **{"cause": cause, "address": self.address} | fields)
        self._end()

    def _end(self) -> None:
        self._forget()
        self._outlet.abort()

    def _forget(self) -> None:
        self.is_lost = True
        self._timer.cancel()
        self._receipts.clear()
        self._idle.pop(self, None)
        self._surplus.pop(self, None)
        self.connections.discard(self)
        if self._waiter:
            self._waiter.set()
