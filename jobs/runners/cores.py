"""The runner that spreads a job over this machine's cores."""

import contextlib
import functools
import math
import os
import time
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import BrokenExecutor, wait

from ...files.notes import InputError
from ...schemas import Request, Result, decode_result, encode_result
from .runner import Done, Part, PreparedLayout, Progress, Runner, Shares, Work

_CHUNKS_A_PROCESS = 200
_PICKS_WORTH_PROCESSES = 2000
_SECONDS_BETWEEN_TICKS = 0.1


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class OnCores(Runner):
    """Solves in several processes, by default one for each core. They last for one step of a job, and no longer."""

    def __init__(self, processes: int | None = None, *, progress: Progress | None = None) -> None:
        if processes is not None and processes < 1:
            raise ValueError("a runner needs at least one process")
        super().__init__(progress=progress)
        self._processes, self._is_default = processes or usable_cores(), processes is None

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
        return Runner(progress=self._progress) if self._is_default else self

    def _side_by_side(
        self, work: Work[Part, Done], parts: Sequence[Part], sizes: Sequence[float]
    ) -> Generator[Done, None, None]:
        from .pool import process_pool  # A small job starts sooner without it.

        shares = Shares(self, sizes)
        with process_pool(min(self._processes, len(parts)), functools.partial(_do_part, work)) as pool:
            try:
                for number, future in enumerate([pool.submit(each) for each in enumerate(parts)]):
                    while not wait([future], _SECONDS_BETWEEN_TICKS).done:
                        for tick in pool.heard():
                            shares.hear(*tick)
                        self.tick()
                    for tick in [*pool.heard(), (number, "", 1.0)]:
                        shares.hear(*tick)
                    yield future.result()
            except BrokenExecutor:
                raise InputError("a process was killed, perhaps for lack of memory.", "Try {concurrency:1}.") from None


def _do_part(work: Work[Part, Done], numbered: tuple[int, Part], tell: Callable[[object], None]) -> Done:
    """Work on one part in a process of the pool, and tell of its progress now and then."""
    (number, part), told_at = numbered, {"": time.monotonic()}

    def progress(stage: str, share: float) -> None:
        if time.monotonic() - told_at.get(stage, -math.inf) > _SECONDS_BETWEEN_TICKS:
            told_at[stage] = time.monotonic()
            tell((number, stage, share))

    return work(part, Runner(progress=progress))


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
