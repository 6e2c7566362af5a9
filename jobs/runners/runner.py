"""The runner that solves in this process, and with it what every runner does."""

import contextlib
import functools
from collections.abc import Callable, Generator, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeVar

from ...schemas import Layout, Request, Result

if TYPE_CHECKING:
    from ...solver import Floor

Part = TypeVar("Part")
Done = TypeVar("Done")
Progress = Callable[[str, float], None]  # Hears what is being done, and the share of it that is done.
Work = Callable[[Part, "Runner"], Done]

COMPILING = "Compiling"  # What progress hears while the solver is compiled for this machine.

_solving: list["Runner"] = []  # The runners that wait for the solver in this process.


@dataclass
class PreparedLayout:
    """A layout for many requests, with its floor, which each process prepares when it first needs it."""

    layout: Layout

    def __reduce__(self) -> tuple[Any, ...]:
        return PreparedLayout, (self.layout,)

    @functools.cached_property
    def floor(self) -> "Floor":
        from ...solver import prepare

        return prepare(self.layout)


class Runner:
    """Solves a job's requests in this process, one after another. Other runners solve them elsewhere.

    `progress` is called often with the stage and the share of it that is done. An exception from it cancels the job.
    """

    def __init__(self, *, progress: Progress | None = None) -> None:
        self._progress, self._stage, self._share = progress, "", 0.0

    def begin(self, stage: str) -> None:
        self._stage = stage
        self.tick(0.0)

    def tick(self, share: float | None = None) -> None:
        """Tell of the share that is done, or else only give the caller a chance to cancel."""
        self._share = self._share if share is None else share
        if self._progress:
            self._progress(self._stage, self._share)

    def tell_of_compiling(self) -> None:
        if self._progress:
            self._progress(COMPILING, self._share)

    def solve(self, request: Request, layout: PreparedLayout | None = None) -> Result:
        """Solve one request: on `layout`, or else on its own."""
        from ...solver import solve

        with self.watching_the_compiler():
            return solve(request, layout.floor if layout else None, pause=self.tick if self._progress else None)

    def solve_all(self, requests: Sequence[Request], layout: PreparedLayout | None) -> Generator[Result, None, None]:
        """Yield the results of independent requests, in their order. `layout` is for those that only name one."""
        for done, request in enumerate(requests, 1):
            result = self.solve(request, layout if isinstance(request.layout, str) else None)
            self.tick(done / len(requests))
            yield result

    def spread(self, work: Work[Part, Done], parts: Sequence[Part], sizes: Sequence[float]) -> list[Done]:
        """Return `work(part, runner)` for each of a job's independent parts, such as the days of a replay.

        The work solves through the runner that it is given, and ticks that runner with its own share done.
        It may run in another process, so it and the parts must pickle. `sizes` weigh the parts' progress.
        """
        hear = Shares(self, sizes).hear
        return [work(part, Runner(progress=functools.partial(hear, number))) for number, part in enumerate(parts)]

    def for_little_work(self) -> "Runner":
        """Return the runner for a job that is over sooner than new processes could load the solver."""
        return self

    @contextlib.contextmanager
    def watching_the_compiler(self) -> Iterator[None]:
        """Tell this runner's progress of any compiling in this process, for the length of a `with` block."""
        _listen_to_the_compiler()
        _solving.append(self)
        try:
            yield
        finally:
            _solving.remove(self)


class Shares:
    """Adds up the progress of a job's parts for their runner."""

    def __init__(self, runner: Runner, sizes: Sequence[float]) -> None:
        total = sum(sizes) or 1
        self._runner, self._weights = runner, [size / total for size in sizes]
        self._shares, self._done = [0.0] * len(sizes), 0.0

    def hear(self, number: int, stage: str, share: float) -> None:
        if stage == COMPILING:
            self._runner.tell_of_compiling()
            return
        self._done += self._weights[number] * (share - self._shares[number])
        self._shares[number] = share
        self._runner.tick(min(round(self._done, 9), 1.0))


@functools.cache
def _listen_to_the_compiler() -> None:
    from ...solver.facade import on_first_compile, prune, while_compiling

    while_compiling(lambda: _solving[-1].tell_of_compiling() if _solving else None)
    on_first_compile(prune)
