"""Processes that work for this one, and never outlive it."""

import contextlib
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from multiprocessing.connection import Connection
from typing import Any, NamedTuple

Tell = Callable[[Any], None]

_SECONDS_TO_SEND = 2

# In a process of the pool.
_work: Callable[[Any, Tell], Any]
_news: Any
# Held while the process is not at work. One that ended amid sending its answer would leave the parent waiting for more.
_between_parts: threading.Lock


class Pool(NamedTuple):
    executor: ProcessPoolExecutor
    news: Any  # A queue of what the work tells.

    def submit(self, part: Any) -> Future[Any]:
        return self.executor.submit(_do, part)

    def heard(self) -> Iterator[Any]:
        """Yield what the processes have told since the last call. They wait if this is not called now and then."""
        while not self.news.empty():
            yield self.news.get()


@contextlib.contextmanager
def process_pool(processes: int, work: Callable[[Any, Tell], Any]) -> Iterator[Pool]:
    """Start processes that call `work(part, tell)`. They end with the block, or with this process, even if busy."""
    context = _context()
    lifeline, held_end = context.Pipe(duplex=False)
    with lifeline, held_end, contextlib.closing(context.SimpleQueue()) as news:
        executor = ProcessPoolExecutor(processes, context, _begin, (work, news, lifeline, held_end))
        try:
            yield Pool(executor, news)
        finally:
            held_end.close()
            executor.shutdown(cancel_futures=True)


def _context() -> Any:
    """Choose how processes start.

    A fork is ready at once, but is safe only on Linux and with no other thread. Python's other ways run the caller's
    script again in each process, and loky's does not.
    """
    if sys.platform == "linux" and hasattr(os, "fork") and threading.active_count() == 1:
        return multiprocessing.get_context("fork")
    from loky.backend import get_context

    return get_context("loky")


def _begin(work: Callable[[Any, Tell], Any], news: Any, lifeline: Connection, held_end: Connection) -> None:
    global _work, _news, _between_parts
    _work, _news, _between_parts = work, news, threading.Lock()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent decides what Ctrl-C means.
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    held_end.close()  # Only the parent holds it now, so the line breaks when the parent lets go or dies.
    _between_parts.acquire()
    threading.Thread(target=_end_with, args=[lifeline], daemon=True).start()


def _end_with(lifeline: Connection) -> None:
    with contextlib.suppress(EOFError, OSError):
        lifeline.recv_bytes()
    _between_parts.acquire(timeout=_SECONDS_TO_SEND)
    os.kill(os.getpid(), signal.SIGTERM)


def _do(part: Any) -> Any:
    _between_parts.release()
    try:
        return _work(part, _news.put)
    finally:
        _between_parts.acquire()
