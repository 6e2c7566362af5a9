"""The client, for coroutines. However many callers wait, a few threads and connections serve them all."""

import asyncio
import contextlib
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

from ...worker.client import Client, answered_ids, confirm_delivery, encoded_result
from ...worker.logs import log
from .connection import HttpConnection

T = TypeVar("T")

_THREADS = 8
_SECONDS_FOR_REDIS = 30  # With the wait for a thread.
_SECONDS_BETWEEN_LOOKS = 10  # In case the stream's news was missed.
_SECONDS_TO_FOLLOW = 30  # After the last caller has gone. Following costs Redis a copy of each result.
_SECONDS_TO_GATHER, _MOST_CONFIRMED_AT_ONCE = 0.05, 500  # Of deliveries, so that many share one write to Redis.


class Queue:
    def __init__(self, client: Client) -> None:
        self.client, self.waiting = client, 0
        self._threads = ThreadPoolExecutor(_THREADS)
        self._callers: dict[str, set[asyncio.Event]] = {}  # By the id that they wait for.
        self._is_wanted, self._last_wanted, self._is_closing = threading.Event(), 0.0, False
        self._delivered: list[str] = []  # Ids that Redis has not yet been told of.

    def start(self) -> None:
        threading.Thread(target=self._follow, args=[asyncio.get_running_loop()], daemon=True).start()

    def stop_waiting(self) -> None:
        """End all waits for results, now and from now on: callers get what there is."""
        self._is_closing = True
        self._wake(None)

    async def call(self, function: Callable[..., T], *arguments: Any) -> T:
        """Run a blocking function in a thread, with a time-out."""
        async with asyncio.timeout(_SECONDS_FOR_REDIS):
            return await asyncio.get_running_loop().run_in_executor(self._threads, function, *arguments)

    def note_delivery(self, request_id: str) -> None:
        """Record, soon, that a caller has received this result."""
        if not self._delivered:
            asyncio.get_running_loop().call_later(_SECONDS_TO_GATHER, self.confirm_deliveries)
        self._delivered.append(request_id)

    def confirm_deliveries(self) -> None:
        ids, self._delivered = self._delivered, []
        for start in range(0, len(ids), _MOST_CONFIRMED_AT_ONCE):
            self._threads.submit(confirm_delivery, self.client, *ids[start : start + _MOST_CONFIRMED_AT_ONCE])

    async def result(self, request_id: str, seconds: float, connection: HttpConnection) -> bytes | str:
        """Wait up to `seconds` for a result. Returns what `encoded_result` does, or `hung_up` if the caller left."""
        until = time.monotonic() + seconds
        with self._listening(request_id, seconds > 0) as news:
            connection.wake_when_lost(news)
            while not connection.is_lost:
                news.clear()
                found, left = await self.call(encoded_result, self.client, request_id), until - time.monotonic()
                if found != "waiting" or left <= 0 or self._is_closing:
                    return found
                with contextlib.suppress(TimeoutError):
                    async with asyncio.timeout(min(left, _SECONDS_BETWEEN_LOOKS)):
                        await news.wait()
        return "hung_up"

    @contextlib.contextmanager
    def _listening(self, request_id: str, will_wait: bool) -> Iterator[asyncio.Event]:
        news = asyncio.Event()
        self._callers.setdefault(request_id, set()).add(news)
        self.waiting += will_wait
        if will_wait:
            self._last_wanted = time.monotonic()
            self._is_wanted.set()
        try:
            yield news
        finally:
            self.waiting -= will_wait
            self._callers[request_id].remove(news)
            if not self._callers[request_id]:
                del self._callers[request_id]

    def _wake(self, ids: list[str] | None) -> None:
        """Wake the callers that wait for these ids, or all callers for None."""
        for request_id in self._callers if ids is None else ids:
            for news in self._callers.get(request_id, ()):
                news.set()

    def _follow(self, loop: asyncio.AbstractEventLoop) -> None:
        """Follow the results stream, and wake each caller whose result has come.

        After any gap in what was read, every caller is woken to look for itself.
        """
        while self._is_wanted.wait() and not loop.is_closed():
            try:
                for turn, ids in enumerate(answered_ids(self.client)):
                    if not turn or any(each in self._callers for each in ids):
                        loop.call_soon_threadsafe(self._wake, ids if turn else None)
                    if not self.waiting and time.monotonic() - self._last_wanted > _SECONDS_TO_FOLLOW:
                        break
            except Exception as error:
                log.debug("the results cannot be followed", error=str(error))
                with contextlib.suppress(RuntimeError):
                    loop.call_soon_threadsafe(self._wake, None)
                time.sleep(0.25)
            self._is_wanted.clear()
            if self.waiting:
                self._is_wanted.set()
