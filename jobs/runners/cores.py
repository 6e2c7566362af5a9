"""Sharing work out over the cores, in processes that are forked from this one."""

import multiprocessing
import os
import signal
from collections.abc import Callable, Generator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, wait
from typing import Any, TypeVar

from ...cli.terminal import tell_of_compiling
from ...files.notes import InputError

T = TypeVar("T")

_CHUNKS_A_PROCESS = 200
_task: Callable[[int], Any]  # In a forked process.


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def can_fork() -> bool:
    """Whether this system can fork processes. Windows cannot."""
    return hasattr(os, "fork")


def in_turn(task: Callable[[int], T], count: int) -> Generator[T, None, None]:
    """Yield `task(n)` for each n below `count`, in this process."""
    from ...solver.facade import on_first_compile, prune, while_compiling

    while_compiling(tell_of_compiling)
    on_first_compile(prune)
    yield from map(task, range(count))


def side_by_side(task: Callable[[int], T], count: int, processes: int) -> Generator[T, None, None]:
    """Yield `task(n)` for each n below `count`, in order, from parallel processes that inherit all it needs.

    Where processes cannot be forked, this one does it all.
    """
    if not can_fork():
        yield from in_turn(task, count)
        return
    from ...solver.facade import on_first_compile, prune, while_compiling
    from ...worker.processes import tie_to_parent

    context, tie = multiprocessing.get_context("fork"), tie_to_parent()
    is_compiling = context.RawValue("b", False)

    def begin() -> None:
        global _task
        _task = task
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        while_compiling(lambda: setattr(is_compiling, "value", True))
        on_first_compile(prune)
        if tie:
            tie()

    size, pool = 1 + count // (_CHUNKS_A_PROCESS * processes), ProcessPoolExecutor(processes, context, begin)
    try:
        chunks = [pool.submit(_run, range(at, min(at + size, count))) for at in range(0, count, size)]
        for chunk in chunks:
            while wait([chunk], timeout=0.1).not_done:
                if is_compiling.value:
                    is_compiling.value = False
                    tell_of_compiling()
            yield from chunk.result()
    except BrokenExecutor:
        raise InputError("a process was killed, perhaps for lack of memory; try --concurrency 1") from None
    finally:
        for process in multiprocessing.active_children():
            process.kill()
        pool.shutdown(cancel_futures=True)


def _run(numbers: range) -> list[Any]:
    return [_task(number) for number in numbers]
