"""Sending requests to the workers under their own ids, and waiting for their results."""

import time
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING

from msgspec.structs import replace

from ...schemas import Request, RequestError, Result

if TYPE_CHECKING:
    from ...worker import Client


def submitted(client: "Client", items: Sequence[Request | Result], layout_name: str | None) -> list[str | Result]:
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
