"""The runner that spreads a job over this machine's cores."""

import contextlib
import functools
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import BrokenExecutor, wait
from typing import Any

from ...files.notes import InputError
from ...schemas import Request, Result, decode_result, encode_result
from .runner import COMPILING, Done, Part, PreparedLayout, Progress, Runner, Shares, Work

_CHUNKS_A_PROCESS = 200
_PICKS_WORTH_PROCESSES = 2000
_SECONDS_BETWEEN_TICKS = 0.1

# In a process of the pool.
_work: Work[Any, Any]
_ticks: Any


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class OnCores(Runner):
    """Solves in several processes, by default one for each core. They last for one step of a job, and no longer."""

    def __init__(self, processes: int | None = None, *, progress: Progress | None = None) -> None:
        if processes is not None and processes < 1:
            raise ValueError("a runner needs at least one process")
        super().__init__(progress=progress)
        self._processes = processes or usable_cores()

    def solve_all(self, requests: Sequence[Request], layout: PreparedLayout | None) -> Generator[Result, None, None]:
        if min(self._processes, len(requests)) < 2 or not _is_worth_processes(requests, layout):
            yield from super().solve_all(requests, layout)
            return
        size = 1 + len(requests) // (_CHUNKS_A_PROCESS * self._processes)
        chunks = [range(at, min(at + size, len(requests))) for at in range(0, len(requests), size)]
        work = functools.partial(_solve_some, requests, layout)
        with contextlib.closing(self._side_by_side(work, chunks, [len(each) for each in chunks])) as answers:
            yield from (decode_result(message) for messages in answers for message in messages)

    def spread(self, work: Work[Part, Done], parts: Sequence[Part], sizes: Sequence[float]) -> list[Done]:
        if min(self._processes, len(parts)) < 2:
            return super().spread(work, parts, sizes)
        return list(self._side_by_side(work, parts, sizes))

    def for_little_work(self) -> Runner:
        return Runner(progress=self._progress)

    def _side_by_side(
        self, work: Work[Part, Done], parts: Sequence[Part], sizes: Sequence[float]
    ) -> Generator[Done, None, None]:
        shares = Shares(self, sizes)
        with _pool(min(self._processes, len(parts)), work) as (pool, ticks):
            for number, future in enumerate([pool.submit(_do, *each) for each in enumerate(parts)]):
                while True:
                    is_done = wait([future], _SECONDS_BETWEEN_TICKS).done
                    while not ticks.empty():
                        shares.hear(*ticks.get())
                    if is_done:
                        break
                    self.tick()
                shares.hear(number, "", 1.0)
                yield future.result()


@contextlib.contextmanager
def _pool(processes: int, work: Work[Any, Any]) -> Iterator[tuple[Any, Any]]:
    """Start processes that have the work at hand, and kill them at the end. Yields the pool and their ticks."""
    import loky

    # A fork starts at once, but is safe only on Linux and with no other thread. Loky's own way needs no guard
    # around the caller's script, where Python's would run that script again.
    may_fork = sys.platform == "linux" and hasattr(os, "fork") and threading.active_count() == 1
    context = multiprocessing.get_context("fork") if may_fork else loky.backend.get_context("loky")
    with contextlib.closing(context.SimpleQueue()) as ticks:
        pool = loky.ProcessPoolExecutor(processes, context=context, initializer=_begin, initargs=(work, ticks))
        try:
            yield pool, ticks
        except BrokenExecutor:
            raise InputError("a process was killed, perhaps for lack of memory.", "Try {concurrency:1}.") from None
        finally:
            pool.shutdown(kill_workers=True)


def _begin(work: Work[Any, Any], ticks: Any) -> None:
    from ...worker.processes import exit_with_parent

    global _work, _ticks
    _work, _ticks = work, ticks
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent decides what Ctrl-C means.
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    exit_with_parent()


def _do(number: int, part: Any) -> Any:
    return _work(part, Runner(progress=_now_and_then(lambda *tick: _ticks.put((number, *tick)))))


def _now_and_then(tell: Callable[[str, float], None]) -> Progress:
    told_at, last_stage = time.monotonic(), ""

    def progress(stage: str, share: float) -> None:
        nonlocal told_at, last_stage
        if time.monotonic() - told_at > _SECONDS_BETWEEN_TICKS or last_stage != stage == COMPILING:
            told_at, last_stage = time.monotonic(), stage
            tell(stage, share)

    return progress


def _solve_some(
    requests: Sequence[Request], layout: PreparedLayout | None, numbers: range, runner: Runner
) -> list[bytes]:
    results = runner.solve_all(requests[numbers.start : numbers.stop], layout)
    return [encode_result(result, "msgpack") for result in results]


def _is_worth_processes(requests: Sequence[Request], named: PreparedLayout | None) -> bool:
    """Whether parallel processes would save time on these requests.

    Plain lists on a block or two are routed in less time than it takes to pass them to another process.
    """
    picks = 0
    for request in requests:
        if request.orders or request.stock or request.pickers:
            return True
        layout = named and named.layout if isinstance(request.layout, str) else request.layout
        if layout and (lists := request.pick_lists):
            most_rows = 2 if any(aisle.one_way for aisle in layout.aisles) else 3
            if not 0 < len(layout.cross_aisles) <= most_rows or any(pick.rank for pick in lists[0].picks):
                picks += sum([len(each.picks) for each in lists])
    return picks >= _PICKS_WORTH_PROCESSES
