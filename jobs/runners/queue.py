"""The ways to get a job's results, in the job's order: on this machine's cores, or through the queue."""

import contextlib
import time
from collections.abc import Callable, Generator, Iterator
from typing import TYPE_CHECKING

from msgspec.structs import replace

from ...cli.temporary_service import temporary_service
from ...schemas import Request, RequestError, Result, decode_result, encode_result
from ..routing.job import Job
from .cores import in_turn, side_by_side, usable_cores

if TYPE_CHECKING:
    from ...worker import Client

_PICKS_WORTH_PROCESSES = 2000
_WINDOW = 1000  # Two windows of requests are in the queue at a time, far below any backlog limit.


def without_a_queue(job: Job, concurrency: int | None) -> Generator[Result, None, None]:
    requests = job.requests
    processes = min(concurrency or usable_cores(), len(requests))
    if processes > 1 and _is_worth_processes(job):
        messages = side_by_side(lambda at: encode_result(job.solve(requests[at]), "msgpack"), len(requests), processes)
        with contextlib.closing(messages):
            yield from (decode_result(next(messages)) if isinstance(item, Request) else item for item in job.items)
    else:
        results = in_turn(lambda at: job.solve(requests[at]), len(requests))
        yield from (next(results) if isinstance(item, Request) else item for item in job.items)


def _is_worth_processes(job: Job) -> bool:
    """Whether parallel processes would save time on this job.

    Plain lists on a block or two are routed in less time than it takes to pass them to another process.
    """
    picks = 0
    for request in job.requests:
        layout, lists = job.layout_of(request), request.pick_lists
        if request.orders or request.stock or request.pickers:
            return True
        if layout and lists:
            most_rows = 2 if any(aisle.one_way for aisle in layout.aisles) else 3
            if not 0 < len(layout.cross_aisles) <= most_rows or any(pick.rank for pick in lists[0].picks):
                picks += sum([len(each.picks) for each in lists])
    return picks >= _PICKS_WORTH_PROCESSES


def submitted(client: "Client", items: list[Request | Result], layout_name: str | None) -> list[str | Result]:
    """Submit the requests. Return the id of each accepted one, and an error result in place of each other one."""

    def named(request: Request) -> Request:
        return replace(request, layout=layout_name) if layout_name and isinstance(request.layout, str) else request

    outcomes = iter(client.submit_many(named(item) for item in items if isinstance(item, Request)))

    def outcome(request: Request) -> str | Result:
        each = next(outcomes)
        return Result.failed(request.id, each) if isinstance(each, RequestError) else each

    return [outcome(item) if isinstance(item, Request) else item for item in items]


def awaited(client: "Client", sent: list[str | Result], meanwhile: Callable[[str], None]) -> Iterator[Result]:
    """Wait for the results of what `submitted` returned, and yield them in order.

    While none comes, `meanwhile` is called a few times a second with the id that is next.
    """
    ids, done = [each for each in sent if isinstance(each, str)], 0

    def answers() -> Iterator[Result]:
        nonlocal done
        while done < len(ids):
            try:
                for result in client.wait_many(ids[done:], timeout=0.25):
                    done += 1
                    yield result
            except TimeoutError:
                meanwhile(ids[done])

    results = answers()
    return (next(results) if isinstance(each, str) else each for each in sent)


def until(timeout: float | None) -> Callable[[str], None]:
    """Make a `meanwhile` for `awaited` that raises TimeoutError after `timeout` seconds."""
    deadline = time.monotonic() + (timeout or 0)

    def check(due: str) -> None:
        if timeout is not None and time.monotonic() > deadline:
            raise TimeoutError(f'no result for "{due}" after {timeout:g} s; `pickroute status` shows the queue')

    return check


def through_embedded_service(job: Job, concurrency: int | None) -> Generator[Result, None, None]:
    from ...worker.client import lend_layout

    with temporary_service(concurrency) as (client, watch):
        name = lend_layout(client, job.layout) if job.layout else None
        ahead: list[str | Result] = []
        for begin in range(0, len(job.items) + _WINDOW, _WINDOW):
            due, ahead = ahead, submitted(client, job.items[begin : begin + _WINDOW], name)
            yield from awaited(client, due, watch)
