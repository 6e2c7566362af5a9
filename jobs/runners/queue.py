"""The runner that has the Celery workers solve a job's requests."""

import contextlib
import secrets
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import FIRST_EXCEPTION, CancelledError, ThreadPoolExecutor, wait
from typing import TYPE_CHECKING, TypeVar

from msgspec.structs import replace

from ...schemas import ErrorCode, Request, RequestError, Result
from .runner import Done, Part, PreparedLayout, Progress, Runner, Shares, Work
from .submitting import awaited, submitted

if TYPE_CHECKING:
    from ...worker import Client

T = TypeVar("T")

ID_PREFIX = "job-"  # By this, those who read the stream of results can tell a job's from their own.
NO_WORKER = "Waiting for a worker"  # What progress hears while none is running.

_PARTS_AT_ONCE = 32  # Each has one request in the queue at a time, so other callers never wait long.
_WINDOW = 1000  # Two windows of requests are in the queue at a time, far below any backlog limit.
_SECONDS_TO_LEND_AGAIN = 10  # A lent layout is kept only for a while.
_SECONDS_BETWEEN_TRIES, _MOST_TRIES = 0.25, 480  # While the service has no room.


class OnQueue(Runner):
    """Solves on the workers behind a client. Requests that are still open when the job ends are cancelled."""

    def __init__(self, client: "Client", *, progress: Progress | None = None) -> None:
        super().__init__(progress=progress)
        self._client = client
        self._lent: tuple[PreparedLayout, str, float] | None = None

    def solve(self, request: Request, layout: PreparedLayout | None = None) -> Result:
        (result,) = self._results([replace(request, layout="lent") if layout else request], layout)
        if _found_no_room(result):
            raise TimeoutError("the service has had no room for two minutes; `pickroute status` shows why")
        return result

    def solve_all(self, requests: Sequence[Request], layout: PreparedLayout | None) -> Generator[Result, None, None]:
        with contextlib.closing(self._results(requests, layout)) as results:
            for done, result in enumerate(results, 1):
                self.tick(done / len(requests))
                yield result

    def spread(self, work: Work[Part, Done], parts: Sequence[Part], sizes: Sequence[float]) -> list[Done]:
        """Work on several parts in threads, which take turns: each gives way while it waits for the workers."""
        shares, turn, is_over = Shares(self, sizes), threading.Lock(), threading.Event()
        ticks = deque[tuple[int, str, float]]()

        def do(number: int, part: Part) -> Done:
            def progress(stage: str, share: float) -> None:
                if is_over.is_set():
                    raise CancelledError
                ticks.append((number, stage, share))

            with turn:
                runner = _TakingTurns(self._client, turn, progress)
                runner.tick()
                done = work(part, runner)
                runner.tick(1.0)
                return done

        with ThreadPoolExecutor(_PARTS_AT_ONCE) as threads:
            try:
                futures = [threads.submit(do, *each) for each in enumerate(parts)]
                while True:
                    finished, running = wait(futures, _SECONDS_BETWEEN_TRIES, FIRST_EXCEPTION)
                    for future in finished:
                        future.result()
                    while ticks:
                        shares.hear(*ticks.popleft())
                    if not running:
                        return [future.result() for future in futures]
                    self._while_waiting()
            finally:
                is_over.set()

    def _results(self, requests: Sequence[Request], layout: PreparedLayout | None) -> Generator[Result, None, None]:
        """Yield each request's result. They go under new ids, since the service answers an id only once."""
        import redis

        prefix = f"{ID_PREFIX}{secrets.token_hex(8)}"
        open_ids: dict[str, None] = {}

        def results() -> Iterator[Result]:
            ahead: list[str | Result] = []
            for at in range(0, len(requests) + _WINDOW, _WINDOW):
                window = [replace(x, id=f"{prefix}-{n}") for n, x in enumerate(requests[at : at + _WINDOW], at)]
                open_ids.update(dict.fromkeys(each.id for each in window))
                due, ahead = ahead, self._sent(window, layout)
                yield from awaited(self._client, due, lambda _: self._while_waiting())

        try:
            coming = results()
            for request in requests:
                result = self._waiting_for(lambda: next(coming))
                open_ids.pop(result.id, None)
                result.id = request.id
                yield result
        except redis.RedisError:
            open_ids.clear()  # No one would hear of their cancelling.
            raise
        finally:
            with contextlib.suppress(redis.RedisError):
                for request_id in open_ids:
                    self._client.cancel(request_id)

    def _sent(self, requests: list[Request], layout: PreparedLayout | None) -> list[str | Result]:
        """Submit requests, and those again for which the service has no room yet. See `submitted`."""
        outcomes: dict[str, str | Result] = {}
        refused = requests
        for tries_left in reversed(range(_MOST_TRIES)):
            try:
                sent = submitted(self._client, refused, self._name_of(layout) if layout and refused else None)
            except RequestError as error:  # The layout was refused.
                sent = [Result.failed(request.id, error) for request in refused]
            outcomes |= {request.id: each for request, each in zip(refused, sent, strict=True)}
            refused = [request for request in refused if _found_no_room(outcomes[request.id])]
            if not (refused and tries_left):
                break
            time.sleep(_SECONDS_BETWEEN_TRIES)
            self._while_waiting()
        return list(outcomes.values())

    def _name_of(self, layout: PreparedLayout) -> str:
        from ...worker.client import lend_layout

        if not (self._lent and self._lent[0] is layout and time.monotonic() < self._lent[2]):
            self._lent = layout, lend_layout(self._client, layout.layout), time.monotonic() + _SECONDS_TO_LEND_AGAIN
        return self._lent[1]

    def _waiting_for(self, answer: Callable[[], T]) -> T:
        return answer()

    def _while_waiting(self) -> None:
        if self._progress and not self._client.status().workers:
            self._progress(NO_WORKER, self._share)
        else:
            self.tick()


class _TakingTurns(OnQueue):
    """The runner for one part of a job. Its thread holds the turn, except while it waits for the workers.

    The parts share floors, on which only one thread may solve at a time.
    """

    def __init__(self, client: "Client", turn: threading.Lock, progress: Progress) -> None:
        super().__init__(client, progress=progress)
        self._turn = turn

    def _waiting_for(self, answer: Callable[[], T]) -> T:
        self._turn.release()
        try:
            return answer()
        finally:
            self._turn.acquire()

    def _while_waiting(self) -> None:
        self.tick()


def _found_no_room(outcome: str | Result) -> bool:
    return isinstance(outcome, Result) and outcome.error is not None and outcome.error.code == ErrorCode.OVERLOADED
